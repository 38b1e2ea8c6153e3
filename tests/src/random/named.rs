//! Random grammars in which some rules have names, and some alternatives are mistakes.

use fastrand::Rng;
use lrgen::reference::Reference;

use super::compiled::{self, Case, with_actions};
use super::{Grammar, forking};

/// So many are compiled.
pub const COUNT: usize = 8;

/// Names about half of the rules, and at least one. The first alternative of a rule is no mistake.
pub fn decorate(grammar: &mut Grammar, seed: u64, has_mistakes: bool) {
    let (random, mut last) = (&mut Rng::with_seed(!seed), None);
    for production in &mut grammar.productions {
        let is_first: bool = last.replace(production.left) != Some(production.left);
        grammar.named.extend((is_first && random.bool()).then_some(production.left));
        production.is_mistake = has_mistakes && !is_first && random.u8(..4) == 0;
    }
    grammar.named.extend(last.filter(|_| grammar.named.is_empty()));
}

/// One of the other compiled grammars, decorated. Every fourth has forks.
///
/// # Panics
///
/// If names or mistakes make that grammar wrong.
#[must_use]
pub fn case(number: usize) -> Case {
    let Case { mut grammar, text, lexing } =
        if number % 4 == 3 { forking::case(number / 4) } else { compiled::case(number * 3 / 2) };
    decorate(&mut grammar, number as u64, !number.is_multiple_of(3));
    let options: &str = text.lines().next().unwrap_or_default();
    let text: String = format!("{options}\n{}", with_actions(&grammar, lexing));
    assert!(
        Reference::new(&text).is_ok_and(|reference| !reference.messages().contains("error[")),
        "{text}"
    );
    Case { grammar, text, lexing }
}

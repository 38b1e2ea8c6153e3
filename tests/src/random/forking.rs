//! Random grammars whose conflicts are all left to run time. Most are ambiguous.

use fastrand::Rng;
use lrgen::reference::Reference;

use super::compiled::{ALGORITHMS, Case, Lexing, with_actions};
use super::{ERROR, Grammar, TOKENS, says_any};

/// So many are compiled.
pub const COUNT: usize = 12;

/// The grammar of `seed` and its options, if it has forks, no useless part and no cycle.
///
/// Every other one has `#[prefer]`. It has `#[glr]` on some alternatives if that is enough.
#[must_use]
pub fn grammar(seed: u64, tokens: &str) -> Option<(Grammar, String)> {
    let (mut grammar, random) = (Grammar::new(seed, tokens), &mut Rng::with_seed(!seed));
    let algorithm: &str = ALGORITHMS[random.usize(..ALGORITHMS.len())];
    let has_ranks: bool = random.bool();
    for production in &mut grammar.productions {
        production.glr = random.bool();
        production.rank = (has_ranks && random.u8(..6) > 0).then(|| random.u8(1..6));
    }
    if !grammar.has_no_useless_rule() {
        return None;
    }
    let mut unmarked: Grammar = grammar.clone();
    unmarked.productions.iter_mut().for_each(|production| production.glr = false);
    let plain: Reference = Reference::new(&unmarked.plain(algorithm)).ok()?;
    if plain.conflicts() == (0, 0) {
        return None;
    }
    let marked: Reference = Reference::new(&grammar.plain(algorithm)).ok()?;
    let option: &str = if marked.conflicts() == (0, 0) { "" } else { "#![glr]" };
    (!says_any(&marked, &["derives-"]))
        .then(|| (grammar, format!("{option} #![algorithm({algorithm})]")))
}

/// As a `.lr` file without values.
#[must_use]
pub fn plain((grammar, options): &(Grammar, String)) -> String {
    grammar.plain("auto").replace("#![algorithm(auto)]", options)
}

/// The first large grammar from a seed on.
#[must_use]
pub fn case(number: usize) -> Case {
    let lexing =
        [Lexing::Plain, Lexing::SoftKeyword, Lexing::Extern, Lexing::WithError][number % 4];
    let tokens: String =
        if lexing == Lexing::WithError { format!("{TOKENS}{ERROR}") } else { TOKENS.to_owned() };
    let mut seed: u64 = number as u64 * 1_000_000;
    loop {
        seed += 1;
        let Grammar { productions, .. } = Grammar::new(seed, &tokens);
        let uses = |token: char| productions.iter().any(|p| p.right.contains(token));
        if productions.len() < 8 || !tokens.chars().all(uses) {
            continue;
        }
        let Some((grammar, options)) = grammar(seed, &tokens) else { continue };
        let text: String = format!("{options}\n{}", with_actions(&grammar, lexing));
        if Reference::new(&text).is_ok_and(|reference| !reference.messages().contains("error[")) {
            return Case { grammar, text, lexing };
        }
    }
}

//! The bytes that can be lexed without the matcher: blanks, and tokens of one byte.

use regex_syntax::hir::{ClassUnicode, Hir, HirKind};

use super::characters::{class_of, overlap};
use super::{PatternSet, Recognizer};
use crate::collections::distinct;
use crate::grammar::LexRule;

/// What a byte is, with the number of the rule that makes it so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    Blank(usize),
    Token(usize),
}

pub fn of(patterns: &PatternSet) -> Vec<(u8, Shortcut)> {
    let PatternSet { rules, keywords, others, .. } = patterns;
    // For each ASCII byte, the rules that may start with it, and all that those start with.
    let mut starters: Vec<Vec<(&LexRule, &ClassUnicode)>> = vec![Vec::new(); 128];
    for (rule, firsts) in others {
        let characters = firsts.iter().flat_map(|range| range.start()..=range.end());
        for character in characters.take_while(char::is_ascii) {
            starters[character as usize].push((&rules[*rule], firsts));
        }
    }
    let shortcut = |byte: u8| {
        let starters: &[(&LexRule, &ClassUnicode)] = &starters[usize::from(byte)];
        let &(winner, firsts) =
            starters.first().filter(|_| keywords.trie[0].after(byte).is_none())?;
        let is_alone: bool = starters.iter().all(|(rule, _)| is_one_character(&rule.hir));
        match (winner.terminal, winner.switch) {
            _ if winner.rest.is_some() || winner.is_guarded() => None,
            (Some(_), _) if is_alone => Some(Shortcut::Token(winner.number)),
            // A run is skipped byte by byte, so no other pattern may start anywhere in it.
            (None, None) if is_alone || is_run(&winner.hir) && patterns.starters(firsts) == 1 => {
                Some(Shortcut::Blank(winner.number))
            }
            _ => None,
        }
    };
    (0..0x80).filter_map(|byte| Some((byte, shortcut(byte)?))).collect()
}

/// The bytes that start a skip whatever follows, and no token. `recognizer` has all the rules of a mode.
pub fn sure_skips(recognizer: &Recognizer) -> Vec<u8> {
    let PatternSet { rules, others, .. } = recognizer.patterns;
    let is_sure = |&byte: &u8| {
        let (class, state) =
            (class_of([char::from(byte)]), recognizer.after(Recognizer::START, byte));
        let starts_token = |(rule, firsts): &(usize, ClassUnicode)| {
            rules[*rule].terminal.is_some() && overlap(firsts, &class)
        };
        state.0.is_none()
            && recognizer.matches(state).any(|rule| !rules[rule].is_guarded())
            && !others.iter().any(starts_token)
    };
    (0..0x80).filter(is_sure).collect()
}

/// A byte that is a token unless one of some others follows, as `=` is beside `==` and `=>`.
pub struct Prefix {
    pub byte: u8,
    pub rule: usize,
    /// Prefixes of one class have the same continuations.
    pub class: usize,
}

#[derive(Default)]
pub struct Prefixes {
    pub members: Vec<Prefix>,
    /// For each class, the bytes that may continue a token.
    pub continuations: Vec<Vec<u8>>,
}

impl Prefixes {
    /// `recognizer` has all the rules of a mode.
    pub fn of(recognizer: &Recognizer) -> Self {
        let (mut members, mut continuations): (Vec<Prefix>, Vec<Vec<u8>>) = Default::default();
        for byte in (0..0x80).filter(u8::is_ascii_punctuation) {
            let state = recognizer.after(Recognizer::START, byte);
            let Some(index) = recognizer.matches(state).min() else { continue };
            let goes_on = |&next: &u8| {
                recognizer.after(state, next).0.is_some() || recognizer.dfa.may_go_on(state.1, next)
            };
            let (nexts, rule): (Vec<u8>, &LexRule) = (
                (0..=u8::MAX).filter(goes_on).collect::<Vec<_>>(),
                &recognizer.patterns.rules[index],
            );
            // What a letter continues is mostly continued, as `_` is.
            if rule.terminal.is_none()
                || rule.rest.is_some()
                || rule.is_guarded()
                || nexts.is_empty()
                || nexts.contains(&b'a')
            {
                continue;
            }
            let known: Option<usize> = continuations.iter().position(|class| *class == nexts);
            let class: usize =
                known.unwrap_or(continuations.len().min(lrgen_tables::lexer::start::CLASSES - 1));
            match continuations.get_mut(class) {
                // The last class is for all that are left. A needless continuation only costs time.
                Some(shared) => *shared = distinct([&shared[..], &nexts].concat()),
                None => continuations.push(nexts),
            }
            members.push(Prefix { byte, rule: rule.number, class });
        }
        Self { members, continuations }
    }
}

fn is_one_character(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.len() == 1,
        kind => matches!(kind, HirKind::Class(_)),
    }
}

fn is_run(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(run) if run.min == 1 && is_one_character(&run.sub))
}

#[cfg(test)]
mod tests {
    /// The blanks, and the tokens.
    fn found(declarations: &str) -> [String; 2] {
        let grammar = crate::grammar::from_text(&format!("{declarations} pub rule S {{ () }}"));
        let shortcuts = super::of(&crate::lexer::Planner::new(&grammar).all_patterns(0).unwrap());
        [true, false].map(|wants_blanks| {
            let is_wanted = |(_, shortcut): &&(u8, _)| {
                matches!(shortcut, super::Shortcut::Blank(_)) == wants_blanks
            };
            shortcuts.iter().filter(is_wanted).map(|&(byte, _)| char::from(byte)).collect()
        })
    }

    #[test]
    fn a_byte_has_a_shortcut_only_if_nothing_after_it_matters() {
        assert_eq!(
            found(r#"skip r"\s+"; token W = r"\w+"; token A = r"[+*]"; token B = r"x?\*\*";"#),
            ["\t\n\x0b\x0c\r ", "+"]
        );
        assert_eq!(
            found(r#"skip r"[ ,]+"; token Comma = ","; skip r"_{2,}"; skip "~";"#),
            ["~", ""]
        );
        assert_eq!(found(r#"token T = between("<", ">"); skip between("{", "}");"#), ["", ""]);
        assert_eq!(found(r#"token T = "<" not_before "="; #[pop] skip " ";"#), ["", ""]);
    }
}

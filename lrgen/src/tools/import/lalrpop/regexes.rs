//! What the import must know of regexes.

pub use regex_automata::meta::Regex;
use regex_syntax::ast::{self, Ast, RepetitionKind};
use regex_syntax::hir::{self, Hir, HirKind, Look};

use crate::grammar::{atoms, can_be_empty, print_regex};
use crate::lexer::Dfa;
use crate::limits;

/// A regex for the texts that have a match of `pattern`. None if that is invalid or too large.
pub fn anywhere(pattern: &str) -> Option<Regex> {
    Regex::builder().build_from_hir(&parse(pattern)?).ok()
}

/// A regex for the texts that `pattern` matches as a whole.
pub fn whole(pattern: &str) -> Option<Regex> {
    let anchored = Hir::concat(vec![Hir::look(Look::Start), parse(pattern)?, Hir::look(Look::End)]);
    Regex::builder().build_from_hir(&anchored).ok()
}

/// Whether two regexes, which may be of bytes, match the same of all valid UTF-8. None if they are too large.
pub fn match_the_same_text(left: &Hir, right: &Hir) -> Option<bool> {
    let any_text: Hir = parse("(?s).*")?;
    let dfa = Dfa::new(&[(0, left), (1, right), (2, &any_text)], None)?;
    Some(dfa.states.iter().all(|state| !matches!(state.matches[..], [0 | 1, 2])))
}

/// Whether `pattern` matches the empty string and nothing else.
pub fn is_only_empty(pattern: &str) -> bool {
    parse(pattern).is_some_and(|hir| hir.properties().maximum_len() == Some(0))
}

pub fn parse(pattern: &str) -> Option<Hir> {
    parse_as(pattern, true)
}

pub fn parse_as(pattern: &str, is_unicode: bool) -> Option<Hir> {
    let mut parser =
        regex_syntax::ParserBuilder::new().unicode(is_unicode).utf8(is_unicode).build();
    let hir: Option<Hir> =
        (pattern.len() <= limits::PATTERN_BYTES).then(|| parser.parse(pattern).ok())?;
    hir.filter(|hir| atoms(hir) <= limits::REGEX_ATOMS)
}

/// A regex for all that `pattern` matches but the empty string. None if it needs no change.
pub fn never_empty(pattern: &str) -> Option<String> {
    let hir: Hir = parse(pattern).filter(can_be_empty)?;
    let as_written =
        with_plus(pattern).filter(|new| parse(new).is_some_and(|hir| !can_be_empty(&hir)));
    // The text of a `Hir` has each class written out, so it is the last resort.
    Some(as_written.unwrap_or_else(|| print_regex(&solid(&hir))))
}

/// `X+` for `X*`, and `X` for `X?`.
fn with_plus(pattern: &str) -> Option<String> {
    let Ast::Repetition(repetition) = &ast::parse::Parser::new().parse(pattern).ok()? else {
        return None;
    };
    let sign: &str = match repetition.op.kind {
        RepetitionKind::ZeroOrMore => "+",
        RepetitionKind::ZeroOrOne => "",
        _ => return None,
    };
    Some(format!("{}{sign}", &pattern[..repetition.op.span.start.offset]))
}

fn solid(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if !can_be_empty(hir) => hir.clone(),
        HirKind::Capture(capture) => solid(&capture.sub),
        HirKind::Alternation(choices) => Hir::alternation(choices.iter().map(solid).collect()),
        HirKind::Repetition(repetition) if repetition.max != Some(0) => {
            let sub: Box<Hir> = Box::new(solid(&repetition.sub));
            Hir::repetition(hir::Repetition { min: 1, sub, ..repetition.clone() })
        }
        // Each part can be empty, so any of them may be the first that is not.
        HirKind::Concat(parts) => {
            let from =
                |first: usize| Hir::concat([&[solid(&parts[first])], &parts[first + 1..]].concat());
            Hir::alternation((0..parts.len()).map(from).collect())
        }
        _ => Hir::fail(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_empty_string_is_taken_from_a_regex() {
        assert_eq!(never_empty(r"\s*").as_deref(), Some(r"\s+"));
        assert_eq!(never_empty(r"a\s*"), None);
        let texts = ["a", "b", "ab", "ba", "aa", "aab", "abab", "aaa", "abb"];
        for pattern in ["a*b?", "(a?b?)*", "a{0,2}", "(a|b*)?", "a*|b", "(a?){2}b*", "a*(?:b+)?"] {
            let old = whole(pattern).unwrap();
            let new = whole(&never_empty(pattern).unwrap()).unwrap();
            assert!(old.is_match("") && !new.is_match(""), "{pattern}");
            assert_eq!(
                texts.map(|text| old.is_match(text)),
                texts.map(|text| new.is_match(text)),
                "{pattern}"
            );
        }
    }
}

//! What a regex means to a LALRPOP without its feature `unicode`.
//!
//! There `\d`, `\w`, `\s` and `(?i)` know only ASCII, and a class matches one byte. So `[^"]*` still takes
//! any text, while `'[^']'` takes no letter of several bytes. lrgen's regexes match whole characters. Each
//! *wide* class, which has the bytes past ASCII, must come to have all those characters or none. A few
//! ways to choose are tried, and each is compared with the original.

use regex_syntax::hir::{
    Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition,
};

use super::regexes::{match_the_same_text, parse, parse_as};
use crate::grammar::print_regex;

/// Which wide classes keep the characters past ASCII.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Widening {
    All,
    InLoops,
    None,
}

/// A regex of characters that matches what `pattern` does there. None if none was found.
pub fn as_characters(pattern: &str) -> Option<String> {
    // A regex that LALRPOP would refuse shows that the feature is on after all.
    let Some(bytes) = parse_as(pattern, false) else { return Some(pattern.to_owned()) };
    let [all, in_loops, none] =
        [Widening::All, Widening::InLoops, Widening::None].map(|choice| widened(&bytes, choice));
    let is_right = |candidate: &Hir| {
        let properties = candidate.properties();
        properties.is_utf8()
            && (bytes.properties().is_utf8()
                || match_the_same_text(&bytes, candidate) == Some(true))
    };
    let found: Hir = [all, in_loops, none].into_iter().find(is_right)?;
    Some(if parse(pattern).as_ref() == Some(&found) {
        pattern.to_owned()
    } else {
        print_regex(&found)
    })
}

fn widened(hir: &Hir, choice: Widening) -> Hir {
    let each = |parts: &[Hir]| parts.iter().map(|part| widened(part, choice)).collect();
    match hir.kind() {
        HirKind::Class(Class::Bytes(class)) => {
            let ascii = class.iter().filter(|range| range.start().is_ascii());
            let ascii = ascii.map(|range| {
                ClassUnicodeRange::new(range.start().into(), range.end().min(0x7F).into())
            });
            let others = (choice == Widening::All && !class.is_ascii())
                .then(|| ClassUnicodeRange::new('\u{80}', char::MAX));
            Hir::class(Class::Unicode(ClassUnicode::new(ascii.chain(others))))
        }
        HirKind::Repetition(repetition) => {
            let is_loop: bool = choice == Widening::InLoops && repetition.max.is_none();
            let sub =
                Box::new(widened(&repetition.sub, if is_loop { Widening::All } else { choice }));
            Hir::repetition(Repetition { sub, ..*repetition })
        }
        HirKind::Capture(capture) => Hir::capture(Capture {
            sub: Box::new(widened(&capture.sub, choice)),
            ..capture.clone()
        }),
        HirKind::Concat(parts) => Hir::concat(each(parts)),
        HirKind::Alternation(parts) => Hir::alternation(each(parts)),
        _ => hir.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::import::lalrpop::regexes::whole;

    #[test]
    fn a_regex_of_bytes_becomes_one_of_characters_for_the_same_texts() {
        let cases = [
            (r"\d+", "12", "٣"),
            (r"\w\s", "a ", "a\u{a0}"),
            (r"(?i)ks", "KS", "kſ"),
            (r"\D+", "٣", "3"),
            (r"'[^']'", "'a'", "'é'"),
            (r"'.'[^a]*", "'a'é", "'é'"),
        ];
        for (pattern, taken, refused) in cases {
            let regex = whole(&as_characters(pattern).unwrap()).unwrap();
            assert!(regex.is_match(taken) && !regex.is_match(refused), "{pattern}");
        }
        for pattern in [r#""([^"\\]|\\.)*""#, "//[^\n]*", "[a-z]+"] {
            assert_eq!(as_characters(pattern).as_deref(), Some(pattern));
        }
        assert_eq!(as_characters("<..>"), None);
    }
}

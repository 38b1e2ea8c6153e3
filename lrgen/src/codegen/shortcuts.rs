//! The bytes that can be lexed by a look at them alone: blanks, and tokens that start no longer one.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::grammar::{LexRule, Mode, TerminalId};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Shortcuts {
    pub blanks: Vec<u8>,
    pub tokens: Vec<(u8, TerminalId)>,
}

pub fn shortcuts(mode: &Mode) -> Shortcuts {
    let firsts: Vec<ClassUnicode> =
        mode.rules.iter().map(|rule| first_characters(&rule.hir).0).collect();
    let rivals = |class: &ClassUnicode| -> Vec<(&LexRule, &ClassUnicode)> {
        let meets = |first: &ClassUnicode| {
            let mut common: ClassUnicode = first.clone();
            common.intersect(class);
            !common.ranges().is_empty()
        };
        mode.rules.iter().zip(&firsts).filter(|(_, first)| meets(first)).collect()
    };
    let mut shortcuts = Shortcuts::default();
    for byte in 0..=127 {
        let rules = rivals(&only(byte.into()));
        let Some(&(winner, first)) = rules.first().filter(|(winner, _)| winner.rest.is_none())
        else {
            continue;
        };
        let is_alone: bool = rules.iter().all(|(rule, _)| is_one_character(&rule.hir));
        match winner.terminal {
            Some(terminal) if is_alone => shortcuts.tokens.push((byte, terminal)),
            // A run is skipped byte by byte, so no other pattern may start anywhere in it.
            None if is_alone || is_run(&winner.hir) && rivals(first).len() == 1 => {
                shortcuts.blanks.push(byte);
            }
            _ => {}
        }
    }
    shortcuts
}

fn only(character: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(character, character)])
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

/// The characters that a match may start with, and whether it may be empty.
fn first_characters(hir: &Hir) -> (ClassUnicode, bool) {
    let mut first = ClassUnicode::empty();
    let mut add = |part: &Hir| {
        let (more, can_be_empty) = first_characters(part);
        first.union(&more);
        can_be_empty
    };
    let can_be_empty: bool = match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(literal) => {
            return (
                only(String::from_utf8_lossy(&literal.0).chars().next().unwrap_or_default()),
                false,
            );
        }
        HirKind::Class(Class::Unicode(class)) => return (class.clone(), false),
        HirKind::Class(Class::Bytes(class)) => {
            return (class.to_unicode_class().unwrap_or(first), false);
        }
        HirKind::Repetition(repetition) => add(&repetition.sub) || repetition.min == 0,
        HirKind::Capture(capture) => add(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(add),
        HirKind::Alternation(parts) => parts.iter().filter(|part| add(part)).count() > 0,
    };
    (first, can_be_empty)
}

#[cfg(test)]
mod tests {
    /// The blanks, and the tokens.
    fn found(declarations: &str) -> [String; 2] {
        let grammar = crate::grammar::from_text(&format!("{declarations} pub rule S {{ () }}"));
        let super::Shortcuts { blanks, tokens } = super::shortcuts(&grammar.modes[0]);
        [blanks, tokens.iter().map(|token| token.0).collect()]
            .map(|bytes| String::from_utf8(bytes).unwrap())
    }

    #[test]
    fn a_byte_has_a_shortcut_only_if_nothing_after_it_matters() {
        assert_eq!(
            found(r#"skip r"\s+"; token W = r"\w+"; token A = r"[+*]"; token B = r"x?\*\*";"#),
            ["\t\n\x0b\x0c\r ", "+"]
        );
        assert_eq!(
            found(r#"skip r"[ \n]+"; token Line = "\n"; skip r"_{2,}"; skip "~";"#),
            ["~", ""]
        );
        assert_eq!(found(r#"token T = between("<", ">"); skip between("{", "}");"#), ["", ""]);
    }
}

//! The bytes that can be lexed by a look at them alone: blanks, and tokens that start no longer one.

use regex_syntax::hir::{ClassUnicode, Hir, HirKind};

use super::characters::{first_characters, overlap};
use crate::grammar::{LexRule, Mode, TerminalId};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Shortcuts {
    pub blanks: Vec<u8>,
    pub tokens: Vec<(u8, TerminalId)>,
}

pub fn shortcuts(mode: &Mode) -> Shortcuts {
    let firsts: Vec<ClassUnicode> =
        mode.rules.iter().map(|rule| first_characters(&rule.hir)).collect();
    let rivals = |class: &ClassUnicode| firsts.iter().filter(|first| overlap(first, class)).count();
    // For each ASCII byte, the rules that may start with it.
    let mut starters: Vec<Vec<(&LexRule, &ClassUnicode)>> = vec![Vec::new(); 128];
    for (rule, first) in mode.rules.iter().zip(&firsts) {
        let characters = first.iter().flat_map(|range| range.start()..=range.end());
        for character in characters.take_while(char::is_ascii) {
            starters[character as usize].push((rule, first));
        }
    }
    let mut shortcuts = Shortcuts::default();
    for (byte, rules) in (0..).zip(starters) {
        let Some(&(winner, first)) = rules.first().filter(|(winner, _)| winner.rest.is_none())
        else {
            continue;
        };
        let is_alone: bool = rules.iter().all(|(rule, _)| is_one_character(&rule.hir));
        match winner.terminal {
            Some(terminal) if is_alone => shortcuts.tokens.push((byte, terminal)),
            // A run is skipped byte by byte, so no other pattern may start anywhere in it.
            None if is_alone || is_run(&winner.hir) && rivals(first) == 1 => {
                shortcuts.blanks.push(byte);
            }
            _ => {}
        }
    }
    shortcuts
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

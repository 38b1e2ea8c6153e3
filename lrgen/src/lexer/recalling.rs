//! The automata of patterns that have tags or recall some.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Dot, Hir};

use super::AutomatonId;
use super::automata::Automata;
use super::characters::first_characters;
use crate::diagnostics::{Code, Diagnostic};
use crate::grammar::derivatives::repeated;
use crate::grammar::{LexRule, Part, PartKind};

/// The automaton of each part of `rule`, but for those that recall. None if one is too large.
pub fn automata(rule: &LexRule, automata: &mut Automata) -> Option<Vec<Option<AutomatonId>>> {
    let of_part = |part: &Part| match part.kind {
        PartKind::Recall(_) => Some(None),
        _ => Some(Some(automata.longest(&[(0, &part.hir)])?.1)),
    };
    rule.parts.iter().map(of_part).collect()
}

/// The error for a part before a `\k<tag>` that could also take the start of what follows it. The scanner gives
/// each part all that it matches, since to try every way would not take linear time.
pub fn check(rule: &LexRule, reads_bytes: bool, automata: &mut Automata) -> Option<Diagnostic> {
    let mut is_greedy = |index: usize| {
        let rest =
            Hir::concat(rule.parts[index + 1..].iter().map(|part| part.hir.clone()).collect());
        let firsts = first_characters(&rest, reads_bytes);
        let (class, dot): (Class, Dot) = if reads_bytes {
            let byte = |character: char| u8::try_from(character).unwrap_or(u8::MAX);
            let ranges = firsts
                .iter()
                .map(|range| ClassBytesRange::new(byte(range.start()), byte(range.end())));
            (Class::Bytes(ClassBytes::new(ranges)), Dot::AnyByte)
        } else {
            (Class::Unicode(firsts), Dot::AnyChar)
        };
        let any: Hir = repeated(Hir::dot(dot), 0, None);
        let part: &Hir = &rule.parts[index].hir;
        let longer = Hir::concat(vec![part.clone(), Hir::class(class), any]);
        let dfa = automata.dfa(&[(0, part), (1, &longer)], &[]);
        dfa.is_some_and(|dfa| dfa.states.iter().any(|state| state.matches.len() == 2))
    };
    let mut texts = (0..rule.parts.len().saturating_sub(1))
        .filter(|&index| rule.parts[index].kind == PartKind::Text);
    (rule.recalls() && texts.any(&mut is_greedy)).then(|| {
        Diagnostic::error(Code::BadTag, "it is unclear where the tag starts in this pattern")
            .label(
                rule.opener.span,
                "what comes before the `\\k` could take the start of the tag too",
            )
            .help("let another token take the text before the closer")
    })
}

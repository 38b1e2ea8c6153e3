//! Marks and `#[not]` that do nothing, or that nothing can meet.

use super::openings::{EMPTY, OpeningSet, Openings};
use crate::collections::{Set, group, to_vec};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::grammar::{
    Excluded, Grammar, Not, Phrase, PhraseKind, Production, Shortest, Symbol, TerminalId,
};

/// The marks and `#[not]` that some sentence depends on before they are applied.
pub struct Claims(Vec<(Span, bool)>);

/// The place of a restriction, and whether it is a mark.
fn place(phrase: &Phrase) -> Option<(Span, bool)> {
    match phrase.kind {
        PhraseKind::Marked(marked) => Some((marked.span, true)),
        PhraseKind::Not(not) => Some((not.span, false)),
        _ => None,
    }
}

/// The phrases of the productions that derive something, each with its symbols.
fn productive_phrases(grammar: &Grammar) -> Vec<(&Phrase, &[Symbol])> {
    let shortest = Shortest::new(grammar);
    let productive = grammar.productions.enumerate().filter(|&(id, _)| shortest.is_productive(id));
    let phrases = productive.flat_map(|(_, Production { phrases, symbols, .. })| {
        phrases.iter().map(|phrase| (phrase, &symbols[phrase.symbols.clone()]))
    });
    phrases.filter(|(phrase, _)| place(phrase).is_some()).collect()
}

impl Claims {
    /// Reports those that ask nothing.
    pub fn new(grammar: &Grammar, openings: &Openings, diagnostics: &mut Diagnostics) -> Self {
        let phrases: Vec<(&Phrase, &[Symbol])> = productive_phrases(grammar);
        let mut claims: Vec<(Span, bool)> = Vec::new();
        let groups = group(phrases.iter().filter_map(|pair| Some((place(pair.0)?, pair))));
        for ((span, is_mark), uses) in groups {
            let mut possible: OpeningSet = openings.set([]);
            for (_, symbols) in &uses {
                possible.union_with(&openings.of_row(symbols));
            }
            if let PhraseKind::Not(not) = uses[0].0.kind {
                diagnostics.extend(idle_exclusions(grammar, openings, &possible, not));
            }
            if possible.iter().any(|opening| opening != EMPTY) {
                claims.push((span, is_mark));
            } else if is_mark {
                let error = Diagnostic::error(Code::BadMark, "this mark is on no token");
                diagnostics.push(error.label(span, "what it stands before is always empty"));
            }
        }
        Self(claims)
    }

    /// Reports those that have left no sentence in the restricted `grammar`.
    pub fn check(self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        let phrases =
            productive_phrases(grammar).into_iter().filter(|(_, symbols)| !symbols.is_empty());
        let kept: Set<(Span, bool)> = phrases.filter_map(|(phrase, _)| place(phrase)).collect();
        for (span, is_mark) in self.0.into_iter().filter(|claim| !kept.contains(claim)) {
            let (message, label): (&str, &str) = if is_mark {
                ("this mark can never hold", "each first token has another mark that rules it out")
            } else {
                (
                    "this `#[not]` can never hold",
                    "it rules out every way in which the symbol can start",
                )
            };
            diagnostics.push(Diagnostic::error(Code::BadMark, message).label(span, label));
        }
    }
}

/// The messages for the starts of `not` that are none of the `possible` openings.
fn idle_exclusions(
    grammar: &Grammar,
    openings: &Openings,
    possible: &OpeningSet,
    not: Not,
) -> Vec<Diagnostic> {
    let is_possible =
        |start: Excluded| possible.iter().any(|opening| openings.starts_with(opening, start));
    let name = |id: TerminalId| grammar.terminals[id].name.as_str();
    let idle = grammar.exclusions.values[not.list].iter().filter(|&&start| !is_possible(start));
    to_vec(idle.map(|&(first, second)| {
        let soft = [first].into_iter().chain(second).find_map(|id| Some((id, grammar.terminals[id].fallback?)));
        if let Some((keyword, fallback)) = soft {
            let (keyword, fallback): (&str, &str) = (name(keyword), name(fallback));
            return Diagnostic::error(Code::BadMark, format!("`#[not]` cannot rule out the soft keyword `{keyword}`"))
                .label(not.span, format!("this symbol has it only as `{fallback}`"))
                .help(format!("remove its `#[fallback]`, and write `({fallback} | {keyword})` where it may be a name"));
        }
        let start: String = second.map_or(name(first).to_owned(), |second| format!("{} {}", name(first), name(second)));
        Diagnostic::warning(Code::UnusedNot, format!("this symbol never starts with `{start}`"))
            .label(not.span, "so that rules nothing out")
            .maybe_help(second.map(|_| "both tokens must lie in the symbol: put it in a group with what follows"))
    }))
}

//! Gathers the lines of a `.bnf` file into rules.

use super::lines::{Kind, Line, Piece, Role, error};
use crate::collections::Set;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};

/// These stand for nothing wherever they are.
const EMPTY: [&str; 6] = ["ε", "ϵ", "ɛ", "𝜀", "𝜖", "%empty"];
/// These do where they are a whole alternative.
const EMPTY_ALONE: [&str; 6] = ["λ", "∈", "epsilon", "eps", "<empty>", "<epsilon>"];

pub struct Production<'a> {
    pub head: &'a Piece,
    pub symbols: Vec<&'a Piece>,
    pub span: Span,
}

impl Piece {
    pub fn is_nonterminal(&self, nonterminals: &Set<String>) -> bool {
        self.kind != Kind::Quoted && nonterminals.contains(&self.text)
    }

    fn is_one_of(&self, signs: &[&str]) -> bool {
        self.kind != Kind::Quoted && signs.contains(&&*self.text)
    }
}

/// The productions in their order, without a rule 0 and a `$` that the book may have printed.
pub fn productions<'a>(
    lines: &'a [Line],
    nonterminals: &Set<String>,
) -> Fallible<Vec<Production<'a>>> {
    let mut all: Vec<Production> = Vec::new();
    for line in lines.iter().filter(|line| matches!(line.role, Role::Rule | Role::Continuation)) {
        let head: &Piece =
            (line.head.as_ref().or(all.last().map(|last| last.head))).ok_or_else(|| {
                error(
                    Span::new(line.lead.start, line.lead.start),
                    "this line goes on with a rule, but none is above it",
                )
            })?;
        let after = |sign: Span| Production { head, symbols: Vec::new(), span: sign };
        if line.role == Role::Rule {
            all.push(after(line.lead));
        }
        for (index, piece) in line.body.iter().enumerate() {
            match all.last_mut() {
                Some(last) if piece.kind != Kind::Bar => {
                    last.span =
                        if last.symbols.is_empty() { piece.span } else { last.span.to(piece.span) };
                    last.symbols.push(piece);
                }
                // The line above has ended in an arrow or a `|` already.
                Some(last)
                    if index == 0 && line.role == Role::Continuation && last.symbols.is_empty() => {
                }
                _ => all.push(after(piece.span)),
            }
        }
    }
    let Some(start) = all.first().map(|first| &first.head.text) else {
        let error =
            Diagnostic::error(Code::NoStartRule, "the grammar has no rules").at(Span::default());
        return error.help("write one, like `E -> E + T | T`").into();
    };
    let is_used: bool = (all.iter().flat_map(|production| &production.symbols))
        .any(|piece| piece.kind != Kind::Quoted && piece.text == *start);
    let mut has_end: bool = false;
    for Production { head, symbols, .. } in &mut all {
        if head.text == *start && !is_used {
            has_end |= symbols.pop_if(|last| last.is_one_of(&["$"])).is_some();
        }
        let is_alone: bool = symbols.len() == 1;
        symbols.retain(|piece| {
            let is_empty: bool = piece.text.is_empty()
                || piece.is_one_of(&EMPTY)
                || is_alone && piece.is_one_of(&EMPTY_ALONE);
            !is_empty || piece.is_nonterminal(nonterminals)
        });
    }
    if let [first, second, ..] = &all[..]
        && let [only] = first.symbols[..]
        && only.text == second.head.text
        && (has_end || start.strip_suffix('\'') == Some(&only.text))
        && !is_used
        && all[1..].iter().all(|other| other.head.text != *start)
    {
        all.remove(0);
    }
    Ok(all)
}

//! Gives a token that has marks a terminal for each sort of gap before it.
//!
//! The token itself is the terminal after a space, and its *variants* come after all the tokens. Productions have
//! only tokens. There, a token stands for each of its terminals that its marks allow.

use super::{Grammar, Production, Symbol, Terminal, TerminalId};
use crate::collections::IdVec;
use crate::syntax::Marks;

pub fn add(grammar: &mut Grammar) {
    let mut asks: IdVec<TerminalId, u8> = IdVec::filled(0, grammar.terminals.len());
    for Production { symbols, marks, .. } in &grammar.productions {
        for (symbol, marks) in symbols.iter().zip(marks) {
            symbol.terminal().into_iter().for_each(|id| asks[id] |= marks.asks);
        }
    }
    // A soft keyword must know enough of its gap to fall back.
    for (id, keyword) in grammar.terminals.enumerate() {
        asks[id] |= keyword.fallback.map_or(0, |fallback| asks[fallback]);
    }
    for (token, &asks) in asks.enumerate().filter(|(_, asks)| **asks != 0) {
        let (plain, parts): (Terminal, Vec<Marks>) =
            (grammar.terminals[token].clone(), Marks::partition(asks));
        let mut variants: Vec<TerminalId> = vec![token];
        for &gaps in &parts[1..] {
            let name: String = format!("{}{}", gaps.to_string().replace(' ', ""), plain.name);
            variants.push(grammar.terminals.push(Terminal {
                name,
                gaps,
                variant_of: Some(token),
                ..plain.clone()
            }));
        }
        (grammar.terminals[token].gaps, grammar.terminals[token].variants) = (parts[0], variants);
    }
    for id in grammar.terminals.ids() {
        let Terminal { fallback, gaps, .. } = grammar.terminals[id];
        grammar.terminals[id].fallback =
            fallback.and_then(|token| grammar.variants(token, gaps).next());
    }
}

impl Grammar {
    /// The token that `terminal` is, or is a variant of.
    pub fn token(&self, terminal: TerminalId) -> TerminalId {
        self.terminals[terminal].variant_of.unwrap_or(terminal)
    }

    pub fn has_variants(&self) -> bool {
        self.terminals.last().is_some_and(|last| last.variant_of.is_some())
    }

    /// The terminals of `token` that `marks` allow.
    pub fn variants(&self, token: TerminalId, marks: Marks) -> impl Iterator<Item = TerminalId> {
        let variants: &[TerminalId] = &self.terminals[token].variants;
        let allowed = variants
            .iter()
            .copied()
            .filter(move |&id| self.terminals[id].gaps.and(marks).is_some());
        allowed.chain(variants.is_empty().then_some(token))
    }

    /// The terminals that may be the symbol at `index` of `production`.
    pub fn terminals_at(
        &self,
        production: &Production,
        index: usize,
    ) -> impl Iterator<Item = TerminalId> {
        let (token, marks) = (production.symbols[index].terminal(), production.marks_at(index));
        token.into_iter().flat_map(move |token| self.variants(token, marks))
    }

    /// As a production has the symbol at `index`: `#[adjacent] "("`.
    pub fn name_at(&self, production: &Production, index: usize) -> String {
        let symbol: Symbol = production.symbols[index];
        format!("{}{}", production.marks_at(index), self.name(symbol))
    }
}

impl Production {
    pub fn marks_at(&self, index: usize) -> Marks {
        self.marks.get(index).copied().unwrap_or_default()
    }
}

//! How the text of a symbol can start, as far as marks and `#[not]` ask.
//!
//! An *opening* is the first two tokens of a text, or all of a shorter one. Tokens that no `#[not]` tells apart are
//! in one *class*, so a grammar without `#[not]` has three openings: no token, one, and more.

use crate::collections::{BitSet, Digraph, IdVec, Interner, digraph, distinct};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::grammar::{Excluded, ExclusionsId, Grammar, NonterminalId, Symbol, TerminalId};
use crate::limits;

/// The openings, by their numbers.
pub type OpeningSet = BitSet<usize>;

/// The number of the opening of an empty text.
pub const EMPTY: usize = 0;

pub struct Openings {
    /// The tokens that no `#[not]` names are in class 0.
    class_of: IdVec<TerminalId, usize>,
    classes: usize,
    of_nonterminals: IdVec<NonterminalId, OpeningSet>,
}

impl Openings {
    /// Past the limit, the error is at `span`.
    pub fn new(grammar: &Grammar, span: Span) -> Fallible<Self> {
        // A token of a pair has a class of its own. The others share one if they are in the same lists.
        let mut roles: IdVec<TerminalId, (Vec<ExclusionsId>, Option<TerminalId>)> =
            IdVec::filled((Vec::new(), None), grammar.terminals.len());
        for (list, starts) in grammar.exclusions.values.enumerate() {
            for &(first, second) in starts {
                match second {
                    Some(second) => (roles[first].1, roles[second].1) = (Some(first), Some(second)),
                    None => roles[first].0.push(list),
                }
            }
        }
        let mut classes: Interner<usize, _> = Interner::default();
        classes.intern(&(Vec::new(), None));
        let class_of: IdVec<TerminalId, usize> =
            roles.iter().map(|role| classes.intern(role)).collect();
        if classes.values.len() > limits::EXCLUDED_TOKENS + 1 {
            let message = format!(
                "the grammar's `#[not]` tell more than {} tokens apart",
                limits::EXCLUDED_TOKENS
            );
            return Diagnostic::error(Code::Limit, message).at(span).into();
        }
        let mut openings =
            Self { class_of, classes: classes.values.len(), of_nonterminals: IdVec::default() };
        openings.find_those_of_nonterminals(grammar);
        Ok(openings)
    }

    fn find_those_of_nonterminals(&mut self, grammar: &Grammar) {
        self.of_nonterminals = IdVec::filled(self.set([]), grammar.nonterminals.len());
        let graph: Digraph<NonterminalId> = grammar.graph(|symbols| symbols);
        let users: Digraph<NonterminalId> =
            digraph::reversed(&graph).iter().map(|users| distinct(users.clone())).collect();
        let mut pending: std::collections::VecDeque<NonterminalId> =
            digraph::components(&graph).concat().into();
        let mut is_pending: IdVec<NonterminalId, bool> = IdVec::filled(true, graph.len());
        while let Some(id) = pending.pop_front() {
            is_pending[id] = false;
            let mut has_grown: bool = false;
            for production in grammar.productions_of(id) {
                let found: OpeningSet = self.of_row(&production.symbols);
                has_grown |= self.of_nonterminals[id].union_with(&found);
            }
            for &user in users[id].iter().filter(|_| has_grown) {
                if !std::mem::replace(&mut is_pending[user], true) {
                    pending.push_back(user);
                }
            }
        }
    }

    pub fn set(&self, members: impl IntoIterator<Item = usize>) -> OpeningSet {
        BitSet::of(self.count(), members)
    }

    fn count(&self) -> usize {
        1 + self.classes * (self.classes + 1)
    }

    /// The openings that are `wanted`.
    pub fn all(&self, wanted: impl Fn(usize) -> bool) -> OpeningSet {
        self.set((0..self.count()).filter(|&opening| wanted(opening)))
    }

    fn number(&self, first: usize, second: Option<usize>) -> usize {
        1 + first * (self.classes + 1) + second.map_or(0, |second| second + 1)
    }

    /// The classes of the tokens of `opening`.
    fn classes(&self, opening: usize) -> Option<(usize, Option<usize>)> {
        let index: usize = opening.checked_sub(1)?;
        Some((index / (self.classes + 1), (index % (self.classes + 1)).checked_sub(1)))
    }

    /// Whether no further token can change `opening`.
    fn is_full(&self, opening: usize) -> bool {
        matches!(self.classes(opening), Some((_, Some(_))))
    }

    /// The opening of a text that has the opening `head`, and then one that has `tail`.
    pub fn joined(&self, head: usize, tail: usize) -> usize {
        match (self.classes(head), self.classes(tail)) {
            (None, _) => tail,
            (Some((first, None)), Some((second, _))) => self.number(first, Some(second)),
            _ => head,
        }
    }

    pub fn of(&self, symbol: Symbol) -> OpeningSet {
        match symbol {
            Symbol::Terminal(id) => self.set([self.number(self.class_of[id], None)]),
            Symbol::Nonterminal(id) => self.of_nonterminals[id].clone(),
        }
    }

    pub fn of_row(&self, symbols: &[Symbol]) -> OpeningSet {
        let (mut full, mut short): (OpeningSet, Vec<usize>) = (self.set([]), vec![EMPTY]);
        for &symbol in symbols {
            let mut next: OpeningSet = self.set([]);
            for &head in &short {
                self.of(symbol).iter().for_each(|tail| _ = next.insert(self.joined(head, tail)));
            }
            short.clear();
            for opening in next.iter() {
                if self.is_full(opening) { _ = full.insert(opening) } else { short.push(opening) }
            }
        }
        full.union_with(&self.set(short));
        full
    }

    /// Whether a text that has `opening` starts with these tokens.
    pub fn starts_with(&self, opening: usize, (first, second): Excluded) -> bool {
        self.classes(opening).is_some_and(|classes| {
            classes.0 == self.class_of[first]
                && second.is_none_or(|second| classes.1 == Some(self.class_of[second]))
        })
    }

    /// The `wanted` ones among the `possible` openings, as a `#[not]` would list them. A `$` stands for the end of the
    /// symbol, and a `_` for any token that no `#[not]` names.
    pub fn describe(
        &self,
        grammar: &Grammar,
        possible: &OpeningSet,
        wanted: impl Fn(usize) -> bool,
    ) -> String {
        let name = |class: usize| {
            let token = grammar.terminals.ids().find(|&id| class > 0 && self.class_of[id] == class);
            token.map_or("_", |id| &grammar.terminals[id].name)
        };
        let mut starts: Vec<String> = Vec::new();
        for (first, second) in possible
            .iter()
            .filter(|&opening| wanted(opening))
            .filter_map(|opening| self.classes(opening))
        {
            let mut alike = possible
                .iter()
                .filter(|&other| self.classes(other).is_some_and(|other| other.0 == first));
            starts.push(if alike.all(&wanted) {
                name(first).to_owned()
            } else {
                format!("{} {}", name(first), second.map_or("$", name))
            });
        }
        starts.dedup();
        starts.join(" | ")
    }
}

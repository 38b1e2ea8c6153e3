//! The automaton as the searches walk it: backwards, and from an item to those that predict it.

use std::cell::OnceCell;

use crate::automaton::{Dfa, ItemId, StateId, Tabulated};
use crate::collections::{IdVec, Map};
use crate::grammar::{END, NonterminalId, Shortest, Symbol, TerminalId};
use crate::syntax::Marks;

pub struct Graph<'a> {
    pub tabulated: &'a Tabulated<'a>,
    pub dfa: &'a Dfa,
    pub shortest: Shortest<'a>,
    predecessors: OnceCell<IdVec<StateId, Vec<StateId>>>,
    parents: IdVec<StateId, OnceCell<Map<NonterminalId, Vec<ItemId>>>>,
}

impl<'a> Graph<'a> {
    pub fn new(tabulated: &'a Tabulated<'a>) -> Self {
        let dfa: &Dfa = &tabulated.table.dfa;
        let parents = dfa.states.iter().map(|_| OnceCell::new()).collect();
        let shortest = Shortest::new(tabulated.grammar);
        Self { tabulated, dfa, shortest, predecessors: OnceCell::new(), parents }
    }

    pub fn predecessors(&self, state: StateId) -> &[StateId] {
        &self.predecessors.get_or_init(|| self.dfa.predecessors())[state]
    }

    /// The items of `state` that have their dot before `nonterminal`.
    pub fn parents(&self, state: StateId, nonterminal: NonterminalId) -> &[ItemId] {
        let by_nonterminal = self.parents[state].get_or_init(|| {
            let mut parents: Map<NonterminalId, Vec<ItemId>> = Map::default();
            for item in self.dfa.items.closure(&self.dfa.states[state].kernel) {
                if let Some(Symbol::Nonterminal(next)) = self.dfa.items.next[item] {
                    parents.entry(next).or_default().push(item);
                }
            }
            parents
        });
        by_nonterminal.get(&nonterminal).map_or(&[], Vec::as_slice)
    }

    pub fn nonterminal(&self, item: ItemId) -> NonterminalId {
        self.dfa.items.nonterminal(item, self.tabulated.grammar)
    }

    pub fn is_start(&self, item: ItemId) -> bool {
        self.tabulated.grammar.is_start(self.dfa.items.production[item])
    }

    /// The symbols after the dot. After a start comes the end of input.
    pub fn rest(&self, item: ItemId) -> impl DoubleEndedIterator<Item = Symbol> {
        let end: Option<Symbol> = self.is_start(item).then_some(Symbol::Terminal(END));
        self.dfa.items.rest(item, self.tabulated.grammar).iter().copied().chain(end)
    }

    /// The searches know only tokens, so `terminal` stands for all the variants of its own.
    pub fn starts_with(&self, symbol: Symbol, terminal: TerminalId) -> bool {
        let Tabulated { grammar, sets, .. } = self.tabulated;
        let token: TerminalId = grammar.token(terminal);
        match symbol {
            Symbol::Terminal(id) => id == token,
            Symbol::Nonterminal(id) => {
                grammar.variants(token, Marks::ANY).any(|variant| sets.first[id].contains(variant))
            }
        }
    }

    /// Whether `symbols` can start with `terminal`, and whether they can be empty.
    pub fn opening(
        &self,
        symbols: impl IntoIterator<Item = Symbol>,
        terminal: TerminalId,
    ) -> (bool, bool) {
        let mut starts: bool = false;
        let is_nullable: bool = symbols.into_iter().all(|symbol| {
            starts |= self.starts_with(symbol, terminal);
            self.tabulated.sets.is_nullable(symbol)
        });
        (starts, is_nullable)
    }
}

//! The automaton of item sets, before lookaheads and conflicts.

use super::{ItemId, Items, TooLarge};
use crate::collections::{Digraph, Id, IdVec, define_id, digraph};
use crate::grammar::{
    Flags, Grammar, NonterminalId, ProductionId, Sets, Symbol, TerminalId, TerminalSet,
};

define_id!(StateId);

/// The tokens on which each state makes each of its reductions.
pub type Lookaheads = IdVec<StateId, Vec<TerminalSet>>;

/// The first states are those of the grammar's starts. The rest are numbered breadth first.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub items: Items,
    pub states: IdVec<StateId, State>,
}

#[derive(Clone, Debug)]
pub struct State {
    pub kernel: Vec<ItemId>,
    /// The symbol that leads here. A start has none.
    pub symbol: Option<Symbol>,
    /// In the order in which their symbols follow a dot.
    pub successors: Vec<StateId>,
    /// Sorted by terminal.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Sorted by nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// The terminals of `shifts`, and the end of input if the state accepts.
    pub shiftable: TerminalSet,
    /// Sorted by production. That of a start is left out, since it accepts instead.
    pub reductions: Vec<ProductionId>,
    pub accepts: bool,
}

/// One of the states into which a state of the LR(0) automaton, its core, is split.
pub struct Isocore {
    pub core: StateId,
    /// The isocore for each successor of the core.
    pub successors: Vec<StateId>,
}

/// The index of `key` in a list that is sorted by it.
pub fn index_of<K: Id, V>(pairs: &[(K, V)], key: K) -> Option<usize> {
    let (mut low, mut high, key): (usize, usize, usize) = (0, pairs.len(), key.index());
    while low < high {
        let middle: usize = low + (high - low) / 2;
        match pairs[middle].0.index() {
            found if found == key => return Some(middle),
            found if found < key => low = middle + 1,
            _ => high = middle,
        }
    }
    None
}

/// The targets of those `gotos` whose nonterminals can be empty.
pub fn past_empty(gotos: &[(NonterminalId, StateId)], sets: &Sets) -> Vec<StateId> {
    gotos.iter().filter(|goto| sets.nullable.contains(goto.0)).map(|goto| goto.1).collect()
}

impl State {
    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(id) => index_of(&self.shifts, id).map(|index| self.shifts[index].1),
            Symbol::Nonterminal(id) => index_of(&self.gotos, id).map(|index| self.gotos[index].1),
        }
    }

    pub fn kernel_index(&self, item: ItemId) -> usize {
        self.kernel.iter().position(|member| member.0 == item.0).expect("the item is in the kernel")
    }

    /// The index in `gotos` of a nonterminal that follows a dot here.
    pub fn goto_index(&self, nonterminal: NonterminalId) -> usize {
        index_of(&self.gotos, nonterminal).expect("the state predicts the nonterminal")
    }
}

impl Dfa {
    /// The state that `symbol`, which follows a dot in `state`, leads to.
    pub fn step(&self, state: StateId, symbol: Symbol) -> StateId {
        self.states[state].successor(symbol).expect("the symbol follows a dot in the state")
    }

    /// The flags that are on in some rule of the kernel of `state`.
    pub fn flags(&self, grammar: &Grammar, state: StateId) -> Flags {
        let rules =
            self.states[state].kernel.iter().map(|&item| self.items.nonterminal(item, grammar));
        rules.fold(0, |flags, rule| flags | grammar.nonterminals[rule].flags)
    }

    pub fn predecessors(&self) -> Digraph<StateId> {
        digraph::reversed(
            &self.states.iter().map(|state| state.successors.clone()).collect::<Vec<_>>(),
        )
    }

    /// The automaton of those `isocores` that can be reached, numbered breadth first.
    pub fn split(
        &self,
        grammar: &Grammar,
        isocores: &IdVec<StateId, Isocore>,
    ) -> Result<Self, TooLarge> {
        let mut order: IdVec<StateId, StateId> =
            isocores.ids().take(grammar.starts.len()).collect();
        let mut numbers: IdVec<StateId, Option<StateId>> = IdVec::filled(None, isocores.len());
        let mut target_of_core: IdVec<StateId, StateId> = self.states.ids().collect();
        let mut states: IdVec<StateId, State> = IdVec::default();
        while let Some(&id) = order.get(states.len()) {
            let mut state: State = self.states[isocores[id].core].clone();
            for (successor, &isocore) in state.successors.iter_mut().zip(&isocores[id].successors) {
                let number: StateId = *numbers[isocore].get_or_insert_with(|| order.push(isocore));
                target_of_core[*successor] = number;
                *successor = number;
            }
            for (_, target) in &mut state.shifts {
                *target = target_of_core[*target];
            }
            for (_, target) in &mut state.gotos {
                *target = target_of_core[*target];
            }
            states.push(state);
            TooLarge::check(order.len(), 0)?;
        }
        Ok(Self { items: self.items.clone(), states })
    }
}

//! Builds the LR(0) automaton.

use super::{Dfa, ItemId, Items, Progress, State, StateId, TooLarge};
use crate::collections::{Id, IdVec, Map};
use crate::grammar::{END, Grammar, Symbol, TerminalId};

pub fn build(grammar: &Grammar, progress: Progress) -> Result<Dfa, TooLarge> {
    let items = Items::new(grammar);
    let mut builder = Builder {
        grammar,
        items: &items,
        kernels: Kernels {
            found: IdVec::default(),
            by_only_item: IdVec::filled(None, items.next.len()),
            by_items: Map::default(),
        },
        moved: vec![Vec::new(); grammar.terminals.len() + grammar.nonterminals.len()],
        shift_targets: IdVec::filled(StateId(0), grammar.terminals.len()),
        items_seen: 0,
    };
    for start in &grammar.starts {
        builder.kernels.state_of(&[items.initial[start.production]], None);
    }
    let mut states: IdVec<StateId, State> = IdVec::default();
    while states.len() < builder.kernels.found.len() {
        states.push(builder.expand(states.next_id()));
        TooLarge::check(builder.kernels.found.len(), builder.items_seen)?;
        progress(&format_args!("building LR(0), {} states", states.len()));
    }
    Ok(Dfa { items, states })
}

struct Kernels {
    found: IdVec<StateId, (Vec<ItemId>, Option<Symbol>)>,
    /// Most kernels have one item, and are found without hashing.
    by_only_item: IdVec<ItemId, Option<StateId>>,
    by_items: Map<Vec<ItemId>, StateId>,
}

impl Kernels {
    fn state_of(&mut self, kernel: &[ItemId], symbol: Option<Symbol>) -> StateId {
        let mut add = || self.found.push((kernel.to_vec(), symbol));
        if let [only] = *kernel {
            return *self.by_only_item[only].get_or_insert_with(add);
        }
        let mut sorted: Vec<ItemId> = kernel.to_vec();
        sorted.sort_unstable();
        *self.by_items.entry(sorted).or_insert_with(&mut add)
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    kernels: Kernels,
    /// By symbol: the items of the current state, with their dots moved over it.
    moved: Vec<Vec<ItemId>>,
    shift_targets: IdVec<TerminalId, StateId>,
    items_seen: usize,
}

impl Builder<'_> {
    fn expand(&mut self, id: StateId) -> State {
        let (kernel, symbol) = self.kernels.found[id].clone();
        let mut state = State {
            kernel,
            symbol,
            successors: Vec::new(),
            shifts: Vec::new(),
            gotos: Vec::new(),
            shiftable: self.grammar.no_terminals(),
            reductions: Vec::new(),
            accepts: false,
        };
        let symbols: Vec<(Symbol, usize)> = self.move_dots(&mut state);
        state.successors.reserve_exact(symbols.len());
        let has_variants: bool = self.grammar.has_variants();
        for &(symbol, index) in &symbols {
            let entering: Symbol = match symbol {
                Symbol::Terminal(id) if has_variants => Symbol::Terminal(self.grammar.token(id)),
                _ => symbol,
            };
            let moved: &mut Vec<ItemId> = &mut self.moved.as_mut_slice()[index];
            let target: StateId = self.kernels.state_of(moved, Some(entering));
            moved.clear();
            // Variants of one token may lead to one state.
            if !has_variants || !state.successors.contains(&target) {
                state.successors.push(target);
            }
            match symbol {
                Symbol::Terminal(terminal) => {
                    state.shiftable.insert(terminal);
                    self.shift_targets[terminal] = target;
                }
                Symbol::Nonterminal(nonterminal) => state.gotos.push((nonterminal, target)),
            }
        }
        state.shifts.reserve_exact(symbols.len() - state.gotos.len());
        for terminal in state.shiftable.iter() {
            state.shifts.push((terminal, self.shift_targets[terminal]));
        }
        if state.accepts {
            state.shiftable.insert(END);
        }
        state.gotos.sort_unstable_by_key(|&(nonterminal, _)| nonterminal.0);
        state.reductions.sort_unstable();
        state
    }

    /// Sorts the state's items into `moved` and its reductions. Returns the symbols that follow
    /// a dot, each with its index in `moved`.
    fn move_dots(&mut self, state: &mut State) -> Vec<(Symbol, usize)> {
        let closure: Vec<ItemId> = self.items.closure(&state.kernel);
        self.items_seen += closure.len();
        let (moved, terminals) = (self.moved.as_mut_slice(), self.grammar.terminals.len());
        let mut symbols: Vec<(Symbol, usize)> = Vec::with_capacity(closure.len());
        for &item in &closure {
            let Some(symbol) = self.items.next[item] else {
                match self.items.production[item] {
                    start if self.grammar.is_start(start) => state.accepts = true,
                    production => state.reductions.push(production),
                }
                continue;
            };
            let mut add = |symbol: Symbol| {
                let index: usize = match symbol {
                    Symbol::Terminal(id) => id.index(),
                    Symbol::Nonterminal(id) => terminals + id.index(),
                };
                if moved[index].is_empty() {
                    symbols.push((symbol, index));
                }
                moved[index].push(item.advanced());
            };
            match self.items.variants(item) {
                Some(variants) => variants.iter().copied().map(Symbol::Terminal).for_each(add),
                None => add(symbol),
            }
        }
        symbols
    }
}

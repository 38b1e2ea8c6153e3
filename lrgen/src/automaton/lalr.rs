//! LALR(1) lookaheads, after `DeRemer` and Pennello (1982).
//!
//! What can follow a goto is what its target *reads*, perhaps past nonterminals that are empty,
//! and what follows each goto that *includes* it as the end of a production. A reduction's
//! lookahead is what follows the gotos that it *looks back* to.

use super::dfa::past_empty;
use super::{Dfa, ItemId, Items, Lookaheads, State, StateId};
use crate::collections::{Digraph, IdVec, Set, digraph};
use crate::grammar::{Grammar, NonterminalId, Sets, Symbol, TerminalId, TerminalSet};

/// The tokens that can follow each goto of an automaton.
pub struct Follows {
    /// The index in `sets` of each state's first goto.
    first_goto: IdVec<StateId, usize>,
    sets: Vec<TerminalSet>,
    /// Each state in which a production ends, its complete item, and the index of the goto that its reduction
    /// looks back to.
    lookbacks: Vec<(StateId, ItemId, usize)>,
}

impl Follows {
    pub fn new(grammar: &Grammar, sets: &Sets, dfa: &Dfa) -> Self {
        let mut follows =
            Self { first_goto: IdVec::default(), sets: Vec::new(), lookbacks: Vec::new() };
        let read: IdVec<StateId, TerminalSet> = read_sets(sets, dfa);
        for state in &dfa.states {
            follows.first_goto.push(follows.sets.len());
            follows.sets.extend(state.gotos.iter().map(|&(_, target)| read[target].clone()));
        }
        let includes: Vec<Vec<usize>> = follows.trace_productions(grammar, sets, dfa);
        digraph::close(&mut follows.sets, &includes);
        follows
    }

    /// What can follow `nonterminal` where `state` predicts it.
    pub fn of(&self, dfa: &Dfa, state: StateId, nonterminal: NonterminalId) -> &TerminalSet {
        &self.sets[self.first_goto[state] + dfa.states[state].goto_index(nonterminal)]
    }

    /// Walks each production from each state that predicts it. Records the lookbacks, and returns
    /// for each goto those that include it.
    fn trace_productions(&mut self, grammar: &Grammar, sets: &Sets, dfa: &Dfa) -> Vec<Vec<usize>> {
        let items: &Items = &dfa.items;
        let ends: IdVec<ItemId, bool> = may_end(sets, items);
        let mut includes: Vec<Vec<usize>> = vec![Vec::new(); self.sets.len()];
        // Most productions start with a terminal, so the first step is worth a direct lookup.
        let mut first_step: IdVec<TerminalId, StateId> =
            IdVec::filled(StateId(0), grammar.terminals.len());
        // Variants of a token may lead to several states. These are the ways that are yet to be walked.
        let mut ways: Vec<(StateId, ItemId)> = Vec::new();
        let mut seen: Set<(StateId, ItemId)> = Set::default();
        for (origin, state) in dfa.states.enumerate() {
            for &(terminal, target) in &state.shifts {
                first_step[terminal] = target;
            }
            for (goto, &(nonterminal, _)) in (self.first_goto[origin]..).zip(&state.gotos) {
                ways.extend(items.predicted[nonterminal].iter().map(|&initial| (origin, initial)));
                seen.clear();
                'ways: while let Some((mut current, mut item)) = ways.pop() {
                    while let Some(symbol) = items.next[item] {
                        if let Some(variants) = items.variants(item) {
                            let way = |&id: &TerminalId| {
                                (dfa.step(current, Symbol::Terminal(id)), item.advanced())
                            };
                            ways.extend(variants.iter().map(way).filter(|&way| seen.insert(way)));
                            continue 'ways;
                        }
                        item = item.advanced();
                        current = match symbol {
                            Symbol::Terminal(id) if current.0 == origin.0 => first_step[id],
                            Symbol::Nonterminal(id) if ends[item] => {
                                let index: usize = dfa.states[current].goto_index(id);
                                includes[self.first_goto[current] + index].push(goto);
                                dfa.states[current].gotos[index].1
                            }
                            symbol => dfa.step(current, symbol),
                        };
                    }
                    self.lookbacks.push((current, item, goto));
                }
            }
        }
        includes
    }

    pub fn lookaheads(&self, grammar: &Grammar, dfa: &Dfa) -> Lookaheads {
        let none = |state: &State| vec![grammar.no_terminals(); state.reductions.len()];
        let mut lookaheads: Lookaheads = dfa.states.iter().map(none).collect();
        for &(end, item, goto) in &self.lookbacks {
            let index: usize = match dfa.states[end].reductions.as_slice() {
                [_] => 0,
                several => {
                    several.partition_point(|&production| production < dfa.items.production[item])
                }
            };
            lookaheads[end].as_mut_slice()[index].union_with(&self.sets.as_slice()[goto]);
        }
        lookaheads
    }
}

/// Whether all that follows the dot of each item can be empty.
fn may_end(sets: &Sets, items: &Items) -> IdVec<ItemId, bool> {
    let mut ends: IdVec<ItemId, bool> = IdVec::filled(true, items.next.len());
    for item in items.next.ids().rev() {
        if let Some(symbol) = items.next[item] {
            ends[item] = sets.is_nullable(symbol) && ends[item.advanced()];
        }
    }
    ends
}

/// The tokens that each state can shift next, at once or after empty nonterminals.
fn read_sets(sets: &Sets, dfa: &Dfa) -> IdVec<StateId, TerminalSet> {
    let mut read: IdVec<StateId, TerminalSet> =
        dfa.states.iter().map(|state| state.shiftable.clone()).collect();
    let edges: Digraph<StateId> =
        dfa.states.iter().map(|state| past_empty(&state.gotos, sets)).collect();
    digraph::close(&mut read, &edges);
    read
}

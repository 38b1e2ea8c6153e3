//! Knuth's canonical LR(1) automaton: one state for each core and lookaheads of its kernel.

use super::dfa::Isocore;
use super::flow::{Flows, Origin};
use super::{Dfa, Lookaheads, Progress, StateId, TooLarge};
use crate::collections::{IdVec, Interner, define_id};
use crate::grammar::{END, TerminalSet};

define_id!(SetId);

/// A core, and the lookahead of each of its kernel items.
type Key = (StateId, Vec<SetId>);

pub fn build(flows: &Flows, progress: Progress) -> Result<(Dfa, Lookaheads), TooLarge> {
    let (grammar, cores) = (flows.grammar, &flows.dfa.states);
    let mut sets: Interner<SetId, TerminalSet> = Interner::default();
    let mut keys: Interner<StateId, Key> = Interner::default();
    let end: SetId = sets.intern(&TerminalSet::of(grammar.terminals.len(), [END]));
    for start in cores.ids().take(grammar.starts.len()) {
        keys.intern(&(start, vec![end]));
    }

    let mut origins: IdVec<StateId, Option<Vec<Vec<Origin>>>> = IdVec::filled(None, cores.len());
    let mut isocores: IdVec<StateId, Isocore> = IdVec::default();
    let mut lookaheads: Lookaheads = IdVec::default();
    let mut items_seen: usize = 0;
    while let Some((core, kernel)) = keys.values.get(isocores.len()).cloned() {
        let follows: Vec<SetId> = (flows.of(core).iter())
            .map(|flow| sets.intern(&flow.follow(|index| &sets.values[kernel[index]])))
            .collect();
        let set_of = |origin: &Origin| match *origin {
            Origin::Kernel(index) => kernel[index],
            Origin::Goto(index) => follows[index],
        };
        let targets: &[StateId] = &cores[core].successors;
        let origins: &[Vec<Origin>] = origins[core].get_or_insert_with(|| {
            targets.iter().map(|&target| flows.origins(core, target).collect()).collect()
        });
        let mut key: Key = (core, Vec::new());
        let successors = targets.iter().zip(origins).map(|(&target, origins)| {
            key.0 = target;
            key.1.clear();
            key.1.extend(origins.iter().map(set_of));
            items_seen += origins.len();
            keys.intern(&key)
        });
        isocores.push(Isocore { core, successors: successors.collect() });
        let reductions: Vec<Origin> = flows.reduction_origins(core);
        lookaheads
            .push(reductions.iter().map(|origin| sets.values[set_of(origin)].clone()).collect());
        TooLarge::check(keys.values.len(), items_seen)?;
        progress(&format_args!("building LR(1), {} states", keys.values.len()));
    }
    // The isocores are already in breadth-first order, so splitting keeps their numbers.
    Ok((flows.dfa.split(grammar, &isocores)?, lookaheads))
}

//! Sends lookaheads through the automaton, and splits a state where they disagree on an inadequacy.
//!
//! Each transition brings its target a lookahead for each kernel item. These are merged into an
//! isocore on which they would change no outcome, or else they get a new one. An isocore whose
//! lookaheads have grown sends them on again, which may turn its transitions to other isocores.

use std::collections::VecDeque;

use super::annotations::Annotations;
use crate::automaton::dfa::Isocore;
use crate::automaton::flow::{Flows, Origin};
use crate::automaton::{StateId, TooLarge};
use crate::collections::IdVec;
use crate::grammar::{END, TerminalSet};

/// The states of the split automaton. The list begins with one for each core, under that core's
/// number. An isocore is unreachable if all the transitions to it were later turned elsewhere.
pub fn isocores(
    flows: &Flows,
    annotations: &Annotations,
) -> Result<IdVec<StateId, Isocore>, TooLarge> {
    let (grammar, cores) = (flows.grammar, &flows.dfa.states);
    let relevant = |core: StateId| {
        let mut sets: Vec<TerminalSet> = vec![grammar.no_terminals(); cores[core].kernel.len()];
        for annotation in annotations.of(core) {
            annotation.indices().for_each(|index| _ = sets[index].insert(annotation.terminal));
        }
        sets
    };
    let mut splitter = Splitter {
        flows,
        annotations,
        relevant: cores.ids().map(relevant).collect(),
        family: cores.ids().map(|core| vec![core]).collect(),
        isocores: (cores.enumerate())
            .map(|(core, state)| Isocore { core, successors: state.successors.clone() })
            .collect(),
        lookaheads: IdVec::filled(None, cores.len()),
        pending: VecDeque::new(),
    };
    for start in cores.ids().take(grammar.starts.len()) {
        splitter.receive(start, vec![TerminalSet::of(grammar.terminals.len(), [END])]);
    }
    while let Some(isocore) = splitter.pending.pop_front() {
        splitter.send_from(isocore);
        TooLarge::check(splitter.isocores.len(), 0)?;
    }
    Ok(splitter.isocores)
}

struct Splitter<'a> {
    flows: &'a Flows<'a>,
    annotations: &'a Annotations,
    /// By core and kernel item: the tokens that an annotation asks about. No others are sent.
    relevant: IdVec<StateId, Vec<TerminalSet>>,
    /// The isocores of each core.
    family: IdVec<StateId, Vec<StateId>>,
    isocores: IdVec<StateId, Isocore>,
    /// By isocore and kernel item. None until the isocore is reached.
    lookaheads: IdVec<StateId, Option<Vec<TerminalSet>>>,
    /// The isocores whose lookaheads have grown since they were last sent on.
    pending: VecDeque<StateId>,
}

impl Splitter<'_> {
    /// Passes the lookaheads of `isocore` along each transition, and chooses where that leads.
    fn send_from(&mut self, isocore: StateId) {
        let (flows, core): (&Flows, StateId) = (self.flows, self.isocores[isocore].core);
        let kernel: Vec<TerminalSet> = self.lookaheads[isocore].clone().unwrap_or_default();
        for (index, &target) in flows.dfa.states[core].successors.iter().enumerate() {
            // A core without annotations is never split. It need only be reached once.
            if self.annotations.of(target).len() == 0 {
                if self.lookaheads[target].is_none() {
                    self.receive(target, self.relevant[target].clone());
                }
                continue;
            }
            let origins = flows.origins(core, target).zip(&self.relevant[target]);
            let sent = origins.map(|(origin, relevant)| match origin {
                _ if relevant.is_empty() => relevant.clone(),
                Origin::Kernel(index) => kernel[index].intersection(relevant),
                Origin::Goto(goto) => {
                    flows.of(core)[goto].follow(|p| &kernel[p]).intersection(relevant)
                }
            });
            self.isocores[isocore].successors[index] = self.receive(target, sent.collect());
        }
    }

    /// Merges `sent` into the first isocore of `core` that agrees with it, or else into a new one.
    fn receive(&mut self, core: StateId, sent: Vec<TerminalSet>) -> StateId {
        let agreeing = self.family[core].iter().copied().find(|&id| self.agrees(core, id, &sent));
        let isocore: StateId = agreeing.unwrap_or_else(|| {
            let successors: Vec<StateId> = self.flows.dfa.states[core].successors.clone();
            self.family[core].push(self.isocores.push(Isocore { core, successors }));
            self.lookaheads.push(None)
        });
        let mut has_grown: bool = self.lookaheads[isocore].is_none();
        match &mut self.lookaheads[isocore] {
            Some(held) => {
                held.iter_mut().zip(&sent).for_each(|(a, b)| has_grown |= a.union_with(b));
            }
            unreached => *unreached = Some(sent),
        }
        if has_grown {
            self.pending.push_back(isocore);
        }
        isocore
    }

    /// Whether `sent` and the lookaheads of `isocore` give each annotation the same outcome.
    /// Lookaheads that give a token no action agree with any others: after a merge the token is
    /// still an error, found after some more reductions.
    fn agrees(&self, core: StateId, isocore: StateId, sent: &[TerminalSet]) -> bool {
        let Some(held) = self.lookaheads[isocore].as_ref().filter(|held| *held != sent) else {
            return true;
        };
        self.annotations.of(core).all(|annotation| {
            let choice = |lookaheads| annotation.choice(self.flows.grammar, lookaheads);
            choice(held).zip(choice(sent)).is_none_or(|(first, second)| first == second)
        })
    }
}

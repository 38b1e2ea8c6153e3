//! Finds a reduction that may have to wait for the end of a GLR stretch.
//!
//! It runs every input on two sides of a fork at once, each with all the [`PossibleStacks`] that it may have.
//! Inputs that end in the same token count as one. The sides stay undecided as long as both can take
//! a token, unless they have met at a [`Junction`].

use std::collections::VecDeque;

use super::stacks::{Junction, Node, PossibleStacks};
use crate::automaton::{Action, StateId, Table};
use crate::collections::{BitSet, Digraph, Map, Set, digraph, distinct, group};
use crate::grammar::{Grammar, ProductionId, TerminalId, TerminalSet};

/// The steps for all forks together. A stretch that is still being followed then may have any length.
const MOST_STEPS: usize = 20_000_000;

/// The nodes that may be on top of each side.
type Tops = [Vec<Node>; 2];
/// The last token, and a reduction since the fork that is among those looked for.
type Situation = (TerminalId, Option<ProductionId>);

/// What a side may come to by reductions.
struct Reach {
    /// The nodes that may shift the next token.
    nodes: Vec<Node>,
    shiftable: TerminalSet,
    junctions: Vec<Junction>,
    /// A reduction on the way that is among those looked for.
    changing: Option<ProductionId>,
    /// Whether there is a further fork on the way.
    has_fork: bool,
}

struct Search<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    changing: &'a BitSet<ProductionId>,
    affected: &'a TerminalSet,
    sides: [PossibleStacks<'a>; 2],
    undecided: Map<Situation, Tops>,
    has_new_tops: bool,
    steps: usize,
}

/// One of the productions `changing` that may wait while an `affected` token is read, and a
/// production of the fork that it waits for.
pub fn delayed(
    grammar: &Grammar,
    table: &Table,
    changing: &BitSet<ProductionId>,
    affected: &TerminalSet,
) -> Option<(ProductionId, ProductionId)> {
    let successors: Digraph<StateId> =
        table.rows.iter().map(|row| row.successors().collect()).collect();
    let predecessors: Digraph<StateId> = digraph::reversed(&successors);
    let mut steps: usize = 0;
    for (state, row) in table.rows.enumerate() {
        for (fork, terminals) in group(row.forks.iter().map(|&(terminal, fork)| (fork, terminal))) {
            let terminals = TerminalSet::of(grammar.terminals.len(), terminals);
            for (index, &second) in table.forks[fork].iter().enumerate() {
                let Action::Reduce(reduced) = second else { continue };
                for &first in &table.forks[fork][..index] {
                    let sides =
                        [(); 2].map(|()| PossibleStacks::new(grammar, table, &predecessors));
                    let (undecided, has_new_tops) = Default::default();
                    let mut search = Search {
                        grammar,
                        table,
                        changing,
                        affected,
                        sides,
                        undecided,
                        has_new_tops,
                        steps,
                    };
                    if let Err(delayed) = search.run(state, [first, second], &terminals) {
                        return Some((delayed, reduced));
                    }
                    steps = search.steps;
                }
            }
        }
    }
    None
}

impl Search<'_> {
    /// Follows two `actions` that `state` has on `terminals`. The error is a delayed production.
    fn run(
        &mut self,
        state: StateId,
        actions: [Action; 2],
        terminals: &TerminalSet,
    ) -> Result<(), ProductionId> {
        let all = TerminalSet::of(self.grammar.terminals.len(), self.grammar.terminals.ids());
        loop {
            let fork: Tops = [(); 2].map(|()| vec![Node::of_fork(state)]);
            let mut pending: VecDeque<Situation> =
                self.advance(&fork, actions.map(Some), None, terminals)?.into();
            let mut seen: Set<Situation> = pending.iter().copied().collect();
            while let Some(situation) = pending.pop_front() {
                let tops: Tops = self.undecided[&situation].clone();
                let next: Vec<Situation> = self.advance(&tops, [None; 2], situation.1, &all)?;
                pending.extend(next.into_iter().filter(|&next| seen.insert(next)));
                if self.steps > MOST_STEPS {
                    return self.changing.iter().next().map_or(Ok(()), Err);
                }
            }
            // A new top or edge gives more stacks to situations that have been followed already.
            let has_new_edges: bool =
                self.sides.each_mut().map(PossibleStacks::refresh).contains(&true);
            if !(std::mem::take(&mut self.has_new_tops) || has_new_edges) {
                return Ok(());
            }
        }
    }

    /// Takes each of the `terminals` on both sides, and returns the situations that are undecided.
    /// A side with one of the `actions` takes that first.
    fn advance(
        &mut self,
        tops: &Tops,
        actions: [Option<Action>; 2],
        waiting: Option<ProductionId>,
        terminals: &TerminalSet,
    ) -> Result<Vec<Situation>, ProductionId> {
        let mut reach = |avoided: &[Junction]| {
            [0, 1].map(|side| self.reach(side, &tops[side], actions[side], avoided))
        };
        let whole: [Reach; 2] = reach(&[]);
        let shared =
            whole[0].junctions.iter().filter(|junction| whole[1].junctions.contains(junction));
        let shared: Vec<Junction> = shared.copied().collect();
        let avoiding: Option<[Reach; 2]> = (!shared.is_empty()).then(|| reach(&shared));
        let apart: &[Reach; 2] = avoiding.as_ref().unwrap_or(&whole);

        let waiting: Option<ProductionId> = waiting.or(whole[0].changing).or(whole[1].changing);
        // A further fork may keep the stretch going after these two sides have ended.
        let reads_on = |side: &Reach| {
            side.has_fork || side.shiftable.intersection(terminals).meets(self.affected)
        };
        if let Some(delayed) = waiting.filter(|_| whole.iter().any(reads_on)) {
            return Err(delayed);
        }

        let mut situations: Vec<Situation> = Vec::new();
        let common: TerminalSet =
            whole[0].shiftable.intersection(&whole[1].shiftable).intersection(terminals);
        for terminal in
            common.iter().filter(|&id| apart.iter().any(|side| side.shiftable.contains(id)))
        {
            situations.push((terminal, waiting));
            for side in [0, 1] {
                // Where both sides can take the token before a junction and after it, as a `:` in a
                // phrase and after one, they are taken to be in step.
                let from: &Reach = if apart[side].shiftable.contains(terminal) {
                    &apart[side]
                } else {
                    &whole[side]
                };
                self.shift(side, &from.nodes, (terminal, waiting));
            }
        }
        Ok(situations)
    }

    /// Adds the tops that the token of `situation` gives one side.
    fn shift(&mut self, side: usize, nodes: &[Node], situation: Situation) {
        let tops: &mut Vec<Node> = &mut self.undecided.entry(situation).or_default()[side];
        for &node in nodes {
            self.steps += 1;
            if self.table.state(node.state).shiftable.contains(situation.0)
                && let Action::Shift(target) = self.table.rows[node.state].action(situation.0)
                && let top = self.sides[side].push(node, target)
                && !tops.contains(&top)
            {
                tops.push(top);
                self.has_new_tops = true;
            }
        }
    }

    /// Makes all the reductions of one side, but for those at the `avoided` junctions.
    fn reach(
        &mut self,
        side: usize,
        tops: &[Node],
        action: Option<Action>,
        avoided: &[Junction],
    ) -> Reach {
        let (nodes, junctions, changing, has_fork) = Default::default();
        let mut reach =
            Reach { nodes, shiftable: self.grammar.no_terminals(), junctions, changing, has_fork };
        let mut pending: Vec<(Node, Option<Action>)> =
            tops.iter().map(|&top| (top, action)).collect();
        let mut seen: Set<Node> = Set::default();
        while let Some((node, action)) = pending.pop() {
            if !matches!(action, Some(Action::Reduce(_))) {
                reach.nodes.push(node);
                reach.shiftable.union_with(&self.table.state(node.state).shiftable);
            }
            reach.has_fork |= action.is_none() && !self.table.rows[node.state].forks.is_empty();
            for reduction in &*self.sides[side].reductions(node) {
                self.steps += 1;
                if action.is_some_and(|action| action != Action::Reduce(reduction.production))
                    || reduction.junction.is_some_and(|junction| avoided.contains(&junction))
                {
                    continue;
                }
                reach.junctions.extend(reduction.junction);
                if self.changing.contains(reduction.production) {
                    reach.changing = Some(reduction.production);
                }
                if seen.insert(reduction.top) {
                    pending.push((reduction.top, None));
                }
            }
        }
        Reach { junctions: distinct(reach.junctions), ..reach }
    }
}

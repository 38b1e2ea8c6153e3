//! Finds a reduction that may have to wait for the end of a GLR stretch.
//!
//! For two sides of a fork, it runs every input on both at once, and notes each pair of stack tops
//! that is still undecided. The stacks of a side are a finite graph: a node is a state, with edges to
//! the nodes that it has been pushed on. Below the fork, any predecessor of a state may stand. So the
//! graph has every real stack and some more. The two sides merge, which ends the stretch, when both
//! reduce to one nonterminal at one depth below the fork.

use crate::automaton::{Action, StateId, Table};
use crate::collections::{BitSet, CollectVec, IdVec, Map, Set, distinct, group};
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId, TerminalSet};

/// Depths below a fork are counted modulo this number, which keeps the graph finite.
const DEPTHS: usize = 8;
/// The steps for all forks together. A stretch that is still being followed then may have any length.
const MOST_STEPS: usize = 5_000_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Node {
    state: StateId,
    /// How many of the states from before the fork have been popped.
    depth: usize,
    /// Whether it is one of those states.
    is_old: bool,
}

/// The tops of two undecided sides.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    tops: [Node; 2],
    /// A reduction since the fork that is among those looked for.
    waiting: Option<ProductionId>,
}

/// A reduction to a nonterminal that reaches this deep below the fork.
type Junction = (NonterminalId, usize);

/// What a side can do with one token.
#[derive(Default)]
struct Outcome {
    /// The tops after the shift.
    tops: Vec<Node>,
    junctions: Vec<Junction>,
    /// A reduction on the way that is among those looked for.
    changing: Option<ProductionId>,
    /// Whether the side has come to a further fork.
    forks: bool,
}

struct Search<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    changing: &'a BitSet<ProductionId>,
    affected: &'a TerminalSet,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// For each side, the nodes that a new node has been pushed on.
    below: [Map<Node, Vec<Node>>; 2],
    has_grown: bool,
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
    let mut predecessors = IdVec::filled(Vec::new(), table.rows.len());
    for (state, row) in table.rows.enumerate() {
        row.successors().for_each(|successor| predecessors[successor].push(state));
    }
    let below = Default::default();
    let mut search = Search {
        grammar,
        table,
        changing,
        affected,
        predecessors,
        below,
        has_grown: false,
        steps: 0,
    };
    for (state, row) in table.rows.enumerate() {
        for (fork, terminals) in group(row.forks.iter().map(|&(terminal, fork)| (fork, terminal))) {
            let sides: &[Action] = &table.forks[fork];
            for (index, &second) in sides.iter().enumerate() {
                let Action::Reduce(reduced) = second else { continue };
                for &first in &sides[..index] {
                    if let Some(delayed) = search.run(state, &terminals, [first, second]) {
                        return Some((delayed, reduced));
                    }
                }
            }
        }
    }
    None
}

impl Search<'_> {
    /// Follows the two `sides` of the fork that `state` has on `terminals`.
    fn run(
        &mut self,
        state: StateId,
        terminals: &[TerminalId],
        sides: [Action; 2],
    ) -> Option<ProductionId> {
        let fork = Pair { tops: [Node { state, depth: 0, is_old: true }; 2], waiting: None };
        let all: Vec<TerminalId> = self.grammar.terminals.ids().collect_vec();
        (self.below, self.has_grown) = (Default::default(), true);
        // A new edge gives more stacks to tops that have been followed already.
        while std::mem::take(&mut self.has_grown) {
            let (mut seen, mut pending): (Set<Pair>, Vec<Pair>) = Default::default();
            let mut next = Some((fork, sides.map(Some), terminals));
            while let Some((pair, sides, terminals)) = next {
                for &terminal in terminals {
                    match self.take(pair, sides, terminal) {
                        Ok(pairs) => pending.extend(pairs.into_iter().filter(|&p| seen.insert(p))),
                        Err(delayed) => return Some(delayed),
                    }
                }
                if self.steps > MOST_STEPS {
                    return self.changing.iter().next();
                }
                next = pending.pop().map(|pair| (pair, [None; 2], &all[..]));
            }
        }
        None
    }

    /// The pairs that are undecided after `terminal`, or else a production that waits too long.
    fn take(
        &mut self,
        Pair { tops, waiting }: Pair,
        sides: [Option<Action>; 2],
        terminal: TerminalId,
    ) -> Result<Vec<Pair>, ProductionId> {
        let mut follow = |avoided: &[Junction]| {
            [0, 1].map(|side| self.follow(side, (tops[side], sides[side]), terminal, avoided))
        };
        let [left, right]: [Outcome; 2] = follow(&[]);
        let shared = left.junctions.iter().filter(|junction| right.junctions.contains(junction));
        let shared: Vec<Junction> = shared.copied().collect_vec();
        let pairs: Vec<[Node; 2]> = if shared.is_empty() {
            product(&left.tops, &right.tops)
        } else {
            let [left_apart, right_apart]: [Outcome; 2] = follow(&shared);
            [product(&left_apart.tops, &right.tops), product(&left.tops, &right_apart.tops)]
                .concat()
        };
        self.steps += pairs.len();
        let mut surviving = [&left, &right].into_iter().filter(|outcome| !outcome.tops.is_empty());
        let waiting = waiting.or(surviving.clone().find_map(|outcome| outcome.changing));
        // A further fork may keep the stretch going after these two sides have ended.
        match waiting {
            Some(delayed)
                if surviving.any(|side| side.forks || self.affected.contains(terminal)) =>
            {
                Err(delayed)
            }
            _ => Ok(pairs.into_iter().map(|tops| Pair { tops, waiting }).collect_vec()),
        }
    }

    /// Takes `terminal` on one side, from a top and maybe with a given first action.
    fn follow(
        &mut self,
        side: usize,
        (top, mut first): (Node, Option<Action>),
        terminal: TerminalId,
        avoided: &[Junction],
    ) -> Outcome {
        let (mut outcome, mut seen, mut pending) = (Outcome::default(), Set::default(), vec![top]);
        while let Some(node) = pending.pop() {
            self.steps += 1;
            let row = &self.table.rows[node.state];
            let actions: Vec<Action> = match (first.take(), row.fork(terminal)) {
                (Some(action), _) => vec![action],
                (None, Some(fork)) => self.table.forks[fork].clone(),
                (None, None) => vec![row.action(terminal)],
            };
            outcome.forks |= actions.len() > 1;
            for action in actions {
                if let Action::Shift(target) = action {
                    outcome.tops.push(self.push(side, node, target));
                }
                let Action::Reduce(id) = action else { continue };
                if self.changing.contains(id) {
                    outcome.changing = Some(id);
                }
                let production = &self.grammar.productions[id];
                for origin in self.pop(side, node, production.symbols.len()) {
                    let junction: Junction = (production.nonterminal, origin.depth);
                    let mut gotos = self.table.rows[origin.state].gotos.iter();
                    let Some(&(_, target)) = gotos.find(|goto| goto.0 == junction.0) else {
                        continue;
                    };
                    if origin.is_old {
                        if avoided.contains(&junction) {
                            continue;
                        }
                        outcome.junctions.push(junction);
                    }
                    let top: Node = self.push(side, origin, target);
                    if seen.insert(top) {
                        pending.push(top);
                    }
                }
            }
        }
        outcome
    }

    fn push(&mut self, side: usize, below: Node, state: StateId) -> Node {
        let top = Node { state, depth: below.depth, is_old: false };
        let edges: &mut Vec<Node> = self.below[side].entry(top).or_default();
        if !edges.contains(&below) {
            edges.push(below);
            self.has_grown = true;
        }
        top
    }

    /// The nodes that may lie `count` symbols below `top`.
    fn pop(&mut self, side: usize, top: Node, count: usize) -> Vec<Node> {
        let mut nodes: Vec<Node> = vec![top];
        for _ in 0..count {
            let below = |node: &Node| -> Vec<Node> {
                if !node.is_old {
                    return self.below[side][node].clone();
                }
                let depth: usize = (node.depth + 1) % DEPTHS;
                let states = self.predecessors[node.state].iter();
                states.map(|&state| Node { state, depth, is_old: true }).collect_vec()
            };
            nodes = distinct(nodes.iter().flat_map(below));
            self.steps += nodes.len();
        }
        nodes
    }
}

fn product(left: &[Node], right: &[Node]) -> Vec<[Node; 2]> {
    left.iter().flat_map(|&left| right.iter().map(move |&right| [left, right])).collect_vec()
}

//! Searches for one input with two trees, after Isradisaikul and Myers (2015).
//!
//! Two trees grow from the conflict, one for each action. To the left they must have the same
//! symbols, along a path of the automaton. To the right their leaves are expanded until they agree.
//! The search succeeds when both have the same root. It keeps the *set* of states at the left edge,
//! so that stepping back to a state's many predecessors is one step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::causes::Conflict;
use super::derivation::Derivation;
use super::graph::Graph;
use crate::automaton::{ItemId, StateId};
use crate::collections::{Interner, Map, Set, define_id, group};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};

define_id!(EdgeId);
define_id!(RestId);

/// No example that needs more unmatched symbols than this is worth showing.
const LONGEST_REST: usize = 24;

/// All that the search needs to know of two unfinished trees.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    /// The states that the automaton may be in at the left edge.
    edge: EdgeId,
    /// The production at each tree's root, with its dot at the left edge.
    roots: [ItemId; 2],
    /// The leaves of each tree that the other has yet to match, the next one last.
    rests: [RestId; 2],
    /// The conflict's token has been matched.
    has_token: bool,
}

/// How a pair of trees was made from the one before it. A number says which of the two changed.
#[derive(Clone, Copy)]
enum Edit {
    /// The first pair, made of the items in conflict.
    Begin,
    /// Both take in one more symbol on the left.
    StepLeft,
    /// Both have the same next leaf, which is passed.
    Match,
    /// The item's production becomes the new root.
    Climb(usize, ItemId),
    /// The next leaf is replaced by the production's symbols.
    Expand(usize, ProductionId),
    /// The next leaf derives the empty string.
    Erase(usize),
}

/// The items that predict a nonterminal, each with the states in which it does.
type Parents = Rc<[(ItemId, EdgeId)]>;

struct Visit {
    pair: Pair,
    cost: usize,
    from: usize,
    edit: Edit,
}

struct Search<'a> {
    graph: &'a Graph<'a>,
    terminal: TerminalId,
    edges: Interner<EdgeId, Vec<StateId>>,
    rests: Interner<RestId, Vec<Symbol>>,
    left_of: Map<EdgeId, EdgeId>,
    parents: Map<(EdgeId, NonterminalId), Parents>,
    visits: Vec<Visit>,
    seen: Set<Pair>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    steps: usize,
}

/// The two trees, if about `budget` steps find them, and the steps that were taken.
pub fn search(
    graph: &Graph,
    conflict: &Conflict,
    budget: usize,
    on_step: &dyn Fn(),
) -> (Option<[Derivation; 2]>, usize) {
    let (edges, rests, left_of, parents, visits, seen, queue) = Default::default();
    let terminal: TerminalId = conflict.terminal;
    let mut search =
        Search { graph, terminal, edges, rests, left_of, parents, visits, seen, queue, steps: 0 };
    let edge: EdgeId = search.edges.intern(&vec![graph.tabulated.table.rows[conflict.state].state]);
    for &reduction in &conflict.reductions {
        for &rival in &conflict.rivals {
            let roots: [ItemId; 2] = [graph.dfa.items.complete[reduction], rival];
            let rests: [RestId; 2] =
                roots.map(|item| search.rests.intern(&graph.rest(item).rev().collect()));
            search.offer(Pair { edge, roots, rests, has_token: false }, 0, 0, Edit::Begin);
        }
    }
    while let Some(Reverse((_, index))) = search.queue.pop().filter(|_| search.steps < budget) {
        if search.is_unified(search.visits[index].pair) {
            return (Some(search.replay(index)), search.steps);
        }
        search.extend(index);
        on_step();
    }
    (None, search.steps)
}

impl Search<'_> {
    fn rest(&self, pair: Pair, side: usize) -> &[Symbol] {
        &self.rests.values[pair.rests[side]]
    }

    fn is_at_root(&self, pair: Pair, side: usize) -> bool {
        self.graph.dfa.items.dot(pair.roots[side]) == 0
    }

    fn is_unified(&self, pair: Pair) -> bool {
        pair.has_token
            && (0..2).all(|side| self.rest(pair, side).is_empty() && self.is_at_root(pair, side))
            && self.graph.nonterminal(pair.roots[0]) == self.graph.nonterminal(pair.roots[1])
    }

    /// Whether `rest` can begin as the other tree does, and with the token if that is yet to come.
    fn can_agree(&self, pair: Pair, side: usize, rest: &[Symbol]) -> bool {
        let (graph, sets) = (self.graph, self.graph.tabulated.sets);
        let fits = |symbols: &[Symbol], terminal| {
            graph.opening(symbols.iter().rev().copied(), terminal) != (false, false)
        };
        match (rest.last(), self.rest(pair, 1 - side).last()) {
            _ if !pair.has_token => fits(rest, self.terminal),
            (_, Some(&Symbol::Terminal(terminal))) => fits(rest, terminal),
            (Some(&Symbol::Terminal(terminal)), _) => fits(self.rest(pair, 1 - side), terminal),
            (Some(&Symbol::Nonterminal(first)), Some(&Symbol::Nonterminal(second))) => {
                sets.nullable.contains(first)
                    || sets.nullable.contains(second)
                    || sets.first[first].meets(&sets.first[second])
            }
            _ => true,
        }
    }

    fn offer(&mut self, pair: Pair, cost: usize, from: usize, edit: Edit) {
        self.steps += 1;
        if self.seen.insert(pair) {
            let left: usize = pair
                .roots
                .map(|item| self.graph.dfa.items.dot(item))
                .into_iter()
                .max()
                .unwrap_or(0);
            let right: usize = self.rest(pair, 0).len() + self.rest(pair, 1).len();
            self.queue.push(Reverse((cost + left + 2 * right, self.visits.len())));
            self.visits.push(Visit { pair, cost, from, edit });
        }
    }

    /// Offers `pair` with another `rest` on one side, unless that can lead nowhere.
    fn offer_rest(
        &mut self,
        mut pair: Pair,
        side: usize,
        rest: &Vec<Symbol>,
        cost: usize,
        from: usize,
        edit: Edit,
    ) {
        if rest.len() <= LONGEST_REST && self.can_agree(pair, side, rest) {
            pair.rests[side] = self.rests.intern(rest);
            self.offer(pair, cost, from, edit);
        }
    }

    fn extend(&mut self, index: usize) {
        let pair: Pair = self.visits[index].pair;
        let next: [Option<Symbol>; 2] = [0, 1].map(|side| self.rest(pair, side).last().copied());
        let is_token: bool = next[0] == Some(Symbol::Terminal(self.terminal));
        let matches: bool = next[0].is_some() && next[0] == next[1] && (pair.has_token || is_token);
        if matches {
            self.take_next(index);
        }
        for (side, symbol) in next.into_iter().enumerate() {
            match symbol {
                None if self.is_at_root(pair, side) => self.climb(index, side),
                None if self.is_at_root(pair, 1 - side) => self.climb(index, 1 - side),
                None => self.step_left(index),
                Some(Symbol::Nonterminal(id)) => {
                    self.expand(index, side, id, if matches { 6 } else { 1 });
                }
                Some(Symbol::Terminal(_)) => {}
            }
        }
    }

    fn take_next(&mut self, from: usize) {
        let Visit { mut pair, cost, .. } = self.visits[from];
        let [first, second] = [0, 1].map(|side| {
            self.rest(pair, side).split_last().map_or_else(Vec::new, |(_, rest)| rest.to_vec())
        });
        (pair.rests[0], pair.has_token) = (self.rests.intern(&first), true);
        self.offer_rest(pair, 1, &second, cost + 1, from, Edit::Match);
    }

    fn expand(&mut self, from: usize, side: usize, nonterminal: NonterminalId, price: usize) {
        let (Visit { pair, cost, .. }, tabulated) = (&self.visits[from], self.graph.tabulated);
        let (pair, cost): (Pair, usize) = (*pair, *cost);
        let mut rest: Vec<Symbol> = self.rest(pair, side).to_vec();
        rest.pop();
        if tabulated.sets.nullable.contains(nonterminal) {
            self.offer_rest(pair, side, &rest, cost + 1, from, Edit::Erase(side));
        }
        if self.rest(pair, 1 - side).is_empty() {
            return;
        }
        let kept: usize = rest.len();
        for &production in &tabulated.grammar.nonterminals[nonterminal].productions {
            rest.truncate(kept);
            rest.extend(tabulated.grammar.productions[production].symbols.iter().rev());
            self.offer_rest(pair, side, &rest, cost + price, from, Edit::Expand(side, production));
        }
        self.steps += tabulated.grammar.nonterminals[nonterminal].productions.len() / 8;
    }

    fn step_left(&mut self, from: usize) {
        let Visit { mut pair, cost, .. } = self.visits[from];
        let (graph, edges, steps) = (self.graph, &mut self.edges, &mut self.steps);
        pair.roots = pair.roots.map(ItemId::retreated);
        pair.edge = *self.left_of.entry(pair.edge).or_insert_with_key(|&edge| {
            let mut states: Vec<StateId> =
                edges.values[edge].iter().flat_map(|&s| graph.predecessors(s)).copied().collect();
            *steps += states.len() / 16;
            states.sort_unstable();
            states.dedup();
            edges.intern(&states)
        });
        self.offer(pair, cost + 1, from, Edit::StepLeft);
    }

    fn climb(&mut self, from: usize, side: usize) {
        let Visit { pair, cost, .. } = self.visits[from];
        let (graph, edges, steps) = (self.graph, &mut self.edges, &mut self.steps);
        let key = (pair.edge, graph.nonterminal(pair.roots[side]));
        let parents = self.parents.entry(key).or_insert_with_key(|&(edge, nonterminal)| {
            let of = |&state: &StateId| {
                graph.parents(state, nonterminal).iter().map(move |&item| (item, state))
            };
            let groups = group(edges.values[edge].iter().flat_map(of));
            *steps += groups.iter().map(|(_, states)| states.len()).sum::<usize>() / 16;
            groups.iter().map(|(item, states)| (*item, edges.intern(states))).collect()
        });
        let mut rest: Vec<Symbol> = Vec::new();
        for &(parent, edge) in &*parents.clone() {
            let mut climbed = Pair { edge, ..pair };
            climbed.roots[side] = parent;
            rest.clear();
            rest.extend(
                graph.rest(parent.advanced()).rev().chain(self.rest(pair, side).iter().copied()),
            );
            self.offer_rest(climbed, side, &rest, cost + 1, from, Edit::Climb(side, parent));
        }
    }

    fn replay(&self, last: usize) -> [Derivation; 2] {
        let earlier =
            |visit: &&Visit| (!matches!(visit.edit, Edit::Begin)).then(|| &self.visits[visit.from]);
        let path: Vec<&Visit> = std::iter::successors(Some(&self.visits[last]), earlier).collect();
        let mut trees =
            path[path.len() - 1].pair.roots.map(|item| Derivation::new(self.graph, item));
        for visit in path.into_iter().rev() {
            match visit.edit {
                Edit::Begin | Edit::StepLeft => {}
                Edit::Match => trees.iter_mut().for_each(Derivation::pass),
                Edit::Erase(side) => trees[side].pass(),
                Edit::Climb(side, parent) => trees[side].climb(self.graph, parent),
                Edit::Expand(side, production) => trees[side].expand(self.graph, production),
            }
        }
        trees
    }
}

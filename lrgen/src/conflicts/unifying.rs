//! Searches for a *unifying* counterexample: one input with two trees, which part at a conflict.
//!
//! Such an input proves that the grammar is ambiguous, and shows its author why. But ambiguity is
//! undecidable, so the search has a budget, and [`prefix`](super::prefix) stands in if it fails.
//!
//! Two trees grow outwards from the conflict, one for each action, by the moves of [`Edit`]. To the
//! left they take in the same symbols, along a path of the automaton. To the right their leaves are
//! expanded until they match, the conflict's token first. The search succeeds when both are whole,
//! and have the same nonterminal at the root. Below, `•` is the conflict, brackets are a node, and
//! `|` is the *left edge*, as far back as the path has been followed:
//!
//! ```text
//! pub rule E { E "+" E, "n" }
//!
//! move              the tree that reduces    the tree that shifts
//! Begin             [E + E |•]               [E |• + E]
//! StepLeft          [E + |E •]               [|E • + E]
//! Climb             [E + |E •]               [E + |[E • + E]]
//! StepLeft, twice   [|E + E •]               [|E + [E • + E]]
//! Climb             [|[E + E •] + E]         [|E + [E • + E]]
//! Match, twice      both go on with `+ E`, so `E + E + E` has two trees
//! ```
//!
//! The search is best-first. It takes the pair with the least sum of these weights:
//!
//! - 1 for each move so far, so that small examples come first.
//! - But 6 for expanding a leaf that could be matched as it is. That is a detour as a rule, yet it
//!   cannot be forbidden: the same symbol may have to cover different text in the two trees.
//! - 1 for each symbol that a root still has left of the edge, counting the root that has more.
//!   Each will take a `StepLeft`.
//! - 2 for each unmatched leaf. One `Match` removes two, so this overestimates, unlike the estimate
//!   of A*. It favours pairs that nearly agree, and the example need not be the smallest.
//!
//! The 6 and the 2 are rules of thumb, which no theory fixes. Weights only order the search: they
//! decide which example is found and how soon, but not whether it is true.
//!
//! Isradisaikul and Myers run two copies of the parser side by side, step back to one state at a
//! time, and stop by the clock. We keep the *set* of states that the left edge may be in, so a step
//! back to many predecessors is one move. We count steps, so the result never varies. And a
//! [`Pair`] holds no trees: only those of the winner are built, by replaying its moves.
//!
//! Chinawat Isradisaikul and Andrew C. Myers, "Finding Counterexamples from Parsing Conflicts",
//! PLDI 2015.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::causes::Conflict;
use super::derivation::Derivation;
use super::graph::Graph;
use crate::automaton::{ItemId, StateId};
use crate::collections::{Interner, Map, Set, define_id, distinct, group};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};

define_id!(EdgeId);
define_id!(RestId);

/// The most unmatched leaves of one tree. An example that needs more is not worth showing. The
/// number is a rule of thumb.
const LONGEST_REST: usize = 24;

// The two weights that are not 1.
const NEEDLESS_EXPANSION: usize = 6;
const UNMATCHED_LEAF: usize = 2;

// Lighter work than offering a pair counts at these rough rates: productions that are tried, and
// states that are gathered into sets.
const PRODUCTIONS_PER_STEP: usize = 8;
const STATES_PER_STEP: usize = 16;

/// What it costs that the caller has tried two trees, and does not want them.
const STEPS_PER_REFUSAL: usize = 300;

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

/// A pair that has been reached, the cost of its moves, and the index of the visit before it.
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
    /// For a set of states, the set of their predecessors, once that has been needed.
    left_of: Map<EdgeId, EdgeId>,
    parents: Map<(EdgeId, NonterminalId), Parents>,
    visits: Vec<Visit>,
    seen: Set<Pair>,
    /// The weight and the index of each visit that is yet to be extended. On a tie the oldest wins.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// The work so far. Offering a pair is one step.
    steps: usize,
}

/// Two trees that `is_wanted`, if about `budget` steps find them, and the steps that were taken.
pub fn search(
    graph: &Graph,
    conflict: &Conflict,
    budget: usize,
    on_step: &dyn Fn(),
    is_wanted: &mut dyn FnMut(&[Derivation; 2]) -> bool,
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
            let trees: [Derivation; 2] = search.replay(index);
            if is_wanted(&trees) {
                return (Some(trees), search.steps);
            }
            search.steps += STEPS_PER_REFUSAL;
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

    /// Whether the left edge has come to the start of the root's production, so the tree can climb.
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

    /// Queues `pair` unless it has been seen, weighed by its `cost` and a guess at what is to come.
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
            self.queue.push(Reverse((cost + left + UNMATCHED_LEAF * right, self.visits.len())));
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

    /// Offers the pairs that are one move from a visit. The trees grow to the left and upwards only
    /// when one of them has run out of leaves to match.
    fn extend(&mut self, index: usize) {
        let pair: Pair = self.visits[index].pair;
        let next: [Option<Symbol>; 2] = [0, 1].map(|side| self.rest(pair, side).last().copied());
        let is_token: bool =
            next[0] == Some(Symbol::Terminal(self.graph.tabulated.grammar.token(self.terminal)));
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
                    self.expand(index, side, id, if matches { NEEDLESS_EXPANSION } else { 1 });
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

    /// Offers each way to rewrite the next leaf, `nonterminal`. A production costs `price`.
    fn expand(&mut self, from: usize, side: usize, nonterminal: NonterminalId, price: usize) {
        let (Visit { pair, cost, .. }, tabulated) = (&self.visits[from], self.graph.tabulated);
        let (pair, cost): (Pair, usize) = (*pair, *cost);
        let mut rest: Vec<Symbol> = self.rest(pair, side).to_vec();
        rest.pop();
        if tabulated.sets.nullable.contains(nonterminal) {
            self.offer_rest(pair, side, &rest, cost + 1, from, Edit::Erase(side));
        }
        // There is nothing to agree with until the other tree has climbed.
        if self.rest(pair, 1 - side).is_empty() {
            return;
        }
        let kept: usize = rest.len();
        for &production in &tabulated.grammar.nonterminals[nonterminal].productions {
            rest.truncate(kept);
            rest.extend(tabulated.grammar.productions[production].symbols.iter().rev());
            self.offer_rest(pair, side, &rest, cost + price, from, Edit::Expand(side, production));
        }
        self.steps +=
            tabulated.grammar.nonterminals[nonterminal].productions.len() / PRODUCTIONS_PER_STEP;
    }

    fn step_left(&mut self, from: usize) {
        let Visit { mut pair, cost, .. } = self.visits[from];
        let (graph, edges, steps) = (self.graph, &mut self.edges, &mut self.steps);
        pair.roots = pair.roots.map(ItemId::retreated);
        pair.edge = *self.left_of.entry(pair.edge).or_insert_with_key(|&edge| {
            let mut states: Vec<StateId> = Vec::new();
            for &state in &edges.values[edge] {
                states.extend(graph.predecessors(state));
            }
            *steps += states.len() / STATES_PER_STEP;
            edges.intern(&distinct(states))
        });
        self.offer(pair, cost + 1, from, Edit::StepLeft);
    }

    /// Offers each item that predicts the root as a new root.
    /// The edge keeps only the states with that item.
    fn climb(&mut self, from: usize, side: usize) {
        let Visit { pair, cost, .. } = self.visits[from];
        let (graph, edges, steps) = (self.graph, &mut self.edges, &mut self.steps);
        let key = (pair.edge, graph.nonterminal(pair.roots[side]));
        let parents = self.parents.entry(key).or_insert_with_key(|&(edge, nonterminal)| {
            let of = |&state: &StateId| {
                graph.parents(state, nonterminal).iter().map(move |&item| (item, state))
            };
            let groups = group(edges.values[edge].iter().flat_map(of));
            *steps +=
                groups.iter().map(|(_, states)| states.len()).sum::<usize>() / STATES_PER_STEP;
            groups.iter().map(|(item, states)| (*item, edges.intern(states))).collect()
        });
        let mut rest: Vec<Symbol> = Vec::new();
        for &(parent, edge) in &*parents.clone() {
            let mut climbed = Pair { edge, ..pair };
            climbed.roots[side] = parent;
            rest.clear();
            rest.extend(graph.rest(parent.advanced()).rev());
            rest.extend(self.rest(pair, side));
            self.offer_rest(climbed, side, &rest, cost + 1, from, Edit::Climb(side, parent));
        }
    }

    /// Builds the two trees, by making the moves that led to the visit `last`.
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

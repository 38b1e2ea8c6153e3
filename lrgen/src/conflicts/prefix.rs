//! The example for a conflict that is not shown to be an ambiguity: a prefix that leads to it, and
//! a whole input for each of the two ways on.

use std::collections::VecDeque;

use super::causes::Conflict;
use super::derivation::{Derivation, Example};
use super::graph::Graph;
use crate::automaton::{ItemId, StateId};
use crate::collections::{IdVec, digraph};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};

const MOST_STEPS: usize = 200_000;

/// None if the token can never follow the reduction, which only LR(0) and SLR fail to see.
pub fn example(graph: &Graph, conflict: &Conflict) -> Option<Example> {
    let state: StateId = graph.tabulated.table.rows[conflict.state].state;
    let items: [ItemId; 2] = [graph.dfa.items.complete[conflict.reductions[0]], conflict.rivals[0]];
    let way = |side: usize, path: Option<&[StateId]>| {
        way_out(graph, state, items[side], conflict.terminal, path)
    };
    let ((first, first_path), (second, second_path)) = (way(0, None)?, way(1, None)?);
    // LALR may have merged the two, and then they have no prefix in common.
    let trees: [Derivation; 2] = match way(1, Some(&first_path)) {
        Some((second, _)) => [first, second],
        None => [way(0, Some(&second_path)).map_or(first, |(first, _)| first), second],
    };
    Some(Example::new(graph, trees, false))
}

/// An item in a state: a vertex of the search, which goes from the conflict back to a start.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StateItem {
    state: StateId,
    item: ItemId,
    /// Nothing after the conflict starts with the token yet.
    lacks_token: bool,
    /// How far it is along the path that must be followed, if there is one.
    distance: usize,
}

/// A tree from a start down to `item`, in which `terminal` follows the dot, and the states of its
/// prefix from `state` backwards.
pub fn way_out(
    graph: &Graph,
    state: StateId,
    item: ItemId,
    terminal: TerminalId,
    path: Option<&[StateId]>,
) -> Option<(Derivation, Vec<StateId>)> {
    let first =
        StateItem { state, item, lacks_token: graph.rest(item).next().is_none(), distance: 0 };
    let is_start = |StateItem { item, .. }| graph.is_start(item) && graph.dfa.items.dot(item) == 0;
    let next = |current: StateItem| outwards(graph, current, terminal, path);
    let chain: Vec<StateItem> = digraph::shortest_path(first, next, is_start, MOST_STEPS)?;
    let (mut tree, mut states) = (Derivation::new(graph, item), vec![state]);
    for pair in chain.windows(2) {
        match graph.dfa.items.dot(pair[0].item) {
            0 => tree.climb(graph, pair[1].item),
            _ => states.push(pair[1].state),
        }
    }
    bring_forward(graph, &mut tree, terminal);
    Some((tree, states))
}

/// One step towards a start: back over the symbol before the dot or, if there is none, up to the
/// items that predict this one.
fn outwards(
    graph: &Graph,
    current: StateItem,
    terminal: TerminalId,
    path: Option<&[StateId]>,
) -> Vec<StateItem> {
    if graph.dfa.items.dot(current.item) > 0 {
        let distance: usize = current.distance + usize::from(path.is_some());
        let states = graph
            .predecessors(current.state)
            .iter()
            .filter(|&state| path.is_none_or(|path| path.get(distance) == Some(state)));
        return states
            .map(|&state| StateItem { state, item: current.item.retreated(), distance, ..current })
            .collect();
    }
    let climb = |&item: &ItemId| {
        let (starts, is_nullable) = graph.opening(graph.rest(item.advanced()), terminal);
        let lacks_token: bool = current.lacks_token && !starts;
        (!lacks_token || is_nullable).then_some(StateItem { item, lacks_token, ..current })
    };
    graph.parents(current.state, graph.nonterminal(current.item)).iter().filter_map(climb).collect()
}

/// Expands the leaves after the conflict until `terminal` is the first.
fn bring_forward(graph: &Graph, tree: &mut Derivation, terminal: TerminalId) {
    let openers: IdVec<NonterminalId, Option<Opener>> = openers(graph, terminal);
    while tree.next_pending().is_some_and(|symbol| !graph.starts_with(symbol, terminal)) {
        tree.pass();
    }
    while let Some(Symbol::Nonterminal(id)) = tree.next_pending()
        && let Some((production, empties)) = openers[id]
    {
        tree.expand(graph, production);
        (0..empties).for_each(|_| tree.pass());
    }
}

/// A production, and the number of its symbols that must be empty before the one that is wanted.
type Opener = (ProductionId, usize);

/// For each nonterminal that can start with `terminal`, the opener that leads there soonest.
fn openers(graph: &Graph, terminal: TerminalId) -> IdVec<NonterminalId, Option<Opener>> {
    let (grammar, sets) = (graph.tabulated.grammar, graph.tabulated.sets);
    let mut opened_by: IdVec<NonterminalId, Vec<Opener>> =
        IdVec::filled(Vec::new(), grammar.nonterminals.len());
    let mut queue: VecDeque<Opener> = VecDeque::new();
    for (id, production) in grammar.productions.enumerate() {
        for (index, &symbol) in sets.leading(&production.symbols).iter().enumerate() {
            match symbol {
                Symbol::Nonterminal(inner) => opened_by[inner].push((id, index)),
                Symbol::Terminal(token) if token == grammar.token(terminal) => {
                    queue.push_back((id, index));
                }
                Symbol::Terminal(_) => {}
            }
        }
    }
    let mut openers = IdVec::filled(None, grammar.nonterminals.len());
    while let Some(opener) = queue.pop_front() {
        let opened: NonterminalId = grammar.productions[opener.0].nonterminal;
        if openers[opened].is_none() {
            openers[opened] = Some(opener);
            opened_by[opened].iter().for_each(|&next| queue.push_back(next));
        }
    }
    openers
}

//! How to finish what is open at the top of the stack, with as few missing symbols as can be.
//!
//! The kernel of a state lists the productions that the parser may be in. To finish one is to make
//! up the symbols after its dot, and reduce:
//!
//! ```text
//! Term -> "(" Sum • ")"     make up `)`: two symbols become one, so the stack is shorter
//! Sum -> Sum • "+" Term     make up `+` and `Term`: the stack is as deep as it was
//! ```
//!
//! Only the first sort, with two symbols or more before the dot, is sure to make progress. The
//! second only changes the topmost state, and may lead round in a circle. So a *closing* is a
//! cheapest path through items of the second sort to one of the first, or to accepting. It depends
//! only on the two topmost states, and closing again and again comes to the end of any stack.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use lrgen_tables::{Outline, Tables};

use crate::values::unwrap;

/// What it costs, in missing symbols, to finish a `#[mistake]` or to make up the token `error`.
const RELUCTANCE: usize = 1000;

#[derive(Clone, Copy)]
pub(super) enum Move {
    /// Makes up a symbol, which leads to `state`. That is None if precedence has removed the way
    /// there. The parser then cannot stop at this point, and the rest of the production follows.
    Missing {
        symbol: u16,
        state: Option<u16>,
    },
    Reduce(u16),
    Accept,
}

/// A cache of closings. The key is the state below the current one, and the current one.
#[derive(Default)]
pub(super) struct Closings(BTreeMap<(u16, u16), Vec<Move>>);

/// Some moves, and the state that they lead to. It is None if they are a whole closing.
struct Path {
    cost: usize,
    state: Option<u16>,
    moves: Vec<Move>,
}

impl Closings {
    #[inline]
    pub(super) fn of(&mut self, tables: &Tables, origin: u16, state: u16) -> &[Move] {
        self.0.entry((origin, state)).or_insert_with(|| cheapest(tables, origin, state))
    }
}

/// The closing of `state`, by Dijkstra's algorithm on the few states that can lie on `origin`.
#[inline]
fn cheapest(tables: &Tables, origin: u16, state: u16) -> Vec<Move> {
    let outline: &Outline = unwrap(tables.outline);
    let mut paths: Vec<Path> = vec![Path { cost: 0, state: Some(state), moves: Vec::new() }];
    let mut visited: Vec<u16> = Vec::new();
    loop {
        let path: Path =
            paths.remove(unwrap((0..paths.len()).min_by_key(|&index| paths[index].cost)));
        let Some(state) = path.state else { return path.moves };
        if visited.contains(&state) {
            continue;
        }
        visited.push(state);
        for (production, dot) in outline.kernel(state) {
            let mut moves: Vec<Move> = path.moves.clone();
            let cost: usize = path.cost + finish(tables, state, production, dot, &mut moves);
            let goes_on: bool = dot == 1 && outline.left_side(production).is_some();
            paths.push(Path {
                cost,
                state: goes_on.then(|| tables.goto(origin, production)),
                moves,
            });
        }
    }
}

/// Adds the moves that finish an item of `state`, and returns their cost.
#[inline]
fn finish(
    tables: &Tables,
    state: u16,
    production: u16,
    dot: usize,
    moves: &mut Vec<Move>,
) -> usize {
    let outline: &Outline = unwrap(tables.outline);
    let symbols: &[u16] = &outline.right_sides.row(production)[..tables.length(production)];
    let mut cost: usize = if outline.is_correct(production) { 0 } else { RELUCTANCE };
    let mut state: Option<u16> = Some(state);
    for (dot, &symbol) in (dot + 1..).zip(&symbols[dot..]) {
        let has_item = |&state: &u16| outline.kernel(state).any(|item| item == (production, dot));
        state = state.and_then(|state| successors(tables, state, symbol).find(has_item));
        moves.push(Move::Missing { symbol, state });
        cost += if Some(symbol) == tables.error {
            RELUCTANCE
        } else {
            usize::from(!outline.can_be_empty(symbol))
        };
    }
    moves.push(outline.left_side(production).map_or(Move::Accept, |_| Move::Reduce(production)));
    cost
}

/// The states after `symbol`, which some item of `state` waits for. A token has one for each variant.
#[inline]
fn successors(tables: &Tables, state: u16, symbol: u16) -> impl Iterator<Item = u16> {
    let outline: &Outline = unwrap(tables.outline);
    let nonterminal: Option<u16> = outline.nonterminal(symbol);
    let goto = nonterminal.map(|rule| tables.goto(state, outline.alternatives.row(rule)[0]));
    let terminals = tables.terminals.with_variants(symbol).filter(move |_| nonterminal.is_none());
    goto.into_iter()
        .chain(terminals.filter_map(move |terminal| tables.shift_target(state, terminal)))
}

/// The state after each symbol of a `production` that has begun in `origin`.
#[inline]
pub(super) fn states_along(tables: &Tables, origin: u16, production: u16) -> Option<Vec<u16>> {
    let outline: &Outline = unwrap(tables.outline);
    // Each state after the first `dot` symbols, and the index of the one before it.
    let (mut reached, mut first): (Vec<(u16, usize)>, usize) = (vec![(origin, 0)], 0);
    for (dot, &symbol) in (1..).zip(outline.right_sides.row(production)) {
        let last: usize = reached.len();
        for index in core::mem::replace(&mut first, last)..last {
            for state in successors(tables, reached[index].0, symbol) {
                let is_new: bool = reached[last..].iter().all(|known| known.0 != state);
                let has_item = || outline.kernel(state).any(|item| item == (production, dot));
                if is_new && (tables.terminals.tokens.is_empty() || has_item()) {
                    reached.push((state, index));
                }
            }
        }
    }
    reached.get(first)?;
    let indices = core::iter::successors(Some(first), |&index| Some(reached[index].1));
    let mut states: Vec<u16> =
        indices.take_while(|&index| index > 0).map(|index| reached[index].0).collect();
    states.reverse();
    Some(states)
}

//! Finds the productions through which a value nests to the left, for `#![max_depth]`.
//!
//! `Sum -> Sum "+" Term` makes a value one level deeper, and leaves the stack as it was. Such a
//! production *deepens*, and the runtime's `left_depths.rs` counts how often. It does if it lies on a
//! cycle of first symbols, and an action may wrap the first symbol's value. Only an action can: the
//! lists, options and tuples that lrgen builds are no deeper than their types.
//!
//! A cycle may have unit productions that wrap, as `Sum -> Term` can. Input that only nests to the
//! right passes through those too, so they deepen only where nothing else on their cycle does.

use super::flat::keeps_flat;
use crate::collections::{BitSet, Id, digraph};
use crate::grammar::{
    Grammar, NonterminalId, Operand, Passing, Production, ProductionId, Step, Symbol, ValueType,
    deriving,
};

/// From a production's nonterminal to its first symbol.
struct Edge {
    production: ProductionId,
    from: usize,
    to: usize,
    /// The production takes a token after the first symbol.
    advances: bool,
}

/// The productions that deepen. There are none without `#![max_depth]`.
pub fn deepening(grammar: &Grammar) -> BitSet<ProductionId> {
    let mut deepening: BitSet<ProductionId> = BitSet::of(grammar.productions.len(), []);
    if grammar.options.max_depth.is_none() {
        return deepening;
    }
    let mut edges: Vec<Edge> = edges(grammar);
    for must_advance in [true, false] {
        let components: Vec<usize> = components(grammar, &edges);
        edges.retain(|edge| {
            let is_cyclic: bool = components[edge.from] == components[edge.to];
            let deepens: bool = is_cyclic
                && (edge.advances || !must_advance)
                && wraps_first_symbol(grammar, &grammar.productions[edge.production]);
            if deepens {
                deepening.insert(edge.production);
            }
            !deepens
        });
    }
    deepening
}

/// Only between nonterminals that have values.
fn edges(grammar: &Grammar) -> Vec<Edge> {
    let nullable: BitSet<NonterminalId> = deriving(grammar, false);
    let can_be_empty =
        |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| nullable.contains(id));
    let has_value = |id: NonterminalId| grammar.nonterminals[id].value_type != ValueType::Unit;
    let edge = |(id, production): (ProductionId, &Production)| {
        let (first, rest): (&Symbol, &[Symbol]) = production.symbols.split_first()?;
        let (from, to) = (production.nonterminal, first.nonterminal()?);
        (has_value(from) && has_value(to)).then(|| Edge {
            production: id,
            from: from.index(),
            to: to.index(),
            advances: !rest.iter().all(can_be_empty),
        })
    };
    grammar.productions.enumerate().filter_map(edge).collect()
}

/// The number of each nonterminal's strongly connected component.
fn components(grammar: &Grammar, edges: &[Edge]) -> Vec<usize> {
    let mut successors: Vec<Vec<usize>> = vec![Vec::new(); grammar.nonterminals.len()];
    for edge in edges {
        successors[edge.from].push(edge.to);
    }
    let mut numbers: Vec<usize> = vec![0; successors.len()];
    for (number, members) in digraph::components(&successors).into_iter().enumerate() {
        for member in members {
            numbers[member] = number;
        }
    }
    numbers
}

/// Whether the first symbol's value reaches an action that may put it inside another.
fn wraps_first_symbol(grammar: &Grammar, production: &Production) -> bool {
    let mut holders: Vec<Operand> = vec![Operand::Symbol(0)];
    for (index, step) in production.recipe.steps.iter().enumerate() {
        if let Step::Call(id, operands) = step {
            let action = &grammar.actions[*id];
            for (parameter, operand) in action.parameters.iter().zip(operands) {
                let can_pass_on: bool = action.result != ValueType::Unit
                    || parameter.passing == Passing::BorrowedMutably;
                if can_pass_on && holders.contains(operand) && !keeps_flat(action, parameter) {
                    return true;
                }
            }
        }
        if step.operands().iter().any(|operand| holders.contains(operand)) {
            holders.push(Operand::Step(index));
        }
    }
    false
}

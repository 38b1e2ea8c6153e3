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
use crate::collections::{BitSet, IdVec, digraph};
use crate::grammar::{
    Grammar, NonterminalId, Operand, Passing, Production, ProductionId, Sets, Step, ValueType,
};

/// The productions that deepen. There are none without `#![max_depth]`.
pub fn deepening(grammar: &Grammar) -> BitSet<ProductionId> {
    let mut deepening: BitSet<ProductionId> = BitSet::of(grammar.productions.len(), []);
    if grammar.options.max_depth.is_none() {
        return deepening;
    }
    let sets = Sets::new(grammar);
    let has_value = |id: NonterminalId| grammar.nonterminals[id].value_type != ValueType::Unit;
    // From a production's nonterminal to its first symbol, if both have values.
    let edge = |id: ProductionId| {
        let Production { nonterminal, symbols, .. } = &grammar.productions[id];
        let first: NonterminalId = symbols.first()?.nonterminal()?;
        (has_value(*nonterminal) && has_value(first)).then_some((*nonterminal, first))
    };
    for must_advance in [true, false] {
        let edges =
            grammar.productions.ids().filter(|&id| !deepening.contains(id)).filter_map(edge);
        let components: IdVec<NonterminalId, usize> =
            digraph::component_numbers(&digraph::of_edges(grammar.nonterminals.len(), edges));
        for (id, production) in grammar.productions.enumerate() {
            let advances: bool = production.symbols.iter().skip(1).any(|&s| !sets.is_nullable(s));
            if edge(id).is_some_and(|(from, to)| components[from] == components[to])
                && (advances || !must_advance)
                && wraps_first_symbol(grammar, production)
            {
                deepening.insert(id);
            }
        }
    }
    deepening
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

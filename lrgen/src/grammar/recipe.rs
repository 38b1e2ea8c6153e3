//! How a production computes its value: a straight line of steps.
//!
//! Inlining joins recipes end to end, so `X?`, lists and groups need no action of their own.

use std::ops::Range;
use std::rc::Rc;

use super::{ActionId, Grammar, NonterminalId, NonterminalKind, Production, ValueType};
use crate::collections::{Digraph, IdVec, digraph};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Recipe {
    pub steps: Vec<Step>,
    pub result: Operand,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Operand {
    #[default]
    Unit,
    /// The value of the production's symbol at this index.
    Symbol(usize),
    /// The result of an earlier step.
    Step(usize),
    /// The bytes that these symbols cover.
    Span(Range<usize>),
    /// `^` before the symbol at this index: the start of the span from there to the end.
    Start(usize),
    /// `$` before the symbol at `index`. It lies no earlier than the `^` at `floor`, so that the two
    /// make a range even if they have no token between them.
    End { index: usize, floor: Option<usize> },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// A fallible action has a span to blame after its arguments.
    Call(ActionId, Vec<Operand>),
    /// Reports a `#[mistake]` with this text at this span.
    Mistake(Rc<str>, Operand),
    None,
    Some(Operand),
    EmptyList,
    Append([Operand; 2]),
    Tuple(Vec<Operand>),
    Field(Operand, usize),
}

impl Operand {
    /// This operand in a recipe that has more symbols and steps in front.
    pub fn shifted(&self, symbols: usize, steps: usize) -> Self {
        match self {
            Self::Unit => Self::Unit,
            Self::Symbol(index) => Self::Symbol(index + symbols),
            Self::Step(index) => Self::Step(index + steps),
            Self::Span(range) => Self::Span(range.start + symbols..range.end + symbols),
            Self::Start(index) => Self::Start(index + symbols),
            Self::End { index, floor } => {
                Self::End { index: index + symbols, floor: floor.map(|own| own + symbols) }
            }
        }
    }

    /// This operand after a `^` at the index `start`.
    pub fn after_start(self, start: Option<usize>) -> Self {
        match self {
            Self::End { index, floor: None } => Self::End { index, floor: start },
            other => other,
        }
    }
}

impl Step {
    pub fn operands(&self) -> &[Operand] {
        match self {
            Self::None | Self::EmptyList => &[],
            Self::Some(operand) | Self::Field(operand, _) | Self::Mistake(_, operand) => {
                std::slice::from_ref(operand)
            }
            Self::Append(operands) => operands,
            Self::Call(_, operands) | Self::Tuple(operands) => operands,
        }
    }

    pub fn map(&self, change: impl Fn(&Operand) -> Operand) -> Self {
        match self {
            Self::None | Self::EmptyList => self.clone(),
            Self::Some(operand) => Self::Some(change(operand)),
            Self::Field(operand, index) => Self::Field(change(operand), *index),
            Self::Mistake(text, span) => Self::Mistake(text.clone(), change(span)),
            Self::Append(operands) => Self::Append(operands.each_ref().map(change)),
            Self::Call(action, operands) => {
                Self::Call(*action, operands.iter().map(change).collect())
            }
            Self::Tuple(operands) => Self::Tuple(operands.iter().map(change).collect()),
        }
    }

    /// Whether it must run even if its result is not used.
    pub fn has_effect(&self, grammar: &Grammar) -> bool {
        match self {
            Self::Call(action, _) => grammar.actions[*action].body.is_some(),
            other => matches!(other, Self::Mistake(..)),
        }
    }

    pub fn can_fail(&self, grammar: &Grammar) -> bool {
        match self {
            Self::Call(action, _) => grammar.actions[*action].is_fallible,
            other => matches!(other, Self::Mistake(..)),
        }
    }
}

impl Recipe {
    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        self.steps.iter().flat_map(Step::operands).chain([&self.result])
    }

    pub fn reads_spans(&self) -> bool {
        self.operands().any(|operand| {
            matches!(operand, Operand::Span(_) | Operand::Start(_) | Operand::End { .. })
        })
    }

    /// The steps that have an effect or are needed for `result`.
    fn pruned(&self, result: &Operand, grammar: &Grammar) -> Self {
        let mut is_live: Vec<bool> =
            self.steps.iter().map(|step| step.has_effect(grammar)).collect();
        if let Operand::Step(index) = *result {
            is_live[index] = true;
        }
        for (index, step) in self.steps.iter().enumerate().rev() {
            for operand in step.operands() {
                if let Operand::Step(used) = *operand {
                    is_live[used] |= is_live[index];
                }
            }
        }
        let live: Vec<usize> = (0..self.steps.len()).filter(|&index| is_live[index]).collect();
        let renumber = |operand: &Operand| match operand {
            Operand::Step(old) => Operand::Step(live.partition_point(|index| index < old)),
            _ => operand.clone(),
        };
        let steps: Vec<Step> = live.iter().map(|&index| self.steps[index].map(renumber)).collect();
        Self { steps, result: renumber(result) }
    }
}

/// Removes the steps that nothing needs, and the values of lists and tails that nothing reads.
pub fn drop_unused_values(grammar: &mut Grammar) {
    let reads = |recipe: Recipe, production: &Production| -> Vec<NonterminalId> {
        let symbols = recipe.operands().filter_map(|operand| match operand {
            Operand::Symbol(index) => production.symbols[*index].nonterminal(),
            _ => None,
        });
        symbols.collect()
    };
    let is_rule = |&id: &NonterminalId| grammar.nonterminals[id].kind == NonterminalKind::Rule;
    let mut roots: Vec<NonterminalId> = grammar.nonterminals.ids().filter(is_rule).collect();
    let mut needs: Digraph<NonterminalId> = IdVec::filled(Vec::new(), grammar.nonterminals.len());
    for production @ Production { nonterminal, recipe, .. } in &grammar.productions {
        // What the effects read is needed in any case, and the rest only for the result.
        roots.append(&mut reads(recipe.pruned(&Operand::Unit, grammar), production));
        needs[*nonterminal].append(&mut reads(recipe.pruned(&recipe.result, grammar), production));
    }
    let needed = digraph::reachable(needs.len(), roots, |id| needs[id].iter().copied());
    for id in grammar.productions.ids() {
        let Production { nonterminal, recipe, .. } = &grammar.productions[id];
        let result = if needed.contains(*nonterminal) { &recipe.result } else { &Operand::Unit };
        grammar.productions[id].recipe = recipe.pruned(result, grammar);
    }
    for id in grammar.nonterminals.ids().filter(|&id| !needed.contains(id)) {
        grammar.nonterminals[id].value_type = ValueType::Unit;
    }
}

//! Where values lie, and what each reduction takes and leaves there.
//!
//! There is one stack for each type of value. A token has a value there only if something reads it.

use crate::collections::{IdVec, Interner, define_id};
use crate::grammar::{
    Grammar, NonterminalId, Operand, Production, Recipe, Step, Symbol, TerminalId, TerminalSet,
    ValueType,
};

define_id!(StackId);
define_id!(ReductionId);

pub struct ValueStacks {
    pub types: IdVec<StackId, ValueType>,
    of_terminals: IdVec<TerminalId, Option<StackId>>,
    of_nonterminals: IdVec<NonterminalId, Option<StackId>>,
}

impl ValueStacks {
    pub fn new(grammar: &Grammar) -> Self {
        let mut read: TerminalSet = grammar.no_terminals();
        for Production { symbols, recipe, .. } in &grammar.productions {
            for operand in recipe.operands() {
                if let Operand::Symbol(index) = *operand
                    && let Symbol::Terminal(terminal) = symbols[index]
                {
                    read.insert(terminal);
                }
            }
        }
        let mut types: Interner<StackId, ValueType> = Interner::default();
        let mut stack = |value_type: &ValueType| {
            (*value_type != ValueType::Unit).then(|| types.intern(value_type))
        };
        // A rule's value is kept even if nothing reads it, so that it is dropped with its parent.
        let of_nonterminals = grammar.nonterminals.iter().map(|n| stack(&n.value_type)).collect();
        let of_terminals = (grammar.terminals.enumerate())
            .map(|(id, terminal)| {
                read.contains(grammar.token(id)).then(|| stack(&terminal.value_type)).flatten()
            })
            .collect();
        Self { types: types.values, of_terminals, of_nonterminals }
    }

    pub fn of(&self, symbol: Symbol) -> Option<StackId> {
        match symbol {
            Symbol::Terminal(id) => self.of_terminals[id],
            Symbol::Nonterminal(id) => self.of_nonterminals[id],
        }
    }
}

/// A reduction pops, runs its steps, drops what they have not taken, and leaves its output.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Reduction {
    /// The index of each symbol whose value is popped, with its stack. The topmost comes first.
    pub pops: Vec<(usize, StackId)>,
    pub steps: Vec<Step>,
    pub output: Output,
    /// The number of symbols, if a span depends on it.
    pub length: Option<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Output {
    /// The rule has no value, or that of a symbol, which stays where it is.
    None,
    Push(Operand, StackId),
    /// Lengthens a list that stays where it is.
    Append(Operand, StackId),
}

impl Reduction {
    pub fn new(grammar: &Grammar, stacks: &ValueStacks, production: &Production) -> Self {
        let Production { nonterminal, symbols, recipe, .. } = production;
        let valued = |(index, &symbol): (usize, &Symbol)| Some((index, stacks.of(symbol)?));
        let mut reduction = Self {
            pops: symbols.iter().enumerate().rev().filter_map(valued).collect::<Vec<_>>(),
            steps: recipe.steps.clone(),
            output: Output::None,
            length: recipe.reads_spans().then_some(symbols.len()),
        };
        if let Some(stack) = stacks.of(Symbol::Nonterminal(*nonterminal)) {
            reduction.output = Output::Push(recipe.result.clone(), stack);
            // After a failure, nothing of the production may be left on the stacks.
            if !reduction.can_fail(grammar) {
                reduction.work_in_place(recipe, stack);
            }
        }
        reduction
    }

    /// Leaves on `stack` what would be popped only to be pushed again.
    fn work_in_place(&mut self, Recipe { steps, result }: &Recipe, stack: StackId) {
        let Some(lowest) = self.pops.iter().rposition(|&(_, other)| other == stack) else { return };
        let value = Operand::Symbol(self.pops[lowest].0);
        self.output = match steps.last() {
            Some(Step::Append([list, item]))
                if *list == value && *result == Operand::Step(steps.len() - 1) =>
            {
                self.steps.pop();
                Output::Append(item.clone(), stack)
            }
            _ if *result == value && !steps.iter().any(|s| s.operands().contains(&value)) => {
                Output::None
            }
            _ => return,
        };
        self.pops.remove(lowest);
    }

    pub fn can_fail(&self, grammar: &Grammar) -> bool {
        self.steps.iter().any(|step| step.can_fail(grammar))
    }

    pub fn is_idle(&self) -> bool {
        self.pops.is_empty() && self.steps.is_empty() && self.output == Output::None
    }
}

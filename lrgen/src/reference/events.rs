//! The manual's order of events, written as plainly as it can be. Every driver is held to this.
//!
//! It runs the table and the recipes as they are, on one stack, and shares nothing with `codegen`.

use std::mem::take;
use std::ops::Range;

use super::interpreter::Interpreter;
use crate::automaton::{Action, StateId, Table};
use crate::collections::{BitSet, Id};
use crate::compile::machine::deepening;
use crate::grammar::{
    END, Grammar, Operand, Passing, Production, ProductionId, Step, Symbol, TerminalId, ValueType,
};

/// A value of any type. `T` is one of the program's own, and a clone of it stands for a reference.
#[derive(Clone, Debug, Default)]
pub enum Value<T> {
    #[default]
    Unit,
    Own(T),
    Span(Range<usize>),
    /// A tuple, a list or an option.
    Many(Vec<Value<T>>),
}

/// What a generated parser would call.
pub trait Program<T> {
    /// The next token: its name in the grammar, its value and its span.
    fn read(&mut self) -> Option<(String, Value<T>, Range<usize>)>;

    /// Runs the action that has this text. None if it fails.
    fn run(&mut self, action: &str, arguments: Vec<Value<T>>) -> Option<Value<T>>;
}

/// In what the drivers differ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Manner {
    /// No reduction is made on a token that is then rejected.
    pub tries_tokens: bool,
    /// Nothing happens before the first token is read.
    pub reads_first: bool,
}

struct Token<T> {
    terminal: TerminalId,
    value: Value<T>,
    span: Range<usize>,
}

/// A symbol on the stack.
struct Entry<T> {
    value: Value<T>,
    /// The index of its first token, or of the next one.
    first_token: usize,
    left_depth: usize,
}

struct Parser<'a, T, P> {
    grammar: &'a Grammar,
    table: &'a Table,
    deepening: BitSet<ProductionId>,
    program: &'a mut P,
    states: Interpreter<'a>,
    symbols: Vec<Entry<T>>,
    /// The spans of the tokens that have been shifted.
    shifted: Vec<Range<usize>>,
    lookahead: Option<Token<T>>,
    /// Whether a left depth has been over the limit.
    is_too_deep: bool,
}

/// The value of the input, or the span of the error.
pub(super) fn run<T: Clone>(
    (grammar, table): (&Grammar, &Table),
    manner: Manner,
    program: &mut impl Program<T>,
) -> Result<Value<T>, Range<usize>> {
    let states = Interpreter::new(grammar, table, StateId(0));
    let (symbols, shifted, lookahead, is_too_deep) = Default::default();
    let deepening: BitSet<ProductionId> = deepening(grammar);
    let mut parser = Parser {
        grammar,
        table,
        deepening,
        program,
        states,
        symbols,
        shifted,
        lookahead,
        is_too_deep,
    };
    let result: Result<Value<T>, Range<usize>> = parser.parse(manner);
    drop(parser.lookahead);
    parser.symbols.into_iter().rev().for_each(drop);
    result
}

impl<T: Clone, P: Program<T>> Parser<'_, T, P> {
    fn parse(&mut self, manner: Manner) -> Result<Value<T>, Range<usize>> {
        loop {
            let row = &self.table.rows[self.states.stack[self.symbols.len()]];
            let needs_lookahead: bool =
                row.only_reduction().is_none() || manner.reads_first && self.shifted.is_empty();
            if needs_lookahead && self.lookahead.is_none() {
                self.read(manner)?;
            }
            let (terminal, span) =
                self.lookahead.as_ref().map(|t| (t.terminal, t.span.clone())).unzip();
            match terminal.map_or(row.default_action(), |terminal| row.action_or_default(terminal))
            {
                Action::Reduce(production) => self.reduce(production)?,
                Action::Shift(target) => self.shift(target)?,
                Action::Accept if self.is_too_deep => return Err(span.unwrap_or_default()),
                Action::Accept => return Ok(take(&mut self.symbols[0].value)),
                Action::Reject | Action::Fork(_) => return Err(span.unwrap_or_default()),
            }
        }
    }

    fn read(&mut self, manner: Manner) -> Result<(), Range<usize>> {
        let end: usize = self.cover(&(0..self.shifted.len())).end;
        let (name, value, span) =
            self.program.read().unwrap_or_else(|| ("$".to_owned(), Value::Unit, end..end));
        let terminals = &self.grammar.terminals;
        let scanned = terminals.iter().position(|t| t.name == name).map_or(END, TerminalId::new);
        let reading: Option<TerminalId> = self.states.reading(scanned);
        let terminal: TerminalId = reading.or(terminals[scanned].fallback).unwrap_or(scanned);
        self.lookahead = Some(Token { terminal, value, span: span.clone() });
        if manner.tries_tokens && reading.is_none() { Err(span) } else { Ok(()) }
    }

    fn shift(&mut self, target: StateId) -> Result<(), Range<usize>> {
        let is_full: bool =
            self.grammar.options.max_depth.is_some_and(|most| self.symbols.len() >= most);
        let Token { terminal, value, span } = self.lookahead.take().expect("a shift has a token");
        if is_full || self.is_too_deep {
            return Err(span);
        }
        let reads_it = |production: &Production| {
            production.recipe.operands().any(|operand| {
                matches!(*operand, Operand::Symbol(index) if production.symbols[index] == Symbol::Terminal(terminal))
            })
        };
        let has_value: bool = self.grammar.terminals[terminal].value_type != ValueType::Unit;
        let value = if has_value && self.grammar.productions.iter().any(reads_it) {
            value
        } else {
            Value::Unit
        };
        self.symbols.push(Entry { value, first_token: self.shifted.len(), left_depth: 0 });
        self.shifted.push(span);
        self.states.stack.push(target);
        Ok(())
    }

    /// The left depth of what a reduction by `id` makes of `parts`.
    fn left_depth(&self, id: ProductionId, parts: &[Entry<T>]) -> usize {
        /// Every type that a grammar names is taken to need a drop.
        fn can_be_deep(value_type: &ValueType) -> bool {
            matches!(value_type, ValueType::Written(_))
                || value_type.parts().into_iter().any(can_be_deep)
        }
        let depths = parts.iter().enumerate().map(|(index, part)| {
            part.left_depth + usize::from(index == 0 && self.deepening.contains(id))
        });
        let rule = &self.grammar.nonterminals[self.grammar.productions[id].nonterminal];
        depths.max().filter(|_| can_be_deep(&rule.value_type)).unwrap_or(0)
    }

    /// The bytes of these tokens.
    fn cover(&self, tokens: &Range<usize>) -> Range<usize> {
        let end: usize = self.shifted[..tokens.end].last().map_or(0, |last| last.end);
        if tokens.is_empty() { end..end } else { self.shifted[tokens.start].start..end }
    }

    fn reduce(&mut self, id: ProductionId) -> Result<(), Range<usize>> {
        let production: &Production = &self.grammar.productions[id];
        let depth: usize = self.symbols.len() - production.symbols.len();
        let left_depth: usize = self.left_depth(id, &self.symbols[depth..]);
        self.is_too_deep |= self.grammar.options.max_depth.is_some_and(|most| left_depth > most);
        let (symbols, mut bounds): (Vec<Value<T>>, Vec<usize>) =
            self.symbols.drain(depth..).map(|entry| (entry.value, entry.first_token)).unzip();
        bounds.push(self.shifted.len());
        let spans = |range: &Range<usize>| self.cover(&(bounds[range.start]..bounds[range.end]));
        let start = |index: usize| spans(&(index..production.symbols.len())).start;
        let spans = production.recipe.operands().filter_map(|operand| match operand {
            Operand::Span(range) => Some((operand.clone(), spans(range))),
            &Operand::Start(index) => Some((operand.clone(), start(index)..start(index))),
            &Operand::End { index, floor } => {
                let offset: usize = spans(&(index..index)).end.max(floor.map_or(0, start));
                Some((operand.clone(), offset..offset))
            }
            _ => None,
        });
        let mut handle = Handle { symbols, results: Vec::new(), spans: spans.collect() };

        let value = production.recipe.steps.iter().try_for_each(|step| {
            self.step(step, &mut handle).map(|result| handle.results.push(result))
        });
        let value = value.map(|()| handle.take(&production.recipe.result));
        handle.results.into_iter().rev().chain(handle.symbols).for_each(drop);

        self.symbols.push(Entry { value: value?, first_token: bounds[0], left_depth });
        self.states.stack.truncate(depth + 1);
        self.states
            .stack
            .push(self.table.rows[self.states.stack[depth]].goto(production.nonterminal));
        Ok(())
    }

    fn step(&mut self, step: &Step, handle: &mut Handle<T>) -> Result<Value<T>, Range<usize>> {
        if let Step::Mistake(_, span) = step
            && let Value::Span(span) = handle.take(span)
        {
            return Err(span);
        }
        let Step::Call(id, operands) = step else { return Ok(handle.build(step)) };
        let action = &self.grammar.actions[*id];
        let argument = |(passing, operand): (Passing, &Operand)| match passing {
            Passing::Owned | Passing::OwnedMutable => handle.take(operand),
            Passing::Borrowed | Passing::BorrowedMutably => {
                handle.slot(operand).cloned().unwrap_or_else(|| handle.take(operand))
            }
        };
        let passings = action.parameters.iter().map(|parameter| parameter.passing);
        let mut arguments: Vec<Value<T>> = passings.zip(operands).map(argument).collect();
        let Some(body) = &action.body else { return Ok(arguments.remove(0)) };
        self.program.run(&body.text, arguments).ok_or_else(|| {
            match operands.last().map(|o| handle.take(o)) {
                Some(Value::Span(blamed)) => blamed,
                _ => unreachable!("an action that can fail has a span"),
            }
        })
    }
}

/// What one reduction works on.
struct Handle<T> {
    symbols: Vec<Value<T>>,
    results: Vec<Value<T>>,
    /// Ranges of symbols, each with its bytes.
    spans: Vec<(Operand, Range<usize>)>,
}

impl<T> Handle<T> {
    fn slot(&mut self, operand: &Operand) -> Option<&mut Value<T>> {
        match *operand {
            Operand::Symbol(index) => Some(&mut self.symbols[index]),
            Operand::Step(index) => Some(&mut self.results[index]),
            _ => None,
        }
    }

    fn take(&mut self, operand: &Operand) -> Value<T> {
        let span = self.spans.iter().find(|(own, _)| own == operand);
        let span: Option<Value<T>> = span.map(|(_, bytes)| Value::Span(bytes.clone()));
        span.or_else(|| self.slot(operand).map(take)).unwrap_or_default()
    }

    /// The result of a step that calls no action.
    fn build(&mut self, step: &Step) -> Value<T> {
        if let Step::Field(tuple, index) = step
            && let Some(Value::Many(members)) = self.slot(tuple)
        {
            return take(&mut members[*index]);
        }
        Value::Many(step.operands().iter().map(|operand| self.take(operand)).collect())
    }
}

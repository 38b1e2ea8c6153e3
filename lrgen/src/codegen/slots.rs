//! What each symbol keeps on the typed stacks, and what each reduction takes and leaves there.
//!
//! There is one stack for each type of value, and one for positions. A symbol has a slot only for
//! what some reduction reads of it.

use std::ops::Range;

use crate::collections::{IdVec, Interner, Set, define_id};
use crate::grammar::{Grammar, Operand, Production, Step, Symbol, ValueType};

define_id!(StackId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Value,
    /// The end of the token before the symbol.
    Before,
    /// The start of its first token or, if it is empty, of the next one.
    Start,
    /// The end of its last token or, if it is empty, of the one before.
    End,
}

/// Where a reduction finds something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// In a slot of the production's symbol at this place.
    Slot(usize, Part),
    /// In the place of the next token.
    Next(Part),
    /// It is the result of the recipe, and no symbol's value.
    Computed,
}

pub struct Slots<'a> {
    grammar: &'a Grammar,
    /// None is the stack of positions.
    pub stacks: Interner<StackId, Option<ValueType>>,
    needed: Set<(Symbol, Part)>,
}

/// The traffic on the stacks for one production.
pub struct Traffic {
    /// Topmost first.
    pub pops: Vec<(Source, StackId)>,
    /// A position that is read, and stays.
    pub peek: Option<(Source, StackId)>,
    /// The stack of a list that grows where it is.
    pub appends_to: Option<StackId>,
    pub pushes: Vec<(Source, StackId)>,
}

/// The start and the end of the symbols `range` of a production that has `length`.
pub fn bounds(range: &Range<usize>, length: usize) -> [Source; 2] {
    let end: Source = match range.end {
        end if end == length => Source::Next(Part::Before),
        0 => Source::Slot(0, Part::Before),
        end => Source::Slot(end - 1, Part::End),
    };
    [if range.is_empty() { end } else { Source::Slot(range.start, Part::Start) }, end]
}

fn sources_of(operand: &Operand, production: &Production) -> Vec<Source> {
    match operand {
        Operand::Symbol(place) => vec![Source::Slot(*place, Part::Value)],
        Operand::Span(range) => bounds(range, production.symbols.len()).to_vec(),
        Operand::Unit | Operand::Step(_) => Vec::new(),
    }
}

impl<'a> Slots<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut pending: Vec<(Symbol, Part)> = Vec::new();
        for production in &grammar.productions {
            let sources = production.recipe.operands().flat_map(|o| sources_of(o, production));
            pending.extend(sources.filter_map(|source| match source {
                Source::Slot(place, part) => Some((production.symbols[place], part)),
                _ => None,
            }));
        }
        // A rule's value is kept even if nothing reads it, so that it is dropped with its parent.
        pending.extend(grammar.nonterminals.ids().map(|id| (Symbol::Nonterminal(id), Part::Value)));

        let mut slots = Self { grammar, stacks: Interner::default(), needed: Set::default() };
        pending.reverse();
        while let Some((symbol, part)) = pending.pop() {
            let is_nothing: bool =
                part == Part::Value && *grammar.value_type(symbol) == ValueType::Unit;
            if is_nothing || !slots.needed.insert((symbol, part)) {
                continue;
            }
            slots.stacks.intern(&slots.stack_type(symbol, part));
            if let (Symbol::Nonterminal(id), Part::Before | Part::Start) = (symbol, part) {
                let productions = grammar.nonterminals[id].productions.iter();
                let firsts = productions.filter_map(|&p| grammar.productions[p].symbols.first());
                pending.extend(firsts.map(|&first| (first, part)));
            }
        }
        slots
    }

    fn stack_type(&self, symbol: Symbol, part: Part) -> Option<ValueType> {
        (part == Part::Value).then(|| self.grammar.value_type(symbol).clone())
    }

    /// In the order in which they are pushed.
    pub fn of(&self, symbol: Symbol) -> Vec<(Part, StackId)> {
        let parts = [Part::Value, Part::Before, Part::Start, Part::End].into_iter();
        let needed = parts.filter(|&part| self.needed.contains(&(symbol, part)));
        needed
            .filter_map(|part| Some((part, self.stacks.get(&self.stack_type(symbol, part))?)))
            .collect()
    }

    pub fn value_stack(&self, symbol: Symbol) -> Option<StackId> {
        self.of(symbol).into_iter().find(|&(part, _)| part == Part::Value).map(|(_, stack)| stack)
    }

    fn source_of_result(&self, production: &Production, part: Part) -> Source {
        match (part, production.symbols.len(), &production.recipe.result) {
            (Part::Value, _, Operand::Symbol(place)) => Source::Slot(*place, part),
            (Part::Value, ..) => Source::Computed,
            (Part::Before | Part::Start, 0, _) => Source::Next(part),
            (Part::Before | Part::Start, ..) => Source::Slot(0, part),
            (Part::End, 1, _) if self.needed.contains(&(production.symbols[0], part)) => {
                Source::Slot(0, part)
            }
            (Part::End, ..) => Source::Next(Part::Before),
        }
    }

    /// What would be popped only to be pushed again stays where it is.
    pub fn traffic(&self, production: &Production) -> Traffic {
        let recipe = &production.recipe;
        let mut pops: Vec<(Source, StackId)> = Vec::new();
        for (place, &symbol) in production.symbols.iter().enumerate() {
            pops.extend(
                self.of(symbol).into_iter().map(|(part, stack)| (Source::Slot(place, part), stack)),
            );
        }
        let operands = recipe.steps.iter().flat_map(Step::operands);
        let result = Some(&recipe.result).filter(|result| matches!(result, Operand::Span(_)));
        let read: Vec<Source> =
            operands.chain(result).flat_map(|o| sources_of(o, production)).collect();
        let grows_first: bool =
            matches!(recipe.steps.last(), Some(Step::Append([Operand::Symbol(0), _])))
                && recipe.result == Operand::Step(recipe.steps.len() - 1);

        let mut traffic = Traffic { pops, peek: None, appends_to: None, pushes: Vec::new() };
        for (part, stack) in self.of(Symbol::Nonterminal(production.nonterminal)) {
            let source: Source = self.source_of_result(production, part);
            let is_on_top = |&(_, other): &(Source, StackId)| other == stack;
            let is_covered = traffic.peek.iter().chain(&traffic.pushes).any(is_on_top);
            let lowest = traffic.pops.iter().position(is_on_top).filter(|_| !is_covered);
            match lowest.map(|place| (place, traffic.pops[place].0)) {
                Some((place, Source::Slot(0, Part::Value))) if grows_first => {
                    traffic.appends_to = Some(traffic.pops.remove(place).1);
                }
                Some((place, lowest)) if lowest == source && !read.contains(&source) => {
                    traffic.pops.remove(place);
                }
                Some((place, lowest)) if lowest == source && part != Part::Value => {
                    traffic.peek = Some(traffic.pops.remove(place));
                }
                _ => traffic.pushes.push((source, stack)),
            }
        }
        traffic.pops.reverse();
        traffic
    }

    /// Whether each production leaves the stacks as they are, and runs nothing.
    pub fn idle_productions(&self) -> IdVec<crate::grammar::ProductionId, bool> {
        let is_idle = |production: &Production| {
            production.recipe.steps.is_empty() && {
                let traffic: Traffic = self.traffic(production);
                traffic.pops.is_empty() && traffic.pushes.is_empty()
            }
        };
        self.grammar.productions.iter().map(is_idle).collect()
    }
}

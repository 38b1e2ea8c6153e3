//! Traces each inadequacy back to the states whose lookaheads can change its outcome.
//!
//! A reduction takes part in an inadequacy if the token is in its lookahead. One state earlier,
//! that lookahead has the token always, or never, or only if certain kernel items have it. So an
//! annotation is restated for each predecessor in turn, until its outcome no longer depends on any
//! kernel item.

use std::collections::VecDeque;

use crate::automaton::flow::{Flows, Origin};
use crate::automaton::inadequacies::{Inadequacy, inadequacies};
use crate::automaton::{Choice, Lookaheads, StateId, TooLarge, resolve};
use crate::collections::{IdVec, Interner, Set, define_id, distinct};
use crate::grammar::{Grammar, ProductionId, TerminalId, TerminalSet};

define_id!(AnnotationId);

/// Many states have the same annotations, so each is held once.
pub struct Annotations {
    known: IdVec<AnnotationId, Annotation>,
    by_state: IdVec<StateId, Vec<AnnotationId>>,
}

impl Annotations {
    pub fn of(&self, state: StateId) -> impl ExactSizeIterator<Item = &Annotation> {
        self.by_state[state].iter().map(|&id| &self.known[id])
    }
}

/// How a state bears on an inadequacy that lies ahead of it, or in it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Annotation {
    pub terminal: TerminalId,
    /// The token can be shifted. That depends on the core alone, so no split changes it.
    shifts: bool,
    /// In the order of the grammar, without those that cannot take part.
    reductions: Vec<(ProductionId, Condition)>,
}

/// When a reduction takes part in an inadequacy.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Condition {
    Always,
    /// If one of the kernel items at these indices has the token in its lookahead.
    Inherited(Vec<usize>),
}

impl Condition {
    /// As [`Annotation::seen_from`]. None if the reduction cannot take part.
    fn seen_from(
        &self,
        terminal: TerminalId,
        flows: &Flows,
        state: StateId,
        origins: &[Origin],
    ) -> Option<Self> {
        let Self::Inherited(indices) = self else { return Some(Self::Always) };
        let mut inherited: Vec<usize> = Vec::new();
        for &index in indices {
            match origins[index] {
                Origin::Kernel(index) => inherited.push(index),
                Origin::Goto(goto) => match &flows.of(state)[goto] {
                    flow if flow.always.contains(terminal) => return Some(Self::Always),
                    flow => inherited.extend(&flow.inherited),
                },
            }
        }
        (!inherited.is_empty()).then(|| Self::Inherited(distinct(inherited)))
    }
}

/// Annotates each state that has an inadequacy, and then works backwards until nothing is new.
pub fn annotate(flows: &Flows, lalr: &Lookaheads) -> Result<Annotations, TooLarge> {
    let (grammar, states) = (flows.grammar, &flows.dfa.states);
    let mut found = Found::new(grammar, states.len());
    for (id, state) in states.enumerate().filter(|(_, state)| !state.reductions.is_empty()) {
        let origins: Vec<Origin> = flows.reduction_origins(id);
        for inadequacy in &inadequacies(grammar, state, &lalr[id]) {
            let annotation = Annotation::of(inadequacy, &state.reductions);
            found.add(id, annotation.seen_from(flows, id, &origins));
        }
    }

    let predecessors: IdVec<StateId, Vec<StateId>> = flows.dfa.predecessors();
    let mut by_state: IdVec<StateId, Vec<AnnotationId>> = IdVec::filled(Vec::new(), states.len());
    let (mut origins, mut work): (Vec<Origin>, usize) = (Vec::new(), 0);
    while let Some(state) = found.pending.pop_front() {
        let news: Vec<AnnotationId> = std::mem::take(&mut found.untraced[state]);
        work += news.len() * (predecessors[state].len() + 1);
        TooLarge::check(0, work * Annotation::WEIGHT)?;
        for &earlier in &predecessors[state] {
            origins.clear();
            origins.extend(flows.origins(earlier, state));
            for &new in &news {
                found.add(earlier, found.known.values[new].seen_from(flows, earlier, &origins));
            }
        }
        by_state[state].extend(news);
    }
    Ok(Annotations { known: found.known.values, by_state })
}

/// The annotations so far. A state's new ones wait, to be traced to its predecessors together.
struct Found<'a> {
    grammar: &'a Grammar,
    known: Interner<AnnotationId, Annotation>,
    is_decided: IdVec<AnnotationId, bool>,
    seen: Set<(StateId, AnnotationId)>,
    untraced: IdVec<StateId, Vec<AnnotationId>>,
    /// The states that have some untraced.
    pending: VecDeque<StateId>,
}

impl<'a> Found<'a> {
    fn new(grammar: &'a Grammar, states: usize) -> Self {
        Self {
            grammar,
            known: Interner::default(),
            is_decided: IdVec::default(),
            seen: Set::default(),
            untraced: IdVec::filled(Vec::new(), states),
            pending: VecDeque::new(),
        }
    }

    fn add(&mut self, state: StateId, annotation: Option<Annotation>) {
        let Some(annotation) = annotation else { return };
        let id: AnnotationId = self.known.intern(&annotation);
        if id == self.is_decided.next_id() {
            self.is_decided.push(annotation.is_decided(self.grammar));
        }
        if !self.is_decided[id] && self.seen.insert((state, id)) {
            if self.untraced[state].is_empty() {
                self.pending.push_back(state);
            }
            self.untraced[state].push(id);
        }
    }
}

impl Annotation {
    /// How many items an annotation counts as, against the limit on the size of an automaton.
    const WEIGHT: usize = 8;

    /// The annotation of the inadequacy's own state. Its indices refer to that state's
    /// `reductions`, until [`Self::seen_from`] turns them into indices of kernel items.
    fn of(inadequacy: &Inadequacy, reductions: &[ProductionId]) -> Self {
        let indices =
            reductions.iter().enumerate().filter(|(_, p)| inadequacy.reductions.contains(p));
        let reductions =
            indices.map(|(index, &p)| (p, Condition::Inherited(vec![index]))).collect();
        Self { terminal: inadequacy.terminal, shifts: inadequacy.shifts, reductions }
    }

    /// This annotation, restated in terms of the kernel of `state`. For each index that it
    /// mentions, `origins` says where in `state` that lookahead comes from.
    /// None if nothing is left that depends on the kernel.
    fn seen_from(&self, flows: &Flows, state: StateId, origins: &[Origin]) -> Option<Self> {
        let restate =
            |condition: &Condition| condition.seen_from(self.terminal, flows, state, origins);
        // Most annotations end here, before anything is allocated for them.
        if !self
            .reductions
            .iter()
            .any(|(_, condition)| matches!(restate(condition), Some(Condition::Inherited(_))))
        {
            return None;
        }
        let reductions =
            self.reductions.iter().filter_map(|(id, condition)| Some((*id, restate(condition)?)));
        Some(Self { reductions: reductions.collect(), ..*self })
    }

    /// The action that wins. `takes_part` is asked about each reduction that depends on the kernel.
    /// None if the token has no action at all.
    fn choice_if(
        &self,
        grammar: &Grammar,
        takes_part: impl Fn(ProductionId, &[usize]) -> bool,
    ) -> Option<Choice> {
        let present = self.reductions.iter().filter(|(production, condition)| match condition {
            Condition::Always => true,
            Condition::Inherited(indices) => takes_part(*production, indices),
        });
        let reductions: Vec<ProductionId> = present.map(|&(production, _)| production).collect();
        resolve(grammar, self.terminal, self.shifts, &reductions).choice()
    }

    /// Whether the outcome is the same whatever the lookaheads are, so that no split could help.
    /// Two sets of actions with the same outcome also have it when they are united. So it is enough
    /// to try each reduction alone, and not every subset of them.
    fn is_decided(&self, grammar: &Grammar) -> bool {
        let least: Option<Choice> = self.choice_if(grammar, |_, _| false);
        (self.reductions.iter())
            .all(|&(only, _)| self.choice_if(grammar, |production, _| production == only) == least)
    }

    /// The outcome after a state whose kernel has these `lookaheads`.
    pub fn choice(&self, grammar: &Grammar, lookaheads: &[TerminalSet]) -> Option<Choice> {
        self.choice_if(grammar, |_, indices| {
            indices.iter().any(|&index| lookaheads[index].contains(self.terminal))
        })
    }

    /// The indices of the kernel items whose lookaheads the outcome may depend on.
    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.reductions.iter().flat_map(|(_, condition)| match condition {
            Condition::Always => [].iter().copied(),
            Condition::Inherited(indices) => indices.iter().copied(),
        })
    }
}

//! Traces each inadequacy back to the states whose lookaheads can change its outcome.

use crate::automaton::flow::{Flows, Origin};
use crate::automaton::inadequacies::{Inadequacy, inadequacies};
use crate::automaton::{Choice, Lookaheads, StateId, TooLarge, resolve};
use crate::collections::{IdVec, Interner, Set, define_id};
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

pub fn annotate(flows: &Flows, lalr: &Lookaheads) -> Result<Annotations, TooLarge> {
    let (grammar, states) = (flows.grammar, &flows.dfa.states);
    let predecessors: IdVec<StateId, Vec<StateId>> = flows.dfa.predecessors();
    let mut pending: Vec<(StateId, Vec<Annotation>)> = Vec::new();
    for (id, state) in states.enumerate().filter(|(_, state)| !state.reductions.is_empty()) {
        let origins: Vec<Origin> = flows.reduction_origins(id);
        let annotation = |inadequacy: &Inadequacy| {
            Annotation::of(inadequacy, &state.reductions).seen_from(flows, id, &origins)
        };
        pending.push((
            id,
            inadequacies(grammar, state, &lalr[id]).iter().filter_map(annotation).collect(),
        ));
    }

    let mut annotations: IdVec<StateId, Vec<AnnotationId>> =
        IdVec::filled(Vec::new(), states.len());
    let mut known: Interner<AnnotationId, Annotation> = Interner::default();
    let mut is_decided: IdVec<AnnotationId, bool> = IdVec::default();
    let mut seen: Set<(StateId, AnnotationId)> = Set::default();
    let mut work: usize = 0;
    while let Some((state, candidates)) = pending.pop() {
        let mut news: Vec<AnnotationId> = Vec::new();
        for new in candidates {
            let id: AnnotationId = known.intern(&new);
            if id == is_decided.next_id() {
                is_decided.push(new.is_decided(grammar));
            }
            news.extend((!is_decided[id] && seen.insert((state, id))).then_some(id));
        }
        if news.is_empty() {
            continue;
        }
        for &earlier in &predecessors[state] {
            let origins: Vec<Origin> = flows.origins(earlier, state);
            let inherited = news
                .iter()
                .filter_map(|&new| known.values[new].seen_from(flows, earlier, &origins));
            pending.push((earlier, inherited.collect()));
        }
        work += news.len() * (predecessors[state].len() + 1);
        TooLarge::check(0, work * Annotation::WEIGHT)?;
        annotations[state].extend(news);
    }
    Ok(Annotations { known: known.values, by_state: annotations })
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
        let translate = |indices: &[usize]| {
            let mut inherited: Vec<usize> = Vec::new();
            for &index in indices {
                match origins[index] {
                    Origin::Kernel(index) => inherited.push(index),
                    Origin::Goto(goto) => match &flows.of(state)[goto] {
                        flow if flow.always.contains(self.terminal) => {
                            return Some(Condition::Always);
                        }
                        flow => inherited.extend(&flow.inherited),
                    },
                }
            }
            inherited.sort_unstable();
            inherited.dedup();
            (!inherited.is_empty()).then_some(Condition::Inherited(inherited))
        };
        let mut reductions: Vec<(ProductionId, Condition)> = Vec::new();
        let mut is_open: bool = false;
        for (production, condition) in &self.reductions {
            let condition: Option<Condition> = match condition {
                Condition::Always => Some(Condition::Always),
                Condition::Inherited(indices) => translate(indices),
            };
            is_open |= matches!(condition, Some(Condition::Inherited(_)));
            reductions.extend(condition.map(|condition| (*production, condition)));
        }
        is_open.then_some(Self { reductions, ..*self })
    }

    /// The outcome if `takes_part` says which of the open reductions do.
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

    /// Whether the outcome is the same whatever the lookaheads are. Sets of actions with the same
    /// outcome also have it together, so it is enough to try each open reduction alone.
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

    /// The indices of the kernel items that matter.
    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.reductions.iter().flat_map(|(_, condition)| match condition {
            Condition::Always => [].iter().copied(),
            Condition::Inherited(indices) => indices.iter().copied(),
        })
    }
}

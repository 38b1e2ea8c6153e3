//! What each production makes in a tree, as the steps that the runtime's `TreeTables` describes.
//!
//! Which field a symbol is in may depend on where its production is used: the items of a list are in
//! the field of the list. So a step has a function of the label that is handed down, a [`Labelling`].

use super::nodes::{Plan, Product};
use super::yields::Yields;
use super::{Kinds, Variant, View, Written};
use crate::collections::{IdVec, Interner};
use crate::grammar::{FormId, Grammar, NonterminalId, Production, ProductionId, Role};

const SYMBOL: usize = 0;
const NODE_END: usize = 1;
const NODE_START: usize = 2;
const MISTAKE_END: usize = 3;
const MISTAKE_START: usize = 4;

const UNBOUND: usize = 0;
const SEALED: usize = 1;
const FIRST_FIELD: usize = 3;
const KEEP: usize = u16::MAX as usize;

type Step = [usize; 4];

pub(super) struct Shapes {
    /// From right to left.
    pub(super) steps: IdVec<ProductionId, Vec<Step>>,
    pub(super) is_idle: IdVec<ProductionId, bool>,
    pub(super) mistakes: Vec<String>,
}

/// The label where the production is unbound, and that where it is not.
#[derive(Clone, Copy)]
struct Labelling(usize, usize);

impl Labelling {
    fn map(self, change: impl Fn(usize) -> usize) -> Self {
        Self(change(self.0), change(self.1))
    }

    /// A plain rule has fields of its own, and adds none to the node around it.
    fn sealed(self) -> Self {
        self.map(|label| if label == UNBOUND { SEALED } else { label })
    }

    fn step(self, what: usize, argument: usize) -> Step {
        [what, argument, self.0, self.1]
    }
}

struct Writer<'a> {
    written: Written<'a>,
    yields: &'a Yields<'a>,
    plan: &'a Plan<'a>,
    kinds: &'a Kinds,
    mistakes: Interner<usize, String>,
}

impl Shapes {
    pub(super) fn new(written: Written, yields: &Yields, plan: &Plan, kinds: &Kinds) -> Self {
        let grammar: &Grammar = written.grammar;
        let mut writer = Writer { written, yields, plan, kinds, mistakes: Interner::default() };
        let steps: IdVec<ProductionId, Vec<Step>> =
            grammar.productions.iter().map(|own| writer.steps(own)).collect();
        let is_idle = grammar.productions.enumerate().map(|(id, production)| match steps[id][..] {
            [[SYMBOL, _, if_unbound, KEEP]] => {
                if_unbound == UNBOUND || writer.is_plain(production.nonterminal)
            }
            _ => false,
        });
        Self { is_idle: is_idle.collect(), steps, mistakes: writer.mistakes.values.into_vec() }
    }
}

impl Writer<'_> {
    fn is_plain(&self, id: NonterminalId) -> bool {
        self.written.grammar.nonterminals[id].form.is_some_and(|form| self.written.is_plain(form))
    }

    fn steps(&mut self, Production { symbols, brackets, .. }: &Production) -> Vec<Step> {
        let (mut steps, mut brackets) = (Vec::new(), brackets.iter().peekable());
        // For each role that has begun, the labelling around it and the steps at its end.
        let mut open: Vec<(Labelling, Vec<Step>)> = Vec::new();
        let mut labelling = Labelling(UNBOUND, KEEP);
        for index in 0..=symbols.len() {
            while let Some(bracket) = brackets.next_if(|bracket| bracket.index == index) {
                if let Some(role) = bracket.role {
                    let mut ends: Vec<Step> = Vec::new();
                    let inner: Labelling = self.begin(role, labelling, &mut steps, &mut ends);
                    open.push((std::mem::replace(&mut labelling, inner), ends));
                } else if let Some((outer, ends)) = open.pop() {
                    steps.extend(ends.into_iter().rev());
                    labelling = outer;
                }
            }
            steps.extend(symbols.get(index).map(|symbol| match symbol.nonterminal() {
                Some(id) if self.is_plain(id) => labelling.sealed().step(SYMBOL, 0),
                _ => labelling.step(SYMBOL, 0),
            }));
        }
        steps.reverse();
        steps
    }

    /// Adds the steps at the start of a role and those for its end. Returns the labelling inside.
    fn begin(
        &mut self,
        role: Role,
        around: Labelling,
        starts: &mut Vec<Step>,
        ends: &mut Vec<Step>,
    ) -> Labelling {
        let (form, index): (FormId, usize) = match role {
            Role::Separator => return Labelling(SEALED, SEALED),
            Role::Member(form, alternative, index) => {
                return self.member(form, alternative, index, around);
            }
            Role::Alternative(form, index) => (form, index),
        };
        if let Some(text) =
            self.written.rule(form).and_then(|rule| rule.alternatives[index].mistake.as_ref())
        {
            starts.push([MISTAKE_START, 0, 0, 0]);
            ends.push([MISTAKE_END, self.mistakes.intern(&text.text), 0, 0]);
        }
        let view: Option<&View> = self.plan.views.get(&form);
        let around: Labelling = if view.is_some() { around.sealed() } else { around };
        let (kind, inside): (usize, usize) = match (self.plan.products[&(form, index)], view) {
            (Product::Lone | Product::Hidden, _) => return around,
            (Product::Node(id), _) => (self.kinds.of(Variant::Node(id)), UNBOUND),
            // Only closing, as its last resort, comes to these.
            (Product::Dead, Some(&view)) => (self.kinds.of_missing(view), SEALED),
            (Product::Dead, None) => return Labelling(SEALED, SEALED),
        };
        starts.push([NODE_START, 0, 0, 0]);
        ends.push(around.step(NODE_END, kind));
        Labelling(inside, inside)
    }

    fn member(
        &self,
        form: FormId,
        alternative: usize,
        index: usize,
        around: Labelling,
    ) -> Labelling {
        if self.plan.products[&(form, alternative)] == Product::Lone {
            return around;
        }
        let binding =
            self.yields.binding(form, alternative, self.written.members(form, alternative)[index]);
        let is_value: bool = self.yields.values(form, alternative)[index];
        around.map(|label| match label {
            UNBOUND => binding.map_or(UNBOUND, |(field, _)| FIRST_FIELD + field),
            _ if is_value => label,
            _ => SEALED,
        })
    }
}

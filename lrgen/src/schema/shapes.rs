//! What each production makes in a tree, as the shapes that `TreeTables` describes.
//!
//! Which field a symbol is in may depend on where its production is used: the items of a list are in
//! the field of the list. So each step has a function of the label that is handed down, a [`Labelling`].

use lrgen_tables::tree::label::{FIRST_FIELD, KEEP, SEALED, UNBOUND};
use lrgen_tables::tree::step::{LAST, MISTAKE_END, MISTAKE_START, NODE_END, NODE_START, SYMBOL};
use lrgen_tables::tree::{NONE, Shape, Step};

use super::nodes::{Plan, Product};
use super::yields::Yields;
use super::{Kinds, Variant, View, Written};
use crate::collections::{Id, IdVec, Interner, Map};
use crate::grammar::{FormId, Grammar, NonterminalId, Production, ProductionId, Role, Symbol};

pub struct Shapes {
    pub of: IdVec<ProductionId, Shape>,
    pub steps: Vec<Step>,
    pub(super) is_idle: IdVec<ProductionId, bool>,
    pub mistakes: Vec<String>,
}

/// The label where the production is unbound, and that where it is not.
#[derive(Clone, Copy)]
struct Labelling(u16, u16);

impl Labelling {
    fn map(self, change: impl Fn(u16) -> u16) -> Self {
        Self(change(self.0), change(self.1))
    }

    /// A plain rule has fields of its own, and adds none to the node around it.
    fn sealed(self) -> Self {
        self.map(|label| if label == UNBOUND { SEALED } else { label })
    }

    fn step(self, what: u16, argument: u16) -> Step {
        Step { what, argument, if_unbound: self.0, otherwise: self.1 }
    }
}

/// A step that makes no element, and so needs no label.
fn unlabelled(what: u16, argument: u16) -> Step {
    Labelling(UNBOUND, UNBOUND).step(what, argument)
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
        let (of, steps, is_idle, mistakes) = Default::default();
        let mut shapes = Self { of, steps, is_idle, mistakes };
        let mut known: Map<Vec<Step>, usize> = Map::default();
        let lone_symbol: Step = Labelling(UNBOUND, KEEP).step(SYMBOL, 0);
        for steps in [vec![lone_symbol], vec![unlabelled(NODE_START, 0)], vec![]] {
            shapes.add(steps, &mut known);
        }
        for production in &grammar.productions {
            let mut steps: Vec<Step> = writer.steps(production);
            shapes.is_idle.push(match steps[..] {
                [Step { what: SYMBOL, if_unbound, otherwise: KEEP, .. }] => {
                    if_unbound == UNBOUND
                        || writer.is_plain(production.nonterminal)
                        || if_unbound == SEALED && writer.is_node(production.symbols[0])
                }
                _ => false,
            });
            // Most nodes end where their production does, and are spared a step.
            let ends_node: bool = matches!(
                steps[..],
                [Step { what: NODE_END, if_unbound: UNBOUND | SEALED, otherwise: KEEP, .. }, ..]
            );
            let kind: u16 = if ends_node { steps.remove(0).argument } else { NONE };
            let first_step =
                u32::try_from(shapes.add(steps, &mut known)).expect("steps have a limit");
            shapes.of.push(Shape { first_step, kind });
        }
        Self { mistakes: writer.mistakes.values.into_vec(), ..shapes }
    }

    /// Returns the index of the first. Productions that have the same steps share them.
    fn add(&mut self, mut steps: Vec<Step>, known: &mut Map<Vec<Step>, usize>) -> usize {
        match steps.last_mut() {
            Some(last) => last.what |= LAST,
            None => steps.push(unlabelled(LAST, 0)),
        }
        *known.entry(steps).or_insert_with_key(|steps| {
            self.steps.extend(steps);
            self.steps.len() - steps.len()
        })
    }
}

impl Writer<'_> {
    fn is_plain(&self, id: NonterminalId) -> bool {
        self.written.grammar.nonterminals[id].form.is_some_and(|form| self.written.is_plain(form))
    }

    /// Whether `symbol` always makes a node, which seals its own fields.
    fn is_node(&self, symbol: Symbol) -> bool {
        let form: Option<FormId> =
            symbol.nonterminal().and_then(|id| self.written.grammar.nonterminals[id].form);
        form.is_some_and(|form| matches!(self.plan.views.get(&form), Some(View::Node(_))))
    }

    /// From right to left.
    fn steps(&mut self, Production { symbols, brackets, .. }: &Production) -> Vec<Step> {
        let (mut steps, mut brackets) = (Vec::new(), brackets.iter().peekable());
        // For each role that has begun, the labelling around it and the steps at its end.
        let mut open: Vec<(Labelling, Vec<Step>)> = Vec::new();
        let mut labelling = Labelling(UNBOUND, KEEP);
        for index in 0..=symbols.len() {
            while let Some(bracket) = brackets.next_if(|bracket| bracket.index == index) {
                if let Some(role) = bracket.role {
                    let mut ends: Vec<Step> = Vec::new();
                    let inside: Labelling = self.begin(role, labelling, &mut steps, &mut ends);
                    open.push((std::mem::replace(&mut labelling, inside), ends));
                } else if let Some((around, ends)) = open.pop() {
                    steps.extend(ends.into_iter().rev());
                    labelling = around;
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
            starts.push(unlabelled(MISTAKE_START, self.mistakes.intern(&text.text).short()));
            ends.push(unlabelled(MISTAKE_END, 0));
        }
        let (kind, inside): (Option<usize>, Labelling) = self.alternative(form, index, around);
        starts.extend(kind.map(|_| unlabelled(NODE_START, 0)));
        ends.extend(kind.map(|kind| around.step(NODE_END, kind.short())));
        inside
    }

    /// The kind of its node if it makes one, and the labelling inside it.
    fn alternative(
        &self,
        form: FormId,
        index: usize,
        around: Labelling,
    ) -> (Option<usize>, Labelling) {
        match self.plan.products[&(form, index)] {
            Product::Node(id) => {
                (Some(self.kinds.of(Variant::Node(id))), Labelling(UNBOUND, UNBOUND))
            }
            Product::Lone => (None, around.sealed()),
            Product::Hidden => (None, around),
            // Only closing, as its last resort, comes to these.
            Product::Dead => (
                self.plan.views.get(&form).map(|&view| self.kinds.of_missing(view)),
                Labelling(SEALED, SEALED),
            ),
        }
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
            UNBOUND => binding.map_or(UNBOUND, |(field, _)| FIRST_FIELD + field.short()),
            _ if is_value => label,
            _ => SEALED,
        })
    }
}

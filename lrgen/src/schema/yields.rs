//! What each form puts into the node around it: how many elements, of what, and in which fields.
//!
//! A binding on a hidden form takes its *values*: the members that are bound there, or else those
//! that are no literals, or else all, but never one with `_:`. If the form has no binding, its own
//! become fields of the node. Templates may use themselves, so this is a least fixed point.

use std::collections::BTreeMap;

use super::Written;
use crate::collections::{Digraph, IdVec, Interner, digraph};
use crate::diagnostics::Span;
use crate::grammar::{Form, FormId, FormKind, Grammar, Member, TerminalId};
use crate::syntax::ast::Repetition;

/// The least and the most of something, where 2 stands for any more than one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Count {
    pub least: u8,
    pub most: u8,
}

/// What makes an element.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Maker {
    Token(TerminalId),
    PlainRule(FormId),
    /// An alternative of a hidden rule that has a `#[node]`.
    Alternative(FormId, usize),
}

/// Some elements in a row.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Run {
    pub(super) count: Count,
    /// Each maker, with a place where it is bound, if it is.
    pub(super) makers: BTreeMap<Maker, Span>,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Yield {
    pub(super) elements: Count,
    pub(super) values: Run,
    /// By the number of the field.
    pub(super) fields: BTreeMap<usize, Run>,
}

pub(super) struct Yields<'a> {
    written: Written<'a>,
    pub(super) field_names: Interner<usize, &'a str>,
    /// None for a form that is in no tree, since it needs the token `error`.
    pub(super) of: IdVec<FormId, Option<Yield>>,
}

impl Count {
    pub(super) const ONE: Self = Self { least: 1, most: 1 };

    fn then(self, next: Self) -> Self {
        Self { least: 2.min(self.least + next.least), most: 2.min(self.most + next.most) }
    }

    fn or(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }
}

impl Run {
    fn join(&mut self, other: &Self, count: fn(Count, Count) -> Count) {
        self.count = count(self.count, other.count);
        for (&maker, &span) in &other.makers {
            self.makers.entry(maker).or_insert(span);
        }
    }
}

impl Yield {
    fn of(maker: Maker) -> Self {
        let mut values = Run { count: Count::ONE, makers: BTreeMap::new() };
        values.makers.insert(maker, Span::default());
        Self { elements: Count::ONE, values, fields: BTreeMap::new() }
    }

    fn joined(mut self, other: &Self, count: fn(Count, Count) -> Count) -> Self {
        self.elements = count(self.elements, other.elements);
        self.values.join(&other.values, count);
        for &field in other.fields.keys() {
            self.fields.entry(field).or_default();
        }
        for (field, run) in &mut self.fields {
            run.join(other.fields.get(field).unwrap_or(&Run::default()), count);
        }
        self
    }

    pub(super) fn or(self, other: &Self) -> Self {
        self.joined(other, Count::or)
    }
}

impl<'a> Yields<'a> {
    pub(super) fn new(written: Written<'a>) -> Self {
        let forms: &IdVec<FormId, Form> = &written.grammar.forms;
        let (field_names, of) = (Interner::default(), IdVec::filled(None, forms.len()));
        let mut yields = Self { written, field_names, of };
        let items = written.file.alternatives().flat_map(|alternative| &alternative.items);
        for binding in items.filter_map(|item| item.binding.as_ref()) {
            yields.field_names.intern(&binding.text.as_str());
        }
        let needs = |id: FormId| if written.is_plain(id) { Vec::new() } else { forms[id].parts() };
        let edges: Digraph<FormId> = forms.ids().map(needs).collect();
        for component in digraph::components(&edges) {
            while component.iter().filter(|&&id| yields.update(id)).count() > 0 {}
        }
        yields
    }

    /// Whether that has changed anything.
    fn update(&mut self, id: FormId) -> bool {
        let new: Option<Yield> = self.compute(id);
        let new = self.of[id].iter().chain(&new).cloned().reduce(|old, new| old.or(&new));
        std::mem::replace(&mut self.of[id], new) != self.of[id]
    }

    fn compute(&self, id: FormId) -> Option<Yield> {
        let (written, form): (Written, &Form) = (self.written, &self.written.grammar.forms[id]);
        match form.kind {
            FormKind::Terminal(terminal) if Some(terminal) == written.grammar.error_terminal => {
                None
            }
            FormKind::Terminal(terminal) => Some(Yield::of(Maker::Token(terminal))),
            _ if written.is_plain(id) => Some(Yield::of(Maker::PlainRule(id))),
            FormKind::Edge(_) => Some(Yield::default()),
            FormKind::Repeated(item, sign, _) => {
                let once: Option<&Yield> = self.of[item].as_ref();
                let twice = once
                    .filter(|_| sign != Repetition::Optional)
                    .map(|item| item.clone().joined(item, Count::then));
                let never: Option<Yield> = (sign != Repetition::Many).then(Yield::default);
                never
                    .into_iter()
                    .chain(once.cloned())
                    .chain(twice)
                    .reduce(|all, next| all.or(&next))
            }
            _ => {
                let live = (0..form.alternatives().len()).filter(|&index| self.is_live(id, index));
                let of = |index: usize| match written.node_name(id, index) {
                    Some(_) => Yield::of(Maker::Alternative(id, index)),
                    None => self.sequence(id, index),
                };
                live.map(of).reduce(|all, next| all.or(&next))
            }
        }
    }

    /// The value of a form that is always just one element.
    pub(super) fn single(&self, form: FormId) -> Option<&Run> {
        let Yield { elements, values, .. } = self.of[form].as_ref()?;
        (*elements == Count::ONE && values.count == Count::ONE).then_some(values)
    }

    /// Whether an alternative can be in a tree.
    pub(super) fn is_live(&self, form: FormId, alternative: usize) -> bool {
        self.written.members(form, alternative).iter().all(|member| self.of[member.form].is_some())
    }

    /// What the members of an alternative yield together.
    pub(super) fn sequence(&self, form: FormId, alternative: usize) -> Yield {
        let members =
            self.written.members(form, alternative).iter().zip(self.values(form, alternative));
        let mut all = Yield::default();
        for (&member, is_value) in members {
            let mut own: Yield = self.of[member.form].clone().unwrap_or_default();
            if let Some((field, span)) = self.binding(form, alternative, member) {
                let mut bound: Run = own.values.clone();
                bound.makers.values_mut().for_each(|place| *place = span);
                own.fields.clear();
                own.fields.insert(field, bound);
            }
            if !is_value {
                own.values = Run::default();
            }
            all = all.joined(&own, Count::then);
        }
        all
    }

    /// The number of a member's field, and the place of its binding.
    pub(super) fn binding(
        &self,
        form: FormId,
        alternative: usize,
        member: Member,
    ) -> Option<(usize, Span)> {
        let item = self.written.item(form, alternative, member)?;
        let name = item.binding.as_ref()?;
        Some((self.field_names.get(&name.text.as_str())?, name.span.to(item.symbol.span)))
    }

    /// Which members of an alternative are values.
    pub(super) fn values(&self, form: FormId, alternative: usize) -> Vec<bool> {
        let members = self.written.members(form, alternative).iter();
        let bound =
            members.clone().map(|&member| self.binding(form, alternative, member).is_some());
        let named =
            members.clone().map(|member| !member.is_ignored && !self.is_literal(member.form));
        let mut choices = [bound.collect::<Vec<_>>(), named.collect::<Vec<_>>()].into_iter();
        let all = || members.map(|member| !member.is_ignored).collect::<Vec<_>>();
        choices.find(|choice| choice.contains(&true)).unwrap_or_else(all)
    }

    /// Whether it is made of tokens whose text is fixed.
    fn is_literal(&self, id: FormId) -> bool {
        let Grammar { forms, terminals, .. } = self.written.grammar;
        match forms[id].kind {
            FormKind::Terminal(terminal) => terminals[terminal].literal.is_some(),
            FormKind::Rule(..) => false,
            _ => forms[id].parts().into_iter().all(|part| self.is_literal(part)),
        }
    }
}

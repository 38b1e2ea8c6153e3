//! Which alternatives make a node, and under what name.

use super::yields::{Maker, Yields};
use super::{ChoiceId, NodeId, View, Written};
use crate::collections::{Id, IdVec, Interner, Map, sorted_by_key};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Span};
use crate::grammar::{FormId, FormKind};
use crate::syntax::ast::{File, Name, Rule};

/// What an alternative does in a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Product {
    Node(NodeId),
    /// The alternative is the element of its only member.
    Lone,
    /// The alternative's members are children of the node around it.
    Hidden,
    /// The alternative needs the token `error`, which the parser of trees never makes.
    Dead,
}

/// A form, and the index of one of its alternatives.
type FormAlternative = (FormId, usize);

#[derive(Default)]
pub(super) struct Plan<'a> {
    /// The name of each node where it is first given, and the alternatives that make it.
    pub(super) nodes: IdVec<NodeId, (&'a Name, Vec<FormAlternative>)>,
    /// The forms of each choice: its rule, or all the instances of its template.
    pub(super) choices: IdVec<ChoiceId, Vec<FormId>>,
    pub(super) products: Map<FormAlternative, Product>,
    /// The view of each plain rule.
    pub(super) views: Map<FormId, View>,
    numbers: Interner<NodeId, &'a str>,
}

/// Reports the attributes that cannot do what they say.
pub(super) fn check_attributes(file: &File, diagnostics: &mut Diagnostics) {
    let spans = |rule: &Rule| -> Vec<Span> {
        let names = rule
            .node
            .iter()
            .chain(rule.alternatives.iter().filter_map(|alternative| alternative.node.as_ref()));
        rule.flatten.into_iter().chain(names.map(|name| name.span)).collect::<Vec<_>>()
    };
    if let (None, Some(span)) = (file.options.tree, file.rules.iter().flat_map(spans).next()) {
        let diagnostic = Diagnostic::warning(Code::BadAttribute, "this attribute has no effect");
        diagnostics
            .push(diagnostic.label(span, "the grammar makes no tree").help("add `#![tree]`"));
    }
    for (rule, span) in file.rules.iter().filter_map(|rule| Some((rule, rule.flatten?))) {
        let message: &str = match &rule.node {
            Some(_) => "a rule with `#[flatten]` makes no node, so it takes no `#[node]`",
            None if rule.is_public => {
                "a `pub` rule is the root of its tree, so it cannot be flattened"
            }
            None => continue,
        };
        diagnostics.push(Diagnostic::error(Code::BadAttribute, message).at(span));
    }
    if let (Some(span), Some(token_type)) = (file.options.tree, &file.rust.extern_type) {
        diagnostics.push(
            Diagnostic::error(Code::MixedLexers, "a grammar with `extern` cannot make a tree")
                .label(span, "a tree keeps all of the text, the skipped parts too")
                .label(token_type.span, "these tokens come without it")
                .help("declare the tokens with `token` and `skip`; `with` calls a scanner of your own"),
        );
    }
}

pub(super) fn plan<'a>(
    written: Written<'a>,
    yields: &Yields,
    diagnostics: &mut Diagnostics,
) -> Plan<'a> {
    let mut plan = Plan::default();
    let place = |form: FormId| written.rule(form).map(|rule| rule.name.span);
    for form in sorted_by_key(written.grammar.forms.ids(), place) {
        let indices = 0..written.grammar.forms[form].alternatives().len();
        let live: Vec<usize> =
            indices.clone().filter(|&index| yields.is_live(form, index)).collect();
        let mut unnamed: Vec<usize> = Vec::new();
        let is_template: bool = written.rule(form).is_some_and(|rule| !rule.parameters.is_empty());
        for index in indices {
            let product: Product = match (written.node_name(form, index), written.rule(form)) {
                (Some(name), _) => plan.add(name, form, index),
                _ if !live.contains(&index) => Product::Dead,
                _ if !written.is_plain(form) => Product::Hidden,
                _ if is_lone(written, yields, (form, index), is_template || live.len() > 1) => {
                    Product::Lone
                }
                (_, Some(rule)) if live.len() == 1 => plan.add(&rule.name, form, index),
                _ => {
                    unnamed.push(index);
                    Product::Dead
                }
            };
            plan.products.insert((form, index), product);
        }
        if let Some(rule) = written.rule(form).filter(|_| written.is_plain(form)) {
            diagnostics.extend(needs_names(rule, &unnamed));
            if is_template {
                plan.add_instance(written, form);
            } else {
                plan.add_view(form, rule);
            }
        }
    }
    plan
}

/// Among several alternatives, one that is a single token needs no node either, and a binding can
/// only be meant for an action.
fn is_lone(
    written: Written,
    yields: &Yields,
    (form, index): (FormId, usize),
    is_choice: bool,
) -> bool {
    let &[member] = written.members(form, index) else { return false };
    let is_token: bool = matches!(written.grammar.forms[member.form].kind, FormKind::Terminal(_));
    yields.single(member.form).is_some()
        && (is_choice || !is_token && yields.binding(form, index, member).is_none())
}

fn needs_names(rule: &Rule, unnamed: &[usize]) -> Option<Diagnostic> {
    const MOST_LABELS: usize = 4;
    let name: &str = &rule.name.text;
    let message: String = match unnamed.len() {
        0 => return None,
        1 => format!("an alternative of `{name}` needs a name for its node"),
        count => format!("{count} alternatives of `{name}` need a name for their nodes"),
    };
    let spans = unnamed.iter().take(MOST_LABELS).map(|&index| rule.alternatives[index].span);
    let diagnostic = spans.fold(Diagnostic::error(Code::UnnamedNode, message), Diagnostic::at);
    Some(
        diagnostic
            .note(format!("`{name}` is a choice, so it becomes an enum with a variant for each node"))
            .help("write `#[node(SomeName)]` before the alternative; several may share a name")
            .help(format!(
                "or put `#[node({name})]` on the rule to make it one node, or `#[flatten]` to make it none"
            )),
    )
}

impl<'a> Plan<'a> {
    fn add(&mut self, name: &'a Name, form: FormId, alternative: usize) -> Product {
        let id: NodeId = self.numbers.intern(&name.text.as_str());
        if id == self.nodes.next_id() {
            self.nodes.push((name, Vec::new()));
        }
        self.nodes[id].1.push((form, alternative));
        Product::Node(id)
    }

    /// The instances of a template come in a row, and share one enum.
    fn add_instance(&mut self, written: Written, form: FormId) {
        let name = |form: FormId| written.rule(form).map(|rule| rule.name.span);
        if self.choices.last().is_none_or(|forms| name(forms[0]) != name(form)) {
            self.choices.push(Vec::new());
        }
        let id = ChoiceId::new(self.choices.len() - 1);
        self.choices[id].push(form);
        self.views.insert(form, View::Choice(id));
    }

    /// A rule is a struct if it is always one node, and does not call itself something else.
    fn add_view(&mut self, form: FormId, rule: &Rule) {
        let mut products: Vec<Product> =
            (0..rule.alternatives.len()).map(|index| self.products[&(form, index)]).collect();
        products.retain(|&product| product != Product::Dead);
        let is_only: bool = products.len() == 1 || rule.node.is_some();
        products.dedup();
        let view: View = match products[..] {
            [Product::Node(id)] if is_only || self.nodes[id].0.text == rule.name.text => {
                View::Node(id)
            }
            _ => View::Choice(self.choices.push(vec![form])),
        };
        self.views.insert(form, view);
    }

    pub(super) fn view_of(&self, maker: Maker) -> View {
        match maker {
            Maker::Token(terminal) => View::Token(terminal),
            Maker::PlainRule(form) => self.views[&form],
            Maker::Alternative(form, index) => match self.products[&(form, index)] {
                Product::Node(id) => View::Node(id),
                _ => unreachable!("an alternative with `#[node]` makes one"),
            },
        }
    }
}

//! The types through which a program sees a tree: the variants of each choice, and the fields of
//! each node.

use super::nodes::{Plan, Product};
use super::yields::{Run, Yield, Yields};
use super::{Choice, ChoiceId, Field, Node, NodeId, Variant, View, Written};
use crate::collections::{Digraph, IdVec, digraph, distinct, sorted_by_key};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Span};
use crate::grammar::FormId;
use crate::limits;
use crate::syntax::ast::Rule;

type Choices = IdVec<ChoiceId, Choice>;
/// A view, and a place where it is bound.
type Bound = (View, Span);

/// A choice has the variants of each that it can be, so a grammar with a rule for each level of
/// precedence needs no `match` for each.
pub(super) fn choices(written: Written, yields: &Yields, plan: &Plan) -> Fallible<Choices> {
    let mut choices: Choices = plan
        .choices
        .iter()
        .filter_map(|forms| Some(own_choice(written.rule(forms[0])?, forms, yields, plan)))
        .collect();
    let edges: Digraph<ChoiceId> = choices.iter().map(|choice| choice.parts.clone()).collect();
    let mut size: usize = 0;
    for component in digraph::components(&edges) {
        let (mut variants, mut parts): (Vec<Variant>, Vec<ChoiceId>) = Default::default();
        let below = component.iter().flat_map(|&id| &edges[id]);
        for id in distinct(component.iter().chain(below).copied()) {
            variants.extend(&choices[id].variants);
            parts.extend(&choices[id].parts);
        }
        let (variants, parts): (Vec<Variant>, Vec<ChoiceId>) =
            (distinct(variants), distinct(parts));
        for id in component {
            size += variants.len() + parts.len();
            if size > limits::VARIANTS {
                let message =
                    format!("the enums of the tree have more than {} variants", limits::VARIANTS);
                return Diagnostic::error(Code::Limit, message)
                    .at(choices[id].name.span)
                    .help("put `#[node(SomeName)]` on a rule that many others can be")
                    .into();
            }
            choices[id].variants.clone_from(&variants);
            choices[id].parts = parts.iter().copied().filter(|&part| part != id).collect();
        }
    }
    Ok(choices)
}

/// With only what its own alternatives name.
fn own_choice(rule: &Rule, forms: &[FormId], yields: &Yields, plan: &Plan) -> Choice {
    let (variants, variant_docs, parts) = Default::default();
    let mut choice =
        Choice { name: rule.name.clone(), docs: rule.docs.clone(), variants, variant_docs, parts };
    let alternatives = || rule.alternatives.iter().enumerate();
    for (form, (index, alternative)) in
        forms.iter().flat_map(|&form| alternatives().map(move |entry| (form, entry)))
    {
        let views: Vec<View> = match plan.products[&(form, index)] {
            Product::Node(id) => vec![View::Node(id)],
            Product::Lone => yields
                .sequence(form, index)
                .values
                .makers
                .into_keys()
                .map(|maker| plan.view_of(maker))
                .collect::<Vec<_>>(),
            Product::Hidden | Product::Dead => continue,
        };
        for view in views {
            let variant: Variant = match view {
                View::Node(id) => Variant::Node(id),
                View::Token(terminal) => Variant::Token(terminal),
                View::Choice(part) => {
                    choice.parts.push(part);
                    choice.docs = paragraphs(&choice.docs, &alternative.docs);
                    continue;
                }
            };
            choice.variants.push(variant);
            let docs: &mut String = choice.variant_docs.entry(variant).or_default();
            *docs = paragraphs(docs, &alternative.docs);
        }
    }
    choice
}

fn paragraphs(first: &str, second: &str) -> String {
    match first {
        "" => second.to_owned(),
        _ if first.contains(second) => first.to_owned(),
        _ => format!("{first}\n\n{second}"),
    }
}

pub(super) fn nodes(
    written: Written,
    yields: &Yields,
    plan: &Plan,
    choices: &Choices,
    diagnostics: &mut Diagnostics,
) -> IdVec<NodeId, Node> {
    let mut node = |id: NodeId| {
        let (name, alternatives) = &plan.nodes[id];
        let mut node = Node {
            name: (*name).clone(),
            docs: String::new(),
            syntax: Vec::new(),
            fields: Vec::new(),
        };
        for (rule, form, index) in alternatives
            .iter()
            .filter_map(|&(form, index)| Some((written.rule(form)?, form, index)))
        {
            if plan.views.get(&form).is_none_or(|&view| view == View::Node(id)) {
                node.docs = paragraphs(&node.docs, &rule.docs);
            }
            node.docs = paragraphs(&node.docs, &rule.alternatives[index].docs);
            let text: String = written.text(rule.alternatives[index].span);
            if !node.syntax.contains(&text) {
                node.syntax.push(text);
            }
        }
        let sequences = alternatives.iter().map(|&(form, index)| yields.sequence(form, index));
        let all: Yield = sequences.reduce(|all, next| all.or(&next)).unwrap_or_default();
        let numbers = all.fields.keys().copied().filter(|number| all.fields[number].count.most > 0);
        let first_place = |number: usize| all.fields[&number].makers.values().min().copied();
        for number in sorted_by_key(numbers, first_place) {
            let run: &Run = &all.fields[&number];
            let views: Vec<Bound> =
                distinct(run.makers.iter().map(|(&maker, &span)| (plan.view_of(maker), span)));
            match widest(&views, choices) {
                Ok(view) => node.fields.push(Field { number, count: run.count, view }),
                Err(rivals) => {
                    let kinds =
                        rivals.map(|(view, span)| (describe(view, written, plan, choices), span));
                    diagnostics.push(two_kinds(
                        &name.text,
                        yields.field_names.values[number],
                        kinds,
                    ));
                }
            }
        }
        node
    };
    plan.nodes.ids().map(&mut node).collect()
}

/// Whether all that `inner` can be, `outer` can be too.
fn includes(outer: View, inner: View, choices: &Choices) -> bool {
    let has = |id: ChoiceId, variant: Variant| choices[id].variants.binary_search(&variant).is_ok();
    match (outer, inner) {
        (View::Choice(outer), View::Choice(inner)) => {
            choices[inner].variants.iter().all(|&variant| has(outer, variant))
        }
        (View::Choice(outer), View::Node(id)) => has(outer, Variant::Node(id)),
        (View::Choice(outer), View::Token(id)) => has(outer, Variant::Token(id)),
        (View::Token(_), View::Token(_)) => true,
        _ => outer == inner,
    }
}

/// The one of the `views` that includes all, or else the narrowest choice that does. If none does, two that do not go
/// together.
fn widest(views: &[Bound], choices: &Choices) -> Result<View, [Bound; 2]> {
    let breadth = |&&(view, _): &&Bound| match view {
        View::Choice(id) => (choices[id].variants.len() + 1, choices[id].parts.len()),
        View::Node(_) | View::Token(_) => (0, 0),
    };
    let widest: Bound = *views.iter().rev().max_by_key(breadth).expect("a field holds something");
    let rival = views.iter().find(|&&(view, _)| !includes(widest.0, view, choices));
    let Some(&rival) = rival else { return Ok(widest.0) };
    let common = choices
        .ids()
        .filter(|&id| views.iter().all(|&(view, _)| includes(View::Choice(id), view, choices)));
    common.min_by_key(|&id| choices[id].variants.len()).map(View::Choice).ok_or([widest, rival])
}

fn describe(view: View, written: Written, plan: &Plan, choices: &Choices) -> String {
    match view {
        View::Node(id) => format!("the node `{}`", plan.nodes[id].0.text),
        View::Choice(id) => format!("the choice `{}`", choices[id].name.text),
        View::Token(id) => format!("the token `{}`", written.grammar.terminals[id].name),
    }
}

fn two_kinds(node: &str, field: &str, mut kinds: [(String, Span); 2]) -> Diagnostic {
    if kinds[1].1 < kinds[0].1 {
        kinds.reverse();
    }
    let [(first, first_span), (second, second_span)] = kinds;
    let diagnostic = Diagnostic::error(
        Code::MixedField,
        format!("the field `{field}` of `{node}` has two kinds"),
    )
    .note("a field is a method, which returns one type; a new rule that is `#[inline]` adds no conflict");
    if first_span == second_span {
        return diagnostic.label(first_span, format!("this has both {first} and {second}")).help(
            "bind a rule of your own here: a choice of the two, or a node with a field for each",
        );
    }
    diagnostic
        .label(second_span, format!("here it is {second}"))
        .label(first_span, format!("here it is {first}"))
        .help("rename one of the bindings, or bind a rule that is a choice of both")
}

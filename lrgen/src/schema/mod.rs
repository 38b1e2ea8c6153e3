//! What the trees of a grammar with `#![tree]` are made of: their kinds, nodes, fields and choices.
//!
//! A [`plain`] rule always makes exactly one element
//! of the tree. Each of its alternatives makes a node, or is *lone* and passes on the element of its
//! only symbol. Everything else is *hidden*: its elements become children of the node around it.
//!
//! [`yields`] finds what each hidden form puts there, [`nodes`] what each alternative makes, and
//! [`views`] the type of each field and the variants of each choice. [`kinds`] names it all, and
//! [`shapes`] tells a parser what to do for each production.

mod kinds;
mod nodes;
mod plain;
mod shapes;
mod views;
mod yields;

pub use self::kinds::Kinds;
use self::shapes::Shapes;
pub use self::yields::Count;
use crate::collections::{BitSet, IdVec, Map, define_id};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source, Span};
use crate::grammar::{Form, FormId, FormKind, Grammar, Member, ProductionId, TerminalId};
use crate::limits;
use crate::syntax::ast::{File, Item, Name, Rule};

define_id!(NodeId);
define_id!(ChoiceId);

pub struct Schema {
    pub nodes: IdVec<NodeId, Node>,
    pub choices: IdVec<ChoiceId, Choice>,
    /// The names of all fields. A field's number is the index of its name.
    pub field_names: Vec<String>,
    pub kinds: Kinds,
    /// The view of each plain rule.
    pub views: Map<FormId, View>,
    /// The forms that are always one element, of a choice. An error node can stand for them.
    pub fallible: BitSet<FormId>,
    pub shapes: Shapes,
}

/// A struct of the generated module.
pub struct Node {
    pub name: Name,
    pub docs: String,
    /// The text of each alternative that makes it.
    pub syntax: Vec<String>,
    pub fields: Vec<Field>,
}

pub struct Field {
    pub number: usize,
    pub count: Count,
    pub view: View,
}

/// An enum of the generated module: a plain rule that is more than one node.
pub struct Choice {
    pub name: Name,
    pub docs: String,
    /// In order, and each once.
    pub variants: Vec<Variant>,
    /// The doc comments of its lone alternatives that are one variant.
    pub variant_docs: Map<Variant, String>,
    /// The other choices that it can be.
    pub parts: Vec<ChoiceId>,
}

/// What an element can be, besides an error node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Variant {
    Node(NodeId),
    Token(TerminalId),
}

/// The type through which a program sees an element.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum View {
    Node(NodeId),
    Choice(ChoiceId),
    /// Any token. One that is missing is of this terminal.
    Token(TerminalId),
}

/// The forms of a grammar, with the file that they were written in.
#[derive(Clone, Copy)]
struct Written<'a> {
    source: &'a Source,
    file: &'a File,
    grammar: &'a Grammar,
    /// The indices of the plain rules.
    plain: &'a BitSet<usize>,
}

/// None without `#![tree]`, and after an error.
pub fn analyse(
    source: &Source,
    file: &File,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<Schema> {
    nodes::check_attributes(file, diagnostics);
    let option: Span = file.options.tree?;
    let plain_rules: BitSet<usize> = plain::rules(file);
    let (written, errors) =
        (Written { source, file, grammar, plain: &plain_rules }, diagnostics.error_count());
    let yields = yields::Yields::new(written);
    let plan: nodes::Plan = nodes::plan(written, &yields, diagnostics);
    (diagnostics.error_count() == errors).then_some(())?;
    let choices: IdVec<ChoiceId, Choice> =
        diagnostics.take(views::choices(written, &yields, &plan))?;
    let nodes: IdVec<NodeId, Node> = views::nodes(written, &yields, &plan, &choices, diagnostics);
    let field_names: Vec<String> =
        yields.field_names.values.iter().map(|&name| name.to_owned()).collect();
    let kinds = Kinds::new(written, &nodes, &choices, diagnostics);
    (diagnostics.error_count() == errors).then_some(())?;
    let shapes = Shapes::new(written, &yields, &plan, &kinds);
    let sizes: [(usize, usize, &str); 2] = [
        (kinds.all.len(), limits::KINDS, "kinds"),
        (field_names.len(), limits::FIELDS, "names of fields"),
    ];
    if let Some((_, limit, what)) = sizes.into_iter().find(|(size, limit, _)| size > limit) {
        let message = format!("the tree has more than {limit} {what}");
        return diagnostics.take(Diagnostic::error(Code::Limit, message).at(option).into());
    }
    let is_choice = |&maker| matches!(plan.view_of(maker), View::Choice(_));
    let fallible = grammar
        .forms
        .ids()
        .filter(|&id| yields.single(id).is_some_and(|run| run.makers.keys().any(is_choice)));
    let fallible = BitSet::of(grammar.forms.len(), fallible);
    Some(Schema { nodes, choices, field_names, kinds, fallible, views: plan.views, shapes })
}

impl Schema {
    /// Whether a tree is the same if a parser leaves out the reductions by `production`.
    pub fn can_skip(&self, production: ProductionId) -> bool {
        self.shapes.is_idle[production]
    }
}

impl<'a> Written<'a> {
    fn rule(self, form: FormId) -> Option<&'a Rule> {
        let Form { kind, members, .. } = &self.grammar.forms[form];
        let (&FormKind::Rule(index, _), Some(_)) = (kind, members) else { return None };
        Some(&self.file.rules[index])
    }

    fn is_plain(self, form: FormId) -> bool {
        self.rule(form).is_some()
            && matches!(self.grammar.forms[form].kind, FormKind::Rule(index, _) if self.plain.contains(index))
    }

    fn members(self, form: FormId, alternative: usize) -> &'a [Member] {
        &self.grammar.forms[form].alternatives()[alternative]
    }

    /// None in a group.
    fn item(self, form: FormId, alternative: usize, member: Member) -> Option<&'a Item> {
        self.rule(form)?.alternatives[alternative].items.get(member.item)
    }

    /// The `#[node]` of an alternative, or else that of its rule.
    fn node_name(self, form: FormId, alternative: usize) -> Option<&'a Name> {
        let rule: &Rule = self.rule(form)?;
        rule.alternatives[alternative].node.as_ref().or(rule.node.as_ref())
    }

    /// On one line.
    fn text(self, span: Span) -> String {
        self.source.slice(span).lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }
}

//! The early errors that depend on what is around a node: strict mode, scopes, labels and classes.
//!
//! Each node lies after its children, so a walk from the last to the first meets each before those inside it. A node
//! that changes what is allowed opens a [`Scope`], which ends when the walk has passed its start.

mod classes;
mod declarations;
mod modules;
mod regex;
mod scopes;

use std::borrow::Cow;

use self::scopes::{Scope, Scopes, Space};
use crate::ast::{Id, Kind, List, Modifiers, Node, Operator, Role, Span, Tree};
use crate::{Goal, Mistake, names};

type Name<'src> = Cow<'src, str>;

/// What the code at some place may do.
#[derive(Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "the specification asks each on its own")]
struct Rights {
    is_strict: bool,
    may_break: bool,
    may_continue: bool,
    has_new_target: bool,
    has_super_property: bool,
    has_super_call: bool,
    /// In the value of a field and in a static block, `arguments` is refused.
    lacks_arguments: bool,
    reserves_yield: bool,
    reserves_await: bool,
    /// Up to this offset, `yield` and `await` are no operators: there are parameters, or a static block.
    no_suspension_before: u32,
}

struct Checker<'t, 'src> {
    tree: &'t Tree<'src>,
    scopes: Scopes<'src>,
    /// The earliest one.
    mistake: Option<Mistake>,
}

/// # Errors
///
/// The first early error that [`crate::parse`] has left in `tree`.
pub fn check(tree: &Tree) -> Result<(), Mistake> {
    let mut checker = Checker { tree, scopes: Scopes::default(), mistake: None };
    let is_module: bool = tree.goal == Goal::Module;
    let rights = Rights {
        is_strict: is_module || checker.has_use_strict(tree.body),
        reserves_await: is_module,
        ..Rights::default()
    };
    checker.scopes.open_function(0, rights);
    checker.declare(tree.items(tree.body), !is_module);
    checker.exports();
    for node in tree.nodes.iter().rev() {
        checker.scopes.close_after(node.span.start);
        checker.visit(node);
    }
    checker.mistake.map_or(Ok(()), Err)
}

impl<'src> Checker<'_, 'src> {
    #[cold]
    fn refuse(&mut self, span: Span, message: &str) {
        if self.mistake.as_ref().is_none_or(|known| span.start <= known.span.start) {
            self.mistake = Some(Mistake::new(message, span));
        }
    }

    fn scope(&mut self) -> &mut Scope {
        self.scopes.innermost()
    }

    fn open(&mut self, span: Span, rights: Rights) {
        self.scopes.open(span.start, rights);
    }

    /// The value of a name, or of a string that stands for one.
    fn name(&self, id: Id) -> Name<'src> {
        let text: &str = self.tree.text(id);
        names::unescaped(if let Kind::String = self.tree[id].kind {
            &text[1..text.len() - 1]
        } else {
            text
        })
    }

    fn has_use_strict(&self, body: List) -> bool {
        let statements = self
            .tree
            .items(body)
            .map(|id| self.tree[id].kind)
            .skip_while(|kind| matches!(kind, Kind::Hashbang));
        let mut directives = statements.map_while(|kind| match kind {
            Kind::Expression(text) if matches!(self.tree[text].kind, Kind::String) => {
                Some(self.tree.text(text))
            }
            _ => None,
        });
        directives.any(|directive| directive[1..directive.len() - 1] == *"use strict")
    }

    fn visit(&mut self, &Node { kind, span, .. }: &Node) {
        let (tree, rights): (&Tree, Rights) = (self.tree, self.scope().rights);
        if let Some(message) = self.forbidden(kind, span, rights) {
            self.refuse(span, message);
        }
        match kind {
            Kind::Object(properties) => self.object(properties),
            Kind::Assignment(target, ..)
            | Kind::Postfix(target, _)
            | Kind::Unary(Operator::Increment | Operator::Decrement, target) => {
                self.targets(target);
            }
            Kind::Function { role, modifiers, name, parameters, body } => {
                self.open_function(span, role, modifiers, name, body);
                self.function(role, name, parameters, body);
            }
            Kind::Class { name, heritage, body, .. } => self.class(span, name, heritage, body),
            Kind::Field { value: Some(value), .. } => self.open_initializer(tree[value].span),
            Kind::StaticBlock(body) => self.static_block(span, body),
            Kind::Block(body) => {
                self.open(span, rights);
                self.declare(tree.items(body), false);
            }
            Kind::Switch { cases, .. } => {
                self.open(span, Rights { may_break: true, ..rights });
                let body = |case: Id| {
                    if let Kind::Case { body, .. } = tree[case].kind { body } else { List::EMPTY }
                };
                self.declare(tree.items(cases).flat_map(|case| tree.items(body(case))), false);
            }
            Kind::While { body, .. } | Kind::DoWhile { body, .. } => {
                self.open_loop(span, None, body);
            }
            Kind::For { start, body, .. } => self.open_loop(span, start, body),
            Kind::ForIn { target, body, .. } | Kind::ForOf { target, body, .. } => {
                self.open_loop(span, Some(target), body);
                self.loop_target(target);
            }
            Kind::If { then, otherwise, .. } => {
                [then]
                    .into_iter()
                    .chain(otherwise)
                    .for_each(|clause| self.substatement(clause, !rights.is_strict));
            }
            Kind::With { body, .. } => self.substatement(body, false),
            Kind::Labelled { label, body } => self.labelled(span, label, body),
            Kind::Catch { parameter: Some(parameter), body } => self.catch(span, parameter, body),
            Kind::Variables(binding, declarators) => self.variables(binding, declarators),
            _ => {}
        }
    }

    /// Why a node of this `kind` cannot stand here.
    fn forbidden(&self, kind: Kind, span: Span, rights: Rights) -> Option<&'static str> {
        let text = || &self.tree.source[span.range()];
        let kind_of = |id: Id| self.tree[id].kind;
        let sees = |space: Space, id: Id| self.scopes.is_visible(space, self.name(id));
        Some(match kind {
            Kind::Identifier => match &*names::unescaped(text()) {
                "arguments" if rights.lacks_arguments => {
                    "`arguments` cannot be used in a field or a static block"
                }
                "await" if rights.reserves_await => "`await` cannot be a name here",
                "yield" if rights.reserves_yield => "`yield` cannot be a name here",
                name if rights.is_strict && names::is_reserved_in_strict_mode(name) => {
                    "this word is reserved in strict mode"
                }
                _ => return None,
            },
            Kind::Number
                if rights.is_strict && matches!(text().as_bytes(), [b'0', b'0'..=b'9', ..]) =>
            {
                "in strict mode, a number cannot have a leading zero"
            }
            Kind::String if rights.is_strict && has_octal_escape(text()) => {
                "strict mode has no octal escapes, and no `\\8` or `\\9`"
            }
            Kind::Regex => regex::check(text()).err()?,
            Kind::NewTarget if !rights.has_new_target => "`new.target` is only for functions",
            Kind::ImportMeta if self.tree.goal == Goal::Script => {
                "`import.meta` is only for modules"
            }
            Kind::Super if !rights.has_super_property => "`super` is only for methods",
            Kind::Call { callee, .. }
                if matches!(kind_of(callee), Kind::Super) && !rights.has_super_call =>
            {
                "`super()` is only for the constructor of a class that extends another"
            }
            Kind::PrivateName
                if !self.scopes.is_visible(Space::Private, names::unescaped(text())) =>
            {
                "no class around this private name declares it"
            }
            Kind::Unary(Operator::Delete, operand) => {
                match kind_of(self.tree.unparenthesized(operand)) {
                    Kind::Identifier if rights.is_strict => {
                        "in strict mode, a variable cannot be deleted"
                    }
                    Kind::Member { name, .. } if matches!(kind_of(name), Kind::PrivateName) => {
                        "a private member cannot be deleted"
                    }
                    _ => return None,
                }
            }
            Kind::Yield(_)
            | Kind::YieldAll(_)
            | Kind::Await(_)
            | Kind::ForOf { awaits: true, .. }
                if span.start < rights.no_suspension_before =>
            {
                "`yield` and `await` cannot be used in parameters or in a static block"
            }
            Kind::With { .. } if rights.is_strict => "strict mode has no `with`",
            Kind::Break(None) if !rights.may_break => "`break` is only for a loop or a `switch`",
            Kind::Continue(_) if !rights.may_continue => "`continue` is only for a loop",
            Kind::Break(Some(name)) if !sees(Space::Label, name) => {
                "no statement around this has that label"
            }
            Kind::Continue(Some(name)) if !sees(Space::LoopLabel, name) => {
                "no loop around this has that label"
            }
            Kind::Labelled { label: name, .. } if sees(Space::Label, name) => {
                "a statement around this has that label already"
            }
            _ => return None,
        })
    }

    fn open_function(
        &mut self,
        mut span: Span,
        role: Role,
        modifiers: Modifiers,
        name: Option<Id>,
        body: Id,
    ) {
        let (outer, constructor) = (self.scope().rights, self.scope().derived_constructor);
        let own = Rights {
            has_new_target: true,
            has_super_property: role == Role::Method,
            has_super_call: constructor == Some(span.start),
            ..Rights::default()
        };
        let inherited: Rights = if role == Role::Arrow { outer } else { own };
        let is_strict: bool = outer.is_strict
            || matches!(self.tree[body].kind, Kind::Body(list) if self.has_use_strict(list));
        let rights = Rights {
            is_strict,
            may_break: false,
            may_continue: false,
            reserves_await: self.tree.goal == Goal::Module || modifiers.is_async,
            reserves_yield: modifiers.is_generator,
            no_suspension_before: self.tree[body].span.start,
            ..inherited
        };
        if role == Role::Arrow {
            // The words that are reserved around an arrow function stay so in its parameters.
            let reserves_await: bool = rights.reserves_await || outer.reserves_await;
            self.open(
                span,
                Rights { reserves_await, reserves_yield: outer.reserves_yield, ..rights },
            );
            span.start = self.tree[body].span.start;
        }
        if let Some(name) = name.filter(|_| role == Role::Declaration) {
            // The name belongs to the code around the function, but for strict mode.
            self.open(span, Rights { is_strict, ..outer });
            span.start = self.tree[name].span.end;
        }
        self.scopes.open_function(span.start, rights);
    }

    fn open_loop(&mut self, span: Span, head: Option<Id>, body: Id) {
        let rights = Rights { may_break: true, may_continue: true, ..self.scope().rights };
        self.open(span, rights);
        self.declare(head.into_iter(), false);
        self.substatement(body, false);
    }

    /// The first statement in `id` that is not labelled.
    fn unlabelled(&self, mut id: Id) -> Id {
        while let Kind::Labelled { body, .. } = self.tree[id].kind {
            id = body;
        }
        id
    }

    /// The body of a loop, an `if` or a `with` is no function with a label, and only some `may_be_function` at all.
    fn substatement(&mut self, id: Id, may_be_function: bool) {
        let inner: Id = self.unlabelled(id);
        if matches!(self.tree[inner].kind, Kind::Function { .. })
            && (inner != id || !may_be_function)
        {
            self.refuse(
                self.tree[inner].span,
                "a function cannot be declared here; put it in a block",
            );
        }
    }

    fn labelled(&mut self, span: Span, label: Id, body: Id) {
        let Scope { rights, labelled, .. } = *self.scope();
        // The labels in a row share their statement.
        let shared: Option<Id> = labelled.filter(|&id| span.start < self.tree[id].span.start);
        let statement: Id = shared.unwrap_or_else(|| self.unlabelled(body));
        if rights.is_strict {
            self.substatement(statement, false);
        }
        let is_loop: bool = matches!(
            self.tree[statement].kind,
            Kind::While { .. }
                | Kind::DoWhile { .. }
                | Kind::For { .. }
                | Kind::ForIn { .. }
                | Kind::ForOf { .. }
        );
        self.open(span, rights);
        self.scope().labelled = Some(statement);
        self.scopes.declare(Space::Label, self.name(label));
        if is_loop {
            self.scopes.declare(Space::LoopLabel, self.name(label));
        }
    }

    fn object(&mut self, properties: List) {
        let sets_prototype = |&id: &Id| match self.tree[id].kind {
            Kind::Property { key, .. } => self.name(key) == "__proto__",
            _ => false,
        };
        let second: Option<Id> = self.tree.items(properties).filter(sets_prototype).nth(1);
        if let Some(second) = second {
            self.refuse(self.tree[second].span, "an object has at most one `__proto__`");
        }
    }
}

fn has_octal_escape(mut string: &str) -> bool {
    while let Some((_, rest)) = string.split_once('\\') {
        if matches!(rest.as_bytes(), [b'0', b'0'..=b'9', ..] | [b'1'..=b'9', ..]) {
            return true;
        }
        string = rest.strip_prefix('\\').unwrap_or(rest);
    }
    false
}

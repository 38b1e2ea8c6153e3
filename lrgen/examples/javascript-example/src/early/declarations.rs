//! Names that are declared twice, or that cannot be declared or assigned at all.

use std::collections::HashSet;

use super::{Checker, Name, Rights, Space};
use crate::ast::{Binding, Id, Kind, List, Modifiers, Role, Span};

const TWICE: &str = "this name is declared twice";

impl Checker<'_, '_> {
    /// The identifiers that the patterns or declarations in `pending` bind.
    pub(super) fn bound_names(&self, pending: impl IntoIterator<Item = Id>) -> Vec<Id> {
        let (mut pending, mut names): (Vec<Id>, Vec<Id>) =
            (pending.into_iter().collect(), Vec::new());
        while let Some(id) = pending.pop() {
            match self.tree[id].kind {
                Kind::Identifier => names.push(id),
                Kind::ArrayPattern(items)
                | Kind::ObjectPattern(items)
                | Kind::Variables(_, items)
                | Kind::Specifiers(items) => {
                    pending.extend(self.tree.items(items));
                }
                Kind::Default { target: inner, .. }
                | Kind::Declarator { target: inner, .. }
                | Kind::Property { value: inner, .. }
                | Kind::Rest(inner)
                | Kind::Shorthand(inner)
                | Kind::Parenthesized(inner)
                | Kind::Declaration(inner) => pending.push(inner),
                Kind::Function { name, .. } | Kind::Class { name, .. } | Kind::Namespace(name) => {
                    pending.extend(name);
                }
                Kind::Import { default, others, .. } => {
                    pending.extend(default.into_iter().chain(others));
                }
                Kind::Specifier { name, alias } => pending.push(alias.unwrap_or(name)),
                _ => {}
            }
        }
        names.reverse();
        names
    }

    /// In strict mode, `eval` and `arguments` are neither declared nor assigned.
    pub(super) fn targets(&mut self, pattern: Id) {
        match self.tree[pattern].kind {
            _ if !self.scope().rights.is_strict => {}

            Kind::Identifier if matches!(&*self.name(pattern), "eval" | "arguments") => {
                self.refuse(
                    self.tree[pattern].span,
                    "in strict mode, `eval` and `arguments` cannot be declared or assigned",
                );
            }
            Kind::Identifier | Kind::Member { .. } | Kind::Index { .. } => {}
            _ => self.bound_names([pattern]).into_iter().for_each(|name| self.targets(name)),
        }
    }

    /// What `statement` declares, through its labels and its `export`.
    pub(super) fn declaration_in(&self, statement: Id) -> Id {
        let mut id: Id = self.unlabelled(statement);
        while let Kind::Export(inner) | Kind::ExportDefault(inner) | Kind::Declaration(inner) =
            self.tree[id].kind
        {
            id = inner;
        }
        id
    }

    /// Gives the innermost scope the lexical names of its `statements`. At the top of a function or a script,
    /// `functions_are_vars`.
    pub(super) fn declare(
        &mut self,
        statements: impl Iterator<Item = Id>,
        functions_are_vars: bool,
    ) {
        let is_strict: bool = self.scope().rights.is_strict;
        // Outside strict mode, a block may declare one plain function several times.
        let mut functions: Vec<Id> = Vec::new();
        for statement in statements {
            let id: Id = self.declaration_in(statement);
            match self.tree[id].kind {
                Kind::Function { role: Role::Declaration, modifiers, name, .. }
                    if functions_are_vars || !is_strict && modifiers == Modifiers::NONE =>
                {
                    functions.extend(name);
                }
                Kind::Function { role: Role::Declaration, .. }
                | Kind::Class { is_declaration: true, .. }
                | Kind::Import { .. }
                | Kind::Variables(Binding::Let | Binding::Const, _) => {
                    for name in self.bound_names([id]) {
                        self.targets(name);
                        self.add_lexical(name);
                    }
                }
                _ => {}
            }
        }
        self.refuse_lexical(&functions);
        if !functions_are_vars {
            for name in functions {
                self.scopes.declare(Space::Lexical, self.name(name));
            }
        }
    }

    fn add_lexical(&mut self, id: Id) {
        if !self.scopes.declare(Space::Lexical, self.name(id)) {
            self.refuse(self.tree[id].span, TWICE);
        }
    }

    /// Refuses each of the `names` that the innermost scope has.
    fn refuse_lexical(&mut self, names: &[Id]) {
        for &id in names {
            if self.scopes.is_in_innermost(self.name(id)) {
                self.refuse(self.tree[id].span, TWICE);
            }
        }
    }

    pub(super) fn variables(&mut self, binding: Binding, declarators: List) {
        for id in self.bound_names(self.tree.items(declarators)) {
            let (name, span): (Name, Span) = (self.name(id), self.tree[id].span);
            self.targets(id);
            if binding != Binding::Var && name == "let" {
                self.refuse(span, "`let` and `const` cannot declare the name `let`");
            } else if binding == Binding::Var && self.scopes.is_visible(Space::Lexical, name) {
                self.refuse(span, TWICE);
            }
        }
    }

    pub(super) fn loop_target(&mut self, target: Id) {
        self.targets(target);
        if let Kind::Variables(_, List(Some(only))) = self.tree[target].kind
            && let Kind::Declarator { value: Some(value), .. } = self.tree[only].kind
            && self.scope().rights.is_strict
        {
            self.refuse(
                self.tree[value].span,
                "in strict mode, the variable of a `for`-`in` loop has no initializer",
            );
        }
    }

    /// For a function whose scope is the innermost.
    pub(super) fn function(&mut self, role: Role, name: Option<Id>, parameters: List, body: Id) {
        let names: Vec<Id> = self.bound_names(self.tree.items(parameters));
        let is_simple: bool =
            self.tree.items(parameters).all(|id| matches!(self.tree[id].kind, Kind::Identifier));
        names.iter().chain(&name).for_each(|&id| self.targets(id));
        if names.len() > 1
            && (self.scope().rights.is_strict
                || !is_simple
                || matches!(role, Role::Arrow | Role::Method))
        {
            self.refuse_repeats(&names, TWICE);
        }
        if let Kind::Body(statements) = self.tree[body].kind {
            if !is_simple && self.has_use_strict(statements) {
                self.refuse(
                    self.tree[body].span,
                    "a function with \"use strict\" can have only plain names as parameters",
                );
            }
            self.declare(self.tree.items(statements), true);
            self.refuse_lexical(&names);
        }
    }

    pub(super) fn refuse_repeats(&mut self, names: &[Id], message: &str) {
        let mut seen: HashSet<Name> = HashSet::new();
        if let Some(&again) = names.iter().find(|&&id| !seen.insert(self.name(id))) {
            self.refuse(self.tree[again].span, message);
        }
    }

    /// A `var` in the `body` may have the name of a `parameter` that is no pattern.
    pub(super) fn catch(&mut self, span: Span, parameter: Id, body: Id) {
        let (rights, names): (Rights, Vec<Id>) =
            (self.scope().rights, self.bound_names([parameter]));
        self.targets(parameter);
        if let Kind::Block(statements) = self.tree[body].kind {
            self.open(span, rights);
            self.declare(self.tree.items(statements), false);
            self.refuse_lexical(&names);
            self.scopes.undeclare();
        }
        if !matches!(self.tree[parameter].kind, Kind::Identifier) {
            for name in names {
                self.add_lexical(name);
            }
        }
    }
}

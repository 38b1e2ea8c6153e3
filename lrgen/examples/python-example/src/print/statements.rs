//! The pieces of a statement.

use super::Piece::{Dedent, Indent, Margin};
use super::Printer;
use crate::ast::{
    Alias, Block, Case, Class, ExprId, Function, Handler, Stmt, StmtKind, Try, TypeParameter,
    WithItem,
};

fn async_if(is_async: bool) -> &'static str {
    if is_async { "async " } else { "" }
}

impl<'a> Printer<'a> {
    pub(super) fn statement(&mut self, Stmt { kind, .. }: &'a Stmt) {
        put!(self, Margin);
        match kind {
            StmtKind::Function(function) => self.function(function),
            StmtKind::Class(class) => self.class(class),
            StmtKind::If { branches, otherwise } => {
                put!(self, "if ", branches[0].0, branches[0].1);
                self.list(&branches[1..], "", |printer, &(test, body)| {
                    put!(printer, Margin, "elif ", test, body);
                });
                self.clause("else", *otherwise);
            }
            &StmtKind::While { test, body, otherwise } => {
                put!(self, "while ", test, body);
                self.clause("else", otherwise);
            }
            &StmtKind::For { is_async, target, source, body, otherwise } => {
                put!(self, async_if(is_async), "for ", target, " in ", source, body);
                self.clause("else", otherwise);
            }
            StmtKind::With { is_async, items, body } => {
                // Without these parentheses, those of a lone tuple would be read as them.
                put!(self, async_if(*is_async), "with (");
                self.list(items, ", ", |printer, &WithItem { value, target }| {
                    put!(printer, value);
                    printer.optional(" as ", target);
                });
                put!(self, ")", *body);
            }
            StmtKind::Try(clauses) => self.try_statement(clauses),
            StmtKind::Match { subject, cases } => {
                put!(self, "match ", *subject, ":\n", Indent);
                for &Case { pattern, guard, body } in cases {
                    put!(self, Margin, "case ", pattern);
                    self.optional(" if ", guard);
                    put!(self, body);
                }
                put!(self, Dedent);
            }
            simple => {
                self.simple_statement(simple);
                put!(self, "\n");
            }
        }
    }

    fn simple_statement(&mut self, kind: &'a StmtKind) {
        match kind {
            &StmtKind::Expr(value) => put!(self, value),
            StmtKind::Assign { targets, value } => {
                self.joined(targets, " = ");
                put!(self, " = ", *value);
            }
            &StmtKind::Augment { target, op, value } => {
                put!(self, target, " ", op.text(), "= ", value);
            }
            &StmtKind::Annotate { target, annotation, value } => {
                put!(self, target, ": ", annotation);
                self.optional(" = ", value);
            }
            StmtKind::Type { name, parameters, value } => {
                put!(self, "type ", *name);
                self.type_parameters(parameters);
                put!(self, " = ", *value);
            }
            &StmtKind::Return(value) => {
                self.between("return", "", |printer| printer.optional(" ", value));
            }
            &StmtKind::Raise(None) => put!(self, "raise"),
            &StmtKind::Raise(Some((exception, cause))) => {
                put!(self, "raise ", exception);
                self.optional(" from ", cause);
            }
            StmtKind::Delete(targets) => {
                self.between("del ", "", |printer| printer.joined(targets, ", "));
            }
            &StmtKind::Assert { test, message } => {
                put!(self, "assert ", test);
                self.optional(", ", message);
            }
            StmtKind::Import(names) => {
                self.between("import ", "", |printer| printer.aliases(names));
            }
            StmtKind::From { level, module, names } => {
                put!(self, "from ");
                (0..*level).for_each(|_| put!(self, "."));
                self.joined(module, ".");
                put!(self, if names.is_empty() { " import *" } else { " import " });
                self.aliases(names);
            }
            StmtKind::Global(names) => {
                self.between("global ", "", |printer| printer.joined(names, ", "));
            }
            StmtKind::Nonlocal(names) => {
                self.between("nonlocal ", "", |printer| printer.joined(names, ", "));
            }
            StmtKind::Pass => put!(self, "pass"),
            StmtKind::Break => put!(self, "break"),
            StmtKind::Continue => put!(self, "continue"),
            _ => unreachable!("the statement is compound"),
        }
    }

    fn aliases(&mut self, names: &'a [Alias]) {
        self.list(names, ", ", |printer, Alias { path, alias }| {
            printer.joined(path, ".");
            printer.optional(" as ", *alias);
        });
    }

    fn clause(&mut self, keyword: &'a str, body: Option<Block>) {
        if let Some(body) = body {
            put!(self, Margin, keyword, body);
        }
    }

    fn decorators(&mut self, decorators: &'a [ExprId]) {
        self.list(decorators, "", |printer, &decorator| {
            put!(printer, "@", decorator, "\n", Margin);
        });
    }

    fn type_parameters(&mut self, parameters: &'a [TypeParameter]) {
        if !parameters.is_empty() {
            self.between("[", "]", |printer| printer.parameters(parameters));
        }
    }

    fn function(&mut self, function: &'a Function) {
        self.decorators(&function.decorators);
        put!(self, async_if(function.is_async), "def ", function.name);
        self.type_parameters(&function.type_parameters);
        self.between("(", ")", |printer| printer.parameters(&function.parameters));
        self.optional(" -> ", function.returns);
        put!(self, function.body);
    }

    fn class(&mut self, class: &'a Class) {
        self.decorators(&class.decorators);
        put!(self, "class ", class.name);
        self.type_parameters(&class.type_parameters);
        if !class.arguments.is_empty() {
            self.arguments(&class.arguments);
        }
        put!(self, class.body);
    }

    fn try_statement(&mut self, Try { body, handlers, otherwise, finally }: &'a Try) {
        put!(self, "try", *body);
        for &Handler { is_star, class, name, body } in handlers {
            put!(self, Margin, if is_star { "except*" } else { "except" });
            self.optional(" ", class);
            self.optional(" as ", name);
            put!(self, body);
        }
        self.clause("else", *otherwise);
        self.clause("finally", *finally);
    }
}

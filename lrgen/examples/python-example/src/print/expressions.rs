//! The pieces of an expression.

use super::{Piece, Printer};
use crate::ast::{
    Argument, Clause, Constant, Display, Entry, ExprId, ExprKind, Parameter, ParameterKind, UnaryOp,
};

/// Python reads 200 brackets inside each other, and a long sum would get more. Deeper than this, the
/// print has only the parentheses of the source.
const MOST_PARENTHESES: usize = 180;

fn is_application(kind: &ExprKind) -> bool {
    matches!(
        kind,
        ExprKind::Await(_)
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Compare(..)
            | ExprKind::Bool(..)
            | ExprKind::Conditional { .. }
            | ExprKind::Lambda(..)
            | ExprKind::Named(..)
            | ExprKind::Yield(_)
            | ExprKind::YieldFrom(_)
    )
}

impl<'a> Printer<'a> {
    pub(super) fn expression(&mut self, id: ExprId) {
        if self.wraps(id) {
            self.parentheses += 1;
            put!(self, "(");
            self.bare_expression(id);
            put!(self, Piece::Close);
        } else {
            self.bare_expression(id);
        }
    }

    fn wraps(&self, id: ExprId) -> bool {
        is_application(&self.tree[id].kind) && self.parentheses < MOST_PARENTHESES
    }

    fn has_parentheses(&self, id: ExprId) -> bool {
        self.wraps(id) || matches!(self.tree[id].kind, ExprKind::Parenthesized(_))
    }

    fn bare_expression(&mut self, id: ExprId) {
        let tree = self.tree;
        match &tree[id].kind {
            ExprKind::Name | ExprKind::Constant(_) | ExprKind::FString(_) => {
                put!(self, tree[id].span);
            }
            ExprKind::Concatenation(literals) => self.joined(literals, " "),
            &ExprKind::Parenthesized(inner) if self.has_parentheses(inner) => put!(self, inner),
            &ExprKind::Parenthesized(inner) => put!(self, "(", inner, ")"),
            ExprKind::Tuple(items) => match items[..] {
                [] => put!(self, "()"),
                [only] => put!(self, only, ","),
                _ => self.joined(items, ", "),
            },
            ExprKind::List(items) => self.between("[", "]", |printer| printer.joined(items, ", ")),
            ExprKind::Set(items) => self.between("{", "}", |printer| printer.joined(items, ", ")),
            ExprKind::Dict(entries) => {
                self.between("{", "}", |printer| printer.list(entries, ", ", Self::entry));
            }
            ExprKind::Comprehension(parts) => self.comprehension(parts.0, &parts.1),
            // `1.real` would start with a float.
            &ExprKind::Attribute(value, name)
                if tree[value].kind == ExprKind::Constant(Constant::Real) =>
            {
                put!(self, value, " .", name);
            }
            &ExprKind::Attribute(value, name) => put!(self, value, ".", name),
            &ExprKind::Subscript(value, index) => put!(self, value, "[", index, "]"),
            &ExprKind::Slice { lower, upper, step } => {
                self.optional("", lower);
                put!(self, ":");
                self.optional("", upper);
                self.optional(":", step);
            }
            ExprKind::Call(callee, arguments) => {
                put!(self, *callee);
                self.arguments(arguments);
            }
            &ExprKind::Starred(value) => put!(self, "*", value),
            &ExprKind::Await(operand) => put!(self, "await ", operand),
            &ExprKind::Unary(UnaryOp::Not, operand) => put!(self, "not ", operand),
            &ExprKind::Unary(op, operand) => put!(self, op.text(), operand),
            &ExprKind::Binary(left, op, right) => put!(self, left, " ", op.text(), " ", right),
            ExprKind::Compare(first, others) => {
                put!(self, *first);
                self.list(others, "", |printer, &(op, right)| {
                    put!(printer, " ", op.text(), " ", right);
                });
            }
            ExprKind::Bool(op, operands) => {
                put!(self, operands[0]);
                self.list(&operands[1..], "", |printer, &right| {
                    put!(printer, " ", op.text(), " ", right);
                });
            }
            &ExprKind::Conditional { then, test, otherwise } => {
                put!(self, then, " if ", test, " else ", otherwise);
            }
            ExprKind::Lambda(parameters, body) => {
                put!(self, if parameters.is_empty() { "lambda" } else { "lambda " });
                self.parameters(parameters);
                put!(self, ": ", *body);
            }
            &ExprKind::Named(name, value) => put!(self, name, " := ", value),
            &ExprKind::Yield(value) => {
                put!(self, "yield");
                self.optional(" ", value);
            }
            &ExprKind::YieldFrom(source) => put!(self, "yield from ", source),
        }
    }

    pub(super) fn between(
        &mut self,
        opener: &'a str,
        closer: &'a str,
        put_inside: impl FnOnce(&mut Self),
    ) {
        put!(self, opener);
        put_inside(self);
        put!(self, closer);
    }

    fn entry(&mut self, entry: &Entry) {
        self.optional("", entry.key);
        put!(self, if entry.key.is_some() { ": " } else { "**" }, entry.value);
    }

    fn comprehension(&mut self, display: Display, clauses: &'a [Clause]) {
        let (opener, item, value, closer) = match display {
            Display::Generator(item) => ("(", item, None, ")"),
            Display::List(item) => ("[", item, None, "]"),
            Display::Set(item) => ("{", item, None, "}"),
            Display::Dict(key, value) => ("{", key, Some(value), "}"),
        };
        put!(self, opener, item);
        self.optional(": ", value);
        for &Clause { is_async, target, source, ref conditions } in clauses {
            put!(self, if is_async { " async for " } else { " for " }, target, " in ", source);
            self.list(conditions, "", |printer, &condition| put!(printer, " if ", condition));
        }
        put!(self, closer);
    }

    pub(super) fn arguments(&mut self, arguments: &'a [Argument]) {
        let put_argument = |printer: &mut Self, argument: &Argument| match *argument {
            Argument::Plain(value) => put!(printer, value),
            Argument::Keyword(name, value) => put!(printer, name, "=", value),
            Argument::DoubleStarred(value) => put!(printer, "**", value),
        };
        self.between("(", ")", |printer| printer.list(arguments, ", ", put_argument));
    }

    pub(super) fn parameters(&mut self, parameters: &'a [Parameter]) {
        self.list(parameters, ", ", |printer, &Parameter { kind, name, annotation, default }| {
            let stars: &str = match kind {
                ParameterKind::Star => "*",
                ParameterKind::DoubleStar => "**",
                ParameterKind::Plain | ParameterKind::Slash | ParameterKind::LoneStar => "",
            };
            put!(printer, stars, name);
            printer.optional(": ", annotation);
            printer.optional("=", default);
        });
    }
}

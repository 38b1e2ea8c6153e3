//! The pieces of a pattern.

use super::Printer;
use crate::ast::{ExprId, ExprKind, PatternId, PatternKind};

impl Printer<'_> {
    pub(super) fn pattern(&mut self, id: PatternId) {
        let tree = self.tree;
        match &tree[id].kind {
            &PatternKind::Value(value) => self.value(value),
            PatternKind::Capture => put!(self, tree[id].span),
            &PatternKind::Star(name) => put!(self, "*", name),
            PatternKind::Sequence(items) => {
                self.between("[", "]", |printer| printer.joined(items, ", "));
            }
            PatternKind::Mapping(entries, rest) => self.between("{", "}", |printer| {
                printer.list(entries, ", ", |printer, &(key, pattern)| {
                    printer.value(key);
                    put!(printer, ": ", pattern);
                });
                printer.optional(if entries.is_empty() { "**" } else { ", **" }, *rest);
            }),
            PatternKind::Class(class, arguments) => {
                put!(self, *class, "(");
                self.list(arguments, ", ", |printer, &(keyword, pattern)| {
                    printer.optional("", keyword);
                    put!(printer, if keyword.is_some() { "=" } else { "" }, pattern);
                });
                put!(self, ")");
            }
            &PatternKind::As(inner, name) => put!(self, "(", inner, " as ", name, ")"),
            PatternKind::Or(choices) => {
                self.between("(", ")", |printer| printer.joined(choices, " | "));
            }
        }
    }

    /// In a pattern, `-1 + 2j` is one literal, and can have no parentheses inside.
    fn value(&mut self, id: ExprId) {
        let (real, imaginary) = match self.tree[id].kind {
            ExprKind::Binary(real, op, imaginary) => (real, Some((op, imaginary))),
            _ => (id, None),
        };
        if let ExprKind::Unary(op, number) = self.tree[real].kind {
            put!(self, op.text(), number);
        } else {
            put!(self, real);
        }
        if let Some((op, imaginary)) = imaginary {
            put!(self, " ", op.text(), " ", imaginary);
        }
    }
}

//! Writes a tree back as Python, with every operator application in parentheses. Names and literals
//! are as they were, f-strings too, since `f"{a+b=}"` has its own text as part of its value.
//!
//! A tree may be a million levels deep, so nothing here recurses. A node is turned into *pieces*, of
//! which some are nodes again, and those that are not written yet wait on a stack.

/// Adds pieces to a [`Printer`].
macro_rules! put {
    ($printer:expr, $($piece:expr),+) => {{ $($printer.pieces.push($piece.into());)+ }};
}

mod expressions;
mod patterns;
mod statements;

use crate::ast::{Block, ExprId, PatternId, Span, Stmt, Tree};

/// The module as text.
#[must_use]
pub fn print(tree: &Tree) -> String {
    let (mut text, mut depth): (String, usize) = Default::default();
    let mut printer = Printer { tree, pieces: Vec::new(), parentheses: 0 };
    let mut waiting: Vec<Piece> = tree[tree.body].iter().rev().map(Piece::Stmt).collect();
    while let Some(piece) = waiting.pop() {
        match piece {
            Piece::Text(own) => text += own,
            Piece::Source(span) => text += &tree[span],
            Piece::Margin => text.extend(std::iter::repeat_n("    ", depth)),
            Piece::Indent => depth += 1,
            Piece::Dedent => depth -= 1,
            Piece::Close => {
                printer.parentheses -= 1;
                text.push(')');
            }
            Piece::Expr(id) => printer.expression(id),
            Piece::Pattern(id) => printer.pattern(id),
            Piece::Stmt(statement) => printer.statement(statement),
            Piece::Block(block) => {
                put!(printer, ":\n", Piece::Indent);
                printer.pieces.extend(tree[block].iter().map(Piece::Stmt).chain([Piece::Dedent]));
            }
        }
        waiting.extend(printer.pieces.drain(..).rev());
    }
    text
}

#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    Source(Span),
    /// The blanks at the start of a line.
    Margin,
    Indent,
    Dedent,
    /// The `)` that ends an operator application.
    Close,
    Expr(ExprId),
    Pattern(PatternId),
    Stmt(&'a Stmt),
    /// With the colon before it.
    Block(Block),
}

macro_rules! pieces {
    ($($variant:ident($type:ty)),*) => {$(
        impl<'a> From<$type> for Piece<'a> {
            fn from(value: $type) -> Self {
                Self::$variant(value)
            }
        }
    )*};
}

pieces!(Text(&'a str), Source(Span), Expr(ExprId), Pattern(PatternId), Block(Block));

struct Printer<'a> {
    tree: &'a Tree<'a>,
    /// Those of the current node, in their order.
    pieces: Vec<Piece<'a>>,
    /// How many operator applications are open.
    parentheses: usize,
}

impl<'a> Printer<'a> {
    fn optional(&mut self, before: &'a str, piece: Option<impl Into<Piece<'a>>>) {
        if let Some(piece) = piece {
            put!(self, before, piece);
        }
    }

    fn list<T>(&mut self, items: &'a [T], separator: &'a str, put_item: impl Fn(&mut Self, &'a T)) {
        for (index, item) in items.iter().enumerate() {
            self.pieces.extend((index > 0).then_some(Piece::Text(separator)));
            put_item(self, item);
        }
    }

    fn joined(&mut self, items: &'a [impl Into<Piece<'a>> + Copy], separator: &'a str) {
        self.list(items, separator, |printer, &item| put!(printer, item));
    }
}

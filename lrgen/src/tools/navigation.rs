//! Finding one's way in a [`SyntaxTree`].

use std::cmp::Reverse;

use crate::diagnostics::{Diagnostics, Source, Span};
use crate::syntax;
use crate::syntax::concrete::{Node, NodeKind, SyntaxTree, Token};

impl SyntaxTree {
    /// Any text has a tree. Its syntax errors do not depend on any other file.
    pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Self {
        let mut tree: Self = syntax::tree(source, diagnostics);
        tree.nodes.sort_by_key(|node| (node.span.start, Reverse(node.span.end), node.kind));
        tree
    }

    /// The tokens that start before `offset`, blanks and comments too.
    pub fn tokens_before(&self, offset: usize) -> &[Token] {
        &self.tokens[..self.tokens.partition_point(|token| token.span.start < offset)]
    }

    /// The tokens that start in `span`, but for blanks and comments.
    pub fn tokens_in(&self, span: Span) -> impl DoubleEndedIterator<Item = Token> + use<'_> {
        let index = |offset: usize| self.tokens_before(offset).len();
        let tokens: &[Token] = &self.tokens[index(span.start)..index(span.end)];
        tokens.iter().copied().filter(|token| !token.kind.is_trivia())
    }

    /// The nodes that lie in `span`.
    pub fn within(&self, span: Span) -> impl Iterator<Item = Node> + use<'_> {
        let index = |offset: usize| self.nodes.partition_point(|node| node.span.start < offset);
        let nodes: &[Node] = &self.nodes[index(span.start)..index(span.end)];
        nodes.iter().copied().filter(move |node| node.span.end <= span.end)
    }

    /// The outermost nodes of `kind` in `span`.
    pub fn outermost(&self, span: Span, kind: NodeKind) -> impl Iterator<Item = Span> + use<'_> {
        let mut end: usize = 0;
        let spans = self.within(span).filter(move |node| node.kind == kind).map(|node| node.span);
        spans.filter(move |span| {
            let is_outside: bool = span.start >= end;
            end = end.max(span.end);
            is_outside
        })
    }

    /// The nodes that hold `offset` or end there, the innermost first.
    pub fn around(&self, offset: usize) -> impl Iterator<Item = Node> + use<'_> {
        let before: usize = self.nodes.partition_point(|node| node.span.start <= offset);
        self.nodes[..before].iter().rev().copied().filter(move |node| offset <= node.span.end)
    }

    pub fn innermost(&self, offset: usize, kind: NodeKind) -> Option<Span> {
        self.around(offset).find(|node| node.kind == kind).map(|node| node.span)
    }

    /// `entry` without the attributes that it starts with. Empty if it is an option.
    pub fn after_attributes(&self, entry: Span) -> Span {
        let mut rest: Span = entry;
        for attribute in self.outermost(entry, NodeKind::Attribute) {
            if attribute.start != rest.start {
                break;
            }
            let next: Option<Token> = self.tokens_in(Span::new(attribute.end, entry.end)).next();
            rest.start = next.map_or(entry.end, |token| token.span.start);
        }
        rest
    }

    pub fn body(&self, entry: Span) -> Option<Span> {
        self.outermost(entry, NodeKind::Body).next()
    }

    /// `entry` without its attributes and its body.
    pub fn head(&self, entry: Span) -> Span {
        Span::new(
            self.after_attributes(entry).start,
            self.body(entry).map_or(entry.end, |body| body.start),
        )
    }

    /// The text of the doc comments before `entry`, and among its attributes.
    pub fn docs(&self, source: &Source, entry: Span) -> String {
        let index = |offset: usize| self.tokens_before(offset).len();
        let before = self.tokens_before(entry.start).iter().rev();
        let first: usize = index(entry.start) - before.take_while(|t| t.kind.is_trivia()).count();
        let tokens = self.tokens[first..index(self.after_attributes(entry).start)].iter();
        syntax::docs(tokens.filter(|t| t.kind.is_trivia()).map(|token| source.slice(token.span)))
    }

    /// The first word of `entry` after its attributes. For a `pub rule` that is `pub`.
    pub fn keyword<'a>(&self, source: &'a Source, entry: Span) -> &'a str {
        let first: Option<Token> = self.tokens_in(self.after_attributes(entry)).next();
        first.map_or("", |token| source.slice(token.span))
    }
}

//! A position in a sequence of token trees. As it moves, it marks the nodes of the concrete syntax.

use std::cell::RefCell;

use super::token_tree::{TokenTree, is_group, is_punct, is_word, starts_with_punct, unraw};
use crate::diagnostics::{Code, Diagnostic, Fallible, Source, Span};
use crate::syntax::ast::{Matcher, Name};
use crate::syntax::concrete::{Delimiter, Node, NodeKind, Role, TokenKind};

/// The tokens of a file or of one group, of which some have been read.
#[derive(Clone)]
pub struct Cursor<'a> {
    pub source: &'a Source,
    nodes: &'a RefCell<Vec<Node>>,
    tokens: &'a [TokenTree<'a>],
    position: usize,
    /// The closing delimiter, or the empty span where the text ends.
    end: Span,
    /// The group has no closer.
    is_unclosed: bool,
}

impl<'a> Cursor<'a> {
    /// At the start of `part` of the source, which is made of `tokens`.
    pub fn new(
        source: &'a Source,
        part: Span,
        tokens: &'a [TokenTree<'a>],
        nodes: &'a RefCell<Vec<Node>>,
    ) -> Self {
        let end: usize = part.start + source.slice(part).trim_end().len();
        Self { source, nodes, tokens, position: 0, end: Span::new(end, end), is_unclosed: false }
    }

    pub fn mark(&self, kind: NodeKind, span: Span) {
        self.nodes.borrow_mut().push(Node { kind, span });
    }

    /// Marks what has been read since `start`, if anything has.
    pub fn mark_from(&self, kind: NodeKind, start: Span) {
        if self.previous().is_some_and(|last| last.span.start >= start.start) {
            self.mark(kind, start.to(self.previous_span()));
        }
    }

    /// The text of the doc comments that come next, before and among any attributes.
    pub fn docs(&self) -> String {
        let attributes = self.rest().chunks(2).take_while(|pair| is_punct(pair.first(), '#'));
        let trivia = self.rest().iter().take(2 * attributes.count() + 1).flat_map(|t| t.trivia);
        super::docs::text(trivia.map(|token| self.source.slice(token.span)))
    }

    pub fn rest(&self) -> &'a [TokenTree<'a>] {
        &self.tokens[self.position..]
    }

    /// What has been read since this was where `earlier` is.
    pub fn since(&self, earlier: &Self) -> &'a [TokenTree<'a>] {
        &self.tokens[earlier.position..self.position]
    }

    /// Whether the tokens have run out only because a closer is missing.
    pub fn is_cut_short(&self) -> bool {
        self.is_empty() && self.is_unclosed
    }

    pub fn is_empty(&self) -> bool {
        self.position == self.tokens.len()
    }

    pub fn peek(&self) -> Option<&'a TokenTree<'a>> {
        self.tokens.get(self.position)
    }

    pub fn previous(&self) -> Option<&'a TokenTree<'a>> {
        self.tokens[..self.position].last()
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.peek().map_or(self.end, |token| token.span)
    }

    pub fn previous_span(&self) -> Span {
        self.previous().map_or_else(|| self.span(), |token| token.span)
    }

    pub fn starts_line(&self) -> bool {
        self.source.line(self.previous_span().end) < self.source.line(self.span().start)
    }

    /// Passes one token, and returns its span.
    pub fn advance(&mut self) -> Span {
        let span: Span = self.span();
        self.skip(1);
        span
    }

    /// Passes a keyword, and returns its span.
    pub fn keyword(&mut self) -> Span {
        self.mark(NodeKind::Keyword, self.span());
        self.advance()
    }

    pub fn skip(&mut self, count: usize) {
        self.position = self.tokens.len().min(self.position + count);
    }

    pub fn is_punct(&self, operator: &str) -> bool {
        starts_with_punct(self.rest(), operator)
    }

    pub fn is_punct_after_next(&self, operator: &str) -> bool {
        self.rest().get(1..).is_some_and(|tokens| starts_with_punct(tokens, operator))
    }

    pub fn follows_punct(&self, character: char) -> bool {
        is_punct(self.previous(), character)
    }

    pub fn eat_punct(&mut self, operator: &str) -> bool {
        let is_there: bool = self.is_punct(operator);
        let start: Span = self.span();
        self.skip(if is_there { operator.len() } else { 0 });
        if is_there && operator.len() > 1 {
            self.mark_from(NodeKind::Operator, start);
        }
        is_there
    }

    pub fn expect_punct(&mut self, operator: &str) -> Fallible<()> {
        if self.eat_punct(operator) {
            Ok(())
        } else {
            self.missing(&format!("`{operator}`")).into()
        }
    }

    pub fn word(&self) -> Option<&'a str> {
        self.peek().filter(|token| token.kind == TokenKind::Word).map(|token| token.text)
    }

    pub fn is_word(&self, word: &str) -> bool {
        is_word(self.peek(), word)
    }

    /// Passes the keyword `word`, if it is next.
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.is_word(word).then(|| self.keyword()).is_some()
    }

    /// Reads an identifier. `what` names it for a message.
    pub fn name(&mut self, role: Role, what: &str) -> Fallible<Name> {
        let word: &str = self.word().ok_or_else(|| self.expected(what))?;
        self.mark(NodeKind::Name(role), self.span());
        Ok(Name { text: unraw(word).to_owned(), span: self.advance() })
    }

    pub fn literal(&self) -> Option<syn::Lit> {
        let token: &TokenTree = self.peek().filter(|token| token.kind == TokenKind::Literal)?;
        token.text.parse().ok().map(syn::Lit::new)
    }

    /// Reads a plain or a raw string, if one is next.
    pub fn matcher(&mut self) -> Fallible<Option<Matcher>> {
        let Some(syn::Lit::Str(string)) = self.literal() else { return Ok(None) };
        if !string.suffix().is_empty() {
            let message = format!("expected a space between the string and `{}`", string.suffix());
            return self.error(message).into();
        }
        let span: Span = self.advance();
        let is_regex: bool = self.source.slice(span).starts_with('r');
        Ok(Some(Matcher { text: string.value(), is_regex, span }))
    }

    pub fn string(&mut self) -> Fallible<Name> {
        let matcher: Matcher = self.matcher()?.ok_or_else(|| self.expected("a string"))?;
        Ok(Name { text: matcher.text, span: matcher.span })
    }

    pub fn number(&mut self) -> Fallible<usize> {
        if let Some(syn::Lit::Int(integer)) = self.literal()
            && let Ok(number) = integer.base10_parse::<u32>()
        {
            self.advance();
            return Ok(number as usize);
        }
        self.expected("a whole number below 2^32").into()
    }

    pub fn is_group(&self, delimiter: Delimiter) -> bool {
        is_group(self.peek(), delimiter)
    }

    /// Passes a group, if one is next, and returns a cursor at the start of its contents.
    pub fn group(&mut self, delimiter: Delimiter) -> Option<Self> {
        let group: &TokenTree = self.peek().filter(|_| self.is_group(delimiter))?;
        let end = Span::new(group.span.end - usize::from(!group.is_broken), group.span.end);
        self.advance();
        Some(Self {
            tokens: &group.inside,
            position: 0,
            end,
            is_unclosed: group.is_broken,
            ..*self
        })
    }

    /// As [`Self::expect_group`], for the braces around a declaration's entries.
    pub fn body(&mut self) -> Fallible<Self> {
        let body: Self = self.expect_group(Delimiter::Brace)?;
        self.mark(NodeKind::Body, self.previous_span());
        Ok(body)
    }

    pub fn expect_group(&mut self, delimiter: Delimiter) -> Fallible<Self> {
        let opener: &str = match delimiter {
            Delimiter::Brace => "`{`",
            Delimiter::Bracket => "`[`",
            Delimiter::Parenthesis => "`(`",
        };
        self.group(delimiter).ok_or_else(|| self.expected(opener).into())
    }

    pub fn expect_end(&self) -> Fallible<()> {
        if self.is_empty() { Ok(()) } else { self.expected(&self.describe(self.end)).into() }
    }

    /// Reads items between commas, up to and including a `>`.
    pub fn angled<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Fallible<T>,
    ) -> Fallible<Vec<T>> {
        let mut items: Vec<T> = Vec::new();
        while !self.eat_punct(">") {
            items.push(item(self)?);
            if !self.eat_punct(",") && !self.is_punct(">") {
                return self.expected("`,` or `>`").into();
            }
        }
        Ok(items)
    }

    /// The next token, or of a group only its opening.
    pub fn blame(&self) -> Span {
        self.peek().map_or(self.end, TokenTree::opening)
    }

    fn describe(&self, span: Span) -> String {
        match self.source.slice(span).lines().next() {
            Some(text) => format!("`{}`", text.chars().take(40).collect::<String>()),
            None => "the end of the file".to_owned(),
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Code::Syntax, message).at(self.blame())
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        self.error(format!("expected {what}, found {}", self.describe(self.blame())))
    }

    /// As [`Self::expected`], but something that should have ended a line is blamed on that line.
    pub fn missing(&self, what: &str) -> Diagnostic {
        let mut diagnostic: Diagnostic = self.expected(what);
        if self.starts_line() {
            let end: usize = self.previous_span().end;
            diagnostic.labels.clear();
            diagnostic = diagnostic.label(Span::new(end, end), format!("add {what} here"));
        }
        diagnostic
    }
}

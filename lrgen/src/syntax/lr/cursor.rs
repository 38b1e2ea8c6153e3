//! A position in a sequence of Rust tokens.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use crate::diagnostics::{Code, Diagnostic, Fallible, Source, Span};
use crate::syntax::ast::{Matcher, Name};

pub fn span_of(span: proc_macro2::Span) -> Span {
    let range = span.byte_range();
    Span::new(range.start, range.end)
}

pub fn is_punct(token: Option<&TokenTree>, character: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}

/// Whether `tokens` begin with the operator `operator`, written without spaces.
pub fn starts_with_punct(tokens: &[TokenTree], operator: &str) -> bool {
    operator.bytes().enumerate().all(|(index, byte)| match tokens.get(index) {
        Some(TokenTree::Punct(punct)) => {
            punct.as_char() == char::from(byte)
                && (index + 1 == operator.len() || punct.spacing() == Spacing::Joint)
        }
        _ => false,
    })
}

/// The tokens of a file or of one group, of which some have been read.
pub struct Cursor<'a> {
    pub source: &'a Source,
    tokens: Vec<TokenTree>,
    position: usize,
    /// Each doc comment, with the position of the token after it.
    docs: Vec<(usize, Span)>,
    /// The closing delimiter, or the empty span at the end of the file's text.
    end: Span,
}

impl<'a> Cursor<'a> {
    pub fn of_file(source: &'a Source, stream: TokenStream) -> Self {
        let end: usize = source.text.trim_end().len();
        Self::new(source, stream, Span::new(end, end))
    }

    /// One for each stretch that is from one file, so that no declaration runs on into the next.
    pub fn of_parts(source: &'a Source, stream: TokenStream) -> Vec<Self> {
        let mut tokens = stream.into_iter().peekable();
        let of_part = |part: Span| {
            let is_inside = |token: &TokenTree| span_of(token.span()).start < part.end;
            let end: usize = part.start + source.slice(part).trim_end().len();
            Self::new(
                source,
                std::iter::from_fn(|| tokens.next_if(is_inside)).collect(),
                Span::new(end, end),
            )
        };
        source.parts().into_iter().map(of_part).collect()
    }

    fn new(source: &'a Source, stream: TokenStream, end: Span) -> Self {
        let (mut tokens, mut docs): (Vec<TokenTree>, Vec<(usize, Span)>) = Default::default();
        let mut stream = stream.into_iter();
        while let Some(token) = stream.next() {
            // A doc comment arrives as an attribute whose tokens all have the comment's span.
            if is_punct(Some(&token), '#') && source.slice(span_of(token.span())).starts_with('/') {
                docs.push((tokens.len(), span_of(token.span())));
                stream.find(|token| matches!(token, TokenTree::Group(_)));
            } else {
                tokens.push(token);
            }
        }
        Self { source, tokens, position: 0, docs, end }
    }

    /// The text of the doc comments that come next, before and among any attributes.
    pub fn docs(&self) -> String {
        let attributes = self.rest().chunks(2).take_while(|pair| is_punct(pair.first(), '#'));
        let last: usize = self.position + 2 * attributes.count();
        let ahead = self.docs[self.docs.partition_point(|doc| doc.0 < self.position)..].iter();
        super::docs::text(ahead.take_while(|doc| doc.0 <= last).map(|doc| self.source.slice(doc.1)))
    }

    pub fn rest(&self) -> &[TokenTree] {
        &self.tokens[self.position..]
    }

    pub fn is_empty(&self) -> bool {
        self.position == self.tokens.len()
    }

    pub fn peek(&self) -> Option<&TokenTree> {
        self.tokens.get(self.position)
    }

    pub fn previous(&self) -> Option<&TokenTree> {
        self.tokens[..self.position].last()
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.peek().map_or(self.end, |token| span_of(token.span()))
    }

    pub fn previous_span(&self) -> Span {
        self.previous().map_or_else(|| self.span(), |token| span_of(token.span()))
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
        self.skip(if is_there { operator.len() } else { 0 });
        is_there
    }

    pub fn expect_punct(&mut self, operator: &str) -> Fallible<()> {
        if self.eat_punct(operator) {
            Ok(())
        } else {
            self.missing(&format!("`{operator}`")).into()
        }
    }

    pub fn word(&self) -> Option<String> {
        match self.peek() {
            Some(TokenTree::Ident(ident)) => Some(ident.to_string()),
            _ => None,
        }
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(self.peek(), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let is_there: bool = self.is_word(word);
        self.skip(is_there.into());
        is_there
    }

    /// Reads an identifier. `r#type` is the name `type`.
    pub fn name(&mut self, what: &str) -> Fallible<Name> {
        let word: String = self.word().ok_or_else(|| self.expected(what))?;
        Ok(Name { text: word.strip_prefix("r#").unwrap_or(&word).to_owned(), span: self.advance() })
    }

    /// Reads a plain or a raw string, if one is next.
    pub fn matcher(&mut self) -> Fallible<Option<Matcher>> {
        let Some(TokenTree::Literal(literal)) = self.peek() else { return Ok(None) };
        let syn::Lit::Str(string) = syn::Lit::new(literal.clone()) else { return Ok(None) };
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
        if let Some(TokenTree::Literal(literal)) = self.peek()
            && let syn::Lit::Int(integer) = syn::Lit::new(literal.clone())
            && let Ok(number) = integer.base10_parse::<u32>()
        {
            self.advance();
            return Ok(number as usize);
        }
        self.expected("a whole number below 2^32").into()
    }

    pub fn is_group(&self, delimiter: Delimiter) -> bool {
        matches!(self.peek(), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    /// Passes a group, if one is next, and returns a cursor at the start of its contents.
    pub fn group(&mut self, delimiter: Delimiter) -> Option<Cursor<'a>> {
        let Some(TokenTree::Group(group)) = self.peek() else { return None };
        if group.delimiter() != delimiter {
            return None;
        }
        let inner = Self::new(self.source, group.stream(), span_of(group.span_close()));
        self.advance();
        Some(inner)
    }

    pub fn expect_group(&mut self, delimiter: Delimiter) -> Fallible<Cursor<'a>> {
        let opener: &str = match delimiter {
            Delimiter::Brace => "`{`",
            Delimiter::Bracket => "`[`",
            Delimiter::Parenthesis | Delimiter::None => "`(`",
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
        match self.peek() {
            Some(TokenTree::Group(group)) => span_of(group.span_open()),
            _ => self.span(),
        }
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

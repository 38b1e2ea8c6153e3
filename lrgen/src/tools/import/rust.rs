//! A piece of Rust as a flat list of tokens, in which grmtools' `$1` and `$span` are words.

use std::ops::Range;

use super::scanner::{Kind, first_token, word_length};
use crate::diagnostics::Span;

pub struct Tokens<'a> {
    pub text: &'a str,
    /// Where the text starts in the file.
    origin: usize,
    list: Vec<Token>,
    pub has_comments: bool,
}

struct Token {
    kind: Kind,
    span: Span,
    /// The index after the token, and after all that it opens.
    after: usize,
    /// The index of the next `;` between the same brackets, or else of their end.
    statement_end: usize,
    group_end: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut new = Self { text, origin: 0, list: Vec::new(), has_comments: false };
        let mut span = Span::default();
        while span.end < text.len() {
            let rest: &str = &text[span.end..];
            let found: Result<(Kind, usize), &str> = match rest.as_bytes() {
                [b'$', b'$', ..] => Ok((Kind::Word, 2)),
                [b'$', ..] => Ok((Kind::Word, 1 + word_length(&rest[1..]))),
                _ => first_token(rest),
            };
            let Ok((kind, length)) = found else { break };
            span = Span::new(span.end, span.end + length);
            match kind {
                Kind::Blank => {}
                Kind::Comment => new.has_comments = true,
                _ => new.list.push(Token {
                    kind,
                    span,
                    after: new.list.len() + 1,
                    statement_end: 0,
                    group_end: 0,
                }),
            }
        }
        new.match_brackets();
        new
    }

    pub fn in_file(file: &'a str, span: Span) -> Self {
        Self { origin: span.start, ..Self::new(&file[span.range()]) }
    }

    fn match_brackets(&mut self) {
        let count: usize = self.list.len();
        let (mut ends, mut outer): ((usize, usize), Vec<(usize, usize)>) =
            ((count, count), Vec::new());
        for (index, token) in self.list.iter_mut().enumerate().rev() {
            match &self.text[token.span.range()] {
                ")" | "]" | "}" => {
                    outer.push(std::mem::replace(&mut ends, (index, index)));
                }
                "(" | "[" | "{" => {
                    token.after = count.min(ends.1 + 1);
                    ends = outer.pop().unwrap_or(ends);
                }
                ";" => ends.0 = index,
                _ => {}
            }
            (token.statement_end, token.group_end) = ends;
        }
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// The text of a token. There is none past the ends.
    pub fn at(&self, index: usize) -> &'a str {
        self.list.get(index).map_or("", |token| &self.text[token.span.range()])
    }

    pub fn before(&self, index: usize, distance: usize) -> &'a str {
        self.at(index.wrapping_sub(distance))
    }

    pub fn all(&self) -> impl Iterator<Item = &'a str> {
        (0..self.count()).map(|index| self.at(index))
    }

    pub fn kind(&self, index: usize) -> Option<Kind> {
        self.list.get(index).map(|token| token.kind)
    }

    pub fn is_string(&self, index: usize) -> bool {
        matches!(self.kind(index), Some(Kind::String | Kind::RawString))
    }

    /// The index after `texts`, if they start at `index`.
    pub fn matches(&self, index: usize, texts: &[&str]) -> Option<usize> {
        let mut pairs = texts.iter().zip(index..);
        pairs.all(|(text, index)| self.at(index) == *text).then_some(index + texts.len())
    }

    /// The method that is called at `index`, and the index after the call.
    pub fn call(&self, index: usize) -> Option<(&'a str, usize)> {
        (self.at(index) == "." && self.at(index + 2) == "(")
            .then(|| (self.at(index + 1), self.after(index + 2)))
    }

    /// The index after a token, or after the brackets that it opens.
    pub fn after(&self, index: usize) -> usize {
        self.list.get(index).map_or(index + 1, |token| token.after)
    }

    /// The indices in `range` that are in none of its brackets.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |&index| Some(self.after(index)))
            .take_while(move |&index| index < range.end)
    }

    pub fn statement_end(&self, index: usize) -> usize {
        self.list.get(index).map_or(self.count(), |token| token.statement_end)
    }

    pub fn group_end(&self, index: usize) -> usize {
        self.list.get(index).map_or(self.count(), |token| token.group_end)
    }

    /// Whether the word at `index` is a field, a method or a later segment of a path.
    pub fn is_member(&self, index: usize) -> bool {
        match (self.before(index, 2), self.before(index, 1)) {
            (".", ".") => false,
            before => matches!(before, (_, ".") | (":", ":")),
        }
    }

    pub fn starts_path(&self, index: usize) -> bool {
        !self.is_member(index) && self.matches(index + 1, &[":", ":"]).is_some()
    }

    /// Whether the word at `index` may be a variable or a function.
    pub fn is_free(&self, index: usize) -> bool {
        let is_field: bool =
            self.at(index + 1) == ":" && matches!(self.before(index, 1), "{" | ",");
        !(self.is_member(index) || self.starts_path(index) || is_field)
    }

    /// The indices at which `name` may be a variable or a function.
    pub fn free(&self, name: &str) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(move |&index| self.at(index) == name && self.is_free(index))
    }

    /// Where a token starts. Past the last one, that is the end of the text.
    pub fn offset(&self, index: usize) -> usize {
        self.list.get(index).map_or(self.text.len(), |token| token.span.start)
    }

    pub fn span(&self, index: usize) -> Span {
        let bytes: Span = self.bytes(index..index + 1);
        Span::new(self.origin + bytes.start, self.origin + bytes.end)
    }

    /// The bytes of the tokens in `range`, which is not empty.
    pub fn bytes(&self, range: Range<usize>) -> Span {
        let last: Option<&Token> = self.list.get(range.end - 1);
        Span::new(self.offset(range.start), last.map_or(self.text.len(), |token| token.span.end))
    }
}

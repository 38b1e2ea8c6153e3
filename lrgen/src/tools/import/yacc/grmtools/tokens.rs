//! A piece of Rust as a flat list of tokens, in which `$1` and `$span` are words.

use std::ops::Range;

use crate::diagnostics::Span;
use crate::tools::import::yacc::code::{CodeReader, Language, Piece};
use crate::tools::import::yacc::cursor::Cursor;

pub struct Tokens<'a> {
    pub text: &'a str,
    /// Where the text starts in the file.
    origin: usize,
    list: Vec<Token>,
    pub has_comments: bool,
}

struct Token {
    piece: Piece,
    range: Range<usize>,
    /// The index after it, and after all that it opens.
    after: usize,
    /// The index of the next `;` between the same brackets, or else of their end.
    statement_end: usize,
    group_end: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let (mut cursor, mut code) = (Cursor::new(text), CodeReader::new(Language::Rust));
        let mut new = Self { text, origin: 0, list: Vec::new(), has_comments: false };
        loop {
            let start: usize = cursor.offset;
            let piece: Piece = match code.piece(&mut cursor) {
                Ok(Some(Piece::Other(blank))) if blank.is_whitespace() => continue,
                Ok(Some(Piece::Comment)) => {
                    new.has_comments = true;
                    continue;
                }
                Ok(Some(Piece::Other('$'))) => {
                    if !cursor.eat("$") {
                        cursor.take_while(|letter| letter.is_alphanumeric() || letter == '_');
                    }
                    Piece::Word
                }
                Ok(Some(piece)) => piece,
                Ok(None) | Err(_) => break,
            };
            let (range, after) = (start..cursor.offset, new.list.len() + 1);
            new.list.push(Token { piece, range, after, statement_end: 0, group_end: 0 });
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
            match token.piece {
                Piece::Other(')' | ']' | '}') => {
                    outer.push(std::mem::replace(&mut ends, (index, index)));
                }
                Piece::Other('(' | '[' | '{') => {
                    token.after = count.min(ends.1 + 1);
                    ends = outer.pop().unwrap_or(ends);
                }
                Piece::Other(';') => ends.0 = index,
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
        self.list.get(index).map_or("", |token| &self.text[token.range.clone()])
    }

    pub fn before(&self, index: usize, distance: usize) -> &'a str {
        self.at(index.wrapping_sub(distance))
    }

    pub fn all(&self) -> impl Iterator<Item = &'a str> {
        (0..self.count()).map(|index| self.at(index))
    }

    pub fn piece(&self, index: usize) -> Option<Piece> {
        self.list.get(index).map(|token| token.piece)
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

    /// Whether the word at `index` may be a variable or a function, and is no member of anything.
    pub fn is_free(&self, index: usize) -> bool {
        let is_member: bool = self.before(index, 1) == "." && self.before(index, 2) != ".";
        let is_in_path: bool = self.before(index, 1) == ":" && self.before(index, 2) == ":"
            || self.matches(index + 1, &[":", ":"]).is_some();
        let is_field: bool =
            self.at(index + 1) == ":" && matches!(self.before(index, 1), "{" | ",");
        !(is_member || is_in_path || is_field)
    }

    /// Where a token starts. Past the last one, that is the end of the text.
    pub fn offset(&self, index: usize) -> usize {
        self.list.get(index).map_or(self.text.len(), |token| token.range.start)
    }

    pub fn span(&self, index: usize) -> Span {
        let bytes: Range<usize> = self.bytes(index..index + 1);
        Span::new(self.origin + bytes.start, self.origin + bytes.end)
    }

    /// The bytes of the tokens in `range`, which is not empty.
    pub fn bytes(&self, range: Range<usize>) -> Range<usize> {
        let last: Option<&Token> = self.list.get(range.end - 1);
        self.offset(range.start)..last.map_or(self.text.len(), |token| token.range.end)
    }

    /// The text with each range of bytes replaced. Of edits that overlap, the first counts.
    pub fn edited(&self, mut edits: Vec<(Range<usize>, String)>) -> String {
        edits.sort_by_key(|(range, _)| range.start);
        let (mut text, mut copied): (String, usize) = (String::new(), 0);
        for (range, new) in edits {
            if range.start >= copied {
                text.extend([&self.text[copied..range.start], &new]);
                copied = range.end;
            }
        }
        text + &self.text[copied..]
    }
}

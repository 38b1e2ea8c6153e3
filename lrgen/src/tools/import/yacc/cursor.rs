//! A place in the text of a yacc file.

use crate::diagnostics::{Code, Diagnostic, Fallible, Span};

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub offset: usize,
}

pub fn unclosed<T>(what: &str, start: usize) -> Fallible<T> {
    Diagnostic::error(Code::Unclosed, format!("this {what} is never closed"))
        .at(Span::new(start, start + 1))
        .into()
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.offset)
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn next(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.offset += character.len_utf8())
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there: bool = self.rest().starts_with(text);
        self.offset += if is_there { text.len() } else { 0 };
        is_there
    }

    pub fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let rest: &str = self.rest();
        let length: usize = rest.find(|character| !is_wanted(character)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    /// Goes to the end of the next `text`, if there is one.
    pub fn pass(&mut self, text: &str) -> bool {
        self.rest().find(text).inspect(|length| self.offset += length + text.len()).is_some()
    }

    /// Passes over a comment as they are between the symbols of a grammar.
    pub fn skip_comment(&mut self) -> Fallible<bool> {
        let start: usize = self.offset;
        if self.eat("//") {
            self.take_while(|character| character != '\n');
        } else if self.eat("/*") && !self.pass("*/") {
            return unclosed("comment", start);
        }
        Ok(self.offset > start)
    }
}

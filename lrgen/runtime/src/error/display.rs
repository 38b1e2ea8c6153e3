//! What an error says.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use lrgen_tables::terminal::Printable;

use super::message::Alternatives;
use super::{Cause, ErrorKind, ForeignError, Found, ParseError, Report};

impl<E: fmt::Display> ParseError<E> {
    /// The message with its line and column, the source line, and a caret under the span. If
    /// there is an [`opener`](Self::opener), it shows that too.
    ///
    /// The text has no final newline, and is safe to print whatever `source` holds.
    #[must_use]
    pub fn render(&self, file_name: impl fmt::Display, source: &str) -> String {
        self.report(file_name, source).to_string()
    }

    /// As [`render`](Self::render), for a grammar with `#![bytes]`.
    #[must_use]
    pub fn render_bytes(&self, file_name: impl fmt::Display, source: &[u8]) -> String {
        self.report(file_name, source).to_string()
    }

    /// What [`render`](Self::render) draws, as a value that can be given colours. `source` is text
    /// or bytes.
    pub fn report<'a>(
        &self,
        file_name: impl fmt::Display,
        source: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Report<'a> {
        let report =
            Report::new(self, file_name, source, self.span()).knowing(self.0.aside.positions);
        match self.opener() {
            Some(opener) => report.label(opener, "opened here"),
            None => report,
        }
    }
}

impl<E: fmt::Display> fmt::Display for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_cause(f)?;
        match self.0.repair.text.as_str() {
            "" => Ok(()),
            repair => write!(f, "; {repair}"),
        }
    }
}

impl<E: fmt::Display> ParseError<E> {
    fn write_cause(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found: &str = match &self.0.cause {
            Cause::Syntax(Found::Token(text) | Found::Invalid(text)) => text,
            Cause::Syntax(Found::Layout(what)) => what,
            Cause::Syntax(Found::Indentation(error)) => return write!(f, "{error}"),
            Cause::Syntax(Found::End) => "end of input",
            Cause::Syntax(Found::Unclosed(what)) => return write!(f, "unclosed {what}"),
            Cause::Syntax(Found::NotUtf8(bytes)) => return write!(f, "invalid UTF-8: {bytes}"),
            Cause::TooLong => {
                return write!(
                    f,
                    "the input is too long for a stream (the limit is {} bytes)",
                    usize::MAX - 1
                );
            }
            Cause::Syntax(Found::Foreign(ForeignError { message, .. })) => {
                return write!(f, "{}", Printable(message));
            }
            Cause::TooDeep { limit, unit } => {
                return write!(f, "the input nests too deeply (the limit is {limit} {unit})");
            }
            Cause::Ambiguous([first, second]) if first == second => {
                return write!(
                    f,
                    "this is ambiguous: it can be `{}` in two ways",
                    Printable(first)
                );
            }
            Cause::Ambiguous([first, second]) => {
                let (first, second) = (Printable(first), Printable(second));
                return write!(f, "this is ambiguous: it can be `{first}` or `{second}`");
            }
            Cause::TooComplex => {
                return f
                    .write_str("this can be read in so many ways that the parser gave up on it");
            }
            Cause::TooLarge { limit } => {
                return write!(
                    f,
                    "the input is too large for a tree (the limit is {limit} bytes, and as many nodes)"
                );
            }
            Cause::Mistake(text) => return write!(f, "{}", Printable(text)),
            Cause::Action(error) => return write!(f, "{}", Printable(&error.to_string())),
        };
        // A guard or a mode can make another token, or none, of the text of an expected one.
        let all: &[&str] = self.0.expected.wording.as_deref().unwrap_or(self.expected());
        let names: Vec<&str> = all.iter().copied().filter(|&name| name != found).collect();
        let remark: &str = match self.kind() {
            _ if names.len() == all.len() => "",
            ErrorKind::InvalidToken => ", which is no token here",
            _ => ", which is another token here",
        };
        match &names[..] {
            [] => write!(f, "unexpected {found}{remark}"),
            names => write!(f, "expected {}, found {found}{remark}", Alternatives(names)),
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for ParseError<E> {}

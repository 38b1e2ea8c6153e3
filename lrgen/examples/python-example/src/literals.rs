//! What the patterns of tokens leave unchecked: escapes, the ends of numbers, and the letters of names outside ASCII.

use std::ops::Range;

use crate::ast::{Constant, Expr, ExprId, ExprKind, Field, Part, Span};
use crate::builder::Builder;

/// Whether the prefix of a literal has `letter`, in either case.
fn has_prefix(literal: &[u8], letter: u8) -> bool {
    let mut prefix = literal.iter().take_while(|byte| byte.is_ascii_alphabetic());
    prefix.any(|byte| byte.eq_ignore_ascii_case(&letter))
}

/// What is wrong with the escape whose backslash comes before `rest`.
fn fault_of_escape(rest: &[u8], is_bytes: bool) -> Option<&'static str> {
    let number = |digits: usize| {
        let add = |number: u32, &digit: &u8| Some(number << 4 | char::from(digit).to_digit(16)?);
        rest.get(1..=digits)?.iter().try_fold(0, add)
    };
    match rest.first()? {
        b'x' => number(2).is_none().then_some("`\\x` needs 2 hexadecimal digits"),
        _ if is_bytes => None,
        b'u' => number(4).is_none().then_some("`\\u` needs 4 hexadecimal digits"),
        b'U' => (number(8).is_none_or(|code| code > 0x10_FFFF))
            .then_some("`\\U` needs 8 hexadecimal digits, up to 0010FFFF"),
        b'N' => {
            let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b" -".contains(byte);
            let length: usize = rest.iter().skip(2).take_while(is_in_name).count();
            (length == 0 || rest[1] != b'{' || rest.get(length + 2) != Some(&b'}'))
                .then_some("`\\N` needs the name of a character, in braces")
        }
        _ => None,
    }
}

impl<'src> Builder<'src> {
    fn bytes(&self, span: Span) -> &'src [u8] {
        &self.tree.source.as_bytes()[span.range()]
    }

    pub fn wide_identifier(&mut self, name: Span) {
        let mut letters = self.tree.source[name.range()].char_indices();
        let fits = |&(offset, letter): &(usize, char)| match offset {
            0 => letter == '_' || unicode_ident::is_xid_start(letter),
            _ => unicode_ident::is_xid_continue(letter),
        };
        if let Some((offset, letter)) = letters.find(|letter| !fits(letter)) {
            let start: usize = name.range().start + offset;
            let message = format!("U+{:04X} cannot stand here in a name", u32::from(letter));
            self.complain((start..start + letter.len_utf8()).into(), &message);
        }
    }

    /// Of the keywords, only the operators, `else`, `for` and `if` may cling to a number. `0o` starts an octal one.
    #[inline]
    pub fn number(&mut self, constant: Constant, span: Range<usize>) -> ExprId {
        let source: &[u8] = self.tree.source.as_bytes();
        if let ([b'a', b's', ..] | [b'f', b'r', ..], _) | ([b'o', ..], b"0") =
            (&source[span.end..], &source[span.clone()])
        {
            self.complain(
                span.clone().into(),
                "a blank must come between this number and the word",
            );
        }
        self.add(ExprKind::Constant(constant), span)
    }

    pub fn string(&mut self, span: Range<usize>) -> ExprId {
        let text: &[u8] = self.bytes(span.clone().into());
        let is_bytes: bool = has_prefix(text, b'b');
        if is_bytes && !text.is_ascii() {
            self.complain(span.clone().into(), "bytes can have only ASCII characters");
        }
        if !has_prefix(text, b'r') {
            self.check_escapes(span.clone().into(), is_bytes);
        }
        self.add(
            ExprKind::Constant(if is_bytes { Constant::Bytes } else { Constant::String }),
            span,
        )
    }

    /// Checks those that start in `span`. The quote after it ends any that is unfinished.
    fn check_escapes(&mut self, span: Span, is_bytes: bool) {
        let (source, mut span): (&[u8], Range<usize>) = (self.tree.source.as_bytes(), span.range());
        while let Some(found) =
            source.get(span.clone()).and_then(|rest| memchr::memchr(b'\\', rest))
        {
            let backslash: usize = span.start + found;
            span.start = backslash + 2;
            if let Some(message) = fault_of_escape(&source[backslash + 1..], is_bytes) {
                self.complain((backslash..span.start).into(), message);
            }
        }
    }

    /// `start` has its prefix and its opening quote.
    pub fn f_string(&mut self, start: Span, parts: Vec<Part>, span: Range<usize>) -> ExprId {
        let start: &[u8] = self.bytes(start);
        let quote: &[u8] =
            &start[start.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()..];
        let (mut next, mut formats): (Option<&[Part]>, Vec<&[Part]>) = (Some(&parts), Vec::new());
        let mut is_format: bool = false;
        while let Some(parts) = next {
            for part in parts {
                match part {
                    Part::Text(text) => {
                        self.check_text(*text, has_prefix(start, b'r'), is_format.then_some(quote));
                    }
                    Part::Field(Field { format, .. }) => formats.extend(format.as_deref()),
                }
            }
            (next, is_format) = (formats.pop(), true);
        }
        self.add(ExprKind::FString(parts), span)
    }

    /// The mode of a format does not know the `quote` of its string, so that is checked here.
    fn check_text(&mut self, span: Span, is_raw: bool, quote: Option<&[u8]>) {
        let text: &[u8] = self.bytes(span);
        if text.starts_with(b"\\") {
            if !is_raw {
                self.check_escapes(span, false);
            }
        } else if let Some(quote) = quote
            && (memchr::memmem::find(text, quote).is_some()
                || quote.len() == 1 && memchr::memchr2(b'\r', b'\n', text).is_some())
        {
            self.complain(span, "the string ends in this format, before the `}` of its field");
        }
    }

    /// Strings side by side are one node.
    pub fn concatenate(&mut self, left: ExprId, right: ExprId, span: Range<usize>) -> ExprId {
        let first: ExprId = match &self.tree[left].kind {
            ExprKind::Concatenation(literals) => literals[0],
            _ => left,
        };
        let is_bytes = |id: ExprId| self.tree[id].kind == ExprKind::Constant(Constant::Bytes);
        if is_bytes(first) != is_bytes(right) {
            self.complain(self.tree[right].span, "bytes and text cannot stand side by side");
        }
        match self.node_mut(left) {
            Expr { kind: ExprKind::Concatenation(literals), span: whole } => {
                literals.push(right);
                *whole = span.into();
                left
            }
            _ => self.add(ExprKind::Concatenation(vec![left, right]), span),
        }
    }
}

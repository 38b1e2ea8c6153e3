//! The tokens of Rust as the importers need them. The scanner of `.lr` files finds each one, but here
//! a lifetime is one token, and a literal has no suffix, since LALRPOP lets a name follow at once.

use crate::diagnostics::{Diagnostic, Fallible, Span};
use crate::syntax;
use crate::syntax::concrete::{Flaw, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Blank,
    /// An identifier, a keyword or a number.
    Word,
    /// LALRPOP's name in backticks.
    Escaped,
    Lifetime,
    String,
    RawString,
    Character,
    Comment,
    /// Any other character, by itself.
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    /// 1 for an opening bracket, and -1 for a closing one.
    pub fn nesting(&self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

/// The tokens of a LALRPOP file, or of Rust, without the blanks.
pub fn scan(text: &str) -> Fallible<Vec<Token<'_>>> {
    let (mut tokens, mut start): (Vec<Token>, usize) = (Vec::new(), 0);
    while start < text.len() {
        let rest: &str = &text[start..];
        let found: Result<(Kind, usize), &str> = match rest.as_bytes() {
            [b'`', ..] => {
                rest[1..].find('`').map(|inside| (Kind::Escaped, inside + 2)).ok_or("name")
            }
            [b'b' | b'c', b'"', ..] => Ok((Kind::Word, 1)),
            _ => first_token(rest),
        };
        let (kind, length): (Kind, usize) =
            found.map_err(|what| Diagnostic::unclosed(what, Span::new(start, start + 1)))?;
        if kind != Kind::Blank {
            tokens.push(Token {
                kind,
                text: &rest[..length],
                span: Span::new(start, start + length),
            });
        }
        start += length;
    }
    Ok(tokens)
}

/// The tokens of text that has been scanned before, or is made of such, without the comments.
pub fn code_tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens: Vec<Token> = scan(text).unwrap_or_default();
    tokens.retain(|token| token.kind != Kind::Comment);
    tokens
}

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub fn word_length(text: &str) -> usize {
    text.find(|character| !is_in_word(character)).unwrap_or(text.len())
}

/// The kind and the length of the token that `text` starts with. The error names what is never closed.
pub fn first_token(text: &str) -> Result<(Kind, usize), &'static str> {
    let (kind, length): (TokenKind, usize) = syntax::first_token(text);
    let is_literal: bool =
        matches!(kind, TokenKind::Literal | TokenKind::Invalid(Flaw::BadLiteral));
    let quoted_end: Option<usize> = text[..length].rfind(['"', '\'', '#']).map(|last| last + 1);
    Ok(match (kind, quoted_end.filter(|_| is_literal), text.as_bytes()) {
        (TokenKind::Invalid(Flaw::UnclosedComment), ..) => return Err("comment"),
        (TokenKind::Invalid(Flaw::UnclosedString), ..) | (_, None, [b'\'', b'\\', ..]) => {
            return Err("string");
        }
        (TokenKind::Blank, ..) => (Kind::Blank, length),
        (TokenKind::Comment, ..) => (Kind::Comment, length),
        (_, Some(end), [b'\'', ..] | [b'b', b'\'', ..]) => (Kind::Character, end),
        (_, Some(end), [b'r', ..] | [b'b' | b'c', b'r', ..]) => (Kind::RawString, end),
        (_, Some(end), _) => (Kind::String, end),
        (_, None, [b'\'', ..]) => (Kind::Lifetime, 1 + word_length(&text[1..])),
        _ if is_literal || kind == TokenKind::Word => (Kind::Word, length),
        _ if text.starts_with(is_in_word) => (Kind::Word, word_length(text)),
        _ => (Kind::Sign, text.chars().next().map_or(0, char::len_utf8)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_may_follow_a_literal_at_once() {
        let text = r##"b"\q"A r#"x"#B `a b`'c'd 'input r#if 1.5 /* /* */ */“"##;
        let tokens =
            scan(text).unwrap().into_iter().map(|token| format!("{:?} {}", token.kind, token.text));
        assert_eq!(
            tokens.collect::<Vec<_>>().join(", "),
            "Word b, String \"\\q\", Word A, RawString r#\"x\"#, Word B, Escaped `a b`, Character 'c', Word d, \
             Lifetime 'input, Word r#if, Word 1.5, Comment /* /* */ */, Sign “"
        );
    }
}

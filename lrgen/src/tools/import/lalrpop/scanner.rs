//! Splits a LALRPOP file, or Rust, into tokens. Rust's own lexer would not do: LALRPOP has names in
//! backticks, and lets a word follow a string at once.

use crate::diagnostics::{Code, Diagnostic, Fallible, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An identifier, a keyword or a number.
    Word,
    /// A name in backticks.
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

pub fn scan(text: &str) -> Fallible<Vec<Token<'_>>> {
    let (mut tokens, mut rest): (Vec<Token>, &str) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let start: usize = text.len() - rest.len();
        let (kind, length): (Kind, Option<usize>) = token(first, rest);
        let Some(length) = length else {
            let what: &str = match kind {
                Kind::Comment => "comment",
                Kind::Escaped => "name",
                _ => "string",
            };
            let opener = Span::new(start, start + 1);
            return Diagnostic::error(Code::Unclosed, format!("unclosed {what}"))
                .label(opener, "it opens here")
                .into();
        };
        tokens.push(Token { kind, text: &rest[..length], span: Span::new(start, start + length) });
        rest = rest[length..].trim_start();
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

fn word_length(text: &str) -> usize {
    text.find(|character| !is_in_word(character)).unwrap_or(text.len())
}

/// The length is None if the token is never closed.
fn token(first: char, text: &str) -> (Kind, Option<usize>) {
    match first {
        '/' if text.starts_with("//") => (Kind::Comment, text.find('\n').or(Some(text.len()))),
        '/' if text.starts_with("/*") => (Kind::Comment, block_comment(text)),
        '"' => (Kind::String, quoted(text)),
        '`' => (Kind::Escaped, text[1..].find('`').map(|inside| inside + 2)),
        '\'' if text[1..].starts_with('\\') || text.chars().nth(2) == Some('\'') => {
            (Kind::Character, quoted(text))
        }
        '\'' => (Kind::Lifetime, Some(1 + word_length(&text[1..]))),
        _ if is_in_word(first) => word(text),
        _ => (Kind::Sign, Some(first.len_utf8())),
    }
}

/// A word may be the start of a raw string, or of a raw identifier.
fn word(text: &str) -> (Kind, Option<usize>) {
    let (word, rest): (&str, &str) = text.split_at(word_length(text));
    if !matches!(word, "r" | "br" | "cr") {
        return (Kind::Word, Some(word.len()));
    }
    let (hashes, after): (&str, &str) =
        rest.split_at(rest.len() - rest.trim_start_matches('#').len());
    match after.strip_prefix('"') {
        Some(inside) => {
            let end: Option<usize> = inside.find(&format!("\"{hashes}"));
            (Kind::RawString, end.map(|end| text.len() - inside.len() + end + 1 + hashes.len()))
        }
        None if hashes == "#" && word_length(after) > 0 => {
            (Kind::Word, Some(word.len() + 1 + word_length(after)))
        }
        None => (Kind::Word, Some(word.len())),
    }
}

/// Up to the next quotation mark like the first, unless that has a backslash.
fn quoted(text: &str) -> Option<usize> {
    let (bytes, mut index): (&[u8], usize) = (text.as_bytes(), 1);
    while *bytes.get(index)? != bytes[0] {
        index += 1 + usize::from(bytes[index] == b'\\');
    }
    Some(index + 1)
}

fn block_comment(text: &str) -> Option<usize> {
    let (mut depth, mut index): (usize, usize) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(index..index + 2)? {
            b"/*" => (depth, index) = (depth + 1, index + 2),
            b"*/" => (depth, index) = (depth - 1, index + 2),
            _ => index += 1,
        }
    }
    Some(index)
}

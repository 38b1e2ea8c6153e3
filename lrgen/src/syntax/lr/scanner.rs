//! Splits text into the tokens of Rust, with blanks and comments. What is no token becomes an invalid
//! one, so the scanner never fails and loses nothing.

use proc_macro2::{Literal, TokenStream};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::diagnostics::Span;
use crate::syntax::concrete::{Delimiter, Flaw, Token, TokenKind};

/// The search for a closing quote may go to the end of the file each time, so there must be a last.
const MOST_FLAWS: usize = 100;
const PUNCTUATION: &[u8] = b"~!@#$%^&*-=+|;:,<.>/?";

/// How to take a string that has a line break.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strings {
    /// As Rust does.
    Trusted,
    /// As unclosed, if it seems to end at the opening quote of another. For a file that is known
    /// to have a mistake.
    Doubted,
}

/// A token's kind and its length.
type Match = (TokenKind, usize);

/// The tokens of `part` of `text`.
pub fn scan(text: &str, part: Span, strings: Strings) -> Vec<Token> {
    let (mut tokens, mut start, mut flaws): (Vec<Token>, usize, usize) =
        (Vec::new(), part.start, 0);
    while start < part.end {
        let rest: &str = &text[start..part.end];
        let (kind, length): Match = if flaws < MOST_FLAWS {
            next(rest, strings)
        } else {
            (TokenKind::Invalid(Flaw::Unread), rest.len())
        };
        let mut span = Span::new(start, start + length);
        flaws += usize::from(matches!(kind, TokenKind::Invalid(_)));
        if kind == TokenKind::Invalid(Flaw::UnclosedString) {
            span.start = take_back_strings(text, &mut tokens, start);
        }
        tokens.push(Token { kind, span });
        start = span.end;
    }
    tokens
}

/// The kind and the length of the token that `text` starts with.
pub fn first_token(text: &str) -> (TokenKind, usize) {
    next(text, Strings::Trusted)
}

fn next(rest: &str, strings: Strings) -> Match {
    let first: char = rest.chars().next().unwrap_or_default();
    match rest.as_bytes() {
        [b'/', b'/', ..] => (TokenKind::Comment, line_length(rest)),
        [b'/', b'*', ..] => block_comment(rest.as_bytes()),
        [b'(', ..] => (TokenKind::Open(Delimiter::Parenthesis), 1),
        [b'[', ..] => (TokenKind::Open(Delimiter::Bracket), 1),
        [b'{', ..] => (TokenKind::Open(Delimiter::Brace), 1),
        [b')', ..] => (TokenKind::Close(Delimiter::Parenthesis), 1),
        [b']', ..] => (TokenKind::Close(Delimiter::Bracket), 1),
        [b'}', ..] => (TokenKind::Close(Delimiter::Brace), 1),
        [b'"', ..]
        | [b'b' | b'c' | b'r', b'"', ..]
        | [b'r', b'#', b'"' | b'#', ..]
        | [b'b' | b'c', b'r', b'"' | b'#', ..] => string(rest, strings),
        [b'\'', ..] => character(rest, 1).unwrap_or_else(|| lifetime(rest)),
        [b'b', b'\'', ..] => character(rest, 2).unwrap_or((TokenKind::Invalid(Flaw::Stray), 1)),
        [b'r', b'#', ..] => checked(TokenKind::Word, &rest[..2 + word_length(&rest[2..])]),
        [b'0'..=b'9', ..] => number(rest),
        [byte, ..] if PUNCTUATION.contains(byte) => (TokenKind::Punct, 1),
        _ if is_blank(first) => (TokenKind::Blank, run_length(rest, is_blank)),
        _ if starts_word(first) => (TokenKind::Word, word_length(rest)),
        _ => stray(rest),
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200e}' | '\u{200f}')
}

fn starts_word(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

fn run_length(text: &str, is_member: fn(char) -> bool) -> usize {
    text.find(|character| !is_member(character)).unwrap_or(text.len())
}

fn word_length(text: &str) -> usize {
    if text.starts_with(starts_word) { run_length(text, is_xid_continue) } else { 0 }
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// `text` as a token of `kind`, if Rust agrees. The finer rules, as for escapes, are proc-macro2's.
fn checked(kind: TokenKind, text: &str) -> Match {
    let flaw: Flaw = if kind == TokenKind::Literal { Flaw::BadLiteral } else { Flaw::Stray };
    (if text.parse::<TokenStream>().is_ok() { kind } else { TokenKind::Invalid(flaw) }, text.len())
}

fn block_comment(bytes: &[u8]) -> Match {
    let (mut depth, mut length): (usize, usize) = (1, 2);
    while depth > 0 {
        (depth, length) = match bytes[length..] {
            [b'/', b'*', ..] => (depth + 1, length + 2),
            [b'*', b'/', ..] => (depth - 1, length + 2),
            [_, ..] => (depth, length + 1),
            [] => return (TokenKind::Invalid(Flaw::UnclosedComment), length),
        };
    }
    (TokenKind::Comment, length)
}

fn string(rest: &str, strings: Strings) -> Match {
    let letters: usize = run_length(rest, char::is_alphabetic);
    let quote: usize = letters + run_length(&rest[letters..], |character| character == '#');
    let Some(inside) = rest[quote..].strip_prefix('"') else {
        return (TokenKind::Invalid(Flaw::Stray), quote);
    };
    let length: Option<usize> = if rest[..letters].ends_with('r') {
        let closer: String = format!("\"{}", &rest[letters..quote]);
        inside.find(&closer).map(|length| length + closer.len())
    } else {
        past_quote(inside, b'"')
    };
    let runs_away = |&end: &usize| {
        let after: &str = &rest[end..];
        strings == Strings::Doubted
            && rest[..end].contains('\n')
            && has_odd_quotes(&after[..line_length(after)])
    };
    let Some(end) = length.map(|length| quote + 1 + length).filter(|end| !runs_away(end)) else {
        return (TokenKind::Invalid(Flaw::UnclosedString), line_length(rest));
    };
    let text: &str = &rest[..end + word_length(&rest[end..])];
    let is_plain: bool = text.starts_with("r\"") || quote == 0 && !text.contains('\\');
    if is_plain && text.len() == end {
        (TokenKind::Literal, text.len())
    } else {
        checked(TokenKind::Literal, text)
    }
}

/// The length up to and including the first `quote` that has no backslash before it.
fn past_quote(text: &str, quote: u8) -> Option<usize> {
    let mut length: usize = 0;
    loop {
        match *text.as_bytes().get(length)? {
            b'\\' => length += 2,
            byte if byte == quote => return Some(length + 1),
            _ => length += 1,
        }
    }
}

fn has_odd_quotes(line: &str) -> bool {
    line.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "").matches('"').count() % 2 == 1
}

/// In `"( Expr ")"`, it is the last quote that has no partner, but the first that lacks one: a quote
/// that clings to what is before it was meant to close. Returns where the unclosed string starts,
/// and removes the tokens from there on.
fn take_back_strings(text: &str, tokens: &mut Vec<Token>, mut start: usize) -> usize {
    let clings = |start: usize| {
        text[start..].starts_with('"') && text[..start].ends_with(|before: char| !is_blank(before))
    };
    let mut index: usize = tokens.len();
    while index > 0 && clings(start) && !text[tokens[index - 1].span.range()].contains('\n') {
        index -= 1;
        let Token { kind, span } = tokens[index];
        if kind == TokenKind::Literal && text[span.range()].contains('"') {
            // As in `"a" ("b`: a literal with a blank after it was meant as it stands.
            if text[span.end..].starts_with(is_blank) {
                break;
            }
            start = span.start;
            tokens.truncate(index);
        }
    }
    start
}

/// A character literal whose content starts at `start`, if it looks like one.
fn character(rest: &str, start: usize) -> Option<Match> {
    let first: char = rest[start..].chars().next()?;
    let length: usize = if first == '\\' {
        past_quote(&rest[start..], b'\'').filter(|&n| !rest[start..start + n].contains('\n'))?
    } else {
        rest[start + first.len_utf8()..].starts_with('\'').then_some(first.len_utf8() + 1)?
    };
    let end: usize = start + length;
    Some(checked(TokenKind::Literal, &rest[..end + word_length(&rest[end..])]))
}

fn lifetime(rest: &str) -> Match {
    let name: &str = rest[1..].strip_prefix("r#").unwrap_or(&rest[1..]);
    let (word, after): (&str, &str) = name.split_at(word_length(name));
    let is_raw: bool = name.len() + 1 < rest.len();
    let is_valid: bool =
        !word.is_empty() && !after.starts_with('\'') && (is_raw || !after.starts_with('#'));
    if is_valid { (TokenKind::Punct, 1) } else { stray(rest) }
}

fn number(rest: &str) -> Match {
    let mut length: usize = run_length(rest, is_xid_continue);
    if let Some(fraction) = rest[length..].strip_prefix('.')
        && rest[..length].bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
        && !fraction.starts_with(|next| next == '.' || starts_word(next))
    {
        let has_digits: bool = fraction.starts_with(|next: char| next.is_ascii_digit());
        length += 1 + if has_digits { run_length(fraction, is_xid_continue) } else { 0 };
    }
    if let Some(exponent) = rest[length..].strip_prefix(['+', '-']) {
        let signed: &str = &rest[..length + 1 + run_length(exponent, is_xid_continue)];
        if signed.parse::<Literal>().is_ok() {
            return (TokenKind::Literal, signed.len());
        }
    }
    checked(TokenKind::Literal, &rest[..length])
}

/// One character; or, if that is a quote of the wrong kind, all that it quotes.
fn stray(rest: &str) -> Match {
    let quoted: Option<usize> = rest.strip_prefix(['\'', '“', '‘']).and_then(|inside| {
        let (offset, closer) = inside.match_indices(['\'', '”', '’', '“', '‘', '\n']).next()?;
        matches!(closer, "'" | "”" | "’")
            .then_some(rest.len() - inside.len() + offset + closer.len())
    });
    let first: usize = rest.chars().next().map_or(0, char::len_utf8);
    (TokenKind::Invalid(Flaw::Stray), quoted.unwrap_or(first))
}

#[cfg(test)]
mod tests {
    use super::super::brackets;
    use super::*;

    #[test]
    fn a_text_is_flawless_just_if_it_is_made_of_rust_tokens() {
        let pieces: Vec<&str> = "r b c br cr r# # \" \" ' ' \\ \\n \\x7f \\xff \\u{1} 0 1 0x 0b 2 . e E + - _ self a é \
            · ٣ → \u{200e} \u{feff} / * /* */ // /// ! \n ( ) { } f32 \0"
            .split(' ')
            .chain([" "])
            .collect();
        let (mut random, mut valid) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..60_000 {
            let chosen = (0..random.usize(1..7)).map(|_| pieces[random.usize(..pieces.len())]);
            let text: String = std::iter::once(" ").chain(chosen).collect();
            let scanned = |strings| scan(&text, Span::new(0, text.len()), strings);
            for tokens in [Strings::Trusted, Strings::Doubted].map(scanned) {
                assert_eq!(tokens.iter().map(|t| &text[t.span.range()]).collect::<String>(), text);
            }
            let is_flawless = brackets::is_flawless(&scanned(Strings::Trusted));
            // Rust reserves such as `a"b"`, which in a grammar is two symbols.
            let spaced = scanned(Strings::Trusted).into_iter().map(|token| {
                let is_whole = matches!(token.kind, TokenKind::Word | TokenKind::Literal);
                text[token.span.range()].to_owned() + if is_whole { " " } else { "" }
            });
            let rust: String = if is_flawless { spaced.collect() } else { text.clone() };
            assert_eq!(is_flawless, rust.parse::<TokenStream>().is_ok(), "{text:?}");
            valid += usize::from(is_flawless);
        }
        assert!(valid > 10_000);
    }
}

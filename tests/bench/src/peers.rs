//! Feeds LALRPOP and grmtools from the scanner that lrgen's parsers have.

use std::fmt::Debug;
use std::ops::Range;

use cfgrammar::{NewlineCache, Span, TIdx};
use lrgen_runtime::LexError;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::Lexeme;

/// What a generated `tokens(source)` returns.
pub trait Tokens: Iterator<Item = (Result<Self::Token, LexError>, Range<usize>)> {
    type Token: Copy + Debug;
}

impl<T: Copy + Debug, I: Iterator<Item = (Result<T, LexError>, Range<usize>)>> Tokens for I {
    type Token = T;
}

pub fn for_lalrpop<I: Tokens>(
    tokens: I,
) -> impl Iterator<Item = Result<(usize, I::Token, usize), LexError>> {
    tokens.map(|(token, span)| Ok((span.start, token?, span.end)))
}

/// The names that a token may have in a yacc grammar: that of its variant, or else its text.
fn names(token: impl Debug, text: &str) -> [String; 2] {
    [format!("{token:?}"), text.to_owned()]
}

/// The `token_epp` of a parser from grmtools.
type NameOf = fn(TIdx<u16>) -> Option<&'static str>;

/// `number` tells tokens apart, and `count` is how many the parser has.
pub fn for_grmtools<I: Tokens>(
    source: &str,
    tokens: I,
    number: impl Fn(I::Token) -> usize,
    name_of: NameOf,
    count: u16,
) -> LRNonStreamingLexer<'_, '_, DefaultLexerTypes<u16>> {
    let mut ids: [Option<u16>; 256] = [None; 256];
    let lexemes = tokens.filter_map(|(token, span)| {
        let token: I::Token = token.ok()?;
        let id: &mut Option<u16> = &mut ids[number(token)];
        *id = id.or_else(|| {
            let named = |name: &String| (0..count).find(|&id| name_of(TIdx(id)) == Some(name));
            names(token, &source[span.clone()]).iter().find_map(named)
        });
        Some(Ok(DefaultLexeme::new((*id)?, span.start, span.len())))
    });
    LRNonStreamingLexer::new(source, lexemes.collect(), NewlineCache::new())
}

pub fn span(lexeme: Result<DefaultLexeme<u16>, DefaultLexeme<u16>>) -> Span {
    lexeme.unwrap_or_else(|inserted| inserted).span()
}

pub fn range(span: Span) -> Range<usize> {
    span.start()..span.end()
}

pub fn with<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

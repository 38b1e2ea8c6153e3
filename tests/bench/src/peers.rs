//! Feeds the peers from the logos lexer that lrgen's parsers have.

use std::fmt::{Debug, Write};
use std::fs;
use std::ops::Range;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cfgrammar::{NewlineCache, Span, TIdx};
use lrgen_runtime::LexError;
use lrgen_runtime::logos::Logos;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::Lexeme;

use crate::process::{in_bench, output};
use crate::race::best_of;

macro_rules! generated {
    ($($module:ident = $file:literal;)*) => {$(
        #[allow(warnings, clippy::all, clippy::pedantic)]
        pub mod $module { include!(concat!(env!("OUT_DIR"), "/", $file, ".rs")); }
    )*};
}

pub trait Token<'src>: Logos<'src, Source = str, Error = LexError, Extras = ()> + Copy + Debug {}

impl<'src, T: Logos<'src, Source = str, Error = LexError, Extras = ()> + Copy + Debug> Token<'src> for T {}

pub fn for_lalrpop<'src, T: Token<'src>>(source: &'src str) -> impl Iterator<Item = Result<(usize, T, usize), LexError>> {
    T::lexer(source).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}

/// The names that a token may have in a yacc grammar: that of its variant, or else its text.
fn names(token: impl Debug, text: &str) -> [String; 2] {
    [format!("{token:?}"), text.to_owned()]
}

/// `number` tells tokens apart, and `name_of` is the `token_epp` of a parser that has `count`.
pub fn for_grmtools<'src, T: Token<'src>>(
    source: &'src str,
    number: impl Fn(T) -> usize,
    (name_of, count): (fn(TIdx<u16>) -> Option<&'static str>, u16),
) -> LRNonStreamingLexer<'src, 'src, DefaultLexerTypes<u16>> {
    let mut ids: [Option<u16>; 256] = [None; 256];
    let lexemes = T::lexer(source).spanned().filter_map(|(token, span)| {
        let token: T = token.ok()?;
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

/// The rows of Bison's parser and of the lexer. Calling C would need `unsafe`, so the parser is a
/// program that gets the tokens ready, and the lexer's time is added to its own.
pub fn bison_and_lexer<'src, T: Token<'src>>(name: &str, source: &'src str, digest: u64) -> Result<[(&'static str, Duration); 2]> {
    let (folder, mut list) = (tempfile::tempdir()?, String::new());
    for (token, span) in T::lexer(source).spanned() {
        writeln!(list, "{:?} {} {}", token?, span.start, span.end)?;
    }
    fs::write(folder.path().join("source"), source)?;
    fs::write(folder.path().join("tokens"), list)?;
    let run = |command: &mut Command| output(command.current_dir(&folder));
    let options = "--token-table -Dapi.token.raw -Dapi.pure=full -o parser.c".split(' ');
    run(Command::new("bison").args(options).arg(in_bench(&format!("grammars/{name}.bison.y"))))?;
    run(Command::new("cc").args(["-O3", "parser.c", "-o", "parser", "-I"]).arg(in_bench("grammars")))?;
    let line: String = run(Command::new(folder.path().join("parser")).args(["source", "tokens"]))?;
    let (seconds, theirs) = line.trim().split_once(' ').context("no digest")?;
    ensure!(theirs == digest.to_string(), "Bison's parser gives {theirs}, and not {digest}");
    let lexing: Duration = best_of(|| T::lexer(source).count());
    Ok([("Bison, in C", lexing + Duration::from_secs_f64(seconds.parse()?)), ("the lexer alone", lexing)])
}

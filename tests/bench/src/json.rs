//! JSON to a tree.

use anyhow::Result;
use fastrand::Rng;
use lrgen_runtime::logos::{Lexer, Logos};

pub use self::direct::Token;
use self::theirs::grmtools;
use crate::peers::{for_grmtools, for_lalrpop};
use crate::race::{INPUT_BYTES, Race};

generated! {
    direct = "json_direct";
    table = "json_table";
    lalrpop = "json_lalrpop";
    ascent = "json_ascent";
    theirs = "json_grmtools";
}

#[derive(PartialEq)]
pub enum Value<'src> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'src str),
    Array(Vec<Self>),
    Object(Vec<(&'src str, Self)>),
}

impl Value<'_> {
    fn count(&self) -> u64 {
        1 + match self {
            Self::Array(items) => items.iter().map(Self::count).sum(),
            Self::Object(members) => members.iter().map(|(_, value)| value.count()).sum(),
            _ => 0,
        }
    }
}

pub fn run(row: Option<usize>) -> Result<()> {
    let source: &str = input(INPUT_BYTES).leak();
    let race = Race {
        part: "json",
        source,
        large: &|| input(10 * INPUT_BYTES).leak(),
        digest: &|| Ok(direct::parse_value(source)?.count()),
        runners: &[
            ("lrgen", &|source| direct::parse_value(source).ok()),
            ("lrgen's tables", &|source| table::parse_value(source).ok()),
            ("hand-written", &by_hand),
            ("LALRPOP", &|source| {
                lalrpop::ValueParser::new().parse(source, for_lalrpop::<Token>(source)).ok()
            }),
            ("LALRPOP, recursive ascent", &|source| {
                ascent::ValueParser::new().parse(source, for_lalrpop::<Token>(source)).ok()
            }),
            ("grmtools", &|source| {
                grmtools::parse(&for_grmtools(
                    source,
                    |token: Token| token as usize,
                    (grmtools::token_epp, 11),
                ))
                .0
            }),
        ],
    };
    race.run::<Token>(row)
}

fn input(bytes: usize) -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), "[null".to_owned());
    while text.len() < bytes {
        text.extend([",\n", &random_value(random, 0)]);
    }
    text + "]"
}

fn random_value(random: &mut Rng, depth: usize) -> String {
    let word =
        |random: &mut Rng| (0..random.usize(2..14)).map(|_| random.lowercase()).collect::<String>();
    let length: usize = random.usize(..8);
    match random.usize(..if depth < 4 { 12 } else { 8 }) {
        0 => ["null", "true", "false"][random.usize(..3)].to_owned(),
        1 | 2 => random.i32(-1000..100_000).to_string(),
        3 => format!("{:.3}", random.f64() * 1000.0),
        4..8 => format!("\"{}\"", word(random)),
        8 => {
            let items: Vec<String> = (0..length).map(|_| random_value(random, depth + 1)).collect();
            format!("[{}]", items.join(", "))
        }
        _ => {
            let member = |_| format!("\"{}\": {}", word(random), random_value(random, depth + 1));
            format!("{{{}}}", (0..length).map(member).collect::<Vec<String>>().join(", "))
        }
    }
}

#[inline]
pub fn number<'src>(text: &str) -> Value<'src> {
    Value::Number(text.parse().unwrap_or(f64::NAN))
}

#[inline]
pub fn unquoted(text: &str) -> &str {
    &text[1..text.len() - 1]
}

fn by_hand(source: &str) -> Option<Value<'_>> {
    let lexer = &mut Token::lexer(source);
    value(next(lexer)?, lexer).filter(|_| lexer.next().is_none())
}

#[inline]
fn next(lexer: &mut Lexer<Token>) -> Option<Token> {
    lexer.next()?.ok()
}

/// Recursive descent. `first` has just been read, and no token is read ahead.
fn value<'src>(first: Token, lexer: &mut Lexer<'src, Token>) -> Option<Value<'src>> {
    Some(match first {
        Token::Null => Value::Null,
        Token::True => Value::Bool(true),
        Token::False => Value::Bool(false),
        Token::Number => number(lexer.slice()),
        Token::String => Value::String(unquoted(lexer.slice())),
        Token::LBracket => Value::Array(list(lexer, Token::RBracket, value)?),
        Token::LBrace => Value::Object(list(lexer, Token::RBrace, |first, lexer| {
            let key: &str = (first == Token::String).then(|| unquoted(lexer.slice()))?;
            next(lexer).filter(|&token| token == Token::Colon)?;
            Some((key, value(next(lexer)?, lexer)?))
        })?),
        _ => return None,
    })
}

#[inline]
fn list<'src, T>(
    lexer: &mut Lexer<'src, Token>,
    closer: Token,
    item: impl Fn(Token, &mut Lexer<'src, Token>) -> Option<T>,
) -> Option<Vec<T>> {
    let (mut items, mut first): (Vec<T>, Token) = (Vec::new(), next(lexer)?);
    if first == closer {
        return Some(items);
    }
    loop {
        items.push(item(first, lexer)?);
        match next(lexer)? {
            Token::Comma => first = next(lexer)?,
            last => return (last == closer).then_some(items),
        }
    }
}

//! JSON to a tree.

use anyhow::Result;
use fastrand::Rng;

pub use self::scanner::{Token, tokens};
use self::theirs::grmtools;
use crate::by_hand;
use crate::peers::{for_grmtools, for_lalrpop};
use crate::race::{INPUT_BYTES, Race, Runner};
use crate::settings::Settings;

variants!("json", "lrgen", parse_value, recover_value -> Value<'static>);

generated! {
    contextual = "json_contextual";
    scanner = "json_scanner";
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

pub fn run(settings: &Settings) -> Result<()> {
    let source: &str = input(INPUT_BYTES).leak();
    let others: &[Runner<Value>] = &[
        ("lrgen, `#![contextual]`", &|source| contextual::parse_value(source).ok()),
        ("hand-written", &by_hand::json::parse),
        ("LALRPOP, tables", &|source| {
            lalrpop::ValueParser::new().parse(source, for_lalrpop(tokens(source))).ok()
        }),
        ("LALRPOP, recursive ascent", &|source| {
            ascent::ValueParser::new().parse(source, for_lalrpop(tokens(source))).ok()
        }),
        ("grmtools", &|source| {
            grmtools::parse(&for_grmtools(
                source,
                tokens(source),
                |token: Token| token as usize,
                grmtools::token_epp,
                11,
            ))
            .0
        }),
    ];
    let race = Race {
        part: "json",
        source,
        digest: &|| Ok(auto::parse_value(source)?.count()),
        runners: &[RUNNERS, others].concat(),
    };
    race.run(tokens, settings)
}

pub fn input(bytes: usize) -> String {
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

//! Expressions with seven levels of precedence, evaluated.

use anyhow::Result;
use fastrand::Rng;

pub use self::scanner::{Token, tokens};
use self::theirs::grmtools;
use crate::by_hand;
use crate::peers::{for_grmtools, for_lalrpop};
use crate::race::{INPUT_BYTES, Race, Runner};
use crate::settings::Settings;

pub mod layered {
    variants!("layered", "lrgen, layered", parse_expr, recover_expr -> u64);
}

mod ranked {
    variants!("ranked", "lrgen, `precedence`", parse_expr, recover_expr -> u64);
}

generated! {
    external = "external_auto";
    scanner = "layered_scanner";
    lalrpop = "expressions_lalrpop";
    ascent = "expressions_ascent";
    theirs = "expressions_grmtools";
}

pub fn run(settings: &Settings) -> Result<()> {
    let source: &str = input(INPUT_BYTES).leak();
    let others: &[Runner<u64>] = &[
        ("lrgen, `extern` tokens", &|source| external::parse_expr(tokens(source), source).ok()),
        ("hand-written", &by_hand::expressions::parse),
        ("LALRPOP, tables", &|source| {
            lalrpop::ExprParser::new().parse(source, for_lalrpop(tokens(source))).ok()
        }),
        ("LALRPOP, recursive ascent", &|source| {
            ascent::ExprParser::new().parse(source, for_lalrpop(tokens(source))).ok()
        }),
        ("grmtools", &|source| {
            grmtools::parse(&for_grmtools(
                source,
                tokens(source),
                |token: Token| token as usize,
                grmtools::token_epp,
                14,
            ))
            .0
        }),
    ];
    let race = Race {
        part: "expressions",
        source,
        digest: &|| Ok(layered::auto::parse_expr(source)?),
        runners: &[layered::RUNNERS, ranked::RUNNERS, others].concat(),
    };
    race.run(tokens, settings)
}

/// A sum of random expressions, so that each of them bears on the value.
pub fn input(bytes: usize) -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), "0".to_owned());
    while text.len() < bytes {
        text += " + (";
        write_expression(&mut text, random, 0);
        text += ")";
    }
    text
}

fn write_expression(text: &mut String, random: &mut Rng, depth: usize) {
    const OPERATORS: [&str; 10] = ["|", "^", "&", "<<", ">>", "+", "-", "*", "/", "%"];
    for operand in 0..random.usize(2..8) {
        if operand > 0 {
            text.extend([" ", OPERATORS[random.usize(..OPERATORS.len())], " "]);
        }
        *text += ["-", "~"].get(random.usize(..20)).unwrap_or(&"");
        if depth < 6 && random.u8(..6) == 0 {
            text.push('(');
            write_expression(text, random, depth + 1);
            text.push(')');
        } else {
            *text += &random.u32(..10_000).to_string();
        }
    }
}

#[inline]
pub fn number(digits: &str) -> u64 {
    digits
        .bytes()
        .fold(0, |value, digit| value.wrapping_mul(10).wrapping_add((digit - b'0').into()))
}

#[inline]
pub fn shift_left(left: u64, right: u64) -> u64 {
    left << (right % 4)
}

#[inline]
pub fn shift_right(left: u64, right: u64) -> u64 {
    left >> (right % 4)
}

#[inline]
pub fn divide(left: u64, right: u64) -> u64 {
    left / (right | 1)
}

#[inline]
pub fn remainder(left: u64, right: u64) -> u64 {
    left % (right | 1)
}

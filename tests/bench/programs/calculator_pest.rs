//! The library of `calculator_lrgen.rs`, on pest.

use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
WHITESPACE = _{ WHITE_SPACE }
input = _{ SOI ~ sum ~ EOI }
sum = { term ~ (add ~ term)* }
term = { atom ~ (multiply ~ atom)* }
atom = _{ number | "(" ~ sum ~ ")" }
add = { "+" | "-" }
multiply = { "*" | "/" }
number = @{ ASCII_DIGIT+ }
"#]
struct Calculator;

pub fn evaluate(source: &str) -> Result<i64, String> {
    let mut pairs = Calculator::parse(Rule::input, source).map_err(|error| error.to_string())?;
    Ok(value(pairs.next().unwrap()))
}

fn value(pair: Pair<Rule>) -> i64 {
    if pair.as_rule() == Rule::number {
        return pair.as_str().parse().unwrap();
    }
    let mut parts = pair.into_inner();
    let mut left: i64 = value(parts.next().unwrap());
    while let (Some(operator), Some(right)) = (parts.next(), parts.next().map(value)) {
        match operator.as_str() {
            "+" => left += right,
            "-" => left -= right,
            "*" => left *= right,
            _ => left /= right,
        }
    }
    left
}

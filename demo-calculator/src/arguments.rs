//! The command line. An expression may start with `-`, which rules out a common parser of options.

use std::collections::HashMap;

use crate::calc::{Token, tokens};

pub const HELP: &str = "\
Translates arithmetic to quads, and runs them.

Usage: demo-calculator [--trace] [EXPRESSION] [NAME=VALUE]...

An expression has names, whole numbers, parentheses, + - * / and div. It may be assigned,
as in \"x = a + b\". Without one, lines are read from standard input. With a NAME=VALUE,
the quads are run as well.

Options:
  --trace     Show the stack, the remaining input and the action of each step
  -h, --help  Show this text

Example: demo-calculator \"(a + b) * c\" a=1 b=2 c=3";

#[derive(Default)]
pub struct Arguments {
    pub expression: Option<String>,
    pub bindings: HashMap<String, i64>,
    pub traces: bool,
    pub wants_help: bool,
}

impl Arguments {
    pub fn parse(words: impl Iterator<Item = String>) -> Result<Self, String> {
        let mut arguments = Self::default();
        for word in words {
            match (word.as_str(), word.split_once('=').filter(|(name, _)| is_name(name))) {
                ("--", _) => {}
                ("--trace", _) => arguments.traces = true,
                ("-h" | "--help", _) => arguments.wants_help = true,
                _ if word
                    .strip_prefix("--")
                    .is_some_and(|name| name.len() > 1 && is_name(name)) =>
                {
                    return Err(format!("there is no option `{word}`"));
                }
                // Before the expression, `x=a+b` is the expression.
                (_, Some((name, value)))
                    if arguments.expression.is_some() || value.parse::<i128>().is_ok() =>
                {
                    let value = value.parse().map_err(|_| {
                        format!("the value of `{name}` is not a whole number of 64 bits")
                    })?;
                    arguments.bindings.insert(name.to_owned(), value);
                }
                _ if arguments.expression.is_none() => arguments.expression = Some(word),
                _ => {
                    return Err(format!(
                        "expected NAME=VALUE, found {word:?}; put the expression in quotes"
                    ));
                }
            }
        }
        Ok(arguments)
    }
}

fn is_name(text: &str) -> bool {
    tokens(text).eq([(Ok(Token::Name), 0..text.len())])
}

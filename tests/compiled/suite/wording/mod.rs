//! Names of rules, openers, mistakes, and all else that a syntax error says.

pub mod details;
mod mistakes;
mod names;
mod random;

use lrgen_runtime::{ParseError, Recovered};

fn messages<T>(recovered: &Recovered<T>) -> Vec<String> {
    recovered.errors.iter().map(ParseError::to_string).collect()
}

//! A library that has its parser in `src/parser.rs`, as `lrgen generate` wrote it.

mod parser;

pub fn evaluate(source: &str) -> Result<i64, String> {
    parser::parse_sum(source).map_err(|error| error.to_string())
}

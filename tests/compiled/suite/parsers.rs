//! The compiled grammars. Each has both back ends, and runs on tables outside `both!`.

use lrgen_runtime::{ParseError, Recovered};

/// The value of an expression on the modules of [`grammars`], which both back ends must give.
macro_rules! both {
    ($body:expr) => {
        lrgen_tests::back_ends::both(|| {
            #[allow(clippy::wildcard_imports)]
            use crate::parsers::grammars::*;
            $body
        })
    };
}

/// A module for each file in `tests/grammars`.
pub mod grammars {
    const HERE: &str = "grammars";
    include!(concat!(env!("OUT_DIR"), "/grammars.rs"));
}

pub type Parsed = Result<String, ParseError>;

/// The functions of a random grammar. Each logs the actions that it runs.
pub struct Driver {
    pub parse: fn(&str, &mut Vec<usize>) -> Parsed,
    pub recover: fn(&str, &mut Vec<usize>) -> Recovered<String>,
    pub push: fn(&str, &mut Vec<usize>) -> Parsed,
}

/// What a function of a [`Driver`] gives for `source`, and its log.
pub fn logged<T>(function: fn(&str, &mut Vec<usize>) -> T, source: &str) -> (T, Vec<usize>) {
    let mut log = Vec::new();
    (function(source, &mut log), log)
}

macro_rules! driver {
    ($module:ident, text) => {
        Driver {
            parse: $module::parse_s,
            recover: $module::recover_s,
            push: |source, log| {
                let mut parser = $module::SParser::new();
                for (token, span) in $module::tokens(source) {
                    parser.feed(token.unwrap(), &source[span.clone()], span, log)?;
                }
                parser.finish(log)
            },
        }
    };
    ($module:ident, letters) => {
        Driver {
            parse: |source, log| $module::parse_s(crate::fixtures::letters(source), log),
            recover: |source, log| $module::recover_s(crate::fixtures::letters(source), log),
            push: |source, log| {
                let mut parser = $module::SParser::new();
                for (token, span) in crate::fixtures::letters(source) {
                    parser.feed(token.unwrap(), span, log)?;
                }
                parser.finish(log)
            },
        }
    };
}

pub mod plain {
    use super::Driver;

    include!(concat!(env!("OUT_DIR"), "/plain.rs"));
}

pub mod forking {
    use super::Driver;

    include!(concat!(env!("OUT_DIR"), "/forking.rs"));
}

pub mod named {
    use super::Driver;

    include!(concat!(env!("OUT_DIR"), "/named.rs"));
}

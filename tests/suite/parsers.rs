//! The compiled grammars, once for each back end.

use lrgen_runtime::{ParseError, Recovered};

/// The value of an expression, which must be the same with the modules of either back end.
macro_rules! both {
    ($body:expr) => {
        crate::parsers::same(
            {
                #[allow(clippy::wildcard_imports)]
                use crate::parsers::direct::*;
                $body
            },
            {
                #[allow(clippy::wildcard_imports)]
                use crate::parsers::table::*;
                $body
            },
        )
    };
}

#[track_caller]
#[expect(clippy::needless_pass_by_value)]
pub fn same<T: PartialEq + std::fmt::Debug>(direct: T, table: T) -> T {
    assert_eq!(direct, table, "the back ends differ");
    direct
}

pub type Parsed = Result<String, ParseError>;

/// The functions of a random grammar. Each logs the actions that it runs.
pub struct Driver {
    pub parse: fn(&str, &mut Vec<usize>) -> Parsed,
    pub recover: fn(&str, &mut Vec<usize>) -> Recovered<String>,
    pub push: fn(&str, &mut Vec<usize>) -> Parsed,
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

pub mod direct {
    use super::Driver;
    include!(concat!(env!("OUT_DIR"), "/direct.rs"));
}

pub mod table {
    use super::Driver;
    include!(concat!(env!("OUT_DIR"), "/table.rs"));
}

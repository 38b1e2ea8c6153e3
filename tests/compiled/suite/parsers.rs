//! The compiled grammars, once for each back end: direct code in one function, as a release build
//! has it, and tables.

use lrgen_runtime::{ParseError, Recovered};

/// The value of an expression, which must be the same with the modules of every back end.
macro_rules! both {
    ($body:expr) => {
        crate::parsers::same([both!(direct, $body), both!(table, $body)])
    };
    ($back_end:ident, $body:expr) => {{
        #[allow(clippy::wildcard_imports)]
        use crate::parsers::$back_end::*;
        $body
    }};
}

#[track_caller]
pub fn same<T: PartialEq + std::fmt::Debug>([direct, table]: [T; 2]) -> T {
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
        super::Driver {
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
        super::Driver {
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

/// The functions of a featured grammar. Each ends the log of events with its outcome.
pub struct Logged {
    pub parse: fn(&str),
    pub trace: fn(&str),
    pub recover: fn(&str),
    pub push: fn(&str),
}

macro_rules! logged {
    ($module:ident, text) => {
        logged!($module, std::convert::identity, $module::tokens, |source, span| (&source[span.clone()],))
    };
    ($module:ident, letters) => {
        logged!($module, crate::log::letters, crate::log::letters, |source, span| ())
    };
    ($module:ident, $input:path, $tokens:path, |$source:ident, $span:ident| ($($text:expr,)?)) => {{
        use crate::actions::events::end;
        use crate::log::{Stamp, note};
        super::Logged {
            parse: |source| end($module::parse_s($input(source), Stamp).map_err(|e| e.span())),
            trace: |source| end($module::trace_s($input(source), Stamp, |_| {}).map_err(|e| e.span())),
            recover: |source| {
                let recovered = $module::recover_s($input(source), Stamp);
                recovered.errors.iter().for_each(|error| note(format!("error {:?} {error}", error.span())));
                end(recovered.value.ok_or(0..0));
            },
            push: |$source| {
                let push = || {
                    let mut parser = $module::SParser::new();
                    for (token, $span) in $tokens($source) {
                        parser.feed(token.unwrap(), $($text,)? $span, Stamp)?;
                    }
                    parser.finish(Stamp)
                };
                end(push().map_err(|error| error.span()));
            },
        }
    }};
}

pub mod direct {
    const HERE: &str = "direct";
    include!(concat!(env!("OUT_DIR"), "/direct.rs"));
}

pub mod table {
    const HERE: &str = "table";
    include!(concat!(env!("OUT_DIR"), "/table.rs"));
}

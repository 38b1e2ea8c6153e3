// Added to rustpython-parser. Each function calls `done` with its result, before that is dropped.

use crate::lexer::LexResult;
use crate::{Mode, Tok};
use std::fmt::Debug;

#[cfg(ours)]
mod repairing {
    include!(concat!(env!("OUT_DIR"), "/repairing.rs"));
}

fn lexer(text: &str) -> impl Iterator<Item = LexResult> + '_ {
    let marker = Ok((Tok::StartModule, Default::default()));
    std::iter::once(marker).chain(crate::lexer::lex(text, Mode::Module))
}

pub fn lex(text: &str, done: &mut dyn FnMut(&dyn Debug)) {
    for token in lexer(text) {
        std::hint::black_box(&token);
    }
    done(&());
}

#[cfg(theirs)]
pub fn parse(text: &str, done: &mut dyn FnMut(&dyn Debug)) {
    let tokens = lexer(text).map(|item| item.map(|(token, at)| (at.start(), token, at.end())));
    done(&crate::python::TopParser::new().parse(tokens).unwrap());
}

#[cfg(ours)]
macro_rules! racer {
    ($name:ident, $function:path, $($value:tt)*) => {
        pub fn $name(text: &str, done: &mut dyn FnMut(&dyn Debug)) {
            let locations = lrgen_runtime::Locations::new();
            let tokens = lexer(text).map(|item| match item {
                Ok((token, at)) => (Ok(token), locations.span(at.start(), at.end())),
                Err(error) => (Err(error), locations.span(Default::default(), Default::default())),
            });
            done(&$function(tokens, &locations) $($value)*);
        }
    };
}

#[cfg(ours)]
racer!(parse, crate::python::parse_top, .unwrap());
#[cfg(ours)]
racer!(recover, repairing::recover_top, .value.unwrap());

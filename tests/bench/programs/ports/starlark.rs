// Added to starlark_syntax. Each function calls `done` with its result, before that is dropped.

use crate::codemap::CodeMap;
use crate::eval_exception::EvalException;
use crate::lexer::{Lexer, Token};
use crate::syntax::Dialect;
use crate::syntax::state::ParserState;
use std::fmt::Debug;

#[cfg(ours)]
mod repairing {
    include!(concat!(env!("OUT_DIR"), "/repairing.rs"));
}

type Lexeme = Result<(usize, Token, usize), EvalException>;

fn lexer<'a>(text: &'a str, codemap: &CodeMap) -> impl Iterator<Item = Lexeme> + 'a {
    let lexer = Lexer::new(text, &Dialect::Extended, codemap.clone());
    lexer.filter(|token| !matches!(token, Ok((_, Token::Comment(_), _))))
}

pub fn lex(text: &str, done: &mut dyn FnMut(&dyn Debug)) {
    for token in lexer(text, &CodeMap::new(String::new(), text.to_owned())) {
        std::hint::black_box(&token);
    }
    done(&());
}

#[cfg(theirs)]
pub fn parse(text: &str, done: &mut dyn FnMut(&dyn Debug)) {
    let (codemap, errors) = (&CodeMap::new(String::new(), text.to_owned()), &mut Vec::new());
    let state = &mut ParserState { codemap, dialect: &Dialect::Extended, errors };
    done(&super::grammar::StarlarkParser::new().parse(state, lexer(text, codemap)).unwrap());
}

#[cfg(ours)]
macro_rules! racer {
    ($name:ident, $function:path, $($value:tt)*) => {
        pub fn $name(text: &str, done: &mut dyn FnMut(&dyn Debug)) {
            let (codemap, errors) = (&CodeMap::new(String::new(), text.to_owned()), &mut Vec::new());
            let state = &mut ParserState { codemap, dialect: &Dialect::Extended, errors };
            let tokens = lexer(text, codemap).map(|item| match item {
                Ok((start, token, end)) => (Ok(token), start..end),
                Err(error) => (Err(error), 0..0),
            });
            done(&$function(tokens, state) $($value)*);
        }
    };
}

#[cfg(ours)]
racer!(parse, super::grammar::parse_starlark, .unwrap());
#[cfg(ours)]
racer!(recover, repairing::recover_starlark, .value.unwrap());

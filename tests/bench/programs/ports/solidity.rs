// Added to solang-parser. Each function calls `done` with its result, before that is dropped.

use crate::lexer::Lexer;
use std::fmt::Debug;

pub fn lex(text: &str, done: &mut dyn FnMut(&dyn Debug)) {
    let (mut comments, mut errors) = (Vec::new(), Vec::new());
    for token in Lexer::new(text, 0, &mut comments, &mut errors) {
        std::hint::black_box(&token);
    }
    done(&());
}

#[cfg(theirs)]
pub fn parse(text: &str, done: &mut dyn FnMut(&dyn Debug)) {
    let (mut comments, mut errors) = (Vec::new(), Vec::new());
    let lexer = Lexer::new(text, 0, &mut comments, &mut errors);
    done(&crate::solidity::SourceUnitParser::new().parse(text, 0, &mut Vec::new(), lexer).unwrap());
}

#[cfg(ours)]
macro_rules! racer {
    ($name:ident, $function:path, $($value:tt)*) => {
        pub fn $name(text: &str, done: &mut dyn FnMut(&dyn Debug)) {
            let (mut comments, mut errors) = (Vec::new(), Vec::new());
            let lexer = Lexer::new(text, 0, &mut comments, &mut errors);
            let tokens = lexer.map(|(start, token, end)| (Ok::<_, ()>(token), start..end));
            done(&$function(tokens, text, 0, &mut Vec::new()) $($value)*);
        }
    };
}

#[cfg(ours)]
racer!(parse, crate::solidity::parse_source_unit, .unwrap());
// The grammar has `!`, so it recovers as it is imported.
#[cfg(ours)]
racer!(recover, crate::solidity::recover_source_unit, .value.unwrap());

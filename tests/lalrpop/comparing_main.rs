//! Runs LALRPOP's parsers and the imported ones on sentences with a few slips, and on all their prefixes.

#![allow(warnings)]

use lalrpop_util::lexer::Token;
use lalrpop_util::{ErrorRecovery, ParseError};

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

const WORDS: &str = "a b c do if ab z 1 2 . a. ; ; , ( ) ) ! * + - <";

type Items = Vec<String>;
type Error<'a> = ParseError<usize, Token<'a>, &'static str>;

/// What a `!` stands for: where the error was, and the tokens that were dropped.
fn lost(recovery: &ErrorRecovery<usize, Token, &str>) -> String {
    let start = match &recovery.error {
        ParseError::UnrecognizedToken { token, .. } => Some(token.0),
        _ => None,
    };
    let dropped = recovery.dropped_tokens.iter().map(|(start, token, end)| (start, token.1, end));
    format!("lost {start:?} {:?}", dropped.collect::<Vec<_>>())
}

fn compare(
    case: &str,
    theirs: &dyn for<'a> Fn(&'a str, &mut Items) -> Result<Items, Error<'a>>,
    ours: &dyn Fn(&str, &mut Items) -> Option<Items>,
    first_error: &dyn Fn(&str) -> Option<lrgen_runtime::ParseError>,
) {
    let words: Vec<&str> = WORDS.split(' ').collect();
    let mut seed: usize = 1;
    let mut below = |bound: usize| {
        seed = (seed * 75 + 74) % 65_537;
        seed % bound
    };
    for _ in 0..20 {
        // The text is the sentence with its slips.
        let (mut sentence, mut text) = (String::new(), String::new());
        for _ in 0..200 {
            let word: String = format!("{}{}", [" ", " ", " ", ""][below(4)], words[below(words.len())]);
            let fits: bool = first_error(&format!("{sentence}{word}")).is_none_or(|error| error.is_incomplete());
            let before: usize = text.len();
            if fits {
                sentence += &word;
            }
            text += &word;

            let (mut their_log, mut our_log) = (Vec::new(), Vec::new());
            match theirs(&text, &mut their_log) {
                Err(_) => {
                    assert_eq!(ours(&text, &mut our_log), None, "{case} on {text:?}");
                    println!("refused");
                }
                Ok(items) => {
                    let value = ours(&text, &mut our_log);
                    assert_eq!((value, our_log), (Some(items), their_log), "{case} on {text:?}");
                    println!("{}", if first_error(&text).is_some() { "recovered" } else { "accepted" });
                }
            }
            if below(if fits { 20 } else { 60 }) == 0 {
                text.truncate(if fits { before } else { text.len() });
            } else if !fits {
                text.truncate(before);
            }
        }
    }
}

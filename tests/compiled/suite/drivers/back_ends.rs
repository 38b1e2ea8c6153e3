//! Generated parsers against the reference interpreter, on random grammars and inputs.

use lrgen::reference::{Reference, Run};
use lrgen_runtime::ParseError;
use lrgen_tests::back_ends::both_about;
use lrgen_tests::random::compiled::{Case, Lexing, Replay, case};
use lrgen_tests::random::{names, spaced};

use crate::parsers::{Driver, Parsed, logged, plain};

pub fn cases() -> impl Iterator<Item = (Case, &'static Driver)> {
    plain::DRIVERS.iter().enumerate().map(|(number, driver)| (case(number), driver))
}

/// The value, or the position of the token at fault and what could have come.
fn verdict(parsed: Parsed) -> Result<String, (usize, Vec<String>)> {
    let names = |error: &ParseError| error.expected().iter().map(ToString::to_string).collect();
    parsed.map_err(|error| (error.span().start / 2, names(&error)))
}

#[test]
fn values_spans_and_errors_are_those_of_the_reference() {
    let mut verdicts: [usize; 2] = [0; 2];
    for (Case { grammar, text, lexing }, driver) in cases() {
        let reference = Reference::new(&text).unwrap();
        for input in grammar.inputs(300) {
            let mut tokens: Vec<String> = names(&input);
            for token in tokens.iter_mut().filter(|_| lexing == Lexing::SoftKeyword) {
                *token = token.replace("\"a\"", "A").replace("\"d\"", "D");
            }
            let (wanted, actions) = match reference.parse(&tokens) {
                Run::Rejected(position, expected) => (Err((position, expected)), None),
                Run::Accepted(reductions) => {
                    let indices = reductions.iter().map(|rule| rule - 1);
                    let actions: Vec<usize> =
                        indices.filter(|&i| grammar.productions[i].has_action()).collect();
                    let mut replay =
                        Replay { grammar: &grammar, reductions, tokens_left: input.len() };
                    (Ok(replay.take('S').0), Some(actions))
                }
            };
            verdicts[usize::from(wanted.is_ok())] += 1;
            let about = format!("{input}\n{text}");
            for function in [driver.parse, driver.push] {
                // The back ends run the same actions before an error too.
                let (parsed, log) = both_about(&about, || logged(function, &spaced(&input)));
                assert_eq!(verdict(parsed), wanted, "{about}");
                assert!(actions.as_ref().is_none_or(|actions| *actions == log), "{about}");
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
}

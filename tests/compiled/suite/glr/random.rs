//! Generated parsers with forks against `lrgen parse`, on random grammars.

use lrgen::reference::Reference;
use lrgen_runtime::{ErrorKind, ParseError};
use lrgen_tests::back_ends::both_about;
use lrgen_tests::errors::repaired;
use lrgen_tests::random::compiled::{Case, Lexing, Replay};
use lrgen_tests::random::{forking, spaced};

use crate::parsers::forking::DRIVERS;
use crate::parsers::{Driver, logged};

fn compiled() -> impl Iterator<Item = (Case, &'static Driver)> {
    DRIVERS.iter().enumerate().map(|(number, driver)| (forking::case(number), driver))
}

#[test]
fn generated_parsers_do_as_the_command_does() {
    let mut counts: [usize; 3] = [0; 3];
    for (Case { grammar, text, .. }, driver) in compiled() {
        let reference = Reference::new(&text).unwrap();
        let summary = |error: ParseError| {
            (error.kind(), error.span(), error.expected().to_vec(), error.alternatives())
        };
        reference.lend(|parser| {
            for input in grammar.inputs(300) {
                let (source, mut actions): (String, Vec<usize>) = (spaced(&input), Vec::new());
                let wanted = parser.parse_names(&source).map_err(summary).map(|reductions| {
                    let indices = reductions.iter().map(|rule| rule - 1);
                    actions
                        .extend(indices.filter(|&index| grammar.productions[index].has_action()));
                    Replay { grammar: &grammar, reductions, tokens_left: input.len() }.take('S').0
                });
                counts
                    [wanted.as_ref().map_or_else(|error| usize::from(error.3.is_some()), |_| 2)] +=
                    1;
                let about = format!("{input}\n{text}");
                // A push parser is fed one reading, and so expects less.
                let has_readings: bool = text.contains("#[fallback") && wanted.is_err();
                for function in
                    [driver.parse, driver.push].into_iter().take(if has_readings { 1 } else { 2 })
                {
                    let (parsed, log) = both_about(&about, || logged(function, &source));
                    assert_eq!(parsed.map_err(summary), wanted, "{about}");
                    assert!(wanted.is_err() || actions == log, "{about}");
                }
            }
        });
    }
    assert!(counts.iter().all(|&count| count > 80), "{counts:?}");
}

#[test]
fn recovery_starts_at_the_same_error_and_mends_the_input() {
    let mut counts: [usize; 2] = [0; 2];
    for (Case { grammar, text, lexing }, driver) in compiled() {
        for source in grammar.inputs(60).iter().map(|input| spaced(input)) {
            let (recovered, log) =
                both_about(&format!("{source}\n{text}"), || logged(driver.recover, &source));
            let is_ambiguity = |error: &ParseError| error.kind() == ErrorKind::Ambiguous;
            let (ambiguities, errors): (Vec<_>, Vec<_>) =
                recovered.errors.into_iter().partition(is_ambiguity);
            let summary = |error: &ParseError| (error.span(), error.expected().to_vec());
            assert_eq!(
                errors.first().or(ambiguities.first()).map(|error| summary(error).1),
                (driver.parse)(&source, &mut Vec::new()).err().map(|error| summary(&error).1),
                "{source}\n{text}"
            );
            if lexing == Lexing::WithError {
                counts[0] += usize::from(recovered.value.is_some() && !errors.is_empty());
            } else if let Some(mended) =
                repaired(&source, &errors).filter(|_| lexing != Lexing::SoftKeyword)
            {
                let mut plain_log: Vec<usize> = Vec::new();
                let parsed = (driver.parse)(&mended, &mut plain_log).map_err(|error| error.kind());
                assert_eq!(
                    parsed.err(),
                    ambiguities.first().map(ParseError::kind),
                    "{source}\n{text}"
                );
                assert!(recovered.value.is_some(), "{source}\n{text}");
                assert!(!ambiguities.is_empty() || log == plain_log, "{source}\n{text}");
                counts[1] += errors.len();
            }
        }
    }
    assert!(counts[0] > 16 && counts[1] > 66, "{counts:?}");
}

//! What generated parsers say, on random grammars with names and mistakes.

use lrgen::reference::Reference;
use lrgen_runtime::{ErrorKind, ParseError, Repair};
use lrgen_tests::back_ends::both_about;
use lrgen_tests::errors::listed;
use lrgen_tests::random::compiled::{Case, Lexing};
use lrgen_tests::random::{named, spaced};

use crate::parsers::named::DRIVERS;
use crate::parsers::{Driver, logged};

fn compiled() -> impl Iterator<Item = (Case, &'static Driver)> {
    DRIVERS.iter().enumerate().map(|(number, driver)| (named::case(number), driver))
}

#[test]
fn generated_parsers_say_what_the_command_says() {
    let mut counts: [usize; 2] = [0; 2];
    let summary =
        |error: ParseError| (error.kind(), error.span(), error.expected().to_vec(), listed(&error));
    for (Case { grammar, text, .. }, driver) in compiled() {
        let reference = Reference::new(&text).unwrap();
        reference.lend(|parser| {
            for source in grammar
                .inputs(60)
                .into_iter()
                .filter(|input| input.len() < 12)
                .map(|input| spaced(&input))
            {
                let wanted = parser.parse_names(&source).err().map(summary);
                let about = format!("{source}\n{text}");
                for function in [driver.parse, driver.push] {
                    let (parsed, _) = both_about(&about, || logged(function, &source));
                    assert_eq!(parsed.err().map(summary), wanted, "{about}");
                }
                let (recovered, _) = both_about(&about, || logged(driver.recover, &source));
                assert_eq!(recovered.errors.is_empty(), wanted.is_none(), "{about}");
                if let Some((kind, ..)) = wanted {
                    counts[usize::from(kind == ErrorKind::Mistake)] += 1;
                }
            }
        });
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn no_repair_makes_a_mistake() {
    let mut repairs: usize = 0;
    let is_plain = |case: &Case| case.lexing != Lexing::WithError && !case.text.contains("glr");
    for (Case { grammar, text, .. }, driver) in compiled().filter(|case| is_plain(&case.0)) {
        let mut valid: Vec<String> = grammar.inputs(900);
        valid.retain(|input| (driver.parse)(&spaced(input), &mut Vec::new()).is_ok());
        for input in grammar.inputs(150).into_iter().filter(|input| input.len() < 12) {
            let errors: Vec<ParseError> = (driver.recover)(&spaced(&input), &mut Vec::new()).errors;
            let (mistakes, others): (Vec<_>, Vec<_>) =
                errors.iter().partition(|error| error.kind() == ErrorKind::Mistake);
            let [error] = others[..] else { continue };
            // Otherwise a mistake may have begun, and any way on is part of it.
            if !valid.iter().any(|own| own.starts_with(&input[..error.span().start / 2])) {
                continue;
            }
            for repair in error.repairs() {
                let Repair::Insert { at, .. } = repair else { continue };
                let has_it =
                    |own: &&ParseError| (own.span().start + 1..own.span().end).contains(at);
                assert!(!mistakes.iter().any(has_it), "{input}: {errors:?}\n{text}");
                repairs += 1;
            }
        }
    }
    assert!(repairs > 20, "{repairs}");
}

//! What generated parsers say, on random grammars with names and mistakes.

use lrgen::reference::Reference;
use lrgen_runtime::{ErrorKind, ParseError, Repair};
use lrgen_tests::errors::listed;
use lrgen_tests::random::compiled::{Case, Lexing};
use lrgen_tests::random::{named, spaced};

use crate::parsers::{Driver, direct, table};

fn compiled() -> impl Iterator<Item = (Case, [&'static Driver; 2])> {
    let drivers = |number: usize| [direct::NAMED, table::NAMED].map(|all| &all[number]);
    (0..table::NAMED.len()).map(move |number| (named::case(number), drivers(number)))
}

#[test]
fn generated_parsers_say_what_the_command_says() {
    let mut counts: [usize; 2] = [0; 2];
    let summary =
        |error: ParseError| (error.kind(), error.span(), error.expected().to_vec(), listed(&error));
    for (Case { grammar, text, .. }, drivers) in compiled() {
        let reference = Reference::new(&text).unwrap();
        for source in grammar
            .inputs(150)
            .into_iter()
            .filter(|input| input.len() < 12)
            .map(|input| spaced(&input))
        {
            let mut wanted =
                reference.lend(|parser| parser.parse_names(&source)).err().map(summary);
            // An error may come before the forks around a mistake are decided.
            if text.contains("glr")
                && wanted.as_ref().is_some_and(|own| own.0 == ErrorKind::Mistake)
            {
                wanted = Some(summary((drivers[0].parse)(&source, &mut Vec::new()).unwrap_err()));
            }
            for function in drivers.iter().flat_map(|driver| [driver.parse, driver.push]) {
                let error = function(&source, &mut Vec::new()).err().map(summary);
                assert_eq!(error, wanted, "{source}\n{text}");
            }
            let [direct, table] = drivers.map(|own| (own.recover)(&source, &mut Vec::new()));
            assert_eq!(direct.errors.is_empty(), wanted.is_none(), "{source}\n{text}");
            assert_eq!(direct, table, "{source}\n{text}");
            if let Some((kind, ..)) = wanted {
                counts[usize::from(kind == ErrorKind::Mistake)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn no_repair_makes_a_mistake() {
    let mut repairs: usize = 0;
    let is_plain = |case: &Case| case.lexing != Lexing::WithError && !case.text.contains("glr");
    for (Case { grammar, text, .. }, [driver, ..]) in compiled().filter(|case| is_plain(&case.0)) {
        let mut valid: Vec<String> = grammar.inputs(900);
        valid.retain(|input| (driver.parse)(&spaced(input), &mut Vec::new()).is_ok());
        for input in grammar.inputs(300).into_iter().filter(|input| input.len() < 12) {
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
    assert!(repairs > 100, "{repairs}");
}

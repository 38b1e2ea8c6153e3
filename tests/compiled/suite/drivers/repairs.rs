//! Repairs against a search that tries every edit, on random grammars.

use lrgen::reference::{Reference, Run};
use lrgen_runtime::ParseError;
use lrgen_tests::errors::repaired;
use lrgen_tests::random::compiled::{Case, Lexing};
use lrgen_tests::random::{TOKENS, names, spaced};

use crate::drivers::back_ends::cases;

/// A repair works if this many tokens follow it without an error.
const KEPT: usize = 3;
const MOST_EDITS: usize = 2;

fn repairing() -> impl Iterator<Item = (Case, &'static crate::parsers::Driver)> {
    cases().filter(|(case, _)| matches!(case.lexing, Lexing::Plain | Lexing::Extern))
}

#[test]
fn a_repaired_input_is_valid_and_runs_the_same_actions() {
    let mut repairs: usize = 0;
    for (Case { grammar, text, .. }, driver) in repairing() {
        for source in grammar.inputs(30).iter().map(|input| spaced(input)) {
            let (mut log, mut plain_log): (Vec<usize>, Vec<usize>) = Default::default();
            let recovered = (driver.recover)(&source, &mut log);
            let first_error = (driver.parse)(&source, &mut Vec::new()).err();
            assert_eq!(
                recovered.errors.first().map(ParseError::span),
                first_error.map(|e| e.span())
            );
            if let Some(mended) = repaired(&source, &recovered.errors) {
                assert!(
                    (driver.parse)(&mended, &mut plain_log).is_ok(),
                    "{source}: {mended}\n{text}"
                );
                assert!(recovered.value.is_some() && log == plain_log, "{source}\n{text}");
                repairs += recovered.errors.len();
            }
        }
    }
    assert!(repairs > 250, "{repairs}");
}

/// How many tokens are left at the first error, with the end of input. None are if it is accepted.
fn tokens_left(reference: &Reference, input: &str) -> usize {
    match reference.parse(&names(input)) {
        Run::Accepted(_) => 0,
        Run::Rejected(position, _) => input.len() + 1 - position,
    }
}

/// Of the repairs that work with just so many `edits` between `done` and `rest`, or within `rest`:
/// the fewest tokens that any leaves at the next error.
fn best(reference: &Reference, done: &str, rest: &str, edits: usize) -> Option<usize> {
    if edits == 0 {
        let left: usize = tokens_left(reference, &format!("{done}{rest}"));
        return (left == 0 || left + KEPT <= rest.len() + 1).then_some(left);
    }
    let after_keeping = |kept: usize| {
        let (done, rest): (String, &str) = (format!("{done}{}", &rest[..kept]), &rest[kept..]);
        (tokens_left(reference, &done) <= 1).then_some(())?;
        let insertions = TOKENS.chars().map(|token| (format!("{done}{token}"), rest));
        let all = insertions.chain(rest.get(1..).map(|rest| (done.clone(), rest)));
        all.filter_map(|(done, rest)| best(reference, &done, rest, edits - 1)).min()
    };
    (0..=KEPT.min(rest.len())).filter_map(after_keeping).min()
}

#[test]
fn a_repair_is_the_cheapest_that_gets_furthest_unless_one_more_edit_ends_the_errors() {
    let mut counts: [usize; 2] = [0; 2];
    for (Case { grammar, text, .. }, driver) in repairing() {
        let reference = Reference::new(&text).unwrap();
        // Two slips in a row make the costlier repairs.
        let inputs: Vec<String> = grammar.inputs(30);
        for input in inputs.iter().cloned().chain(inputs.chunks(3).map(|three| three[1..].concat()))
        {
            let Run::Rejected(position, _) = reference.parse(&names(&input)) else { continue };
            let (done, rest): (&str, &str) = input.split_at(position);
            let with = |edits: usize| Some((edits, best(&reference, done, rest, edits)?));
            let Some(cheapest) = (1..=MOST_EDITS).find_map(with).filter(|_| rest.len() < 40) else {
                continue;
            };
            let costlier = (cheapest.1 > 0)
                .then(|| with(cheapest.0 + 1))
                .flatten()
                .filter(|&(_, left)| left == 0);

            let errors: Vec<ParseError> = (driver.recover)(&spaced(&input), &mut Vec::new()).errors;
            let mended: String = repaired(&spaced(&input), &errors[..1]).unwrap().replace(' ', "");
            let chosen: (usize, usize) =
                (errors[0].repairs().len(), tokens_left(&reference, &mended));
            assert_eq!(chosen, costlier.unwrap_or(cheapest), "{input}: {mended}\n{text}");
            counts[usize::from(costlier.is_some())] += 1;
        }
    }
    assert!(counts[0] > 150 && counts[1] > 4, "{counts:?}");
}

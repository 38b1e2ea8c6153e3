//! Every driver of every back end against the manual's order of events, on random grammars.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use lrgen::reference::{Manner, Program, Reference, Value};
use lrgen_tests::random::featured::{Case, case, inputs};
use lrgen_tests::random::spaced;

use crate::log::{self, Letter, Show, Tracked, act, note, record};
use crate::parsers::{Logged, direct, table};

/// A value that is tracked, or a token's text.
type Own = Result<Rc<Tracked>, String>;

/// Does for the reference what the Rust in a grammar does for its parser.
struct Model<'a> {
    tokens: Box<dyn Iterator<Item = (Value<Own>, Range<usize>)> + 'a>,
    source: &'a str,
}

impl<'a> Model<'a> {
    fn new(case: &Case, source: &'a str) -> Self {
        let own = |(letter, span): (Result<Letter, ()>, _)| {
            let (Letter::A(value) | Letter::B(value) | Letter::C(value) | Letter::D(value)) =
                letter.unwrap();
            (Value::Own(Ok(Rc::new(value))), span)
        };
        let has_scanners: bool = case.has_scanners;
        let scanned = move |(_, span): (_, Range<usize>)| {
            has_scanners.then(|| log::scan(&source[span.clone()], ""));
            (Value::Own(Err(source[span.clone()].to_owned())), span)
        };
        if case.is_extern {
            Self { tokens: Box::new(log::letters(source).map(own)), source }
        } else {
            Self { tokens: Box::new(crate::fixtures::letters(source).map(scanned)), source }
        }
    }
}

impl Program<Own> for Model<'_> {
    fn read(&mut self) -> Option<(String, Value<Own>, Range<usize>)> {
        self.tokens.next().map(|(value, span)| (self.source[span.clone()].to_owned(), value, span))
    }

    fn run(&mut self, action: &str, mut arguments: Vec<Value<Own>>) -> Option<Value<Own>> {
        let Some((_, call)) = action.split_once("act(") else { return arguments.pop() };
        if action.contains("stamp") {
            note("clone".to_owned());
        }
        let number: usize = call.split(',').next().unwrap().parse().unwrap();
        let value: Tracked = act(number, arguments);
        let value: Tracked = if action.contains('?') { value.checked().ok()? } else { value };
        Some(if action.ends_with("; }") { Value::Unit } else { Value::Own(Ok(Rc::new(value))) })
    }
}

pub fn end(outcome: Result<impl Show, Range<usize>>) {
    note(
        outcome.map_or_else(
            |span| format!("error {span:?}"),
            |value| format!("value{}", value.show()),
        ),
    );
}

/// The events before the drops at the end.
fn until_the_end(events: &[String]) -> &[String] {
    let is_kept =
        |event: &String| !["drop", "error", "value"].iter().any(|word| event.starts_with(word));
    &events[..events.iter().rposition(is_kept).map_or(0, |last| last + 1)]
}

#[test]
fn every_driver_keeps_the_order_of_events() {
    let mut seen: BTreeMap<String, usize> = BTreeMap::new();
    for (number, case) in (0..table::FEATURED.len()).map(|number| (number, case(number))) {
        let reference = Reference::new(&case.text).unwrap();
        let back_ends: [&Logged; 2] = [direct::FEATURED, table::FEATURED].map(|all| &all[number]);
        for (index, input) in inputs(&reference, 150).into_iter().enumerate() {
            let (source, failing): (&str, usize) = (&spaced(&input), index % 13);
            let model = |tries_tokens: bool, reads_first: bool| {
                let manner = Manner { tries_tokens, reads_first };
                record(failing, || end(reference.run(manner, &mut Model::new(&case, source))))
            };
            let (parsed, recovered, pushed) =
                (model(false, false), model(case.repairs, false), model(true, true));
            let is_valid: bool = parsed.last().unwrap().starts_with("value");
            let [first, ..] = back_ends.map(|logged| record(failing, || (logged.recover)(source)));
            for (logged, name) in back_ends.into_iter().zip(["direct", "table"]) {
                let about = format!("{name}, {input}, failing at #{failing}\n{}", case.text);
                let [parse, trace, recover, push] =
                    [logged.parse, logged.trace, logged.recover, logged.push]
                        .map(|driver| record(failing, || driver(source)));
                assert_eq!(parse, parsed, "{about}");
                assert_eq!(trace, parsed, "{about}");
                assert_eq!(recover, first, "{about}");
                assert!(
                    recover.starts_with(until_the_end(&recovered)),
                    "{recover:?}\n{recovered:?}\n{about}"
                );
                // The values of a push parser that has rejected a token are the program's to drop.
                assert_eq!(
                    (until_the_end(&push), push.last()),
                    (until_the_end(&pushed), pushed.last()),
                    "{about}"
                );
                assert!(!is_valid || recover == parsed && push == pushed, "{about}");
            }
            for event in &parsed {
                *seen.entry(event.split(' ').next().unwrap().to_owned()).or_default() += 1;
            }
        }
    }
    assert!(seen.keys().eq(["act", "clone", "drop", "error", "read", "value"]), "{seen:?}");
    assert!(seen.values().all(|&count| count > 500), "{seen:?}");
}

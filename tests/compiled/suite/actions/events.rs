//! Every driver of every back end against the manual's order of events, on random grammars.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use lrgen::reference::{Manner, Program, Reference, Value};
use lrgen_tests::back_ends::both_about;
use lrgen_tests::random::featured::{Case, case, inputs};
use lrgen_tests::random::spaced;

use crate::log::{self, Letter, Show, Tracked, act, note, record};

/// The functions of a featured grammar. Each ends the log of events with its outcome.
pub struct Driver {
    pub parse: fn(&str),
    pub trace: fn(&str),
    pub recover: fn(&str),
    pub push: fn(&str),
}

macro_rules! driver {
    ($module:ident, text) => {
        driver!($module, std::convert::identity, $module::tokens, |source, span| (&source[span.clone()],))
    };
    ($module:ident, letters) => {
        driver!($module, crate::log::letters, crate::log::letters, |source, span| ())
    };
    ($module:ident, $input:path, $tokens:path, |$source:ident, $span:ident| ($($text:expr,)?)) => {{
        use super::end;
        use crate::log::{Stamp, note};
        Driver {
            parse: |source| end($module::parse_s($input(source), Stamp).map_err(|e| e.span())),
            trace: |source| end($module::trace_s($input(source), Stamp, |_| {}).map_err(|e| e.span())),
            recover: |source| {
                let recovered = $module::recover_s($input(source), Stamp);
                recovered.errors.iter().for_each(|error| note(format!("error {:?} {error}", error.span())));
                end(recovered.value.ok_or(0..0));
            },
            push: |$source| {
                let push = || {
                    let mut parser = $module::SParser::new();
                    for (token, $span) in $tokens($source) {
                        parser.feed(token.unwrap(), $($text,)? $span, Stamp)?;
                    }
                    parser.finish(Stamp)
                };
                end(push().map_err(|error| error.span()));
            },
        }
    }};
}

mod compiled {
    use super::Driver;

    include!(concat!(env!("OUT_DIR"), "/featured.rs"));
}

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

fn end(outcome: Result<impl Show, Range<usize>>) {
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
    for (number, driver) in compiled::DRIVERS.iter().enumerate() {
        let case = case(number);
        let reference = Reference::new(&case.text).unwrap();
        for (index, input) in inputs(&reference, 60).into_iter().enumerate() {
            let (source, failing): (&str, usize) = (&spaced(&input), index % 13);
            let model = |tries_tokens: bool, reads_first: bool| {
                let manner = Manner { tries_tokens, reads_first };
                record(failing, || end(reference.run(manner, &mut Model::new(&case, source))))
            };
            let (parsed, recovered, pushed) =
                (model(false, false), model(case.repairs, false), model(true, true));
            let about = format!("{input}, failing at #{failing}\n{}", case.text);
            let [parse, trace, recover, push] =
                [driver.parse, driver.trace, driver.recover, driver.push]
                    .map(|function| both_about(&about, || record(failing, || function(source))));
            assert_eq!(parse, parsed, "{about}");
            assert_eq!(trace, parsed, "{about}");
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
            let is_valid: bool = parsed.last().unwrap().starts_with("value");
            assert!(!is_valid || recover == parsed && push == pushed, "{about}");
            for event in &parsed {
                *seen.entry(event.split(' ').next().unwrap().to_owned()).or_default() += 1;
            }
        }
    }
    assert!(seen.keys().eq(["act", "clone", "drop", "error", "read", "value"]), "{seen:?}");
    assert!(seen.values().all(|&count| count > 120), "{seen:?}");
}

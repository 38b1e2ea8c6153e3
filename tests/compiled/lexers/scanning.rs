//! Guards, modes, layout and bytes in every mixture, against a plain model.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use lrgen_runtime::{ErrorKind, LexError, ParseError, Recovered, Repair};
use lrgen_tests::back_ends::both_about;
use lrgen_tests::scanning::model::{self, Fault, Lexer, Parser, Stop, Token};
use lrgen_tests::scanning::{Case, DEDENT, TOKENS};
use lrgen_tests::support::seeds;

/// The tokens that the actions have seen.
pub type Log = Vec<Token>;
type Lexed = (Result<usize, LexError>, Range<usize>);

/// The functions of a random grammar.
struct Driver {
    tokens: fn(&[u8]) -> Vec<Lexed>,
    parse: fn(&[u8], &mut Log) -> Result<(), ParseError>,
    trace: fn(&[u8], &mut Log) -> Result<(), ParseError>,
    recover: fn(&[u8], &mut Log) -> Recovered<()>,
}

macro_rules! driver {
    ($module:ident, $text:path) => {
        Driver {
            tokens: |source| {
                let number = |token| format!("{token:?}")[1..].parse().unwrap();
                $module::tokens($text(source))
                    .map(|(token, span)| (token.map(number), span))
                    .collect()
            },
            parse: |source, log| $module::parse_s($text(source), log),
            trace: |source, log| $module::trace_s($text(source), log, |_| {}),
            recover: |source, log| $module::recover_s($text(source), log),
        }
    };
}

mod compiled {
    use std::convert::identity as bytes;

    use super::Driver;

    fn text(source: &[u8]) -> &str {
        str::from_utf8(source).unwrap()
    }

    include!(concat!(env!("OUT_DIR"), "/scanning.rs"));
}

/// Calls `check` with each grammar, an input, and the words for a failure.
fn each_input(count: u64, mut check: impl FnMut(&Case, &Driver, &[u8], &str)) {
    for (seed, driver) in (0..).zip(compiled::DRIVERS) {
        let case = Case::new(seed, true);
        let grammar: String = case.grammar();
        for input in seeds(count).map(|seed| case.input(&mut Rng::with_seed(seed))) {
            check(
                &case,
                driver,
                &input,
                &format!("b\"{}\" with {seed}:\n{grammar}", input.escape_ascii()),
            );
        }
    }
}

fn without_dedent_spans(tokens: impl IntoIterator<Item = Token>) -> Vec<Token> {
    tokens
        .into_iter()
        .map(|(token, span)| (token, if token == DEDENT { 0..0 } else { span }))
        .collect()
}

#[test]
fn tokens_agree_with_the_model() {
    let mut stops: BTreeMap<String, usize> = BTreeMap::new();
    each_input(120, |case, driver, input, about| {
        let (wanted, (stop, offset)) = model::tokens(case, input);
        let lexed: Vec<Lexed> = (driver.tokens)(input);
        let tokens = lexed.iter().map_while(|(token, span)| Some((token.ok()?, span.clone())));
        assert_eq!(without_dedent_spans(tokens), wanted, "{about}");
        let found = lexed
            .get(wanted.len())
            .map(|(error, span)| (format!("{:?}", error.unwrap_err()), span.start));
        assert_eq!(found, (stop != Stop::End).then(|| (format!("{stop:?}"), offset)), "{about}");
        *stops.entry(format!("{stop:?}")).or_default() += 1;
    });
    assert!(stops.len() == 8 && stops.values().all(|&count| count >= 5), "{stops:?}");
}

fn label(token: usize) -> String {
    if token == TOKENS { "end of input".to_owned() } else { format!("T{token}") }
}

#[track_caller]
fn assert_is_fault(error: &ParseError, fault: &Fault, about: &str) {
    let mut expected: Vec<&str> = error.expected().to_vec();
    expected.sort_by_key(|name| name[1..].parse().unwrap_or(TOKENS));
    assert_eq!(expected, fault.expected.iter().copied().map(label).collect::<Vec<_>>(), "{about}");
    let (kind, start): (ErrorKind, Option<usize>) = match fault.found {
        Err((Stop::UnclosedToken | Stop::UnclosedComment | Stop::UnclosedJoin, offset)) => {
            (ErrorKind::Unclosed, Some(offset))
        }
        _ if fault.is_at_end && fault.is_in_mode && error.kind() == ErrorKind::Unclosed => return,
        Err((Stop::End, offset)) => (ErrorKind::Unexpected, Some(offset)),
        Err((Stop::NoMatch, offset)) => (ErrorKind::InvalidToken, Some(offset)),
        Err((_, offset)) => (ErrorKind::Indentation, Some(offset)),
        Ok((token, ref span)) => (ErrorKind::Unexpected, (token != DEDENT).then_some(span.start)),
    };
    assert_eq!(
        (error.kind(), start.and(Some(error.span().start))),
        (kind, start),
        "{error}: {about}"
    );
}

#[test]
fn parsers_agree_with_the_model() {
    let mut outcomes: [usize; 2] = [0; 2];
    each_input(80, |case, driver, input, about| {
        let wanted: Result<Vec<Token>, Fault> = model::parse(case, input);
        for function in [driver.parse, driver.trace] {
            let (error, log) = both_about(about, || {
                let mut log = Log::new();
                (function(input, &mut log).err(), log)
            });
            let tokens: &Vec<Token> = wanted.as_ref().unwrap_or_else(|fault| &fault.tokens);
            assert_eq!(&without_dedent_spans(log), tokens, "{about}");
            assert_eq!(error.is_some(), wanted.is_err(), "{error:?} {wanted:?}: {about}");
            if let (Some(error), Err(fault)) = (error, &wanted) {
                assert_is_fault(&error, fault, about);
            }
        }
        outcomes[usize::from(wanted.is_ok())] += 1;
    });
    assert!(outcomes.iter().all(|&count| count > 260), "{outcomes:?}");
}

/// Parses with the model, and makes the `repairs` on the way. `log` tells where each insertion goes.
/// None if one of them is about layout's own tokens or the start of a line, which the model lacks.
fn replayed(case: &Case, input: &[u8], mut repairs: &[Repair], log: &Log) -> Option<Vec<Token>> {
    let (mut lexer, mut parser) = (Lexer::new(case, input), Parser::new(case));
    loop {
        if let [Repair::Insert { token, at, .. }, rest @ ..] = repairs
            && let Some((inserted, span)) = log.get(parser.tokens.len())
            && (label(*inserted).as_str(), span) == (token, &(*at..*at))
        {
            let starts_line: bool = parser.tokens.last().is_none_or(|last| last.0 <= DEDENT);
            (case.layout.is_none() || *inserted > DEDENT && !starts_line).then_some(())?;
            assert!(parser.expects(*inserted));
            lexer.pass(*inserted, lexer.offset);
            parser.shift((*inserted, span.clone()));
            repairs = rest;
            continue;
        }
        let found = lexer.next(Some(&parser), true);
        let start: usize = found.as_ref().map_or_else(|stop| stop.1, |token| token.1.start);
        match (found, repairs) {
            (Err((Stop::End, _)), []) => {
                return Some(if parser.expects(TOKENS) { parser.tokens } else { Vec::new() });
            }
            (Err((stop, _)), _) if stop != Stop::NoMatch && stop != Stop::End => return None,
            (Ok(token), [Repair::Delete { span, .. }, ..])
                if lexer.has_made(&token) && (span.is_empty() || *span == token.1) =>
            {
                return None;
            }
            (_, [Repair::Delete { span, .. }, rest @ ..])
                if span.start == start && !span.is_empty() =>
            {
                let starts_line: bool = parser.tokens.last().is_none_or(|last| last.0 <= DEDENT);
                (case.layout.is_none() || !starts_line).then_some(())?;
                lexer.delete(span.end);
                repairs = rest;
            }
            (Ok(token), _) if parser.reading(token.0, lexer.gap()).is_some() => {
                let reading: usize = parser.reading(token.0, lexer.gap())?;
                if !lexer.has_made(&token) {
                    lexer.pass(reading, token.1.end);
                }
                parser.shift((reading, token.1));
            }
            _ => return Some(parser.tokens),
        }
    }
}

#[test]
fn a_repaired_input_is_lexed_as_if_it_had_been_written_so() {
    let mut replays: usize = 0;
    each_input(60, |case, driver, input, about| {
        let (recovered, log) = both_about(about, || {
            let mut log = Log::new();
            ((driver.recover)(input, &mut log), log)
        });
        match model::parse(case, input) {
            Ok(tokens) => {
                assert_eq!(
                    (recovered.errors.len(), without_dedent_spans(log.clone())),
                    (0, tokens)
                );
            }
            Err(fault) => assert_is_fault(&recovered.errors[0], &fault, about),
        }
        // Whatever recovery does, the parser gets tokens in the order of the text.
        assert!(log.is_sorted_by_key(|(_, span)| span.start), "{log:?}: {about}");
        let is_repaired: bool = recovered
            .errors
            .iter()
            .all(|error| !error.repairs().is_empty() && error.kind() != ErrorKind::Indentation);
        let repairs: Vec<Repair> =
            recovered.errors.iter().flat_map(ParseError::repairs).cloned().collect();
        if is_repaired
            && !repairs.is_empty()
            && let Some(tokens) = replayed(case, input, &repairs, &log)
        {
            assert_eq!(
                (recovered.value, without_dedent_spans(log)),
                (Some(()), tokens),
                "{repairs:?}: {about}"
            );
            replays += 1;
        }
    });
    assert!(replays > 125, "{replays}");
}

//! Streams, prefixes, `report!` and `is_incomplete()`, where they meet actions and logos.

use fastrand::Rng;
use lrgen_runtime::{ErrorKind, Lines, ParseError};
use lrgen_tests::back_ends::both_about;
use lrgen_tests::support::{chunks, floor, seeds};

use crate::parsers::grammars::{stream_layout, stream_plain};

type Log = Vec<String>;

/// The outcome of a stream that is fed the `chunks`, the position of its error, and its log.
macro_rules! streamed {
    ($module:ident, $chunks:expr) => {{
        let (mut stream, mut log) = ($module::FileStream::new(), Log::new());
        let fed = $chunks.into_iter().try_for_each(|chunk| stream.feed(chunk, &mut log));
        let outcome = fed.and_then(|()| stream.finish(&mut log));
        (outcome.as_ref().err().map(ParseError::position), outcome, log)
    }};
}

macro_rules! assert_streams_as_parsed {
    ($module:ident, $source:expr, $chunks:expr) => {{
        let (source, mut log): (&str, Log) = ($source, Log::new());
        let parsed = $module::parse_file(source, &mut log);
        let position =
            |error: &ParseError<_>| Some(Lines::new(source).position(error.span().start));
        let wanted = (parsed.as_ref().err().map(position), parsed, log);
        let (chunks, about) = ($chunks, format!("{source:.2000?}"));
        assert_eq!(both_about(&about, || streamed!($module, chunks.clone())), wanted, "{about}");
        wanted.1
    }};
}

fn joined(pieces: &[&str], random: &mut Rng) -> String {
    (0..random.usize(..30)).map(|_| pieces[random.usize(..pieces.len())]).collect()
}

const PLAIN: [&str; 14] = [
    "é='a';",
    "x = '''a\n'b''';",
    "long_name_of_many_letters=<<>\r\n>>;",
    "{a b 名}",
    "{a}\r\n",
    "map a:b, c:, d:e;",
    "in outer({p q} in inner(/) *)",
    "let 250 + ab;",
    "(* (* ( *) *)",
    "/* x **/",
    "/ ",
    "@end-of-all",
    " \n",
    "\r",
];
const LAYOUT: [&str; 6] = [
    "def f;\n",
    "f(«é\n» «»\n)\r\n",
    "a:\n  f()\n\n #c\n  b:\n     f(«x»)\n",
    "\n",
    " # note\n",
    "c: #d\r f()\r",
];

/// `text` as it is, cut short, or with a character of it or a stranger put in.
fn spoiled(mut text: String, random: &mut Rng) -> String {
    let place = |random: &mut Rng| floor(&text, random.usize(..=text.len()));
    let (first, second) = (place(random), place(random));
    match random.u8(..3) {
        0 => text.truncate(first),
        1 => text.insert(first, text[second..].chars().next().unwrap_or('%')),
        _ => {}
    }
    text
}

#[test]
fn a_stream_gives_what_a_parse_does_wherever_it_is_cut() {
    let mut errors: usize = 0;
    for random in &mut seeds(400).map(Rng::with_seed).collect::<Vec<Rng>>() {
        let source = spoiled(joined(&PLAIN, random), random);
        let cut = chunks(source.as_bytes(), random);
        errors += usize::from(assert_streams_as_parsed!(stream_plain, &source, cut).is_err());
        let source = spoiled("\u{feff}def f;\n".to_owned() + &joined(&LAYOUT[1..], random), random);
        let cut = chunks(source.as_bytes(), random);
        errors += usize::from(assert_streams_as_parsed!(stream_layout, &source, cut).is_err());
    }
    assert!(errors > 200 && errors * 4 < seeds(400).count() * 7, "{errors}");
}

#[test]
fn texts_and_positions_outlive_the_window() {
    let filler: String = "é = 'x';\n".repeat(300_000);
    let source: String = format!("\nin outer({filler} {{ {} a }})", "a b ".repeat(200_000));
    let error = assert_streams_as_parsed!(stream_plain, &source, source.as_bytes().chunks(999));
    assert_eq!(error.unwrap_err().position().unwrap().to_string(), "300002:2");

    let source: String = format!("def f;\nblock:\n  f(«{}", "»\n«".repeat(30_000));
    let error = assert_streams_as_parsed!(stream_layout, &source, source.as_bytes().chunks(99));
    assert!(error.unwrap_err().is_incomplete());
}

#[test]
fn an_action_runs_with_the_byte_that_decides_it() {
    let logs = both_about("", || {
        let (mut plain, mut layout) =
            (stream_plain::FileStream::new(), stream_layout::FileStream::new());
        let (mut log, mut lengths) = (Log::new(), Vec::new());
        for text in ["a = 'b'", ";", "in x", " ", "("] {
            plain.feed(text.as_bytes(), &mut log).unwrap();
            lengths.push(log.len());
        }
        for text in ["def f", ";", "\nf()", "\n", " \nf() #", "\r", "\n"] {
            layout.feed(text.as_bytes(), &mut log).unwrap();
            lengths.push(log.len());
        }
        lengths
    });
    assert_eq!(logs, [0, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5]);
}

#[test]
fn invalid_utf8_is_an_error_at_its_place_and_the_stream_starts_over() {
    let (mut stream, log) = (stream_plain::FileStream::new(), &mut Log::new());
    stream.feed(b"a='b';\n\xC3\xA9 = '\xE2\x82", log).unwrap();
    let error = stream.feed(b"';", log).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 13..15));
    assert_eq!(
        format!("{}: {error}", error.position().unwrap()),
        r"2:6: invalid UTF-8: `\xE2\x82`"
    );
    stream.feed(b"/ \xC3", log).unwrap();
    assert!(stream.finish(log).is_err_and(|error| error.is_incomplete() && error.span() == (2..3)));
    assert_eq!(stream.finish(log), Ok(0));
}

#[test]
fn an_action_goes_on_after_a_report_and_so_does_recovery() {
    let source: &str = "{a b a} {c} ; {d d}";
    let (error, log) = both!({
        let mut log = Log::new();
        (stream_plain::parse_file(source, &mut log).unwrap_err(), log)
    });
    assert_eq!(
        (error.span(), error.action_error().unwrap().as_str()),
        (0..1, "`a` is there twice")
    );
    assert_eq!(log, ["a+b+a"]);

    let recovered = both!(stream_plain::recover_file(source, &mut Log::new()));
    let spans: Vec<_> = recovered.errors.iter().map(ParseError::span).collect();
    assert_eq!((recovered.value.is_some(), spans), (true, vec![0..1, 12..13, 14..15]));
    assert_eq!(recovered.errors[0], error);
    assert_eq!(
        both!(stream_plain::recover_file(&"{a a}".repeat(500), &mut Log::new())).errors.len(),
        100
    );
}

macro_rules! sum {
    ($left:expr, $right:expr) => {
        $left + $right
    };
}
pub(crate) use sum as report;

#[test]
fn a_macro_that_the_grammar_imports_stays_its_own() {
    assert_eq!(both!(own_report::parse_sum("a")), Ok(3));
}

#[test]
fn an_input_is_incomplete_only_if_more_text_can_avoid_the_failure_of_an_action() {
    for (source, is_incomplete) in [
        ("let 999", true),
        ("let 999 ", false),
        ("let 255 + a ", false),
        ("in x({a a}", false),
        ("{a a}", false),
        ("let 999;", false),
    ] {
        let error = both!(stream_plain::parse_file(source, &mut Log::new())).unwrap_err();
        assert_eq!(
            (error.kind(), error.is_incomplete()),
            (ErrorKind::Action, is_incomplete),
            "{source}"
        );
    }
}

#[test]
fn an_open_token_that_was_lexed_as_others_is_named() {
    let error =
        |source: &str| both!(stream_plain::parse_file(source, &mut Log::new())).unwrap_err();
    let far: String = "word\n".repeat(1000);
    for (source, message, span) in [
        ("a = '''one\n".to_owned(), "unclosed `'''`", 4..7),
        (format!("a = '''one\n{far}"), "unclosed `'''`", 4..7),
        (format!("/ /* {far}"), "unclosed comment `/*`", 2..4),
    ] {
        let error = error(&source);
        assert_eq!(
            (error.to_string().as_str(), error.span(), error.is_incomplete()),
            (message, span, true)
        );
    }
    assert!(!error("a 'one").is_incomplete() && !error("a <<one").is_incomplete());
    assert!(error("@end-").is_incomplete() && !error("a = @end-").is_incomplete());
}

#[test]
fn the_second_parse_has_the_answers_that_conditions_gave() {
    let is_incomplete = |source: &str| {
        both!(stream_layout::parse_file(source, &mut Log::new())).unwrap_err().is_incomplete()
    };
    assert!(is_incomplete("def f;\nf(") && is_incomplete("def f;\nf()\ng:"));
    assert!(!is_incomplete("f(") && !is_incomplete("def f;\nf:"));
}

#[test]
fn a_prefix_ends_before_what_cannot_go_on() {
    let plain = |source: &str| stream_plain::prefix_file(source, &mut Log::new());
    for (source, wanted) in
        [("/ * ) rest", (2, 3)), ("/ %", (1, 1)), ("/ (* open", (1, 1)), (" ;", (0, 0))]
    {
        assert_eq!(plain(source), Ok(wanted), "{source}");
    }
    assert_eq!(
        plain("/ a = %").unwrap_err(),
        stream_plain::parse_file("/ a = %", &mut Log::new()).unwrap_err()
    );

    assert_eq!(stream_plain::prefix_last("/ rest", &mut Log::new()), Ok((1, 1)));

    let (source, mut log) = ("a:\n  b:\n    def f; }} rest", Log::new());
    assert_eq!(stream_layout::prefix_file(source, &mut log), Ok(((), 18)));
    assert_eq!(log, ["f", "b 5..18", "a 0..18"]);
    let error = stream_layout::prefix_file("a: }}", &mut log).unwrap_err();
    assert_eq!(error, stream_layout::parse_file("a: }}", &mut log).unwrap_err());
}

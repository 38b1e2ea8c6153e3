//! Generated parsers give the answer of lent tables, on grammars that mix all the features.

use lrgen::reference::Reference;
use lrgen_runtime::{ParseError, Recovered};
use lrgen_tests::back_ends::both_about;
use lrgen_tests::mixed::{Log, Mixed};

type Parsed = Result<(), ParseError>;

/// The functions of a random grammar.
struct Driver {
    parse: fn(&[u8], &mut Log) -> Parsed,
    trace: fn(&[u8], &mut Log) -> Parsed,
    recover: fn(&[u8], &mut Log) -> Recovered<()>,
    /// It is fed three bytes at a time.
    stream: fn(&[u8], &mut Log) -> Parsed,
    /// None at invalid text.
    push: fn(&[u8], &mut Log) -> Option<Parsed>,
    /// The print of the tree, and its errors.
    tree: fn(&[u8]) -> (String, Vec<ParseError>),
}

macro_rules! driver {
    ($module:ident, $text:path) => {
        Driver {
            parse: |source, log| $module::parse_s($text(source), log),
            trace: |source, log| $module::trace_s($text(source), log, |_| {}),
            recover: |source, log| $module::recover_s($text(source), log),
            stream: |source, log| {
                let mut stream = $module::SStream::new();
                source.chunks(3).try_for_each(|chunk| stream.feed(chunk, log))?;
                stream.finish(log)
            },
            push: |source, log| {
                let (mut parser, source) = ($module::SParser::new(), $text(source));
                for (token, span) in $module::tokens(source) {
                    if let Err(error) = parser.feed(token.ok()?, &source[span.clone()], span, log) {
                        return Some(Err(error));
                    }
                }
                Some(parser.finish(log))
            },
            tree: |source| {
                let tree = $module::tree_s($text(source));
                (format!("{tree:#?}"), tree.errors().to_vec())
            },
        }
    };
}

mod compiled {
    use std::convert::identity as bytes;

    use super::Driver;

    fn text(source: &[u8]) -> &str {
        str::from_utf8(source).unwrap()
    }

    include!(concat!(env!("OUT_DIR"), "/mixed.rs"));
}

/// What `function` gives for `source` on both back ends, and what its actions log.
fn run<T: PartialEq + std::fmt::Debug>(
    function: fn(&[u8], &mut Log) -> T,
    source: &[u8],
    about: &str,
) -> (T, Log) {
    both_about(about, || {
        let mut log = Log::new();
        (function(source, &mut log), log)
    })
}

#[test]
fn each_function_on_each_back_end_gives_the_answer_of_lent_tables() {
    for (seed, driver) in (0..).zip(compiled::DRIVERS) {
        let mixed = Mixed::new(seed);
        let logged = |reductions| mixed.logged(reductions);
        Reference::new(&mixed.text).unwrap().lend(|lent| {
            for source in &mixed.inputs(40) {
                let about = &format!("{}\n\"{}\"", mixed.text, source.escape_ascii());
                for function in [driver.parse, driver.trace, driver.stream] {
                    let (parsed, log) = run(function, source, about);
                    assert_eq!(parsed.map(|()| log), lent.trace(source).map(logged), "{about}");
                }

                let ((recovered, log), wanted) =
                    (run(driver.recover, source, about), lent.recover(source));
                assert_eq!(recovered.errors, wanted.errors, "{about}");
                assert_eq!(recovered.value.map(|()| log), wanted.value.map(logged), "{about}");

                let ((pushed, log), wanted) = (run(driver.push, source, about), lent.push(source));
                let wanted = wanted.map(|result| result.map(logged));
                assert_eq!(pushed.map(|result| result.map(|()| log)), wanted, "{about}");

                let tree = lent.tree(source);
                let wanted = (format!("{tree:#?}"), tree.errors().to_vec());
                assert_eq!((driver.tree)(source), wanted, "{about}");
            }
        });
    }
}

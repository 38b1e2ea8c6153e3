//! The messages of python-example beside those of Ruff's parser.

#[expect(dead_code, reason = "the library alone is enough here")]
#[path = "../../lrgen/examples/python-example/tests/corpus/mod.rs"]
mod corpus;
#[path = "../../lrgen/examples/lua-example/tests/edits/mod.rs"]
mod edits;

use std::ops::Range;

use ruff_python_ast::PythonVersion;
use ruff_python_parser::{Mode, ParseOptions, parse_unchecked};

use crate::edits::{Edited, Tally, Verdict};

fn ours(file: &Edited) -> Option<Verdict> {
    let mistakes = python_example::parse(&file.text).err()?;
    let (message, line) =
        (mistakes[0].message.clone(), file.line_at(mistakes[0].span.range().start));
    Some(Verdict { message, line, errors: mistakes.len() })
}

fn ruff(file: &Edited) -> Option<Verdict> {
    let options = ParseOptions::from(Mode::Module).with_target_version(PythonVersion::PY313);
    let parsed = parse_unchecked(&file.text, options);
    let first = parsed.errors().iter().min_by_key(|error| error.location.start())?;
    let line: usize = file.line_at(first.location.start().to_usize());
    Some(Verdict { message: first.error.to_string(), line, errors: parsed.errors().len() })
}

#[test]
#[ignore = "needs Ruff's crates and Debian's Python"]
fn messages_are_short_as_near_to_an_edit_as_ruffs_and_no_more() {
    let (random, mut tally) = (&mut fastrand::Rng::with_seed(14), Tally::default());
    let paths = corpus::paths(&corpus::LIBRARY);
    let sources: Vec<String> = paths.iter().flat_map(std::fs::read_to_string).collect();
    for source in sources.iter().cycle().take(10 * sources.len()) {
        let spans = python_example::tokens(source.as_bytes()).map(|(_, span)| span);
        let is_written = |span: &Range<usize>| {
            source.get(span.clone()).is_some_and(|text| !text.trim().is_empty())
        };
        let tokens: Vec<Range<usize>> = spans.filter(is_written).collect();
        if let Some(file) = Edited::new(source, &tokens, random)
            && let (Some(ours), Some(theirs)) = (ours(&file), ruff(&file))
        {
            tally.add(&file, &ours, &theirs);
        }
    }
    tally.assert_is_good();
    assert!(tally.errors[0] <= tally.errors[1]);
}

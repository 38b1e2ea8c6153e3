//! The example's messages, alone and beside those of Lua's own compiler.

mod corpus;
mod edits;

use std::ops::Range;

use assert_cmd::Command;
use lua_example::ast::Tree;

use crate::edits::{Edited, Tally, Verdict};

fn messages(source: &str) -> Vec<String> {
    let errors = lua_example::recover_chunk(source.as_bytes(), &mut Tree::default()).errors;
    errors.iter().map(ToString::to_string).collect()
}

#[test]
fn common_slips_get_one_plain_message() {
    for (source, wanted) in [
        ("if x = 1 then end", "expected `then`, found `=`; replace `=` with `==`"),
        ("x = f(1, )", "expected an expression, found `)`; an expression is missing"),
        ("x = {1 2}", "expected `,`, `;` or `}`, found `2`; insert `,`"),
        (
            "do retrun x end",
            "expected arguments, `,` or `=`, found `x`; replace `retrun` with `return`",
        ),
        ("x = a end b", "expected a statement or end of input, found `end`"),
        ("x = (1 2)", "expected `)`, found `2`"),
        ("x = a != b", "Lua writes `!=` as `~=`"),
        ("x = a && b", "Lua writes `&&` as `and`"),
        ("x = !a", "Lua writes `!` as `not`"),
        ("x.y += 1", "Lua has no operators like `+=`; write `a = a + b`"),
    ] {
        assert_eq!(messages(source), [wanted], "{source}");
    }
}

#[test]
fn a_missing_end_shows_what_it_would_close() {
    for (source, opener) in
        [("local function f(a) g()", "function"), ("repeat f()", "repeat"), ("if a then", "if")]
    {
        let error = lua_example::parse_chunk(source.as_bytes(), &mut Tree::default()).unwrap_err();
        assert_eq!(error.opener().map(|span| &source[span]), Some(opener));
    }
}

fn ours(file: &Edited) -> Option<Verdict> {
    let errors = lua_example::recover_chunk(file.text.as_bytes(), &mut Tree::default()).errors;
    let (message, line) = (errors.first()?.to_string(), file.line_at(errors[0].span().start));
    Some(Verdict { message, line, errors: errors.len() })
}

/// It stops at its first error.
fn luac(file: &Edited) -> Verdict {
    let output =
        Command::new("luac5.4").args(["-p", "-"]).write_stdin(&*file.text).output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    let (line, message) =
        said.split_once("stdin:").and_then(|(_, rest)| rest.split_once(": ")).unwrap();
    Verdict { message: message.trim().to_owned(), line: line.parse().unwrap(), errors: 1 }
}

#[test]
#[ignore = "needs luac5.4, lua-penlight and luarocks"]
fn first_messages_are_short_and_as_near_to_an_edit_as_luacs() {
    let (random, mut tally) = (&mut fastrand::Rng::with_seed(14), Tally::default());
    let sources: Vec<String> = corpus::sources().into_iter().flat_map(String::from_utf8).collect();
    for source in sources.iter().cycle().take(20 * sources.len()) {
        let tokens: Vec<Range<usize>> =
            lua_example::tokens(source.as_bytes()).map(|(_, span)| span).collect();
        if let Some(file) = Edited::new(source, &tokens, random)
            && let Some(ours) = ours(&file)
        {
            tally.add(&file, &ours, &luac(&file));
        }
    }
    tally.assert_is_good();
}

//! What the example accepts, refuses and prints.

#[path = "../../../../tests/src/cases.rs"]
mod cases;

use assert_cmd::cargo::cargo_bin_cmd;
use lrgen_runtime::ErrorKind;
use lua_example::ast::{StatKind, Tree};
use lua_example::{check::check, parse_chunk, print::print, recover_chunk};

/// The print, or the first error.
fn printed(source: &str) -> Result<String, String> {
    let mut tree = Tree::default();
    let chunk = parse_chunk(source.as_bytes(), &mut tree).map_err(|error| error.to_string())?;
    check(&tree, &chunk).pop().map_or_else(
        || Ok(String::from_utf8(print(&tree, &chunk)).unwrap()),
        |mistake| Err(mistake.message),
    )
}

#[test]
fn operators_group_as_the_manual_says() {
    assert_eq!(
        printed("x = -a ^ b ^ c .. d .. e + f * g").unwrap(),
        "x = ((-(a ^ (b ^ c))) .. (d .. (e + (f * g))))\n"
    );
    assert_eq!(
        printed("x = not a == b or c and d | e ~ f & g << h").unwrap(),
        "x = (((not a) == b) or (c and (d | (e ~ (f & (g << h))))))\n"
    );
    assert_eq!(printed("a = b\n(f)(); (g)()").unwrap(), "a = b(f)()\n;(g)()\n");
}

#[test]
fn each_prefix_of_a_valid_sample_is_valid_or_incomplete() {
    for source in cases::inputs(include_str!("cases/valid.txt")) {
        for prefix in (0..source.len()).map(|length| &source.as_bytes()[..length]) {
            let error = parse_chunk(prefix, &mut Tree::default()).err();
            assert!(error.is_none_or(|error| error.is_incomplete()), "{}", prefix.escape_ascii());
        }
    }
}

#[test]
fn valid_and_invalid_samples_are_told_apart() {
    for source in cases::inputs(include_str!("cases/valid.txt")) {
        let once: String = printed(source).unwrap_or_else(|error| panic!("{source}: {error}"));
        assert_eq!(printed(&once).as_ref(), Ok(&once));
    }
    for line in include_str!("invalid.txt").lines() {
        assert!(printed(&line.replace("<LF>", "\n")).is_err(), "{line}");
    }
}

#[test]
fn spans_cover_their_tokens_and_no_more() {
    let (source, mut tree) = ("  local x  -- c\n return  f(1) + 2  ", Tree::default());
    let chunk = parse_chunk(source.as_bytes(), &mut tree).unwrap();
    let texts: Vec<&str> = chunk.0.iter().map(|stat| &source[stat.span.clone()]).collect();
    assert_eq!(texts, ["local x", "return  f(1) + 2"]);
    let StatKind::Return(values) = &chunk.0[1].kind else { panic!() };
    let spine: Vec<&str> =
        tree.left_spine(values[0]).map(|exp| &source[exp.span.clone()]).collect();
    assert_eq!(spine, ["f(1) + 2", "f(1)", "f"]);
}

#[test]
fn long_and_deep_inputs_do_not_overflow() {
    assert!(printed(&format!("x = 1{}", " + f.a(1)".repeat(100_000))).is_ok());
    assert!(printed(&format!("x = f{}", "().a".repeat(100_000))).is_ok());
    assert!(printed(&"-- comment\n".repeat(500_000)).is_ok());
    for opener in ["(", "{", "- ", "a .. ", "function() return "] {
        let source: String = format!("x = {}", opener.repeat(100_000));
        assert_eq!(
            parse_chunk(source.as_bytes(), &mut Tree::default()).unwrap_err().kind(),
            ErrorKind::TooDeep
        );
    }
}

#[test]
fn noise_is_read_to_its_end_and_its_first_errors_are_listed() {
    let mut random = fastrand::Rng::with_seed(54);
    let noise: String = (0..10_000)
        .map(|_| random.choice(b"(){}],.=+ ax1$").map_or(' ', |&byte| char::from(byte)))
        .collect();
    let recovered = recover_chunk(noise.as_bytes(), &mut Tree::default());
    assert_eq!(recovered.errors.len(), 100);
    assert!(recovered.value.is_some() || recovered.errors[99].span().end == noise.len());
}

#[test]
fn the_command_reports_all_errors_and_keeps_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let run = |bytes: &[u8]| {
        std::fs::write(folder.path().join("a.lua"), bytes).unwrap();
        cargo_bin_cmd!().current_dir(&folder).args(["--print", "a.lua"]).assert()
    };
    run(b"\xef\xbb\xbf#!/bin/lua\r\nx = '\xe9'\r\n").success().stdout(&b"x = '\xe9'\n"[..]);
    run(b"--\xff\0\nx = [[\xe9\xc3]] .. '\xc3\xa9'")
        .success()
        .stdout(&b"x = ([[\xe9\xc3]] .. '\xc3\xa9')\n"[..]);
    let stray = run(b"s = '\xe9' caf\xe9 = 1").code(1);
    let message = String::from_utf8_lossy(&stray.get_output().stderr);
    assert!(message.contains("found `\\xE9`") && message.contains("a.lua:1:12"), "{message}");
    run(format!("x = {}1", "- ".repeat(2490)).as_bytes()).success();
    for utf16 in [b"\xff\xfe;\0", b"\xfe\xff\0;"] {
        run(utf16)
            .code(1)
            .stderr("error: a.lua:1: Lua cannot read UTF-16; save the file as UTF-8\n\n");
    }
    let failed = run(b"print(1\nlocal a = 2\nif a print(a) end\n").code(1);
    let errors: String = String::from_utf8_lossy(&failed.get_output().stderr).into_owned();
    assert!(
        errors.contains("insert `)`")
            && errors.contains("a.lua:3:6")
            && errors.contains("insert `then`"),
        "{errors}"
    );
}

//! What the example takes, refuses and prints.

#[path = "../../../../tests/src/cases.rs"]
mod cases;

use std::fs;

use assert_cmd::Command;
use python_example::ast::{ExprKind, StmtKind};
use python_example::{parse, print::print, source::decode};

fn printed(source: &str) -> String {
    print(&parse(source).unwrap_or_else(|mistakes| panic!("{source:.200}\n{mistakes:?}")))
}

#[test]
fn operators_get_their_parentheses_and_literals_stay() {
    for (source, wanted) in [
        ("a + b * -c ** 2", "(a + (b * (-(c ** 2))))\n"),
        ("((a - b)) - 0xF_F", "((a - b) - 0xF_F)\n"),
        ("not a < b <= c or d and e or f", "((not (a < b <= c)) or (d and e) or f)\n"),
        ("a if b else lambda: await c", "(a if b else (lambda: (await c)))\n"),
        ("R'\\a'  f'{a+b = }'", "R'\\a' f'{a+b = }'\n"),
        ("with (a, b): pass", "with (a, b):\n    pass\n"),
        ("with ((a, b)): pass", "with ((a, b)):\n    pass\n"),
        ("with (a, b) as c: d; e", "with ((a, b) as c):\n    d\n    e\n"),
        ("match -x", "(match - x)\n"),
        ("match -x:\n case -1: y", "match (-x):\n    case -1:\n        y\n"),
    ] {
        assert_eq!(printed(source), wanted);
    }
}

#[test]
fn the_print_of_valid_text_is_its_own_print() {
    for source in cases::inputs(include_str!("cases/valid.txt")) {
        let once: String = printed(source);
        assert_eq!(printed(&once), once);
        assert_eq!(printed(&source.replace('\n', "\r\n")).replace('\r', ""), once);
    }
}

#[test]
fn each_mistake_has_its_message() {
    for line in include_str!("invalid.txt").lines() {
        let (source, wanted) = line.rsplit_once(" # ").unwrap();
        let mistakes = parse(&source.replace("<LF>", "\n")).map(drop).expect_err(source);
        assert!(mistakes[0].message.contains(wanted), "{source}: {mistakes:?}");
    }
}

#[test]
fn nodes_have_their_spans_inside_f_strings_too() {
    use python_example::ast::Part;

    let tree = parse("x = 1\nif a < b < c:  # d\n    f'{e + f!r:>9}'\n").unwrap();
    let [first, second] = &tree[tree.body] else { panic!("{tree:?}") };
    let StmtKind::If { branches, .. } = &second.kind else { panic!("{second:?}") };
    let StmtKind::Expr(literal) = tree[branches[0].1][0].kind else { panic!("{tree:?}") };
    let ExprKind::FString(parts) = &tree[literal].kind else { panic!("{tree:?}") };
    let [Part::Field(field)] = &parts[..] else { panic!("{parts:?}") };
    let spans = [first.span, tree[branches[0].0].span, tree[literal].span, tree[field.value].span];
    assert_eq!(spans.map(|span| &tree[span]), ["x = 1", "a < b < c", "f'{e + f!r:>9}'", "e + f"]);
    assert_eq!(field.conversion, Some('r'));
}

#[test]
fn a_file_is_read_in_its_encoding() {
    for bytes in [
        "\u{feff}'é'".as_bytes(),
        b"# -*- coding: Latin_1 -*-\n'\xE9'",
        b"#!/bin/python\r\n# vim: fileencoding=cp1252\r\n'\xE9'\r\n",
        "1\n# coding: latin-1\n'é'".as_bytes(),
    ] {
        assert!(printed(&decode(bytes).unwrap()).ends_with("'é'\n"));
    }
    for (name, wanted) in [("cp819", "\u{80}Ð"), ("l5", "\u{80}Ğ"), ("cp1254", "€Ğ")] {
        assert!(
            decode(&[b"# coding: ", name.as_bytes(), b"\n#\x80\xD0"].concat())
                .unwrap()
                .ends_with(wanted)
        );
    }
    for (bytes, wanted, offset) in [
        (&b"a = '\xE9'"[..], "not utf-8", 5),
        (b"# coding: ascii\n'\xE9'", "not ascii", 17),
        (b"# coding: cp1252\n'\x81'", "not cp1252", 18),
        (b"# coding: klingon", "unknown", 10),
        (b"\xEF\xBB\xBF# coding: latin-1", "mark of UTF-8", 13),
        (b"a\0", "zero byte", 1),
        (b"\xFF\xFEa\0", "UTF-16", 0),
    ] {
        let mistake = decode(bytes).unwrap_err();
        assert!(mistake.message.contains(wanted) && mistake.span.start == offset, "{mistake:?}");
    }
}

#[test]
fn deep_input_is_refused_and_long_input_is_not() {
    const TIMES: usize = 100_000;
    let test = || {
        let stairs: String = (0..1000).map(|depth| " ".repeat(depth) + "if a:\n").collect();
        let openers = ["(", "[", "-", "not ", "lambda: ", "a ** ", "f'{", "f'{a:{", "f(", "{a: "];
        let within = ["with ", "match "]
            .map(|start| format!("{start}{}a{}: b", "(".repeat(TIMES), ")".repeat(TIMES)));
        for source in
            openers.map(|opener| opener.repeat(TIMES)).into_iter().chain([stairs]).chain(within)
        {
            let mistakes = parse(&source).map(drop).unwrap_err();
            assert!(mistakes.iter().any(|own| own.message.contains("too deeply")), "{source:.20}");
        }
        for link in [" + a", ".a", "(a)", " < a", " 'a'", "; a", " = a"] {
            let first: &str = if link == " 'a'" { "'a'" } else { "a" };
            assert!(printed(&(first.to_owned() + &link.repeat(TIMES))).len() > 2 * TIMES);
        }
        assert!(printed(&format!("with ({}): b", "a, ".repeat(TIMES))).len() > TIMES);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn the_print_of_a_long_sum_nests_no_deeper_than_cpython_reads() {
    let source = format!("(a - b) * c{}", " + d".repeat(300));
    let wanted = format!("{}{}{}\n", "(".repeat(180), &source[..11 + 4 * 120], " + d)".repeat(180));
    assert_eq!(printed(&source), wanted);
}

#[test]
fn the_command_says_whether_all_files_parse() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("good.py"), "a+b").unwrap();
    fs::write(folder.path().join("bad.py"), "a = (1\nb = 2\nc = 3 4\n").unwrap();
    let run = |arguments: &[&str]| {
        Command::new(env!("CARGO_BIN_EXE_python-example"))
            .current_dir(&folder)
            .args(arguments)
            .assert()
    };
    run(&["good.py"]).success().stdout("");
    run(&["--print", "good.py"]).success().stdout("(a + b)\n");
    let failure = run(&["bad.py", "good.py", "gone.py"]).code(1);
    let messages = String::from_utf8_lossy(&failure.get_output().stderr);
    assert!(
        ["bad.py:2:1", "bad.py:3:7", "cannot read gone.py"]
            .iter()
            .all(|part| messages.contains(part)),
        "{messages}"
    );
}

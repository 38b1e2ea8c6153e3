//! Actions in other languages than C, and the files of other tools.

use std::fs;

use crate::support::{Outcome, assert_has, command, lrgen};

#[test]
fn no_action_hides_an_alternative() {
    for (first, second) in [
        // Rust.
        ("f::<'a>()", "g::<'a>()"),
        ("'outer: loop {}", "break 'outer"),
        ("impl<'a> T { fn f(_: &'a u8) {} }", "x"),
        (r##"r#"one " quote"#"##, r##"r#"one " more"#"##),
        (r#"r"\""#, r#"br"\""#),
        ("\"two\n} lines\"", "\"and\n{ two\""),
        ("/* /* */ } */", "/* /* */ { */"),
        ("/* /* */ } | 'x' { */", "0"),
        (r"f::<'a>(b'}', '\'', '\u{7d}', 'é')", r#"g::<'a>(b'"', '\\')"#),
        ("let a = 1; // C:\\", "\n0"),
        // Go.
        ("s = `}`", "s = `{`"),
        ("s = `\"`", "s = `\"`"),
        ("s = `it's`", "s = `it's`"),
        ("s = `/*`", "s = `*/`"),
        ("s = `\\`; r = '`'", "s = `a\n} | 'x' {`; r = '世'"),
        ("s := 1 // \\", "\ns := 2"),
        // C++, and others that yacc has been bent to.
        ("n = 1'000;", "n = 2'000;"),
        ("echo 'a } b';", "echo 'c';"),
        ("f x'", "g y'"),
    ] {
        let end: &str = if first.contains("//") { "\n" } else { " " };
        let source = format!("%%\ns: 'a' {{ {first}{end}}} | 'b' {{ {second} }} ;\n");
        let Outcome { out, err, .. } = lrgen("import", &source, &[]);
        assert!(out.ends_with("pub rule s {\n    \"a\",\n    \"b\",\n}\n"), "{source}{out}{err}");
    }
}

#[test]
fn a_goyacc_file_has_only_its_actions_left_out() {
    let source: &str = "%{\npackage main\nconst tag = `%} \"`\n%}\n\
        %union { n int `json:\"}\"` }\n%token <n> NUM\n%type <n> sum\n%%\n\
        sum: NUM { $$ = len(`}`) } | sum '+' NUM { $$ = $1 + '{' }\n%%\nfunc f() {}\n";
    let Outcome { out, err, .. } = lrgen("import", source, &[]);
    assert_has(&out, &["pub rule sum {\n    NUM,\n    sum \"+\" NUM,\n}"]);
    assert_eq!(err.matches("warning").count(), 1, "{err}");
}

#[test]
fn code_that_may_end_in_two_places_has_a_warning() {
    let outcome: Outcome = lrgen("check", "%%\ns: 'a' { f(x') } | 'b' { g(y') };", &[]);
    let parts = ["unclear where this code ends", ":2:8", "2 alternatives; read as C, it has 1"];
    assert_has(&outcome.err, &parts);
}

#[test]
fn other_tools_are_refused_by_name() {
    const OCAML: &str = "Menhir or ocamlyacc";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("foreign.y");
    for (tool, source) in [
        (OCAML, "%{\n  open Syntax\n%}\n%token A\n%%\ns: A { () }"),
        (OCAML, "%token A\n%start <unit> s\n%%\ns: A { () }"),
        (OCAML, "%token A\n%%\n(* it's the start *)\ns: A { () }"),
        (OCAML, "%token <int> A\n%%\ns: a = A; b = A { a + b }"),
        (OCAML, "%token A\n%%\ns: t { 1 }\n%inline t: A { 2 }"),
        (OCAML, "%token <int> A\n%start s\n%type <int> s\n%%\ns:\n  | A { $1 }\n  | s A { $2 }"),
        ("Lrama or Menhir", "%token A\n%%\ns: list(A)"),
        ("Lrama", "%token A\n%%\ns: A+ { $$ = 1; };"),
        ("Lrama", "%token A\n%rule %inline two(X): X X;\n%%\ns: two(A);"),
        ("Lrama", "%after-shift hook\n%%\ns: 'a';"),
        ("Jison", "/* sums */\n%lex\n%%\n\\d+ return 'N'\n[\"'] {\n/lex\n%%\ns: N;"),
        ("Jison", "%ebnf\n%%\ns: (A | B)*;"),
        ("Jison", "%%\ns: A B -> $1 + $2\n;"),
        ("Lemon", "%include { int n; }\ns(R) ::= A(X). { R = X; }"),
        ("Lemon", "%token_type {int}\n%left PLUS.\n"),
        ("Happy", "{ module P where }\n%name p\n%tokentype { T }\n%%\nS : a { 1 }"),
        ("Racc", "# it's a sum\nclass Sum\nrule\n  s: A { result = 1 }\nend\n"),
    ] {
        fs::write(&path, source).unwrap();
        let Outcome { status, out, err } = Outcome::of(command().arg("import").arg(&path));
        let wanted = format!("error[foreign-syntax]: this is a grammar for {tool}");
        assert_eq!((status, &*out, err.lines().next()), (1, "", Some(&*wanted)), "{source}");
    }
}

#[test]
fn a_bison_file_may_look_like_another_tools() {
    for source in [
        "/* %lex (* *) ::= %rule */\n%%\ns: '(' '*' | \"->\" \"::=\" | \"%inline\";",
        "%{ int (*open)(void); %}\n%token <int (*)(void)> A\n%%\ns: A { p->a = (*q)++; };",
        "%token class\n%%\ns:\nclass rule;\nrule\n: 'a';",
        "%union { int n; }\n%token <n> A\n%start s\n%type <n> s\n%%\ns: | s A { f($2) }",
        "%parse-param {int *n}\n%name-prefix = \"x\"\n%%\ns: 'a' = { f(); };",
    ] {
        assert_has(&lrgen("import", source, &[]).success(), &["pub rule s {"]);
    }
}

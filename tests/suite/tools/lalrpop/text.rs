//! What the import writes, and what it says.

use crate::support::{Outcome, assert_has, command, in_repository, lrgen, read};

fn imported(grammar: &str) -> Outcome {
    lrgen("import", format!("grammar;\n{grammar}"), &[])
}

/// `INSTA_UPDATE=always cargo test` rewrites the snapshots.
#[test]
fn an_import_is_as_its_snapshot_and_has_every_comment() {
    let folder = in_repository("tests/lalrpop");
    for name in ["script", "tokens"] {
        let (file, elsewhere) = (format!("{name}.lalrpop"), tempfile::tempdir().unwrap());
        let source: String = read(&format!("tests/lalrpop/{file}"));
        std::fs::write(elsewhere.path().join(&file), &source).unwrap();
        let outcome = Outcome::of(command().current_dir(&elsewhere).args(["import", &file]));
        assert_eq!(outcome.status, 0, "{}", outcome.err);
        let comments =
            source.lines().filter_map(|line| Some(&line[line.find("// ").or(line.find("/* "))?..]));
        assert_has(&outcome.out, &comments.collect::<Vec<&str>>());
        insta::with_settings!({ snapshot_path => &folder, prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, outcome.out + "\n" + &outcome.err);
        });
    }
}

#[test]
fn a_comment_between_any_two_tokens_is_kept() {
    let words = r#"use a::b ; grammar < 'a > ( x : &'a u8 ) where 'a : 'a ;
        match { "a" , r"b" => B } else { _ , " " => { } } extern { type Error = E ; }
        #[inline] M<X> : Vec< X > = < X > ; pub ( crate ) S : u8 = { < mut v : M<( < "a" > B ) * > > @L if_ =>? Ok ( f ( v ) ) , => 0 } ;
        if_ = { #[precedence(level="1")] "c" , #[precedence(level="2")] #[assoc(side="left")] < if_ > "d" if_ } ;"#;
    let words: Vec<String> =
        words.replace("\" \"", "\"\\t\"").split_whitespace().map(str::to_owned).collect();
    let tokens = |text: &str| lrgen("report", text, &[]).success();
    let plain: String =
        tokens(&lrgen("import", words.join(" ").replace("; grammar", ";\ngrammar"), &[]).success());
    for (open, close) in [("/* ", " */ "), ("// ", "\n")] {
        let comments: Vec<String> =
            (0..words.len()).map(|number| format!("{open}c{number}.{close}")).collect();
        let source: String =
            words.iter().zip(&comments).flat_map(|(word, comment)| [word, " ", comment]).collect();
        let file = tempfile::NamedTempFile::with_suffix(".lalrpop").unwrap();
        std::fs::write(&file, source).unwrap();
        let text: String = Outcome::of(command().arg("import").arg(file.path())).success();
        for comment in &comments {
            assert_eq!(text.matches(comment.trim()).count(), 1, "{comment} in\n{text}");
        }
        assert_eq!(tokens(&text), plain, "{text}");
    }
}

#[test]
fn each_form_has_its_counterpart() {
    let cases = [
        (r#"pub S = "(" <A> ")"; A = "a";"#, r#"pub rule S -> &'src str { "(" A ")" }"#),
        (r#"pub S = A <A>; A = "a";"#, "{ A a:A => a }"),
        (
            r#"pub S = "a" "b";"#,
            r#"(&'src str, &'src str) { text1:"a" text2:"b" => (text1, text2) }"#,
        ),
        (r#"pub S: () = <a:"a"> "b";"#, r#"pub rule S { "a" "b" }"#),
        (r#"pub S: u8 = <unused:"a"> <l:@L> => 1;"#, r#"{ "a" => 1 }"#),
        (r#"pub S = <@R> "a" <@L>;"#, r#"{ end:^ "a" start:$ => (end, start) }"#),
        ("pub S = { =>@L };", "pub rule S -> usize { at:$ => at }"),
        (r#"pub S = (<A> A)* (A <"b">); A = "a";"#, r#"(A _:A)* text:(_:A Keep<"b">)"#),
        (r#"pub S = M<"x">; M<T> = "a";"#, "{ M<()> }"),
        (r#"pub S: u8 = r"[0-9]*" => 1;"#, r#"token SToken = r"[0-9]+";"#),
        (r#"pub S: () = "a" !;"#, r#"{ "a" error }"#),
        (r#"pub S: &'input str = "'input" => "<>";"#, r#"&'src str { text:"'input" => "text" }"#),
        (
            r#"extern { enum T { "a" => T::A, "a" => T::B } } pub S: () = "a";"#,
            "this one: \"a\" => T::A\n    \"a\" = T::B,\n}",
        ),
        (r#"pub S = "a" B? <@R> "c"; B = "b";"#, r#"{ "a" ^ B? end:$ "c" => end }"#),
        (r#"pub S = "a" "b"? <@R> "c";"#, r#"{ "a" "b"? $ "c" }"#),
        (r#"match { "a" => "x", "b" => "x" } pub S = "x";"#, "{ (X | X2) }"),
    ];
    for (theirs, ours) in cases {
        assert_has(&imported(theirs).success(), &[ours]);
    }
}

#[test]
fn a_mistake_is_named_at_its_place_in_the_original() {
    let deep: String = format!("pub S = {}A;", "M<".repeat(100_000));
    let doubling: String =
        (0..40).map(|n| format!("R{n} = R{0} R{0}; ", n + 1)).collect::<Vec<_>>().concat();
    let cases = [
        ("pub S = T;", "no nonterminal or terminal `T`"),
        (r#"pub S = "a" => f(;"#, "unclosed `(`"),
        (r#"pub S = "a;"#, "unclosed string"),
        (r#"pub S = "a" => 1;"#, "the type of `S` cannot be inferred"),
        (r#"pub S = M<"a", "b">; M<T> = T;"#, "`M` takes 1 argument"),
        (r#"#[cold] pub S = "a";"#, "no attribute `cold`"),
        (r#"pub S = (<a:"a">);"#, "only directly in an alternative"),
        (r#"match { "a" } pub S = "b";"#, "does not list this"),
        ("pub S: #A# = A;", "has no counterpart"),
        (&deep, "nested more than 128"),
        (&(doubling + r#"R40 = "a";"#), "cannot be inferred"),
    ];
    for (grammar, message) in cases {
        let Outcome { status, out, err } = imported(grammar);
        assert_eq!((status, out.as_str()), (1, ""), "{err}");
        assert_has(&err, &[message, "<stdin>:2:"]);
    }
}

#[test]
fn what_a_build_would_refuse_is_written_and_reported() {
    let Outcome { status, out, err } = imported(r#"pub E: () = { E "+" E, "n" };"#);
    assert_eq!(status, 1);
    assert_has(&(out + &err), &["pub rule E {", "error[conflict]", "<output>:"]);
}

#[test]
fn the_example_of_the_manual_is_what_the_command_writes() {
    let page: String = read("docs/migrating.md");
    let block = |opener: &str| page.split_once(opener).unwrap().1.split_once("```").unwrap().0;
    assert_eq!(
        lrgen("import", block("```lalrpop\n"), &[]).success(),
        block("```lr\n// moved.lr\n")
    );
}

#[test]
fn a_parameter_is_reborrowed_if_the_package_makes_its_type_a_mutable_reference() {
    let folder = tempfile::tempdir().unwrap();
    let rust: &str = "pub type Env<'e, T> = &'e mut Vec<T>; type Shared<'e> = &'e u8;";
    std::fs::write(folder.path().join("lib.rs"), rust).unwrap();
    let grammar: &str = "grammar<'e>(a: crate::Env<'e, u8>, b: Shared<'e>); pub S = ();";
    std::fs::write(folder.path().join("g.lalrpop"), grammar).unwrap();
    let Outcome { out, err, .. } =
        Outcome::of(command().current_dir(&folder).args(["import", "g.lalrpop"]));
    assert_has(&out, &["(#[reborrow] a: crate::Env<'e, u8>, b: Shared<'e>)"]);
    assert!(err.contains("If the type of `b`") && !err.contains("If the type of `a`"), "{err}");
}

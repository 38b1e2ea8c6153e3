//! An import follows LALRPOP's passes: what `#[cfg]` turns off is gone, and macros are expanded, before
//! levels, tokens and types are looked at.

use std::fs;

use crate::support::{Outcome, assert_has, command, lrgen};

/// The import of `grammar`, in a package that has the rest of this `manifest`.
fn in_package(manifest: &str, grammar: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("Cargo.toml"), format!("[package]\nname = \"p\"\n{manifest}"))
        .unwrap();
    fs::write(folder.path().join("g.lalrpop"), format!("grammar;\n{grammar}")).unwrap();
    Outcome::of(command().current_dir(&folder).args(["import", "g.lalrpop"]))
}

#[track_caller]
fn imported(grammar: &str) -> String {
    let text: String = lrgen("import", format!("grammar;\n{grammar}"), &[]).success();
    lrgen("fmt", &text, &["--check"]).success();
    text
}

/// Those of the `inputs` that `grammar` accepts with the `features`.
#[track_caller]
fn accepted<'a>(grammar: &str, features: &str, inputs: &[&'a str]) -> Vec<&'a str> {
    let is_accepted = |input: &&str| {
        let Outcome { out, err, .. } = lrgen("parse", grammar, &[input, "--features", features]);
        assert!(!err.contains("error["), "{err}");
        out.contains("accepted")
    };
    inputs.iter().copied().filter(is_accepted).collect()
}

#[test]
fn an_alternative_takes_the_level_of_the_last_one_that_is_on() {
    let grammar: String = imported(
        r#"pub E: () = {
            #[precedence(level="0")] "n",
            #[precedence(level="1")] #[assoc(side="none")] E "=" E,
            #[cfg(feature="sums")] #[precedence(level="2")] #[assoc(side="left")] E "+" E,
            E "-" E,
        };"#,
    );
    let inputs = ["n-n", "n-n-n", "n=n-n", "n+n"];
    assert_eq!(accepted(&grammar, "other", &inputs), ["n-n"]);
    assert_eq!(accepted(&grammar, "sums", &inputs), inputs);
}

#[test]
fn a_rule_has_no_levels_where_its_first_ranked_alternative_is_off() {
    let grammar: String = imported(
        r#"pub E: () = {
            #[cfg(feature="x")] #[precedence(level="0")] "x",
            "n",
            #[precedence(level="1")] #[assoc(side="none")] "~" E,
        };"#,
    );
    assert_eq!(accepted(&grammar, "other", &["~~n", "~x"]), ["~~n"]);
    assert_eq!(accepted(&grammar, "x", &["~~n", "~x"]), ["~x"]);
}

#[test]
fn a_pattern_is_a_token_where_it_is_listed_or_some_production_has_it() {
    let grammar: String = imported(
        r#"match { "listed", _ } else { r"[a-z]+" }
        pub S: () = {
            r"[a-z]+" => (), "1" "." "2" => (), Maybe<"no", "argument"> => (), Maybe<"no", r"q+"> => (),
            #[cfg(feature="x")] r"[0-9]\.[0-9]" "listed" Used<"!"> => (),
        };
        Maybe<K, X>: () = { "?" X if K == "yes" => (), "dead" if K == "yes" => () };
        Used<X> = "used" X;
        Unused<X> = "unused" X;"#,
    );
    let inputs = ["listed", "used", "1.2", "no", "argument", "qq", "dead", "unused"];
    assert_eq!(accepted(&grammar, "other", &inputs), inputs[1..]);
    assert_eq!(accepted(&grammar, "x", &inputs), inputs[3..]);
}

#[test]
fn types_and_parameters_may_differ_with_the_features() {
    let grammar: String = imported(
        r#"#[cfg(feature="x")] N: u8 = "n" => 1; #[cfg(not(feature="x"))] N: char = "n" => 'n';
        #[cfg(feature="y")] M<A> = A+; #[cfg(not(feature="y"))] M<A, B> = <A?> B;
        pub S = { #[cfg(feature="y")] M<N>, #[cfg(not(feature="y"))] M<N, ";"> };"#,
    );
    let heads = [
        "(feature = \"x\", feature = \"y\"))] pub rule S -> Vec<u8>",
        "(not(feature = \"x\"), not(feature = \"y\")))] pub rule S -> Option<char>",
    ];
    assert_has(&grammar.replace('\n', " "), &heads);
    assert_eq!(accepted(&grammar, "x,y", &["nn", "n;"]), ["nn"]);
    assert_eq!(accepted(&grammar, "x", &["nn", "n;"]), ["n;"]);
}

#[test]
fn a_macro_has_the_type_of_the_alternatives_that_its_uses_select() {
    let rules: &str =
        r#"M<K> = { A if K == "a", B if K == "b" }; A: u8 = "1" => 1; B: char = "2" => '2';"#;
    assert_has(&imported(&format!(r#"{rules} pub S = M<"b">;"#)), &["pub rule S -> char"]);
    let both = lrgen("import", format!(r#"grammar; {rules} pub S = M<"a"> M<"b">;"#), &[]);
    assert_has(&both.err, &["the type of `M` depends on its conditions", "a macro for each type"]);
}

#[test]
fn what_is_turned_off_may_be_faulty() {
    let grammar: String = imported(
        r#"match { "a" } pub S: () = { "a", #[cfg(feature="x")] Missing "b" }; Unused<X> = X => 1;"#,
    );
    assert_eq!(accepted(&grammar, "other", &["a"]), ["a"]);
}

#[test]
fn of_two_conversions_the_last_that_is_on_counts() {
    let grammar: String = imported(
        r#"extern { enum T { N => T::A(<u8>), #[cfg(feature="x")] N => T::B(<char>) } } pub S = N;"#,
    );
    let parts =
        ["#[cfg(not(feature = \"x\"))] N -> u8", "#[cfg(feature = \"x\")] pub rule S -> char"];
    assert_has(&grammar.split_whitespace().collect::<Vec<_>>().join(" "), &parts);
}

#[test]
fn conditions_are_read_as_lalrpop_reads_them() {
    let grammar: &str = r#"pub S: () = { "a", #[cfg(unix)] "b", #[cfg(not(unix))] "c",
        #[cfg(feature="big-ints")] "d", #[cfg(feature="big_ints")] "e" };"#;
    let inputs = ["b", "c", "d", "e"];
    let Outcome { out, err, .. } = in_package("[features]\nBig_ints = []", grammar);
    assert_has(&err, &["knows only features", "with `-` for each `_`"]);
    assert_eq!(accepted(&out, "Big_ints", &inputs), ["c", "d"]);
    for features in ["big_ints", "big-ints"] {
        assert_eq!(accepted(&imported(grammar), features, &inputs), ["c", "d"]);
    }
}

#[test]
fn many_features_are_combined_and_too_many_are_refused() {
    let grammar = |count: usize| {
        let rules = (0..count).map(|n| format!("#[cfg(feature=\"f{n}\")] \"k{n}\" r\"x+\","));
        format!("grammar; pub S: () = {{ \"a\", {} }};", rules.collect::<Vec<_>>().concat())
    };
    assert_eq!(
        accepted(&lrgen("import", grammar(60), &[]).success(), "f7", &["k7x", "k8x"]),
        ["k7x"]
    );
    assert_has(&lrgen("import", grammar(300), &[]).err, &["error[limit]"]);
}

#[test]
fn a_skip_of_nothing_only_turns_the_skipping_of_blanks_off() {
    for nothing in ["\"\"", "r\"\"", "r\"()*\""] {
        let grammar: String =
            imported(&format!(r#"match {{ {nothing} => {{}}, _ }} pub S: () = "a" " " "b";"#));
        assert_eq!(accepted(&grammar, "other", &["a b", "ab", " a b"]), ["a b"]);
    }
}

#[test]
fn a_regex_that_could_be_empty_keeps_its_groups() {
    let grammar: String = imported(r#"pub S = "<" <r"[a-z]*(?:[0-9]+)?"> ">";"#);
    assert_eq!(
        accepted(&grammar, "other", &["<a>", "<a12>", "<12>", "<>"]),
        ["<a>", "<a12>", "<12>"]
    );
}

#[test]
fn without_the_feature_unicode_classes_are_those_of_ascii() {
    let bare =
        |name: &str| format!("{name} = {{ version = \"0.23\", default-features = false }}\n");
    let generator: String = format!("[build-dependencies]\n{}", bare("lalrpop"));
    let inputs = ["1 ", "1\u{a0}", "٣"];
    for (manifest, count) in [
        (generator.clone(), 1),
        (generator.clone() + "[features]\ndefault = [\"lalrpop/unicode\"]", 3),
        (generator.replace("0.23", "0.19"), 3),
        (generator.replace("false", "true"), 3),
    ] {
        let grammar: String = in_package(&manifest, r#"pub S = r"\d+";"#).success();
        assert_eq!(accepted(&grammar, "other", &inputs), inputs[..count], "{manifest}");
    }
    assert_has(
        &in_package(&generator, r#"pub S = r"<..>";"#).err,
        &["counts bytes", "g.lalrpop:2:9"],
    );
}

#[test]
fn the_version_of_lalrpop_util_is_taken_from_the_manifest() {
    for (entry, variant) in [
        ("lalrpop-util = \"0.19.7\"", "UnrecognizedEOF {"),
        (
            "# lalrpop-util = \"0.19\"\nutil = { package = \"lalrpop-util\", version = \"0.22\" }",
            "UnrecognizedEof {",
        ),
    ] {
        assert_has(
            &in_package(&format!("[dependencies]\n{entry}"), "pub S = !;").success(),
            &[variant],
        );
    }
    assert_has(&in_package("[oops", "pub S = !;").err, &["cannot read the grammar's package"]);
}

#[test]
fn the_names_that_lalrpop_brings_into_scope_are_imported() {
    let grammar: String = imported(r#"pub S: String = "a" => alloc::format!("{}", Token(0, <>));"#);
    assert_has(&grammar, &["use std as alloc;", "use lalrpop_util::lexer::Token;"]);
    assert!(!imported(r#"pub S: u8 = "a" => std::alloc::f(x::Token);"#).contains("use "));
}

#[test]
fn the_files_of_antlr_and_pest_are_named() {
    for (text, tool) in [
        ("grammar E;\ne : e '**' e | ID ;", "ANTLR"),
        ("/** Tokens. */ lexer grammar L;\nQUOTE : '\"' ;", "ANTLR"),
        ("//! Sums.\nsum = { number ~ (\"+\" ~ number)* }\nnumber = @{ ('0'..'9')+ }", "pest"),
        ("WHITESPACE = _{ \" \" }", "pest"),
    ] {
        for verb in ["check", "import", "fmt", "report"] {
            assert_has(&lrgen(verb, text, &[]).err, &[&format!("this is a grammar for {tool}")]);
        }
    }
}

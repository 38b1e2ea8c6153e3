//! `#[allow]`.

use crate::support::{lrgen, strings};

/// Each message as its code and its line.
fn messages(grammar: &str) -> Vec<String> {
    let summary = lrgen("check", grammar, &["--format", "json"]).json();
    let all = summary["diagnostics"].as_array().unwrap().iter();
    all.map(|message| format!("{} {}", message["code"].as_str().unwrap(), message["line"]))
        .collect()
}

#[test]
fn it_silences_its_codes_on_its_declaration_alone() {
    let grammar: &str = r#"#[allow(unused-token)] token A = "a";
        token B = "b";
        #[allow(unused_mode, unused_token,)] mode M { token C = "c"; #[allow(unused-token)] token D = "d"; token E = "e"; }
        #[allow(unused-token)] #[allow(unused-glr)] rule Lost { "l" }
        #[allow(unused-precedence)] precedence { left "s"; }
        pub rule S { #[allow(unused-glr)] #[glr] "s",
            #[glr] "t" }"#;
    assert_eq!(messages(grammar), ["unused-token 2", "unreachable-rule 4", "unused-glr 7"]);
    let everywhere: String =
        format!("{grammar} #![allow(unused-token)] #![allow(unreachable-rule, unused-glr)]");
    assert_eq!(messages(&everywhere), [""; 0]);
    assert!(
        lrgen("fmt", "#![ allow( unused - token,unused_glr)]", &[])
            .success()
            .contains("(unused-token, unused_glr)")
    );
}

#[test]
fn it_silences_no_error() {
    assert_eq!(
        messages("#![allow(derives-nothing)] pub rule S { S \"a\" }"),
        ["derives-nothing 1"]
    );
    for (code, help) in
        [("conflict", "only a warning"), ("unused-tokn", "did you mean `unused-token`")]
    {
        let summary =
            lrgen("check", format!("#[allow({code})] pub rule S {{ () }}"), &["--format", "json"])
                .json();
        assert!(strings(&summary["diagnostics"][0]["helps"])[0].contains(help), "{summary}");
    }
}

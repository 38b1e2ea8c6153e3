//! Which patterns are keywords, and how keywords rank.

use crate::support::lrgen;

#[test]
fn no_way_to_write_a_keyword_leaves_it_to_logos() {
    let grammar: &str = r#"
        token A = "alpha"; #[ignore_case] token B = "bravo"; token C = r"(?i)charlie";
        token D = r"delta(s|e)?"; token E = r"[eE]cho|foxtrot"; token F = "@golf-club";
        #[fallback(Name)] token G = "hôtel"; token Name = r"[a-z]+";
        pub rule S { A, B, C, D, E, F, G, Name, "india" }"#;
    let module: String = lrgen("generate", grammar, &[]).success();
    assert!(!module.contains("// token \""), "{module}");
    assert_eq!(module.matches("// regex ").count(), 2, "the names, and the starts that they lack");
}

#[test]
fn keywords_shadow_and_are_shadowed() {
    let messages =
        |tokens: &str| lrgen("check", format!("{tokens} pub rule S {{ A, B, C }}"), &[]).err;
    for (tokens, winner) in [
        (r#"token A = r"[a-z]+"; token B = r"if"; token C = "+";"#, "takes \"if\""),
        (r#"#[ignore_case] token A = "if"; token B = "IF"; token C = "+";"#, "takes \"IF\""),
        (r#"token A = r"[a-c]"; token B = r"[d-f]"; token C = r"[a-f]";"#, "takes \"a\""),
    ] {
        let messages: String = messages(tokens);
        assert!(messages.contains("never wins") && messages.contains(winner), "{messages}");
    }
    assert_eq!(messages(r#"token A = r"[a-c]"; token B = r"[d-f]"; token C = r"[a-g]";"#), "");
}

//! Rules that have a token where the lexer is in a mode without it.

use crate::support::{Outcome, lrgen};

const TAGS: &str = r#"skip " "; token Name = r"[a-z]+"; #[push(Tag)] token Open = "<";
    mode Tag { skip " "; token Name = r"[a-z]+"; token Is = "="; #[pop] token End = ">"; }"#;
const STRINGS: &str = r#"token Name = r"[a-z]+"; #[push(One)] token Open = "'"; #[push(Two)] token Open2 = "`";
    mode One { token Text = r"[^']+"; #[pop] token Close = "'"; }
    mode Two { token Text = r"[^`$]+"; token Cash = "$$"; #[push(Code)] token Hole = "${"; #[pop] token Close2 = "`"; }
    mode Code: Main { #[pop] token End = "}"; }"#;

/// Each error's mode and token.
fn errors(lexemes: &str, rules: &str) -> Vec<String> {
    let Outcome { err, .. } = lrgen("check", format!("{lexemes} {rules}"), &[]);
    let titles = err.lines().filter(|line| line.starts_with("error"));
    titles
        .map(|title| {
            title
                .replace("error[wrong-mode]: the mode ", "")
                .replace("cannot lex ", "")
                .replace('`', "")
        })
        .collect()
}

#[test]
fn a_literal_that_its_mode_lacks_is_refused() {
    for (rules, wanted) in [
        (r#"pub rule S { Open ("hidden" | Name)* End }"#, r#"Tag "hidden""#),
        (r#"pub rule S { Value Open Value End } rule Value { Name, "null" }"#, r#"Tag "null""#),
        (r#"pub rule S { L Open L End } rule L { Sep1<Name, ","> }"#, r#"Tag ",""#),
        (r#"pub rule S { Name, "(" S ">", Open Name End }"#, "Main End"),
        (r#"pub rule S { Pair Open Pair End } rule Pair { Name, Name "=" Name }"#, "Main Is"),
        (r#"#[pop] token Up = "^"; pub rule S { Up Open Name End Name "=" }"#, "Main Is"),
        (r#"token On = "on"; pub rule S { Open Word End } rule Word { On, Name }"#, "Tag On"),
    ] {
        assert_eq!(errors(TAGS, rules), [wanted], "{rules}");
    }
    let braces: &str = r#"pub rule E { Name, "{" E "}", Open2 (Text | Hole E End)* Close2 }"#;
    assert_eq!(errors(STRINGS, braces), ["Main End", "Two End"]);
    let inherits: String = TAGS.replace("mode Tag", "mode Tag: Main");
    assert_eq!(
        errors(&inherits, r#"pub rule S { Open ("hidden" | Name)* End }"#),
        [r#"Tag "hidden""#]
    );
}

#[test]
fn the_declaration_that_the_message_gives_makes_the_literal_lex() {
    for (rules, input, place) in [
        (r#"pub rule S { Open "hidden" Name End }"#, "<hidden a>", "mode Tag {"),
        (r#"pub rule S { Name "=" Name, Open Name Is End }"#, "a=b", ""),
    ] {
        let message: String = lrgen("check", format!("{TAGS} {rules}"), &[]).err;
        let fix: &str = message.split("declare `").nth(1).unwrap().split('`').next().unwrap();
        let lexemes: String = TAGS.replacen(place, &format!("{place}{fix}"), 1);
        assert_eq!(lrgen("parse", format!("{lexemes} {rules}"), &[input]).success(), "accepted\n");
    }
}

#[test]
fn a_rule_may_serve_modes_that_have_only_some_of_its_alternatives() {
    for (lexemes, rules) in [
        (TAGS, r#"pub rule All { (Name | "+" | "<" | "=" | ">")* }"#),
        (TAGS, "pub rule S { Pair Open Pair End } rule Pair { Name Is? }"),
        (TAGS, r#"pub rule S { (Name | Open | Is | End)* "." }"#),
        (
            STRINGS,
            r#"pub rule E { Name, (Open | Open2) Part* (Close | Close2) }
            rule Part { Text, "$$", "${" E "}" }"#,
        ),
    ] {
        assert_eq!(errors(lexemes, rules), [""; 0], "{rules}");
    }
}

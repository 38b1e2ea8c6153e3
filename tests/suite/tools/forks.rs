//! The command on grammars with forks.

use crate::support::{lrgen, read};

#[test]
fn the_command_parses_and_counts_as_a_build_does() {
    let grammar: String = read("tests/grammars/declarations.lr");
    assert!(lrgen("parse", &grammar, &["T (a);", "--tree"]).success().contains("Declarator"));
    assert!(lrgen("parse", &grammar, &["T (a);", "--all"]).success().contains("2 trees"));
    assert!(lrgen("parse", &grammar, &["? a;"]).err.contains("this is ambiguous: it can be"));
    assert!(
        lrgen("check", &grammar, &[])
            .success()
            .ends_with("2 reduce/reduce conflicts left to GLR\n")
    );
    let summary = lrgen("check", &grammar, &["--format", "json"]).json();
    assert_eq!([&summary["reduce_reduce"], &summary["left_to_glr"]], [2, 2]);

    let counted = |count: u8| {
        format!("#![glr] #![expect(shift_reduce = {count})] pub rule S {{ S S, \"a\" }}")
    };
    assert_eq!([1, 2].map(|count| lrgen("check", counted(count), &[]).status), [0, 1]);
}

#[test]
fn the_advice_to_use_glr_works() {
    for name in ["palindromes", "two_tokens_of_lookahead", "mid_rule_conflict", "list_or_not"] {
        let text: String = read(&format!("tests/messages/{name}.lr"));
        let apart: String =
            text.replace("{ (", "{\n(").replace("{ \"a", "{\n\"a").replace(", ", ",\n");
        let mut lines: Vec<String> = apart.lines().map(String::from).collect();
        let messages: String = lrgen("check", lines.join("\n"), &[]).err;
        for advice in messages.split("put `#[glr]` before the alternative on line").skip(1) {
            let words = advice.lines().next().unwrap().split([' ', ',']);
            for line in words.filter_map(|word| word.parse::<usize>().ok()) {
                lines[line - 1] =
                    format!("#[glr] {}", lines[line - 1].trim_start_matches("#[glr] "));
            }
        }
        let outcome = lrgen("check", lines.join("\n"), &[]);
        assert_eq!((outcome.status, outcome.err.as_str()), (0, ""), "{name}");
    }
}

//! Conditions, positions and extensions, as far as they need no action.

use crate::support::{assert_has, lrgen};

#[test]
fn an_extension_ranks_by_its_place_in_the_file() {
    let grammar = r#"#![expect(reduce_reduce = 1)] pub rule S { A "x" "p", B "x" "q" }
        rule A { "z" } rule B { "y", "w" } #[extend] rule A { "y" }"#;
    assert_eq!(
        ["yxq", "yxp", "zxp"].map(|text| lrgen("parse", grammar, &[text]).status),
        [0, 1, 0]
    );
}

#[test]
fn a_tree_has_only_the_alternatives_of_the_instance_and_no_positions() {
    let grammar = r#"#![tree] token Name = r"[a-z]";
        pub rule File { at:^ first:Item<"y"> end:$ second:Item<"n"> rest:(^ Name _:Name)? }
        rule Item<K> { #[node(Yes)] "+" name:Name if K == "y", #[node(No)] () if K == "n" }"#;
    let tree: String = lrgen("parse", grammar, &["+abc", "--tree"]).success();
    assert_has(&tree, &["first: Yes", "second: No", "name: Name"]);
    let module: String = lrgen("generate", grammar, &[]).success();
    assert_has(&module, &["fn first(", "fn second(", "fn rest("]);
    assert!(!module.contains("fn at(") && !module.contains("fn end("));
}

#[test]
fn the_new_words_are_still_names() {
    let grammar = r#"pub rule S { if include _:if at@if } rule if { "i" } rule include { "n" }"#;
    assert_eq!(lrgen("parse", grammar, &["inii"]).status, 0);
}

#[test]
fn an_argument_that_no_instance_matches_is_no_token() {
    let grammar: &str = r#"token Name = r"[a-z]+";
        pub rule S { Name, Maybe<"no", "word">, Maybe<"yes", "key">, Off<"flag"> }
        rule Maybe<K, X> { "?" X if K == "yes", "!" if K == "no" }
        rule Off<K> { "-", #[cfg(false)] "+" if K == "flag" }"#;
    for (input, status) in [("word", 0), ("flag", 0), ("key", 1), ("?key", 0)] {
        assert_eq!(lrgen("parse", grammar, &[input]).status, status, "{input}");
    }
}

#[test]
fn a_literal_may_cling_to_a_name_after_an_action() {
    let grammar: &str = r#"token N = "n"; pub rule S -> u8 { "a" => 1, N"x" => 2 }"#;
    assert_eq!(lrgen("parse", grammar, &["nx"]).success(), "accepted\n");
}

//! Conditions, patterns, positions, extensions and `#[reborrow]`, on every back end.

use crate::support::lrgen;
use crate::user::assert_has;

pub type Log<'l> = &'l mut Vec<usize>;

pub struct Point {
    pub x: u8,
    pub y: [u8; 2],
}

#[test]
fn a_condition_chooses_the_alternatives_of_each_instance() {
    let depth = |source: &str| both!(composing::parse_nested(source, &mut vec![])).ok();
    let sources = ["all", "(plain)", "([(a)])", "((a))", "[a]"];
    assert_eq!(sources.map(depth), [Some(0), Some(1), Some(12), None, None]);
    assert_eq!(both!(composing::parse_signed("- none", &mut vec![])).unwrap(), "minus none");
}

#[test]
fn a_pattern_takes_a_value_apart_and_a_mid_rule_action_borrows_the_parts() {
    let (text, log) = both!({
        let mut log: Vec<usize> = Vec::new();
        (composing::recover_parts("key = a b ; .", &mut log).value, log)
    });
    assert_eq!((text.unwrap().as_str(), log), (r#"key ["b", "a"] 1 2"#, vec![3]));
}

#[test]
fn positions_look_inward_and_never_cross() {
    let edges = |source: &str| both!(composing::parse_edges(source, &mut vec![])).unwrap();
    assert_eq!(edges(" <  ab  >  "), [1, 2, 4, 6, 9, 9]);
    assert_eq!(edges(" <   >  "), [1, 2, 5, 5, 6, 6]);
    let placed = both!(composing::parse_placed(" a ! bc  ?", &mut vec![]));
    assert_eq!(placed, Ok(vec![(1, "a", 2), (5, "bc", 7)]));
    assert_eq!(both!(composing::parse_long("< 1 5 7 >", &mut vec![])), Ok([2, 5, 8]));
    assert_eq!(both!(composing::parse_long("< 7 >", &mut vec![])), Ok([2, 2, 4]));
}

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

//! The forms of rules and actions, on both back ends.

use lrgen_runtime::ErrorKind;

use crate::fixtures::takers::Taken;
use crate::fixtures::{Arena, Notes, shadows};

#[test]
fn repetitions_and_groups_yield_options_vectors_and_tuples() {
    assert_eq!(
        both!(repetition::parse_signs("- 1 2 a b")),
        Ok((Some("-"), vec![1, 2], vec!["a", "b"]))
    );
    assert_eq!(both!(repetition::parse_signs("a")), Ok((None, vec![], vec!["a"])));
    assert!(both!(repetition::parse_signs("+ 1")).unwrap_err().is_incomplete());
    assert_eq!(both!(repetition::parse_pairs("a = 1; b;")), Ok(vec![("a", Some(1)), ("b", None)]));
    assert_eq!(both!(repetition::parse_matrix("1 2; 3")), Ok(vec![vec![1, 2], vec![3]]));
}

#[test]
fn the_built_in_lists_differ_in_what_they_allow() {
    assert_eq!(
        both!(repetition::parse_lists("() [1, 2] {3, 4,}")),
        Ok([vec![], vec![1, 2], vec![3, 4]])
    );
    for source in ["(1,) [1] {}", "() [] {}", "() [1] {,}"] {
        assert!(both!(repetition::parse_lists(source)).is_err(), "{source}");
    }
}

#[test]
fn optional_symbols_cause_no_conflict_and_no_explosion() {
    assert_eq!(
        ["a :", "# # a ;", "a ="].map(|source| both!(repetition::parse_lookalikes(source))),
        [Ok(1), Ok(2), Ok(3)]
    );
    assert_eq!(both!(repetition::parse_twenty("A C J S")), Ok([Some("A"), Some("J"), None]));
    assert_eq!(both!(repetition::parse_twenty("T")), Ok([None, None, Some("T")]));
    assert!(both!(repetition::parse_twenty("T A")).is_err());
}

#[test]
fn long_lists_and_deep_nesting_need_no_call_stack() {
    let (list, nest) =
        ("7 ".repeat(300_000), format!("{}1{}", "(".repeat(1_000_000), ")".repeat(1_000_000)));
    assert_eq!(both!(repetition::parse_matrix(&list).unwrap()[0].len()), 300_000);
    assert_eq!(both!(templates::parse_depth(&nest)), Ok((1_000_000, vec!["1"])));
    assert_eq!(
        both!(templates::parse_expr(&nest[..1_000_002])).unwrap_err().span().start,
        1_000_002
    );
}

#[test]
fn precedence_holds_through_templates_and_inlining() {
    let grouped =
        |source: &str| both!(templates::parse_expr(source)).map_err(|error| error.to_string());
    assert_eq!(grouped("1 - 2 + 3 * 4").unwrap(), "((1 - 2) + (3 * 4))");
    assert_eq!(grouped("-1 ^ 2 ^ 3 * -4 < 5").unwrap(), "(((-(1 ^ (2 ^ 3))) * (-4)) < 5)");
    assert_eq!(
        grouped("1 < 2 < 3").unwrap_err(),
        "expected `*`, `+`, `-`, `^` or end of input, found `<`"
    );
    assert_eq!(both!(templates::parse_stat("if if go else go")).unwrap(), "if(if(go, go), )");
}

#[test]
fn a_span_runs_from_the_first_token_to_the_last() {
    assert_eq!(
        both!(spans::parse_spans(" (  a  b c  !  ) ")),
        Ok([1..16, 4..5, 7..10, 12..13, 13..13])
    );
    assert_eq!(both!(spans::parse_spans("( a   )")), Ok([0..7, 2..3, 3..3, 3..3, 3..3]));
    assert_eq!(
        ["ab +", "ab -"].map(|source| both!(spans::parse_either(source))),
        [Ok(0..2), Ok(3..4)]
    );
}

#[test]
fn contexts_may_be_generic_and_actions_any_rust() {
    both!({
        let (arena, notes) = (Arena::default(), &mut Notes::default());
        let (lent, seed) = actions::parse_generic("a", &arena, notes, 'x').unwrap();
        assert_eq!((lent.0.borrow().clone(), seed), (vec!['x'], 'x'));
        let results = ["w", "+", "?", "!"]
            .map(|source| actions::parse_tricky(source, &arena, notes, 'x').unwrap()(1, 2));
        assert_eq!(results, ["}\"{w}'2", "3", "", "a, 2"]);
    });
}

#[test]
fn a_mid_rule_action_runs_in_its_place_and_borrows_from_the_left() {
    both!({
        let mut notes = Notes::default();
        let value = actions::parse_scopes("a b { c { } }", &Arena::default(), &mut notes, ());
        assert_eq!(value.unwrap(), r#"["a", "b", "inner"] 3 Some("[\"c\", \"inner\"] 2 None")"#);
        assert_eq!(notes.texts, ["open", "open", "c", "a"]);
    });
}

#[test]
fn an_action_may_fail() {
    let byte = |source: &str| {
        both!(actions::parse_byte(source, &Arena::default(), &mut Notes::default(), ()))
    };
    assert_eq!(byte("255"), Ok(255));
    let error = byte(" 256 ").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 1..4));
    assert_eq!(error.into_action_error(), Ok("256".parse::<u8>().unwrap_err()));
    assert_eq!(byte("- 1").unwrap_err().span(), 0..3);
}

#[test]
fn every_value_is_dropped() {
    both!({
        let (arena, mut notes) = (Arena::default(), Notes::default());
        let owners = actions::parse_owners("(a b) (c)", &arena, &mut notes, ());
        assert_eq!(notes.alive(), 3);
        drop(owners);
        assert!(actions::parse_owners("(a b) (c d (", &arena, &mut notes, ()).is_err());
        assert!(actions::parse_unread("a b 1", &arena, &mut notes, ()).is_ok());
        assert!(actions::parse_unread("a b 999", &arena, &mut notes, ()).is_err());
        assert_eq!((notes.made, notes.alive()), (11, 0));
    });
}

#[test]
fn the_users_names_are_the_users() {
    both!({
        let mut input: u8 = 1;
        assert_eq!(
            names::parse_result("type Self Self + self", &mut input, 2, "abcd"),
            Ok(shadows::Result(7))
        );
        assert_eq!(input, 4);
    });
}

#[test]
fn nothing_that_a_grammar_imports_reaches_the_parser() {
    assert_eq!(both!(imports::parse_words("a bc", 7)), Ok((7, vec![Taken(0..1), Taken(2..4)])));
    let pairs = [(1, 5), (2, 3)].map(|pair| (Ok::<_, ()>(pair), 0..1));
    assert_eq!(both!(imports_extern::parse_pairs(pairs.clone())), Ok(vec![(5, (2, 3))]));
}

#[test]
fn super_and_inner_attributes_mean_what_they_would_beside_the_include() {
    let mut seen: Vec<u8> = Vec::new();
    assert_eq!(both!(paths::parse_paths("k", &mut seen, true)), Ok(["grammars"; 5]));
    assert_eq!(both!(paths::parse_paths("k", &mut seen, 7)), Ok(["grammars"; 5]));
    assert_eq!(seen, [1, 1, 7, 7]);
}

#[test]
fn a_grammar_needs_no_patterns_and_no_tokens() {
    both!({
        let mut parser = no_patterns::NestParser::new();
        for token in [no_patterns::Token::Open, no_patterns::Token::Open, no_patterns::Token::Close]
        {
            parser.feed(token, "", 0..0).unwrap();
        }
        assert_eq!(parser.finish(), Ok(2));
        assert_eq!(no_tokens::parse_nothing(""), Ok(()));
        assert_eq!(
            no_tokens::parse_nothing("x").unwrap_err().to_string(),
            "expected end of input, found `x`"
        );
    });
}

#[test]
fn a_mode_has_the_patterns_of_its_base_and_may_take_the_place_of_another() {
    let items = both!(mode_bases::parse_items("a + <b1 + += <c:d e>:+ f> -")).unwrap();
    assert_eq!(items, ["a", "+", "b1,sign+,+=,c/d e/+ f", "-"]);
    assert_eq!(both!(mode_bases::parse_items("a1")).unwrap_err().span(), 1..2);
    let error = both!(mode_bases::parse_items("a <b:c")).unwrap_err();
    assert_eq!((error.to_string().as_str(), error.span()), ("unclosed `<`", 2..3));
}

//! Conditions, patterns, positions, extensions and `#[reborrow]`, on every back end.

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

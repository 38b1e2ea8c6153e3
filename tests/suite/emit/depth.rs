//! Which left recursion counts towards `#![max_depth]`.

use crate::support::lrgen;

/// Whether the parser counts the left recursion of a list that has this action.
fn is_counted(option: &str, action: &str) -> bool {
    let grammar = format!(
        "{option} pub rule L -> List {{ \"x\" => List::new(), mut l:L x:\"x\" => {action} }}"
    );
    lrgen("generate", grammar, &[]).success().contains("COUNTS_LEFT_DEPTH")
}

#[test]
fn an_action_is_flat_if_it_only_lengthens_its_list() {
    for action in [
        "l",
        "List::new()",
        "{ l.0.items.push((l.0.len(), x)); l.end = 1; l }",
        "{ if l.contains(x) || x.is_empty() { panic!() } l.entry(x).or_default().push(1); l }",
        "{ if !l.insert(x) { panic!() } for y in x { l.push(y); } l }",
        "match x { \"\" => l, _ => { let mut l = l; l.extend(x); l } }",
    ] {
        assert!(!is_counted("#![max_depth(9)]", action), "{action}");
    }
    for action in [
        "l.push(x)",
        "{ let longer = l.push(x); longer }",
        "{ l = wrap(l); l }",
        "{ l += x; l }",
        "{ l.push(l.clone()); l }",
        "{ l.next = Some(Box::new(l.next.take())); l }",
        "{ wrap(&mut l); l }",
        "{ let inner = l; List(vec![inner]) }",
        "wrap!(l)",
    ] {
        assert!(is_counted("#![max_depth(9)]", action), "{action}");
    }
    assert!(!is_counted("", "wrap(l)"));
}

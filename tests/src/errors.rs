//! Reading a syntax error as a person would.

use lrgen_runtime::{ParseError, Repair};

/// The rules and the tokens that a message lists.
pub fn listed(error: &ParseError) -> (Vec<String>, Vec<String>) {
    let message: String = error.to_string().replace(" or ", ", ");
    let list = message.strip_prefix("expected ").and_then(|rest| rest.split_once(", found "));
    let things = list.into_iter().flat_map(|(list, _)| list.split(", "));
    let (rules, tokens): (Vec<&str>, Vec<&str>) = things.partition(|own| own.starts_with("some "));
    (
        rules.iter().map(|rule| rule[5..].to_owned()).collect(),
        tokens.into_iter().map(Into::into).collect(),
    )
}

/// The input with its repairs made. None if some error has none.
pub fn repaired(source: &str, errors: &[ParseError]) -> Option<String> {
    let mut slots: Vec<String> = source.chars().chain([' ']).map(String::from).collect();
    for error in errors {
        error.repairs().first()?;
        for repair in error.repairs() {
            match repair {
                Repair::Insert { token, at, .. } => slots[*at] += token.trim_matches('`'),
                Repair::Delete { span, .. } => slots[span.start].clear(),
                _ => unreachable!(),
            }
        }
    }
    Some(slots.concat())
}

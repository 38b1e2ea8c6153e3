//! The patterns of an `extern` block.

use std::ops::Range;

pub struct Word<'a> {
    pub kind: Kind<'a>,
    pub text: String,
}

pub enum Kind<'a> {
    Name(&'a str),
    Number(Radix),
    Other,
}

pub enum Radix {
    Ten(u8),
    Hex(u8),
}

fn words(source: &str) -> impl Iterator<Item = (Result<Word<'_>, ()>, Range<usize>)> {
    source.split(' ').enumerate().map(|(index, text)| {
        let kind: Kind = match (text.parse(), text.strip_prefix('#')) {
            (Ok(number), _) => Kind::Number(Radix::Ten(number)),
            (_, Some(digits)) => Kind::Number(Radix::Hex(u8::from_str_radix(digits, 16).unwrap())),
            _ if text.starts_with(char::is_alphabetic) => Kind::Name(text),
            _ => Kind::Other,
        };
        (Ok(Word { kind, text: text.to_owned() }), index..index + 1)
    })
}

#[test]
fn a_soft_keyword_needs_no_value_of_its_own() {
    assert_eq!(both!(externs::parse_pair(words("or or b"))), Ok(("or", "b")));
    assert_eq!(both!(externs::parse_pair(words("NOT Not or or"))), Ok(("Not", "or")));
    assert_eq!(both!(externs::recover_pair(words("a not")).value), Some(("a", "not")));
}

#[test]
fn a_value_comes_from_holes_from_variables_or_is_the_token() {
    assert_eq!(
        both!(externs::parse_values(words("3 4 #a 5 #b +++ + ?"))).unwrap(),
        [
            "small 3",
            "even 4",
            "even 10",
            r#"odd (5, "5")"#,
            r##"odd (11, "#b")"##,
            "long +++",
            "whole +",
            "rest ?"
        ]
    );
}

#[test]
fn a_prefix_of_tokens_takes_one_more_from_the_iterator() {
    use crate::parsers::grammars::externs;
    let mut tokens = words("a or b 1 2");
    assert_eq!(externs::prefix_pair(&mut tokens), Ok((("a", "b"), 3)));
    assert_eq!(tokens.count(), 1);
    assert!(externs::prefix_pair(words("a or")).unwrap_err().is_incomplete());
}

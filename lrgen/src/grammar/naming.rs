//! Names in Rust's styles, for what a grammar has.

use std::fmt::Write;

use super::{Grammar, TerminalId};
use crate::collections::{IdVec, Set};

const SIGNS: [(char, &str); 35] = [
    ('!', "Bang"),
    ('"', "Quote"),
    ('#', "Hash"),
    ('$', "Dollar"),
    ('%', "Percent"),
    ('&', "Amp"),
    ('\'', "Apostrophe"),
    ('(', "LParen"),
    (')', "RParen"),
    ('*', "Star"),
    ('+', "Plus"),
    (',', "Comma"),
    ('-', "Minus"),
    ('.', "Dot"),
    ('/', "Slash"),
    (':', "Colon"),
    (';', "Semi"),
    ('<', "Lt"),
    ('=', "Eq"),
    ('>', "Gt"),
    ('?', "Question"),
    ('@', "At"),
    ('[', "LBracket"),
    ('\\', "Backslash"),
    (']', "RBracket"),
    ('^', "Caret"),
    ('`', "Backtick"),
    ('{', "LBrace"),
    ('|', "Pipe"),
    ('}', "RBrace"),
    ('~', "Tilde"),
    (' ', "Space"),
    ('\n', "Newline"),
    ('\r', "Return"),
    ('\t', "Tab"),
];

/// `ExprList` as `expr_list`, and `JSONValue` as `json_value`.
pub fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let follows_word: bool = index > 0 && letters[index - 1] != '_';
        let starts_word = || {
            !letters[index - 1].is_uppercase()
                || letters.get(index + 1).is_some_and(|next| next.is_lowercase())
        };
        if letter.is_uppercase() && follows_word && starts_word() {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

/// Any text as a name in upper camel case: `<=` as `LtEq`, and `else_if` as `ElseIf`.
pub fn camel_case(text: &str) -> String {
    let mut name = String::new();
    let mut starts_word: bool = true;
    for character in text.chars() {
        match SIGNS.iter().find(|&&(sign, _)| sign == character) {
            Some((_, word)) => name += word,
            None if character == '_' => {}
            None if !character.is_ascii_alphanumeric() => {
                _ = write!(name, "U{:X}", u32::from(character));
            }
            None if starts_word => name.push(character.to_ascii_uppercase()),
            None => name.push(character),
        }
        starts_word = !character.is_ascii_alphanumeric();
    }
    match name.chars().next() {
        None => "Underscore".to_owned(),
        Some('0'..='9') => format!("Digit{name}"),
        _ if name == "Self" => "SelfWord".to_owned(),
        _ => name,
    }
}

/// The variant of `Token` for each terminal. Declared names are served before made-up ones.
pub fn token_names(grammar: &Grammar) -> IdVec<TerminalId, String> {
    let is_declared = |name: &str| !name.starts_with(['"', '$', '#']);
    let names = grammar.terminals.iter().map(|terminal| terminal.name.clone());
    let mut taken: Set<String> = names.filter(|name| is_declared(name)).collect();
    let names = grammar.terminals.iter().map(|terminal| {
        if is_declared(&terminal.name) {
            return terminal.name.clone();
        }
        let wanted: String = match terminal.variant_of {
            Some(original) => format!("VariantOf{}_", original.0),
            None => terminal.literal.as_deref().map_or("EndOfInput".to_owned(), camel_case),
        };
        fresh(&wanted, &mut taken)
    });
    names.collect()
}

/// Takes `wanted`, or if that is `taken`, the same with a number.
pub fn fresh(wanted: &str, taken: &mut Set<String>) -> String {
    let numbered = (2..=taken.len() + 2).map(|number| format!("{wanted}{number}"));
    let mut candidates = std::iter::once(wanted.to_owned()).chain(numbered);
    candidates.find(|name| taken.insert(name.clone())).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_literal_has_a_variant() {
        let names = ["<=", "else_if", "_", "0x", "self", "λ", "a-b"].map(camel_case);
        assert_eq!(
            names,
            ["LtEq", "ElseIf", "Underscore", "Digit0x", "SelfWord", "U3BB", "AMinusB"]
        );
    }
}

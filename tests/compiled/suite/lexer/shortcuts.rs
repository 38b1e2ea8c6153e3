//! The lexer's shortcuts, against logos on the same patterns.

use std::fmt::Debug;

use fastrand::Rng;
use logos::Logos;

use crate::parsers::grammars::{modal_shortcuts, plain_words, shortcuts, wide, words};
use crate::support::{before_wide_failure, lrgen, read, seeds};

fn shown(tokens: impl Iterator<Item = impl Debug>) -> Vec<String> {
    tokens.map(|token| format!("{token:?}")).collect()
}

#[track_caller]
fn assert_module_has(grammar: &str, code: &str) {
    let module: String =
        lrgen("generate", read(&format!("tests/grammars/{grammar}.lr")), &[]).success();
    assert!(module.split_whitespace().collect::<String>().contains(code), "{grammar}: {code}");
}

#[test]
fn the_grammars_have_the_shortcuts_that_they_are_to_test() {
    assert_module_has("words", "words:Some(Words");
    assert_module_has("plain_words", "rt::Shortcut::Word");
    assert_module_has("modal_shortcuts", "has_long:true");
    assert_module_has("shortcuts", "rt::Shortcut::Long");
    assert_module_has("wide", "rt::token_by_tables");
}

#[test]
fn names_and_keywords_are_those_of_logos() {
    let pieces: Vec<&[u8]> =
        b"if,f,end,-,early,r,r'a',',9,a,_,Z,\xE9,fifteen_,sixteen__,letters,Letters, , , , "
            .split(|&byte| byte == b',')
            .collect();
    let mut random = Rng::with_seed(16);
    let source: Vec<u8> =
        (0..200_000).flat_map(|_| pieces[random.usize(..pieces.len())]).copied().collect();
    let expected: Vec<String> = shown(plain_words::Token::lexer(&source).spanned());
    assert!(shown(words::tokens(&source)) == expected);
    assert!(shown(plain_words::tokens(&source)) == expected);
    for name in
        "Early Iff EndMinusIf FifteenLetters) FifteenLetters2 SixteenLetters Digit9a".split(' ')
    {
        assert!(expected.iter().any(|token| token.contains(name)), "{name}");
    }
}

#[test]
fn strings_comments_and_signs_are_those_of_logos() {
    const SIGNS: &str = "\"\"\"#%%/*``;?=><-+:.&|\\é€😀\n\t ";
    const PIECES: [&str; 9] =
        ["/*", "*/", "`;", "`;?", "...", "name", "a text of some length ", "ééééééééé", "\\\""];
    let mut seen = String::new();
    for mut random in seeds(3000).map(Rng::with_seed) {
        let piece = |_| match random.choice(SIGNS.chars().collect::<Vec<char>>()) {
            Some(sign) if random.bool() => sign.to_string(),
            _ => PIECES[random.usize(..PIECES.len())].to_owned(),
        };
        let source: String = (0..30).map(piece).collect();
        let tokens: Vec<_> = shortcuts::tokens(&source).collect();
        let count =
            before_wide_failure(&source, &tokens, |(token, span)| token.err().map(|_| span.end));
        let expected: Vec<String> = shown(tokens.iter());
        let by_logos: Vec<String> = shown(shortcuts::Token::lexer(&source).spanned());
        assert_eq!(by_logos[..count], expected[..count], "{source:?}");
        assert_eq!(shown(modal_shortcuts::tokens(&source)), expected, "{source:?}");
        seen.extend(expected);
    }
    for name in ["Text", "Chain", "EqEq", "DotDotDot", "NoMatch"] {
        assert!(seen.contains(name), "{name}");
    }
}

/// The token of `wide.lr` at the start of `text`, and its length.
fn wide_token(text: &str) -> (wide::Token, usize) {
    use wide::Token;
    let run = |least: usize, most: usize, has: fn(char) -> bool| {
        let letters: Vec<char> =
            text.chars().take_while(|&letter| has(letter)).take(most).collect();
        if letters.len() < least { 0 } else { letters.iter().map(|letter| letter.len_utf8()).sum() }
    };
    let word = |word: &str| if text.starts_with(word) { word.len() } else { 0 };
    let keyword = |word: &str| wide::tokens(word).next().unwrap().0.unwrap();
    let candidates = [
        (Token::Name, run(1, 5, |letter| letter.is_alphabetic() || letter.is_ascii_digit())),
        (Token::Upper, run(2, 3, char::is_uppercase)),
        (Token::Digits, run(1, usize::MAX, |letter| letter.is_ascii_digit())),
        (Token::Note, word("é(")),
        (Token::If, word("if")),
        (keyword("été"), word("été")),
        (Token::EndMinusIf, word("end-if")),
    ];
    match candidates.into_iter().max_by_key(|candidate| candidate.1).unwrap() {
        (Token::Note, _) => (Token::Note, text.find(')').unwrap() + 1),
        longest => longest,
    }
}

#[test]
fn wide_patterns_match_as_any_others_do() {
    let pieces: Vec<&str> =
        "if,end-if,été, é(x) ,a,Ж,É,名,𝐀,1,23, , ,\u{2003}".split(',').collect();
    let mut random = Rng::with_seed(32);
    let source: String = (0..20_000).map(|_| pieces[random.usize(..pieces.len())]).collect();
    let (mut rest, mut expected) = (source.trim_start(), Vec::new());
    while !rest.is_empty() {
        let (start, (token, length)) = (source.len() - rest.len(), wide_token(rest));
        expected.push(((length > 0).then_some(token), start..start + length.max(1)));
        rest = rest[length.max(1)..].trim_start();
    }
    let plain = |(token, span): (Result<_, _>, _)| (token.ok(), span);
    assert!(wide::tokens(&source).map(plain).eq(expected.clone()));
    assert!(wide::Token::lexer(&source).spanned().map(plain).eq(expected));
}

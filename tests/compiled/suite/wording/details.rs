//! What an error knows of tokens and of the lexer, and what `error` knows of its error.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use lrgen_runtime::{ErrorKind, ParseError};

use crate::parsers::grammars::found_tokens::LinesParser;

#[derive(Clone, Debug, PartialEq)]
pub enum Word {
    Name(String),
    Equals,
    Semicolon,
    /// No pattern of the grammar matches it.
    Stray,
}

impl Display for Word {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Name(name) => name,
            Self::Equals => "=",
            Self::Semicolon => ";",
            Self::Stray => "\x07",
        })
    }
}

/// It is not `Clone`.
#[derive(Debug, PartialEq)]
struct Slip(String);

fn words(source: &str) -> impl Iterator<Item = (Result<Word, Slip>, Range<usize>)> {
    source.split(' ').enumerate().map(|(index, text)| {
        let word: Result<Word, Slip> = match text {
            "=" => Ok(Word::Equals),
            ";" => Ok(Word::Semicolon),
            "?" => Ok(Word::Stray),
            "%" => Err(Slip(text.to_owned())),
            _ => Ok(Word::Name(text.to_owned())),
        };
        (word, index..index + 1)
    })
}

#[test]
fn an_error_has_the_token_that_was_found_and_shows_its_text() {
    let wanted = Word::Name("b".to_owned());
    let mut parser = LinesParser::new();
    parser.feed(Word::Name("a".to_owned()), 0..1).unwrap();
    let errors: [ParseError; 3] = [
        both!(found_tokens::parse_lines(words("a b ;"))).unwrap_err(),
        both!(found_tokens::recover_lines(words("a b ;"))).errors.remove(0),
        parser.feed(wanted.clone(), 1..2).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.to_string(), "expected `=`, found `b`");
        assert_eq!((error.found(), error.found_token()), (Some("Name"), Some(&wanted)));
        assert_eq!(error.found_token::<u8>(), None);
    }
}

#[test]
fn so_it_does_for_a_token_that_the_grammar_lacks_but_not_at_the_end() {
    let error: ParseError = both!(found_tokens::parse_lines(words("a ?"))).unwrap_err();
    assert_eq!(error.to_string(), r"expected `=`, found `\u{7}`");
    assert_eq!(error.found_token(), Some(&Word::Stray));
    let error: ParseError = both!(found_tokens::parse_lines(words("a"))).unwrap_err();
    assert_eq!((error.found(), error.found_token::<Word>()), (Some("end of input"), None));
}

#[test]
fn the_lexers_error_can_be_taken_once_no_clone_shares_it() {
    let error: ParseError = both!(found_tokens::parse_lines(words("a %"))).unwrap_err();
    assert_eq!((error.kind(), error.found()), (ErrorKind::InvalidToken, None));
    let clone: ParseError = error.clone();
    let error: ParseError = error.into_lexer_error::<Slip>().unwrap_err();
    drop(clone);
    let error: ParseError = error.into_lexer_error::<u8>().unwrap_err();
    assert_eq!(error.into_lexer_error(), Ok(Slip("%".to_owned())));
}

#[test]
fn the_error_token_has_its_error_and_the_tokens_that_were_dropped() {
    let recovered = both!(found_tokens::recover_lines(words("a b % = ; c = d ;")));
    let [Err(lost), Ok(next)] = &recovered.value.unwrap()[..] else { panic!("not two lines") };
    assert_eq!((&lost.error, &lost.span, &**next), (&recovered.errors[0], &(0..4), "c"));
    assert_eq!(lost.dropped, [(Word::Name("b".to_owned()), 1..2), (Word::Equals, 3..4)]);
    assert_eq!(lost.found, Some(Word::Name("b".to_owned())));

    let lines = both!(found_tokens::recover_lines(words("a ; a % ;"))).value.unwrap();
    let found = lines.into_iter().map(|line| line.unwrap_err().found);
    assert_eq!(found.collect::<Vec<_>>(), [Some(Word::Semicolon), None]);
}

#[test]
fn errors_in_a_row_are_all_reported_only_if_the_grammar_asks() {
    let recovered = both!(error_details::recover_lines("a b; =; c = d;"));
    assert_eq!(
        recovered.value.unwrap(),
        [
            r#"0..3 [("b", 2..3)]: expected `=`, found `b`"#,
            r#"5..6 [("=", 5..6)]: expected Name or end of input, found `=`"#,
            "c"
        ]
    );
    assert_eq!(recovered.errors.len(), 2);

    let silent = both!(found_tokens::recover_lines(words("a b ; = ;")));
    assert_eq!(silent.errors.len(), 1);
    assert_eq!(silent.value.unwrap()[1].as_ref().unwrap_err().error.found(), Some("`=`"));
}

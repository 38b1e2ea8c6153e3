//! Each public function, type and trait implementation, used with its types spelled out.

use std::convert::Infallible;
use std::error::Error;
use std::num::ParseIntError;
use std::ops::Range;

use lrgen_interface::{own, text};
use lrgen_runtime::logos::Logos;
use lrgen_runtime::{ErrorKind, LexError, ParseError, Recovered, Repair, Step, StepAction};

type Value = (Vec<u8>, char);
type Fault = ParseError<ParseIntError>;

#[test]
fn parse_and_its_error() {
    let parse =
        |source: &str| -> Result<Value, Fault> { text::parse_number_list(source, &'u', &mut 0) };
    assert_eq!(parse("[1, 2]"), Ok((vec![1, 2], 'u')));

    let error: Fault = parse("[1").unwrap_err();
    let parts: (ErrorKind, Range<usize>, &[&'static str], bool) =
        (error.kind(), error.span(), error.expected(), error.is_incomplete());
    assert_eq!(parts, (ErrorKind::Unexpected, 2..2, &["`,`", "`]`"][..], true));
    assert_eq!(error.render("f", "[1"), lrgen_runtime::render(&error, "f", "[1", 2..2));
    let boxed: Box<dyn Error + Send + Sync> = Box::new(error.clone());
    assert_eq!(boxed.to_string(), "expected `,` or `]`, found end of input");

    let error: Fault = parse("[300]").unwrap_err();
    assert_eq!(error.action_error().cloned(), error.clone().into_action_error().ok());
    assert!(
        ![ErrorKind::InvalidToken, ErrorKind::Unclosed, ErrorKind::TooDeep].contains(&error.kind())
    );
}

#[test]
fn recover() {
    let Recovered { value, errors, .. }: Recovered<Value, ParseIntError> =
        text::recover_number_list("[1,]]", &'u', &mut 0);
    assert_eq!(value, Some((vec![1, 0], 'u')));
    assert!(matches!(
        errors[0].repairs(),
        [Repair::Insert { token: "Digits", at: 3, .. }, Repair::Delete { span: Range { .. }, .. }]
    ));
}

#[test]
fn trace() {
    let mut steps: Vec<String> = Vec::new();
    let observer = |step: Step<'_>| {
        let action: String = match step.action() {
            StepAction::Shift { state, .. } => format!("s{state}"),
            StepAction::Reduce { rule, text, .. } => format!("r{rule} {text}"),
            StepAction::Accept => step.action().to_string(),
            _ => unreachable!(),
        };
        let (states, symbols): (Vec<usize>, Vec<&str>) =
            (step.states().collect(), step.symbols().collect());
        steps.push(format!("{states:?} {} {:?} {action}", symbols.join(" "), step.lookahead()));
    };
    text::trace_number_list("[]", &'u', &mut 0, observer).unwrap();
    assert_eq!(steps[1], "[0, 2] \"[\" 1..2 s3");
    assert_eq!(steps[3], "[0, 1] NumberList 2..2 accept");
}

#[test]
fn tokens_and_push() {
    let tokens: Vec<(Result<text::Token, LexError>, Range<usize>)> = text::tokens("[ ?").collect();
    assert_eq!(tokens, [(Ok(text::Token::LBracket), 0..1), (Err(LexError::NoMatch), 2..3)]);
    assert_eq!(text::Token::lexer("7").next(), Some(Ok(text::Token::Digits)));
    assert_ne!(LexError::UnclosedToken.to_string(), LexError::UnclosedComment.to_string());

    let mut parser: text::NumberListParser<'_, '_, char> = text::NumberListParser::new();
    assert!(parser.accepts(text::Token::LBracket) && parser.expected() == ["`[`"]);
    parser.feed(text::Token::LBracket, "[", 0..1, &'u', &mut 0).unwrap();
    parser.feed(text::Token::RBracket, "]", 1..2, &'u', &mut 0).unwrap();
    assert_eq!(parser.finish(&'u', &mut 0), Ok((vec![], 'u')));
}

#[test]
fn own_tokens() {
    let error: ParseError<Infallible> =
        own::parse_bytes([(Ok(Some(1)), 0..1), (Err('!'), 1..2)]).unwrap_err();
    assert_eq!(error.lexer_error::<char>(), Some(&'!'));

    let mut parser = own::BytesParser::default();
    assert!(parser.accepts(&None));
    parser.feed(Some(1), 0..1).and_then(|()| parser.feed(None, 1..2)).unwrap();
    assert_eq!(parser.finish(), Ok(vec![1]));
    assert!(include_str!(concat!(env!("OUT_DIR"), "/nested/own.report")).contains("State 0"));
}

//! Forks beside each of the other features.

use lrgen_runtime::{ErrorKind, ParseError};

use crate::fixtures::Notes;

const STATEMENTS: &str = "T (a); T (b) + c; T (d) = e;";

#[test]
fn actions_run_only_on_the_path_that_is_chosen() {
    let (kinds, texts) = both!({
        let mut notes = Notes::default();
        (declarations::parse_unit(STATEMENTS, &mut notes).unwrap(), notes.texts)
    });
    assert_eq!(kinds, ["declaration 0..6", "expression 7..17", "declaration 18..28"]);
    assert_eq!(texts, ["declare a", "use b", "use c", "declare d", "use e"]);
}

#[test]
fn an_error_between_the_paths_expects_what_any_would_take() {
    let (error, made) = both!({
        let mut notes = Notes::default();
        let error: ParseError = declarations::parse_unit("a; T (b) )", &mut notes).unwrap_err();
        (error, [notes.made, notes.alive()])
    });
    assert_eq!((error.to_string().as_str(), made), ("expected `+`, `;` or `=`, found `)`", [1, 0]));
}

#[test]
fn an_ambiguity_has_its_span_and_both_alternatives_unless_the_input_is_wrong() {
    let parse =
        |source| both!(declarations::parse_unit(source, &mut Notes::default())).unwrap_err();
    let error: ParseError = parse("a; ? b; c;");
    let alternatives = [r#"Statement -> "?" Declarator ";""#, r#"Statement -> "?" Expr ";""#];
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 3..7));
    assert_eq!(error.alternatives(), Some(alternatives));
    assert_eq!(parse("a; ? b; c").kind(), ErrorKind::Unexpected);
    assert_eq!(
        both!(hard_forks::parse_pairs("aaa")).unwrap_err().to_string(),
        "this is ambiguous: it can be `Pairs -> Pairs Pairs` in two ways"
    );

    let recovered = both!(declarations::recover_unit("a b; ? b; c", &mut Notes::default()));
    let kinds: Vec<ErrorKind> = recovered.errors.iter().map(ParseError::kind).collect();
    assert_eq!(kinds, [ErrorKind::Unexpected, ErrorKind::Ambiguous, ErrorKind::Unexpected]);
    assert!(recovered.value.is_some());
}

#[test]
fn a_trace_shows_the_chosen_path_alone() {
    let steps: Vec<String> = both!({
        let mut steps = Vec::new();
        let observer = |step: lrgen_runtime::Step| {
            steps.push(format!("{} {}", step.lookahead().start, step.action()));
        };
        declarations::trace_unit("T(a);", &mut Notes::default(), observer).unwrap();
        steps
    });
    let wanted = ["2 shift", "3 reduce Declarator -> Name", "3 shift"];
    assert_eq!(steps[2..5], wanted);
    assert_eq!(steps[5], r#"4 reduce Declarator -> "(" Declarator ")""#);
}

#[test]
fn a_push_parser_knows_what_fits_while_it_is_undecided() {
    use crate::parsers::grammars::declarations::{Token, UnitParser, tokens};

    let (mut parser, notes) = (UnitParser::new(), &mut Notes::default());
    for (token, span) in tokens("T(a)") {
        parser.feed(token.unwrap(), &"T(a)"[span.clone()], span, notes).unwrap();
    }
    assert_eq!((parser.expected(), notes.made), (vec!["`+`", "`;`", "`=`"], 0));
    assert!(parser.accepts(Token::Plus) && !parser.accepts(Token::RParen));
    assert!(parser.feed(Token::RParen, ")", 4..5, notes).is_err());
    assert_eq!(parser.finish(notes).unwrap_err().span(), 4..4);
    parser.feed(Token::Semi, ";", 4..5, notes).unwrap();
    assert_eq!(parser.finish(notes).unwrap(), ["declaration 0..5"]);
}

#[test]
fn a_repair_may_lie_between_the_paths() {
    let recovered =
        both!(declarations::recover_unit("T (a) b; T (c) + ; T (d)", &mut Notes::default()));
    let repairs = recovered
        .errors
        .iter()
        .map(|error| error.to_string().split("; ").last().unwrap().to_owned());
    assert_eq!(repairs.collect::<Vec<String>>(), ["insert `;`", "insert Name", "insert `;`"]);
    assert_eq!(recovered.value.unwrap().len(), 4);

    let recovered = both!(forks_and_error::recover_lines("a b y; a b b; a b % x; a x;"));
    assert_eq!((recovered.value.unwrap().as_str(), recovered.errors[0].span()), ("y!!x", 12..13));
}

#[test]
fn the_lexer_asks_every_path() {
    let parse = |source| both!(forks_in_lexing::parse_file(source, &mut Vec::new()));
    assert_eq!(parse("f(a, ref, b / c / d,\n /e /)").unwrap(), "call a ref ((b / c) / d) /e /");
    assert_eq!(
        parse("f(a, &ref ref):\n  g(b, \"c{d}\")").unwrap(),
        "define <a> <&ref> [call b cd]"
    );
    assert_eq!(parse("type t\ndo\n  f(a, t)\nuntil\n").unwrap(), "type t; late [call a T]");
    assert_eq!(parse("do\n  f(t)\nend\ntype t\nf(t)").unwrap(), "early [call t]; type t; call T");
    assert_eq!(parse("do\n    f()\n  g()\nend").unwrap_err().kind(), ErrorKind::Indentation);

    let broken: &str = "do\n  f(a, \"b{c, d\")\n  g(e\n  h(i)\nuntil\nj()";
    let recovered = both!(forks_in_lexing::recover_file(broken, &mut Vec::new()));
    assert_eq!(recovered.value.unwrap(), "late [call a bc, d; call e; call i]; call ");
    assert_eq!(recovered.errors.len(), 2);
}

#[test]
fn empty_rules_the_end_of_input_and_inline_rules() {
    assert_eq!(both!(hard_forks::parse_hidden("xbbb")), Ok(3));
    assert_eq!(both!(hard_forks::parse_palindrome("abbaabba")), Ok(4));
    assert_eq!(both!(hard_forks::parse_closed("a")), Ok(true));
    let ranked = ["xab", "xa", "yab"].map(|source| both!(hard_forks::parse_ranked(source)));
    assert_eq!(ranked, [Ok(0), Ok(4), Ok(4)]);
}

#[test]
fn a_soft_keyword_of_an_extern_lexer_forks() {
    let tokens = |source| <crate::fixtures::Tok as logos::Logos>::lexer(source).spanned();
    let stats = both!(extern_readings::parse_stats(tokens("print a b + print print a 1 print +")));
    assert_eq!(stats.unwrap(), ["add print a b", "print print a", "add print"]);
    let error: ParseError = both!(extern_readings::parse_stats(tokens("print a b ?")).unwrap_err());
    assert_eq!((error.span(), error.expected()), (10..11, &["`+`", "`print`", "Name", "Num"][..]));
    let recovered = both!(extern_readings::recover_stats(tokens("print a + ? print b 1")));
    assert_eq!(recovered.value.unwrap(), ["add print a", "print b"]);
}

//! Patterns, modes and `extern` tokens.

use logos::Logos;
use lrgen_runtime::{ErrorKind, ParseError};

use crate::fixtures::{Slip, Tok};
use crate::parsers::grammars;
use crate::support::{lrgen, read, seeds};

fn said<T>(result: Result<T, ParseError>) -> String {
    result.err().map(|error| format!("{:?} {error}", error.span())).unwrap_or_default()
}

#[test]
fn the_longest_match_wins_then_a_literal_then_the_earlier() {
    use grammars::lexing::Token::{Dot, Eq, EqEqEq, Float, Hex, If, Raw, Select, Word};
    let source: &str =
        "if iffy SeLeCt 0x1f 0x1g ===== 1.5 1.x REM /* (* */ (* (* *) *) <<a>b>> // c";
    let tokens: Vec<_> =
        grammars::lexing::tokens(source).map(|(token, _)| token.unwrap()).collect();
    assert_eq!(tokens, [If, Word, Select, Hex, Word, EqEqEq, Eq, Eq, Float, Word, Dot, Word, Raw]);
}

#[test]
fn long_tokens_and_runs_of_comments_need_no_call_stack() {
    let text: String = format!("\"{}\" {}", r"\\é".repeat(250_000), "/**/ // c\n".repeat(250_000));
    assert_eq!(both!(lexing::parse_any(&text)), Ok(1));
}

#[test]
fn what_is_unclosed_is_reported_at_its_opening() {
    assert_eq!(said(both!(lexing::parse_any("a /* b"))), "2..4 unclosed comment `/*`");
    assert_eq!(said(both!(lexing::parse_any("a (* (* *)"))), "2..4 unclosed comment `(*`");
    assert_eq!(said(both!(lexing::parse_any("a \"b\nc"))), "2..3 unclosed string `\"`");
    assert_eq!(said(both!(modes::parse_expr("\"a ${b} c"))), "0..1 unclosed string `\"`");
    assert_eq!(said(both!(modes::parse_expr("a /* /* */"))), "2..4 unclosed comment `/*`");
    assert!(both!(lexing::parse_any("<< a")).unwrap_err().is_incomplete());
}

#[test]
fn an_opener_wins_over_a_comment_to_the_end_of_the_line() {
    for source in ["--[[ off\nwipe\n--]]\nkeep", "--[[ note ]] keep", "--[ a\n--\nkeep --["] {
        assert_eq!(both!(lexing::parse_any(source)), Ok(1), "{source:?}");
        let by_logos = grammars::lexing::Token::lexer(source).spanned();
        assert!(by_logos.map(|(_, span)| &source[span]).eq(["keep"]), "{source:?}");
    }
}

#[test]
fn a_byte_order_mark_is_passed_over_at_the_start_of_a_text() {
    assert_eq!(both!(lexing::parse_any("\u{feff}a b")), Ok(2));
    assert!(grammars::lexing::tokens("\u{feff}a").map(|(_, span)| span.start).eq([3]));
    assert_eq!(both!(modes::parse_expr("\u{feff}a")), both!(modes::parse_expr("a")));
    for (source, span) in [("\u{feff}\u{feff}a", 3..6), (" \u{feff}", 1..4)] {
        assert_eq!(both!(lexing::parse_any(source)).unwrap_err().span(), span);
    }
    let tree = |guard: &str, rule: &str, options: &[&str]| {
        let grammar = format!(r#"#![tree] {guard} token Text = r"[^=]+"; pub rule S {{ {rule} }}"#);
        lrgen("parse", grammar, &[options, &["--tree"]].concat()).success()
    };
    assert!(tree("", "Text", &["\u{feff}a"]).contains("Text 0..4"));
    assert!(tree("#[contextual]", r#""=" Text"#, &["\u{feff}=a"]).contains("Text 4..5"));
    assert!(tree("", "Text", &["\u{feff}Text", "--tokens"]).contains("Text 3..7"));
    assert_eq!(lrgen("parse", r#"#![bytes] pub rule S { "a" }"#, &["\u{feff}a"]).status, 1);
}

#[test]
fn modes_nest() {
    assert_eq!(
        both!(modes::parse_expr(r#""a ${ "b${c /* /* } */ */ }" } d""#)).unwrap(),
        "[a [bC] d]"
    );
}

#[test]
fn a_soft_keyword_is_a_name_where_it_is_no_keyword() {
    assert_eq!(both!(scanners::parse_stat("LET let = let")).unwrap(), "let is let");
    assert_eq!(
        said(both!(scanners::parse_stat("let ="))),
        "4..5 expected `let` or Name, found `=`"
    );
}

#[test]
fn a_scanner_says_how_long_its_token_is() {
    assert_eq!(both!(scanners::parse_stat("Print (3Ha ))")).unwrap(), "3Ha )");
    assert_eq!(said(both!(scanners::parse_stat("print 9Hab"))), "6..8 unclosed `9H`");
    assert_eq!(
        both!(scanners::parse_stat("print 1Hé")).unwrap_err().kind(),
        ErrorKind::InvalidToken
    );
}

#[test]
fn max_depth_counts_the_symbols_on_the_stack() {
    assert!(both!(scanners::parse_stat("print ((a))")).is_ok());
    let error = both!(scanners::parse_stat("print (((a)))")).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 10..11));
}

#[test]
fn a_programs_own_lexer_works_as_it_is() {
    let sum = |source| both!(external::parse_sum(Tok::lexer(source).spanned()));
    assert_eq!(sum("1 + a + b"), Ok((1, vec!["a", "b"])));
    assert_eq!(said(sum("1 + 2")), "4..5 expected Name, found a number");
    assert_eq!(sum("1 ?").unwrap_err().span(), 2..3);
    let error = sum("99999999999999999999").unwrap_err();
    assert_eq!(error.lexer_error(), Some(&Slip::TooLarge(20)));
    assert_eq!(error.to_string(), "20 digits are too many");
    assert_eq!(
        both!(external::recover_sum(Tok::lexer("1 + + a").spanned())).value,
        Some((1, vec!["_", "a"]))
    );
}

/// The texts of the tokens, or the error.
fn by_the_command(grammar: &str, source: &str) -> Result<Vec<String>, String> {
    let outcome = lrgen("parse", grammar, &["--trace", "--", source]);
    let shifts = outcome.out.lines().filter(|line| line.contains("  shift "));
    let column: usize = outcome.out.find("input").unwrap();
    let input = |line: &str| {
        line.chars()
            .skip(column)
            .collect::<String>()
            .split("  shift")
            .next()
            .unwrap()
            .trim_end()
            .to_owned()
    };
    if outcome.status == 0 {
        Ok(shifts.map(input).collect())
    } else {
        Err(outcome.err.trim_end().to_owned())
    }
}

#[test]
fn the_command_lexes_as_the_generated_lexer_does() {
    let words =
        "if|0x|1|f|g|.|=|==|é|→|SELECT|rem|/*|*/|(*|*)|<<|>>|//|\"|\\|x|$|${|}|\n".split('|');
    let words: Vec<&str> = words.collect();
    let (plain, modal) = (read("tests/grammars/lexing.lr"), read("tests/grammars/modes.lr"));
    let mut verdicts: [usize; 2] = [0; 2];
    for mut random in seeds(40).map(fastrand::Rng::with_seed) {
        let source: String =
            (0..random.usize(1..6)).map(|_| words[random.usize(..words.len())]).collect();
        let texts: Vec<&str> =
            grammars::lexing::tokens(&source).map(|(_, span)| &source[span]).collect();
        let rests =
            (0..texts.len()).map(|first| texts[first..].join(" ").replace('\n', "\\n") + " $");
        let wanted = grammars::lexing::parse_any(&source)
            .map(|_| rests.collect())
            .map_err(|e| e.render("<input>", &source));
        assert_eq!(by_the_command(&plain, &source), wanted, "{source:?}");
        verdicts[usize::from(wanted.is_ok())] += 1;

        let source: String = format!("\"{source}\"");
        let wanted = grammars::modes::parse_expr(&source)
            .err()
            .map(|error| error.render("<input>", &source));
        assert_eq!(by_the_command(&modal, &source).err(), wanted, "{source:?}");
    }
    assert!(verdicts.iter().all(|&count| count > 4), "{verdicts:?}");
}

#[test]
fn delimiters_ignore_case_too() {
    let texts = |source: &'static str| both!(cases::parse_texts(source)).unwrap();
    assert_eq!([texts("rem hi\nx"), texts("REM hi\nx")], [["x"], ["x"]]);
    assert_eq!(texts("<SCRIPT>a</SCRIPT>"), ["<SCRIPT>a</SCRIPT>"]);
    assert_eq!(texts("<script>a</SCRIPT> b <ſcript>c</ſcript>").len(), 3);
    assert_eq!(texts("{BEGIN {Begin eND} END}"), ["{BEGIN {Begin eND} END}"]);
}

#[test]
fn a_class_means_the_same_to_logos_and_to_the_command() {
    let grammar: String = read("tests/grammars/cases.lr");
    let valid = ["(", "?", "=x1", "=&122"].map(|source| (source, true));
    for (source, is_valid) in valid.into_iter().chain(["!", "&", "%"].map(|source| (source, false)))
    {
        assert_eq!(both!(cases::parse_texts(source)).is_ok(), is_valid, "{source}");
        assert_eq!(lrgen("parse", &grammar, &[source]).status == 0, is_valid, "{source}");
    }
}

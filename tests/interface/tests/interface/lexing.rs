//! What guards, layout and bytes add, used with its types spelled out.

use std::ops::Range;

use lrgen_interface::lexing::{parse_lines, recover_lines, tokens, Token};
use lrgen_runtime::{ErrorKind, LexError, ParseError, Recovered};

#[test]
fn the_functions_take_bytes() {
    let parsed: Result<Vec<&[u8]>, ParseError> = parse_lines(b"((\xE9\n))\nk \\\n))\n  a", b"k");
    assert_eq!(parsed, Ok(vec![&b"\xE9"[..], b"k", b"block"]));
    let recovered: Recovered<Vec<&[u8]>> = recover_lines(b"(a\nb", b"k");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(vec![&b"a"[..], b"b"]), 1));
    let lexed: Vec<(Result<Token, LexError>, Range<usize>)> = tokens(b" a").collect();
    let wanted =
        [(Token::Indent, 0..1), (Token::Name, 1..2), (Token::Semi, 2..2), (Token::Dedent, 2..2)];
    assert_eq!(lexed, wanted.map(|(token, span)| (Ok(token), span)));
}

#[test]
fn errors_of_indentation() {
    for (source, cause) in [
        (&b"  a\n b"[..], LexError::UnmatchedDedent),
        (b"\ta\n        b", LexError::MixedIndentation),
    ] {
        let error: ParseError = parse_lines(source, b"").unwrap_err();
        assert_eq!((error.kind(), error.to_string()), (ErrorKind::Indentation, cause.to_string()));
        assert_eq!(tokens(source).find_map(|(token, _)| token.err()), Some(cause));
        let drawn: String = lrgen_runtime::render_bytes(&error, "f", source, error.span());
        assert_eq!(error.render_bytes("f", source), drawn);
    }
}

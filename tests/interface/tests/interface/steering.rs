//! Marks, tags, named patterns, blocks, weights and start modes.

use lrgen_interface::steering::{parse_block, parse_number, tokens, Token};

#[test]
fn each_form_steers_the_lexer() {
    for (source, value) in [
        ("* note\na", 1),
        ("only", 2),
        ("only: a", 3),
        ("f (\na)", 4),
        ("f({\n a\n only\n})", 3),
        ("<<END\nE\nENDS\nEND\n", 2),
    ] {
        assert_eq!(parse_block(source), Ok(value), "{source}");
    }
    assert_eq!(parse_number("123"), Ok(3));
    assert_eq!(tokens("only(a)").next(), Some((Ok(Token::Name), 0..4)));
}

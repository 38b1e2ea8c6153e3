//! The clause `insert`, on small languages. Each input goes through every driver.

use lrgen::reference::Reference;

use crate::support::{assert_gives, lrgen, strings};

const SCRIPT: &str = r#"
    skip r"\s+"; skip Comment = between("/*", "*/"); token N = r"[a-z]+";
    #[contextual] token Regex = r"/[a-z]+/";
    #[name("a line break")] token Semi;
    layout { insert Semi before "}"; breaks "\u{2028}"; }
    pub rule All { Stat* }
    rule Stat {
        #[node(Eval)] Sum (";" | Semi),
        #[node(Block)] "{" Stat* "}",
        #[node(Return)] "return" (#[same_line] Sum)? (";" | Semi),
        #[node(Break)] "break" (";" | Semi),
    }
    #[flatten] rule Sum { Unary, Sum ("+" | "/") Unary }
    #[flatten] rule Unary { N, Regex, "+" Unary }"#;

#[test]
fn the_token_goes_only_before_one_that_is_refused() {
    assert_gives(
        SCRIPT,
        &[
            ("a\n+ b", "(all (eval (n) (n) (semi)))"),
            ("a\nb;", "(all (eval (n) (semi)) (eval (n)))"),
            ("{ a }", "(all (block (eval (n) (semi))))"),
            ("a /*\n*/ b;", "(all (eval (n) (semi)) (comment) (eval (n)))"),
            (
                "a\u{2028}b /*\u{2028}*/ c;",
                "(all (eval (n) (semi)) (eval (n) (semi)) (comment) (eval (n)))",
            ),
            ("return\na;", "(all (return (semi)) (eval (n)))"),
            ("a b", "expected `+`, `/`, `;` or a line break, found `b`"),
            ("a +\n}", "expected `+`, N or Regex, found `}`"),
        ],
    );
}

#[test]
fn the_text_after_it_is_lexed_for_the_new_state() {
    assert_gives(
        SCRIPT,
        &[
            ("break\n/a/;", "(all (break (semi)) (eval (regex)))"),
            ("a\n/b/ c;", "(all (eval (n) (n) (n)))"),
        ],
    );
}

#[test]
fn it_is_empty_and_adds_nothing_to_a_span() {
    Reference::new(&format!("#![prefix] {SCRIPT}")).unwrap().lend(|parser| {
        let tokens = parser.tokens(b"a /**/\n b ");
        assert_eq!(
            tokens,
            [(Ok("N"), 0..1), (Ok("Semi"), 1..1), (Ok("N"), 8..9), (Ok("Semi"), 9..9)]
        );
        assert_eq!(parser.prefix(b"a + b ?").unwrap().1, 5);
    });
}

#[test]
fn it_comes_once_in_one_place() {
    let grammar = r#"skip r"\s+"; layout { insert ";"; } pub rule All { ";"* "a" }"#;
    assert_gives(
        grammar,
        &[(";\n; a", "(all)"), ("\n", "expected `;` or `a`, found end of input")],
    );
}

#[test]
fn it_goes_with_the_ends_of_lines_as_in_go() {
    let grammar = r#"skip r"\s+"; token N = r"[a-z]+";
        layout { newline ";" after N "}"; insert ";" before "}"; }
        pub rule Stats { (Stat ";")* } rule Stat { #[node(Sum)] Sep1<N, "+">, #[node(Block)] "{" Stats "}" }"#;
    assert_gives(
        grammar,
        &[
            ("{ a +\n b }", "(stats (block (stats (sum (n) (n)))))"),
            ("a\n+ b", "expected `{`, N or end of input, found `+`"),
        ],
    );
}

#[test]
fn the_start_of_a_listed_token_is_incomplete() {
    let grammar = r#"skip " "; token S; layout { insert S before "end"; } pub rule R { "do" "x" S "end", "x" S }"#;
    Reference::new(grammar).unwrap().lend(|parser| {
        assert!(parser.parse_skipping(b"do x en").unwrap_err().is_incomplete());
        assert!(!parser.parse_skipping(b"x en").unwrap_err().is_incomplete());
    });
}

#[test]
fn samples_have_it() {
    let samples = lrgen("sample", SCRIPT, &["-n", "40", "--format", "json"]).json();
    Reference::new(SCRIPT).unwrap().lend(|parser| {
        let has_it =
            |text: &&str| parser.tokens(text.as_bytes()).iter().any(|token| token.0 == Ok("Semi"));
        assert!(strings(&samples).iter().filter(|text| has_it(text)).count() > 10, "{samples}");
    });
}

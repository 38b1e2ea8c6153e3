//! The odd corners of Bison's syntax.

use std::fs;

use super::imported;
use crate::oracles::bison::bison_counts;
use crate::support::{Outcome, assert_has, counts, lrgen};

/// Each with its rules, states, shift/reduce conflicts and reduce/reduce conflicts.
const CORNERS: [(&str, [u64; 4]); 24] = [
    // Aliases.
    (r#"%token A "x" B "x" %% s: A | B | "x" B;"#, [3, 5, 0, 0]),
    (r#"%token A "x" %token A "y" %% s: A | "y" | "x" A;"#, [3, 5, 0, 0]),
    (r#"%token error "oops" %% s: "oops" | error;"#, [2, 4, 0, 0]),
    (r#"%left "+" %token PLUS "+" %% s: s PLUS s | 'n';"#, [2, 5, 0, 0]),
    (r#"%token 'a' "x" %% s: 'a' | "x" | "a";"#, [3, 4, 0, 1]),
    (r#"%token YYUNDEF "x" %% s: YYUNDEF | "x";"#, [2, 4, 0, 0]),
    // A character is its value, but a string is its spelling.
    (r"%% s: 'A' | '\101' | '\x00041' | '\u0041' | '\U00000041';", [5, 3, 0, 4]),
    (r#"%% s: "A" | "\101" | "\x41" | 'A' | "\?" | "?" | "";"#, [7, 9, 0, 0]),
    (r#"%token A "\x41" %% s: A | "A";"#, [2, 4, 0, 0]),
    // The end of input.
    ("%right STOP 0 %% s: 'a' STOP | 'a';", [2, 4, 1, 0]),
    ("%precedence <t> A 1 STOP 0x0 %% s: A STOP | A;", [2, 4, 1, 0]),
    ("%token STOP 0 YYEOF %% s: 'a' YYEOF | 'a';", [2, 4, 0, 0]),
    // Symbols that are declared, and little else.
    ("%nterm <t> x y %type <t> z %% s: 'a' | x 'b';", [1, 3, 0, 0]),
    (r#"%% s: 'a' %prec 'b' | 'c' %prec "d" | 'e' %prec F | 'g' %prec error;"#, [4, 6, 0, 0]),
    ("%left '+' %% s: s '+' s %prec '!' | 'n';", [2, 5, 1, 0]),
    ("%left '+' %no-default-prec %% s: s '+' s | 'n';", [2, 5, 1, 0]),
    // Where code ends.
    ("%% s: 'a' { <% } } | 'b' { { %> } | 'c' { 1 <<% 2 } | 'd' { %> };", [4, 6, 0, 0]),
    ("%% s: 'a' { // \\ \n } | 'x' {\n } | 'b';", [2, 4, 0, 0]),
    ("%% s: 'a' { /\\\n* } *\\\n/ \"\\\n}\" <\\\n% } } | 'b';", [2, 4, 0, 0]),
    ("%% s: 'a' // \\\n | 'b';", [2, 4, 0, 0]),
    (
        "%% s: 'a' { f('}}', '\\'', \"'\"); } | 'b' { /* /* */ } | 'c' { char */* } */p; };",
        [3, 5, 0, 0],
    ),
    ("%{ #define A '\"' /* %} */ \"%}\" %} %% s: 'a';", [1, 3, 0, 0]),
    ("%glr-parser %% s: 'a' %?{ p } 'b' | 'c' %? { q };", [3, 6, 0, 0]),
    ("%% s[x] : 'a' [ y ] <t>{ } [z] 'b' ; | 'c' ; %token D; s: D", [4, 7, 0, 0]),
];

/// Standard input is yacc if a line starts with `%%`.
fn on_lines(source: &str) -> String {
    source.replacen("%% s", "\n%%\ns", 1)
}

#[test]
fn each_corner_has_its_counts() {
    for (source, wanted) in CORNERS {
        assert_eq!(counts(on_lines(source), "lalr"), wanted, "{source}");
        imported(on_lines(source));
    }
}

#[test]
#[ignore = "needs Bison"]
fn those_counts_are_bisons() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("corner.y");
    for (source, wanted) in CORNERS {
        fs::write(&path, source).unwrap();
        assert_eq!(bison_counts(&path, "lalr"), Some(wanted), "{source}");
    }
}

#[test]
fn escapes_have_their_values() {
    let source: &str =
        r#"%% s: "\u0042ad" "\U00000042ee" "\1011" "\303\251" '\351' "\u00e8" '\a';"#;
    assert_has(&imported(on_lines(source)), &[r#"    "Bad" "Bee" "A1" STRING "é" "è" "\u{7}","#]);
}

#[test]
fn the_algorithm_may_be_braced_or_quoted() {
    for (value, algorithm) in [
        ("{ielr}", "ielr"),
        ("\"ielr\"", "ielr"),
        ("{canonical-lr}", "lr1"),
        ("canonical-lr", "lr1"),
        ("{lalr}", "lalr"),
    ] {
        let text: String = imported(format!("%define lr.type {value}\n%%\ns: 'a';"));
        assert_has(&text, &[&format!("#![algorithm({algorithm})]")]);
    }
}

#[test]
fn what_changes_the_tables_is_noted_if_it_is_left_out() {
    for (verb, declaration, note) in [
        ("check", "%define lr.keep-unreachable-state true", "`lr.keep-unreachable-state`"),
        ("import", "%define lr.keep_unreachable_states", "`lr.keep-unreachable-states`"),
        ("import", "%define lr.default-reduction {accepting}", "`lr.default-reduction`"),
        ("check", "%token error 0", "the number of a built-in token"),
        ("import", "%define lr.keep-unreachable-state false", ""),
        ("import", "%define lr.default-reduction most", ""),
    ] {
        let Outcome { status, err, .. } = lrgen(verb, format!("{declaration}\n%%\ns: 'a';"), &[]);
        let noted = err.lines().next().unwrap_or_default();
        let noted: &str = noted.trim_start_matches("warning[not-carried-over]: not carried over: ");
        assert_eq!((status, noted), (0, note));
    }
    assert_has(&lrgen("import", "%%\ns: 'a' %?{ p };", &[]).err, &["over: `%?` predicates"]);
}

#[test]
fn a_slip_is_an_error_in_its_place() {
    for (source, message, place) in [
        ("%define lr.type lr2\n%%\ns: 'a';", "expected `lalr`, `ielr` or", ":1:17"),
        ("%%\ns: 'a' %left 'b' | 'c';", "this cannot stand in `%left`", ":2:18"),
        ("%%\ns: 'a' ! 'c';", "`!` has no meaning", ":2:8"),
        ("%token A B\n%%\ns: A = B { f(); };", "expected a rule's name", ":3:6"),
        ("%%\ns: 'a' { f(); | 'b';", "this brace is never closed", ":2:8"),
    ] {
        let Outcome { status, err, .. } = lrgen("import", source, &[]);
        assert_eq!(status, 1, "{source}");
        assert_has(&err, &[message, place]);
    }
}

#[test]
fn only_what_an_import_drops_may_be_other_than_utf8() {
    lrgen("import", b"/* \xE9 */\n%%\ns: 'a' { f(\"\xE9\"); };\n%%\n\xE9", &[]).success();
    for (source, place) in [
        (&b"/* \xE9 */\n%%\ns: '\xE9';"[..], ":3:5"),
        (b"%%\nS -> &'static str: 'a' { \"\xE9\" };", ":2:27"),
    ] {
        let Outcome { status, err, .. } = lrgen("import", source, &[]);
        assert_eq!(status, 1, "{err}");
        assert_has(&err, &["error[encoding]", place, "save the file as UTF-8"]);
    }
}

#[test]
fn standard_input_is_told_by_its_lines_however_they_end() {
    for source in ["%token A\n%%\ns: A;", "// a\ngrammar;\npub S = \"a\";"] {
        let text = |source: &str| lrgen("import", source, &[]).success();
        assert_eq!(text(&source.replace('\n', "\r")), text(source));
    }
}

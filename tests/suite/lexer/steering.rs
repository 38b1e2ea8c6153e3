//! Marks, modes that remember and readings, on small languages. Each input goes through every driver.

use lrgen::reference::Reference;

use crate::support::{assert_gives, lrgen};

const NAMES: &str = r#"skip r"\s+"; token N = r"[a-z]+";"#;

#[test]
fn a_space_tells_a_call_from_an_item_in_parentheses() {
    let rules = r#"skip between("/*", "*/"); pub rule All { Item* }
        rule Item { #[node(Var)] N, #[node(Call)] N #[adjacent] "(" Item ")", #[node(Par)] #[spaced] "(" Item ")" }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[
            ("f(x)", "(all (call (n) (var (n))))"),
            ("f (x)", "(all (var (n)) (par (var (n))))"),
            ("f/**/(x)", "(all (var (n)) (par (var (n))))"),
            ("(x)", "(all (par (var (n))))"),
            ("(x)(y)", "expected `(`, N or end of input, found `(` with no space before it"),
        ],
    );
}

#[test]
fn a_mark_on_a_rule_a_group_or_a_template_is_for_its_first_token() {
    let rules = r#"skip between("/*", "*/"); pub rule All { Stat* }
        rule Stat {
            #[node(Return)] "return" (#[same_line] Sum)? ";"?,
            #[node(Eval)] #[new_line] Sum,
            #[node(Path)] "@" #[adjacent] Sep1<N, #[adjacent] "."> #[line_start] ("!" | "?"),
        }
        rule Sum { #[node(One)] N, #[node(Add)] Sum "+" N }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[
            ("return a\n+ b", "(all (return (add (one (n)) (n))))"),
            ("return\na", "(all (return) (eval (one (n))))"),
            ("return /*\r*/ a", "(all (return) (eval (one (n))))"),
            ("a b", "expected `+`, `@`, `return`, N or end of input, found `b` after a space"),
            ("@a. b\r\n!", "(all (path (n) (n)))"),
            ("@ a\n!", "expected N, found `a` after a space"),
            ("@a\n !", "expected `!`, `.` or `?`, found `!` past the first column"),
        ],
    );
}

#[test]
fn a_comment_may_need_the_first_column() {
    let rules = r#"#[line_start] skip Note = r"\*[^\n]*"; pub rule All { (N "*" N ";")* }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[
            ("\u{FEFF}* one\na\n * b;\n* two", "(all (note) (n) (n) (note))"),
            ("a\n* b;", "expected `*`, found end of input"),
        ],
    );
}

#[test]
fn before_fails_at_the_end_of_input() {
    let rules = r#"pattern Word = r"[a-z]+"; skip " "; token Key = r"(?&Word)" before r" *:"; token N = r"(?&Word)";
        pub rule All { (Key ":" | N)* }"#;
    assert_gives(rules, &[("a b : c", "(all (n) (key) (n))"), ("a ", "(all (n))")]);
}

#[test]
fn a_here_document_ends_at_its_own_tag() {
    let rules = r#"#[push(Here)] token Open = r"<<(?<tag>[A-Z]+)";
        mode Here { #[pop] token Close = r"\n\k<tag>"; token Line = r"\n[^\n]*"; }
        pub rule All { (N | Open Line* Close)* }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[
            (
                "<<AB\nA\nABC\nAB\nx <<A\nAB\nA",
                "(all (open) (line) (line) (close) (n) (open) (line) (close))",
            ),
            ("<<AB\nA", "unclosed `<<AB`"),
        ],
    );
}

#[test]
fn each_raw_string_of_a_nest_has_its_own_hashes() {
    let rules = r##"#[push(Raw)] token Open = r#"(?<hashes>\#+)""#; #[push(Main)] token L = "("; #[pop] token R = ")";
        mode Raw {
            #[pop] token Close = r#""\k<hashes>"#;
            #[push(Main)] token Hole = r"\\\k<hashes>\(";
            token Chars = r#"[^"\\]+|["\\]"#;
        }
        pub rule E { #[node(Var)] N, #[node(Par)] "(" E ")", #[node(Str)] Open (Chars | Hole E ")")* Close }"##;
    assert_gives(
        &[NAMES, rules].concat(),
        &[
            (
                r###"##""#\##(#"\#(y)"#)"##"###,
                "(str (open) (chars) (chars) (hole) (str (open) (hole) (var (n)) (close)) (close))",
            ),
            (r##"#"a\##(y)"#"##, "(str (open) (chars) (chars) (chars) (close))"),
        ],
    );
}

#[test]
fn a_start_rule_may_have_its_own_mode() {
    let rules = r#"#[pop] token Right = "}";
        mode Text { token Chars = r"[^{]+"; #[push(Main)] token Left = "{"; }
        #[mode(Text)] pub rule Template { (Chars | "{" N "}")* }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[
            (" a { b }}", "(template (chars) (n) (chars))"),
            ("{b", "expected `}`, found end of input"),
        ],
    );
}

#[test]
fn line_breaks_count_again_in_a_block() {
    let rules = r#"layout { newline ";" after N ")" "}"; brackets "(" ")"; blocks "{" "}"; }
        pub rule Block { (E ";")* }
        rule E { #[node(Var)] N, #[node(Call)] N "(" E ")", #[node(Do)] "{" Block "}" }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[(
            "run({\n a\n f(\n b\n )\n}\n)\n",
            "(block (call (n) (do (block (var (n)) (call (n) (var (n)))))))",
        )],
    );
}

#[test]
fn a_contextual_token_that_is_refused_is_found_whole() {
    let rules = r#"skip " "; #[contextual] token Key = r"[a-z]+"; pub rule Pair { Key "=" "1" }"#;
    assert_gives(rules, &[("my key = 1", "expected `=`, found `key`")]);
    assert_gives(
        &format!(r#"#![contextual] {NAMES} pub rule If {{ "if" N "then" N }}"#),
        &[("if then then if", "(if (n) (n))")],
    );
}

#[test]
fn each_path_cuts_the_text_as_it_needs() {
    let rules = r#"#![glr] #[contextual] token Shr = ">>";
        pub rule E { #[node(Plain)] #[prefer(2)] Shift, #[node(Less)] #[prefer(1)] E ("<" | ">") Shift }
        rule Shift { Atom, #[node(Shifted)] Shift ">>" Atom }
        rule Atom { #[node(Var)] N, #[node(Par)] "(" E ")", #[node(Call)] N "<" Type ">" "(" E? ")" }
        rule Type { N ("<" Type ">")? }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[
            ("f<a<b>>()", "(plain (call (n) (type (n) (type (n)))))"),
            ("f<a<b>>(x)", "(plain (call (n) (type (n) (type (n))) (plain (var (n)))))"),
            ("f<a<b>>x", "(less (less (plain (var (n))) (var (n))) (shifted (var (n)) (var (n))))"),
            ("f<a<b>>", "expected `(` or N, found end of input"),
        ],
    );
}

#[test]
fn a_weight_ranks_a_call_across_the_items_of_a_list() {
    let rules = r#"#![glr] pub rule Call { N "(" Sep1<E, ","> ")" }
        rule E { Atom, #[node(Less)] Atom ("<" | ">") Atom }
        rule Atom { #[node(Var)] N, #[node(Par)] "(" E ")", #[node(Generic)] #[weight(1)] N "<" Sep1<N, ","> ">" "(" E ")" }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[("g(y, f<a,b>(x))", "(call (n) (var (n)) (generic (n) (n) (n) (var (n))))")],
    );
}

#[test]
fn a_soft_keyword_forks() {
    let rules = r#"#![glr] #[fallback(N)] token Print = "print";
        pub rule Stat { #[node(Show)] Print N, #[node(Set)] N "=" N }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[
            ("print = x", "(set (n) (n))"),
            ("print print", "(show (print) (n))"),
            ("print", "expected `=`, `print` or N, found end of input"),
        ],
    );
}

#[test]
fn the_marks_that_a_conflict_suggests_settle_it() {
    for (rules, marked) in [
        (
            r#"pub rule S { E* } rule E { N, N "(" E ")", "(" E ")" }"#,
            r#"pub rule S { E* } rule E { #[prefer_shift] N, N #[same_line] "(" E ")", "(" E ")" }"#,
        ),
        (
            r#"pub rule S { E* } rule E { N, E "(" E ")", "(" E ")" }"#,
            r#"pub rule S { I* } rule I { #[prefer_shift] E } rule E { N, E #[same_line] "(" E ")", "(" E ")" }"#,
        ),
    ] {
        assert!(
            lrgen("check", [NAMES, rules].concat(), &[])
                .err
                .contains(r#"put `#[same_line]` before `"("`"#)
        );
        assert_eq!(
            lrgen("parse", [NAMES, marked].concat(), &["f((x))\n(y)"]).success(),
            "accepted\n"
        );
    }
    let dangling_else = r#"pub rule S { N, "if" S, "if" S "else" S }"#;
    assert!(!lrgen("check", [NAMES, dangling_else].concat(), &[]).err.contains("same_line"));
}

#[test]
fn two_trees_whose_marks_differ_are_no_ambiguity() {
    let rules =
        r#"pub rule S { A "," #[adjacent] N, B "," #[spaced] N } rule A { N } rule B { N }"#;
    let message: String = lrgen("check", [NAMES, rules].concat(), &[]).err;
    assert!(
        message.contains("cannot tell what to do") && !message.contains("ambiguous"),
        "{message}"
    );
}

#[test]
fn the_tools_keep_marks_tags_and_patterns() {
    let grammar = r#"#![contextual]
pattern Tag = r"[A-Z]+";
#[line_start] skip r"\*[^\n]*";
skip r"\s+";
token N = r"[a-z]+" before r"[^A-Z]";
#[push(Here)] token Open = r"<<(?<tag>(?&Tag))";
mode Here { #[pop] token Close = r"\n\k<tag>"; token Line = r"\n[^\n]*"; }
pub rule S { N x:#[adjacent] "(" #[new_line] ("a" | "b") Open Line* Close }
"#;
    assert_eq!(
        lrgen("fmt", grammar.replace("] (", "](").replace("] \"", "]\""), &[]).success(),
        grammar
    );
    let samples = lrgen("sample", grammar, &["-n", "5", "--format", "json"]).json();
    assert_eq!(samples.as_array().unwrap().len(), 5);
    for sample in samples.as_array().unwrap() {
        assert_eq!(
            lrgen("parse", grammar, &["--", sample.as_str().unwrap()]).success(),
            "accepted\n"
        );
    }
    let page: String = lrgen("report", grammar, &["--format", "railroad"]).success();
    assert!(
        ["with no space before it", "in the first column", "[A-Z]+", "before r"]
            .iter()
            .all(|piece| page.contains(piece))
    );

    assert!(lrgen("transform", grammar, &["--left-factor"]).err.contains("[bad-mark]"));
    let unmarked: String = grammar.replace("#[adjacent]", "").replace("#[new_line]", "");
    let rewritten: String = lrgen("transform", unmarked, &["--left-factor"]).out;
    assert_eq!(lrgen("parse", rewritten, &["a(\n* note\nb <<X\nY\nX"]).success(), "accepted\n");
}

#[test]
fn an_error_that_two_readings_come_to_hides_a_mistake_in_one() {
    let rules = r#"#![glr] #[fallback(N)] token Print = "print";
        pub rule Stat { Verb N ";", N N "=" } rule Verb { #[mistake("write `show`")] Print, "show" }"#;
    Reference::new(&[NAMES, rules].concat()).unwrap().lend(|parser| {
        let message = |source: &[u8]| parser.parse_skipping(source).unwrap_err().to_string();
        assert_eq!(
            [message(b"print a;"), message(b"print a b")],
            ["write `show`", "expected `;` or `=`, found `b`"]
        );
    });
}

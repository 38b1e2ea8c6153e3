//! Flags, conditions, `#[not]` and `OrKeyword`.

use lrgen::reference::Reference;
use lrgen_runtime::ErrorKind;

use crate::oracles::sentences::{Flagged, LETTERS, LONGEST};
use crate::support::{assert_gives, assert_has, lrgen, seeds};

const NAMES: &str = r#"skip r"\s+"; token N = r"[a-z]+";"#;

#[test]
fn random_grammars_have_the_sentences_that_the_manual_defines() {
    let (mut texts, mut next) = (vec![String::new()], 0);
    while texts[next].len() < LONGEST {
        texts.extend(LETTERS.map(|letter| format!("{}{letter}", texts[next])));
        next += 1;
    }
    let mut tried = 0;
    for grammar in seeds(300).map(Flagged::new) {
        let text = format!("#![glr] {}", grammar.text(true));
        let reference = match Reference::new(&text) {
            Ok(reference) if !reference.messages().contains("error[") => reference,
            Ok(reference) => {
                assert_has(&reference.messages(), &["[derives-itself]"]);
                continue;
            }
            Err(error) => {
                assert!(
                    ["can never hold", "[derives-itself]", "there is no token"]
                        .iter()
                        .any(|cause| error.contains(cause)),
                    "{error}"
                );
                continue;
            }
        };
        let sentences = grammar.sentences();
        reference.lend(|parser| {
            for source in &texts {
                let is_taken = parser
                    .parse(source.as_bytes())
                    .err()
                    .is_none_or(|error| error.kind() == ErrorKind::Ambiguous);
                assert_eq!(is_taken, sentences.contains(source), "{text}{source}");
            }
        });
        tried += 1;
    }
    assert!(tried > 100, "{tried}");
}

#[test]
fn a_not_adds_no_conflict() {
    let mut tried = 0;
    for grammar in seeds(1500).map(Flagged::new) {
        let conflicts = |has_nots: bool| {
            Reference::new(&grammar.text(has_nots)).ok().map(|reference| reference.conflicts())
        };
        if conflicts(false) == Some((0, 0))
            && let Some(found) = conflicts(true)
        {
            assert_eq!(found, (0, 0), "{}", grammar.text(true));
            tried += 1;
        }
    }
    assert!(tried > 100, "{tried}");
}

#[test]
fn copies_under_different_restrictions_can_start_in_one_place() {
    let rules = r#"pub rule For { Plain, Each }
        rule Plain { "for" #[not("let" "[")] Sum ";" }
        rule Each { "for" #[not("let" | "async" "of")] (Member "of") N }
        #[flatten] rule Sum { Member, Sum "+" Member }
        #[flatten] rule Member { Name, Member "." N, Member "[" Sum "]" }
        #[flatten] rule Name { N, "let", "async" }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[
            ("for a.b[c] of d", "(each (n) (n) (n) (n))"),
            ("for let.a[b];", "(plain (n) (n))"),
            ("for async.a of b", "(each (n) (n))"),
            ("for let[a];", "expected `+`, `.` or `;`, found `[`"),
            ("for let.a of b", "expected `+`, `.`, `;` or `[`, found `of`"),
            ("for async of b", "expected `+`, `.`, `;` or `[`, found `of`"),
        ],
    );
}

#[test]
fn two_rules_can_reach_a_third_under_different_marks() {
    let rules = r#"pub rule All { Near, Far } rule Near { "<" #[adjacent] Path "!" } rule Far { "<" Path "?" }
        rule Path { Sep1<N, "."> }"#;
    assert_gives(
        &[NAMES, rules].concat(),
        &[
            ("<a.b!", "(near (path (n) (n)))"),
            ("<a.b?", "(far (path (n) (n)))"),
            ("< a.b!", "expected `.` or `?`, found `!`"),
        ],
    );
}

const LOOPS: &str = r#"flags In, Await; precedence { left "in"; }
    pub rule Stat { #[node(Eval)] Expr[+In] ";", #[node(For)] "for" Expr "in" Expr[+In], #[node(Async)] "async" Stat[+Await] }
    #[name("an expression")] rule Expr { Atom, #[node(Has)] Expr "in" Expr if In }
    rule Atom { N, #[node(Group)] Parens<Expr>[+In], #[node(Wait)] "await" Atom if Await }
    rule Parens<X> { "(" X ")" }"#;

#[test]
fn a_flag_is_handed_down_until_a_use_changes_it() {
    assert_gives(
        &[NAMES, LOOPS].concat(),
        &[
            ("for a in b in c", "(for (n) (has (n) (n)))"),
            ("for (a in b) in c", "(for (group (has (n) (n))) (n))"),
            ("async (await a);", "(async (eval (group (wait (n)))))"),
            ("(await a);", "expected an expression, found `await`"),
        ],
    );
}

#[test]
fn reports_list_each_rule_once_as_it_was_written() {
    let grammar = [NAMES, LOOPS].concat();
    let report = lrgen("report", &grammar, &["--format", "json"]).json();
    let names: Vec<&str> = report["nonterminals"]
        .as_array()
        .unwrap()
        .iter()
        .map(|rule| rule["name"].as_str().unwrap())
        .collect();
    assert_eq!(names, ["Stat", "Expr", "Atom", "Parens<Expr>"]);
    assert_eq!(report["rules"].as_array().unwrap().len(), 10);
    let text = lrgen("report", &grammar, &[]).success();
    assert_has(&text, &["9 rules", "5  Expr -> Expr \"in\" Expr\n"]);
    assert!(!text.contains("In") && !text.contains("Await"), "{text}");
    let page = lrgen("report", &grammar, &["--format", "railroad"]).success();
    assert_has(&page, &["with In", "if Await"]);
}

#[test]
fn only_the_rules_that_depend_on_a_flag_are_written_out_twice() {
    let grammar =
        r#"flags F; pub rule S { A[+F] A } rule A { "a" if F, B } rule B { "(" A[~F] ")", "b" }"#;
    let reference = Reference::new(grammar).unwrap();
    let owners: Vec<&str> = reference.rules().iter().map(|rule| rule.0).collect();
    assert_eq!(owners, ["S", "A", "A", "A", "B", "B"]);
}

#[test]
fn a_rule_that_only_some_instances_have_gets_no_warning() {
    let rules =
        r#"flags F; pub rule S { A[+F] "," A? } rule A { "a" if F, B if F && !F } rule B { "b" }"#;
    assert_gives(rules, &[("a,", "(s)"), ("a,a", "expected end of input, found `a`")]);
}

#[test]
fn a_rewritten_grammar_has_a_rule_for_each_instance() {
    let rules =
        r#"flags F; pub rule S { #[not("a")] A[+F] "," A } rule A { "a", "b" if F, A "+" "a" }"#;
    let rewritten = lrgen("transform", rules, &["--remove-left-recursion"]).success();
    for (source, status) in [("b+a,a+a", 0), ("a,a", 1), ("b,b", 1)] {
        assert_eq!(lrgen("parse", &rewritten, &[source]).status, status, "{rewritten}");
    }
}

#[test]
fn a_condition_joins_flags_and_comparisons() {
    let rules = r#"flags F; skip " "; pub rule S { A<"y", "y"> A<"y", "n">[+F] A<"n", "n"> }
        rule A<X, Y> { "a" if X == "y" && Y == "y", "b" if !(X == "y" | "z" || F), "c" if F && Y != "y" }"#;
    assert_gives(
        rules,
        &[
            ("a c b", "(s)"),
            ("b", "expected `a`, found `b`"),
            ("a a", "expected `c`, found `a`"),
            ("a c c", "expected `b`, found `c`"),
        ],
    );
}

#[test]
fn the_new_words_are_still_names() {
    let rules = r#"skip " "; pub rule flags { insert if not OrKeyword<not> }
        rule if { "i" } rule not { "n" } rule insert { "s" } rule OrKeyword<X> { X "o" }"#;
    assert_gives(rules, &[("s i n n o", "(flags (insert) (if) (not) (not))")]);
}

#[test]
fn or_keyword_takes_each_keyword_that_the_pattern_matches() {
    let rules = r#"token Temp = r"temp(orary)?"; #[name("a name")] token W = r"[a-z]+"; token Enum = "enum";
        pub rule Path { ("if" | "NO" | Temp | W) "." last:OrKeyword<W> }"#;
    assert_gives(
        rules,
        &[
            ("if.if", "(path)"),
            ("a.enum", "(path (w) last: (enum))"),
            ("a.temporary", "(path (w) last: (temp))"),
            ("a.b", "(path (w) last: (w))"),
            ("a.NO", "expected a name, found `NO`"),
        ],
    );
}

#[test]
fn the_instances_of_a_template_share_an_enum() {
    let rules = r#"#![tree] precedence { left "in"; left "+"; }
        pub rule Stat { value:Expr<"y"> ";" first:Expr<"n"> }
        rule Expr<In> {
            #[node(Variable)] name:N,
            #[node(Sum)] left:Expr<In> "+" right:Expr<In>,
            #[node(Has)] left:Expr<In> "in" right:Expr<In> if In == "y",
        }"#;
    let module = Reference::new(&[rules, NAMES].concat()).unwrap().module().unwrap();
    let words: String = module.split_whitespace().collect();
    assert_eq!(words.matches("enumExpr").count(), 1, "{module}");
}

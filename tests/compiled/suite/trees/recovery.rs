//! The trees of broken input.

use fastrand::Rng;
use lrgen_runtime::{ErrorKind, ParseError};
use lrgen_tests::trees::{brief, checked};

use crate::parsers::grammars::{tree_blocks, tree_hard, tree_items, tree_names};
use crate::support::seeds;

/// Each case is a source, its number of errors and its tree, with a `|` between them.
#[track_caller]
fn assert_trees(cases: &[&str], tree: impl Fn(&str) -> (usize, String)) {
    let source = |case: &&str| case.split(" | ").next().unwrap().to_owned();
    let found = cases.iter().map(source).map(|own| (tree(&own), own));
    let found: Vec<String> =
        found.map(|((errors, text), own)| format!("{own} | {errors} | {text}")).collect();
    assert_eq!(found, cases, "{found:#?}");
}

#[test]
fn an_unfinished_item_stays_one_and_spares_the_next() {
    let cases = [
        " | 0 | File()",
        "fn a(\nfn b() {} | 1 | File(Function(fn a ( ?RParen ?LBrace ?RBrace) Function(fn b ( ) { }))",
        "fn a( fn b() {} | 1 | File(Function(fn a ( ?RParen ?LBrace ?RBrace) Function(fn b ( ) { }))",
        "fn\nfn\nconst c = 1; | 2 | File(Function(fn ?Name ?LParen ?RParen ?LBrace ?RBrace) Function(fn ?Name ?LParen ?RParen ?LBrace ?RBrace) Constant(const c = 1 ;))",
        "fn a() { (x +\nconst c = 1; | 1 | File(Function(fn a ( ) { Group(( Sum(Variable(x) + ?Error) ?RParen) ?RBrace) Constant(const c = 1 ;))",
        "fn a(x y) {} | 1 | File(Function(fn a ( x ?Comma y ) { }))",
        "fn fn a() {} | 1 | File(Function(fn Error(fn) a ( ) { }))",
        "const c = ) ; | 1 | File(Constant(const c = Error()) ;))",
        ") const c = 1; 1 2 3 4 5 6 fn a() {} ; | 3 | File(Error()) Constant(const c = 1 ;) Error(1 2 3 4 5 6) Function(fn a ( ) { }) Error(;))",
        "const c = 1; /* a | 1 | File(Constant(const c = 1 ;) Error(/* a))",
        "const c = [1]; | 1 | File(Constant(const c = Group([ 1 ]) ;))",
        "const c = [1; | 1 | File(Constant(const c = Group([ 1 ?RBracket) ;))",
    ];
    assert_trees(&cases, |source| {
        let tree = checked(tree_items::tree_file(source));
        (tree.errors().len(), brief(tree.root()))
    });
}

#[test]
fn the_root_has_all_that_stands_around_it() {
    let cases = [
        " | 1 | ?Error",
        "; | 1 | Error(;)",
        "1 | 0 | 1",
        "; 1 ; | 2 | Error(Error(;) 1 Error(;))",
        "; a ; | 2 | Variable(Error(;) a Error(;))",
    ];
    assert_trees(&cases, |source| {
        let tree = checked(tree_items::tree_expr(source));
        assert!(tree_items::nodes::Expr::cast(tree.root()).is_some());
        (tree.errors().len(), brief(tree.root()))
    });
}

#[test]
fn brackets_modes_blocks_and_forks_are_closed() {
    let cases = [
        "(a, b) = (a, def)\n | 0 | File(Assignment(( Target(a) , Target(b) ) = Tuple(( Variable(a) , Variable(def) )) Newline))",
        "def f(a\ndef g():\n b | 1 | File(Definition(def f ( a ?RParen ?Colon ?Block) Definition(def g ( ) : Block(Newline Indent Evaluation(Variable(b) Newline) Dedent)))",
        "\"a{b\nc | 1 | File(Evaluation(String(\\\" a Insertion({ Variable(b) ?HoleEnd) ?Close) Newline) Evaluation(Variable(c) Newline))",
        "a\n  b\nc | 1 | File(Evaluation(Variable(a) Newline) Evaluation(Variable(b) Newline) Evaluation(Variable(c) Newline))",
        "def f():\n    a\n   b | 1 | File(Definition(def f ( ) : Block(Newline Indent Evaluation(Variable(a) Newline) Evaluation(Variable(b) Newline) Dedent)))",
        "(a, b\nc | 1 | File(Assignment(( Target(a) , Target(b) ?RParen ?Eq ?Error Newline) Evaluation(Variable(c) Newline))",
        "a (* \n*) b | 0 | File(Evaluation(Variable(a) Newline) Evaluation(Variable(b) Newline))",
    ];
    assert_trees(&cases, |source| {
        let tree = checked(tree_blocks::tree_file(source.as_bytes()));
        (tree.errors().len(), brief(tree.root()))
    });
}

#[test]
fn an_alternative_with_the_token_error_is_a_last_resort() {
    let tree = checked(tree_names::tree_option("( a", &[], ()));
    assert_eq!(
        (tree.errors().len(), brief(tree.root())),
        (1, "Option(Error(( ?Invalid ?RParen) Word(a))".to_owned())
    );
}

#[test]
fn an_ambiguity_is_an_error_beside_one_of_its_trees() {
    let source: String = "a a a;".repeat(150);
    let tree = checked(tree_hard::tree_tangles(&source));
    let kinds: Vec<ErrorKind> = tree.errors().iter().map(ParseError::kind).collect();
    assert_eq!(kinds, [ErrorKind::Ambiguous; 150]);
    assert_eq!(tree.root().children().count(), 300);
}

/// Some of the `pieces` in a row.
pub fn noise(random: &mut Rng, pieces: &[&str]) -> String {
    (0..random.usize(..30)).map(|_| *random.choice(pieces).unwrap()).collect()
}

pub const ITEMS: [&str; 19] = [
    "fn f(a, b) { a }",
    "const c = 1;",
    "fn ",
    "const ",
    "a",
    "é",
    "1",
    "(",
    ")",
    "{",
    "}",
    "+",
    "^",
    ",",
    ";",
    "\n",
    "# c\n",
    "/*",
    "§",
];
pub const BLOCKS: [&str; 19] = [
    "def f(a):\n  b\n",
    "(a, b) = c\n",
    "(a, b)",
    "def ",
    "a",
    "é",
    "(",
    ")",
    ",",
    ":",
    "=",
    "\"",
    "{",
    "}",
    "\n",
    "\r\n  ",
    "\n\t",
    " (* \n *)",
    "# c",
];

#[test]
fn the_first_syntax_error_is_that_of_parse() {
    fn assert_same(errors: &[ParseError], parsed: Result<(), ParseError>, source: &str) {
        assert_eq!(errors.is_empty(), parsed.is_ok(), "{source:?}");
        assert!(parsed.err().is_none_or(|error| errors.contains(&error)), "{source:?}: {errors:?}");
    }
    for seed in seeds(1500) {
        let random = &mut Rng::with_seed(seed);
        let source: String = noise(random, &ITEMS);
        assert_same(
            checked(tree_items::tree_file(&source)).errors(),
            tree_items::parse_file(&source),
            &source,
        );
        let source: String = noise(random, &BLOCKS);
        let tree = checked(tree_blocks::tree_file(source.as_bytes()));
        assert_same(tree.errors(), tree_blocks::parse_file(source.as_bytes()), &source);
    }
}

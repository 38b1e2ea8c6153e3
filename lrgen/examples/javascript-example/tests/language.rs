//! What the example makes of short programs, with Rust alone.

use assert_cmd::Command;
use javascript_example::ast::Kind;
use javascript_example::nodes::{Expression, Script, StatementListItem};
use javascript_example::print::print;
use javascript_example::{Goal, Mistake, early, lossless_tree, parse};

/// The print on one line.
fn printed(source: &str, goal: Goal) -> Result<String, Mistake> {
    let tree = parse(source, goal)?;
    early::check(&tree)?;
    Ok(print(&tree).split_whitespace().collect::<Vec<_>>().join(" "))
}

#[track_caller]
fn assert_prints(goal: Goal, cases: &[(&str, &str)]) {
    for &(source, wanted) in cases {
        assert_eq!(printed(source, goal).as_deref(), Ok(wanted), "{source}");
        assert_eq!(printed(wanted, goal).as_deref(), Ok(wanted), "{source}");
        assert!(lossless_tree(source, goal).errors().is_empty(), "{source}");
    }
}

#[test]
fn semicolons_go_only_where_the_next_token_cannot() {
    assert_prints(
        Goal::Script,
        &[
            ("a\n+ b", "(a + b);"),
            ("a\n++\nb", "a; (++b);"),
            ("{ a } b", "{ a; } b;"),
            ("a\n(b)\n/c/d", "(a(b) / c / d);"),
            ("while (a) break\n/b/.c", "while (a) break; /b/.c;"),
            ("a /*\u{2029}*/ b", "a; b;"),
            ("do a; while (b) c", "do a; while (b); c;"),
            ("function f() { return\na }", "function f() { return; a; }"),
            ("async\nfunction f() {}", "async; function f() {}"),
            ("class A { get\n*a() {} static\nb }", "class A { get; *a() {} static b; }"),
        ],
    );
}

#[test]
fn operators_group_as_the_specification_has_them() {
    assert_prints(
        Goal::Script,
        &[
            (
                "a = b ? c : d || e && f | g ^ h & i == j < k << l + m * n ** -o",
                "(a = (b ? c : (d || (e && (f | (g ^ (h & (i == (j < (k << (l + (m * (n ** (-o))))))))))))));",
            ),
            ("a ** b ** c - d - e ?? f", "(((a ** (b ** c)) - d - e) ?? f);"),
            ("new new a.b()().c?.(d)?.[e]", "(new (new a.b())()).c?.(d)?.[e];"),
            ("a?.5:1 .b", "(a ? .5 : 1 .b);"),
            ("for (var a = (b in c) in d);", "for (var a = (b in c) in d) ;"),
            ("t`a${{b: `${c}`}}$`", "t`a${{b: `${c}`}}$`;"),
        ],
    );
}

#[test]
fn a_word_is_a_keyword_only_where_it_is_one() {
    assert_prints(
        Goal::Script,
        &[
            ("async function f() { a => await }", "async function f() { ((a) => await); }"),
            ("let.a = async(of, await, yield).if", "(let.a = async(of, await, yield).if);"),
            (
                "for (async of => 1;;) for (let in a) for (let of of of);",
                "for ((async (of) => 1); ; ) for (let in a) for (let of of of) ;",
            ),
            (
                "async function* f() { for await (async of yield await a); }",
                "async function* f() { for await (async of (yield (await a))) ; }",
            ),
            ("a <!--b\n--> c", "a;"),
            ("\u{feff}\\u0061.\\u0069f", "\\u0061.\\u0069f;"),
        ],
    );
}

#[test]
fn an_expression_becomes_a_pattern_before_an_arrow_or_an_assignment() {
    assert_prints(
        Goal::Script,
        &[
            ("({a = 1, b: [c.d, , ...e]} = f)", "({a = 1, b: [c.d, , ...e]} = f);"),
            (
                "(a, {b = 1}, [c] = d, ...e) => async (...f) => ({})",
                "((a, {b = 1}, [c] = d, ...e) => (async (...f) => ({})));",
            ),
        ],
    );
    let tree = parse("[a] = b", Goal::Script).unwrap();
    let pattern = tree.nodes.iter().find(|node| matches!(node.kind, Kind::ArrayPattern(_)));
    assert_eq!(pattern.unwrap().span.range(), 0..3);
}

#[test]
fn modules_have_imports_exports_and_await() {
    assert_prints(
        Goal::Module,
        &[
            (
                "import a, {b as c, 'd' as e} from 'f'\nexport * as g from 'h'",
                "import a, {b as c, 'd' as e} from 'f'; export * as g from 'h';",
            ),
            (
                "export default async function () {}\nawait import(import.meta.a)",
                "export default async function () {} (await import(import.meta.a));",
            ),
            ("a <!--b", "(a < (!(--b)));"),
            (
                "export class A extends B { #a = 1; static { #a in this } }",
                "export class A extends B { #a = 1; static { (#a in this); } }",
            ),
        ],
    );
}

#[test]
fn a_mistake_is_named_at_its_place() {
    for (source, place, message) in [
        ("a b", "b", "found `b`"),
        ("a = ;", ";", "expected an expression, found `;`"),
        ("if (a) else b", "else", "expected a statement, found `else`"),
        ("a.;", ";", "expected a name or a private name"),
        ("for (a\nb\n) ;", "b", "found `b`"),
        ("-a ** b", "**", "found `**`"),
        ("a ?? b || c", "||", "found `||`"),
        ("for (async of a);", "a", "expected `=>`"),
        ("a?.b = 1", "a?.b", "cannot be assigned to"),
        ("({a = 1})", "a = 1", "only a pattern"),
        ("[...a,] = b", "...a", "not even a comma"),
        ("(a.b) => c", "a.b", "cannot be a parameter"),
        ("f(a) => b", "f", "only `async`"),
        ("function* f() { let yield }", "yield", "cannot be a name in a generator"),
        ("`\\01`", "\\01", "only a tagged template"),
        ("let a; { var a }", "a", "declared twice"),
        ("'use strict'; with (a) ;", "with (a) ;", "strict mode"),
        ("a: { for (;;) continue a }", "continue a", "no loop around"),
        ("class A { f() { this.#a } }", "#a", "no class around"),
        ("let a; { let a } { var a }", "a", "declared twice"),
        ("a: for (;;) { () => { break a } }", "break a", "no statement around"),
        ("a: b: for (;;) c: { continue a; continue c }", "continue c", "no loop around"),
        ("class A { a = arguments }", "arguments", "in a field"),
        ("async (a = await b) => c", "b", "found `b`"),
        ("async (await) => a", "await", "cannot be a name here"),
        ("function* f() { (yi\\u0065ld) => a }", "yi\\u0065ld", "cannot be a name here"),
        ("/(?<a>)\\k<b>/", "/(?<a>)\\k<b>/", "a group that it does not have"),
        ("/[b-a]/", "/[b-a]/", "out of order"),
    ] {
        let mistake = printed(source, Goal::Script).unwrap_err();
        assert!(
            &source[mistake.span.range()] == place && mistake.message.contains(message),
            "{source}: {mistake:?}"
        );
    }
}

#[test]
fn deep_input_is_refused_and_long_input_is_not() {
    for (open, close) in
        [("(", ")"), ("[", "]"), ("{", "}"), ("-", ""), ("a=>", ""), ("`${", "}`"), ("if(a)", "")]
    {
        let source = format!("{}a{}", open.repeat(100_000), close.repeat(100_000));
        assert!(
            printed(&source, Goal::Script).unwrap_err().message.contains("too deeply"),
            "{open}"
        );
    }
    for link in ["+a", ".a", "()", ",a", "\na"] {
        assert!(printed(&format!("a{}", link.repeat(100_000)), Goal::Script).is_ok(), "{link}");
    }
}

#[test]
fn a_broken_program_has_a_typed_tree() {
    let tree = lossless_tree("function f() { a( }\nb + c", Goal::Script);
    let items: Vec<_> = Script::cast(tree.root()).unwrap().body().collect();
    let [
        StatementListItem::FunctionDeclaration(function),
        StatementListItem::ExpressionStatement(sum),
    ] = items[..]
    else {
        panic!("{tree:#?}")
    };
    assert_eq!((function.name().unwrap().text(), tree.errors().len()), ("f", 1));
    assert!(
        matches!(sum.expression(), Expression::BinaryExpression(sum) if sum.right().text() == "c")
    );
}

#[test]
fn the_command_takes_a_goal_or_finds_one() {
    let folder = tempfile::tempdir().unwrap();
    for (name, source) in
        [("module.js", "import 'a'"), ("script.js", "with (a) b + c"), ("sloppy.mjs", "010")]
    {
        std::fs::write(folder.path().join(name), source).unwrap();
    }
    let run = |arguments: &str| {
        Command::new(env!("CARGO_BIN_EXE_javascript-example"))
            .current_dir(&folder)
            .args(arguments.split(' '))
            .assert()
    };
    run("module.js script.js").success();
    run("--print script.js").success().stdout("with (a) (b + c);\n");
    run("--script sloppy.mjs").success();
    for arguments in
        ["--script module.js", "--module script.js module.js", "sloppy.mjs", "absent.js"]
    {
        run(arguments).code(1);
    }
}

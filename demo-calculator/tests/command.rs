//! The calculator, run as a command.

use assert_cmd::cargo::cargo_bin_cmd;

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let output = cargo_bin_cmd!().args(arguments).write_stdin(input).output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn prints(arguments: &[&str], input: &str, expected: &str) {
    assert_eq!(run(arguments, input), (0, expected.to_owned(), String::new()));
}

#[test]
fn emits_quads_and_runs_them() {
    prints(&["(a + b) * c"], "", "(+, a, b, t1)\n(*, t1, c, t2)\n");
    prints(&["(a + b) * c", "a=1", "b=2", "c=3"], "", "(+, a, b, t1)\n(*, t1, c, t2)\n= 9\n");
    prints(
        &["-a div 2 - 8 / 4", "a=-7"],
        "",
        "(neg, a, _, t1)\n(/, t1, 2, t2)\n(/, 8, 4, t3)\n(-, t2, t3, t4)\n= 1\n",
    );
}

#[test]
fn assigns_as_a_textbook_does() {
    for statement in ["x = a + b", "x=a+b"] {
        prints(&[statement], "", "(+, a, b, t1)\n(=, t1, _, x)\n");
    }
    prints(&["t1 = t1 * 2", "t1=4"], "", "(*, t1, 2, t2)\n(=, t2, _, t1)\n= 8\n");
    prints(&[], "x = (a\n)\n", "(=, a, _, x)\n");
    assert!(run(&["--trace", "x = a"], "").1.contains("reduce Statement -> Name \"=\" Expr"));
}

#[test]
fn a_variable_is_never_taken_for_a_temporary() {
    prints(&["(a + a) * t1", "a=1", "t1=5"], "", "(+, a, a, t2)\n(*, t2, t1, t3)\n= 10\n");
}

#[test]
fn each_fault_is_named() {
    for (expression, message) in [
        ("(a + b c", "expected `)`, found `c`"),
        ("(a + b c", "| opened here"),
        ("a * ", "expected an expression, found end of input"),
        ("2(a + 1)", "a product needs its `*`"),
        ("a ** 2", "there are no powers"),
        ("2 * 3.14", "only whole numbers"),
        ("a + 1 = 2", "found `=`"),
        ("a + b", "`b` is unbound"),
        ("1 / (a - a)", "division by zero in (/, 1, t1, t2)"),
        ("9223372036854775807 + a", "overflow in (+, 9223372036854775807, a, t1)"),
        ("9223372036854775808", "overflow: the largest number"),
    ] {
        let (status, _, error) = run(&[expression, "a=1"], "");
        assert!(status == 1 && error.contains(message), "{expression}: {error}");
    }
    assert_eq!(run(&["--verbose"], "").0, 2);
    assert!(run(&["--help"], "").1.contains("Usage:"));
}

#[test]
fn reads_lines_and_continues_an_open_parenthesis() {
    prints(&[], "\u{feff}a + b\r\n\r\n(a *\r\nb)", "(+, a, b, t1)\n(*, a, b, t1)\n");
    let (status, output, error) = run(&[], "a +\nb * c\n");
    assert_eq!((status, output.as_str()), (1, "(*, b, c, t1)\n"));
    assert!(error.contains("found end of input"));
    let (status, output, error) = run(&[], "(a +\n* b\nb * c\n");
    assert_eq!((status, output.as_str()), (1, "(*, b, c, t1)\n"));
    assert!(error.contains("<input>:2:1"));
}

#[test]
fn traces_each_step() {
    let (_, output, _) = run(&["--trace", "a + b"], "");
    let steps: Vec<String> =
        output.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(
        steps,
        [
            "stack input action",
            "$ a + b $ shift",
            "$ Name + b $ reduce Factor -> Name",
            "$ Factor + b $ reduce Term -> Factor",
            "$ Term + b $ reduce Expr -> Term",
            "$ Expr + b $ shift",
            "$ Expr \"+\" b $ reduce AddOp -> \"+\"",
            "$ Expr AddOp b $ shift",
            "$ Expr AddOp Name $ reduce Factor -> Name",
            "$ Expr AddOp Factor $ reduce Term -> Factor",
            "$ Expr AddOp Term $ reduce Expr -> Expr AddOp Term",
            "$ Expr $ accept",
            "(+, a, b, t1)",
        ]
    );
}

#[test]
fn takes_a_million_nested_parentheses() {
    let nested: String = format!("{}a + b{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    prints(&[], &nested, "(+, a, b, t1)\n");
}

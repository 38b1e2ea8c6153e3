//! The tables, sets and runs that a compiler course has, cell for cell.

use serde_json::{Value, json};

use crate::support::{counts, lrgen, strings};

/// A `.bnf` file, with a line for each rule.
fn grammar(rules: &str) -> String {
    rules.replace("; ", "\n")
}

const LEFT: &str = "1 E → E + T; 2 E → T; 3 T → T * F; 4 T → F; 5 F → ( E ); 6 F → id";
const CALCULATOR: &str =
    "E → T | E A T; T → F | T M F; F → ( E ) | a | b | c; A → + | -; M → * | div";
const RIGHT: &str = "E → T + E | T; T → int * T | int | ( E )";
const PREDICTIVE: &str = "E → T X; X → + E | ε; T → ( E ) | int Y; Y → * T | ε";

fn report(rules: &str, algorithm: &str) -> Value {
    let options = ["--format", "json", "--algorithm", algorithm];
    let [printed, imported] = [grammar(rules), lrgen("import", grammar(rules), &[]).success()]
        .map(|text| lrgen("report", text, &options));
    assert_eq!(printed.out, imported.out.replace("\\\"", ""));
    printed.json()
}

/// The rows of the grid under `title`, with the given columns, and `.` for an empty cell.
fn grid(rules: &str, algorithm: &str, title: &str, columns: &str) -> Vec<String> {
    let text: String = lrgen("report", grammar(rules), &["--algorithm", algorithm]).success();
    let lines = text
        .split_once(title)
        .unwrap()
        .1
        .trim_start_matches('\n')
        .lines()
        .take_while(|line| !line.is_empty());
    let rows: Vec<Vec<&str>> = lines.map(|line| line.split('|').map(str::trim).collect()).collect();
    let cell = |row: &[&str], column: &str| {
        let text: &str = row[rows[0].iter().position(|&heading| heading == column).unwrap()];
        if text.is_empty() { ".".to_owned() } else { text.replace(' ', "") }
    };
    let line = |row: &Vec<&str>| {
        columns.split(' ').map(|column| cell(row, column)).collect::<Vec<String>>().join(" ")
    };
    rows[2..].iter().map(line).collect()
}

/// The action of each step.
fn run(rules: &str, algorithm: &str, input: &str) -> Vec<String> {
    let text: String =
        lrgen("parse", grammar(rules), &[input, "--trace", "--algorithm", algorithm]).success();
    text.lines().skip(1).map(|line| line.rsplit("  ").next().unwrap().to_owned()).collect()
}

/// The same without numbers and spaces.
fn moves(rules: &str, algorithm: &str, input: &str) -> String {
    let short = |action: &String| match action.split_once(": ") {
        Some((_, rule)) => rule.replace(' ', "").replace("->", "→"),
        None => action.split(' ').next().unwrap().to_owned(),
    };
    run(rules, algorithm, input).iter().map(short).collect::<Vec<String>>().join(" ")
}

fn set(report: &Value, symbol: &str, key: &str) -> String {
    let mut symbols =
        ["nonterminals", "terminals"].into_iter().flat_map(|sort| report[sort].as_array().unwrap());
    let entry: &Value = symbols.find(|entry| entry["name"].as_str().unwrap() == symbol).unwrap();
    let mut names: Vec<&str> = strings(&entry[key]);
    names.sort_unstable();
    names.join(" ")
}

#[test]
fn left_recursive_expressions() {
    let table = [
        "s5 . . s4 . . 1 2 3",
        ". s6 . . . acc . . .",
        ". r2 s7 . r2 r2 . . .",
        ". r4 r4 . r4 r4 . . .",
        "s5 . . s4 . . 8 2 3",
        ". r6 r6 . r6 r6 . . .",
        "s5 . . s4 . . . 9 3",
        "s5 . . s4 . . . . 10",
        ". s6 . . s11 . . . .",
        ". r1 s7 . r1 r1 . . .",
        ". r3 r3 . r3 r3 . . .",
        ". r5 r5 . r5 r5 . . .",
    ];
    for algorithm in ["slr", "lalr"] {
        assert_eq!(grid(LEFT, algorithm, "ACTION and GOTO", "id + * ( ) $ E T F"), table);
    }
    let on_times: Vec<String> = grid(LEFT, "lr0", "ACTION and GOTO", "*");
    assert_eq!([&on_times[2], &on_times[9]], ["s7/r2", "s7/r1"]);
    assert_eq!(
        ["lr0", "lr1"].map(|algorithm| counts(grammar(LEFT), algorithm)),
        [[6, 12, 2, 0], [6, 22, 0, 0]]
    );

    let actions: Vec<String> = run(LEFT, "slr", "id * id");
    let codes = actions
        .iter()
        .map(|action| action.split(':').next().unwrap().replace("hift ", "").replace("educe ", ""));
    assert_eq!(codes.collect::<Vec<String>>().join(" "), "s5 r6 r4 s7 s5 r6 r3 r2 accept");
    let derivation: String = lrgen("parse", grammar(LEFT), &["id * id", "--derivation"]).success();
    assert_eq!(derivation.trim().replace('\n', " "), "E ⇒ T ⇒ T * F ⇒ T * id ⇒ F * id ⇒ id * id");
}

#[test]
fn the_calculator() {
    let rules: String = CALCULATOR.replace("a | b | c", "x");
    let sets: Value = report(&rules, "auto");
    assert_eq!((&sets["algorithm"], sets["states"].as_array().unwrap().len()), (&json!("slr"), 16));
    assert_eq!(
        ["E", "T", "F", "A", "M"].map(|rule| set(&sets, rule, "follow")),
        ["$ ) + -", "$ ) * + - div", "$ ) * + - div", "( x", "( x"]
    );
    assert_eq!(
        moves(&rules, "slr", "x + x"),
        "shift F→x T→F E→T shift A→+ shift F→x T→F E→EAT accept"
    );
    assert_eq!(
        moves(CALCULATOR, "slr", "(a + b) * c"),
        "shift shift F→a T→F E→T shift A→+ shift F→b T→F E→EAT shift F→(E) T→F shift M→* shift F→c T→TMF E→T accept"
    );
}

#[test]
fn right_recursive_expressions() {
    assert_eq!(
        ["lr0", "slr"].map(|algorithm| counts(grammar(RIGHT), algorithm)),
        [[5, 11, 2, 0], [5, 11, 0, 0]]
    );
    let classes =
        json!({ "LL(1)": false, "LR(0)": false, "SLR(1)": true, "LALR(1)": true, "LR(1)": true });
    assert_eq!(report(RIGHT, "slr")["classes"], classes);
    assert_eq!(
        moves(RIGHT, "slr", "int * int + int").replace("shift ", ""),
        "T→int T→int*T T→int E→T E→T+E accept"
    );

    let factored: String = lrgen("transform", grammar(RIGHT), &["--left-factor"]).success();
    let words = |text: &str| text.replace([',', ' ', '\n'], "");
    let wanted: &str = "E → T ERest; ERest → + E | ε; T → int TRest | ( E ); TRest → * T | ε";
    assert_eq!(words(&factored), words(&lrgen("import", grammar(wanted), &[]).success()));
    assert!(
        lrgen("check", grammar(RIGHT), &["--algorithm", "ll1"]).err.contains("a common prefix")
    );
    assert!(lrgen("check", grammar(LEFT), &["--algorithm", "ll1"]).err.contains("left recursion"));
}

#[test]
fn predictive_parsing() {
    let table = ["TX . . TX . .", ". . +E . ε ε", "intY . . (E) . .", ". *T ε . ε ε"];
    assert_eq!(grid(PREDICTIVE, "ll1", "Predictive table", "int * + ( ) $"), table);
    assert_eq!(grid(PREDICTIVE, "ll1", "Sets", "FIRST")[..4], ["(int", "+ε", "(int", "*ε"]);
    let sets: Value = report(PREDICTIVE, "ll1");
    assert_eq!(
        ["E", "X", "T", "Y", "+", "*", "(", ")", "int"].map(|symbol| set(&sets, symbol, "follow")),
        ["$ )", "$ )", "$ ) +", "$ ) +", "( int", "( int", "( int", "$ ) +", "$ ) * +"]
    );
    assert_eq!(
        moves(PREDICTIVE, "ll1", "int * int"),
        "E→TX T→intY match Y→*T match T→intY match Y→ε X→ε accept"
    );
    let derivation =
        lrgen("parse", grammar(PREDICTIVE), &["int", "--derivation", "--algorithm", "ll1"])
            .success();
    assert_eq!(derivation.trim().replace('\n', " "), "E ⇒ T X ⇒ int Y X ⇒ int X ⇒ int");
}

#[test]
fn each_step_up() {
    let tables = |rules: &str, algorithms: &[&str]| -> Vec<[u64; 4]> {
        algorithms.iter().map(|algorithm| counts(grammar(rules), algorithm)).collect()
    };
    let plain: &str = "S → A y B; A → a b | c d; B → z | w x";
    assert_eq!(tables(plain, &["lr0"]), [[5, 12, 0, 0]]);
    assert_eq!(moves(plain, "lr0", "a b y w x").replace("shift ", ""), "A→ab B→wx S→AyB accept");

    let pointers: &str = "S → L = R | R; L → * R | id; R → L";
    assert_eq!(
        tables(pointers, &["slr", "lalr", "lr1"]),
        [[5, 10, 1, 0], [5, 10, 0, 0], [5, 14, 0, 0]]
    );
    let crossed: &str = "S → a A d | b B d | a B e | b A e; A → c; B → c";
    assert_eq!(
        tables(crossed, &["lalr", "ielr", "lr1"]),
        [[6, 13, 0, 2], [6, 14, 0, 0], [6, 14, 0, 0]]
    );
    assert_eq!(
        [pointers, crossed].map(|rules| report(rules, "auto")["algorithm"].clone()),
        ["lalr", "ielr"]
    );

    let ambiguous: String = grammar("E → E + E | E * E | ( E ) | int");
    let ranked: String = format!("%left +\n%left *\n{ambiguous}");
    assert_eq!(
        [&ambiguous, &ranked].map(|text| counts(text, "slr")),
        [[4, 10, 4, 0], [4, 10, 0, 0]]
    );
    assert!(
        lrgen("report", ranked, &[])
            .success()
            .contains("shift, not reduce 1: * binds tighter than +")
    );
}

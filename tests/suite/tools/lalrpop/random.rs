//! Random grammars, beside LALRPOP. Locations must be equal unless the import says that they may not be.

use std::fmt::Write;

use fastrand::Rng;

use super::values::with_lalrpop;
use crate::support::{Outcome, lrgen, seeds};

const RULES: usize = 3;
const MACROS: &str = r#"Two<X, Y> = X "d" <Y>;
#[inline] At<X> = @L X @R;
List<X>: Vec<X> = { => vec![], <mut v:List<X>> "c" <x:X> => { v.push(x); v } };
If<K, X>: String = { "a" X if K == "y" => format!("{:?}", (<>)), <x:X> "b" if K != "y" => format!("{x:?}") };
"#;

const MAIN: &str = r#"#![allow(warnings)]
fn compare(case: &str, is_exact: bool, theirs: impl Fn(&str) -> Option<String>, ours: impl Fn(&str) -> Option<String>) {
    let shown = |value: Option<String>| value.map(|text| text.replace(|own: char| !is_exact && own.is_numeric(), ""));
    let mut inputs = vec![String::new()];
    for index in 0..1365 {
        inputs.extend(["a", "b", "c", "d"].map(|token| format!("{}  {token}", inputs[index])));
    }
    for input in inputs.iter().map(|input| format!("{input} ")) {
        let value = shown(theirs(&input));
        assert_eq!(shown(ours(&input)), value, "{case} on {input:?}");
        if value.is_some() { println!("{is_exact}"); }
    }
}
"#;

/// A symbol of the rule number `rule`, which names only later rules.
fn symbol(random: &mut Rng, rule: usize, depth: usize) -> String {
    let inner = |random: &mut Rng| symbol(random, rule, depth + 1);
    match random.u8(..if depth < 2 { 16 } else { 7 }) {
        5 | 6 if rule + 1 < RULES => format!("R{}", random.usize(rule + 1..RULES)),
        7..=9 => format!("{}{}", inner(random), random.choice(['?', '*', '+']).unwrap()),
        10 | 11 => format!("({})", sequence(random, rule, depth + 1, false)),
        12 => format!("Two<{}, {}>", inner(random), inner(random)),
        13 => format!("{}<{}>", random.choice(["At", "List"]).unwrap(), inner(random)),
        14 => format!("If<{:?}, {}>", random.choice(["y", "n"]).unwrap(), inner(random)),
        _ => format!("\"{}\"", random.char('a'..='d')),
    }
}

fn sequence(random: &mut Rng, rule: usize, depth: usize, has_names: bool) -> String {
    let mut symbols: Vec<String> =
        (0..random.usize(1..3)).map(|_| symbol(random, rule, depth)).collect();
    for _ in 0..random.usize(..3) {
        symbols.insert(
            random.usize(..=symbols.len()),
            random.choice(["@L", "@R"]).unwrap().to_owned(),
        );
    }
    let marks: bool = has_names || random.bool();
    let item = |(index, symbol): (usize, &String)| match marks && random.bool() {
        true if has_names => format!("<v{index}:{symbol}>"),
        true => format!("<{symbol}>"),
        false => symbol.clone(),
    };
    symbols.iter().enumerate().map(item).collect::<Vec<String>>().join(" ")
}

fn grammar(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let mut text: String = format!("grammar;\n{MACROS}");
    for rule in 0..RULES {
        let head: String = match (rule, random.u8(..3)) {
            (0, _) => "pub R0".to_owned(),
            (_, 0) => format!("#[inline] R{rule}"),
            _ => format!("R{rule}"),
        };
        if random.bool() {
            writeln!(text, "{head} = {};", sequence(random, rule, 0, false)).unwrap();
            continue;
        }
        writeln!(text, "{head}: String = {{").unwrap();
        for number in 0..random.usize(1..4) {
            let has_names: bool = random.bool();
            writeln!(
                text,
                "{} => format!(\"{}{{:?}}\", (<>,)),",
                sequence(random, rule, 0, has_names),
                ["x", "y", "z"][number]
            )
            .unwrap();
        }
        text += "};\n";
    }
    text
}

#[test]
#[ignore = "needs LALRPOP from the registry"]
fn random_grammars_give_the_values_that_lalrpop_gives() {
    let (user, mut main, mut calls) = (with_lalrpop(), MAIN.to_owned(), String::new());
    for seed in seeds(100) {
        let source: String = grammar(seed);
        let Outcome { status, out, err } = lrgen("import", &source, &[]);
        if status != 0 {
            let is_of_grammar = |line: &str| {
                line.starts_with("error[conflict") || line.starts_with("error[derives-itself")
            };
            assert!(
                err.lines().filter(|line| line.starts_with("error")).all(is_of_grammar),
                "{source}\n{err}"
            );
            continue;
        }
        user.write(&format!("grammars/g{seed}.lalrpop"), &source)
            .write(&format!("imported/g{seed}.lr"), &out);
        for (module, folder) in [("theirs", "/theirs"), ("ours", "")] {
            writeln!(main, "mod {module}{seed} {{ include!(concat!(env!(\"OUT_DIR\"), \"{folder}/g{seed}.rs\")); }}").unwrap();
        }
        writeln!(
            calls,
            "let parser = theirs{seed}::R0Parser::new();
             compare({:?}, {}, |text| Some(format!(\"{{:?}}\", parser.parse(text).ok()?)),
                 |text| Some(format!(\"{{:?}}\", ours{seed}::parse_r0(text).ok()?)));",
            format!("{source}\n{out}"),
            !err.contains("Spans, at empty symbols"),
        )
        .unwrap();
    }
    user.write("src/main.rs", &format!("{main}fn main() {{ {calls} }}"));
    let accepted: String = user.cargo("run").success();
    assert!(accepted.matches("true").count() > 30 && accepted.contains("false"));
}

//! Random grammars with all that LALRPOP's passes look at, beside its parsers: `#[cfg]`, macros with
//! conditions, levels, `match` and `!`. They run under several sets of features, on broken input too.

use std::fmt::Write;

use fastrand::Rng;

use super::values::with_lalrpop;
use crate::support::{Outcome, command, read, seeds};

const KEYWORDS: [&str; 5] = ["a", "b", "c", "do", "if"];
const TERMINALS: [&str; 8] = [
    r#""a""#,
    r#""do""#,
    r#""ab""#,
    r#""1""#,
    r#"".""#,
    r#"r"[a-z]+""#,
    r#"r"[a-c]\.""#,
    r#""if""#,
];
const CONDITIONS: [&str; 8] = [
    r#"feature = "shout""#,
    r#"not(feature = "shout")"#,
    r#"feature = "big-words""#,
    r#"not(feature = "big-words")"#,
    r#"all(feature = "shout", not(feature = "big-words"))"#,
    r#"any(feature = "big-words", unix)"#,
    r#"not(feature = "big_words")"#,
    r#"any(feature = "big-words", not(feature = "shout"))"#,
];
const ACTION: &str = r#"format!("{:?}", (<>,))"#;
const LOST: &str = "crate::lost(&lost)";

fn pick<'a>(random: &mut Rng, texts: &[&'a str]) -> &'a str {
    texts[random.usize(..texts.len())]
}

/// Nothing, or in one case of `odds` a `#[cfg]`.
fn cfg(random: &mut Rng, odds: u8) -> String {
    if random.u8(..odds) == 0 {
        format!("#[cfg({})] ", pick(random, &CONDITIONS))
    } else {
        String::new()
    }
}

fn tokens(random: &mut Rng) -> String {
    let mut tiers: [Vec<&str>; 3] = Default::default();
    for entry in [r#""if""#, r#""ab""#, r#"r"[a-z]+""#, r#""1""#, r#""b" => "c""#, r#""!" => "(""#]
    {
        if random.u8(..3) == 0 {
            tiers[random.usize(..3)].push(entry);
        }
    }
    tiers[random.usize(..3)].push("_");
    if tiers.concat().contains(&r#""!" => "(""#) {
        tiers[0].push(r#""(""#);
    }
    let blocks = tiers
        .iter()
        .filter(|tier| !tier.is_empty())
        .map(|tier| format!("{{ {} }}", tier.join(", ")));
    if random.bool() {
        format!("match {}\n", blocks.collect::<Vec<_>>().join(" else "))
    } else {
        String::new()
    }
}

fn expression(random: &mut Rng) -> String {
    let mut text = format!(
        "Expr: String = {{\n#[precedence(level = \"0\")] Number => {ACTION},\n{}\"(\" Expr \")\" => {ACTION},\n",
        cfg(random, 2)
    );
    for (index, sign) in ["*", "+", "-", "<"].into_iter().enumerate() {
        let side: &str = pick(random, &["left", "right", "none"]);
        let level: String =
            format!("#[precedence(level = \"{}\")] #[assoc(side = \"{side}\")] ", index + 1);
        let (cfg, level) = match index {
            0 => (String::new(), level),
            _ => (cfg(random, 2), if random.u8(..3) == 0 { String::new() } else { level }),
        };
        writeln!(
            text,
            "{cfg}{level}<l:Expr> \"{sign}\" <r:Expr> => format!(\"({{l}}{sign}{{r}})\"),"
        )
        .unwrap();
    }
    text + "};\n"
}

/// Macros, and rules that differ with the features in their types and their numbers of parameters.
fn helpers(random: &mut Rng) -> String {
    let [first, second, third] = [0; 3].map(|_| pick(random, &TERMINALS));
    let [typed, paired] = [0; 2].map(|_| pick(random, &CONDITIONS));
    let [chosen, ended] = [0; 2].map(|_| cfg(random, 2));
    let recovers: String =
        if random.bool() { format!(", <lost:!> => {LOST}") } else { String::new() };
    format!(
        r#"Choose<K, X>: String = {{
    {chosen}"<" X if K == "yes" => {ACTION},
    {first} "-" if K ~~ "^n" => {ACTION},
    "*" => {ACTION},
}};
Unused<X> = {second} X;
#[cfg({typed})] Number: u8 = r"[0-9]" => <>.parse().unwrap();
#[cfg(not({typed}))] Number = r"[0-9]";
Numbers = ("." <Number>)+;
#[cfg({paired})] Pair<X> = X {third};
#[cfg(not({paired}))] Pair<X, Y> = <Y> <X>;
#[cfg({paired})] Paired = Pair<"+">;
#[cfg(not({paired}))] Paired = Pair<"+", Number>;
End: String = {{ ";" => {ACTION}, {ended}"," => {ACTION} {recovers} }};
"#
    )
}

fn part(random: &mut Rng) -> String {
    match random.u8(..9) {
        0 | 1 => "Expr".to_owned(),
        2 => format!(
            "Choose<{:?}, {}>",
            pick(random, &["yes", "no", "maybe"]),
            pick(random, &TERMINALS)
        ),
        3 => pick(random, &["Numbers", "Paired", "Number?"]).to_owned(),
        4 | 5 => r#""(" Item* ")""#.to_owned(),
        _ => pick(random, &TERMINALS).to_owned(),
    }
}

fn grammar(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let mut text: String = "grammar(log: &mut Vec<String>);\n".to_owned() + &tokens(random);
    text += "pub Items = Item*;\nItem: String = {\n";
    for keyword in &KEYWORDS[..random.usize(3..=KEYWORDS.len())] {
        let (cfg, part, end) =
            (cfg(random, 3), part(random), pick(random, &["End", "End", "\";\""]));
        let action: String = if random.u8(..4) == 0 {
            format!("{{ log.push({ACTION}); String::new() }}")
        } else {
            ACTION.to_owned()
        };
        writeln!(text, "{cfg}\"{keyword}\" {part} {end} => {action},").unwrap();
        if random.u8(..3) == 0 {
            let (before, after) =
                (pick(random, &["", "", "\"(\""]), pick(random, &["End", "\";\"", "\")\""]));
            writeln!(
                text,
                "\"{keyword}\" {before} <lost:!> {after} => format!(\"{keyword} {{}}\", {LOST}),"
            )
            .unwrap();
        }
    }
    if random.u8(..3) == 0 {
        writeln!(
            text,
            "{}<lost:!> \".\" => {{ log.push({LOST}); String::new() }},",
            cfg(random, 2)
        )
        .unwrap();
    }
    text + "};\n" + &expression(random) + &helpers(random)
}

#[test]
#[ignore = "needs LALRPOP from the registry"]
fn random_grammars_agree_with_lalrpop_under_each_set_of_features() {
    let user = with_lalrpop();
    user.write("build.rs", &read("tests/lalrpop/comparing_build.rs"))
        .write("src/main.rs", &read("tests/lalrpop/comparing_main.rs"));
    for seed in seeds(8) {
        let path: String = format!("grammars/g{seed}.lalrpop");
        user.write(&path, &grammar(seed));
        let Outcome { out, err, .. } =
            Outcome::of(command().arg("import").arg(user.path().join(path)));
        assert!(!out.is_empty(), "{}\n{err}", grammar(seed));
        user.write(&format!("grammars/g{seed}.lr"), &out);
    }
    for features in ["", "shout", "big_words"] {
        let outcomes: String = user.cargo(&format!("run --features={features}")).success();
        for outcome in ["accepted", "recovered", "refused"] {
            assert!(
                outcomes.matches(outcome).count() > 100,
                "few are {outcome} under `{features}`"
            );
        }
    }
}

//! What each feature of the lexer costs: one text, read with the feature and without.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::lineup::Lineup;
use crate::process::Profile;
use crate::program::{Grammar, Program};
use crate::race::INPUT_BYTES;
use crate::ratios::{self, Ratio};
use crate::settings::Settings;

/// A text of `lexing.lr`, and what takes its place.
type Edit = (&'static str, &'static str);

const PLAIN: &str = "no feature";
const NEWLINE: &str = r#"token Newline = "\n";"#;

const FEATURES: [(&str, &[Edit]); 12] = [
    ("`#![bytes]`", &[("use crate", "#![bytes] use crate")]),
    (
        "a mode for strings",
        &[
            (
                "token Text = r#\"\"[^\"]*\"\"#;",
                r##"#[push(Quoted)] token Open = "\"";
                    mode Quoted { token Text = r#"[^"]+"#; #[pop] token Close = "\""; }"##,
            ),
            ("text:Text => text.len() - 2", "Open text:Text Close => text.len()"),
        ],
    ),
    (
        "`layout`, with line ends and brackets",
        &[(NEWLINE, r#"skip "\n"; token Newline; layout { newline Newline; brackets "(" ")"; }"#)],
    ),
    (
        "`layout`, with indentation too",
        &[
            (
                NEWLINE,
                r#"skip "\n"; token Newline; token Indent; token Dedent;
                   layout { newline Newline; indent Indent Dedent; brackets "(" ")"; }"#,
            ),
            ("body:Block", "Indent body:Block Dedent"),
        ],
    ),
    (
        "a contextual line end",
        &[(NEWLINE, r#"skip "\n"; #[contextual] token Newline; layout { newline Newline; }"#)],
    ),
    ("a contextual `>>`", &[("token Shift", "#[contextual] token Shift")]),
    ("`#![contextual]`", &[("use crate", "#![contextual] use crate")]),
    (
        "marks on two symbols",
        &[
            (r#"name:Name "(""#, r#"name:Name #[adjacent] "(""#),
            (r#"name:Name "=""#, r#"name:Name #[same_line] "=""#),
        ],
    ),
    ("a mark on a skip", &[("skip between", "#[spaced] skip between")]),
    ("`not_before` on numbers", &[(r#"r"[0-9]+";"#, r#"r"[0-9]+" not_before r"[a-z]";"#)]),
    ("`if` on names", &[(r#"0-9]*";"#, r#"0-9]*" if text.len() < 99;"#)]),
    ("a regex for comments", &[(r#"between("/*", "*/")"#, r#"r"/\*([^*]|\*+[^*/])*\*+/""#)]),
];

pub fn run(settings: &Settings) -> Result<()> {
    let source: String = input();
    let mut lineup = Lineup::new(&source);
    for (name, edits) in [(PLAIN, &[][..])].into_iter().chain(FEATURES) {
        lineup.add(name.to_owned(), &program(edits)?, "parse")?;
    }
    let timings = lineup.race(settings.rounds)?;
    timings.print(&format!("features of the lexer, {} kB", source.len() / 1000), &[]);
    let ratio = |(name, _): (&str, &[Edit])| -> Result<Ratio> {
        Ok(("with ÷ without", timings.row(name)?, timings.row(PLAIN)?))
    };
    let ratios: Vec<Ratio> = FEATURES.into_iter().map(ratio).collect::<Result<_>>()?;
    ratios::print("features of the lexer", &ratios);
    Ok(())
}

fn program(edits: &[Edit]) -> Result<Program> {
    let mut text: String = include_str!("../grammars/lexing.lr").to_owned();
    for (old, new) in edits {
        ensure!(text.contains(old), "lexing.lr has no `{old}`");
        text = text.replace(old, new);
    }
    let grammar = Grammar { text, start: "block".to_owned() };
    Program::with_grammar("lexing.rs", &grammar, Profile::Release)
}

pub fn input() -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < INPUT_BYTES {
        text += &statement(random, 0);
    }
    text
}

fn statement(random: &mut Rng, depth: usize) -> String {
    let (margin, value): (String, String) = ("    ".repeat(depth), sum(random, 0));
    match random.u8(..8) {
        0 | 1 if depth < 4 => {
            let count: usize = random.usize(1..5);
            let body: String = (0..count).map(|_| statement(random, depth + 1)).collect();
            format!("{margin}if {value} {{\n{body}{margin}}}\n")
        }
        2 => format!("{margin}{} = {value} /* {} */\n", name(random), words(random)),
        _ => format!("{margin}{} = {value}\n", name(random)),
    }
}

fn sum(random: &mut Rng, depth: usize) -> String {
    const OPERATORS: [&str; 5] = [" + ", " / ", " * ", " > ", " >> "];
    let mut text: String = term(random, depth);
    for _ in 0..random.usize(..4) {
        text.extend([OPERATORS[random.usize(..OPERATORS.len())], &term(random, depth)]);
    }
    text
}

fn term(random: &mut Rng, depth: usize) -> String {
    match random.u8(..8) {
        0 if depth < 4 => {
            let callee: String = if random.bool() { name(random) } else { String::new() };
            format!("{callee}({})", sum(random, depth + 1))
        }
        1 => format!("\"{}\"", words(random)),
        2 | 3 => random.u32(..10_000).to_string(),
        _ => name(random),
    }
}

fn words(random: &mut Rng) -> String {
    (0..random.usize(1..6)).map(|_| name(random)).collect::<Vec<String>>().join(" ")
}

/// A name that is too long to be `if`.
fn name(random: &mut Rng) -> String {
    (0..random.usize(3..9)).map(|_| random.lowercase()).collect()
}

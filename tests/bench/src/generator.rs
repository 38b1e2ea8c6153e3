//! The `lrgen` command on real grammars, beside Bison and LALRPOP.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;
use tempfile::TempDir;

use crate::command;
use crate::markdown::{heading, print_pair};
use crate::process::{Profile, Usage, best_in_turns, best_usage, cargo, new_crate, output, usage};
use crate::program::RUNTIME;
use crate::settings::Settings;

/// Bison's search for counterexamples is stopped after this many seconds on one grammar.
const PATIENCE: &str = "300";

/// A folder to run programs in.
struct Desk {
    folder: TempDir,
    release: PathBuf,
    debug: PathBuf,
}

impl Desk {
    fn new(settings: &Settings) -> Result<Self> {
        let folder: TempDir = tempfile::tempdir()?;
        for name in ["awk.y", "c11.y", "java.y", "libpcap.y", "mruby.y", "php.y", "postgres.y"] {
            fs::copy(settings.grammar(name)?, folder.path().join(name))?;
        }
        Ok(Self {
            folder,
            release: command::build(Profile::Release)?,
            debug: command::build(Profile::Debug)?,
        })
    }

    fn command(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.folder).args(arguments.split(' '));
        command
    }

    fn best(&self, runs: usize, program: impl AsRef<Path>, arguments: &str) -> Result<Usage> {
        best_usage(runs, || Ok(self.command(&program, arguments)))
    }

    fn lrgen(&self, arguments: &str) -> Result<String> {
        output(&mut self.command(&self.release, arguments))
    }

    fn write(&self, file: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.folder.path().join(file), text)?)
    }

    /// Of the code, the constants and the data of an object file.
    fn compiled_kilobytes(&self, file: &str) -> Result<f64> {
        let table: String = output(&mut self.command("size", file))?;
        Ok(table.split_whitespace().nth(9).context("no size")?.parse::<f64>()? / 1000.0)
    }
}

pub fn tables(settings: &Settings) -> Result<()> {
    let desk = Desk::new(settings)?;
    heading("generating", &["lrgen", "peer", "ratio"]);
    desk.write("postgres.lr", &desk.lrgen("import postgres.y")?)?;
    for algorithm in ["ielr", "lalr"] {
        let generate = format!("generate postgres.lr --algorithm {algorithm} -o postgres.rs");
        let [release, debug, theirs] = best_in_turns(&[
            desk.command(&desk.release, &generate),
            desk.command(&desk.debug, &generate),
            desk.command(
                "bison",
                &format!("-Wnone -Flr.type={algorithm} postgres.y -o postgres.c"),
            ),
        ])?;
        for (build, ours) in [("release", release), ("unoptimised", debug)] {
            let what = format!(
                "PostgreSQL, {}, {build} (in {:.0} MB)",
                algorithm.to_uppercase(),
                ours.megabytes
            );
            print_pair(&what, "s", ours.seconds, "Bison", theirs.seconds);
        }
    }
    table_sizes(&desk)?;
    let ours: Usage = desk.best(3, &desk.release, "generate php.y --algorithm lr1 -o php.rs")?;
    let theirs: Usage = desk.best(1, "bison", "-Wnone -Flr.type=canonical-lr php.y -o php.c")?;
    print_pair("PHP, canonical LR(1), release", "s", ours.seconds, "Bison", theirs.seconds);
    beside_lalrpop(&desk)?;
    let Usage { seconds, megabytes, err, .. } =
        usage(&desk.command(&desk.release, "check postgres.y --algorithm lr1"))?;
    heading("at the limit of states", &["s", "MB", "message"]);
    let message: &str = err.lines().next().unwrap_or_default();
    println!("| PostgreSQL, canonical LR(1) | {seconds:.1} | {megabytes:.0} | {message} |");
    Ok(())
}

/// Compiles both parsers. Ours is a debug build, and has its lexer and its tokens' names too.
fn table_sizes(desk: &Desk) -> Result<()> {
    let module: String = fs::read_to_string(desk.folder.path().join("postgres.rs"))?;
    let user = new_crate(RUNTIME, &[("src/lib.rs", &module)])?;
    output(
        cargo(user.path(), "rustc")
            .args(["--", "-Ccodegen-units=1", "--emit"])
            .arg(format!("obj={}/ours.o", desk.folder.path().display())),
    )?;
    output(&mut desk.command("cc", "-O2 -w -c postgres.c -o theirs.o"))?;
    print_pair(
        "PostgreSQL, LALR, compiled",
        "kB",
        desk.compiled_kilobytes("ours.o")?,
        "Bison",
        desk.compiled_kilobytes("theirs.o")?,
    );
    Ok(())
}

/// Both get the rules of C less the two that have conflicts, and `extern` tokens.
#[expect(clippy::cast_precision_loss, reason = "the files are small")]
fn beside_lalrpop(desk: &Desk) -> Result<()> {
    let report: Value = serde_json::from_str(&desk.lrgen("report c11.y --format json")?)?;
    let list = |key: &str| report[key].as_array().into_iter().flatten();
    let text = |value: &Value| match value.as_str().unwrap_or_default() {
        name if name.starts_with("do@") => name.replace(['@', '.'], "_"),
        name => name.to_owned(),
    };
    let (mut ours, mut theirs) =
        ("extern Token {\n".to_owned(), "grammar;\nextern { enum Token {\n".to_owned());
    for (number, name) in list("terminals")
        .map(|terminal| text(&terminal["name"]))
        .filter(|name| name != "$")
        .enumerate()
    {
        writeln!(ours, "{name} = Token::T{number},")?;
        writeln!(theirs, "{name} => Token::T{number},")?;
    }
    (ours, theirs) = (ours + "}\n", theirs + "} }\n");
    for name in list("nonterminals").map(|nonterminal| text(&nonterminal["name"])) {
        let symbols = |rule: &Value| {
            rule["symbols"]
                .as_array()
                .into_iter()
                .flatten()
                .map(text)
                .collect::<Vec<String>>()
                .join(" ")
        };
        let mut alternatives: Vec<String> =
            list("rules").filter(|rule| text(&rule["nonterminal"]) == name).map(symbols).collect();
        alternatives.retain(|symbols| symbols != "ATOMIC" && !symbols.contains("ELSE"));
        let visibility: &str = if name == "translation_unit" { "pub " } else { "" };
        let written =
            alternatives.iter().map(|symbols| if symbols.is_empty() { "()" } else { symbols });
        writeln!(
            ours,
            "{visibility}rule {name} {{ {} }}",
            written.collect::<Vec<&str>>().join(", ")
        )?;
        writeln!(
            theirs,
            "{visibility}{name}: () = {{ {} => () }};",
            alternatives.join(" => (), ")
        )?;
    }
    desk.write("c11.lr", &ours)?;
    desk.write("c.lalrpop", &theirs)?;
    let main: &str = "fn main() { lalrpop::Configuration::new().force_build(true).process_file(\"c.lalrpop\").unwrap() }";
    let lalrpop = new_crate("[dependencies]\nlalrpop = \"0.23\"", &[("src/main.rs", main)])?;
    output(&mut cargo(lalrpop.path(), "build"))?;
    let [ours, theirs] = best_in_turns(&[
        desk.command(&desk.debug, "generate c11.lr -o c11.rs"),
        desk.command(lalrpop.path().join("target/debug/user"), ""),
    ])?;
    print_pair("C11, unoptimised", "s", ours.seconds, "LALRPOP", theirs.seconds);
    let kilobytes = |file: &str| {
        fs::metadata(desk.folder.path().join(file)).map(|file| file.len() as f64 / 1000.0)
    };
    print_pair("C11, generated source", "kB", kilobytes("c11.rs")?, "LALRPOP", kilobytes("c.rs")?);
    Ok(())
}

pub fn conflicts(settings: &Settings) -> Result<()> {
    let desk = Desk::new(settings)?;
    heading(
        "grammar",
        &["conflicts", "lrgen: ambiguities", "s", "Bison: ambiguities", "of examples", "s"],
    );
    for name in ["awk.y", "c11.y", "java.y", "libpcap.y", "mruby.y"] {
        let ours: Usage =
            usage(&desk.command(&desk.release, &format!("check {name} --format json")))?;
        let summary: Value = serde_json::from_str(&ours.out)?;
        let count = |key: &str| summary[key].as_u64().unwrap_or(0);
        let causes = summary["causes"].as_array().into_iter().flatten();
        let shown: usize =
            causes.filter_map(|cause| cause["ambiguous_inputs"].as_array()).map(Vec::len).sum();
        let theirs: Usage = usage(
            &desk
                .command("timeout", &format!("{PATIENCE} bison -Wcounterexamples {name} -o out.c")),
        )?;
        let [unified, apart] =
            ["  Example:", "  First example:"].map(|title| theirs.err.matches(title).count());
        println!(
            "| {name} | {} | {shown} | {:.2} | {unified} | {} | {:.1} |",
            count("shift_reduce") + count("reduce_reduce"),
            ours.seconds,
            unified + apart,
            theirs.seconds
        );
    }
    Ok(())
}

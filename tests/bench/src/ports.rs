//! Three published crates, with LALRPOP and after `lrgen import`. Both sides have the crate's own
//! lexer and actions.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use tempfile::TempDir;

use self::moving::{PORTS, Port, rewrite, without_table};
use crate::markdown::{heading, print_pair};
use crate::process::{Profile, cargo_into, clean_builds, in_bench, new_crate, output};
use crate::settings::Settings;
use crate::worker::NO_TRIMMING;
use crate::{command, python};

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../../src/ports/mod.rs"]
mod moving;

const OPENZEPPELIN: &str = "@openzeppelin/contracts@5.0.2";
/// For each port: the file that gets the race's functions, and what they are in `programs/ports`.
const ENTRIES: [(&str, &str); 3] =
    [("src/lib.rs", "solidity"), ("src/syntax.rs", "starlark"), ("src/lib.rs", "python")];

fn root() -> Result<String> {
    Ok(in_bench("../..").canonicalize()?.display().to_string().escape_default().to_string())
}

/// The crate as it is published, and as it is after the move.
fn pair(port: &Port, folder: &Path, source: impl Fn(&str) -> String) -> Result<[PathBuf; 2]> {
    let [theirs, ours] =
        ["theirs", "ours"].map(|side| folder.join(format!("{side}_{}", port.name)));
    port.fetch(&theirs)?;
    port.fetch(&ours)?;
    port.move_over(&ours, &mut Command::new(command::build(Profile::Debug)?), source)?;
    Ok([theirs, ours])
}

pub fn parsing(settings: &Settings) -> Result<()> {
    let (folder, root): (TempDir, String) = (tempfile::tempdir()?, root()?);
    let mut dependencies: String = "[dependencies]\n".to_owned();
    for (port, (file, language)) in PORTS.iter().zip(ENTRIES) {
        let sides: [PathBuf; 2] =
            pair(port, folder.path(), |path| format!("path = \"{root}/{path}\""))?;
        let functions: String =
            fs::read_to_string(in_bench(&format!("programs/ports/{language}.rs")))?;
        for (side, path) in ["theirs", "ours"].into_iter().zip(&sides) {
            let of_side: String = functions.replace(&format!("#[cfg({side})]"), "");
            let of_side: String =
                of_side.replace("cfg(ours)", "cfg(false)").replace("cfg(theirs)", "cfg(false)");
            rewrite(&path.join(file), |text| {
                Some(format!("{text}\n#[allow(warnings)] pub mod race {{ {of_side} }}"))
            })?;
            let name: String = format!("{side}_{language}");
            rewrite(&path.join("Cargo.toml"), |manifest| {
                let manifest: String =
                    without_table(manifest, "[lib]")? + "\n[lib]\npath = \"src/lib.rs\"\n";
                Some(manifest.replacen(&format!("{:?}", port.name), &format!("{name:?}"), 1))
            })?;
            dependencies.extend([
                &name,
                ".path = \"",
                &path.display().to_string().escape_default().to_string(),
                "\"\n",
            ]);
        }
        add_recovering(port, &sides[1])?;
    }
    let main: String = fs::read_to_string(in_bench("programs/ports/main.rs"))?;
    let race: TempDir = new_crate(&dependencies, &[("src/main.rs", &main)])?;

    output(Command::new("npm").args(["pack", OPENZEPPELIN]).current_dir(&folder))?;
    output(
        Command::new("tar").args(["xf", "openzeppelin-contracts-5.0.2.tgz"]).current_dir(&folder),
    )?;
    let library: PathBuf = folder.path().join("library");
    fs::create_dir(&library)?;
    for (number, source) in python::sources().iter().enumerate() {
        fs::write(library.join(format!("{number}.py")), source)?;
    }
    let inputs = [
        folder.path().join("package"),
        folder.path().join("theirs_starlark_syntax/testcases"),
        library,
    ];
    let mut run: Command = cargo_into(&in_bench("target/ports"), race.path(), "run --release");
    run.env("GLIBC_TUNABLES", NO_TRIMMING);
    print!("{}", output(run.arg("--").arg(settings.rounds.to_string()).args(inputs))?);
    Ok(())
}

/// A second module, which has `recover_*` by `#![recover]`.
fn add_recovering(port: &Port, folder: &Path) -> Result<()> {
    let grammar: String = fs::read_to_string(folder.join(format!("{}.lr", port.grammar)))?;
    fs::write(folder.join("repairing.lr"), format!("#![recover]\n{grammar}"))?;
    let call: &str = "lrgen::compile(\"repairing.lr\").unwrap();";
    Ok(rewrite(&folder.join("build.rs"), |script| {
        let (before, main): (&str, &str) = script.split_once("fn main")?;
        Some(format!("{before}fn main{}", main.replacen('{', &format!("{{ {call}"), 1)))
    })?)
}

/// Whole clean builds. Libraries cannot be built once for both sides, since each generator turns on
/// other features of those that it shares with the crate.
pub fn builds() -> Result<()> {
    let root: String = root()?;
    heading("clean build, CPU time", &["lrgen", "peer", "ratio"]);
    for port in &PORTS {
        let folder: TempDir = tempfile::tempdir()?;
        // From git, as users have it: Cargo compiles a dependency by path incrementally.
        let [theirs, ours]: [PathBuf; 2] =
            pair(port, folder.path(), |_| format!("git = \"file://{root}\""))?;
        for package in [&theirs, &ours] {
            fs::copy(in_bench("Cargo.lock"), package.join("Cargo.lock"))?;
            output(Command::new(env!("CARGO")).arg("fetch").current_dir(package))?;
        }
        // rustpython-parser ships LALRPOP's output, and runs LALRPOP only with a feature.
        let peers: &[(&str, &str)] = match port.name {
            "rustpython-parser" => {
                &[("LALRPOP", " --features lalrpop"), ("its committed output", "")]
            }
            _ => &[("LALRPOP", "")],
        };
        for profile in [Profile::Debug, Profile::Release] {
            let build: String = format!("build --profile {}", profile.name());
            for (peer, flags) in peers {
                let [seconds, peer_seconds] =
                    clean_builds([(&ours, &build), (&theirs, &format!("{build}{flags}"))])?;
                print_pair(
                    &format!("{}, {}", port.name, profile.folder()),
                    "s",
                    seconds,
                    peer,
                    peer_seconds,
                );
            }
        }
    }
    Ok(())
}

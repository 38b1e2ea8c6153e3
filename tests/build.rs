//! Compiles the test grammars and the random ones for both back ends, and those of the manual.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "src/random/mod.rs"]
mod random;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "src/token_sets.rs"]
mod token_sets;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use lrgen::Result;
use lrgen::reference::Reference;
use lrgen_build_support::{in_out_dir, in_package, rerun_if_changed, write_if_changed};

use crate::random::compiled::{self, Case, Lexing};

fn main() -> Result<()> {
    let cases: Vec<Case> = (0..compiled::COUNT).map(compiled::case).collect();
    for back_end in ["direct", "table"] {
        let module = |name: &str, text: &str| -> Result<String> {
            let file: String = format!("{back_end}/{name}.rs");
            generate(&file, &format!("#![backend({back_end})] {text}"))?;
            Ok(format!("pub mod {name} {{ include!(concat!(env!(\"OUT_DIR\"), \"/{file}\")); }}\n"))
        };
        let (mut modules, mut drivers): (String, String) = Default::default();
        for path in files("grammars", "lr")? {
            modules += &module(&stem(&path), &fs::read_to_string(&path)?)?;
        }
        for (number, case) in cases.iter().enumerate() {
            modules += &module(&format!("random{number}"), &case.text)?;
            let input: &str = if case.lexing == Lexing::Extern { "letters" } else { "text" };
            writeln!(drivers, "driver!(random{number}, {input}),")?;
        }
        write(
            &format!("{back_end}.rs"),
            &format!("{modules}pub const RANDOM: &[Driver] = &[{drivers}];"),
        )?;
    }
    for (name, text) in token_sets::grammars() {
        generate(&format!("token_sets/random_{name}.rs"), &text)?;
    }
    write("token_sets.rs", &token_sets::index())?;
    manual()
}

/// A block marked `lr` that starts with `// name.lr` is compiled to `name.rs`, as in a user's crate.
fn manual() -> Result<()> {
    rerun_if_changed(Path::new("../README.md"))?;
    let mut doctests = String::new();
    for page in files("../docs", "md")?.into_iter().chain([in_package(Path::new("../README.md"))]) {
        for block in fs::read_to_string(&page)?.split("```lr\n").skip(1) {
            let text: &str = block.split("```").next().unwrap_or_default();
            let name = text.lines().next().and_then(|line| line.strip_prefix("// "));
            let name =
                name.ok_or_else(|| std::io::Error::other(format!("this has no name:\n{text}")))?;
            generate(&name.replace(".lr", ".rs"), text)?;
        }
        let name: String = stem(&page).to_lowercase();
        writeln!(
            doctests,
            "#[doc = include_str!({:?})] mod {name} {{}}",
            page.display().to_string()
        )?;
    }
    write("manual.rs", &doctests)
}

fn files(folder: &str, extension: &str) -> Result<Vec<PathBuf>> {
    rerun_if_changed(Path::new(folder))?;
    let entries = fs::read_dir(in_package(Path::new(folder)))?;
    let mut paths: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    paths.retain(|path| path.extension() == Some(extension.as_ref()));
    paths.sort();
    Ok(paths)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().display().to_string()
}

/// Only a random grammar may have warnings.
fn generate(file: &str, text: &str) -> Result<()> {
    let module = Reference::new(text).and_then(|reference| {
        let is_clean: bool = file.contains("random") || reference.messages().is_empty();
        reference.module().filter(|_| is_clean).ok_or_else(|| reference.messages())
    });
    write(file, &module.map_err(|messages| std::io::Error::other(format!("{file}:\n{messages}")))?)
}

fn write(file: &str, content: &str) -> Result<()> {
    write_if_changed(&in_out_dir(Path::new(file))?, content)
}

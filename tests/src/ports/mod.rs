//! Published crates that use LALRPOP, moved to lrgen as their maintainers would move them.
//!
//! Each comes from the registry. Its grammar is what `lrgen import` writes, and only its build
//! script and the code that calls the parser are changed.

mod crates;

use std::fs;
use std::io::{Error, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

pub use self::crates::PORTS;

pub struct Port {
    pub name: &'static str,
    pub version: &'static str,
    /// The path of its grammar, without the extension.
    pub grammar: &'static str,
    /// Dependencies that its manifest allows in versions with which it does not compile.
    pins: &'static [(&'static str, &'static str)],
    edits: &'static [Edit],
    /// The tests that fail without any change, as they read files which are not published.
    pub broken_tests: &'static [&'static str],
    /// The tests that assert LALRPOP's own wording or recovery.
    pub lalrpop_tests: &'static [&'static str],
}

/// In `file`, `new` takes the place of all from `first` up to and including `last`.
struct Edit {
    file: &'static str,
    first: &'static str,
    last: &'static str,
    new: &'static str,
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(Error::other(format!(
            "{command:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        )));
    }
    String::from_utf8(output.stdout).map_err(Error::other)
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let path: PathBuf = entry?.path();
        let target: PathBuf = to.join(path.file_name().unwrap_or_default());
        if path.is_dir() {
            copy_folder(&path, &target)
        } else {
            fs::copy(&path, target).map(drop)
        }?;
    }
    Ok(())
}

/// Changes the text of a file.
///
/// # Errors
///
/// If it cannot be read or written, or `change` does not find what it looks for.
pub fn rewrite(path: &Path, change: impl FnOnce(&str) -> Option<String>) -> Result<()> {
    let new: Option<String> = change(&fs::read_to_string(path)?);
    fs::write(path, new.ok_or_else(|| Error::other(format!("{} has changed", path.display())))?)
}

/// `manifest` without one of its tables.
#[must_use]
pub fn without_table(manifest: &str, heading: &str) -> Option<String> {
    let (before, table): (&str, &str) = manifest.split_once(heading)?;
    Some(format!("{before}{}", table.find("\n[").map_or("", |end| &table[end..])))
}

impl Port {
    /// Copies the published crate to `folder`.
    ///
    /// # Errors
    ///
    /// If Cargo cannot fetch it.
    pub fn fetch(&self, folder: &Path) -> Result<()> {
        let Self { name, version, .. } = self;
        let asker: PathBuf = folder.with_extension("asker");
        fs::create_dir_all(&asker)?;
        let manifest = format!(
            "[package]\nname = \"asker\"\nedition = \"2024\"\n[lib]\npath = \"lib.rs\"\n[workspace]\n\
             [dependencies]\n{name} = \"={version}\"\n"
        );
        fs::write(asker.join("Cargo.toml"), manifest)?;
        let metadata = output(
            Command::new(env!("CARGO"))
                .args(["metadata", "--format-version=1"])
                .current_dir(&asker),
        )?;
        fs::remove_dir_all(asker)?;
        let ending: String = format!("{name}-{version}/Cargo.toml");
        let path = metadata.split('"').find(|text| text.ends_with(&ending));
        copy_folder(
            &Path::new(path.ok_or_else(|| Error::other(ending))?).with_file_name(""),
            folder,
        )?;
        rewrite(&folder.join("Cargo.toml"), |manifest| {
            self.pins.iter().try_fold(manifest.to_owned(), |manifest, (name, version)| {
                let heading: String = format!("[dependencies.{name}]");
                Some(format!(
                    "{}\n{heading}\nversion = \"={version}\"\n",
                    without_table(&manifest, &heading)?
                ))
            })
        })
    }

    /// Moves the crate in `folder` to lrgen. `source` gives the entry of each of lrgen's crates in a
    /// manifest, by its folder in the repository.
    ///
    /// # Errors
    ///
    /// If the import fails, or the crate is not as expected.
    pub fn move_over(
        &self,
        folder: &Path,
        lrgen: &mut Command,
        source: impl Fn(&str) -> String,
    ) -> Result<()> {
        let old: PathBuf = folder.join(format!("{}.lalrpop", self.grammar));
        fs::write(old.with_extension("lr"), output(lrgen.arg("import").arg(&old))?)?;
        fs::remove_file(old)?;
        rewrite(&folder.join("Cargo.toml"), |manifest| {
            Some(format!(
                "{}\n[build-dependencies.lrgen]\n{}\ndefault-features = false\n[dependencies.lrgen-runtime]\n{}\n",
                without_table(manifest, "[build-dependencies.lalrpop]")?,
                source("lrgen"),
                source("lrgen/runtime"),
            ))
        })?;
        self.edits.iter().try_for_each(|Edit { file, first, last, new }| {
            rewrite(&folder.join(file), |text| {
                let start: usize = text.find(first)?;
                let end: usize = start + text[start..].find(last)? + last.len();
                Some([&text[..start], new, &text[end..]].concat())
            })
        })
    }
}

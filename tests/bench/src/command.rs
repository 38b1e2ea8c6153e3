//! The `lrgen` command of this checkout.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::process::{Profile, cargo, in_bench, output};

pub fn build(profile: Profile) -> Result<PathBuf> {
    let root: PathBuf = in_bench("../..");
    let arguments: String = format!("build -p lrgen --features cli --profile {}", profile.name());
    output(&mut cargo(&root, &arguments))?;
    Ok(root.join("target").join(profile.folder()).join("lrgen"))
}

/// For a run whose time is not measured, so the quicker build will do.
pub fn on_file(arguments: &str, file: &Path) -> Result<Command> {
    let mut lrgen = Command::new(build(Profile::Debug)?);
    lrgen.args(arguments.split(' ')).arg(file);
    Ok(lrgen)
}

pub fn import(file: &Path) -> Result<String> {
    output(&mut on_file("import", file)?)
}

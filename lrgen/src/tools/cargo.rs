//! Asks Cargo about the package that a file is in.
//!
//! Opening a file must not run its package's code, download anything or write beside it. So Cargo
//! reads manifests only, and starts outside the package, where no `rust-toolchain.toml` names the
//! program to run.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

/// What `cargo metadata` prints.
#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Debug, Deserialize)]
pub struct Package {
    pub name: String,
    manifest_path: PathBuf,
    /// What each feature turns on, as the manifest writes it. An optional dependency is a feature too.
    pub features: BTreeMap<String, Vec<String>>,
    pub dependencies: Vec<Dependency>,
}

#[derive(Debug, PartialEq, Eq, Deserialize)]
pub struct Dependency {
    /// The name in the registry, whatever the manifest calls it.
    pub name: String,
    /// What the manifest calls it, if that differs.
    pub rename: Option<String>,
    /// The versions that will do, such as `^0.23`.
    #[serde(rename = "req")]
    pub requirement: String,
    /// `build` or `dev`. None for a plain dependency.
    pub kind: Option<String>,
    pub features: Vec<String>,
    pub uses_default_features: bool,
}

impl Package {
    /// None if `file` is in no package. The file need not exist.
    pub fn of(file: &Path) -> Result<Option<Self>> {
        let Some(manifest) = manifests_above(file).into_iter().next() else { return Ok(None) };
        Self::read(&manifest).or_else(|refusal| Self::read_copy(&manifest).map_err(|_| refusal))
    }

    /// Whether `--features` takes `name` here: a feature, or one of this package or a dependency, as in `serde/derive`.
    pub fn offers(&self, name: &str) -> bool {
        match name.split_once('/') {
            Some((owner, feature)) if owner == self.name => self.features.contains_key(feature),
            Some((owner, _)) => self
                .dependencies
                .iter()
                .any(|dependency| dependency.rename.as_ref().unwrap_or(&dependency.name) == owner),
            None => self.features.contains_key(name),
        }
    }

    /// `asked`, and every feature that those turn on.
    pub fn enabled_features<'a>(
        &'a self,
        asked: impl IntoIterator<Item = &'a str>,
    ) -> BTreeSet<&'a str> {
        let (mut pending, mut enabled) = (Vec::from_iter(asked), BTreeSet::new());
        while let Some(entry) = pending.pop() {
            // `serde/derive` turns on the feature `serde`, if there is one. `serde?/derive` does not.
            let name: &str = entry.split_once('/').map_or(entry, |(dependency, _)| dependency);
            if let Some(implied) = self.features.get(name).filter(|_| enabled.insert(name)) {
                pending.extend(implied.iter().map(String::as_str));
            }
        }
        enabled
    }

    fn read(manifest: &Path) -> Result<Option<Self>> {
        let mut cargo = Command::new("cargo");
        cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1", "--color=never"]);
        cargo.arg("--manifest-path").arg(manifest);
        // These define the registries that a manifest may name.
        for settings in settings_above(manifest).iter().rev() {
            cargo.arg("--config").arg(settings);
        }
        let Metadata { packages } = serde_json::from_str(&answer(&mut cargo)?)?;
        let identity: PathBuf = manifest.canonicalize()?;
        let is_asked_for = |package: &Self| {
            package.manifest_path.canonicalize().is_ok_and(|path| path == identity)
        };
        Ok(packages.into_iter().find(is_asked_for))
    }

    /// Cargo refuses a package that has no Rust yet, but reads a copy of its manifest that has some.
    fn read_copy(manifest: &Path) -> Result<Option<Self>> {
        let folder = tempfile::tempdir()?;
        let copy: PathBuf = folder.path().join("Cargo.toml");
        fs::copy(manifest, &copy)?;
        fs::create_dir(folder.path().join("src"))?;
        fs::write(folder.path().join("src/lib.rs"), "")?;
        Self::read(&copy)
    }
}

/// The folder of the nearest `Cargo.toml` above the absolute `path`.
pub fn package_of(path: &Path) -> Option<&Path> {
    let mut folders = path.ancestors().skip(1).filter(|folder| folder.is_absolute());
    folders.find(|folder| folder.join("Cargo.toml").is_file())
}

/// Each `Cargo.toml` in the folders above `file`, the nearest first.
pub fn manifests_above(file: &Path) -> Vec<PathBuf> {
    files_above(file, &["Cargo.toml"])
}

/// Cargo's configuration files in the folders above `file`, the nearest first.
pub fn settings_above(file: &Path) -> Vec<PathBuf> {
    files_above(file, &[".cargo/config", ".cargo/config.toml"])
}

/// The nearest folder above `file` that exists, without links.
pub fn folder_of(file: &Path) -> PathBuf {
    let file: PathBuf = std::path::absolute(file).unwrap_or_default();
    file.ancestors().skip(1).find_map(|folder| folder.canonicalize().ok()).unwrap_or_default()
}

fn files_above(file: &Path, names: &[&str]) -> Vec<PathBuf> {
    let folder: PathBuf = folder_of(file);
    let paths = folder.ancestors().flat_map(|folder| names.iter().map(|name| folder.join(name)));
    paths.filter(|path| path.is_file()).collect()
}

/// What `tool` prints, when it is run at the root of the file system.
pub fn answer(tool: &mut Command) -> Result<String> {
    let name: String = tool.get_program().display().to_string();
    tool.current_dir("/").env("RUSTUP_AUTO_INSTALL", "0").stdin(Stdio::null());
    let Output { status, stdout, stderr } =
        tool.output().with_context(|| format!("cannot run `{name}`"))?;
    ensure!(status.success(), "`{name}` says: {}", String::from_utf8_lossy(&stderr).trim());
    Ok(String::from_utf8(stdout)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    const MANIFEST: &str = r#"
        [package]
        name = "shell"
        [features]
        default = ["jobs", "log?/std"]
        jobs = ["signals", "serde/derive"]
        signals = ["jobs"]
        history = []
        [dependencies]
        log = { version = "0.4", optional = true }
        serde = { version = "1", optional = true }
        [build-dependencies]
        generator = { package = "lalrpop", version = "0.23", default-features = false, features = ["lexer"] }
    "#;

    #[test]
    fn a_package_without_rust_has_its_features_and_dependencies() -> Result<()> {
        let folder = tempfile::tempdir()?;
        fs::write(folder.path().join("Cargo.toml"), MANIFEST)?;
        let package = Package::of(&folder.path().join("grammars/shell.lr"))?.unwrap();
        assert_eq!(package.name, "shell");
        assert_eq!(
            Vec::from_iter(package.enabled_features(["default"])),
            ["default", "jobs", "serde", "signals"]
        );
        let lalrpop = Dependency {
            rename: Some("generator".to_owned()),
            name: "lalrpop".to_owned(),
            requirement: "^0.23".to_owned(),
            kind: Some("build".to_owned()),
            features: vec!["lexer".to_owned()],
            uses_default_features: false,
        };
        assert!(package.dependencies.contains(&lalrpop), "{package:?}");
        assert_eq!(fs::read_dir(folder.path())?.count(), 1);
        Ok(())
    }

    #[test]
    fn a_workspace_is_no_package_and_a_broken_manifest_is_an_error() -> Result<()> {
        let folder = tempfile::tempdir()?;
        let grammar = folder.path().join("g.lr");
        assert!(Package::of(&grammar)?.is_none());
        fs::write(folder.path().join("Cargo.toml"), "[workspace]")?;
        assert!(Package::of(&grammar)?.is_none());
        fs::write(folder.path().join("Cargo.toml"), "[package")?;
        assert!(Package::of(&grammar).unwrap_err().to_string().starts_with("`cargo` says: error"));
        Ok(())
    }
}

//! Which build of a package the command and the server look at, and so what `#[cfg]` finds set.
//!
//! Cargo and rustc are asked only when a grammar has a condition that needs them, and then once.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use anyhow::{Context, Result};
use cargo_config2::{Config, PathAndArgs, ResolveOptions};
use lrgen_build_support::{Setting, option_values, setting};

use crate::collections::Set;
use crate::diagnostics::wording::{closest, did_you_mean};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::{self, Answer, Configuration, Overrides};
use crate::tools::cargo::{self, Package};

/// The target that `--cfg` stands for, if it names one of these systems and the build is for another.
const SYSTEMS: [(&str, &[&str]); 3] = [
    ("x86_64-pc-windows-msvc", &["windows", "target_family=windows", "target_os=windows"]),
    ("aarch64-apple-darwin", &["target_os=macos"]),
    ("x86_64-unknown-linux-gnu", &["unix", "target_family=unix", "target_os=linux"]),
];

/// The options of `-C` that bear on `#[cfg]`. A package's other flags could make rustc run its code.
const CODEGEN_OPTIONS: [&str; 4] = ["debug-assertions", "panic", "target-cpu", "target-feature"];

#[derive(Clone, Default, PartialEq, clap::Args)]
pub struct Selection {
    /// Features that #[cfg] finds on, besides the package's default ones
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub features: Vec<String>,
    /// Leave the package's default features off
    #[arg(long)]
    pub no_default_features: bool,
    /// Turn all the package's features on
    #[arg(long)]
    pub all_features: bool,
    /// The target that #[cfg] sees, in place of the one that Cargo would build for
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
    /// Something that #[cfg] finds set, as `target_os=windows`, or not, as `not(debug_assertions)`
    #[arg(long, value_name = "NAME[=VALUE]")]
    pub cfg: Vec<String>,
}

impl Selection {
    /// For the grammar whose outermost file is at `grammar`.
    pub fn configuration(&self, grammar: &Path) -> Configuration {
        let mut overrides = Overrides::default();
        for text in &self.cfg {
            let negated = text.trim().strip_prefix("not(").and_then(|rest| rest.strip_suffix(')'));
            overrides.set(negated.unwrap_or(text), negated.is_none());
        }
        let (selection, grammar) = (self.clone(), grammar.to_owned());
        let (features, target) = Default::default();
        let build = Build { selection, grammar, overrides, features, target };
        Configuration::new(move |setting| build.answer(setting))
    }

    /// The flags that make Cargo build the same in the package at `folder`, which refuses a feature that it lacks.
    pub fn cargo_flags(&self, folder: &Path) -> Vec<String> {
        let switches = [
            ("--no-default-features", self.no_default_features),
            ("--all-features", self.all_features),
        ];
        let read = || Package::of(&folder.join("Cargo.toml")).ok().flatten();
        let package: Option<Package> = (!self.features.is_empty()).then(read).flatten();
        let offered = self
            .named_features()
            .filter(|name| package.as_ref().is_some_and(|package| package.offers(name)));
        let features = offered.map(|feature| format!("--features={feature}"));
        features
            .chain(self.target.iter().map(|target| format!("--target={target}")))
            .chain(
                switches.into_iter().filter(|&(_, is_on)| is_on).map(|(flag, _)| flag.to_owned()),
            )
            .collect()
    }

    fn named_features(&self) -> impl Iterator<Item = &str> {
        self.features.iter().flat_map(|list| list.split([',', ' ']))
    }
}

struct Build {
    selection: Selection,
    grammar: PathBuf,
    overrides: Overrides,
    /// None for a grammar in no package.
    features: OnceLock<Result<Option<Features>>>,
    target: OnceLock<Result<Set<Setting>>>,
}

struct Features {
    package: Package,
    enabled: Set<String>,
}

impl Build {
    fn answer(&self, setting: &Setting) -> Answer {
        let answer: Result<Answer, &anyhow::Error> = match (self.overrides.get(setting), setting) {
            (Some(holds), _) => Ok(holds.into()),
            (_, (name, Some(feature))) if name == "feature" => self.has_feature(feature),
            _ => self.target_has(setting),
        };
        answer.unwrap_or_else(|error| {
            let reason: String = format!("{error:#}");
            let message: String = format!("cannot tell whether `{}` holds", spelled(setting));
            let refusal = Diagnostic::error(Code::UnknownCfg, message);
            let refusal: Diagnostic =
                reason.lines().filter(|line| !line.is_empty()).fold(refusal, Diagnostic::note);
            refusal.help(format!("mend that, or {}", how_to_say(setting))).into()
        })
    }

    fn has_feature(&self, feature: &str) -> Result<Answer, &anyhow::Error> {
        if self.selection.named_features().any(|name| name == feature) {
            return Ok(true.into());
        }
        let Some(Features { package, enabled }) =
            self.features.get_or_init(|| self.ask_cargo()).as_ref()?
        else {
            return Ok(self.selection.all_features.into());
        };
        if package.features.contains_key(feature) {
            return Ok(enabled.contains(feature).into());
        }
        let message: String = format!("the package `{}` has no feature `{feature}`", package.name);
        let meant: Option<&str> = closest(feature, package.features.keys().map(String::as_str));
        let help: String = meant
            .map_or_else(|| "declare it under `[features]` in Cargo.toml".to_owned(), did_you_mean);
        Ok(Diagnostic::warning(Code::UnknownCfg, message).help(help).into())
    }

    fn ask_cargo(&self) -> Result<Option<Features>> {
        let Some(package) = Package::of(&self.grammar)? else { return Ok(None) };
        let (selection, prefix) = (&self.selection, format!("{}/", package.name));
        let named =
            selection.named_features().map(|name| name.strip_prefix(&prefix).unwrap_or(name));
        let implicit = package.features.keys().map(String::as_str).filter(|&name| {
            selection.all_features || name == "default" && !selection.no_default_features
        });
        let enabled: Set<String> = package
            .enabled_features(named.chain(implicit))
            .into_iter()
            .map(str::to_owned)
            .collect();
        Ok(Some(Features { package, enabled }))
    }

    fn target_has(&self, setting: &Setting) -> Result<Answer, &anyhow::Error> {
        let settings: &Set<Setting> = self.target.get_or_init(|| self.ask_rustc()).as_ref()?;
        let is_foreign = |said: &Setting| {
            syntax::describes_target(&said.0)
                && said.0 != "target_feature"
                && !settings.contains(said)
        };
        let doubt = |reason: &str| {
            let message: String = format!("`{}` is taken to be false, {reason}", spelled(setting));
            Diagnostic::warning(Code::UnknownCfg, message).help(how_to_say(setting))
        };
        Ok(if syntax::describes_target(&setting.0) && self.overrides.held().any(is_foreign) {
            doubt("since `--cfg` describes another target")
                .help("or name that with `--target`")
                .into()
        } else if syntax::is_custom(&setting.0)
            && settings.iter().chain(self.overrides.held()).all(|(name, _)| *name != setting.0)
            && !cargo::manifests_above(&self.grammar).is_empty()
        {
            doubt("though a build script may set it").into()
        } else {
            settings.contains(setting).into()
        })
    }

    /// What rustc sets for the target and the flags that Cargo would give it.
    fn ask_rustc(&self) -> Result<Set<Setting>> {
        let facts: String =
            cargo::answer(Command::new("rustc").args(["--print=sysroot", "--print=host-tuple"]))?;
        let (sysroot, host) = facts.trim().split_once('\n').context("`rustc` names no host")?;
        // Neither a wrapper nor a toolchain that the package names is run.
        let rustc: PathBuf = Path::new(sysroot).join("bin/rustc");
        let options = ResolveOptions::default().rustc(PathAndArgs::new(&rustc)).host_triple(host);
        let config = Config::load_with_options(cargo::folder_of(&self.grammar), options)?;
        let settings_of = |target: &str| -> Result<Set<Setting>> {
            let flags: Vec<String> = config.rustflags(target)?.unwrap_or_default().flags;
            let flags: Vec<&str> = flags.iter().map(String::as_str).collect();
            let mut command = Command::new(&rustc);
            command.args(["--print=cfg", "--target", target]);
            for value in option_values(&flags, &["--cfg"]) {
                command.arg(format!("--cfg={value}"));
            }
            for value in option_values(&flags, &["-C", "--codegen"]) {
                if CODEGEN_OPTIONS.contains(&&*setting(value).0.replace('_', "-")) {
                    command.arg(format!("-C{value}"));
                }
            }
            Ok(cargo::answer(&mut command)?.lines().map(setting).collect())
        };
        let targets: Vec<String> = config.build_target_for_cli(&self.selection.target)?;
        let settings: Set<Setting> = settings_of(targets.first().map_or(host, String::as_str))?;
        let is_missed = |name: &&str| {
            let named: Setting = setting(name);
            self.overrides.get(&named) == Some(true) && !settings.contains(&named)
        };
        match SYSTEMS.iter().find(|(_, names)| names.iter().any(is_missed)) {
            Some((system, _)) if self.selection.target.is_none() => settings_of(system),
            _ => Ok(settings),
        }
    }
}

fn spelled((name, value): &Setting) -> String {
    value.as_ref().map_or_else(|| name.clone(), |value| format!("{name}={value}"))
}

fn how_to_say(setting: &Setting) -> String {
    format!("say which it is, with `--cfg {0}` or `--cfg 'not({0})'`", spelled(setting))
}

//! What a build script calls.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use lrgen_build_support as cargo;

use crate::automaton::Tabulated;
use crate::conflicts::{Effort, Explaining};
use crate::diagnostics::wording::{count, printable};
use crate::diagnostics::{Colors, Diagnostics};
use crate::emit::{Generated, SourceMap, guard};
use crate::outputs::Inputs;
use crate::pipeline::{self, on_large_stack};
use crate::syntax::{Atom, Configuration, Overrides, Surroundings};
use crate::{Result, disk, limits, report};

/// Compiles a grammar, with the options that do not belong in the grammar itself.
///
/// ```no_run
/// lrgen::Builder::new().output("parser.rs").warnings_as_errors(true).compile("calc.lr")?;
/// # lrgen::Result::<()>::Ok(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    output: Option<PathBuf>,
    warnings_as_errors: bool,
    report: bool,
    overrides: Overrides,
}

impl Builder {
    /// The options of [`compile`](crate::compile).
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes the module to `path`. If that is relative, it starts at `OUT_DIR`.
    ///
    /// Outside `OUT_DIR`, a file that lrgen did not generate is never replaced.
    pub fn output(mut self, path: impl Into<PathBuf>) -> Self {
        self.output = Some(path.into());
        self
    }

    /// Whether a warning about the grammar fails the build.
    pub fn warnings_as_errors(mut self, enabled: bool) -> Self {
        self.warnings_as_errors = enabled;
        self
    }

    /// Whether to write the text of `lrgen report` beside the module, with the extension `report`.
    pub fn report(mut self, enabled: bool) -> Self {
        self.report = enabled;
        self
    }

    /// Says whether the grammar's `#[cfg]` finds `setting`, which is a name or `name=value`, to be set.
    ///
    /// This is for what Cargo does not tell a build script, such as the script's own
    /// `cargo::rustc-cfg`. The module fails to compile where rustc finds otherwise.
    ///
    /// ```no_run
    /// println!("cargo::rustc-check-cfg=cfg(has_jobs)");
    /// println!("cargo::rustc-cfg=has_jobs");
    /// lrgen::Builder::new().cfg("has_jobs", true).compile("shell.lr")?;
    /// # lrgen::Result::<()>::Ok(())
    /// ```
    pub fn cfg(mut self, setting: &str, holds: bool) -> Self {
        self.overrides.set(setting, holds);
        self
    }

    /// Compiles the grammar at `path`, which starts at the package root.
    ///
    /// # Errors
    ///
    /// As for [`compile`](crate::compile).
    pub fn compile(&self, path: impl AsRef<Path>) -> Result<()> {
        let path: &Path = path.as_ref();
        let output: PathBuf = self.claim_output(path).inspect_err(tell_cargo)?;
        let mut included: Vec<PathBuf> = Vec::new();
        let outcome = cargo::rerun_if_changed(path)
            .and_then(|()| on_large_stack(|| self.generate(path, &output, &mut included))?);
        let inputs = Inputs { grammar: &cargo::in_package(path), included: &included };
        match outcome.inspect_err(tell_cargo).and_then(|module| module) {
            Ok(generated) => write(&generated, &output, &inputs).inspect_err(tell_cargo),
            Err(error) => {
                let reason = format!(
                    "lrgen could not compile `{}`: see the build script's errors",
                    path.display()
                );
                // If this fails too, the first error is still the one to tell.
                let _ = inputs.write(&[(output, &guard::failure(&reason))]);
                Err(error)
            }
        }
    }

    fn claim_output(&self, path: &Path) -> Result<PathBuf> {
        let name = path.file_name().with_context(|| {
            format!("`{}` is not the path of a file", printable(&path.to_string_lossy()))
        })?;
        let output: PathBuf =
            self.output.clone().unwrap_or_else(|| Path::new(name).with_extension("rs"));
        let output: PathBuf = cargo::in_out_dir(&output)?;
        cargo::claim_output(&output, &cargo::in_package(path))?;
        Ok(output)
    }

    fn configuration(&self) -> Configuration {
        let (overrides, settings) = (self.overrides.clone(), cargo::configuration());
        Configuration::new(move |setting| {
            overrides.get(setting).unwrap_or_else(|| settings.contains(setting)).into()
        })
    }

    /// The inner error has the grammar's mistakes, which Cargo has been told of. `included` gets
    /// the files that the grammar includes, in any case.
    fn generate(
        &self,
        path: &Path,
        output: &Path,
        included: &mut Vec<PathBuf>,
    ) -> Result<Result<Generated>> {
        let bytes: Vec<u8> = cargo::read_at_most(&cargo::in_package(path), limits::FILE_BYTES + 1)?;
        let diagnostics = &mut Diagnostics::default();
        let opened: RefCell<Vec<PathBuf>> = RefCell::default();
        let open = &|path: &Path| {
            opened.borrow_mut().push(cargo::in_package(path));
            cargo::rerun_if_changed(path).map_err(|error| error.to_string())?;
            disk::open(&cargo::in_package(path))
        };
        let surroundings = Surroundings { configuration: &self.configuration(), open };
        let (source, file) =
            &pipeline::read(&path.to_string_lossy(), &bytes, &surroundings, diagnostics);
        *included = opened.take();
        let lowered = file.as_ref().and_then(|file| pipeline::lower(source, file, diagnostics));
        // Cargo leaves build scripts unoptimised in every profile, `--release` included.
        let explaining = Explaining::quietly(Effort::Quick);
        let tabulated: Option<Tabulated> = lowered
            .as_ref()
            .and_then(|lowered| Some(pipeline::tabulate(lowered, explaining, diagnostics)?.0));
        if self.warnings_as_errors {
            diagnostics.deny_warnings();
        }
        if let Some(tabulated) = tabulated.as_ref().filter(|_| self.report) {
            let inputs = Inputs { grammar: &cargo::in_package(path), included };
            inputs.write(&[(output.with_extension("report"), &report::text(tabulated))])?;
        }

        for diagnostic in diagnostics.shown() {
            if diagnostic.is_error() {
                cargo::error(&diagnostic.headline(source));
            } else {
                cargo::warning(&diagnostic.render(source, Colors::Off));
            }
        }
        let folder: String = Generated::folder(output);
        let module = tabulated.zip(file.as_ref()).and_then(|(tabulated, file)| {
            let mut generated = pipeline::generate(&tabulated, Some(&folder), diagnostics)?;
            let complaint = |atom: &Atom| complaint(&source.name, atom);
            generated.module += &guard::require_configuration(&file.predicates, &complaint);
            Some(generated)
        });
        Ok(module.ok_or_else(|| {
            let errors: String = count(diagnostics.error_count(), "error");
            anyhow!(
                "`{}` has {errors}\n\n{}",
                printable(&source.name),
                diagnostics.render(source, Colors::Off).trim_end()
            )
        }))
    }
}

/// What the module of `grammar` says if rustc finds `atom` otherwise than the build script did.
fn complaint(grammar: &str, Atom { text, holds, .. }: &Atom) -> String {
    let (setting, actual): (String, bool) = (text.replace(" = ", "=").replace('"', ""), !holds);
    let caveat: &str = if setting.starts_with("panic=") {
        ". Since `cargo test` ignores the profile's `panic`, a feature serves a grammar better"
    } else {
        ""
    };
    format!(
        "`{grammar}` was compiled with `#[cfg({text})]` as {holds}, but it is {actual}, which Cargo does \
         not tell a build script: where that is so, compile it with \
         `lrgen::Builder::new().cfg({setting:?}, {actual})`{caveat}"
    )
}

fn write(generated: &Generated, output: &Path, inputs: &Inputs) -> Result<()> {
    let mut files: Vec<(PathBuf, &str)> = generated.files(output);
    let maps: Vec<String> = generated.source_maps.iter().map(ToString::to_string).collect();
    // Elsewhere, a source map would be one more file among the user's own.
    if cargo::is_in_out_dir(output) {
        let paths: Vec<PathBuf> = files.iter().map(|(path, _)| SourceMap::path(path)).collect();
        files.extend(paths.into_iter().zip(maps.iter().map(String::as_str)));
    }
    inputs.write(&files)
}

/// Fails the build, whatever the script does with the error.
fn tell_cargo(error: &anyhow::Error) {
    cargo::error(&format!("{error:#}"));
}

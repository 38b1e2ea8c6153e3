//! What a build script calls.

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use lrgen_build_support as cargo;

use crate::automaton::Tabulated;
use crate::codegen::{self, Generated, SourceMap};
use crate::conflicts::{Effort, Explaining};
use crate::diagnostics::wording::{count, printable};
use crate::diagnostics::{Colors, Diagnostics};
use crate::pipeline::{self, on_large_stack};
use crate::syntax::{Configuration, Surroundings};
use crate::{Result, disk, last_word, limits, report};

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
}

impl Builder {
    /// The options of [`compile`](crate::compile).
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes the module to `path`. If that is relative, it starts at `OUT_DIR`.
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

    /// Compiles the grammar at `path`, which starts at the package root.
    ///
    /// # Errors
    ///
    /// As for [`compile`](crate::compile).
    pub fn compile(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write_module(path.as_ref()).map_err(last_word::keep)
    }

    fn write_module(&self, path: &Path) -> Result<()> {
        let output: PathBuf = self.claim_output(path).inspect_err(tell_cargo)?;
        let outcome = cargo::rerun_if_changed(path)
            .and_then(|()| on_large_stack(|| self.generate(path, &output))?);
        match outcome.inspect_err(tell_cargo).and_then(|module| module) {
            Ok(generated) => write(&generated, &output).inspect_err(tell_cargo),
            Err(error) => {
                let reason = format!(
                    "lrgen could not compile `{}`: see the build script's errors",
                    path.display()
                );
                // If this fails too, the first error is still the one to tell.
                let _ = cargo::write_if_changed(&output, &codegen::guard::failure(&reason));
                Err(error)
            }
        }
    }

    fn claim_output(&self, path: &Path) -> Result<PathBuf> {
        let name = path
            .file_name()
            .with_context(|| format!("`{}` is not the path of a file", path.display()))?;
        let output: PathBuf =
            self.output.clone().unwrap_or_else(|| Path::new(name).with_extension("rs"));
        let output: PathBuf = cargo::in_out_dir(&output)?;
        cargo::claim_output(&output, &cargo::in_package(path))?;
        Ok(output)
    }

    /// The inner error has the grammar's mistakes, which Cargo has been told of.
    fn generate(&self, path: &Path, output: &Path) -> Result<Result<Generated>> {
        let bytes: Vec<u8> = cargo::read_at_most(&cargo::in_package(path), limits::FILE_BYTES + 1)?;
        let diagnostics = &mut Diagnostics::default();
        let open = &|path: &Path| {
            cargo::rerun_if_changed(path).map_err(|error| error.to_string())?;
            disk::open(&cargo::in_package(path))
        };
        let configuration: &Configuration = &cargo::configuration().into_iter().collect();
        let surroundings = Surroundings { configuration, open };
        let (source, file) =
            &pipeline::read(&path.to_string_lossy(), &bytes, &surroundings, diagnostics);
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
            cargo::write_if_changed(&output.with_extension("report"), &report::text(tabulated))?;
        }

        for diagnostic in diagnostics.shown() {
            if diagnostic.is_error() {
                cargo::error(&diagnostic.headline(source));
            } else {
                cargo::warning(&diagnostic.render(source, Colors::Off));
            }
        }
        let folder: String = Generated::folder(output);
        let module = tabulated
            .and_then(|tabulated| pipeline::generate(&tabulated, Some(&folder), diagnostics));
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

fn write(generated: &Generated, output: &Path) -> Result<()> {
    // Elsewhere, a source map would be one more file among the user's own.
    let is_mapped: bool = cargo::in_out_dir(Path::new("")).is_ok_and(|out| output.starts_with(out));
    for ((path, text), map) in generated.files(output).iter().zip(&generated.source_maps) {
        cargo::write_if_changed(path, text)?;
        if is_mapped {
            cargo::write_if_changed(&SourceMap::path(path), &map.to_string())?;
        }
    }
    Ok(())
}

/// Fails the build, whatever the script does with the error.
fn tell_cargo(error: &anyhow::Error) {
    cargo::error(&format!("{error:#}"));
}

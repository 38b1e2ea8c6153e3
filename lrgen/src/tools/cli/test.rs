//! `lrgen test`: finds the files, has a [`Judge`] run each case, and keeps the score.

use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use lrgen_runtime::Lines;

use super::arguments::Test;
use super::judge::{Corpus, Judge, Verdict};
use super::terminal::ProgressLine;
use super::{Status, load, terminal};
use crate::automaton::Tabulated;
use crate::diagnostics::wording::{count, printable};
use crate::diagnostics::{Colors, Source, encoding, spliced};
use crate::limits;
use crate::tools::testing::{Coverage, corpus};

struct Run<'a, W> {
    arguments: &'a Test,
    judge: Judge<'a>,
    out: &'a mut W,
    progress: ProgressLine,
    passed: usize,
    failed: usize,
    skipped: usize,
    /// A case with `:fail-fast` has failed.
    is_stopped: bool,
}

pub fn run(arguments: &Test, out: &mut impl Write) -> Result<Status> {
    let (accepted, rejected) = (files(&arguments.accept)?, files(&arguments.reject)?);
    let corpora: Vec<PathBuf> = files(&arguments.corpora)?;
    let (grammar, reading) = (&arguments.grammar, &arguments.reading);
    grammar.with_parser(
        reading,
        |options| options.measures_coverage = arguments.coverage,
        |tabulated, lent| {
            terminal::note_conflicts(tabulated.grammar, &tabulated.table);
            let coverage: Option<Coverage> =
                arguments.coverage.then(|| Coverage::new(tabulated.grammar));
            let (judge, progress) = (Judge { lent, reading, coverage }, ProgressLine::new());
            let mut run = Run {
                arguments,
                judge,
                out,
                progress,
                passed: 0,
                failed: 0,
                skipped: 0,
                is_stopped: false,
            };
            corpora.iter().try_for_each(|path| run.corpus(path))?;
            accepted.iter().try_for_each(|path| run.plain_file(path, true))?;
            rejected.iter().try_for_each(|path| run.plain_file(path, false))?;
            run.conclude(tabulated)
        },
    )
}

/// The `paths`, with each folder replaced by the files in and under it, in the order of their names.
fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files: Vec<PathBuf> = Vec::new();
    for path in paths {
        let before: usize = files.len();
        let walk = walkdir::WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
        let is_hidden =
            |entry: &walkdir::DirEntry| entry.file_name().as_encoded_bytes().starts_with(b".");
        for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry)) {
            let entry = entry.map_err(|error| {
                let context: String =
                    format!("cannot read `{}`", error.path().unwrap_or(path).display());
                let reason: String =
                    error.io_error().map_or(error.to_string(), ToString::to_string);
                anyhow::Error::msg(reason).context(context)
            })?;
            if entry.file_type().is_file() || entry.depth() == 0 && !entry.file_type().is_dir() {
                files.push(entry.into_path());
            }
        }
        ensure!(files.len() > before, "the folder `{}` has no files", path.display());
    }
    Ok(files)
}

impl<W: Write> Run<'_, W> {
    /// Counts a case, which has failed if there is a report.
    fn score(&mut self, failure: Option<String>) -> Result<()> {
        if let Some(report) = failure {
            self.failed += 1;
            self.say(&format!("{report}\n"))?;
        } else {
            self.passed += 1;
        }
        self.progress
            .update(&format_args!("testing, {} passed, {} failed", self.passed, self.failed));
        Ok(())
    }

    fn say(&mut self, text: &str) -> Result<()> {
        self.progress.clear();
        writeln!(self.out, "{text}")?;
        Ok(self.out.flush()?)
    }

    fn corpus(&mut self, path: &Path) -> Result<()> {
        if self.is_stopped {
            return Ok(());
        }
        let (name, bytes): (String, Vec<u8>) = load::bytes(path)?;
        let Some(text) =
            encoding::text_of(&bytes).ok().filter(|_| bytes.len() <= limits::FILE_BYTES)
        else {
            let (source, fault) = Source::decode(&name, &bytes);
            return self.score(fault.map(|fault| fault.render(&source, Colors::Off)));
        };
        let (corpus, cases) =
            (Corpus { name: &name, text: &text, lines: Lines::new(&*text) }, corpus::cases(&text));
        if cases.is_empty() {
            let help: &str =
                "a case starts with its name between two rows of `=`; `--accept` takes plain files";
            terminal::tell(format!("warning: `{}` has no cases: {help}\n", printable(&name)));
        }
        let language =
            self.arguments.grammar.file.file_stem().unwrap_or_default().to_string_lossy();
        let mut edits: Vec<(Range<usize>, String)> = Vec::new();
        for case in cases {
            let verdict: Verdict = match &case {
                Ok(case) if !case.attributes.apply_to(&language) => {
                    self.skipped += 1;
                    continue;
                }
                Ok(case) => self.judge.case(&corpus, case)?,
                Err(flaw) => Verdict::Failed(corpus.draw(flaw)),
            };
            match verdict {
                Verdict::Passed => self.score(None)?,
                Verdict::Differs { edit, .. } if self.arguments.update => {
                    edits.push(edit);
                    self.score(None)?;
                }
                Verdict::Differs { report, .. } | Verdict::Failed(report) => {
                    self.score(Some(report))?;
                    self.is_stopped = case.is_ok_and(|case| case.attributes.fails_fast);
                }
            }
            if self.is_stopped {
                break;
            }
        }
        if edits.is_empty() { Ok(()) } else { self.update(path, &bytes, &text, edits) }
    }

    /// Makes the `edits` in the `text` that was read from the `bytes` of a corpus.
    fn update(
        &mut self,
        path: &Path,
        bytes: &[u8],
        text: &str,
        edits: Vec<(Range<usize>, String)>,
    ) -> Result<()> {
        let trees: String = count(edits.len(), "tree");
        let updated: Vec<u8> = encoding::encode_like(bytes, &spliced(text, edits));
        let name: String = path.display().to_string();
        ensure!(
            updated.len() <= limits::FILE_BYTES,
            "with its trees, `{name}` would be larger than {} MiB: split it",
            limits::FILE_BYTES >> 20
        );
        lrgen_build_support::write_if_changed(path, updated)?;
        self.say(&format!("{}: updated {trees}", printable(&name)))
    }

    fn plain_file(&mut self, path: &Path, must_parse: bool) -> Result<()> {
        if self.is_stopped {
            return Ok(());
        }
        let (name, bytes): (String, Vec<u8>) = load::bytes(path)?;
        let failure: Option<String> =
            self.judge.plain_file(&name, bytes, must_parse).context(name)?;
        self.score(failure)
    }

    fn conclude(mut self, Tabulated { source, file, .. }: &Tabulated) -> Result<Status> {
        if self.passed + self.failed + self.skipped == 0 {
            bail!("there are no cases to run");
        }
        if let Some(coverage) = self.judge.coverage.take() {
            let all = coverage.of(file);
            for (rule, alternative, _) in all.iter().filter(|(.., is_used)| !is_used) {
                let (part, span) = source.locate(alternative.span);
                let words: Vec<&str> = part.slice(span).split_whitespace().collect();
                let (line, rule) = (part.line(span.start), &rule.name.text);
                self.say(&printable(&format!(
                    "{}:{line}: unused in {rule}: {}",
                    part.name,
                    words.join(" ")
                )))?;
            }
            let used: usize = all.iter().filter(|(.., is_used)| *is_used).count();
            self.say(&format!("{used} of {} used", count(all.len(), "alternative")))?;
        }
        if self.skipped > 0 {
            self.say(&format!("{} skipped", self.skipped))?;
        }
        if self.is_stopped {
            self.say("stopped at a case with `:fail-fast`")?;
        }
        self.say(&format!("{} passed, {} failed", self.passed, self.failed))?;
        Ok(if self.failed == 0 { Status::Fine } else { Status::AtFault })
    }
}

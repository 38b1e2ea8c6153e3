//! Turns rustc's messages about generated files into problems of their grammars.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::Outcome;
use super::alignment::{self, Origin};
use crate::diagnostics::{Severity, Span};
use crate::emit::SourceMap;
use crate::tools::lsp::document::Document;
use crate::tools::lsp::position::{Location, Range};
use crate::tools::lsp::problem::{Problem, QuickFix};

/// A generated file that has a source map.
struct Mapped {
    text: String,
    map: SourceMap,
    grammar: Document,
}

impl Mapped {
    fn read(path: &Path, package: &Path) -> Option<Self> {
        let map = SourceMap::parse(&fs::read_to_string(SourceMap::path(path)).ok()?)?;
        let grammar = Document::read(&package.join(&map.grammar))?;
        Some(Self { text: fs::read_to_string(path).ok()?, map, grammar })
    }
}

/// Where in a grammar one of rustc's spans is from.
struct Traced {
    location: Location,
    origin: Option<Origin>,
}

#[derive(Default)]
pub struct Translator {
    files: BTreeMap<PathBuf, Option<Mapped>>,
    /// The folder of the current message's package.
    package: PathBuf,
    /// The `OUT_DIR` of each package by its id, and that of the current one.
    out_dirs: BTreeMap<String, PathBuf>,
    out_dir: Option<PathBuf>,
    problems: Vec<Problem>,
    /// The errors in our own code, which mostly follow from one in the user's.
    indirect: Vec<Problem>,
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

impl Translator {
    pub fn add_out_dir(&mut self, record: &Value) {
        let folder: &str = record["out_dir"].as_str().unwrap_or_default();
        self.out_dirs.insert(record["package_id"].to_string(), folder.into());
    }

    pub fn add(&mut self, record: &Value) {
        self.out_dir = self.out_dirs.get(&record["package_id"].to_string()).cloned();
        self.package =
            Path::new(record["manifest_path"].as_str().unwrap_or_default()).with_file_name("");
        let Some((problem, is_direct)) = self.translate(&record["message"]) else { return };
        let list = if is_direct { &mut self.problems } else { &mut self.indirect };
        // A library is checked with its tests and without, and a template once for each instance.
        if (is_direct || problem.severity == Severity::Error) && !list.contains(&problem) {
            list.push(problem);
        }
    }

    pub fn finish(mut self) -> Outcome {
        if self.problems.iter().all(|problem| problem.severity != Severity::Error) {
            self.problems.extend(self.indirect.into_iter().take(1));
        }
        let grammars =
            self.files.into_values().flatten().map(|file| (file.grammar.path, file.grammar.source));
        Outcome { problems: self.problems, grammars: grammars.collect(), failure: None }
    }

    /// Also says whether it is about the user's own Rust.
    fn translate(&mut self, message: &Value) -> Option<(Problem, bool)> {
        let severity: Severity = match message["level"].as_str()? {
            "error" => Severity::Error,
            "warning" => Severity::Warning,
            _ => return None,
        };
        let primary: &Value = items(&message["spans"]).find(|span| span["is_primary"] == true)?;
        let Traced { location, origin } = self.trace(primary)?;
        let prefix: &str = if origin.is_none() { "in the generated parser: " } else { "" };
        let mut lines: Vec<String> = vec![format!("{prefix}{}", message["message"].as_str()?)];
        lines.extend(primary["label"].as_str().map(str::to_owned));
        let (mut related, mut fixes): (Vec<(Location, String)>, Vec<QuickFix>) = Default::default();
        let others = items(&message["spans"]).filter(|&span| span != primary);
        for (span, label) in others.filter_map(|span| Some((span, span["label"].as_str()?))) {
            lines.extend(self.relate(span, format!("note: {label}"), &mut related));
        }
        for child in items(&message["children"]) {
            let (level, text) = (child["level"].as_str()?, child["message"].as_str()?);
            let line: String = format!("{level}: {text}");
            match items(&child["spans"]).find(|span| span["suggested_replacement"].is_null()) {
                Some(span) => lines.extend(self.relate(span, line, &mut related)),
                None => lines.push(line),
            }
            fixes.extend(self.suggestions(text, &child["spans"]));
        }
        let (code, message) =
            (message["code"]["code"].as_str().map(str::to_owned), lines.join("\n"));
        Some((
            Problem { location, severity, origin: "rustc", code, message, related, fixes },
            origin.is_some(),
        ))
    }

    /// Adds `text` to `related` if its span is in a grammar. Else it is a line of the message.
    fn relate(
        &mut self,
        span: &Value,
        text: String,
        related: &mut Vec<(Location, String)>,
    ) -> Option<String> {
        match self.trace(span) {
            Some(Traced { location, origin: Some(Origin::Exact(_)) }) => {
                related.push((location, text));
                None
            }
            Some(_) => Some(text),
            None => {
                Some(format!("{text} ({}:{})", span["file_name"].as_str()?, span["line_start"]))
            }
        }
    }

    /// The suggestions that change only the user's own text. Spans that are the same are rival choices.
    fn suggestions(&mut self, title: &str, spans: &Value) -> Vec<QuickFix> {
        let edit = |span: &Value| {
            let text: &str = span["suggested_replacement"].as_str()?;
            let Traced { location, origin: Some(Origin::Exact(_)) } = self.locate(span)? else {
                return None;
            };
            let is_ours: bool =
                text.contains("lrgen") || span["suggestion_applicability"] == "HasPlaceholders";
            (!is_ours).then(|| (location, text.to_owned()))
        };
        let edits: Vec<(Location, String)> =
            items(spans).map(edit).collect::<Option<_>>().unwrap_or_default();
        let choice = |edit: &(Location, String)| QuickFix {
            title: if edit.1.is_empty() {
                title.to_owned()
            } else {
                format!("{title}: `{}`", edit.1.trim())
            },
            edits: vec![edit.clone()],
        };
        let is_apart =
            |index: usize| edits[..index].iter().all(|earlier| earlier.0 != edits[index].0);
        if edits.iter().all(|edit| edit.0 == edits[0].0) {
            edits.iter().map(choice).collect()
        } else if (0..edits.len()).all(is_apart) {
            vec![QuickFix { title: title.to_owned(), edits }]
        } else {
            Vec::new()
        }
    }

    /// A span in a macro's definition stands for the place that calls the macro.
    fn trace(&mut self, span: &Value) -> Option<Traced> {
        let callers = std::iter::successors(Some(span), |span| span["expansion"].get("span"));
        callers.filter_map(|span| self.locate(span)).min_by_key(|traced| traced.origin.is_none())
    }

    /// The generated file that `span` is in. Under `--remap-path-prefix` only the end of its name is true, so a file
    /// in `OUT_DIR` that ends so is taken if it has the line that rustc quotes.
    fn file(&mut self, span: &Value) -> Option<&Mapped> {
        let name: &Path = span["file_name"].as_str()?.as_ref();
        let ends = name.ancestors().skip(1).filter_map(|start| name.strip_prefix(start).ok());
        let guesses = ends.filter_map(|end| Some(self.out_dir.as_ref()?.join(end)));
        let line: usize = usize::try_from(span["line_start"].as_u64()?).ok()?.checked_sub(1)?;
        let path: PathBuf = [name.to_owned()].into_iter().chain(guesses).find(|path| {
            let file = self
                .files
                .entry(path.clone())
                .or_insert_with_key(|path| Mapped::read(path, &self.package));
            file.as_ref().is_some_and(|file| {
                path == name || file.text.lines().nth(line) == span["text"][0]["text"].as_str()
            })
        })?;
        self.files[&path].as_ref()
    }

    fn locate(&mut self, span: &Value) -> Option<Traced> {
        let Mapped { text, map, grammar } = self.file(span)?;
        let offset = |key: &str| usize::try_from(span[key].as_u64()?).ok();
        let span = Span::new(offset("byte_start")?, offset("byte_end")?);
        let item = map.items.iter().find(|(item, _)| item.range().contains(&span.start));
        let origin: Option<Origin> = item.and_then(|&(item, anchor)| {
            let inside =
                Span::new(span.start - item.start, span.end.min(item.end).checked_sub(item.start)?);
            alignment::origin(text.get(item.range())?, inside, grammar, anchor)
        });
        let range = origin.map_or(Range::default(), |origin| grammar.range(origin.span()));
        Some(Traced { location: Location { path: grammar.path.clone(), range }, origin })
    }
}

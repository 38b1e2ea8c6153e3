//! `include "file";`. The text of each included file is put in after the line that names it, so that
//! the order of offsets is the order of declarations. The [`Source`] knows where each part is from.

use std::path::{Path, PathBuf};

use super::cursor::Cursor;
use super::{Reader, tokens};
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Fallible, Source, Span};
use crate::limits;
use crate::syntax::Configuration;
use crate::syntax::ast::Name;
use crate::syntax::concrete::{NodeKind, Role};

/// A file's bytes, after a path that is the same however the file is reached.
pub type Opened = (PathBuf, Vec<u8>);

/// What a grammar can depend on, besides its own text.
pub struct Surroundings<'a> {
    pub configuration: &'a Configuration,
    /// Reads a file, or says why it cannot.
    pub open: &'a dyn Fn(&Path) -> Result<Opened, String>,
}

/// `root` with all that it includes. It is not fit to be parsed if there are errors.
pub fn splice(root: Source, surroundings: &Surroundings, diagnostics: &mut Diagnostics) -> Source {
    let lines: Vec<Line> = lines(&root, surroundings.configuration);
    if !lines.iter().any(|line| line.is_on) {
        return root;
    }
    let identity: Option<PathBuf> = (surroundings.open)(Path::new(&root.name)).ok().map(|o| o.0);
    let whole = Source::new(&root.name, "");
    let mut splicer = Splicer {
        surroundings,
        diagnostics,
        bytes: root.text.len(),
        whole,
        open: vec![(identity.clone().unwrap_or_default(), root.name.clone())],
        seen: identity.into_iter().collect(),
    };
    splicer.add(root, &lines);
    splicer.whole
}

/// An `include`.
pub(super) struct Line {
    path: Name,
    /// The offset after its `;`.
    end: usize,
    /// No `#[cfg]` turns it off.
    pub is_on: bool,
}

/// Reads `include "path";`.
pub(super) fn line(cursor: &mut Cursor) -> Fallible<Line> {
    cursor.keyword();
    let path: Name = cursor.string()?;
    cursor.mark(NodeKind::Name(Role::Path), path.span);
    cursor.expect_punct(";")?;
    Ok(Line { path, end: cursor.previous_span().end, is_on: true })
}

/// The files that `file` includes in any configuration.
pub fn included(file: &Source) -> impl Iterator<Item = Name> {
    lines(file, &Configuration::default()).into_iter().map(|line| line.path)
}

/// Mistakes are passed over here, and reported when the whole is read.
fn lines(file: &Source, configuration: &Configuration) -> Vec<Line> {
    let diagnostics = &mut Diagnostics::default();
    let mut reader = Reader::new(configuration, diagnostics);
    if file.text.contains("include")
        && tokens(&file.text, file.whole()).iter().any(|token| file.slice(token.span) == "include")
    {
        reader.read(file);
    }
    reader.includes
}

struct Splicer<'a> {
    surroundings: &'a Surroundings<'a>,
    diagnostics: &'a mut Diagnostics,
    whole: Source,
    /// The size of all the files so far.
    bytes: usize,
    /// The files that are being put in, outermost first, with their names.
    open: Vec<(PathBuf, String)>,
    seen: Vec<PathBuf>,
}

impl Splicer<'_> {
    /// Returns the offset that the start of `file` has in the whole.
    fn add(&mut self, file: Source, lines: &[Line]) -> usize {
        let folder: PathBuf = Path::new(&file.name).parent().unwrap_or(Path::new("")).to_owned();
        let (length, index): (usize, usize) = (file.text.len(), self.whole.add_file(file));
        let (first, mut copied): (usize, usize) = (self.whole.text.len(), 0);
        for Line { path, end, .. } in lines.iter().filter(|line| line.is_on) {
            let start: usize = self.whole.append(index, Span::new(copied, *end));
            let span = Span::new(path.span.start - copied + start, path.span.end - copied + start);
            let path: PathBuf = folder.join(&path.text).components().collect();
            let result: Fallible<()> = self.include(&path, span);
            self.diagnostics.take(result);
            copied = *end;
        }
        self.whole.append(index, Span::new(copied, length));
        first
    }

    fn include(&mut self, path: &Path, span: Span) -> Fallible<()> {
        let name: String = path.to_string_lossy().into_owned();
        let refusal = |code: Code, message: String| Diagnostic::error(code, message).at(span);
        let (identity, bytes): Opened = (self.surroundings.open)(path).map_err(|reason| {
            refusal(Code::BadInclude, format!("cannot read `{name}`: {reason}"))
                .help("the path starts at the folder of the file that has the `include`")
        })?;
        if let Some(first) = self.open.iter().position(|(other, _)| *other == identity) {
            let way = self.open[first..].iter().chain([&self.open[first]]);
            let way: Vec<String> = way.map(|(_, name)| format!("`{}`", printable(name))).collect();
            return refusal(Code::BadInclude, format!("{} includes itself", way[0]))
                .note(format!("{} includes {}", way[0], way[1..].join(", which includes ")))
                .help("remove this line: every file sees the declarations of all the others")
                .into();
        }
        if self.seen.contains(&identity) {
            return Ok(());
        }
        self.bytes += bytes.len();
        if self.bytes > limits::FILE_BYTES || self.seen.len() >= limits::FILES {
            let (files, mebibytes) = (limits::FILES, limits::FILE_BYTES >> 20);
            let message = format!("the grammar has more than {files} files or {mebibytes} MiB");
            return refusal(Code::Limit, message).into();
        }
        self.seen.push(identity.clone());

        let (file, fault): (Source, Option<Diagnostic>) = Source::decode(&name, &bytes);
        let lines: Vec<Line> = lines(&file, self.surroundings.configuration);
        self.open.push((identity, name));
        let start: usize = self.add(file, if fault.is_none() { &lines } else { &[] });
        self.open.pop();
        let Some(mut fault) = fault else { return Ok(()) };
        for label in &mut fault.labels {
            label.span = Span::new(start + label.span.start, start + label.span.end);
        }
        fault.into()
    }
}

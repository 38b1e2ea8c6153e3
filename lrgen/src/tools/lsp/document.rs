//! One version of one file. What is derived from its text is made when it is first asked for.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use super::position::{Location, Range, Ruler};
use super::symbols::{self, Occurrence};
use super::uri;
use crate::diagnostics::{Diagnostics, Source, Span, encoding};
use crate::syntax::concrete::SyntaxTree;
use crate::tools::format;
use crate::{disk, limits, syntax};

pub struct Document {
    pub path: PathBuf,
    pub source: Source,
    /// The line end that new lines get.
    pub line_end: &'static str,
    /// The client's text starts with a byte-order mark. The source has a space for it, since it
    /// counts as a column.
    pub has_mark: bool,
    ruler: OnceCell<Ruler>,
    tree: OnceCell<SyntaxTree>,
    includes: OnceCell<Vec<(Span, PathBuf)>>,
    occurrences: OnceCell<Vec<Occurrence>>,
}

impl Document {
    pub fn new(path: PathBuf, text: &str) -> Self {
        let unmarked: Option<String> = text.strip_prefix('\u{feff}').map(|rest| format!(" {rest}"));
        let source = Source::new(&path.to_string_lossy(), unmarked.as_deref().unwrap_or(text));
        let (line_end, has_mark) = (format::line_end(text), unmarked.is_some());
        let (ruler, tree, includes, occurrences) = Default::default();
        Self { path, source, line_end, has_mark, ruler, tree, includes, occurrences }
    }

    pub fn read(path: &Path) -> Option<Self> {
        let (path, bytes) =
            disk::open(path).ok().filter(|(_, bytes)| bytes.len() <= limits::FILE_BYTES)?;
        let text: String = encoding::text_of(&bytes).unwrap_or_else(|damaged| damaged);
        Some(Self::new(path, text.trim_start_matches('\u{feff}')))
    }

    /// With `text` in place of `range`.
    pub fn edited(&self, range: Range, text: &str) -> Self {
        let (start, end) = (range.start.offset(&self.source), range.end.offset(&self.source));
        let whole: String =
            [&self.source.text[..start], text, &self.source.text[end.max(start)..]].concat();
        let new = Self::new(self.path.clone(), &whole);
        let has_new_ends: bool = self.source.line(self.source.text.len()) == 1;
        Self {
            line_end: if has_new_ends { new.line_end } else { self.line_end },
            has_mark: new.has_mark || self.has_mark && start > 0,
            ..new
        }
    }

    pub fn tree(&self) -> &SyntaxTree {
        self.tree.get_or_init(|| SyntaxTree::read(&self.source, &mut Diagnostics::default()))
    }

    /// Each file that it includes, after the string that names it.
    pub fn includes(&self) -> &[(Span, PathBuf)] {
        self.includes.get_or_init(|| {
            let file = |text: &str| uri::identity(&self.path.with_file_name(text));
            syntax::included(&self.source).map(|name| (name.span, file(&name.text))).collect()
        })
    }

    /// In the order of the text.
    pub fn occurrences(&self) -> &[Occurrence] {
        self.occurrences.get_or_init(|| symbols::occurrences(&self.source, self.tree()))
    }

    /// Between two, it is the one that starts at `offset`.
    pub fn occurrence_at(&self, offset: usize) -> Option<&Occurrence> {
        let all: &[Occurrence] = self.occurrences();
        all[..all.partition_point(|occurrence| occurrence.span.start <= offset)]
            .last()
            .filter(|occurrence| offset <= occurrence.span.end)
    }

    pub fn range(&self, span: Span) -> Range {
        self.ruler.get_or_init(|| Ruler::new(&self.source)).range(&self.source, span)
    }

    pub fn location(&self, span: Span) -> Location {
        Location { path: self.path.clone(), range: self.range(span) }
    }
}

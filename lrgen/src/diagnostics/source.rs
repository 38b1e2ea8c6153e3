//! A grammar's text, decoded from the bytes that an editor saved.

use std::ops::Range;

use super::encoding::{SAVE_AS_UTF8, text_of};
use super::{Code, Diagnostic};
use crate::limits;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end.max(self.start))
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// `text` with each range replaced. The ranges are in order, and do not overlap.
pub fn spliced(
    text: &str,
    edits: impl IntoIterator<Item = (Range<usize>, impl AsRef<str>)>,
) -> String {
    let (mut result, mut copied): (String, usize) = (String::new(), 0);
    for (range, new) in edits {
        result.extend([&text[copied..range.start], new.as_ref()]);
        copied = range.end;
    }
    result + &text[copied..]
}

/// Text with no byte-order mark, whose lines end in `\n`: that of one file, or of several in parts.
#[derive(Debug)]
pub struct Source {
    /// The file, as messages call it.
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
    /// The files that the parts are from, the outermost first. Both are empty if there is only one.
    files: Vec<Source>,
    parts: Vec<Part>,
}

/// Some text of one file among that of others.
#[derive(Debug)]
struct Part {
    span: Span,
    file: usize,
    /// Where it starts in its file.
    offset: usize,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        let text: String = tidy(text);
        let breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts: Vec<usize> = std::iter::once(0).chain(breaks).collect();
        Self { name: name.to_owned(), text, line_starts, files: Vec::new(), parts: Vec::new() }
    }

    /// Returns the number by which parts of `file` can be appended.
    pub fn add_file(&mut self, file: Self) -> usize {
        self.files.push(file);
        self.files.len() - 1
    }

    /// Appends `span` of a file and a line break, and returns where that starts here.
    pub fn append(&mut self, file: usize, span: Span) -> usize {
        let start: usize = self.text.len();
        self.text += self.files[file].slice(span);
        self.parts.push(Part { span: Span::new(start, self.text.len()), file, offset: span.start });
        self.text.push('\n');
        let breaks = self.text[start..].match_indices('\n');
        self.line_starts.extend(breaks.map(|(offset, _)| start + offset + 1));
        start
    }

    /// The outermost first.
    pub fn files(&self) -> &[Self] {
        if self.files.is_empty() { std::slice::from_ref(self) } else { &self.files }
    }

    /// The stretches of the text that are each from one file.
    pub fn parts(&self) -> Vec<Span> {
        let whole = self.parts.is_empty().then_some(self.whole());
        self.parts.iter().map(|part| part.span).chain(whole).collect()
    }

    /// The file that `span` starts in, and the span there.
    pub fn locate(&self, span: Span) -> (&Self, Span) {
        let before: usize = self.parts.partition_point(|part| part.span.start <= span.start);
        let Some(part) = self.parts[..before].last() else { return (self, span) };
        let local = |offset: usize| offset.min(part.span.end) - part.span.start + part.offset;
        (&self.files[part.file], Span::new(local(span.start), local(span.end)))
    }

    /// The number of the line that `span` starts in, after its file if that is an included one.
    pub fn line_name(&self, span: Span) -> String {
        match self.locate(span) {
            (file, span) if file.name == self.name => file.line(span.start).to_string(),
            (file, span) => format!("{}:{}", file.name, file.line(span.start)),
        }
    }

    /// Reads UTF-8, or UTF-16 with its mark. If that fails, the source holds what can be read.
    pub fn decode(name: &str, bytes: &[u8]) -> (Self, Option<Diagnostic>) {
        if bytes.len() > limits::FILE_BYTES {
            let message = format!("the file is larger than {} MiB", limits::FILE_BYTES >> 20);
            return (Self::new(name, ""), Some(Diagnostic::error(Code::Limit, message)));
        }
        match text_of(bytes) {
            Ok(text) => (Self::new(name, &text), None),
            Err(text) => {
                let source = Self::new(name, &text);
                let fault: Option<Diagnostic> = source.encoding_error(source.whole());
                (source, fault)
            }
        }
    }

    /// For a source that was decoded with an error: the first place in `span` that was not valid.
    pub fn encoding_error(&self, span: Span) -> Option<Diagnostic> {
        let start: usize = span.start + self.slice(span).find(char::REPLACEMENT_CHARACTER)?;
        let message: &str = "this is neither UTF-8 nor UTF-16 with a byte-order mark";
        Some(
            Diagnostic::error(Code::Encoding, message)
                .at(Span::new(start, start))
                .help(SAVE_AS_UTF8),
        )
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.text.len())
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The line of the byte at `offset`, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The offset where the line with this number starts.
    pub fn line_start(&self, line: usize) -> Option<usize> {
        self.line_starts.get(line - 1).copied()
    }

    /// The line and the column in characters, both counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let start: usize = self.line_at(offset).start;
        (self.line(offset), self.text[start..offset].chars().count() + 1)
    }

    /// The bytes of blanks that the line with `offset` starts with.
    pub fn indentation(&self, offset: usize) -> usize {
        let line: &str = self.slice(self.line_at(offset));
        line.len() - line.trim_start().len()
    }

    /// The whole line that holds `offset`, without its line break.
    pub fn line_at(&self, offset: usize) -> Span {
        let line: usize = self.line(offset);
        let end: usize = self.line_starts.get(line).map_or(self.text.len(), |next| next - 1);
        Span::new(self.line_starts[line - 1], end)
    }
}

fn tidy(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

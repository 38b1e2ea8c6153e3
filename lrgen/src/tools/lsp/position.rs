//! Places as the protocol counts them: lines from 0, and columns in units of UTF-16.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::diagnostics::{Source, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

impl Position {
    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(self, source: &Source) -> usize {
        let Some(start) = source.line_start(self.line.saturating_add(1)) else {
            return source.text.len();
        };
        let (line, mut units): (Span, usize) = (source.line_at(start), 0);
        let mut characters = source.slice(line).char_indices();
        let found = characters.find(|(_, character)| {
            units += character.len_utf16();
            units > self.character
        });
        found.map_or(line.end, |(offset, _)| start + offset)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    pub fn touches(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }
}

/// Finds the positions of a text's offsets, without reading their lines each time.
pub struct Ruler {
    /// The end of each character that is not ASCII, and how many more bytes than units end there.
    surpluses: Vec<(usize, usize)>,
}

impl Ruler {
    pub fn new(source: &Source) -> Self {
        let mut surplus: usize = 0;
        let wide = source.text.char_indices().filter(|(_, character)| !character.is_ascii());
        let entry = |(offset, character): (usize, char)| {
            surplus += character.len_utf8() - character.len_utf16();
            (offset + character.len_utf8(), surplus)
        };
        Self { surpluses: wide.map(entry).collect() }
    }

    fn units_before(&self, offset: usize) -> usize {
        let count: usize = self.surpluses.partition_point(|&(end, _)| end <= offset);
        offset - self.surpluses[..count].last().map_or(0, |&(_, surplus)| surplus)
    }

    /// `source` is the one that this was made for.
    pub fn range(&self, source: &Source, span: Span) -> Range {
        let position = |offset: usize| Position {
            line: source.line(offset) - 1,
            character: self.units_before(offset) - self.units_before(source.line_at(offset).start),
        };
        Range { start: position(span.start), end: position(span.end) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub path: PathBuf,
    pub range: Range,
}

/// The span of `old` that has become a span of `new`. All before and after them is the same.
pub fn difference(old: &str, new: &str) -> (Span, Span) {
    let shared = |(a, b): (char, char)| (a == b).then_some(a.len_utf8());
    let start: usize = old.chars().zip(new.chars()).map_while(shared).sum();
    let ends = old[start..].chars().rev().zip(new[start..].chars().rev());
    let end: usize = ends.map_while(shared).sum();
    (Span::new(start, old.len() - end), Span::new(start, new.len() - end))
}

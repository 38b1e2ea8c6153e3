//! Places as the protocol counts them: lines from 0, and columns in units of UTF-16.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::diagnostics::{Source, Span};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

impl Position {
    pub fn of(source: &Source, offset: usize) -> Self {
        let before: &str = &source.text[source.line_at(offset).start..offset];
        let character: usize =
            if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        Self { line: source.line(offset) - 1, character }
    }

    pub fn parse(value: &Value) -> Option<Self> {
        let number = |key: &str| usize::try_from(value[key].as_u64()?).ok();
        Some(Self { line: number("line")?, character: number("character")? })
    }

    pub fn json(self) -> Value {
        json!({ "line": self.line, "character": self.character })
    }

    /// One that is past the end of its line, or of the text, stands for that end.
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    pub fn of(source: &Source, span: Span) -> Self {
        Self { start: Position::of(source, span.start), end: Position::of(source, span.end) }
    }

    pub fn parse(value: &Value) -> Option<Self> {
        Some(Self {
            start: Position::parse(&value["start"])?,
            end: Position::parse(&value["end"])?,
        })
    }

    pub fn json(self) -> Value {
        json!({ "start": self.start.json(), "end": self.end.json() })
    }

    pub fn touches(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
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

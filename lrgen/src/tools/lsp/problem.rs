//! A message of lrgen or of rustc, with its places as the client counts them.

use std::path::Path;

use serde_json::{Value, json};

use super::client::Client;
use super::position::{Location, Position, Range, Ruler, difference};
use super::workspace::Workspace;
use crate::diagnostics::{Severity, Source, Span};

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub location: Location,
    pub severity: Severity,
    /// The program that it is from.
    pub origin: &'static str,
    pub code: Option<String>,
    pub message: String,
    pub related: Vec<(Location, String)>,
    pub fixes: Vec<QuickFix>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct QuickFix {
    pub title: String,
    pub edits: Vec<(Location, String)>,
}

impl Problem {
    /// A `Diagnostic`.
    pub fn json(&self, workspace: &Workspace, client: &Client) -> Value {
        let related = self.related.iter().map(|(location, message)| {
            json!({ "location": workspace.location(location), "message": message })
        });
        let mut object: Value = json!({
            "range": self.location.range,
            "severity": if self.severity == Severity::Error { 1 } else { 2 },
            "source": self.origin,
            "message": self.message,
        });
        if client.takes_related_places() {
            object["relatedInformation"] = related.collect();
        } else {
            let notes = self.related.iter().filter(|(_, text)| !text.is_empty()).map(
                |(Location { path, range }, text)| {
                    format!(
                        "\n{}:{}: {text}",
                        path.file_name().unwrap_or_default().display(),
                        range.start.line + 1
                    )
                },
            );
            object["message"] =
                notes.fold(self.message.clone(), |message, note| message + &note).into();
        }
        if let Some(code) = &self.code {
            object["code"] = code.as_str().into();
        }
        object
    }
}

/// Moves `problems` along with an edit of the file at `path`. What was about the edited text is dropped.
pub fn carry_over(problems: &mut Vec<Problem>, path: &Path, old: &Source, new: &Source) {
    if old.text == new.text {
        return;
    }
    let (removed, added) = changed_words(&old.text, &new.text);
    let (removed, new_end) =
        (Ruler::new(old).range(old, removed), Ruler::new(new).range(new, added).end);
    let shift = |Position { line, character }: Position| Position {
        line: line - removed.end.line + new_end.line,
        character: if line == removed.end.line {
            character - removed.end.character + new_end.character
        } else {
            character
        },
    };
    let survives = |Location { path: file, range }: &mut Location| {
        let is_after: bool = file == path && removed.end <= range.start;
        if is_after {
            *range = Range { start: shift(range.start), end: shift(range.end) };
        }
        is_after || file != path || range.end <= removed.start
    };
    problems.retain_mut(|problem| {
        problem.related.retain_mut(|(location, _)| survives(location));
        problem
            .fixes
            .retain_mut(|fix| fix.edits.iter_mut().all(|(location, _)| survives(location)));
        survives(&mut problem.location)
    });
}

/// As [`difference`], but a word that gains or loses a letter has changed as a whole.
fn changed_words(old: &str, new: &str) -> (Span, Span) {
    let (removed, added) = difference(old, new);
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    let (before, after) = (&old[..removed.start], &old[removed.end..]);
    let changed: [&str; 2] = [&old[removed.range()], &new[added.range()]];
    let (mut left, mut right): (usize, usize) = (0, 0);
    if changed.iter().any(|text| text.starts_with(is_letter)) {
        left = before.len() - before.trim_end_matches(is_letter).len();
    }
    if changed.iter().any(|text| text.ends_with(is_letter)) {
        right = after.len() - after.trim_start_matches(is_letter).len();
    }
    [removed, added].map(|span| Span::new(span.start - left, span.end + right)).into()
}

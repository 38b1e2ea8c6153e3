//! Draws a message as rustc does.

use std::borrow::Cow;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use lrgen_tables::terminal::is_unprintable;

use super::wording::printable;
use super::{Diagnostic, Diagnostics, Severity, Source, Span};
use crate::collections::group;

/// Nobody reads further, and drawing is slow.
const MOST_SHOWN: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colors {
    Off,
    On,
}

impl Diagnostic {
    /// The message on one line, after its file, line and column.
    pub fn headline(&self, source: &Source) -> String {
        let place: String = self.span().map_or(source.name.clone(), |span| {
            let (file, span): (&Source, Span) = source.locate(span);
            let (line, column) = file.position(span.start);
            format!("{}:{line}:{column}", file.name)
        });
        printable(&format!("{place}: {}", self.message))
    }

    pub fn render(&self, source: &Source, colors: Colors) -> String {
        let level: Level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = level.primary_title(printable(&self.message)).id(self.code.name());
        let group: Group = if self.labels.is_empty() {
            title.element(Origin::path(printable(&source.name)))
        } else {
            title.elements(self.snippets(source))
        };
        let paragraph = |text: &String| text.lines().map(printable).collect::<Vec<_>>().join("\n");
        let notes = self.notes.iter().map(|note| Level::NOTE.message(paragraph(note)));
        let helps = self.helps.iter().map(|help| Level::HELP.message(paragraph(help)));
        let renderer = if colors == Colors::Off { Renderer::plain() } else { Renderer::styled() };
        renderer.render(&[group.elements(notes).elements(helps)])
    }

    /// For each file that has labels, the whole lines that they touch.
    fn snippets<'a>(&self, source: &'a Source) -> Vec<Snippet<'a, Annotation<'a>>> {
        let located = self.labels.iter().enumerate().map(|(index, label)| {
            let (file, span): (&Source, Span) = source.locate(label.span);
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            (&file.name, (file, span, kind, printable(&label.text)))
        });
        let snippet =
            |(name, labels): (&String, Vec<(&'a Source, Span, AnnotationKind, String)>)| {
                let (file, spans) = (labels[0].0, labels.iter().map(|label| label.1));
                let start: usize = spans.clone().map(|span| span.start).min().unwrap_or(0);
                let end: usize = spans.map(|span| span.end).max().unwrap_or(0);
                let lines: Span = file.line_at(start).to(file.line_at(end));
                let quoted: &str = file.slice(lines);
                let moved = |offset: usize| {
                    harmless(&quoted[..(offset - lines.start).min(quoted.len())]).len()
                };
                let annotations = labels.into_iter().map(|(_, span, kind, text)| {
                    let range = moved(span.start)..moved(span.end);
                    kind.span(range).label(Some(text).filter(|text| !text.is_empty()))
                });
                let snippet = Snippet::source(harmless(quoted)).path(printable(name));
                snippet.line_start(file.line(start)).annotations(annotations)
            };
        group(located).into_iter().map(snippet).collect()
    }
}

/// annotate-snippets has pictures for the controls of ASCII, but passes most others on. These become
/// one character each, so that the columns stay true.
fn harmless(source: &str) -> Cow<'_, str> {
    if source.is_ascii() {
        return source.into();
    }
    source
        .replace(|character: char| !character.is_ascii() && is_unprintable(character), "\u{fffd}")
        .into()
}

impl Diagnostics {
    /// The messages to show, in source order. If they are too many, errors have priority.
    pub fn shown(&self) -> Vec<&Diagnostic> {
        let mut shown: Vec<&Diagnostic> = self.sorted();
        if shown.len() > MOST_SHOWN && self.has_errors() {
            shown.retain(|diagnostic| diagnostic.is_error());
        }
        shown.truncate(MOST_SHOWN);
        shown
    }

    /// Every message, each followed by an empty line.
    pub fn render(&self, source: &Source, colors: Colors) -> String {
        let shown: Vec<&Diagnostic> = self.shown();
        let mut texts: Vec<String> = shown.iter().map(|d| d.render(source, colors)).collect();
        let hidden: usize = self.sorted().len() - shown.len();
        if hidden > 0 {
            texts.push(format!("note: {hidden} more not shown"));
        }
        texts.into_iter().map(|text| text + "\n\n").collect()
    }
}

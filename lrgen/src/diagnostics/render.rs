//! Draws a message as rustc does.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::wording::printable;
use super::{Diagnostic, Diagnostics, Severity, Source, Span};

/// Nobody reads further, and drawing is slow.
const MOST_SHOWN: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colors {
    Off,
    #[cfg(feature = "cli")]
    On,
}

impl Diagnostic {
    /// The message on one line, after its file, line and column.
    pub fn headline(&self, source: &Source) -> String {
        let position: String = self.span().map_or_else(String::new, |span| {
            let (line, column) = source.position(span.start);
            format!(":{line}:{column}")
        });
        printable(&format!("{}{position}: {}", source.name, self.message))
    }

    pub fn render(&self, source: &Source, colors: Colors) -> String {
        let level: Level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = level.primary_title(printable(&self.message)).id(self.code.name());
        let name: String = printable(&source.name);
        let group: Group = match self.lines(source) {
            None => title.element(Origin::path(&name)),
            Some(lines) => {
                let annotations = self.labels.iter().enumerate().map(|(index, label)| {
                    let kind =
                        if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                    let range = label.span.start - lines.start..label.span.end - lines.start;
                    kind.span(range).label(Some(printable(&label.text)).filter(|t| !t.is_empty()))
                });
                let snippet = Snippet::source(source.slice(lines)).path(&name);
                title.element(snippet.line_start(source.line(lines.start)).annotations(annotations))
            }
        };
        let paragraph = |text: &String| text.lines().map(printable).collect::<Vec<_>>().join("\n");
        let notes = self.notes.iter().map(|note| Level::NOTE.message(paragraph(note)));
        let helps = self.helps.iter().map(|help| Level::HELP.message(paragraph(help)));
        let renderer = if colors == Colors::Off { Renderer::plain() } else { Renderer::styled() };
        renderer.render(&[group.elements(notes).elements(helps)])
    }

    /// The whole lines that the labels touch.
    fn lines(&self, source: &Source) -> Option<Span> {
        let start: usize = self.labels.iter().map(|label| label.span.start).min()?;
        let end: usize = self.labels.iter().map(|label| label.span.end).max()?;
        Some(source.line_at(start).to(source.line_at(end)))
    }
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

//! Edits parts of a LALRPOP file, and keeps their attributes, their comments and their blank lines.

use super::presence::Presence;
use super::tree::{Cfg, Grammar};
use crate::diagnostics::Span;
use crate::tools::import::edits::{Edit, apply};

/// Some lines of output, and the text that they are made from.
pub type Line = (Span, String);

impl Grammar<'_> {
    /// The text of `span` after `edits`, which lie inside it.
    pub fn edited(&self, span: Span, edits: Vec<Edit>) -> String {
        let inside = |part: Span| Span::new(part.start - span.start, part.end - span.start);
        apply(self.slice(span), edits.into_iter().map(|(part, new)| (inside(part), new)).collect())
    }

    /// Makes the part that has `cfg` be there under `presence`, in a place where `given` holds. Returns an
    /// attribute to put before the part, and the edits that remove the old ones. Those stay if they will do.
    pub fn cfg_edits(&self, cfg: &Cfg, presence: Presence, given: Presence) -> (String, Vec<Edit>) {
        let features = &self.features;
        if cfg.is_verbatim && features.and(cfg.presence, given) == features.and(presence, given) {
            return (String::new(), Vec::new());
        }
        let removals = cfg.spans.iter().map(|&span| (self.with_gap(span), String::new()));
        (features.attribute(presence, given), removals.collect())
    }

    /// `span` with the white space after it.
    pub fn with_gap(&self, span: Span) -> Span {
        Span::new(span.start, self.text.len() - self.text[span.end..].trim_start().len())
    }

    /// Each of `lines` with the comments of `block` that stand above it or after it. Those that
    /// remain come last, by themselves. The lines are in the order of their spans.
    pub fn commented(&self, block: Span, lines: Vec<Line>) -> Vec<String> {
        let mut result: Vec<String> = Vec::new();
        let mut end: usize = block.start;
        for (span, text) in
            lines.into_iter().chain([(Span::new(block.end, block.end), String::new())])
        {
            let (mut piece, start): (String, usize) = (String::new(), span.start.max(end));
            for comment in self.comments_in(Span::new(end, start)) {
                let gap: &str = &self.text[end..comment.span.start];
                match result
                    .last_mut()
                    .filter(|last| piece.is_empty() && !gap.contains('\n') && !last.is_empty())
                {
                    Some(last) => last.insert_str(last.len() - 1, &format!(" {}", comment.text)),
                    None => piece.extend([blank_line(gap), comment.text, "\n"]),
                }
                end = comment.span.end;
            }
            let inside =
                self.comments_in(span).iter().filter(|comment| !text.contains(comment.text));
            piece.extend(inside.flat_map(|comment| [comment.text, "\n"]));
            if !text.is_empty() {
                piece.extend([blank_line(&self.text[end..start]), &text, "\n"]);
            }
            result.push(piece);
            end = span.end.max(end);
        }
        result
    }
}

/// A line break, if `gap` has an empty line.
fn blank_line(gap: &str) -> &'static str {
    let mut whole_lines = gap.split_inclusive('\n').skip(1).filter(|line| line.ends_with('\n'));
    if whole_lines.any(|line| line.trim().is_empty()) { "\n" } else { "" }
}

//! The messages about text that is no token, and about brackets that do not pair up.

use super::foreign;
use crate::diagnostics::{Code, Diagnostic, Source, Span};
use crate::limits;
use crate::syntax::concrete::Flaw;

pub fn invalid(source: &Source, span: Span, flaw: Flaw) -> Option<Diagnostic> {
    let text: &str = source.slice(span);
    let first: char = text.chars().next()?;
    let head = |length: usize| Span::new(span.start, span.start + length);
    let error = |message: &str| Diagnostic::error(Code::Syntax, message).at(head(first.len_utf8()));
    Some(match flaw {
        Flaw::UnclosedString => Diagnostic::unclosed("string", head(text.find('"')? + 1)),
        Flaw::UnclosedComment => Diagnostic::unclosed("comment", head(2)),
        Flaw::BadLiteral if first == '"' => {
            error("this string has an escape that Rust does not know")
                .help("a regex is a raw string, as in `r\"\\d+\"`")
        }
        Flaw::BadLiteral | Flaw::Stray => foreign::stray(text, head(first.len_utf8()))
            .unwrap_or_else(|| match flaw {
                Flaw::Stray => error(&format!("no Rust token starts with {first:?} here")),
                _ => error("this is no literal that Rust knows"),
            }),
        Flaw::Unread => return None,
    })
}

pub fn unclosed_bracket(source: &Source, opener: Span, wrong_closer: Option<Span>) -> Diagnostic {
    let diagnostic: Diagnostic =
        Diagnostic::unclosed(&format!("`{}`", source.slice(opener)), opener);
    match wrong_closer {
        Some(closer) => diagnostic.label(closer, "this does not match it"),
        None => diagnostic,
    }
}

pub fn closes_nothing(source: &Source, closer: Span) -> Diagnostic {
    Diagnostic::error(Code::Syntax, format!("`{}` closes nothing", source.slice(closer))).at(closer)
}

pub fn too_deep(span: Span) -> Diagnostic {
    let message = format!("brackets are nested more than {} deep", limits::NESTING);
    Diagnostic::error(Code::Limit, message).at(span)
}

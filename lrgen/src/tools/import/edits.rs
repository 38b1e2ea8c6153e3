//! Changes text, and loses no comment.

use super::scanner::{Kind, Token, code_tokens, scan};
use crate::diagnostics::{Span, spliced};

/// A span, and what comes in its place.
pub type Edit = (Span, String);

/// The edits do not overlap. Of two at one place, an insertion comes first.
pub fn apply(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|&(span, _)| span);
    let (mut result, mut copied): (String, usize) = (String::new(), 0);
    for (span, new) in edits {
        result += &text[copied..span.start.max(copied)];
        let replaced: &str = &text[span.range()];
        let old: Vec<Token> =
            if replaced.contains('/') { scan(replaced).unwrap_or_default() } else { Vec::new() };
        for comment in
            old.iter().filter(|token| token.kind == Kind::Comment && !new.contains(token.text))
        {
            result.extend([comment.text, if comment.text.starts_with("//") { "\n" } else { " " }]);
        }
        result += &new;
        copied = span.end.max(copied);
    }
    result + &text[copied..]
}

/// For text that is written more than once.
pub fn without_comments(text: &str) -> String {
    let comments =
        scan(text).unwrap_or_default().into_iter().filter(|token| token.kind == Kind::Comment);
    spliced(text, comments.map(|comment| (comment.span.range(), " ")))
}

/// `text` with the second of each of the `pairs` for the first, which is a name or a lifetime. The later
/// segments of paths stay.
pub fn substituted(text: &str, pairs: &[(&str, &str)]) -> String {
    let edit = |token: Token| {
        let (_, new) = pairs.iter().find(|(old, _)| *old == token.text)?;
        let is_segment: bool = text[..token.span.start].trim_end().ends_with("::");
        (!is_segment).then(|| (token.span, (*new).to_owned()))
    };
    apply(text, code_tokens(text).into_iter().filter_map(edit).collect())
}

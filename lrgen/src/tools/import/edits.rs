//! Changes text, and loses no comment.

use super::scanner::{Kind, Token, code_tokens, scan};
use crate::diagnostics::Span;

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
            let line: &str = &result[result.rfind('\n').map_or(0, |end| end + 1)..];
            let gap: String = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
            result.extend([comment.text, if comment.text.starts_with("//") { &gap } else { " " }]);
        }
        result += &new;
        copied = span.end.max(copied);
    }
    result + &text[copied..]
}

/// `text` with `prefix` after each line break that is not in a string or a comment.
pub fn indented(text: &str, prefix: &str) -> String {
    let tokens: Vec<Token> = scan(text).unwrap_or_default();
    let gaps = tokens.windows(2).map(|pair| Span::new(pair[0].span.end, pair[1].span.start));
    let starts = gaps.filter_map(|gap| Some(gap.start + text[gap.range()].rfind('\n')? + 1));
    apply(text, starts.map(|start| (Span::new(start, start), prefix.to_owned())).collect())
}

/// For text that is written more than once.
pub fn without_comments(text: &str) -> String {
    let comments =
        scan(text).unwrap_or_default().into_iter().filter(|token| token.kind == Kind::Comment);
    let (mut result, mut copied): (String, usize) = (String::new(), 0);
    for Token { span, .. } in comments {
        result.extend([&text[copied..span.start], " "]);
        copied = span.end;
    }
    result + &text[copied..]
}

/// `text` with the second name of each of the `pairs` for the lifetime that has the first.
pub fn with_lifetimes(text: &str, pairs: &[(&str, &str)]) -> String {
    let edit = |token: Token| {
        let (_, new) = pairs.iter().find(|(old, _)| *old == token.text)?;
        Some((token.span, (*new).to_owned()))
    };
    apply(text, code_tokens(text).into_iter().filter_map(edit).collect())
}

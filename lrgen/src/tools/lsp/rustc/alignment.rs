//! Finds the characters of a grammar that some characters of a generated item are a copy of.
//!
//! The source map says which piece of Rust an item was made for. The copy is not exact: it stands in a
//! function, a path may have gained `super::`, and its lines may have been joined.
//!
//! ```text
//! l:Expr "+" r:Term => super::add(l, r)
//! #[inline] fn expr_1(l: i64, r: i64) -> i64 { super::super::add(l, r) }
//! ```
//!
//! So the two are compared by tokens. A token of the copy comes from the token with the same text that
//! has the longest run of the same neighbours.

use crate::diagnostics::Span;
use crate::syntax::concrete::{Fragment, Node, NodeKind, Role, Token};
use crate::syntax::{self, unraw};
use crate::tools::lsp::document::Document;

#[derive(Clone, Copy)]
pub enum Origin {
    Exact(Span),
    /// The characters are our own, and were written for this piece of Rust.
    Around(Span),
}

impl Origin {
    pub fn span(self) -> Span {
        let (Self::Exact(span) | Self::Around(span)) = self;
        span
    }
}

type Word<'a> = (&'a str, Span);

/// Without any `super::` that stands before another.
fn words(text: &str, tokens: impl Iterator<Item = Token>) -> Vec<Word<'_>> {
    let mut words: Vec<Word> = Vec::new();
    for Token { span, .. } in tokens.filter(|token| !token.kind.is_trivia()) {
        match (&mut words[..], &text[span.range()]) {
            ([.., ("super", first), (":", _), (":", _)], "super") => {
                first.end = span.end;
                words.truncate(words.len() - 2);
            }
            (_, word) => words.push((unraw(word), span)),
        }
    }
    words
}

/// `span` is in `item`, which was made for what starts at the offset `anchor` of `grammar`.
pub fn origin(item: &str, span: Span, grammar: &Document, anchor: usize) -> Option<Origin> {
    let tree = grammar.tree();
    let entry: Span = tree.innermost(anchor, NodeKind::Entry)?;
    let anchored: Node =
        tree.within(Span::new(anchor, entry.end)).find(|node| node.kind != NodeKind::Entry)?;
    let copy: Vec<Word> = words(item, syntax::tokens(item, Span::new(0, item.len())).into_iter());
    let first: usize = copy.partition_point(|word| word.1.end <= span.start);
    let last: usize = copy.partition_point(|word| word.1.start < span.end).checked_sub(1)?;

    let is_action: bool =
        anchored.kind == NodeKind::Rust(Fragment::Expression) || anchored.kind == NodeKind::Item;
    let is_signature: bool = is_action && first < body_start(&copy);
    let is_source = |node: &Node| match node.kind {
        NodeKind::Name(Role::DeclaresBinding) | NodeKind::Rust(Fragment::Pattern) => {
            is_signature || !is_action
        }
        NodeKind::Rust(_) => {
            !is_signature
                && (!is_action || node.span.start >= anchor && node.span.end <= anchored.span.end)
        }
        _ => false,
    };
    let originals: Vec<Vec<Word>> = (tree.within(entry).filter(is_source))
        .map(|node| words(&grammar.source.text, tree.tokens_in(with_modifier(grammar, node))))
        .collect();
    let offset = |index: usize, at: usize| {
        let (copied, original) = (copy.get(index)?.1, counterpart(&copy, index, &originals)?);
        let is_same: bool = item[copied.range()] == *grammar.source.slice(original);
        Some(match at.checked_sub(copied.start) {
            None | Some(0) => original.start,
            Some(inside) if is_same && at < copied.end => original.start + inside,
            Some(_) => original.end,
        })
    };
    // A suggestion to remove a word may take the blank after it too.
    let touches_next: bool = copy[last].1.end < span.end
        && copy.get(last + 1).is_some_and(|next| next.1.start == span.end);
    let end: Option<usize> = touches_next.then(|| offset(last + 1, span.end)).flatten();
    let exact: Option<Span> = match (offset(first, span.start), end.or(offset(last, span.end))) {
        // A place between two tokens clings to one of them.
        (after, before) if span.start == span.end => {
            let is_after_token: bool = copy[last].1.end >= span.end;
            (if is_after_token { before.or(after) } else { after.or(before) })
                .map(|at| Span::new(at, at))
        }
        (Some(start), Some(end)) if start < end => Some(Span::new(start, end)),
        _ => None,
    };
    let exact = exact.filter(|span| grammar.source.text.get(span.range()).is_some());
    Some(exact.map_or(Origin::Around(anchored.span), Origin::Exact))
}

/// The index of a function's first `{`, outside its parameters.
fn body_start(copy: &[Word]) -> usize {
    let mut depth: usize = 0;
    let is_opener = |&(text, _): &Word| {
        depth = (depth + usize::from(text == "(")).saturating_sub((text == ")").into());
        text == "{" && depth == 0
    };
    copy.iter().position(is_opener).unwrap_or(0)
}

/// The span of `node`, and of a `mut` before a binding.
fn with_modifier(grammar: &Document, node: Node) -> Span {
    let before = grammar.tree().tokens_in(Span::new(0, node.span.start)).next_back();
    let is_mut = |token: &Token| grammar.source.slice(token.span) == "mut";
    before.filter(is_mut).map_or(node.span, |token| token.span.to(node.span))
}

/// The token that `copy[index]` is a copy of. Its run must reach an end of its piece of Rust, or any
/// bracket of ours would find one.
fn counterpart(copy: &[Word], index: usize, originals: &[Vec<Word>]) -> Option<Span> {
    let is_same = |(a, b): &(&Word, &Word)| a.0 == b.0;
    let mut best: Option<(usize, Span)> = None;
    for original in originals {
        for at in (0..original.len()).filter(|&at| original[at].0 == copy[index].0) {
            let left: usize = original[..at]
                .iter()
                .rev()
                .zip(copy[..index].iter().rev())
                .take_while(is_same)
                .count();
            let right: usize =
                original[at..].iter().zip(&copy[index..]).take_while(is_same).count();
            let reaches_end: bool = left == at || at + right == original.len();
            let is_credible: bool = reaches_end && left + right >= original.len().min(2);
            if is_credible && best.is_none_or(|(length, _)| left + right > length) {
                best = Some((left + right, original[at].1));
            }
        }
    }
    best.map(|(_, span)| span)
}

//! Tells a comment that labels what follows it from one that trails what precedes it.
//!
//! A comment with a token after it on its line labels that token. The exception is a line that gives
//! each entry its comment afterwards, as in `"+", /* add */ "-", /* sub */`: the last comment of such a
//! line has nothing to label, and its first entry has no comment before it.

use super::piece::{Piece, is_comment};
use crate::syntax::concrete::TokenKind;

pub fn mark(pieces: &mut [Piece]) {
    let mut start: usize = 0;
    while start < pieces.len() {
        let rest = pieces[start + 1..].iter().take_while(|piece| !piece.follows_break());
        let end: usize = start + 1 + rest.count();
        mark_line(pieces, start, end);
        start = end;
    }
}

fn mark_line(pieces: &mut [Piece], start: usize, end: usize) {
    let follows_separator = |index: usize| matches!(pieces[index - 1].text, "," | ";" | "}");
    let is_first = |index: usize| index == start || matches!(pieces[index - 1].text, "{" | "(");
    let has_label: bool =
        (start..end).any(|index| is_first(index) && can_be_labelled(&pieces[index]));
    // Whether comments trail, where they come before a separator and where they come after one.
    let mut trails: [bool; 2] = [false; 2];
    for (index, piece) in pieces.iter().enumerate().take(end + 1).skip(start + 1) {
        let on_line = piece.trivia.iter().take_while(|text| !text.contains('\n'));
        let has_block: bool = on_line.into_iter().any(|text| text.starts_with("/*"));
        if has_block && !has_label && (index == end || !can_be_labelled(piece)) {
            trails[usize::from(follows_separator(index))] = true;
        }
    }
    let labelled: Vec<usize> = (start..end)
        .filter(|&index| can_be_labelled(&pieces[index]))
        .filter(|&index| is_first(index) || !trails[usize::from(follows_separator(index))])
        .collect();
    for index in labelled {
        let trivia: &[&str] = &pieces[index].trivia;
        let on_line = trivia.iter().rev().take_while(|text| !text.contains('\n'));
        pieces[index].label_count = on_line.filter(|text| is_comment(text)).count();
    }
}

/// Whether `piece` can start an entry, and has a comment before it on its line.
fn can_be_labelled(piece: &Piece) -> bool {
    let mut on_line = piece.trivia.iter().rev().take_while(|text| !text.contains('\n'));
    !matches!(piece.kind, TokenKind::Close(_))
        && !matches!(piece.text, "" | "," | ";" | "=>" | "|")
        && on_line.any(|text| is_comment(text))
}

//! Finds the symbols in text that the reader passed over, so that an editor can still follow and
//! rename them. It goes by the look of the text: what follows `=>` or `->` is Rust.

use super::cursor::Cursor;
use super::token_tree::{TokenTree, is_punct, is_word};
use crate::syntax::concrete::{Delimiter, NodeKind, Role, TokenKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Among {
    Symbols,
    Type,
    Expression,
}

/// Marks the symbols of the entry `trees` that stand at the offset `unread` or later.
pub fn symbols(cursor: &Cursor, trees: &[TokenTree], unread: usize) {
    if ["use", "context", "type"].iter().any(|keyword| is_word(trees.first(), keyword)) {
        return;
    }
    let mut among = Among::Symbols;
    for (index, tree) in trees.iter().enumerate() {
        let (before, after) = (trees[..index].last(), trees.get(index + 1));
        let starts_line: bool = tree.starts_line(cursor.source);
        if starts_line && tree.kind != TokenKind::Punct && !is_punct(before, '>') {
            among = Among::Symbols;
        }
        let is_binding: bool = is_punct(after, ':') || is_punct(after, '@');
        match (tree.kind, tree.text, among) {
            (_, "=" | "do", _) => among = Among::Expression,
            (_, "-", Among::Symbols) => among = Among::Type,
            (_, ",", Among::Expression) => among = Among::Symbols,
            (TokenKind::Open(Delimiter::Brace), _, Among::Type)
            | (TokenKind::Open(_), _, Among::Symbols)
                if !is_binding =>
            {
                among = Among::Symbols;
                symbols(cursor, &tree.inside, unread);
            }
            (TokenKind::Word | TokenKind::Literal, _, Among::Symbols)
                if !is_binding && tree.span.start >= unread =>
            {
                cursor.mark(NodeKind::Name(Role::Symbol), tree.span);
            }
            _ => {}
        }
    }
}

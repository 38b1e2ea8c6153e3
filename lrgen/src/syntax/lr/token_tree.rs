//! A token, or a pair of brackets with all that is between them. Blanks and comments are left out.

use crate::diagnostics::{Source, Span};
use crate::syntax::concrete::{Delimiter, Token, TokenKind};

#[derive(Debug)]
pub struct TokenTree<'a> {
    /// A group has the kind of its opener.
    pub kind: TokenKind,
    pub span: Span,
    pub text: &'a str,
    /// The blanks and comments before it.
    pub trivia: &'a [Token],
    pub inside: Vec<Self>,
    /// The tree is an invalid token, a closer by itself, or a group that lacks its closer.
    pub is_broken: bool,
}

impl TokenTree<'_> {
    pub fn is_any_group(&self) -> bool {
        matches!(self.kind, TokenKind::Open(_))
    }

    pub fn starts_line(&self, source: &Source) -> bool {
        self.trivia.iter().any(|token| source.slice(token.span).contains('\n'))
    }

    /// The token, or of a group only its opener.
    pub fn opening(&self) -> Span {
        if self.is_any_group() {
            Span::new(self.span.start, self.span.start + 1)
        } else {
            self.span
        }
    }
}

pub fn is_kind(tree: Option<&TokenTree>, kind: TokenKind) -> bool {
    matches!(tree, Some(tree) if tree.kind == kind)
}

pub fn is_group(tree: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    is_kind(tree, TokenKind::Open(delimiter))
}

pub fn is_word(tree: Option<&TokenTree>, word: &str) -> bool {
    matches!(tree, Some(tree) if tree.text == word)
}

pub fn is_punct(tree: Option<&TokenTree>, character: char) -> bool {
    matches!(tree, Some(tree) if tree.kind == TokenKind::Punct && tree.text.starts_with(character))
}

/// Whether `trees` begin with `operator`, written without spaces.
pub fn starts_with_punct(trees: &[TokenTree], operator: &str) -> bool {
    operator.chars().enumerate().all(|(index, character)| {
        is_punct(trees.get(index), character) && (index == 0 || trees[index].trivia.is_empty())
    })
}

/// Every tree, each group before its contents.
pub fn flatten<'a>(trees: &'a [TokenTree<'a>]) -> Vec<&'a TokenTree<'a>> {
    fn add<'a>(trees: &'a [TokenTree<'a>], all: &mut Vec<&'a TokenTree<'a>>) {
        for tree in trees {
            all.push(tree);
            add(&tree.inside, all);
        }
    }
    let mut all: Vec<&TokenTree> = Vec::new();
    add(trees, &mut all);
    all
}

/// `r#type` is the name `type`.
pub fn unraw(word: &str) -> &str {
    word.strip_prefix("r#").unwrap_or(word)
}

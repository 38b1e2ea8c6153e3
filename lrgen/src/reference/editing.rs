//! What must hold of the reader, the formatter and the language server, for any text.

use proc_macro2::TokenStream;

use crate::diagnostics::{Diagnostics, Source, Span};
use crate::pipeline;
use crate::syntax::concrete::{SyntaxTree, TokenKind};
use crate::tools::{format, lsp};

/// # Panics
///
/// If lrgen has a bug.
pub fn exercise_editing(bytes: &[u8]) {
    let run = || {
        let source: Source = Source::decode("a.lr", bytes).0;
        let diagnostics = &mut Diagnostics::default();
        let tree = SyntaxTree::read(&source, diagnostics);
        assert_eq!(texts(&source, &tree, |_| true).concat(), source.text);
        assert_is_nested(&tree);
        assert!(diagnostics.has_errors() || spaced(&source, &tree).parse::<TokenStream>().is_ok());
        if let Some(text) = format::format(&source, &mut Diagnostics::default()) {
            let (new, diagnostics) = (Source::new("", &text), &mut Diagnostics::default());
            let new_tree = SyntaxTree::read(&new, diagnostics);
            let is_kept = |kind: TokenKind| kind != TokenKind::Blank;
            assert_eq!(texts(&source, &tree, is_kept), texts(&new, &new_tree, is_kept));
            let kinds =
                |tree: &SyntaxTree| tree.nodes.iter().map(|node| node.kind).collect::<Vec<_>>();
            assert_eq!(kinds(&tree), kinds(&new_tree));
            assert_eq!(format::format(&new, diagnostics), Some(text));
        }
        lsp::exercise(&source);
    };
    pipeline::on_large_stack(run).expect("a thread can be started");
}

/// The text with a blank after each word and literal. Rust reserves such as `a"b"`, which in a grammar
/// is two symbols.
fn spaced(source: &Source, tree: &SyntaxTree) -> String {
    let pieces = tree.tokens.iter().flat_map(|token| {
        let is_whole = matches!(token.kind, TokenKind::Word | TokenKind::Literal);
        [source.slice(token.span), if is_whole { " " } else { "" }]
    });
    pieces.collect()
}

fn texts<'a>(
    source: &'a Source,
    tree: &SyntaxTree,
    is_wanted: fn(TokenKind) -> bool,
) -> Vec<&'a str> {
    let tokens = tree.tokens.iter().filter(|token| is_wanted(token.kind));
    tokens.map(|token| source.slice(token.span)).collect()
}

fn assert_is_nested(tree: &SyntaxTree) {
    let mut open: Vec<Span> = Vec::new();
    for node in &tree.nodes {
        while open.pop_if(|outer| outer.end <= node.span.start).is_some() {}
        assert!(open.last().is_none_or(|outer| node.span.end <= outer.end), "{node:?}");
        open.push(node.span);
    }
}

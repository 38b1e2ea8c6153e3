//! What holds for every syntax tree, whatever its grammar and its source.

use std::ops::Range;

use lrgen_runtime::tree::{Kind, Node, Token, Tree};

/// Shows the source if a check fails.
struct Witness<'a>(&'a [u8]);

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the source is \"{}\"", self.0[..self.0.len().min(2000)].escape_ascii());
        }
    }
}

/// Calls every accessor of every node and token.
///
/// # Panics
///
/// If the tree breaks a promise of the manual.
pub fn check<K: Kind<Text: AsRef<[u8]>>>(tree: &Tree<K>) {
    let _witness = Witness(tree.source().as_ref());
    check_tokens(tree);
    let nodes: Vec<Node<K>> = tree.root().walk().collect();
    let mut pending: Vec<Node<K>> = vec![tree.root()];
    for &node in &nodes {
        assert_eq!(pending.pop(), Some(node), "a walk has each node before its children");
        let children: Vec<Node<K>> = node.children().collect();
        check_node(node, &children);
        pending.extend(children.into_iter().rev());
    }
    assert!(pending.is_empty() && tree.root().parent().is_none());
    let written = tree.tokens().filter(|token| !token.is_skipped());
    assert!(written.eq(nodes.iter().filter_map(|node| node.token())));

    let is_flawed = |node: &Node<K>| node.is_missing() || format!("{node:?}").starts_with("Error ");
    assert!(!tree.errors().is_empty() || !nodes.iter().any(is_flawed), "a flaw has no error");
    let spans: Vec<Range<usize>> =
        tree.errors().iter().map(lrgen_runtime::ParseError::span).collect();
    assert!(spans.is_sorted_by_key(|span| span.start));
    assert!(spans.iter().all(|span| tree.source().as_ref().get(span.clone()).is_some()));
    assert!(format!("{tree:#?}").lines().count() >= nodes.len());
}

fn check_tokens<K: Kind<Text: AsRef<[u8]>>>(tree: &Tree<K>) {
    let (mut joined, mut last): (Vec<u8>, Option<Token<K>>) = (Vec::new(), None);
    for token in tree.tokens() {
        let span: Range<usize> = token.span();
        assert_eq!((span.start, token.previous()), (joined.len(), last));
        joined.extend(token.text().as_ref());
        if span.is_empty() {
            assert!(!token.is_skipped());
        } else {
            assert_eq!([span.start, span.end - 1].map(|at| tree.token_at(at)), [Some(token); 2]);
        }
        if let Some(parent) = token.parent().filter(|&parent| parent != tree.root()) {
            assert!(parent.span().start <= span.start && span.end <= parent.span().end);
        }
        last = Some(token);
    }
    assert_eq!(joined, tree.source().as_ref());
    assert_eq!([joined.len(), usize::MAX].map(|at| tree.token_at(at)), [None; 2]);
}

fn check_node<K: Kind<Text: AsRef<[u8]>>>(node: Node<K>, children: &[Node<K>]) {
    let span: Range<usize> = node.span();
    assert_eq!(node.text().as_ref().len(), span.len());
    assert!(span.is_empty() || !node.is_missing());
    assert!(children.iter().all(|child| child.parent() == Some(node)));
    assert!(children.windows(2).all(|pair| pair[0].span().end <= pair[1].span().start));
    if let (Some(first), Some(last)) = (children.first(), children.last()) {
        assert_eq!(first.span().start..last.span().end, span);
    }
    // On a large node, this would make the whole check quadratic.
    if node.walk().nth(50).is_none() {
        let texts: Vec<&[u8]> = node.tokens().map(|token| token.text().as_ref()).collect();
        assert_eq!(texts.concat(), node.text().as_ref(), "its span has no skipped text at an end");
        assert_eq!(
            (node.tokens().next(), node.tokens().last()),
            (node.first_token(), node.last_token())
        );
    }
}

//! What `#![tree]` adds.

use lrgen_interface::trees::nodes::{Atom, Call, File, Item};
use lrgen_interface::trees::{tree_file, SyntaxKind};
use lrgen_runtime::tree::{Kind, Node, Token, Tree, View};
use lrgen_runtime::{ErrorKind, ParseError};

fn is_shareable<T: Clone + Send + Sync + std::fmt::Debug>(_: &T) {}

fn count<K: Kind<Text = str>>(tree: &Tree<K>) -> usize {
    tree.tokens().count()
}

#[test]
fn untyped() {
    let tree: Tree<'static, SyntaxKind> = tree_file("go ; ? # c");
    is_shareable(&tree);
    let errors: &[ParseError] = tree.errors();
    assert!(errors.len() == 2 && errors.iter().all(|error| error.kind() != ErrorKind::TooLarge));
    assert_eq!((tree.source().len(), count(&tree)), (10, 8));
    assert!(tree.heap_size() > 0);

    let root: Node<SyntaxKind> = tree.root();
    let kinds: Vec<SyntaxKind> = root.children().map(Node::kind).collect();
    assert_eq!(kinds, [SyntaxKind::Call, SyntaxKind::Error]);
    assert_eq!((root.span(), root.text(), root.parent()), (0..6, "go ; ?", None));
    assert!(root.to_sexp().starts_with("(file items: (call name: (MISSING name))"));
    let missing: Node<SyntaxKind> = root.walk().rev().find(|node| node.is_missing()).unwrap();
    assert_eq!((missing.field(), missing.ancestors().last()), (Some("name"), Some(root)));

    let first: Token<SyntaxKind> = tree.token_at(0).unwrap();
    assert_eq!((first.kind(), first.token()), (SyntaxKind::GoToken, root.first_token()));
    assert_eq!(
        (first.next().unwrap().previous(), first.skipped_before().count()),
        (Some(first), 0)
    );
    let last: Token<SyntaxKind> = root.last_token().unwrap();
    assert_eq!(
        (last.kind(), last.is_skipped(), root.tokens().last()),
        (SyntaxKind::Invalid, false, Some(last))
    );
    let after: Vec<SyntaxKind> = last.skipped_after().map(|token| token.kind()).collect();
    assert_eq!(after, [SyntaxKind::Skipped, SyntaxKind::Comment]);
}

#[test]
fn typed() {
    let tree = tree_file("do f(a, !) b; c");
    let items: Vec<Item> = File::cast(tree.root()).unwrap().items().collect();
    let [Item::Call(call), Item::Name(name)] = items[..] else { panic!() };
    let arguments: Vec<Atom> = call.arguments().collect();
    assert!(matches!(arguments[..], [Atom::Name(_), Atom::Go(_)]));
    assert_eq!((call.name().text(), name.span()), ("f", 14..15));
    assert!(!matches!(Item::from(call.last().unwrap()), Item::Error(_)));
    assert_eq!(<Call as View>::cast(View::node(call)), Call::cast(call.node()));
}

#[test]
fn handles_are_keys_and_trees_print() {
    let tree = tree_file("a # b");
    let nodes: std::collections::HashSet<Node<SyntaxKind>> = tree.root().walk().collect();
    let tokens: std::collections::HashSet<Token<SyntaxKind>> = tree.tokens().collect();
    assert_eq!((nodes.len(), tokens.len()), (2, 3));
    assert_eq!(format!("{tree:#?}"), "File 0..1\n  items: Name 0..1 \"a\"\nComment 2..5 \"# b\"");
}

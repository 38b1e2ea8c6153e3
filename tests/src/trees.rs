//! Looking at the trees of any grammar.

use lrgen_runtime::tree::{Kind, Node, Tree};

use crate::tree_laws;

pub fn checked<K: Kind<Text: AsRef<[u8]>>>(tree: Tree<K>) -> Tree<K> {
    tree_laws::check(&tree);
    tree
}

pub fn kind_name<K: Kind>(node: Node<K>) -> String {
    format!("{node:?}").split(' ').next().unwrap().to_owned()
}

/// A small tree on one line, as in `Sum(a + ?Error)`. What is missing has a `?`.
pub fn brief<K: Kind<Text: AsRef<[u8]>>>(node: Node<K>) -> String {
    match node.token() {
        _ if node.is_missing() => format!("?{}", kind_name(node)),
        Some(token) => match token.text().as_ref().trim_ascii() {
            [] => kind_name(node),
            text => text.escape_ascii().to_string(),
        },
        None => {
            let children: Vec<String> = node.children().map(brief).collect();
            format!("{}({})", kind_name(node), children.join(" "))
        }
    }
}

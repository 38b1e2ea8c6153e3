//! Trees as S-expressions, in the form that tree-sitter and its test corpora have.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::{Kind, Leaf, Node};
use crate::lexing::Text;

impl<K: Kind> Node<'_, K> {
    /// The node as an S-expression on one line, such as `(sum left: (name) (comment) right: (name))`.
    ///
    /// It has the nodes, the named skips and the tokens that are no literals, in snake case. An error
    /// node is `(ERROR ..)`, text that is no token `(UNEXPECTED '?')`, and what the source lacks
    /// `(MISSING name)`.
    #[must_use]
    pub fn to_sexp(self) -> String {
        let names: &[&str] = self.tree.tables.sexp_names;
        // The root has the skips at both ends of the source too.
        let span = if self.parent().is_none() { 0..usize::MAX } else { self.span() };
        let first: usize =
            self.tree.skips.partition_point(|skip| (skip.start as usize) < span.start);
        let mut skips = self.tree.skips[first..].iter().peekable();
        let mut write_skips = |text: &mut String, end: usize| {
            while let Some(Leaf { kind, .. }) = skips.next_if(|skip| skip.end as usize <= end) {
                text.extend([" (", names[usize::from(*kind)], ")"]);
            }
        };

        let mut text = String::from("(");
        self.write_head(&mut text);
        // The index at which each open node inside this one ends.
        let mut open: Vec<usize> = Vec::new();
        for node in self.walk().skip(1) {
            while open.pop_if(|end| *end <= node.index as usize).is_some() {
                text.push(')');
            }
            write_skips(&mut text, node.span().start);
            if node.is_missing() || !names[usize::from(node.kind_number())].starts_with('"') {
                text.extend(node.field().into_iter().flat_map(|field| [" ", field, ":"]));
                text.push_str(" (");
                node.write_head(&mut text);
                open.push(node.inside().end);
            }
        }
        text.extend(open.iter().map(|_| ')'));
        if self.token().is_none() {
            write_skips(&mut text, span.end);
        }
        text + ")"
    }

    /// Writes what stands between the node's `(` and its children.
    fn write_head(self, text: &mut String) {
        let (tables, kind) = (self.tree.tables, self.kind_number());
        let name: &str = tables.sexp_names[usize::from(kind)];
        if self.is_missing() {
            text.push_str("MISSING");
            if kind != tables.error_kind() {
                text.extend([" ", name]);
            }
            return;
        }
        text.push_str(name);
        if kind == tables.invalid_kind() {
            let chunk = self.text().bytes().utf8_chunks().next();
            let first: Option<char> = chunk.and_then(|chunk| chunk.valid().chars().next());
            let _ = write!(text, " {:?}", first.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
    }
}

//! Names that Unicode can spell in two ways. rustc takes those for one name, and no reader can tell them apart.

use unicode_normalization::UnicodeNormalization;

use super::token_tree::unraw;
use crate::collections::Map;
use crate::diagnostics::{Code, Diagnostic, Source, Span};
use crate::syntax::concrete::{NodeKind, SyntaxTree};

/// The error for the first name that is another spelling of an earlier one.
pub fn rivals(source: &Source, tree: &SyntaxTree) -> Option<Diagnostic> {
    if source.text.is_ascii() {
        return None;
    }
    let mut first_of: Map<String, Span> = Map::default();
    for node in tree.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Name(_))) {
        let name: &str = unraw(source.slice(node.span));
        let first: Span = *first_of.entry(name.nfd().collect()).or_insert(node.span);
        let earlier: &str = unraw(source.slice(first));
        if earlier != name && !name.contains('"') {
            let spelled = |name: &str| format!("this is `{}`", name.escape_default());
            return Some(
                Diagnostic::error(Code::Duplicate, format!("`{name}` is spelled in two ways"))
                    .label(node.span, spelled(name))
                    .label(first, spelled(earlier))
                    .note("to Rust they are one name")
                    .help("spell them alike, or rename one"),
            );
        }
    }
    None
}

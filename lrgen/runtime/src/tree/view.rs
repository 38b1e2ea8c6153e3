//! What the generated views have in common, and how they find their fields.

use lrgen_tables::tree::label;

use super::node::Sort;
use super::{Kind, Node, Token};
use crate::values::unwrap;

/// A struct or an enum of the generated module `nodes`, or a [`Token`].
///
/// Each dereferences to its [`Node`]. A binding hides the method that has its name, as `text:Name`
/// does `text()`; the node still has it.
pub trait View<'t>: Copy {
    /// The generated `SyntaxKind`.
    type Kind: Kind;

    /// The view of `node`, if it is of this type.
    fn cast(node: Node<'t, Self::Kind>) -> Option<Self>;

    /// The node that it is a view of.
    fn node(self) -> Node<'t, Self::Kind>;
}

impl<'t, K: Kind> View<'t> for Token<'t, K> {
    type Kind = K;

    fn cast(node: Node<'t, K>) -> Option<Self> {
        node.token()
    }

    fn node(self) -> Node<'t, K> {
        self.0
    }
}

/// The children of `node` that are in the field of this number.
pub fn fields<'t, V: View<'t>>(
    node: Node<'t, V::Kind>,
    field: u16,
) -> impl Iterator<Item = V> + Clone {
    node.children()
        .filter(move |child| child.label() == label::FIRST_FIELD + field)
        .filter_map(V::cast)
}

/// The first of them.
#[must_use]
pub fn optional_field<'t, V: View<'t>>(node: Node<'t, V::Kind>, field: u16) -> Option<V> {
    fields(node, field).next()
}

/// The child in `field`, or else a missing one of this `kind`.
#[must_use]
pub fn required_field<'t, V: View<'t>>(node: Node<'t, V::Kind>, field: u16, kind: u16) -> V {
    let absent = Node { sort: Sort::Absent { kind, label: label::FIRST_FIELD + field }, ..node };
    unwrap(optional_field(node, field).or_else(|| V::cast(absent)))
}

/// `view` as a choice that has all its variants.
pub fn widen<'t, V: View<'t>, W: View<'t, Kind = V::Kind>>(view: V) -> W {
    unwrap(W::cast(view.node()))
}

//! Makes the elements of a tree from a derivation.
//!
//! [`elements`](super::elements) writes each node after its children, from right to left. Turned
//! round, that is preorder. What is left to do then is to find the parents, and to tidy up after
//! empty rules and errors.

use alloc::vec;
use alloc::vec::Vec;

use lrgen_tables::tree::{TreeTables, label};

use super::derivation::Derivation;
use super::elements::{NOWHERE, Writer};
use super::{Element, narrow};
use crate::ParseError;
use crate::values::unwrap;

/// Adds the mistakes to the `errors`. None if there are too many elements to number.
#[inline]
pub(super) fn assemble(
    tables: &TreeTables,
    derivation: &Derivation,
    errors: &mut Vec<ParseError>,
) -> Option<Vec<Element>> {
    let mut writer = Writer::new(tables, derivation);
    writer.run();
    errors.append(&mut writer.errors);
    let last: usize = writer.elements.len() - 1;
    u32::try_from(last + 2).ok()?;
    let mut elements: Vec<Element> = in_preorder(&writer.elements, writer.depth_limit());
    place_empty(&mut elements, writer.empty.iter().map(|index| last - index));
    if elements[0].descendants() + 1 < elements.len() {
        adopt_strays(&mut elements, tables.error_kind());
    }
    elements[0].parent = 0;
    Some(elements)
}

/// An element that has no parent gets `u32::MAX`.
#[inline]
fn in_preorder(reversed: &[Element], depth_limit: usize) -> Vec<Element> {
    // For each depth, the element that was last seen right above it.
    let mut parents: Vec<u32> = vec![u32::MAX; depth_limit + 1];
    let parents: &mut [u32] = &mut parents;
    let linked = reversed.iter().rev().enumerate().map(move |(index, &element)| {
        let depth: usize = element.parent as usize;
        parents[depth + 1] = narrow(index);
        Element { parent: parents[depth], ..element }
    });
    linked.collect()
}

/// What has no token lies at the end of the token before it, or else at the start of its parent.
/// It is missing if any of its children is. `empty` has the indices of all such, the last first.
#[inline]
fn place_empty(elements: &mut [Element], empty: impl DoubleEndedIterator<Item = usize> + Clone) {
    for index in empty.clone() {
        let Element { parent, marks, .. } = elements[index];
        if let Some(parent) =
            elements.get_mut(parent as usize).filter(|element| element.start == NOWHERE)
        {
            parent.marks |= marks & Element::IS_MISSING;
        }
    }
    for index in empty.rev() {
        elements[index].start = elements[..index].last().map_or(0, |before| narrow(before.end()));
    }
}

/// Puts the error nodes that stand beside the root into it. A root that is a token can hold none,
/// so it gets an error node around it.
#[inline]
fn adopt_strays(elements: &mut Vec<Element>, error_kind: u16) {
    let index: usize = unwrap(elements.iter().position(|element| element.label() == label::ROOT));
    let (kind, removed): (u16, u32) = if elements[index].is_token() {
        (error_kind, u32::MAX)
    } else {
        (elements.remove(index).kind, narrow(index))
    };
    for Element { parent, .. } in elements.iter_mut() {
        *parent = if [removed, u32::MAX].contains(parent) {
            0
        } else {
            *parent + u32::from(*parent < removed)
        };
    }
    let mut written = elements
        .iter()
        .filter(|element| element.marks & Element::IS_MISSING == 0 && element.is_token());
    let start: u32 = unwrap(written.next()).start;
    elements
        .iter_mut()
        .take_while(|element| element.start < start)
        .for_each(|empty| empty.start = start);
    elements.insert(
        0,
        Element { start, extent: narrow(elements.len()), parent: 0, kind, marks: label::ROOT },
    );
}

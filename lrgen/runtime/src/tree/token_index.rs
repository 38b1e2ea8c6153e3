//! Finds the nearest token to an element. In a long sum, thousands of nodes lie before the first token.

use alloc::vec::Vec;

use super::{Element, narrow};

const BLOCK: usize = 64;

/// The numbers of the blocks of elements that have a token, in order.
#[derive(Clone)]
pub(super) struct TokenIndex(Vec<u32>);

impl TokenIndex {
    #[inline]
    pub(super) fn new(elements: &[Element]) -> Self {
        let blocks = elements.chunks(BLOCK).enumerate();
        Self(
            blocks
                .filter(|(_, block)| block.iter().any(|element| element.is_token()))
                .map(|(number, _)| narrow(number))
                .collect(),
        )
    }

    pub(super) fn heap_size(&self) -> usize {
        self.0.capacity() * size_of::<u32>()
    }

    /// The index of the first token from `index` on.
    #[inline]
    pub(super) fn first_from(&self, elements: &[Element], index: usize) -> Option<usize> {
        let near =
            |start: usize| (start..elements.len()).take(BLOCK).find(|&at| is_token(elements, at));
        near(index).or_else(|| {
            let later: usize = self.0.partition_point(|&block| block as usize <= index / BLOCK);
            near(*self.0.get(later)? as usize * BLOCK)
        })
    }

    /// The index of the last token before `index`.
    #[inline]
    pub(super) fn last_before(&self, elements: &[Element], index: usize) -> Option<usize> {
        let near = |end: usize| (0..end).rev().take(BLOCK).find(|&at| is_token(elements, at));
        near(index).or_else(|| {
            let earlier: usize = self.0.partition_point(|&block| (block as usize) < index / BLOCK);
            near((*self.0[..earlier].last()? as usize + 1) * BLOCK)
        })
    }
}

#[inline]
fn is_token(elements: &[Element], index: usize) -> bool {
    lrgen_tables::steps::count(1);
    elements[index].is_token()
}

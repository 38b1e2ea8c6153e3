//! Counts how deeply values nest to the left, which the depth of the stack does not show.
//!
//! The *left depth* of a symbol is the greatest of those of its parts, where the first part of a
//! production that *deepens* counts one more. It is 0 for a value whose type cannot be deep. One over
//! `#![max_depth]` is reported at the next shift, or at the end of the input. So no reduction can
//! fail on it, and a value is never much deeper than the limit when it is dropped.

use alloc::vec::Vec;
use core::{any, mem};

use lrgen_tables::Nesting;

use super::Values;

/// The left depths of the symbols on a parser's stack.
#[derive(Debug, Default)]
pub struct LeftDepths {
    /// The index of each symbol whose left depth is not 0, and that depth, from the bottom up.
    entries: Vec<(usize, usize)>,
    /// For each typed stack that has been asked about, whether its values can be deep.
    can_be_deep: Vec<Option<bool>>,
    /// The greatest left depth so far.
    pub(super) greatest: usize,
}

impl LeftDepths {
    /// For a parser whose values have no types: it is told for each stack whether they `can_be_deep`.
    #[must_use]
    pub fn knowing(can_be_deep: &[bool]) -> Self {
        Self { can_be_deep: can_be_deep.iter().copied().map(Some).collect(), ..Self::default() }
    }

    /// Notes that the symbols from the index `first` on have become one, whose value is on `stack`.
    #[inline]
    pub(super) fn reduce<V: Values>(&mut self, first: usize, Nesting { stack, deepens }: Nesting) {
        let mut depth: usize = usize::from(deepens);
        while let Some((index, part)) = self.entries.pop_if(|(index, _)| *index >= first) {
            depth = depth.max(part + usize::from(deepens && index == first));
        }
        if depth > 0 && self.can_be_deep::<V>(stack) {
            self.greatest = self.greatest.max(depth);
            self.entries.push((first, depth));
        }
    }

    /// Forgets the symbols from the index `first` on.
    pub(super) fn truncate(&mut self, first: usize) {
        while self.entries.pop_if(|(index, _)| *index >= first).is_some() {}
    }

    fn can_be_deep<V: Values>(&mut self, stack: u16) -> bool {
        let index: usize = usize::from(stack);
        if self.can_be_deep.len() <= index {
            self.can_be_deep.resize(index + 1, None);
        }
        *self.can_be_deep[index]
            .get_or_insert_with(|| V::dropped_type(stack).is_some_and(may_be_recursive))
    }
}

/// The name of `T`, unless it needs no drop.
#[must_use]
pub fn dropped_type<T>() -> Option<&'static str> {
    mem::needs_drop::<T>().then(any::type_name::<T>)
}

/// Whether the type of this `name` has a part that is not std's, or that hides another type.
///
/// The name sees through aliases and imports, as a grammar's text does not. A trait would too, but
/// this crate cannot name `HashMap`. Whatever is not recognised is taken to be recursive.
fn may_be_recursive(name: &str) -> bool {
    let is_of_std = |path: &str| match path.split_once("::") {
        Some((root, rest)) => matches!(root, "core" | "alloc" | "std") && !rest.starts_with("io::"),
        None => path != "dyn" && !path.starts_with(char::is_uppercase),
    };
    !name.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter)).all(is_of_std)
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::borrow::Cow;
    use std::boxed::Box;
    use std::collections::HashMap;
    use std::string::String;

    use super::*;

    fn can_be_deep<T>() -> bool {
        dropped_type::<T>().is_some_and(may_be_recursive)
    }

    #[test]
    fn only_a_type_that_is_dropped_and_is_not_all_of_std_can_be_deep() {
        assert!(!can_be_deep::<(i64, &LeftDepths)>());
        assert!(!can_be_deep::<HashMap<String, Vec<(Cow<str>, &mut [u8; 2], ())>>>());
        assert!(can_be_deep::<Option<Box<LeftDepths>>>());
        assert!(can_be_deep::<Box<dyn Fn() -> u8>>());
        assert!(can_be_deep::<std::io::Error>());
    }
}

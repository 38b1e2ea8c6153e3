//! Where the tables of a compiled grammar live.

use std::sync::{Mutex, PoisonError};

use lrgen_tables::Rows;
use rustc_hash::FxBuildHasher;

use crate::collections::{Set, to_vec};

/// The memory that tables borrow.
#[derive(Default)]
pub struct Arena(bumpalo::Bump);

impl Arena {
    pub fn one<T: Copy>(&self, value: T) -> &T {
        self.0.alloc(value)
    }

    pub fn copy<T: Copy>(&self, values: &[T]) -> &[T] {
        self.0.alloc_slice_copy(values)
    }

    pub fn all<T: Copy>(&self, values: impl IntoIterator<Item = T>) -> &[T] {
        self.copy(&to_vec(values))
    }

    pub fn names(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> &[&'static str] {
        self.all(names.into_iter().map(|name| intern(name.as_ref())))
    }

    pub fn rows(&self, lists: impl IntoIterator<Item = Vec<u16>>) -> Rows<'_> {
        let (mut starts, mut cells): (Vec<u32>, Vec<u16>) = (vec![0], Vec::new());
        for list in lists {
            cells.extend(list);
            starts.push(narrow(cells.len()));
        }
        Rows { starts: self.copy(&starts), cells: self.copy(&cells) }
    }
}

/// A name as an error keeps it. It is never freed, but compiling a grammar again makes no second copy.
pub fn intern(name: &str) -> &'static str {
    static NAMES: Mutex<Set<&'static str>> = Mutex::new(Set::with_hasher(FxBuildHasher));
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.get(name).copied().unwrap_or_else(|| {
        let name: &'static str = name.to_owned().leak();
        names.insert(name);
        name
    })
}

/// A number in the width that a table has for it.
pub fn narrow<T: TryFrom<usize>>(number: usize) -> T {
    T::try_from(number).unwrap_or_else(|_| unreachable!("the limits on a grammar let {number} fit"))
}

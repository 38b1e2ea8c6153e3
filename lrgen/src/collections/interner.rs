//! Gives equal values one number.

use std::hash::Hash;

use super::{Id, IdVec, Map};

pub struct Interner<I, T> {
    /// In the order in which they first came.
    pub values: IdVec<I, T>,
    ids: Map<T, I>,
}

impl<I: Id, T: Clone + Eq + Hash> Interner<I, T> {
    pub fn intern(&mut self, value: &T) -> I {
        self.get(value).unwrap_or_else(|| {
            self.ids.insert(value.clone(), self.values.next_id());
            self.values.push(value.clone())
        })
    }

    pub fn get(&self, value: &T) -> Option<I> {
        self.ids.get(value).copied()
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { values: IdVec::default(), ids: Map::default() }
    }
}

//! Gives equal values one number.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::{Id, IdVec, Map};

#[derive(Clone, Debug)]
pub struct Interner<I, T> {
    /// In the order in which they first came.
    pub values: IdVec<I, T>,
    /// The index of each value, under its hash or else the next number that was free. So a value is
    /// kept once, and all interners share the code of one map.
    indices: Map<u64, usize>,
}

impl<I: Id, T: Clone + Eq + Hash> Interner<I, T> {
    pub fn intern(&mut self, value: &T) -> I {
        match self.find(value) {
            Ok(id) => id,
            Err(free_key) => {
                self.indices.insert(free_key, self.values.len());
                self.values.push(value.clone())
            }
        }
    }

    pub fn get(&self, value: &T) -> Option<I> {
        self.find(value).ok()
    }

    /// The number of `value`, or else the key that it would get.
    fn find(&self, value: &T) -> Result<I, u64> {
        let mut key: u64 = FxBuildHasher.hash_one(value);
        while let Some(&index) = self.indices.get(&key) {
            if self.values[I::new(index)] == *value {
                return Ok(I::new(index));
            }
            key = key.wrapping_add(1);
        }
        Err(key)
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { values: IdVec::default(), indices: Map::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Clone, PartialEq, Eq)]
    struct Clashing(u8);

    impl Hash for Clashing {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            (self.0 % 2).hash(state);
        }
    }

    #[test]
    fn values_with_one_hash_get_numbers_of_their_own() {
        let mut interner = Interner::<usize, Clashing>::default();
        let numbers = [7, 3, 4, 3, 5, 7, 4].map(|value| interner.intern(&Clashing(value)));
        assert_eq!(numbers, [0, 1, 2, 1, 3, 0, 2]);
        assert_eq!([5, 9].map(|value| interner.get(&Clashing(value))), [Some(3), None]);
    }
}

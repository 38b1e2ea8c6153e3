//! Dense containers. Build scripts run unoptimised, so the hot methods are always inlined and
//! loop by index.
//!
//! Every user compiles this crate, and a generic function is compiled again for each iterator or
//! closure that it is given. So the functions here use a plain `for`, where `collect` or `extend` would
//! bring a dozen more functions for each caller.

#![expect(clippy::inline_always, reason = "only `inline(always)` has effect in a debug build")]

mod bit_set;
pub mod digraph;
mod id;
mod interner;

use std::collections::BinaryHeap;

pub use bit_set::BitSet;
pub use digraph::Digraph;
pub(crate) use id::define_id;
pub use id::{Id, IdVec};
pub use interner::Interner;
pub use rustc_hash::{FxHashMap as Map, FxHashSet as Set};

/// As `collect`, for a helper that is compiled again for each of its many callers.
pub fn to_vec<T>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut all: Vec<T> = Vec::new();
    for item in items {
        all.push(item);
    }
    all
}

/// The `ids` in the order of their keys. Of two with one key, the lesser comes first.
pub fn sorted_by_key<I: Id, K: Ord>(
    ids: impl IntoIterator<Item = I>,
    key: impl Fn(I) -> K,
) -> Vec<I> {
    to_vec(distinct(ids.into_iter().map(|id| (key(id), id))).iter().map(|&(_, id)| id))
}

/// The `items` in order, and each once. A heap is far less to compile than the sort of slices.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut heap: BinaryHeap<T> = BinaryHeap::new();
    for item in items {
        heap.push(item);
    }
    let mut items: Vec<T> = heap.into_sorted_vec();
    items.dedup();
    items
}

/// Gathers the values under each key, with the keys in the order in which they first come.
pub fn group<K, V>(pairs: impl IntoIterator<Item = (K, V)>) -> Vec<(K, Vec<V>)>
where
    K: Clone + Eq + std::hash::Hash,
{
    let mut keys: Interner<usize, K> = Interner::default();
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        let index: usize = keys.intern(&key);
        if index == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[index].1.push(value);
    }
    groups
}

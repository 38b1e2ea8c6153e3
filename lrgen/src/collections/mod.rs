//! Dense containers. Build scripts run unoptimised, so the hot methods are always inlined and
//! loop by index.

#![expect(clippy::inline_always, reason = "only `inline(always)` has effect in a debug build")]

mod bit_set;
pub mod digraph;
mod id;
mod interner;

pub use bit_set::BitSet;
pub use digraph::Digraph;
pub(crate) use id::define_id;
pub use id::{Id, IdVec};
pub use interner::Interner;
pub use rustc_hash::{FxHashMap as Map, FxHashSet as Set};

/// The `items` in order, and each once.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// Gathers the values under each key, with the keys in the order in which they first come.
pub fn group<K, V>(pairs: impl IntoIterator<Item = (K, V)>) -> Vec<(K, Vec<V>)>
where
    K: Clone + Eq + std::hash::Hash,
{
    let mut indices: Map<K, usize> = Map::default();
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        let index: usize = *indices.entry(key.clone()).or_insert(groups.len());
        if index == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[index].1.push(value);
    }
    groups
}

//! One sort for the short lists of an error. The standard one is compiled and optimised anew for
//! each type and each key, in every user's first build.

use alloc::vec::Vec;

/// Items of equal rank keep their order.
pub(crate) fn sort_by_rank<T: Copy>(items: &mut [T], mut rank: impl FnMut(T) -> usize) {
    let (unsorted, mut order): (Vec<T>, Vec<(usize, usize)>) = (items.to_vec(), Vec::new());
    for (index, &item) in unsorted.iter().enumerate() {
        order.push((rank(item), index));
    }
    sort(&mut order);
    for (item, (_, index)) in items.iter_mut().zip(order) {
        *item = unsorted[index];
    }
}

/// Not generic, so that a parser's crate does not compile it again.
#[inline(never)]
fn sort(order: &mut [(usize, usize)]) {
    order.sort_unstable();
}

#[cfg(test)]
mod tests {
    #[test]
    fn items_of_equal_rank_keep_their_order() {
        let mut words = ["ccc", "b", "dd", "a", "aa"];
        super::sort_by_rank(&mut words, str::len);
        assert_eq!(words, ["b", "a", "dd", "aa", "ccc"]);
    }
}

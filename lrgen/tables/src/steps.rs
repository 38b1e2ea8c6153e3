//! Counts the work of lexers and parsers, for lrgen's own tests of linear time. A *step* is a byte that is
//! read, or a look into a table. Without the feature `unstable-steps`, nothing is counted.

#[cfg(feature = "unstable-steps")]
extern crate std;

#[cfg(feature = "unstable-steps")]
std::thread_local!(static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

/// Adds `steps` to those of this thread.
#[inline(always)]
#[cfg_attr(not(feature = "unstable-steps"), expect(unused_variables))]
pub fn count(steps: usize) {
    #[cfg(feature = "unstable-steps")]
    STEPS.set(STEPS.get().wrapping_add(steps));
}

/// The steps of this thread since the last call.
#[cfg(feature = "unstable-steps")]
#[must_use]
pub fn take() -> usize {
    STEPS.take()
}

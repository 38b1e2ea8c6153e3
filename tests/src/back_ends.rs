//! One compiled module for both back ends.
//!
//! A module with `backend(direct)` has its driver twice: on tables for debug builds, and as fused
//! code for release builds. All else is shared, and takes most of the time to compile. So the tests
//! join the two drivers into one, which asks [`is_fused`].

use std::cell::Cell;
use std::fmt::Debug;

thread_local!(static IS_FUSED: Cell<bool> = const { Cell::new(false) });

/// Whether parsers run as fused code on this thread. Outside [`both`], they run on tables.
pub fn is_fused() -> bool {
    IS_FUSED.get()
}

/// The outcome of `work`, which must be the same on fused code and on tables.
#[track_caller]
pub fn both<T: PartialEq + Debug>(work: impl FnMut() -> T) -> T {
    both_about("", work)
}

/// As [`both`], with words for a failure.
#[track_caller]
pub fn both_about<T: PartialEq + Debug>(about: &str, mut work: impl FnMut() -> T) -> T {
    assert!(!IS_FUSED.replace(true), "`both` does not nest");
    let fused = work();
    IS_FUSED.set(false);
    assert_eq!(fused, work(), "the back ends differ\n{about}");
    fused
}

/// `module` with each pair of drivers as one. None if it has no fused code.
pub fn joined(module: &str) -> Option<String> {
    let (before, drivers) = module.split_once("#[cfg(debug_assertions)]\nfn ")?;
    let (on_tables, fused) = drivers.split_once("}\n\n#[cfg(not(debug_assertions))]\nfn ")?;
    let (header, tables) = on_tables.split_once(" {\n")?;
    let fused = fused.strip_prefix(header)?.strip_prefix(" {\n")?;
    let choice = format!("if !::lrgen_tests::back_ends::is_fused() {{ return {tables}; }}");
    let fused = joined(fused).unwrap_or_else(|| fused.to_owned());
    Some(format!("{before}fn {header} {{\n{choice}\n{fused}"))
}

//! Keeps a module from compiling with a part that was generated for another.
//!
//! The module calls a part's actions by number, so a stale part could compile and run the wrong ones.
//! Each part therefore ends with a hash of its text, and the module asks for the hashes that it knows.

/// The module that has `Self` includes a part with this hash.
#[diagnostic::on_unimplemented(
    message = "this parser's module and one of its parts are from different runs of lrgen: \
               generate the parser again",
    label = "the part that is included here does not belong to this module"
)]
pub trait Part<const HASH: u64> {
    /// What the module names, to ask for the part.
    const IS_INCLUDED: () = ();
}

/// Ends a part.
#[doc(hidden)]
#[macro_export]
macro_rules! end_part {
    ($hash:literal) => {
        impl $crate::__private::Part<$hash> for LrgenParts {}
    };
}

/// Stops the build unless a part with this hash is included. `$parts` is `LrgenParts`, and is where
/// rustc points.
#[doc(hidden)]
#[macro_export]
macro_rules! require_part {
    ($parts:ident, $hash:literal) => {
        const _: () = <$parts as $crate::__private::Part<$hash>>::IS_INCLUDED;
    };
}

//! How an action or a condition gets a parameter of the context that is no reference.
//!
//! One that uses the parameter in place must not change a clone of it. So it gets a clone only of a
//! type that can own no `Cell`, and else a reference. The choice is made by the order in which Rust
//! looks for a method: [`ViaCopy`] first, and [`ViaReference`] last.

use alloc::rc::Rc;
use core::panic::RefUnwindSafe;

/// A parameter of the context.
pub struct Parameter<'a, T>(pub &'a T);

/// Gives a copy.
pub trait ViaCopy<T> {
    /// The value for an action.
    fn lrgen_in_place(&self) -> T;
}

impl<T: Copy> ViaCopy<T> for &&Parameter<'_, T> {
    #[inline]
    fn lrgen_in_place(&self) -> T {
        *self.0
    }
}

/// Gives another `Rc` to the same value.
pub trait ViaRc<T> {
    /// The value for an action.
    fn lrgen_in_place(&self) -> T;
}

impl<T: ?Sized> ViaRc<Rc<T>> for &&Parameter<'_, Rc<T>> {
    #[inline]
    fn lrgen_in_place(&self) -> Rc<T> {
        Rc::clone(self.0)
    }
}

/// Gives a clone of a type that is `Sync`.
pub trait ViaClone<T> {
    /// The value for an action.
    fn lrgen_in_place(&self) -> T;
}

impl<T: Clone + Sync> ViaClone<T> for &Parameter<'_, T> {
    #[inline]
    fn lrgen_in_place(&self) -> T {
        self.0.clone()
    }
}

/// Lends the parameter.
pub trait ViaReference<T> {
    /// The value for an action.
    fn lrgen_in_place(&self) -> T;
}

impl<'a, T> ViaReference<&'a T> for Parameter<'a, T> {
    #[inline]
    fn lrgen_in_place(&self) -> &'a T {
        self.0
    }
}

/// Gives the variable `$name`, a reference to a parameter, the value for use in place.
#[doc(hidden)]
#[macro_export]
macro_rules! in_place {
    ($name:ident) => {
        #[allow(unused_variables)]
        let $name = {
            use $crate::__private::context::{
                ViaClone as _, ViaCopy as _, ViaRc as _, ViaReference as _,
            };
            (&&&$crate::__private::context::Parameter($name)).lrgen_in_place()
        };
    };
}

/// Gives the variable `$name`, a reference to a parameter, a clone of that.
#[doc(hidden)]
#[macro_export]
macro_rules! cloned {
    ($name:ident) => {
        #[allow(unused_variables)]
        let $name = $crate::__private::Clone::clone($name);
    };
}

impl<T: Clone + Sync> Parameter<'_, T> {
    /// Hides [`Lent::IS_CLONED`] for a type that [`ViaClone`] takes.
    pub const IS_CLONED: bool = true;
}

/// The answer for the other types.
pub trait Lent {
    /// Whether actions that use the parameter in place get a clone.
    const IS_CLONED: bool = false;
}

impl<T> Lent for Parameter<'_, T> {}

/// Chooses a type by a constant.
pub trait OnlyIf<const CONDITION: bool> {
    /// `Self` if the condition holds, and else `()`.
    type Chosen;
}

impl<T> OnlyIf<true> for T {
    type Chosen = T;
}

impl<T> OnlyIf<false> for T {
    type Chosen = ();
}

/// A `None` that rustc can judge only by its type.
#[must_use]
pub const fn none<T>() -> Option<T> {
    None
}

/// Stops the build if actions would get clones of a type that has a lock or an atomic of its own.
/// No trait says that, but rustc refuses a constant that refers to such a type.
#[doc(hidden)]
#[macro_export]
macro_rules! refuse_own_lock {
    ($type:ty, $advice:literal) => {
        const _: &$crate::__private::Option<
            <$type as $crate::__private::context::OnlyIf<
                {
                    #[allow(unused_imports)]
                    use $crate::__private::context::Lent as _;
                    <$crate::__private::context::Parameter<'_, $type>>::IS_CLONED
                },
            >>::Chosen,
        > = &$crate::__private::context::none();
    };
}

/// A type whose value cannot change through a shared reference, other than by a lock.
#[diagnostic::on_unimplemented(
    message = "an action may change the `{Self}` that this condition reads, too late for its token",
    label = "this may have a `Cell` or a `RefCell` inside",
    note = "an action uses it that may run after the next token is read, or for a tree not at all",
    note = "keep what the condition reads in a parameter or a field of its own: \
            `lrgen check` then names any action that changes it",
    note = "if it is generic or `dyn`, and has no cell, give it the bound `RefUnwindSafe`"
)]
pub trait WithoutCells {}

#[diagnostic::do_not_recommend]
impl<T: RefUnwindSafe + ?Sized> WithoutCells for T {}

/// Stops the build if an action could change `place` through a shared reference.
#[inline]
pub fn require_no_cells<T: WithoutCells + ?Sized>(_place: &T) {}

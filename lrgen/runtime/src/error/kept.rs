//! A value of the program's own inside a `ParseError`, whose type does not name it.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use core::any::Any;
use core::fmt::{self, Debug};

trait AnyValue: Any + Debug + Send + Sync {}

impl<T: Any + Debug + Send + Sync> AnyValue for T {}

/// A lexer's error or token of any type. Clones share it. It lies in an `Option`, so that it can be
/// taken out again.
#[derive(Clone)]
pub struct Kept(Shared<dyn AnyValue>);

/// A clone of an `extern` token, for a grammar with `#[keep_found]`.
pub fn keep_token<T: Clone + Debug + Send + Sync + 'static>(token: &T) -> Kept {
    Kept::new(token.clone())
}

/// A token in a method call, which picks [`ViaKept`] if an error can hold it, and else [`NotKept`].
pub struct Candidate<'a, T>(pub &'a T);

/// For a token that an error can hold.
pub trait ViaKept {
    /// A clone of the token.
    fn lrgen_keep(&self) -> Option<Kept>;
}

impl<T: Clone + Debug + Send + Sync + 'static> ViaKept for Candidate<'_, T> {
    fn lrgen_keep(&self) -> Option<Kept> {
        Some(keep_token(self.0))
    }
}

/// For every other token.
pub trait NotKept {
    /// Nothing.
    fn lrgen_keep(&self) -> Option<Kept> {
        None
    }
}

impl<T> NotKept for &Candidate<'_, T> {}

impl Kept {
    pub(super) fn new<T: Any + Debug + Send + Sync>(value: T) -> Self {
        Self(Shared::new(Some(value)))
    }

    pub(crate) fn get<T: Any>(&self) -> Option<&T> {
        (&*self.0 as &dyn Any).downcast_ref::<Option<T>>()?.as_ref()
    }

    /// None if it is no `T`, or if a clone has it too.
    pub(crate) fn take<T: Any>(&mut self) -> Option<T> {
        (Shared::get_mut(&mut self.0)? as &mut dyn Any).downcast_mut::<Option<T>>()?.take()
    }
}

impl Debug for Kept {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A token's type need not compare, so errors are equal by what else they have.
impl PartialEq for Kept {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl Eq for Kept {}

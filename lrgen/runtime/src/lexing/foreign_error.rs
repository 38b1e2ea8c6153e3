//! The error of a program's own lexer, kept whole inside a `ParseError`.
//!
//! Its type can only be asked to be `Debug`, since logos's default is `()`. To show its `Display`
//! text where it has one, generated code names the types that it might be, and method resolution
//! picks [`ViaDisplay`] or [`ViaLogos`] where they apply and [`NoText`] where they do not.
//! The methods have a prefix, since the traits that the grammar imports compete with them.

use alloc::format;
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
use alloc::string::{String, ToString};
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use core::any::Any;
use core::fmt::{self, Debug, Display};
use core::marker::PhantomData;

use logos::Logos;

/// Gives the `Display` text of an error whose type it knows.
pub type Describe = fn(&dyn Any) -> Option<String>;

trait AnyError: Any + Debug + Send + Sync {}

impl<L: Any + Debug + Send + Sync> AnyError for L {}

/// A lexer's error of any type.
#[derive(Clone)]
pub struct ForeignError {
    pub(crate) message: String,
    error: Shared<dyn AnyError>,
}

impl ForeignError {
    pub(crate) fn new<L: Any + Debug + Send + Sync>(error: L, describe: Describe) -> Self {
        let message: String = describe(&error).unwrap_or_else(|| {
            if (&error as &dyn Any).is::<()>() {
                "invalid token".to_string()
            } else {
                format!("invalid token: {error:?}")
            }
        });
        Self { message, error: Shared::new(error) }
    }

    pub(crate) fn downcast<L: Any>(&self) -> Option<&L> {
        (&*self.error as &dyn Any).downcast_ref()
    }
}

impl Debug for ForeignError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl PartialEq for ForeignError {
    fn eq(&self, other: &Self) -> bool {
        self.message == other.message
    }
}

impl Eq for ForeignError {}

/// Stands for the type `T` in a method call.
pub struct Type<T>(pub PhantomData<T>);

/// For a type that might itself be the error.
pub trait ViaDisplay {
    /// The text of `error`, if it has this type.
    fn lrgen_own_text(&self, error: &dyn Any) -> Option<String>;
}

impl<T: Any + Display> ViaDisplay for Type<T> {
    fn lrgen_own_text(&self, error: &dyn Any) -> Option<String> {
        error.downcast_ref::<T>().map(T::to_string)
    }
}

/// For a logos enum.
pub trait ViaLogos {
    /// The text of `error`, if it has this enum's error type.
    fn lrgen_logos_text(&self, error: &dyn Any) -> Option<String>;
}

impl<T: Logos<'static, Error: Any + Display>> ViaLogos for Type<T> {
    fn lrgen_logos_text(&self, error: &dyn Any) -> Option<String> {
        Type::<T::Error>(PhantomData).lrgen_own_text(error)
    }
}

/// For every other type.
pub trait NoText {
    /// Nothing.
    fn lrgen_own_text(&self, _error: &dyn Any) -> Option<String> {
        None
    }

    /// Nothing.
    fn lrgen_logos_text(&self, _error: &dyn Any) -> Option<String> {
        None
    }
}

impl<T> NoText for &Type<T> {}

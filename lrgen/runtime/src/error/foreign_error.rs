//! The error of a program's own lexer, kept whole inside a `ParseError`.
//!
//! Its type can only be asked to be `Debug`, since logos's default is `()`. To show its `Display`
//! text where it has one, generated code names the types that it might be, and method resolution
//! picks [`ViaDisplay`] or [`ViaLogos`] where they apply and [`NoText`] where they do not.
//! The methods have a prefix, since the traits that the grammar imports compete with them.

use alloc::format;
use alloc::string::{String, ToString};
use core::any::Any;
use core::fmt::{Debug, Display};
use core::marker::PhantomData;

use logos::Logos;

use super::Kept;

/// Gives the `Display` text of an error whose type it knows.
pub type Describe = fn(&dyn Any) -> Option<String>;

/// A lexer's error of any type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ForeignError {
    pub(crate) message: String,
    pub(crate) error: Kept,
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
        Self { message, error: Kept::new(error) }
    }
}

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

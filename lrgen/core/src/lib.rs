//! The code of `lrgen-runtime`: what the parsers that lrgen generates need at run time.
//!
//! Generated lexers and trees are behind the feature `lexer`, which `lrgen-runtime` turns on. If all
//! grammars of a program have an `extern` block, it can take this crate under the other's name, and
//! builds sooner:
//!
//! ```toml
//! lrgen-runtime = { package = "lrgen-core", version = "0.1" }
//! ```
//!
//! A program meets it in what a parser returns, most often a [`ParseError`]. The docs of
//! `lrgen-runtime` have an example. It needs `alloc`, but not `std`.

#![no_std]
#![warn(missing_docs)]
#![cfg_attr(
    not(feature = "lexer"),
    expect(dead_code, unused_imports, reason = "lexers and trees use more of the engine")
)]

extern crate alloc;

mod context;
mod engine;
mod error;
mod expectation;
mod glr;
mod lexing;
mod locations;
mod macros;
mod message;
mod mistakes;
mod parts;
mod push;
mod ranking;
mod recovery;
mod render;
mod trace;
#[cfg(feature = "lexer")]
pub mod tree;

pub use error::{ErrorKind, ParseError};
pub use lexing::LexError;
pub use locations::Locations;
#[cfg(feature = "lexer")]
pub use logos;
pub use recovery::{Recovered, Recovery, Repair};
pub use render::{Report, render, render_bytes};
pub use trace::{Step, StepAction};

/// The interface to generated code. It is not for programs, and has a version of its own.
#[doc(hidden)]
pub mod __private {
    pub use alloc::string::String;
    pub use alloc::vec::Vec;
    pub use core::any::Any;
    pub use core::clone::Clone;
    pub use core::cmp::max;
    pub use core::convert::Infallible;
    pub use core::default::Default;
    pub use core::fmt::Debug;
    pub use core::iter::{IntoIterator, Iterator};
    pub use core::marker::{PhantomData, Send, Sync};
    pub use core::mem::needs_drop;
    pub use core::ops::{Deref, FnMut, FnOnce, Range};
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u16, usize};
    pub use core::result::Result::{self, Err, Ok};

    pub use crate::engine::*;
    pub use crate::expectation::*;
    pub use crate::glr::*;
    pub use crate::lexing::*;
    pub use crate::mistakes::Mistakes;
    pub use crate::parts::Part;
    pub use crate::push::PushParser;
    pub use crate::recovery::{map_recovered, with_own_tokens};
    pub use crate::trace::{Glossary, run_traced};
    #[cfg(feature = "lexer")]
    pub use crate::tree::parsing::{compiled_tree, tree_with};
    #[cfg(feature = "lexer")]
    pub use crate::tree::tables::TreeTables;
    pub use crate::{
        ParseError, Recovered, Recovery, Step, cloned, fallible, in_place, refuse_own_lock,
    };

    /// What actions and conditions need to get at the context.
    pub mod context {
        pub use crate::context::*;
    }

    /// All that the generated module `nodes` names.
    #[cfg(feature = "lexer")]
    pub mod views {
        pub use core::clone::Clone;
        pub use core::iter::Iterator;
        pub use core::option::Option;

        pub use crate::tree::view::{fields, optional_field, required_field, widen};
        pub use crate::tree::{Node, Token};
        pub use crate::{choice_view, node_view};
    }

    /// Imported under the name of each variable, it hides any constant of the user's that has that
    /// name, and would turn a `let` into a comparison.
    pub fn shadow() {}
}

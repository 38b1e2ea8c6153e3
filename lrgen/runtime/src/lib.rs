//! What the parsers that lrgen generates need at run time.
//!
//! A build script makes the parser, with the crate `lrgen`. A program meets this crate in what that
//! parser returns, most often a [`ParseError`]. With `sum.lr` from the docs of `lrgen`:
//!
//! ```ignore
//! // src/main.rs
//! mod sum { include!(concat!(env!("OUT_DIR"), "/sum.rs")); }
//!
//! fn main() {
//!     let source = "1 + + 2";
//!     let error: lrgen_runtime::ParseError<_> = sum::parse_sum(source).unwrap_err();
//!     assert_eq!(error.to_string(), "expected `(` or Number, found `+`");
//!     assert_eq!(error.span(), 4..5);
//!     // The same, under its line of the source.
//!     eprintln!("{}", error.render("input.txt", source));
//! }
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Get all the errors of an input, from `recover_*` | [`Recovered`] |
//! | Walk a lossless tree, from `tree_*` | [`tree`] |
//! | Draw a message of your own as a syntax error is drawn | [`render()`], [`Report`] |
//! | Turn an offset into a line and a column | [`Lines`] |
//! | Watch each step of `trace_*` | [`Step`] |
//!
//! It needs `alloc`, but not `std`.

#![no_std]
#![warn(missing_docs)]
#![expect(clippy::inline_always, reason = "a grammar's tables become constants in the caller")]

extern crate alloc;

// The layers. Each uses only those of the groups before it.
mod error;
mod grammar;
mod reductions;
mod values;

mod stack;

mod glr;
mod lexing;

mod expectation;
mod trial;

mod engine;

mod prefix;
mod push;
mod recovery;
mod stream;
mod tokens;
mod trace;

pub mod tree;

// Apart from the layers.
mod context;
mod locations;
mod macros;
mod parts;
mod runs;

pub use error::{
    ErrorKind, LexError, Lines, ParseError, Position, Recovered, Recovery, Repair, Report, render,
    render_bytes,
};
pub use locations::Locations;
pub use logos;
#[doc(hidden)]
pub use lrgen_tables::require_interface;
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
    pub use core::marker::{Copy, PhantomData, Send, Sync};
    pub use core::mem::needs_drop;
    pub use core::ops::{ControlFlow, Deref, FnMut, FnOnce, Range};
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u16, usize};
    pub use core::result::Result::{self, Err, Ok};

    pub use lrgen_tables::Tables;
    pub use lrgen_tables::lexer::{Delimiter, LexerTables};

    pub use crate::engine::*;
    pub use crate::error::{
        Candidate, Culprit, Expected, Found, Kept, NoText, NotKept, Type, ViaDisplay, ViaKept,
        ViaLogos, display_token, keep_token, map_recovered, with_own_tokens,
    };
    pub use crate::expectation::{accepted, plain as expected_tokens};
    pub use crate::glr::Forks;
    pub use crate::grammar::Grammar;
    pub use crate::lexing::*;
    pub use crate::parts::Part;
    pub use crate::push::PushParser;
    pub use crate::runs::from_runs;
    pub use crate::stack::Stack;
    pub use crate::stream::*;
    pub use crate::tokens::{Steered, steered_tokens};
    pub use crate::trace::Tracer;
    pub use crate::tree::parsing::parse_tree;
    pub use crate::values::*;
    pub use crate::{
        ParseError, Recovered, Recovery, Step, cloned, define_report, fallible, in_place,
        refuse_own_lock,
    };

    /// All that a module's tables name.
    pub mod format {
        pub use core::option::Option::{None, Some};

        pub use lrgen_tables::lexer::*;
        pub use lrgen_tables::tree::*;
        pub use lrgen_tables::*;
    }

    /// What actions and conditions need to get at the context.
    pub mod context {
        pub use crate::context::*;
    }

    /// All that the generated module `nodes` names.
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

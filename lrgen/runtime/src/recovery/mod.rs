//! Parsing on after a syntax error: by a cheapest repair, by yacc's `error` token, or by skipping.
//!
//! To report more than the first error, a parser must guess what was meant. A bad guess causes a
//! cascade of errors that are not the writer's. A *repair* is a guess that needs no help from the
//! grammar: a few tokens to insert and delete, after which the input parses again.
//!
//! ```text
//! #![recover]
//! pub rule Call { "f" "(" Items ")", "f" "[" Items "]" }
//! rule Items { "n", Items "," "n" }
//! ```
//!
//! In `f n , n ]` the first `n` is rejected. Deleting it is no help, since `,` is rejected too.
//! Inserting `(` or `[` *works*: three tokens then follow without an error. Both cost one edit, so
//! the parser runs on after each. With `(` it fails at `]`, and with `[` it accepts, so `[` wins.
//!
//! The [`driver`] takes over at the error. The [`search`] tries edits on [`stacks`] of states
//! alone, with a [`preview`] of the tokens ahead, so no action runs until [`repairing`] makes the
//! edits that have won. If there are none, or the grammar has no `#![recover]`, it is left to
//! [`skipping`], which drops symbols and tokens.
//!
//! The search is Diekmann and Tratt's CPCT+, with these changes:
//!
//! - It is bounded by steps and not by the clock, so an input always gets the same repair.
//! - They report all the cheapest repairs. We want one, so of the trials that come to the same
//!   point only the first is kept.
//! - If the best repair soon meets another error, one with a further edit may be taken instead.
//! - The text after an edit is lexed again, since the edit may change the lexer's mode or layout.
//! - In a grammar that names its rules, [`preferences`] breaks ties as a person would, and mends a
//!   typo in one edit. Then [`advice`] decides whether the repair is sure enough to be advised.
//!
//! An input may have any number of errors, and a stack of any depth. The first hundred may each
//! cost a walk down the whole stack. Later ones are not listed, and [`budget`] keeps their cost linear.
//!
//! `tree_*` has a search of its own, in `tree/parsing/search.rs`: an editor wants other repairs.
//!
//! Lukas Diekmann and Laurence Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers",
//! ECOOP 2020.

mod advice;
mod budget;
mod driver;
mod preferences;
mod preview;
mod queue;
mod relexing;
mod repairing;
mod replay;
mod search;
mod skipping;
mod spelling;
mod stacks;
mod wording;

pub(crate) use self::relexing::BYTES_PER_STEP;
pub(crate) use self::stacks::{Effect, TrialStack, TrialStacks};

//! Shows a grammar's sets, states and tables, and the runs of `lrgen parse`.
//!
//! Only the text is there without the feature `cli`, since a build script may ask for it.

#[cfg(feature = "cli")]
pub mod dot;
mod facts;
mod grid;
#[cfg(feature = "cli")]
pub mod html;
#[cfg(feature = "cli")]
pub mod json;
#[cfg(feature = "cli")]
pub mod predictive;
#[cfg(feature = "cli")]
pub mod run;
mod text;

pub use self::text::text;
#[cfg(feature = "cli")]
pub use self::{facts::summary, text::section};

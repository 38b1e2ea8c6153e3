//! Text for a terminal: [`Printable`] makes a user's text safe to print, and [`TreePrinter`] draws
//! a tree.

mod escapes;
mod trees;

pub use escapes::{Printable, is_unprintable};
pub use trees::TreePrinter;

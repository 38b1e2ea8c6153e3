//! Shows a grammar's sets, states and tables as text, which a build script may ask for.

pub mod facts;
pub mod grid;
pub mod text;

pub use self::text::text;

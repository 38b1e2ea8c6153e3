//! Shows a grammar in other forms than the text of [`crate::report`], and the runs of `lrgen parse`.

pub mod dot;
pub mod html;
pub mod json;
pub mod predictive;
pub mod railroad;
pub mod run;

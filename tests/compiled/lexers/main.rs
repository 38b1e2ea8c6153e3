//! Generated lexers against models and against other lexers. As a binary of its own, this keeps
//! rustc's memory for `suite` down.

mod keywords;
mod real_lexers;
mod scanning;

//! What a grammar means, and what is said of a faulty one.

mod allow;
mod composing;
mod feedback;
mod messages;
mod notation;

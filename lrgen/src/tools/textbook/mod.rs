//! What a course in compilers does with a grammar, beside LR parsing.

pub mod predictive;
pub mod transform;

//! The inputs of the examples' corpora, for the tests that run their compiled parsers.

/// Each row in those corpora has 40 signs.
pub fn inputs(corpus: &str) -> impl Iterator<Item = &str> {
    let bodies = corpus.split("========================================\n").skip(2).step_by(2);
    bodies.map(|body| body.split_once("\n----------------------------------------\n").unwrap().0)
}

//! For a grammar without actions.

fn main() {
    crate::harness::work(|source| crate::parser::parse_START(source).ok());
}

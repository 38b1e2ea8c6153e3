//! For the grammar that gets one feature of the lexer after another.

fn mix(left: usize, right: usize) -> usize {
    left.rotate_left(5) ^ right
}

fn main() {
    // `as_ref` gives bytes to the grammar that reads those.
    crate::harness::work(|source| crate::parser::parse_START(source.as_ref()).ok());
}

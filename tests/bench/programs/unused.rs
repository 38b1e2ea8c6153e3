//! For the grammar with unused alternatives.

/// 232 bytes, as large as a node of a real syntax tree may be.
#[derive(Hash)]
pub struct Big([u64; 29]);

impl Big {
    fn new(text: &str) -> Self {
        Self([text.bytes().map(u64::from).sum(); 29])
    }

    /// Each action has its own `factor`, so that the compiler cannot merge two of them.
    fn mix(mut self, other: Self, factor: usize) -> Self {
        let index: usize = factor % self.0.len();
        self.0[index] = self.0[index].wrapping_mul(factor as u64).wrapping_add(other.0[index]);
        self.0[0] = self.0[0].rotate_left(1) ^ other.0[0];
        self
    }
}

fn main() {
    crate::harness::work(|source| crate::parser::parse_START(source).ok());
}

//! For an imported grammar with generated actions. A null character ends each sentence.

use crate::harness::{entry, input, work};
use crate::parser::{parse_START, recover_START};

#[derive(Hash)]
pub enum Node<'src> {
    Leaf(&'src str),
    /// The number of an alternative, and its children.
    Branch(u16, Box<[Self]>),
}

fn parse(sentence: &str) -> Option<Node<'_>> {
    parse_START(sentence).ok()
}

fn recover(sentence: &str) -> Option<Node<'_>> {
    let recovered = recover_START(sentence);
    recovered.value.filter(|_| recovered.errors.is_empty())
}

fn main() {
    let sentences = |source: &'static str| source.split_terminator('\0');
    match &*entry() {
        "valid" => {
            for sentence in sentences(input()).filter(|sentence| parse(sentence).is_some()) {
                print!("{sentence}\0");
            }
        }
        "recover" => work(|source| sentences(source).map(recover).collect::<Option<Vec<Node>>>()),
        _ => work(|source| sentences(source).map(parse).collect::<Option<Vec<Node>>>()),
    }
}

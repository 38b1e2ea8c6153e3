//! The runtime's `Words`, which describes its fields.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::codegen::rust_text::number;
use crate::lexer::{PatternSet, Recognizer, Words};

const STARTS: u8 = 1;
const CONTINUES: u8 = 2;
const FIRST_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;
/// With a quarter of the square of their number as slots, about one factor in eight is perfect.
const MOST_FACTORS: usize = 200;

/// A constant for the words of `patterns`, if they can take the shortcut.
pub fn table(patterns: &PatternSet) -> Option<TokenStream> {
    let Words { name, starts, continuations, keywords } =
        Words::of(patterns, &Recognizer::new(patterns)?)?;
    let mut roles: [u8; 256] = [0; 256];
    for (bytes, role) in [(starts, STARTS), (continuations, CONTINUES)] {
        for byte in bytes {
            roles[usize::from(byte)] = role;
        }
    }
    let packed =
        |word: &[u8]| word.iter().rev().fold(0, |packed, &byte| packed << 8 | u128::from(byte));
    let words: Vec<u128> = keywords.iter().map(|(word, _)| packed(word)).collect();
    let factors =
        std::iter::successors(Some(FIRST_FACTOR), |factor| Some(factor.wrapping_mul(FIRST_FACTOR)));
    let (factor, slots) =
        factors.take(MOST_FACTORS).find_map(|factor| Some((factor, slots(&words, factor)?)))?;

    let (roles, slots) = (Literal::byte_string(&roles), Literal::byte_string(&slots));
    let (name, factor) = (number(name), Literal::u64_unsuffixed(factor));
    let words = words.into_iter().map(Literal::u128_unsuffixed);
    let winners = keywords.iter().map(|&(_, rule)| number(rule));
    Some(quote! {
        rt::Words {
            roles: #roles,
            name: #name,
            factor: #factor,
            slots: #slots,
            keywords: &[(0, 0), #((#words, #winners)),*]
        }
    })
}

/// The number of the keyword in each slot, counted from 1. None if two have the same hash.
#[expect(clippy::cast_possible_truncation, reason = "it takes the halves apart")]
fn slots(words: &[u128], factor: u64) -> Option<Vec<u8>> {
    let mut slots: Vec<u8> = vec![0; (words.len().pow(2) / 4).next_power_of_two().max(16)];
    let bits: u32 = slots.len().ilog2();
    for (&word, number) in words.iter().zip(1..) {
        let product: u64 = (word as u64 ^ (word >> 64) as u64).wrapping_mul(factor);
        let slot: &mut u8 = &mut slots[(product >> (64 - bits)) as usize];
        (std::mem::replace(slot, number) == 0).then_some(())?;
    }
    Some(slots)
}

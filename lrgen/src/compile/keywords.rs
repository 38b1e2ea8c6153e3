//! A trie of keywords as a `KeywordTable`, which describes the layout.

use lrgen_tables::lexer::keywords::{
    FREE_LABEL, KEYWORD_LABEL, KeywordTable, cell, filter_bit, signature,
};

use super::{Arena, narrow};
use crate::collections::Set;
use crate::grammar::spellings::Spelling;
use crate::lexer::{Keywords, TrieState};

/// With 64 bits for each that is set, few names pass the filter by chance.
const FILTER_BYTES_PER_SIGNATURE: usize = 8;

pub fn table<'a>(keywords: &Keywords, arena: &'a Arena) -> KeywordTable<'a> {
    KeywordTable {
        cells: arena.copy(&cells(keywords)),
        filter: arena.copy(&filter(&keywords.spellings)),
        continues: arena.one(continues(&keywords.trie)),
    }
}

/// The trie, with its rows laid over one another.
fn cells(keywords: &Keywords) -> Vec<u8> {
    let bases: Vec<usize> = bases(&keywords.trie);
    let mut cells: Vec<[u8; 4]> = vec![cell(FREE_LABEL, false, 0); bases[bases.len() - 1] + 256];
    for (state, base) in keywords.trie.iter().zip(&bases) {
        for &(byte, target) in &state.edges {
            let ends_keyword: bool = !keywords.trie[target].matches.is_empty();
            cells[base + usize::from(byte)] = cell(byte, ends_keyword, narrow(bases[target]));
        }
        if let Some(&winner) = state.matches.first() {
            cells[base + usize::from(KEYWORD_LABEL)] = cell(KEYWORD_LABEL, false, narrow(winner));
        }
    }
    cells.into_flattened()
}

/// Where each state's row starts. They ascend, so no two states share one.
fn bases(trie: &[TrieState]) -> Vec<usize> {
    let (mut bases, mut is_taken): (Vec<usize>, Vec<bool>) = Default::default();
    for state in trie {
        let edges = state.edges.iter().map(|edge| edge.0);
        let labels = edges.chain(state.matches.first().map(|_| KEYWORD_LABEL));
        let labels: Vec<usize> = labels.map(usize::from).collect();
        let mut base: usize = bases.last().map_or(0, |last| last + 1);
        while labels.iter().any(|label| is_taken.get(base + label) == Some(&true)) {
            base += 1;
        }
        is_taken.resize(base + 256, false);
        for label in labels {
            is_taken[base + label] = true;
        }
        bases.push(base);
    }
    bases
}

fn filter(spellings: &[Spelling]) -> Vec<u8> {
    let signatures: Set<u32> = spellings.iter().flat_map(signatures).collect();
    let size: usize = (signatures.len() * FILTER_BYTES_PER_SIGNATURE).next_power_of_two();
    let mut filter: Vec<u8> = vec![0; size];
    for signature in signatures {
        let (index, mask): (usize, u8) = filter_bit(signature, size);
        filter[index] |= mask;
    }
    filter
}

/// The signature of every text that spells `word`, and perhaps a few more.
fn signatures(word: &Spelling) -> Vec<u32> {
    // The cases of a letter may differ in length.
    let total = |pick: fn(usize, usize) -> usize| -> usize {
        let length = |cases: &Vec<char>| cases.iter().map(|case| case.len_utf8()).reduce(pick);
        word.iter().filter_map(length).sum()
    };
    let lengths = total(usize::min)..=total(usize::max);
    let last_byte = |case: &char| case.to_string().bytes().last();
    let lasts: Vec<u8> = word[word.len() - 1].iter().filter_map(last_byte).collect();

    let mut signatures: Vec<u32> = Vec::new();
    for &first in &word[0] {
        for &second in word.get(1).unwrap_or(&vec![first]) {
            let head: Vec<u8> = String::from_iter([first, second]).into_bytes();
            for &last in &lasts {
                signatures.extend(
                    lengths.clone().map(|length| signature(head[0], head[1], last, length)),
                );
            }
        }
    }
    signatures
}

/// For each byte, whether a keyword has it after its first.
fn continues(trie: &[TrieState]) -> [u8; 256] {
    let mut table: [u8; 256] = [0; 256];
    for &(byte, _) in trie[1..].iter().flat_map(|state| &state.edges) {
        table[usize::from(byte)] = 1;
    }
    table
}

//! The fields of the runtime's `KeywordTable`, which describes their layout.

use crate::collections::Set;
use crate::lexer::{Keywords, Spelling, TrieState};

const KEYWORD_LABEL: u8 = 0xFF;
/// Its label is no byte of UTF-8, so no text follows it.
const FREE_CELL: u32 = 0xFE;
const ENDS_KEYWORD: u32 = 1 << 8;
const PAYLOAD_SHIFT: u32 = 9;
const CASE_BITS: u32 = 0x0020_2020;
const HASH_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

/// With 64 bits for each that is set, few names pass the filter by chance.
const FILTER_BYTES_PER_SIGNATURE: usize = 8;

/// The trie, with its rows laid over one another.
pub fn cells(keywords: &Keywords) -> Vec<u8> {
    let bases: Vec<usize> = bases(&keywords.trie);
    let cell = |label: u8, payload: usize| {
        u32::from(label) | u32::try_from(payload << PAYLOAD_SHIFT).expect("the trie has a limit")
    };
    let mut cells: Vec<u32> = vec![FREE_CELL; bases[bases.len() - 1] + 256];
    for (state, base) in keywords.trie.iter().zip(&bases) {
        for &(byte, target) in &state.edges {
            let flag: u32 = if keywords.trie[target].matches.is_empty() { 0 } else { ENDS_KEYWORD };
            cells[base + usize::from(byte)] = cell(byte, bases[target]) | flag;
        }
        if let Some(&winner) = state.matches.first() {
            let keyword: usize = keywords.rules.partition_point(|&rule| rule < winner);
            cells[base + usize::from(KEYWORD_LABEL)] = cell(KEYWORD_LABEL, keyword);
        }
    }
    cells.into_iter().flat_map(u32::to_le_bytes).collect()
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

pub fn filter(spellings: &[Spelling]) -> Vec<u8> {
    let signatures: Set<u32> = spellings.iter().flat_map(signatures).collect();
    let size: usize = (signatures.len() * FILTER_BYTES_PER_SIGNATURE).next_power_of_two();
    let mut filter: Vec<u8> = vec![0; size];
    for signature in signatures {
        let bit: usize = (u64::from(signature).wrapping_mul(HASH_FACTOR) >> 32) as usize;
        filter[bit / 8 % size] |= 1 << (bit % 8);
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
                let signature = |length: usize| [head[0], head[1], last, length.to_le_bytes()[0]];
                signatures.extend(
                    lengths.clone().map(|length| u32::from_le_bytes(signature(length)) | CASE_BITS),
                );
            }
        }
    }
    signatures
}

/// For each byte, whether a keyword has it after its first.
pub fn continues(trie: &[TrieState]) -> Vec<u8> {
    let mut table: Vec<u8> = vec![0; 256];
    for &(byte, _) in trie[1..].iter().flat_map(|state| &state.edges) {
        table[usize::from(byte)] = 1;
    }
    table
}

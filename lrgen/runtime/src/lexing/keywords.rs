//! Keywords that are looked up in a table, since logos is slow to compile many of them.
//!
//! logos matches the other patterns, and a callback asks whether a keyword beats that match. A
//! keyword may be longer than the match: beside the names `[a-z]+`, logos finds `end` in `end-if`.
//! So the table is a trie, which finds the longest keyword at the start of any text.
//!
//! Most matches are names, and two looks tell so without the trie, however many keywords there
//! are: no keyword has the name's *signature* (its first two bytes, its last and its length), and
//! none goes on with the byte after it.

use logos::{FilterResult, Lexer, Logos, Source};

use super::{LexError, Text};

/// The labels of a cell that is not in use, and of one that holds a state's keyword. Keywords are
/// UTF-8, which has neither byte.
const FREE_LABEL: u8 = 0xFE;
const KEYWORD_LABEL: usize = 0xFF;
const LABEL_MASK: u32 = 0xFF;
const ENDS_KEYWORD: u32 = 1 << 8;
const PAYLOAD_SHIFT: u32 = 9;
/// The bits in which the cases of ASCII letters differ, for the three bytes of a signature.
const CASE_BITS: u32 = 0x0020_2020;
const HASH_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

/// The keywords of one mode. Numbers are little-endian.
#[derive(Clone, Copy, Debug)]
pub struct KeywordTable {
    /// The trie, as `u32`s. A state is an index, the start is 0, and the edge on `byte` is the cell
    /// `state + byte` if that cell's low byte is `byte`. The next bit says whether a keyword ends
    /// there, and the rest is the next state. The cell `state + 255` holds that keyword's index.
    pub cells: &'static [u8],
    /// A set of bits, with one set for the hash of each keyword's signature.
    pub filter: &'static [u8],
    /// For each byte, 1 if a keyword has it after its first.
    pub continues: &'static [u8; 256],
}

/// A logos enum whose keywords have no patterns.
pub trait Keywords: Copy + 'static {
    /// The keywords, in the order in which they win ties.
    const VARIANTS: &'static [Self];
    /// What finds their indices.
    const TABLE: KeywordTable;
}

impl KeywordTable {
    /// False only if no keyword at `start` reaches as far as `end`.
    #[inline]
    fn may_reach(&self, source: &[u8], start: usize, end: usize) -> bool {
        let text: &[u8] = &source[start..end];
        let (second, last) = (text[usize::from(text.len() > 1)], text[text.len() - 1]);
        let signature: u32 =
            u32::from_le_bytes([text[0], second, last, text.len().to_le_bytes()[0]]) | CASE_BITS;
        let bit: usize = (u64::from(signature).wrapping_mul(HASH_FACTOR) >> 32) as usize;
        self.filter[bit / 8 % self.filter.len()] & (1 << (bit % 8)) != 0
            || source.get(end).is_some_and(|&next| self.continues[usize::from(next)] != 0)
    }
}

/// What the trie finds at the start of a text.
struct Walk {
    /// The index of the longest keyword, and its length, which is 0 if there is none.
    keyword: usize,
    length: usize,
    /// How many bytes are the start of some keyword.
    read: usize,
}

#[inline]
fn walk(cells: &[u8], text: &[u8]) -> Walk {
    let cell = |index: usize| u32::from_le_bytes(cells.as_chunks().0[index]);
    let (mut state, mut read): (usize, usize) = (0, 0);
    let (mut last_end, mut length): (usize, usize) = (0, 0);
    for &byte in text {
        let edge: u32 = cell(state + usize::from(byte));
        if edge & LABEL_MASK != u32::from(byte) || byte >= FREE_LABEL {
            break;
        }
        (state, read) = ((edge >> PAYLOAD_SHIFT) as usize, read + 1);
        if edge & ENDS_KEYWORD != 0 {
            (last_end, length) = (state, read);
        }
    }
    Walk { keyword: (cell(last_end + KEYWORD_LABEL) >> PAYLOAD_SHIFT) as usize, length, read }
}

/// The callback of a pattern that may start as a keyword does. It yields a keyword that is longer
/// than the match, or as long and one of the `earlier` first. Otherwise it runs `scan_rest`, and
/// yields the pattern's `own` variant, which a skip lacks.
#[inline]
pub fn keyword_or<'src, T: Keywords + Logos<'src, Source: Text>>(
    lexer: &mut Lexer<'src, T>,
    earlier: usize,
    own: Option<T>,
    scan_rest: impl FnOnce(&mut Lexer<'src, T>) -> Result<(), LexError>,
) -> FilterResult<T, LexError> {
    let (source, span) = (lexer.source().bytes(), lexer.span());
    if T::TABLE.may_reach(source, span.start, span.end)
        && let Some(keyword) = take_keyword(lexer, earlier)
    {
        return FilterResult::Emit(keyword);
    }
    match scan_rest(lexer) {
        Ok(()) => own.map_or(FilterResult::Skip, FilterResult::Emit),
        Err(error) => FilterResult::Error(error),
    }
}

/// The callback of a keyword's first character, where no other pattern matches.
///
/// # Errors
///
/// If no keyword does either. As in logos, the error spans the longest text that starts a token.
/// `unfinished` makes the lexer that tells how much of it starts one of the other patterns.
#[inline]
pub fn keyword_or_error<'src, T, U>(
    lexer: &mut Lexer<'src, T>,
    unfinished: fn(&'src T::Source) -> Lexer<'src, U>,
) -> Result<T, LexError>
where
    T: Keywords + Logos<'src, Source: Text>,
    U: Logos<'src, Source = T::Source>,
{
    take_keyword(lexer, T::VARIANTS.len()).ok_or_else(|| take_error(lexer, unfinished))
}

/// Not inlined, since logos copies its callbacks into each of its states.
#[inline(never)]
fn take_keyword<'src, T: Keywords + Logos<'src, Source: Text>>(
    lexer: &mut Lexer<'src, T>,
    earlier: usize,
) -> Option<T> {
    let text: &[u8] = &lexer.source().bytes()[lexer.span().start..];
    let Walk { keyword, length, .. } = walk(T::TABLE.cells, text);
    let excess: usize = length.checked_sub(lexer.span().len())?;
    if excess > 0 {
        lexer.bump(excess);
    } else if keyword >= earlier {
        return None;
    }
    Some(T::VARIANTS[keyword])
}

#[cold]
fn take_error<'src, T: Keywords + Logos<'src, Source: Text>, U: Logos<'src, Source = T::Source>>(
    lexer: &mut Lexer<'src, T>,
    unfinished: fn(&'src T::Source) -> Lexer<'src, U>,
) -> LexError {
    let text: &T::Source = lexer.source().rest(lexer.span().start);
    let mut others: Lexer<'src, U> = unfinished(text);
    let _: Option<Result<U, U::Error>> = others.next();
    let read: usize = walk(T::TABLE.cells, text.bytes()).read.max(others.span().end);
    lexer.bump(text.find_boundary(read) - lexer.span().len());
    LexError::NoMatch
}

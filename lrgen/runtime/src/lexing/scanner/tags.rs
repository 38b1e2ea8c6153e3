//! Modes that remember: finds the tags in the token that enters a mode, and matches the patterns that recall them.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::lexer::automaton::{Automaton, DEAD, Run, START};
use lrgen_tables::lexer::{Part, Parted};
use lrgen_tables::steps;

use super::competing::Spot;
use super::loose_ends::{LooseEnd, is_unfinished};
use super::{Matcher, Scanner, Top};

/// A tag of up to this many bytes is compared anew wherever a pattern asks for it.
const SHORT_TAG: usize = 64;

/// What a mode remembers. It has a copy of the text, since a stream may drop its own.
#[derive(Clone, Default)]
pub(super) struct Tags {
    /// The offset of the token in the whole input.
    offset: usize,
    text: Vec<u8>,
    /// The number of each tag, and its bytes in the text.
    spans: Vec<(u16, Range<usize>)>,
}

impl Tags {
    /// A token that a repair has made up has empty tags.
    fn text(&self, tag: u16) -> &[u8] {
        let found = self.spans.iter().find(|(number, _)| *number == tag);
        found.map_or(&[], |(_, span)| &self.text[span.clone()])
    }
}

fn automaton<'a>(part: &'a Part<'a>) -> Option<&'a Automaton<'a>> {
    match part {
        Part::Text(automaton) | Part::Tag(_, automaton) => Some(automaton),
        Part::Recall(_) => None,
    }
}

/// The end of the longest match of a `run` from `offset`, which may be empty.
fn end_of(automaton: &Automaton, run: &Run, offset: usize) -> Option<usize> {
    run.longest.map(|(_, end)| end).or(automaton.verdict(START).map(|_| offset))
}

/// Lists the tags in `text`, if each part can take all that it matches. That is the usual case.
fn cut_greedily(parts: &[Part], text: &[u8], spans: &mut Vec<(u16, Range<usize>)>) -> Option<()> {
    let mut offset: usize = 0;
    for part in parts {
        let automaton: &Automaton = automaton(part)?;
        let end: usize = end_of(automaton, &automaton.run(text, offset), offset)?;
        if let Part::Tag(number, _) = *part {
            spans.push((number, offset..end));
        }
        offset = end;
    }
    (offset == text.len()).then_some(())
}

/// The offsets at which the `parts` start in `text`. Of several ways to match, it is the one in which the
/// earlier parts are the longest. All ways are followed side by side, so it takes linear time.
fn cut(parts: &[Part], text: &[u8]) -> Option<Vec<usize>> {
    // By part and state, the starts of the parts so far.
    let mut ways: BTreeMap<(usize, u16), Vec<usize>> = BTreeMap::new();
    let add = |ways: &mut BTreeMap<_, Vec<usize>>, key: (usize, u16), starts: Vec<usize>| {
        let known: &mut Vec<usize> = ways.entry(key).or_default();
        *known = starts.max(core::mem::take(known));
    };
    add(&mut ways, (0, START), vec![0]);
    let mut offset: usize = 0;
    loop {
        for (index, part) in parts.iter().enumerate() {
            let automaton: &Automaton = automaton(part)?;
            let within = ways.range((index, 0)..(index + 1, 0));
            let finished = within.filter(|((_, state), _)| automaton.verdict(*state).is_some());
            if let Some(starts) = finished.map(|(_, starts)| starts).max() {
                let starts: Vec<usize> = [starts, &[offset][..]].concat();
                add(&mut ways, (index + 1, START), starts);
            }
        }
        let whole: Option<Vec<usize>> = ways.remove(&(parts.len(), START));
        if offset == text.len() || ways.is_empty() {
            return whole.filter(|_| offset == text.len());
        }
        // One automaton may take a character in one step, and another byte by byte.
        let step = |index: usize, state: u16, offset: usize| {
            automaton(&parts[index]).map_or((DEAD, 1), |part| part.step(state, &text[offset..]))
        };
        let lengths = ways.keys().map(|&(index, state)| step(index, state, offset).1);
        let end: usize = offset + lengths.max()?;
        for ((index, mut state), starts) in core::mem::take(&mut ways) {
            let mut read: usize = offset;
            while read < end {
                let (next, length): (u16, usize) = step(index, state, read);
                (state, read) = (next, read + length);
            }
            if state != DEAD {
                add(&mut ways, (index, state), starts);
            }
        }
        steps::count(1);
        offset = end;
    }
}

fn are_equal(one: &[u8], other: &[u8], ignores_case: bool) -> bool {
    if ignores_case { one.eq_ignore_ascii_case(other) } else { one == other }
}

/// The offsets in `text` at which `tag` starts, by the search of Knuth, Morris and Pratt.
fn find_all(tag: &[u8], text: &[u8], ignores_case: bool) -> Vec<usize> {
    let mut borders: Vec<usize> = vec![0; tag.len() + 1];
    let after = |borders: &[usize], mut matched: usize, byte: u8| loop {
        if tag.get(matched).is_some_and(|&next| are_equal(&[next], &[byte], ignores_case)) {
            return matched + 1;
        } else if matched == 0 {
            return 0;
        }
        matched = borders[matched];
    };
    for length in 2..=tag.len() {
        borders[length] = after(&borders, borders[length - 1], tag[length - 1]);
    }
    let (mut matched, mut starts): (usize, Vec<usize>) = (0, Vec::new());
    for (end, &byte) in (1..).zip(text) {
        matched = after(&borders, matched, byte);
        if matched == tag.len() {
            starts.push(end - tag.len());
        }
    }
    steps::count(tag.len() + text.len());
    starts
}

/// Where long tags stand. To compare one at each offset of a text that nearly has it would take quadratic
/// time. So the source is cut into blocks of the tag's length, and each is searched once.
#[derive(Default)]
pub(super) struct Occurrences(BTreeMap<Block, Vec<usize>>);

/// The offset of the token that has a tag, the tag's number, whether case is ignored, and the offset of a block.
type Block = (usize, u16, bool, usize);

impl Occurrences {
    fn has(
        &mut self,
        tags: &Tags,
        tag: u16,
        ignores_case: bool,
        source: &[u8],
        offset: usize,
    ) -> bool {
        let text: &[u8] = tags.text(tag);
        let start: usize = offset - offset % text.len();
        let block: &[u8] = &source[start..source.len().min(start + 2 * text.len())];
        let known = self.0.entry((tags.offset, tag, ignores_case, start));
        let starts: &Vec<usize> = known.or_insert_with(|| find_all(text, block, ignores_case));
        starts.binary_search(&(offset - start)).is_ok()
    }
}

impl<'src, M: Matcher<'src>> Scanner<'src, M> {
    /// Gives the topmost of the `modes` the tags of the token at `span`, which has this `pattern`.
    pub(super) fn keep_tags(&mut self, modes: Top, pattern: &Parted, span: Range<usize>) {
        let (all, text): (&mut Vec<Tags>, &[u8]) =
            (&mut self.nesting.tags, &self.source[span.clone()]);
        all.resize_with(all.len().max(modes.count()), Tags::default);
        let Tags { offset, text: copy, spans } = &mut all[modes.count() - 1];
        *offset = self.matcher.base() + span.start;
        copy.clear();
        copy.extend_from_slice(text);
        spans.clear();
        if cut_greedily(pattern.parts, text, spans).is_none() {
            spans.clear();
            let starts: Vec<usize> = cut(pattern.parts, text).unwrap_or_default();
            for (part, bounds) in pattern.parts.iter().zip(starts.windows(2)) {
                if let Part::Tag(number, _) = *part {
                    spans.push((number, bounds[0]..bounds[1]));
                }
            }
        }
    }

    /// The end of the match at `spot` of the rule `index`, which has this `pattern`. The generator has made
    /// sure that no part need give back some of what it matches.
    pub(super) fn recall(&mut self, index: u16, pattern: &Parted, spot: Spot) -> Option<usize> {
        let (source, ignores_case): (&[u8], bool) = (self.source, pattern.ignores_case);
        let (mut end, mut is_cut_off): (Option<usize>, bool) = (Some(spot.offset), false);
        let tags: &Tags = self.nesting.tags.get(spot.modes.count().checked_sub(1)?)?;
        for part in pattern.parts {
            let Some(offset) = end else { break };
            end = match *part {
                Part::Text(ref automaton) | Part::Tag(_, ref automaton) => {
                    let run: Run = self.memory.runs.run(automaton, source, offset);
                    is_cut_off |= is_unfinished(automaton, &run);
                    end_of(automaton, &run, offset)
                }
                Part::Recall(tag) => {
                    let (text, rest): (&[u8], &[u8]) = (tags.text(tag), &source[offset..]);
                    let head: usize = SHORT_TAG.min(text.len()).min(rest.len());
                    let has_head: bool = are_equal(&text[..head], &rest[..head], ignores_case);
                    is_cut_off |= has_head && rest.len() < text.len();
                    let is_there: bool = has_head
                        && rest.len() >= text.len()
                        && (head == text.len()
                            || self.memory.occurrences.has(
                                tags,
                                tag,
                                ignores_case,
                                source,
                                offset,
                            ));
                    is_there.then_some(offset + text.len())
                }
            };
        }
        if is_cut_off {
            self.ending
                .note(M::WATCHES_END, LooseEnd::retry(Some(index), spot.offset, source.len()));
        }
        end.filter(|&end| end > spot.offset)
    }
}

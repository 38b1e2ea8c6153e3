//! The keywords of one mode, as a trie of their own.
//!
//! A pattern for names matches every prefix of every keyword, so one automaton for all patterns
//! has a copy of the name's states for each letter of each keyword. That is slow to analyse, and
//! slower to compile. Apart from the rest, the keywords are a small automaton with few edges.
//!
//! A keyword is any token that spells out a word, however it is written: `"select"`,
//! `r"(?i)select"` and `r"temp(orary)?"` all are. The trie reads bytes, and the cases of a letter
//! lead to one state where no keyword tells them apart. For `(?i)as`, with its long s of two bytes:
//!
//! ```text
//! 0 --a,A--> 1 --s,S-----------------> 2 (the keyword)
//!            1 --0xC5--> 3 --0xBF----> 2
//! ```

use std::rc::Rc;

use regex_syntax::hir::ClassUnicode;

use super::characters::{class_of, first_characters, overlap};
use crate::collections::{Interner, distinct, to_vec};
use crate::grammar::spellings::{self, Spelling};
use crate::grammar::{Grammar, LexRule, Mode};
use crate::limits;

/// A trie of up to this many states is left out, if no other pattern starts as its keywords do. For JSON's
/// `true`, `false` and `null`, logos is faster by a quarter. Beside names, the trie is faster.
const MOST_STATES_FOR_LOGOS: usize = 32;
/// A mode that inherits this many times the keywords that it declares, and one more, leaves its own to logos.
/// It then shares the trie of its base.
const SHARING_RATIO: usize = 64;

#[derive(Clone, Debug)]
pub struct Keywords {
    /// The numbers of the rules, in ascending order.
    pub rules: Vec<usize>,
    pub spellings: Vec<Spelling>,
    /// The first state is the start.
    pub trie: Vec<TrieState>,
    /// The characters that they start with.
    pub starts: ClassUnicode,
    /// All their characters beyond ASCII.
    pub letters: Vec<char>,
}

#[derive(Clone, Debug, Default)]
pub struct TrieState {
    /// Each byte that may come next, with the index of the state after it.
    pub edges: Vec<(u8, usize)>,
    /// The numbers of the rules that match the text which leads here, in ascending order.
    pub matches: Vec<usize>,
}

impl TrieState {
    pub fn after(&self, byte: u8) -> Option<usize> {
        self.edges.iter().find(|edge| edge.0 == byte).map(|edge| edge.1)
    }
}

/// The tries of a grammar. Modes that have the same keywords share one.
pub struct Tries {
    /// For each rule that has been asked about, by its number, what it spells out if it is a keyword.
    spellings: Vec<Option<Vec<Spelling>>>,
    /// The first has no keywords.
    known: Vec<Rc<Keywords>>,
    reads_bytes: bool,
}

impl Tries {
    pub fn new(grammar: &Grammar) -> Self {
        let known: Vec<Rc<Keywords>> = vec![Rc::new(Keywords::none())];
        Self { spellings: Vec::new(), known, reads_bytes: grammar.reads_bytes() }
    }

    /// Whether the tries together are past their limit. No more are built then.
    pub fn is_full(&self) -> bool {
        self.known.iter().map(|keywords| keywords.rules.len()).sum::<usize>() > limits::ALL_KEYWORDS
    }

    fn is_keyword(&mut self, rule: &LexRule) -> bool {
        if self.spellings.len() <= rule.number {
            self.spellings.resize(rule.number + 1, None);
        }
        let words: &Vec<Spelling> = self.spellings[rule.number].get_or_insert_with(|| {
            let is_plain_token: bool =
                rule.terminal.is_some() && rule.rest.is_none() && !rule.recalls();
            let words =
                spellings::of(&rule.hir).filter(|words| is_plain_token && has_letter(words));
            // logos is told the first characters of keywords, which must then be single bytes.
            let starts_well =
                |word: &Spelling| !self.reads_bytes || word[0].iter().all(char::is_ascii);
            words.filter(|words| words.iter().all(starts_well)).unwrap_or_default()
        });
        !words.is_empty()
    }

    /// The keywords among some `rules` of the mode at `index`. None if they are past a limit.
    pub fn among(
        &mut self,
        mode: &Mode,
        index: usize,
        rules: &[Rc<LexRule>],
    ) -> Option<Rc<Keywords>> {
        let (mut own, mut inherited): (Vec<usize>, Vec<usize>) = Default::default();
        for rule in rules {
            if self.is_keyword(rule) {
                if rule.home == index { &mut own } else { &mut inherited }.push(rule.number);
            }
        }
        if inherited.len() >= (own.len() + 1) * SHARING_RATIO {
            own.clear();
        }
        own.append(&mut inherited);
        let keywords: Rc<Keywords> = self.of(own)?;
        let is_neighbour = |rule: &Rc<LexRule>| {
            !keywords.contains(rule.number)
                && overlap(&first_characters(&rule.hir, self.reads_bytes), &keywords.starts)
        };
        let is_worth_it: bool =
            keywords.trie.len() > MOST_STATES_FOR_LOGOS || mode.rules.iter().any(is_neighbour);
        Some(if is_worth_it { keywords } else { self.known[0].clone() })
    }

    fn of(&mut self, rules: Vec<usize>) -> Option<Rc<Keywords>> {
        if let Some(known) = self.known.iter().find(|known| known.rules == rules) {
            return Some(known.clone());
        }
        (!self.is_full()).then_some(())?;
        let (mut keywords, mut owners): (Keywords, Vec<usize>) = (Keywords::none(), Vec::new());
        for &rule in &rules {
            keywords.spellings.extend_from_slice(self.spellings[rule].as_ref()?);
            owners.resize(keywords.spellings.len(), rule);
        }
        let is_small: bool = keywords.grow_trie(&owners).is_some();
        let letters = keywords.spellings.iter().flatten().flatten().copied();
        keywords.letters = distinct(letters.filter(|letter| !letter.is_ascii()));
        keywords.starts =
            class_of(to_vec(keywords.spellings.iter().map(|word| &word[0][..])).concat());
        keywords.rules = rules;
        // Keywords that are too many for a trie are too many for the DFA, which is reported.
        self.known.push(Rc::new(if is_small { keywords } else { Keywords::none() }));
        self.known.last().filter(|_| !self.is_full()).cloned()
    }
}

impl Keywords {
    fn none() -> Self {
        let (rules, spellings, letters) = Default::default();
        Self { rules, spellings, trie: vec![TrieState::default()], starts: class_of([]), letters }
    }

    pub fn contains(&self, rule: usize) -> bool {
        self.rules.binary_search(&rule).is_ok()
    }

    /// The subset construction, one letter at a time. `owners` has the rule of each spelling.
    fn grow_trie(&mut self, owners: &[usize]) -> Option<()> {
        // The states at this depth, each by the spellings that fit the text which leads to it.
        let mut level: Vec<(Vec<usize>, usize)> = vec![((0..owners.len()).collect(), 0)];
        let mut depth: usize = 0;
        while !level.is_empty() {
            let mut known: Interner<usize, Vec<usize>> = Interner::default();
            for (fitting, state) in std::mem::take(&mut level) {
                let mut steps: Vec<(char, usize)> = Vec::new();
                for spelling in fitting {
                    match self.spellings[spelling].get(depth) {
                        Some(cases) => steps.extend(cases.iter().map(|&case| (case, spelling))),
                        None => self.trie[state].matches.push(owners[spelling]),
                    }
                }
                for same in distinct(steps).chunk_by(|left, right| left.0 == right.0) {
                    let fitting: Vec<usize> = same.iter().map(|step| step.1).collect();
                    let index: usize = known.intern(&fitting);
                    if index == level.len() {
                        level.push((fitting, self.add_state()));
                    }
                    self.connect(state, same[0].0, level[index].1);
                }
                if self.trie.len() > limits::LEXER_STATES {
                    return None;
                }
            }
            depth += 1;
        }
        Some(())
    }

    fn add_state(&mut self) -> usize {
        self.trie.push(TrieState::default());
        self.trie.len() - 1
    }

    /// Adds the edges for the bytes of `letter`, with states between them.
    fn connect(&mut self, mut state: usize, letter: char, target: usize) {
        let buffer: &mut [u8] = &mut [0; 4];
        let bytes: &[u8] = letter.encode_utf8(buffer).as_bytes();
        for &byte in &bytes[..bytes.len() - 1] {
            state = self.trie[state].after(byte).unwrap_or_else(|| {
                let between: usize = self.add_state();
                self.trie[state].edges.push((byte, between));
                between
            });
        }
        self.trie[state].edges.push((bytes[bytes.len() - 1], target));
    }
}

/// Operators are few and short, and are best left with the other patterns.
fn has_letter(words: &[Spelling]) -> bool {
    let mut characters = words.iter().flatten().flatten();
    characters.any(|character| character.is_ascii_alphanumeric() || !character.is_ascii())
}

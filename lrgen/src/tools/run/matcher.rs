//! What the runtime's scanner needs beside its tables: a matcher that has no logos and no Rust.

use std::cell::OnceCell;
use std::ops::Range;

use lrgen_runtime::__private as rt;
use lrgen_tables::Terminals;
use lrgen_tables::lexer::{Automaton, LexRule, LexerTables, Mode, start};

use crate::collections::{Id, Map};
use crate::compile::{Arena, narrow, terminals};
use crate::diagnostics::wording::{closest, did_you_mean};
use crate::grammar::{END, Grammar, TerminalId};

const SCANNER: &str = "the grammar scans it `with` a Rust function";
const CONDITION: &str = "the grammar has an `if` in Rust for it";

/// An input, and how it is read.
#[derive(Clone, Copy)]
pub enum Text<'a> {
    /// By the grammar's own patterns, which it must have.
    Source(&'a [u8]),
    /// As the names of tokens, with blanks between them.
    Names(&'a str),
}

impl<'a> Text<'a> {
    pub fn bytes(self) -> &'a [u8] {
        match self {
            Self::Source(bytes) => bytes,
            Self::Names(names) => names.as_bytes(),
        }
    }
}

/// Text that only the compiled lexer could go on with.
#[derive(Clone, Debug)]
pub struct Obstacle {
    pub reason: &'static str,
    pub span: Range<usize>,
}

/// All that it takes to make tokens of any [`Text`].
pub struct Reader<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) terminals: Terminals<'a>,
    source_tables: Option<&'a LexerTables<'a>>,
    /// They have a rule for each terminal.
    name_tables: &'a LexerTables<'a>,
    spellings: Map<String, TerminalId>,
}

impl<'a> Reader<'a> {
    pub fn new(
        grammar: &'a Grammar,
        source_tables: Option<&'a LexerTables<'a>>,
        arena: &'a Arena,
    ) -> Self {
        Self {
            grammar,
            terminals: terminals::table(grammar, arena),
            source_tables,
            name_tables: name_tables(grammar, arena),
            spellings: spellings(grammar),
        }
    }

    /// `obstacle` gets the first place where the matcher has had to stand in for the grammar's Rust.
    pub fn matcher<'m, 'src>(
        &'m self,
        text: Text<'src>,
        obstacle: &'m OnceCell<Obstacle>,
    ) -> Matcher<'m, 'src>
    where
        'a: 'src,
        'src: 'm,
    {
        let tables: &LexerTables = match text {
            Text::Source(_) => self.source_tables.expect("the grammar has a lexer"),
            Text::Names(_) => self.name_tables,
        };
        Matcher { spellings: &self.spellings, tables, text, obstacle }
    }

    /// What to add to the error about a `word` that names no token.
    pub(super) fn unknown_name(&self, word: &str) -> String {
        let similar: Option<&str> = closest(word, self.spellings.keys().map(String::as_str));
        let hint: Option<String> = similar.map(|name| format!(" ({})", did_you_mean(name)));
        format!(", which is no token's name{}", hint.unwrap_or_default())
    }
}

/// A literal may be written with quotes or without.
fn spellings(grammar: &Grammar) -> Map<String, TerminalId> {
    let mut spellings: Map<String, TerminalId> = Map::default();
    let terminals = || grammar.terminals.enumerate().filter(|&(id, _)| id != END);
    for (id, terminal) in terminals() {
        if let (Some(literal), None) = (&terminal.literal, terminal.variant_of) {
            spellings.insert(literal.clone(), id);
            spellings.insert(format!("'{}'", literal.escape_default()), id);
        }
    }
    spellings.extend(terminals().map(|(id, terminal)| (terminal.name.clone(), id)));
    spellings
}

fn name_tables<'a>(grammar: &Grammar, arena: &'a Arena) -> &'a LexerTables<'a> {
    let entry =
        |byte: usize| if narrow::<u8>(byte).is_ascii_whitespace() { start::BLANK } else { 0 };
    // Two states of one column, which match nothing.
    let patterns =
        Automaton { number: 0, columns: &[0; 256], width: 4, cells: &[0; 16], characters: &[] };
    let mode = Mode {
        starts: arena.one(std::array::from_fn(entry)),
        words: None,
        has_long: false,
        patterns,
        keywords: None,
        rivals: &[],
        lineups: &[],
        lineup_by_state: &[],
        switches: &[],
        base: None,
    };
    arena.one(LexerTables {
        modes: arena.copy(&[mode]),
        first_modes: &[],
        taggings: &[],
        marks: 0,
        variants: &[],
        rules: arena.all(grammar.terminals.ids().map(|id| LexRule::of(id.short()))),
        automata: arena.copy(&[patterns]),
        reach: 0,
        layout: None,
        insertion: None,
        breaks: &[],
        invalid: narrow(grammar.terminals.len()),
        is_utf8: true,
        has_switches: false,
        has_rivals: false,
        is_contextual: false,
        rereads: true,
    })
}

pub struct Matcher<'m, 'src> {
    spellings: &'m Map<String, TerminalId>,
    tables: &'src LexerTables<'src>,
    text: Text<'src>,
    obstacle: &'m OnceCell<Obstacle>,
}

impl Matcher<'_, '_> {
    /// The word at `offset`, if the text is names.
    fn name_at(&self, offset: usize) -> Option<&str> {
        let Text::Names(names) = self.text else { return None };
        names[offset..].split_ascii_whitespace().next()
    }
}

impl<'src> rt::Matcher<'src> for Matcher<'_, 'src> {
    type Text = &'src [u8];
    const HAS_CONTEXT: bool = true;

    fn tables(&self) -> &'src LexerTables<'src> {
        self.tables
    }

    fn source(&self) -> &'src [u8] {
        self.text.bytes()
    }

    fn end_of_failure(&self, offset: usize, read: usize) -> usize {
        self.name_at(offset).map_or(read, |word| offset + word.len())
    }

    fn text(&self, span: Range<usize>) -> &'src [u8] {
        &self.source()[span]
    }
}

impl rt::Hooks for Matcher<'_, '_> {
    fn longest(&mut self, _mode: u16, offset: usize) -> Option<(u16, usize)> {
        let word: &str = self.name_at(offset)?;
        Some((self.spellings.get(word)?.short(), offset + word.len()))
    }

    fn scan_rest(&mut self, _function: u16, span: Range<usize>) -> Option<usize> {
        self.obstacle.get_or_init(|| Obstacle { reason: SCANNER, span });
        None
    }

    /// A condition that holds ends the search for the token.
    fn holds(&mut self, _condition: u16, span: Range<usize>) -> bool {
        self.obstacle.get_or_init(|| Obstacle { reason: CONDITION, span });
        true
    }
}

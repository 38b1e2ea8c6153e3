//! Writes terminals as a text that the lexer reads as those terminals.
//!
//! A first try may fail: a name may come out as a keyword, or a guard may not hold. The first token that is
//! misread is then written in another way, with its neighbours, and the text is read again.

use fastrand::Rng;
use lrgen_tables::lexer::gap::{LINE_START, NEW_LINE, SPACED};

use super::deriving::pick;
use super::patterns::{self, Tags};
use crate::collections::{BitSet, Id};
use crate::grammar::{END, Grammar, LexRule, ModeSwitch, TerminalId, TerminalSet, is_match};
use crate::syntax::Marks;
use crate::tools::run::{Lent, Parse, Text};

/// How often one token is written anew, and all those of a sentence together.
const MOST_RETRIES: u32 = 12;
const MOST_READINGS: u32 = 60;

/// What a sentence is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Bytes,
    Utf8,
    /// The names of its tokens.
    Names,
}

/// A terminal, and all that decides how it is written.
struct Draft {
    terminal: TerminalId,
    seed: u64,
    retries: u32,
}

pub struct Speller<'a> {
    lent: &'a Lent<'a>,
    grammar: &'a Grammar,
    form: Form,
    /// For each mode, whether it skips a blank.
    skips_blank: Vec<bool>,
    pub has_met_rust: bool,
}

/// A text so far, and the state in which it leaves the lexer.
#[derive(Default)]
struct Page {
    text: Vec<u8>,
    /// The offset at which each token ends.
    ends: Vec<usize>,
    mode: usize,
    tags: Tags,
    outer_modes: Vec<(usize, Tags)>,
    depth: usize,
    has_begun_line: bool,
}

fn needs_no_rust(rule: &LexRule) -> bool {
    rule.scanner().is_none() && rule.guards.condition.is_none()
}

impl Page {
    /// Adds a match of `rule`: the `literal`, or else a random one.
    fn add(&mut self, rule: &LexRule, literal: Option<&String>, random: &mut Rng) -> Option<()> {
        let outer: Tags = self.tags.clone();
        match literal {
            Some(text) => self.text.extend(text.bytes()),
            None => self.text.extend(patterns::sample(rule, &mut self.tags, random)?),
        }
        match rule.switch {
            Some(ModeSwitch::Push(mode)) => {
                self.outer_modes.push((std::mem::replace(&mut self.mode, mode), outer));
            }
            Some(ModeSwitch::To(mode)) => self.mode = mode,
            Some(ModeSwitch::Pop) => {
                (self.mode, self.tags) = self.outer_modes.pop().unwrap_or((self.mode, outer));
            }
            None => {}
        }
        Some(())
    }
}

impl<'a> Speller<'a> {
    pub fn new(lent: &'a Lent<'a>, form: Form) -> Self {
        let grammar: &Grammar = lent.compiled.grammar;
        let is_blank = |rule: &LexRule| {
            rule.terminal.is_none() && rule.rest.is_none() && is_match(&rule.hir, " ")
        };
        let skips_blank = grammar
            .modes
            .iter()
            .map(|mode| mode.rules.iter().any(|rule| rule.switch.is_none() && is_blank(rule)));
        Self { lent, grammar, form, skips_blank: skips_blank.collect(), has_met_rust: false }
    }

    pub fn writable(&self) -> TerminalSet {
        let grammar: &Grammar = self.grammar;
        let tokens: Vec<TerminalId> = if self.form == Form::Names {
            grammar.listed_terminals()
        } else {
            let written = grammar
                .lex_rules()
                .filter(|rule| needs_no_rust(rule))
                .filter_map(|rule| rule.terminal);
            written.chain(grammar.layout_tokens()).chain([END]).collect()
        };
        BitSet::of(grammar.terminals.len(), tokens)
    }

    /// A text for `terminals` whose parse `accept` makes something of, and that thing.
    pub fn spell<T>(
        &mut self,
        terminals: &[TerminalId],
        random: &mut Rng,
        accept: impl Fn(&Parse) -> Option<T>,
    ) -> Option<(Vec<u8>, T)> {
        if self.form == Form::Names {
            let names: Vec<&str> =
                terminals.iter().map(|&id| &*self.grammar.terminals[id].name).collect();
            let text: String = names.join(" ");
            let result: T = accept(&self.lent.parse::<true>(Text::Names(&text)).ok()?)?;
            return Some((text.into_bytes(), result));
        }
        let mut drafts: Vec<Draft> = terminals
            .iter()
            .map(|&terminal| Draft { terminal, seed: random.u64(..), retries: 0 })
            .collect();
        for _ in 0..MOST_READINGS {
            let mode: usize = self.grammar.starts[self.lent.start.index()].mode;
            let mut page = Page { mode, ..Page::default() };
            let is_whole: bool = drafts.iter().all(|draft| self.write(draft, &mut page).is_some());
            let token_at = |offset: usize| page.ends.partition_point(|&end| end <= offset);
            let culprit: usize = match str::from_utf8(&page.text) {
                _ if !is_whole => page.ends.len(),
                Err(error) if self.form == Form::Utf8 => token_at(error.valid_up_to()),
                _ => match self.lent.parse::<true>(Text::Source(&page.text)) {
                    Ok(parse) => match accept(&parse) {
                        Some(result) => return Some((page.text, result)),
                        None => first_misread(self.grammar, &parse, terminals)?,
                    },
                    Err(obstacle) => {
                        self.has_met_rust = true;
                        token_at(obstacle.span.start)
                    }
                },
            };
            for draft in drafts.iter_mut().take(culprit + 2).skip(culprit.saturating_sub(1)) {
                (draft.seed, draft.retries) = (random.u64(..), draft.retries + 1);
                (draft.retries <= MOST_RETRIES).then_some(())?;
            }
        }
        None
    }

    /// Those of the current mode for `terminal`, or with none its skips.
    fn rules(&self, page: &Page, terminal: Option<TerminalId>) -> Vec<&LexRule> {
        let rules = self.grammar.modes[page.mode].rules.iter().map(|rule| &**rule);
        rules.filter(|rule| rule.terminal == terminal && needs_no_rust(rule)).collect()
    }

    /// None if the mode has no pattern for the token.
    fn write(&self, &Draft { terminal, seed, retries }: &Draft, page: &mut Page) -> Option<()> {
        let (random, layout) = (&mut Rng::with_seed(seed), self.grammar.layout.as_ref());
        let (marks, terminal): (Marks, TerminalId) =
            (self.grammar.terminals[terminal].gaps, self.grammar.token(terminal));
        let is_inserted: bool =
            self.grammar.insertion.as_ref().is_some_and(|insertion| insertion.token == terminal);
        let is_newline: bool = layout.is_some_and(|layout| layout.newline == terminal);
        match layout.and_then(|layout| layout.indent) {
            Some([indent, _]) if terminal == indent => page.depth += 1,
            Some([_, dedent]) if terminal == dedent => page.depth = page.depth.saturating_sub(1),
            _ if is_inserted && self.rules(page, Some(terminal)).is_empty() => {
                // On one line, only a listed token would have it inserted.
                if retries > 0 || random.bool() {
                    page.text.push(b'\n');
                    page.has_begun_line = false;
                }
            }
            _ if is_newline && (self.rules(page, Some(terminal)).is_empty() || random.bool()) => {
                page.text.push(b'\n');
                page.has_begun_line = false;
            }
            _ => {
                if !std::mem::replace(&mut page.has_begun_line, true) {
                    page.text.extend(b"    ".repeat(page.depth));
                }
                let guard: Marks = self
                    .rules(page, Some(terminal))
                    .first()
                    .map_or(Marks::ANY, |rule| rule.guards.marks);
                match special_gap(marks.and(guard).unwrap_or(marks)) {
                    Some(gap) if retries < 6 => page.text.extend(gap.bytes()),
                    _ => self.separate(terminal, retries, page, random)?,
                }
                let rule: &LexRule = pick(&self.rules(page, Some(terminal)), random)?;
                // A keyword that ignores case is written as the grammar has it.
                let literal: Option<&String> = self.grammar.terminals[terminal].literal.as_ref();
                let is_fit = |text: &&String| {
                    retries < 2
                        && rule.rest.is_none()
                        && rule.parts.is_empty()
                        && is_match(&rule.hir, text)
                };
                page.add(rule, literal.filter(is_fit), random)?;
            }
        }
        page.ends.push(page.text.len());
        Some(())
    }

    /// Writes what stands before a token: a blank, or if that has failed maybe nothing, or any skip.
    fn separate(
        &self,
        next: TerminalId,
        retries: u32,
        page: &mut Page,
        random: &mut Rng,
    ) -> Option<()> {
        let is_at_line_break: bool = page.text.last().is_none_or(u8::is_ascii_whitespace)
            || self.grammar.terminals[next]
                .literal
                .as_ref()
                .is_some_and(|text| text.starts_with('\n'));
        match if retries < 3 { 0 } else { random.u32(..3) } {
            0 if self.skips_blank[page.mode] && !is_at_line_break => page.text.push(b' '),
            1 => {
                if let Some(skip) = pick(&self.rules(page, None), random) {
                    page.add(skip, None, random)?;
                }
            }
            _ => {}
        }
        Some(())
    }
}

/// The text before a token that has these `marks`, unless a blank will do.
fn special_gap(marks: Marks) -> Option<&'static str> {
    const GAPS: [(u8, &str); 3] =
        [(0, ""), (SPACED | NEW_LINE | LINE_START, "\n"), (SPACED | NEW_LINE, "\n ")];
    GAPS.iter().find(|gap| marks.holds(gap.0) && !marks.holds(SPACED)).map(|gap| gap.1)
}

/// The index of the first of the `terminals` that was read as another. None if the lexer is not to blame.
fn first_misread(
    grammar: &Grammar,
    Parse { input, error, .. }: &Parse,
    terminals: &[TerminalId],
) -> Option<usize> {
    let readings = input.tokens.iter().map(|token| token.reading);
    let index: usize = readings
        .zip(terminals)
        .take_while(|(read, meant)| grammar.token(*read) == grammar.token(**meant))
        .count();
    let start: usize = input.tokens.get(index).map_or(0, |token| token.span.start);
    let is_misread: bool = index < terminals.len() || input.terminal(index) != Some(END);
    // Past the error, the lexer has had no parser to ask.
    (is_misread && error.as_ref().is_none_or(|error| start <= error.span().end)).then_some(index)
}

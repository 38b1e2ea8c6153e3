//! What a [loose end](super::loose_ends) may become, given more text.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::lexer::automaton::{Automaton, DEAD, Run};
use lrgen_tables::lexer::{Delimiter, KeywordTable};

use super::layout::is_line_break;
use super::loose_ends::{LooseEnd, Runner};
use super::{LexRule, LexerTables, Mode, Place, Rest, Rival, SKIP, Switch, gap};
use crate::error::{Found, LexError, describe_failure, unclosed};
use crate::values::unwrap;

/// The most bytes that a message takes for the opener of a pattern.
const LONGEST_OPENER: usize = 16;
const PRINTABLE: Range<u8> = b' '..0x7F;
/// A state that so many printable bytes lead on from is taken to be inside a string or a comment.
const LEAST_BYTES_OF_A_BODY: usize = 64;

/// What the parser may get next.
pub(crate) enum Continuation {
    AnyToken,
    OneOf(Vec<u16>),
}

/// A loose end in its setting.
#[derive(Clone, Copy)]
pub(crate) struct Unfinished<'a> {
    pub(super) tables: &'a LexerTables<'a>,
    pub(super) source: &'a [u8],
    /// The offset of the source in the whole input.
    pub(super) base: usize,
    pub(super) place: Place,
    pub(super) end: LooseEnd,
    /// Under layout, whether the text from that place on has one.
    pub(super) has_line_break: bool,
    /// Whether the parser accepts the end of a line there.
    pub(super) accepts_newline: bool,
}

/// The states that one step or more lead to from `state`, among so many `states`.
fn reachable(states: usize, state: usize, step: &dyn Fn(usize, &mut Vec<usize>)) -> Vec<usize> {
    let (mut is_seen, mut pending, mut found) = (vec![false; states], Vec::new(), Vec::new());
    step(state, &mut pending);
    while let Some(next) = pending.pop() {
        if !core::mem::replace(&mut is_seen[next], true) {
            found.push(next);
            step(next, &mut pending);
        }
    }
    found
}

#[expect(clippy::cast_possible_truncation, reason = "an automaton's states have 16 bits")]
fn state_at(index: usize) -> u16 {
    index as u16
}

fn printable_exits(automaton: &Automaton, state: u16) -> usize {
    PRINTABLE.filter(|&byte| automaton.next(state, byte) != DEAD).count()
}

impl<'a> Unfinished<'a> {
    fn mode(&self) -> &'a Mode<'a> {
        &self.tables.modes[usize::from(self.place.mode)]
    }

    fn rule(&self, number: u16) -> &'a LexRule<'a> {
        &self.tables.rules[usize::from(number)]
    }

    /// Whether it is that of a `before` or a `not_before`, and so may make or undo a token.
    pub(crate) fn is_of_guard(&self) -> bool {
        matches!(self.end, LooseEnd::Pattern(Runner::Lookahead(_), _))
    }

    /// The rules that the automaton of `runner` matches in `state`.
    fn matches(&self, runner: Runner, state: u16) -> Vec<u16> {
        let verdict: Option<u16> = runner.automaton(self.tables, self.mode()).verdict(state);
        match (runner, verdict) {
            (Runner::Matcher, Some(rule)) => vec![rule],
            (Runner::Rival(index), Some(verdict)) => match self.mode().rivals[index] {
                Rival::Pattern(rule, _) | Rival::Recalling(rule, _) => vec![rule],
                Rival::Literals(lists, _) => lists[usize::from(verdict)].to_vec(),
            },
            _ => Vec::new(),
        }
    }

    /// The rules that may match a longer text.
    fn rules(&self) -> Vec<u16> {
        match self.end {
            LooseEnd::Pattern(runner, run) => {
                let automaton: &Automaton = runner.automaton(self.tables, self.mode());
                let states = reachable(automaton.states(), run.state.into(), &|state, next| {
                    next.extend(automaton.successors(state_at(state)).map(|to| usize::from(to.1)));
                });
                states.into_iter().flat_map(|state| self.matches(runner, state_at(state))).collect()
            }
            LooseEnd::Keyword(state) => {
                let trie: &KeywordTable = unwrap(self.mode().keywords.as_ref());
                let step =
                    |state: usize, next: &mut Vec<usize>| next.extend(trie.successors(state));
                let states: Vec<usize> = reachable(trie.cells.len(), state, &step);
                states.into_iter().filter_map(|state| trie.rule(state)).collect()
            }
            LooseEnd::Closer(rule, _) => vec![rule],
            LooseEnd::Retry(rule, _) => rule.into_iter().collect(),
            LooseEnd::Gap | LooseEnd::Detail => Vec::new(),
        }
    }

    /// Whether a token can follow the skip of this `number` without a line break that counts.
    fn may_stay_on_line(&self, number: u16) -> bool {
        let rule: &LexRule = self.rule(number);
        if rule.ends_lines && self.has_line_break {
            return false;
        }
        match (rule.rest, self.end) {
            (Some(Rest::Between(_, Delimiter::LineBreak)), _) => !rule.ends_lines,
            (None, LooseEnd::Pattern(runner, run)) => {
                let automaton: &Automaton = runner.automaton(self.tables, self.mode());
                let bytes = || (0..0x80).filter(|&byte| !(rule.ends_lines && is_line_break(byte)));
                let states = reachable(automaton.states(), run.state.into(), &|state, next| {
                    next.extend(
                        bytes().map(|byte| usize::from(automaton.next(state_at(state), byte))),
                    );
                });
                states.into_iter().map(state_at).chain([run.state]).any(|state| {
                    self.matches(runner, state).contains(&number)
                        && printable_exits(automaton, state) < PRINTABLE.len()
                })
            }
            _ => true,
        }
    }

    /// The terminal that a line break here would surely make.
    fn newline(&self) -> Option<u16> {
        let layout =
            self.tables.layout.filter(|layout| !layout.is_contextual || self.accepts_newline)?;
        self.place.lines.may_end().then_some(layout.newline)
    }

    /// Whether it is a comment that has matched, and would take in whatever came next on its line.
    pub(super) fn takes_rest_of_line(&self) -> bool {
        let LooseEnd::Pattern(runner, run) = self.end else { return false };
        let is_such =
            |&rule: &u16| self.rule(rule).terminal == SKIP && !self.may_stay_on_line(rule);
        self.newline().is_some()
            && !self.has_line_break
            && self.matches(runner, run.state).iter().any(is_such)
    }

    /// The token of `insert`, if it may go before `terminal` here, on this line.
    pub(crate) fn inserted_before(&self, terminal: u16) -> Option<u16> {
        let insertion = self.tables.insertion.filter(|_| self.place.gap & gap::INSERTED == 0)?;
        insertion.before[usize::from(terminal)].then_some(insertion.terminal)
    }

    /// The terminals that `token` may be when it comes: here, or if it `is_later` after what else is skipped.
    pub(crate) fn variants(&self, token: u16, is_later: bool) -> Vec<u16> {
        let Some(by_gap) = self.tables.variants.get(usize::from(token)) else { return vec![token] };
        let starts_line: bool =
            self.source[..self.place.offset].last().is_none_or(|&last| is_line_break(last));
        let here: u8 = self.place.gap | if starts_line { gap::LINE_START } else { 0 };
        let broken: u8 = gap::SPACED | gap::NEW_LINE;
        let mut gaps: Vec<u8> =
            vec![here, self.place.gap | gap::SPACED, broken, broken | gap::LINE_START];
        match self.end {
            _ if !is_later => gaps.truncate(1),
            LooseEnd::Gap => {}
            _ => _ = gaps.remove(0),
        }
        gaps.iter().map(|gap| by_gap[usize::from(gap & self.tables.marks)]).collect()
    }

    /// What the parser may get next, if the text goes on here.
    pub(crate) fn continuation(&self) -> Continuation {
        if let LooseEnd::Gap = self.end {
            return Continuation::AnyToken;
        }
        let (layout, lines) = (self.tables.layout, &self.place.lines);
        let newline: Option<u16> = self.newline();
        // The end of the line is then made anyway, and the gap after it is the loose end.
        if newline.is_some() && self.has_line_break && self.is_sure_to_end_line() {
            return Continuation::OneOf(Vec::new());
        }
        // A token would come after those of its indentation, and be looked for again then.
        let is_indented = layout.is_some_and(|layout| layout.indent.is_some());
        let takes_tokens: bool = !(is_indented && lines.awaits_indentation());
        let (mut is_seen, mut terminals) = (vec![false; self.tables.rules.len()], Vec::new());
        for number in self.rules() {
            if core::mem::replace(&mut is_seen[usize::from(number)], true) {
                continue;
            }
            match (self.rule(number).terminal, newline) {
                (SKIP, Some(newline)) if !self.may_stay_on_line(number) => terminals.push(newline),
                (SKIP, _) => return Continuation::AnyToken,
                (terminal, _) => terminals.extend(takes_tokens.then_some(terminal)),
            }
        }
        Continuation::OneOf(terminals)
    }

    /// Whether it is a skip whatever follows, whose line breaks count, and which does nothing else.
    pub(super) fn is_sure_to_end_line(&self) -> bool {
        let LooseEnd::Pattern(runner, run) = self.end else { return false };
        let only_ends_lines = |number: u16| {
            matches!(
                self.rule(number),
                LexRule { ends_lines: true, switch: Switch::Stay, rest: None, guards: None, .. }
            )
        };
        let now: Vec<u16> = self.matches(runner, run.state);
        !now.is_empty() && now.into_iter().chain(self.rules()).all(only_ends_lines)
    }

    /// If it is a string or a comment that has been opened: that as an error describes it, and its opener.
    pub(crate) fn as_unclosed(&self) -> Option<(Found, Range<usize>)> {
        let LooseEnd::Pattern(runner, last) = self.end else { return None };
        let (automaton, start) = (runner.automaton(self.tables, self.mode()), self.place.offset);
        let is_body = |state: u16| {
            automaton.verdict(state).is_none()
                && printable_exits(automaton, state) >= LEAST_BYTES_OF_A_BODY
        };
        // The opener is longer than any match.
        let first: usize = last.longest.map_or(start, |(_, end)| end) + 1;
        let end: usize = (first..=self.source.len().min(start + LONGEST_OPENER)).find(|&end| {
            let run: Run = automaton.run(&self.source[..end], start);
            run.read == end && is_body(run.state)
        })?;
        let (opener, span) = (&self.source[start..end], self.base + start..self.base + end);
        Some(if self.rules().iter().all(|&rule| self.rule(rule).terminal == SKIP) {
            describe_failure(opener, &[], LexError::UnclosedComment, span)
        } else if opener.len() == 1 {
            describe_failure(opener, &[], LexError::UnclosedToken, span)
        } else {
            (unclosed("", opener), span)
        })
    }
}

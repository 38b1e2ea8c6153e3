//! The steps of recovery that look for a repair, and make it.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::{END, Outline};

use super::advice::Advice;
use super::budget::OWN_STEPS;
use super::driver::{Driver, Flow};
use super::preferences::{Preferences, Surroundings};
use super::preview::{Fate, Place, Preview, Previewed, Token};
use super::search::{Ahead, Edit, Search};
use super::spelling::is_word;
use super::stacks::TrialStacks;
use super::wording::{self, Change};
use crate::engine::{Reducer, Values};
use crate::error::{Found, Repair, RepairReport};
use crate::expectation::Survey;
use crate::grammar::Grammar;
use crate::stack::Stack;
use crate::values::unwrap;

/// No keyword is longer, in bytes.
const LONGEST_WORD: usize = 64;

/// The repair that was chosen.
pub(super) struct Plan {
    edits: Vec<Edit>,
    advice: Advice,
}

/// The edits of a repair that have been made.
#[derive(Default)]
struct Made {
    repairs: Vec<Repair>,
    changes: Vec<Change>,
}

/// The text and the bytes of the topmost symbol, if that is one word and may be a misspelled keyword.
fn last_word<'a>(source: &'a [u8], stack: &Stack) -> Option<(&'a str, Range<usize>)> {
    let span: Range<usize> = stack.span_above(stack.depth().checked_sub(1)?)?;
    let is_last: bool = span.end == stack.end && span.len() <= LONGEST_WORD;
    let text: &str = str::from_utf8(source.get(span.clone()).filter(|_| is_last)?).ok()?;
    is_word(text).then_some((text, span))
}

impl<'a, G, I, V, E, R> Driver<'a, G, I, V, E, R>
where
    G: Grammar,
    I: Previewed<Value = V::Token>,
    V: Values,
    R: Reducer<V, E>,
{
    /// `survey` is that of the error, if the grammar has an outline.
    pub(super) fn search(&mut self, survey: Option<&Survey>) -> Option<Plan> {
        let insertable: &[u16] = self.tables.insertable?;
        let (place, token): (Place<I>, Token<I>) = (self.place?, self.peek());
        let named = self.tables.outline.filter(|outline| !outline.names.is_empty()).zip(survey);
        let preferences: Option<Preferences> =
            named.map(|(outline, survey)| self.preferences(outline, survey));
        let is_decided: bool = self.parser.stopped_in().is_none();
        // The end of input comes once, and its repair may have to close all that is open.
        let is_rationed: bool = self.is_past_the_list() && token.terminal != END;
        let own_steps: usize = if is_rationed { 0 } else { OWN_STEPS };
        let allowance: usize = self.budget.allowance(own_steps);
        let (input, preview) = (&mut self.parser.input, &mut self.preview);
        preview.begin_search(input, place, &token);
        let below: &[u16] = self.parser.stack.as_slice();
        let (mut stacks, original) = TrialStacks::over::<G>(self.tables, below, self.state);
        let waiting = self.parser.values.forks().map_or(&[][..], |forks| &forks.waiting);
        let original = stacks.after(original, waiting.iter().map(|token| token.terminal))?;
        stacks.ration = is_rationed.then_some(allowance);
        let conditions = &mut |condition: u16, text: V::Token| self.reducer.holds(condition, text);
        let mut search =
            Search::new(stacks, Ahead { input, preview, conditions }, (original, place));
        search.preferences = preferences.as_ref();
        // In a mistake that has begun, any repair at all is part of one.
        let avoids_mistakes: bool =
            V::HAS_MISTAKES && survey.is_some_and(|survey| !survey.is_in_mistake);
        search.correct_stack = (avoids_mistakes && is_decided).then_some((below, self.state));
        let insertable: &[u16] =
            preferences.as_ref().map_or(insertable, |preferences| &preferences.insertable);
        let edits: Option<Vec<Edit>> = search.run(insertable, allowance);
        self.budget.spend(search.stacks.steps.saturating_sub(own_steps));
        edits.map(|edits| Plan { advice: search.advice(&edits), edits })
    }

    fn preferences<'s>(&mut self, outline: &'s Outline, survey: &'s Survey) -> Preferences<'s>
    where
        'a: 's,
    {
        let (found, parser): (Found, _) = (self.culprit().found, &*self.parser);
        let source: &[u8] = parser.input.source();
        let can_go_back: bool = parser.stopped_in().is_none() && outline.follows_text(self.state);
        let word = last_word(source, &parser.stack).filter(|_| can_go_back);
        let around = Surroundings {
            found: found.text().unwrap_or_default(),
            before: source.get(..parser.end()).unwrap_or_default(),
            word: word.map_or("", |word| word.0),
        };
        Preferences::new(self.tables, survey, &around)
    }

    /// Makes the edits, and says so in the latest error.
    pub(super) fn apply(&mut self, plan: &Plan) -> Flow<E> {
        let mut made = Made::default();
        let mut flow: Flow<E, bool> = Flow::Continue(true);
        for &edit in &plan.edits {
            if let Flow::Continue(true) = flow {
                flow = self.edit(edit, &mut made);
            }
        }
        let text: String = match plan.advice {
            Advice::Steps => wording::steps(self.tables, &made.changes),
            Advice::Guess => String::new(),
            Advice::Worded { missing } => wording::advice(self.tables, missing, &made.changes),
        };
        unwrap(self.errors.last_mut()).set_repair(RepairReport { repairs: made.repairs, text });
        flow.map_continue(drop)
    }

    /// Returns false if the edit no longer fits. The search runs no actions, and those of the
    /// earlier edits may have changed what a token's condition says.
    fn edit(&mut self, edit: Edit, made: &mut Made) -> Flow<E, bool> {
        if self.preview.depends_on_parser(&self.parser.input) {
            self.reduce_without_lookahead()?;
        }
        let end: usize = self.parser.end();
        match edit {
            Edit::Insert(terminal) => self.put_in(terminal, end..end, made),
            Edit::Delete(_) => Flow::Continue(self.delete(made)),
            Edit::Replace(terminal) => {
                // Once the new token is in, the old one might be lexed in another mode.
                let span: Range<usize> = self.peek().span;
                Flow::Continue(self.delete(made) && self.put_in(terminal, span, made)?)
            }
            Edit::Respell(terminal) => {
                let (text, span) =
                    unwrap(last_word(self.parser.input.source(), &self.parser.stack));
                made.changes.push(Change::Deleted(END, alloc::format!("`{text}`")));
                made.repairs.push(Repair::Delete { span: span.clone() });
                self.pop(&mut (0..0))?;
                self.put_in(terminal, span, made)
            }
            Edit::Keep => {
                let terminal: u16 = self.next_terminal();
                if !self.accepts(terminal) {
                    return Flow::Continue(false);
                }
                made.changes.push(Change::Kept(self.culprit().found.as_object().to_string()));
                self.take_next().map_continue(|_| true)
            }
        }
    }

    fn put_in(&mut self, terminal: u16, span: Range<usize>, made: &mut Made) -> Flow<E, bool> {
        if !self.accepts(terminal) {
            return Flow::Continue(false);
        }
        made.changes.push(Change::Inserted(terminal));
        made.repairs.push(Repair::Insert {
            token: self.tables.terminals.names[usize::from(terminal)],
            at: span.end,
        });
        self.insert(terminal, span)?;
        let (input, place) = (&mut self.parser.input, unwrap(self.place));
        let place: Place<I> = self.preview.after_inserting(input, place, terminal);
        self.move_to(place);
        Flow::Continue(true)
    }

    fn delete(&mut self, made: &mut Made) -> bool {
        let (token, found): (Token<I>, Found) = (self.peek(), self.culprit().found);
        if token.terminal == END {
            return false;
        }
        // A faulty indentation is not deleted, but read as the nearest that is right.
        if !matches!(found, Found::Indentation(_)) {
            made.changes.push(Change::Deleted(token.terminal, found.as_object().to_string()));
            made.repairs.push(Repair::Delete { span: token.span.clone() });
        }
        self.pass(&token, Fate::Deleted);
        true
    }
}

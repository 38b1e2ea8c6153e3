//! The search for a cheapest repair, after CPCT+. The [overview](super) has an example.
//!
//! Inserting or deleting a token costs one, and keeping one is free. A repair works once three
//! tokens in a row are kept, or the input is accepted. The search is breadth-first: it makes all
//! the *trials* of one cost before any of the next. Of the cheapest that work, it takes the one
//! after which the parser gets furthest. If even that soon runs into another error, one more edit
//! may spare a second repair, and often a cascade of them: it is taken if the parser then gets
//! well past that error.
//!
//! Each trial has a place in the input as well as a stack, since an edit may change how the text
//! after it is lexed.
//!
//! With [`Preferences`], mending a typo costs one too, though it deletes and inserts. The typo may
//! be in the word before the error: `retrun x` goes wrong only at the `x`. They also break ties.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use lrgen_tables::END;

use super::budget::OWN_STEPS;
use super::preferences::Preferences;
use super::preview::{Fate, Place, Preview, Previewed, Token};
use super::stacks::{Effect, TrialStack, TrialStacks};
use crate::lexing::Answers;

/// A repair works once so many tokens in a row are shifted after it. The number is that of CPCT+.
const KEPT_TO_WORK: u8 = 3;
/// How many tokens ahead rival repairs are compared.
const HORIZON: usize = 4000;
/// An error that comes within this many tokens may be of the repair's making.
pub(super) const NEAR: usize = 50;
/// The steps for finding repairs that cost one more than the cheapest.
const SECOND_STEPS: usize = 50_000;
/// The steps for one comparison of rival repairs.
const RANKING_STEPS: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(u16),
    /// Deletes the next token, which is this terminal. Until the edit is tried, `END` stands in.
    Delete(u16),
    Keep,
    /// Puts a terminal in place of the next token.
    Replace(u16),
    /// Puts one in place of the topmost symbol, which is a word.
    Respell(u16),
}

impl Edit {
    pub(super) fn inserted(self) -> Option<u16> {
        match self {
            Self::Insert(terminal) | Self::Replace(terminal) | Self::Respell(terminal) => {
                Some(terminal)
            }
            Self::Delete(_) | Self::Keep => None,
        }
    }
}

/// The parser's stack and the lexer's place, which decide all that follows.
pub(super) type Configuration<I> = (TrialStack, Place<I>);

/// A repair in the race of `furthest`: the index of its trial, and where it has come to since.
type Runner<I> = (usize, Configuration<I>, usize);

/// A repair in the making: where some edits lead. The edits are found by following `from`.
#[derive(Clone, Copy)]
struct Trial<C> {
    configuration: C,
    /// The number of tokens that it has deleted or kept.
    position: usize,
    /// How many it has kept since its last insertion or deletion.
    kept: u8,
    /// The index of the trial that it comes from, and how.
    from: Option<(usize, Edit)>,
}

/// The input, as a search reads it.
pub(super) struct Ahead<'a, I: Previewed> {
    pub(super) input: &'a mut I,
    pub(super) preview: &'a mut I::Preview,
    pub(super) conditions: &'a mut dyn FnMut(u16, I::Value) -> bool,
}

pub(super) struct Search<'a, I: Previewed> {
    pub(super) stacks: TrialStacks<'a>,
    pub(super) preferences: Option<&'a Preferences<'a>>,
    /// The parser's own stack and state, if a repair that leads into a `#[mistake]` is refused.
    pub(super) correct_stack: Option<(&'a [u16], u16)>,
    pub(super) ahead: Ahead<'a, I>,
    trials: Vec<Trial<Configuration<I>>>,
    /// The configuration and `kept` of each trial. A later trial with the same is no cheaper.
    seen: BTreeSet<(Configuration<I>, u8)>,
}

impl<'a, I: Previewed> Search<'a, I> {
    pub(super) fn new(
        stacks: TrialStacks<'a>,
        ahead: Ahead<'a, I>,
        original: Configuration<I>,
    ) -> Self {
        let unchanged = Trial { configuration: original, position: 0, kept: 0, from: None };
        let (trials, mut seen) = (vec![unchanged], BTreeSet::new());
        // `BTreeSet::from` would bring in the code of a sort.
        seen.insert((original, 0));
        Self { stacks, preferences: None, correct_stack: None, ahead, trials, seen }
    }

    pub(super) fn original(&self) -> Configuration<I> {
        self.trials[0].configuration
    }

    /// The edits, up to the last that changes something. None if `budget` steps find no repair.
    pub(super) fn run(&mut self, insertable: &[u16], budget: usize) -> Option<Vec<Edit>> {
        let mut cheaper: Range<usize> = 0..1;
        let mut working: Vec<usize> = Vec::new();
        while working.is_empty() && !cheaper.is_empty() {
            working = self.edit_all(&mut cheaper, insertable, budget);
        }
        let (mut best, reach): (usize, usize) = self.furthest(&working, NEAR)?;
        if reach < NEAR && budget >= OWN_STEPS {
            working = self.edit_all(
                &mut cheaper,
                insertable,
                budget.min(self.stacks.steps + SECOND_STEPS),
            );
            let costlier = self
                .furthest(&working, reach + NEAR)
                .filter(|&(_, further)| further >= reach + NEAR);
            best = costlier.map_or(best, |(trial, _)| trial);
        }
        Some(self.edits(best))
    }

    fn edits(&self, trial: usize) -> Vec<Edit> {
        let steps_back =
            core::iter::successors(self.trials[trial].from, |&(from, _)| self.trials[from].from);
        let mut edits: Vec<Edit> =
            steps_back.map(|(_, edit)| edit).skip_while(|&edit| edit == Edit::Keep).collect();
        edits.reverse();
        edits
    }

    /// Takes the search one cost further. `trials` has the indices of those of one cost, and
    /// becomes those of the next. Returns the new ones that work, the likeliest first.
    fn edit_all(
        &mut self,
        trials: &mut Range<usize>,
        insertable: &[u16],
        budget: usize,
    ) -> Vec<usize> {
        let mut working: Vec<usize> = Vec::new();
        for from in trials.clone() {
            if from > 0 && self.stacks.steps > budget {
                break;
            }
            self.edit(from, insertable, &mut working);
        }
        *trials = trials.end..self.trials.len();
        if let Some(stack) = self.correct_stack {
            working.retain(|&trial| !self.makes_mistake(stack, &self.edits(trial)));
        }
        if let Some(preferences) = self.preferences {
            working.sort_by_cached_key(|&trial| preferences.doubt(&self.edits(trial)));
        }
        working
    }

    /// Adds the trials that cost one more than `from`.
    fn edit(&mut self, from: usize, insertable: &[u16], working: &mut Vec<usize>) {
        let Trial { configuration, position, from: last, .. } = self.trials[from];
        let typos =
            self.preferences.filter(|_| last.is_none()).into_iter().flat_map(Preferences::typos);
        // Deleting and then inserting is the same as the other way round.
        let insertable: &[u16] =
            if matches!(last, Some((_, Edit::Delete(_)))) { &[] } else { insertable };
        let insertions = insertable.iter().map(|&terminal| Edit::Insert(terminal));
        for edit in typos.chain(insertions).chain([Edit::Delete(END)]) {
            if let Some((configuration, edit)) = self.change(configuration, edit) {
                let position: usize =
                    position + usize::from(matches!(edit, Edit::Delete(_) | Edit::Replace(_)));
                working.extend(self.add(Trial {
                    configuration,
                    position,
                    kept: 0,
                    from: Some((from, edit)),
                }));
            }
        }
    }

    /// Tries an edit. A deletion comes back with the terminal that it has deleted.
    pub(super) fn change(
        &mut self,
        (mut stack, mut place): Configuration<I>,
        edit: Edit,
    ) -> Option<(Configuration<I>, Edit)> {
        let terminal: u16 = match edit {
            Edit::Insert(terminal) => terminal,
            Edit::Respell(terminal) => {
                stack = self.stacks.popped(stack);
                terminal
            }
            Edit::Replace(terminal) => {
                place = self.change((stack, place), Edit::Delete(END))?.0.1;
                terminal
            }
            Edit::Delete(_) => {
                let token: Token<I> =
                    Some(self.look((stack, place))).filter(|token| token.terminal != END)?;
                let place = self.ahead.preview.after(self.ahead.input, &token, Fate::Deleted);
                return Some(((stack, place), Edit::Delete(token.terminal)));
            }
            Edit::Keep => {
                let Effect::Shifted(next) = self.keep((stack, place)).0 else { return None };
                return Some((next, edit));
            }
        };
        let stack: TrialStack = self.stacks.try_inserting(stack, terminal)?;
        Some(((stack, self.ahead.preview.after_inserting(self.ahead.input, place, terminal)), edit))
    }

    fn look(&mut self, (stack, place): Configuration<I>) -> Token<I> {
        let Ahead { input, preview, conditions } = &mut self.ahead;
        let accepts = |terminal: u16| self.stacks.try_token(stack, terminal).0 != Effect::Rejected;
        let token: Token<I> = preview.look(input, place, &mut Answers(accepts, conditions));
        self.stacks.steps += token.steps;
        token
    }

    /// Tries the next token, and says what it reads as.
    pub(super) fn keep(
        &mut self,
        configuration: Configuration<I>,
    ) -> (Effect<Configuration<I>>, u16) {
        let token: Token<I> = self.look(configuration);
        let (effect, reading): (Effect, u16) =
            self.stacks.try_token(configuration.0, token.terminal);
        let Ahead { input, preview, .. } = &mut self.ahead;
        let effect: Effect<Configuration<I>> = match effect {
            Effect::Accepted => Effect::Accepted,
            Effect::Rejected => Effect::Rejected,
            Effect::Shifted(stack) => {
                Effect::Shifted((stack, preview.after(input, &token, Fate::Shifted(reading))))
            }
        };
        (effect, reading)
    }

    /// Adds `trial`, and those that keep tokens after it. Returns the index of one that works.
    fn add(&mut self, mut trial: Trial<Configuration<I>>) -> Option<usize> {
        while self.seen.insert((trial.configuration, trial.kept)) {
            let index: usize = self.trials.len();
            self.trials.push(trial);
            if trial.kept == KEPT_TO_WORK {
                return Some(index);
            }
            trial = match self.keep(trial.configuration).0 {
                Effect::Accepted => return Some(index),
                Effect::Rejected => return None,
                Effect::Shifted(configuration) => {
                    let (position, kept) = (trial.position + 1, trial.kept + 1);
                    Trial { configuration, position, kept, from: Some((index, Edit::Keep)) }
                }
            };
        }
        None
    }

    /// Parses on after all the `rivals` side by side, until one is left and has come to the
    /// position `least`. Returns it and its position, which is `usize::MAX` if it has accepted.
    /// On a tie the first wins.
    ///
    /// They may cut the text into different tokens, so those that are furthest behind go next.
    fn furthest(&mut self, rivals: &[usize], least: usize) -> Option<(usize, usize)> {
        let start =
            |&rival: &usize| (rival, self.trials[rival].configuration, self.trials[rival].position);
        let mut alive: Vec<Runner<I>> = rivals.iter().map(start).collect();
        let progress = |runner: &Runner<I>| I::Preview::progress(runner.1.1);
        let budget: usize = self.stacks.steps + RANKING_STEPS;
        // Tokens of layout take no room at the end, so a rival may get there before a likelier one.
        let mut accepted: Option<(usize, usize)> = None;
        loop {
            let &hindmost @ (_, _, position) =
                alive.iter().min_by_key(|runner| progress(runner))?;
            let is_decided: bool = alive.len() == 1 && position >= least && accepted.is_none();
            if is_decided || position >= HORIZON || self.stacks.steps >= budget {
                return accepted.or(Some((alive[0].0, position)));
            }
            let (mut survivors, mut reached): (Vec<Runner<I>>, BTreeSet<_>) = Default::default();
            for runner @ &(rival, configuration, position) in &alive {
                let runner: Runner<I> = if progress(runner) > progress(&hindmost) {
                    *runner
                } else {
                    match self.keep(configuration).0 {
                        Effect::Accepted => {
                            accepted = Some((rival, usize::MAX));
                            break;
                        }
                        Effect::Rejected => continue,
                        Effect::Shifted(next) => (rival, next, position + 1),
                    }
                };
                if reached.insert(runner.1) {
                    survivors.push(runner);
                }
            }
            if survivors.is_empty() || accepted.is_some() && self.preferences.is_none() {
                return accepted.or(Some((alive[0].0, position)));
            }
            alive = survivors;
        }
    }
}

//! Judges a repair that works: whether it makes a `#[mistake]`, and what may be said of it.
//!
//! A repair that lets the parser go on need not be what was meant. In `let a = 1 2;` a `+` would
//! do, but so would `==`, and to advise either would mislead. So we put other tokens in place of a
//! doubtful edit. If one gets as far, the repair is only a *guess*: it is made, but not advised.
//! The same test finds when an inserted token merely stands for a whole rule, so that the message
//! can say "an expression is missing".

use alloc::vec::Vec;

use lrgen_tables::Terminals;

use super::preferences::{Preferences, Sort};
use super::preview::{Preview, Previewed};
use super::replay::{Event, makes_mistake};
use super::search::{Configuration, Edit, NEAR, Search};
use super::stacks::Effect;

/// A repair with more edits than this, not counting closers, is a guess.
const MOST_ADVISED: usize = 2;

/// What a message says of a repair.
#[derive(Clone, Copy)]
pub(super) enum Advice {
    /// A plain list of its edits, as in a grammar that names no rule.
    Steps,
    /// Nothing. It lets the parser go on, but there is no reason to think that it was meant.
    Guess,
    /// What to do, in words. `missing` names a rule, if the first token only stands for that.
    Worded { missing: Option<&'static str> },
}

impl<I: Previewed> Search<'_, I> {
    pub(super) fn advice(&mut self, edits: &[Edit]) -> Advice {
        let Some(preferences) = self.preferences else { return Advice::Steps };
        let missing: Option<&str> = self.missing_rule(preferences, edits);
        let mut sorts: Vec<Option<Sort>> = preferences.sorts(edits).collect();
        // A name that is made up to suit an earlier edit says nothing of what was meant.
        let is_made_up = |sort: &Sort| matches!(sort, Sort::Placeholder | Sort::Constant);
        let is_guess: bool = sorts.iter().flatten().filter(|&&sort| sort != Sort::Closer).count()
            > MOST_ADVISED
            || sorts[1..].iter().flatten().any(is_made_up)
            || self.goes_past_a_line(edits);
        sorts[0].take_if(|_| missing.is_some());
        if is_guess || self.has_rival(edits, &sorts, &preferences.insertable) {
            return Advice::Guess;
        }
        Advice::Worded { missing }
    }

    /// The name of a rule that is missing: the first edit inserts a token that is a whole such
    /// rule, and most other such tokens would do as well. In Lua's `{ = 1 }` they would not: a name
    /// is missing, and not just any field.
    fn missing_rule(
        &mut self,
        Preferences { outline, survey, .. }: &Preferences,
        edits: &[Edit],
    ) -> Option<&'static str> {
        let &Edit::Insert(terminal) = edits.first()? else { return None };
        let reach: Option<usize> = self.reach(edits);
        let rule: u16 = survey
            .rules_made_by(outline, self.stacks.tables.terminals.token(terminal))
            .find(|&rule| {
                let whole: &[u16] = outline.whole.row(rule);
                let as_good =
                    whole.iter().filter(|&&other| self.reach_with(edits, 0, other) >= reach);
                2 * as_good.count() > whole.len()
            })?;
        Some(outline.name(rule))
    }

    /// Whether a token of layout is kept between two edits.
    fn goes_past_a_line(&mut self, edits: &[Edit]) -> bool {
        let terminals: &Terminals = &self.stacks.tables.terminals;
        let is_layout =
            |event: &Event| matches!(event, Event::Kept(kept) if terminals.is_of_layout(*kept));
        self.follow(edits).is_some_and(|(events, _)| events.iter().take(edits.len()).any(is_layout))
    }

    /// Whether another token does as well in place of an edit whose sort is doubtful.
    fn has_rival(&mut self, edits: &[Edit], sorts: &[Option<Sort>], insertable: &[u16]) -> bool {
        let is_doubtful = |sort: Sort| sort.is_doubtful(edits.len() == 1);
        let reach: Option<usize> = self.reach(edits);
        (0..edits.len()).filter(|&index| sorts[index].is_some_and(is_doubtful)).any(|index| {
            insertable.iter().any(|&other| {
                Edit::Insert(other) != edits[index] && self.reach_with(edits, index, other) >= reach
            })
        })
    }

    /// How far into the input the next error lies after the `edits`: `usize::MAX` if none is near,
    /// and None if they do not fit.
    fn reach(&mut self, edits: &[Edit]) -> Option<usize> {
        self.follow(edits).map(|(_, progress)| progress)
    }

    /// [`Self::reach`], if the edit at `index` inserted `terminal` instead.
    fn reach_with(&mut self, edits: &[Edit], index: usize, terminal: u16) -> Option<usize> {
        self.reach(&[&edits[..index], &[Edit::Insert(terminal)], &edits[index + 1..]].concat())
    }

    /// Makes the `edits`, and then keeps tokens for a while. Returns what happens to each token,
    /// and how far into the input the next error lies. None if an edit does not fit.
    fn follow(&mut self, edits: &[Edit]) -> Option<(Vec<Event>, usize)> {
        let (mut configuration, mut events) = (self.original(), Vec::new());
        for (index, &edit) in edits.iter().chain(&[Edit::Keep; NEAR]).enumerate() {
            if edit != Edit::Keep {
                configuration = self.change(configuration, edit)?.0;
                events.push(edit.inserted().map_or(Event::Deleted, Event::Inserted));
                continue;
            }
            let (effect, reading): (Effect<Configuration<I>>, u16) = self.keep(configuration);
            if effect != Effect::Rejected {
                events.push(Event::Kept(reading));
            }
            match effect {
                Effect::Shifted(next) => configuration = next,
                Effect::Accepted => break,
                Effect::Rejected if index < edits.len() => return None,
                Effect::Rejected => return Some((events, I::Preview::progress(configuration.1))),
            }
        }
        Some((events, usize::MAX))
    }

    /// Whether the `edits` lead into an alternative that is marked `#[mistake]`.
    pub(super) fn makes_mistake(&mut self, mut stack: (&[u16], u16), edits: &[Edit]) -> bool {
        if let ([Edit::Respell(_), ..], [below @ .., state]) = (edits, stack.0) {
            stack = (below, *state);
        }
        self.follow(edits)
            .is_some_and(|(events, _)| makes_mistake(self.stacks.tables, stack, &events))
    }
}

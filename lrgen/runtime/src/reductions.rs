//! The one loop that reduces. It runs on any stack of states, and tells a sink what it does.
//!
//! A parse has the real stack, and a sink that runs actions. A check of the lookahead and a search
//! for a repair have trial stacks, and sinks that run nothing.

use core::convert::Infallible;

use lrgen_tables::{Action, Gotos, Tables};

/// The states below the current one.
pub(crate) trait States {
    /// Pushes the state that an empty production leaves.
    fn push(&mut self, state: u16);

    fn pop(&mut self, count: usize);

    fn top(&self) -> u16;
}

/// What follows the reductions on a stack `S`.
pub(crate) trait Sink<S> {
    /// Why it may end them early.
    type Stop;

    /// Where reductions lead.
    #[inline(always)]
    fn gotos<'t>(tables: &'t Tables) -> &'t Gotos<'t> {
        &tables.gotos
    }

    /// The side of a fork to take. If it has none, the fork ends the reductions.
    #[inline(always)]
    fn decide(&mut self) -> Action {
        Action::Fork
    }

    /// Sees each action before it is taken, the one that ends the reductions too.
    #[inline(always)]
    fn observe(&mut self, _below: &S, _state: u16, _action: Action) -> Result<(), Self::Stop> {
        Ok(())
    }

    /// Takes a reduction. The top of `below` is the state in which the production began.
    #[inline(always)]
    fn reduce(&mut self, _below: &mut S, _production: u16) -> Result<(), Self::Stop> {
        Ok(())
    }
}

impl<S> Sink<S> for () {
    type Stop = Infallible;
}

/// Makes the reductions that `lookahead` calls for, and returns the action that ends them.
#[inline(always)]
pub(crate) fn reduce_all<S: States, K: Sink<S>>(
    tables: &Tables,
    below: &mut S,
    state: &mut u16,
    lookahead: Option<u16>,
    sink: &mut K,
) -> Result<Action, K::Stop> {
    loop {
        let action: Action = match tables.action(*state, lookahead) {
            Action::Fork => sink.decide(),
            action => action,
        };
        sink.observe(below, *state, action)?;
        let Action::Reduce(production) = action else { return Ok(action) };
        match tables.length(production) {
            0 => below.push(*state),
            length => below.pop(length - 1),
        }
        // Before the sink, so that the processor looks this up while it waits for the action.
        *state = K::gotos(tables).goto(below.top(), production);
        sink.reduce(below, production)?;
    }
}

//! From a grammar to its parse table.
//!
//! Every algorithm starts from the LR(0) automaton. LR(0), SLR and LALR give it lookaheads, while
//! IELR and canonical LR(1) split its states first.

mod canonical;
mod dfa;
mod flow;
mod forks;
mod ielr;
mod inadequacies;
mod items;
mod lalr;
mod lookaheads;
mod loops;
mod lr0;
mod recovery;
mod resolution;
mod table;
mod tabulated;
pub mod warnings;

use std::fmt::Display;

pub use self::dfa::{Dfa, Lookaheads, State, StateId};
use self::flow::Flows;
pub use self::forks::ForkId;
pub use self::inadequacies::Inadequacy;
use self::inadequacies::inadequacies;
pub use self::items::{ItemId, Items};
use self::lalr::Follows;
pub use self::lookaheads::ItemLookaheads;
pub use self::loops::{Cut, cut as cut_loops};
pub use self::resolution::{Choice, Reason, Resolution, resolve};
pub use self::table::{Action, Row, Table};
pub use self::tabulated::Tabulated;
use crate::grammar::{Grammar, ProductionId, Sets, TerminalSet};
use crate::limits;
use crate::syntax::Algorithm;

/// Called now and then during long work, with words that say how far it has come. It may unwind,
/// which is how the language server cancels that work.
pub type Progress<'a> = &'a dyn Fn(&dyn Display);

/// The limit that an automaton went past.
#[derive(Clone, Copy, Debug)]
pub enum TooLarge {
    States,
    Items,
}

impl TooLarge {
    fn check(states: usize, items: usize) -> Result<(), Self> {
        match (states > limits::STATES, items > limits::ITEMS) {
            (true, _) => Err(Self::States),
            (_, true) => Err(Self::Items),
            _ => Ok(()),
        }
    }
}

pub fn build(
    grammar: &Grammar,
    sets: &Sets,
    algorithm: Algorithm,
    progress: Progress,
) -> Result<Table, TooLarge> {
    let cores: Dfa = lr0::build(grammar, progress)?;
    let lalr = |dfa: &Dfa| Follows::new(grammar, sets, dfa).lookaheads(grammar, dfa);
    let slr = |production: ProductionId| &sets.follow[grammar.productions[production].nonterminal];
    let (algorithm, split, lookaheads): (Algorithm, Option<Dfa>, Lookaheads) = match algorithm {
        Algorithm::Lr0 => {
            let all = TerminalSet::of(grammar.terminals.len(), grammar.terminals.ids());
            (algorithm, None, by_production(&cores, |_| &all))
        }
        Algorithm::Slr => (algorithm, None, by_production(&cores, slr)),
        Algorithm::Lalr => (algorithm, None, lalr(&cores)),
        Algorithm::Lr1 => {
            let (dfa, lookaheads) = canonical::build(&Flows::new(grammar, sets, &cores), progress)?;
            (algorithm, Some(dfa), lookaheads)
        }
        Algorithm::Ielr | Algorithm::Auto => {
            let (merged, simple) = (lalr(&cores), by_production(&cores, slr));
            progress(&"looking for states to split");
            match ielr::split(&Flows::new(grammar, sets, &cores), &merged)? {
                Some(dfa) => {
                    let lookaheads: Lookaheads = lalr(&dfa);
                    (Algorithm::Ielr, Some(dfa), lookaheads)
                }
                None if algorithm == Algorithm::Ielr => (algorithm, None, merged),
                // SLR reduces on more bad tokens, which would change where `error` goes.
                None if recovery::detailed_error(grammar).is_none()
                    && decide_alike(grammar, &cores, &simple, &merged) =>
                {
                    (Algorithm::Slr, None, simple)
                }
                None => (Algorithm::Lalr, None, merged),
            }
        }
    };
    progress(&"filling the table");
    Ok(Table::new(grammar, algorithm, split.unwrap_or(cores), &lookaheads))
}

/// Lookaheads that do not depend on the state.
fn by_production<'a>(dfa: &Dfa, of: impl Fn(ProductionId) -> &'a TerminalSet) -> Lookaheads {
    let sets = |state: &State| state.reductions.iter().map(|&id| of(id).clone()).collect();
    dfa.states.iter().map(sets).collect()
}

/// Whether the `wide` lookaheads add no conflict to the `narrow` ones, and change no action.
fn decide_alike(grammar: &Grammar, dfa: &Dfa, wide: &Lookaheads, narrow: &Lookaheads) -> bool {
    dfa.states.enumerate().all(|(id, state)| {
        inadequacies(grammar, state, &wide[id]).iter().all(|inadequacy| {
            let exact: Resolution =
                Inadequacy::on(grammar, state, &narrow[id], inadequacy.terminal).resolution;
            exact.choice() == inadequacy.resolution.choice()
                && exact.conflicts() == inadequacy.resolution.conflicts()
        })
    })
}

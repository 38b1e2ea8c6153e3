//! IELR(1), after Denny and Malloy (2010): the LALR automaton, with a state split only where
//! merging would change what the parser does.
//!
//! Each inadequacy of the LALR table is traced backwards, leaving on each state an *annotation* that
//! says how its kernel's lookaheads bear on that inadequacy. Then lookaheads are sent forwards again,
//! and two sets of them share a state unless some annotation tells them apart.

mod annotations;
mod splitting;

use super::flow::Flows;
use super::{Dfa, Lookaheads, TooLarge};

/// None if no state has to be split, so that LALR parses just as canonical LR(1) does.
pub fn split(flows: &Flows, lalr: &Lookaheads) -> Result<Option<Dfa>, TooLarge> {
    let annotations = annotations::annotate(flows, lalr)?;
    let isocores = splitting::isocores(flows, &annotations)?;
    if isocores.len() == flows.dfa.states.len() {
        return Ok(None);
    }
    let dfa: Dfa = flows.dfa.split(flows.grammar, &isocores)?;
    Ok((dfa.states.len() > flows.dfa.states.len()).then_some(dfa))
}

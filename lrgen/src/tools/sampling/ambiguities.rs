//! Sentences with two trees that nothing ranks.
//!
//! The search that explains conflicts finds the shortest sentence with two trees at each fork. It knows
//! nothing of `#[prefer]`, so the parser judges what it finds. Random sentences come after it, since a
//! ranked pair of trees can hide an unranked one from that search.

use super::Sampler;
use crate::automaton::{Progress, Tabulated};
use crate::collections::Map;
use crate::conflicts;
use crate::grammar::TerminalId;
use crate::tools::run::Parse;

const RANDOM_SENTENCES: u32 = 3000;

pub struct Ambiguity {
    pub text: Vec<u8>,
    pub tokens: usize,
    /// The alternatives at which its two trees part.
    pub alternatives: [&'static str; 2],
}

type Found = Map<[&'static str; 2], Ambiguity>;

impl Sampler<'_> {
    /// The shortest sentence that was found for each pair of alternatives, the shortest first.
    pub fn ambiguities(&mut self, tabulated: &Tabulated, progress: Progress) -> Vec<Ambiguity> {
        let mut found = Found::default();
        conflicts::search_forks(tabulated, progress, &mut |owner, part| {
            // The rules around the part may rank it, so it is tried in more than one place.
            [0, 0, 2, 4].into_iter().any(|spare| {
                let terminals =
                    self.deriver.sentence(owner, part, spare, &self.coverage, &mut self.random);
                terminals.is_some_and(|terminals| self.note(&terminals, &mut found))
            })
        });
        for count in 0..if tabulated.table.forks.is_empty() { 0 } else { RANDOM_SENTENCES } {
            progress(&format_args!("trying random sentences, {}%", 100 * count / RANDOM_SENTENCES));
            if let Some(terminals) = self.derive(count % 12) {
                self.note(&terminals, &mut found);
            }
        }
        let mut all: Vec<Ambiguity> = found.into_values().collect();
        all.sort_by_key(|ambiguity| (ambiguity.tokens, ambiguity.alternatives));
        all
    }

    /// Keeps `terminals` if they are ambiguous, and says whether they are.
    fn note(&mut self, terminals: &[TerminalId], found: &mut Found) -> bool {
        let accept = |parse: &Parse| parse.error.as_ref()?.alternatives();
        let Some((text, mut alternatives)) =
            self.speller.spell(terminals, &mut self.random, accept)
        else {
            return false;
        };
        alternatives.sort_unstable();
        if found.get(&alternatives).is_none_or(|known| known.tokens > terminals.len()) {
            found.insert(alternatives, Ambiguity { text, tokens: terminals.len(), alternatives });
        }
        true
    }
}

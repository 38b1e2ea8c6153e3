//! Random sentences of a grammar, for `lrgen sample`.
//!
//! [`deriving`] expands the start rule to terminals, and [`spelling`] writes those as text. Neither knows
//! of precedence, guards or the longest match. Instead the grammar's own lexer and parser read each text,
//! and only what they accept is a sentence.

mod ambiguities;
mod deriving;
mod patterns;
mod spelling;

use fastrand::Rng;

pub use self::ambiguities::Ambiguity;
use self::deriving::Deriver;
pub use self::spelling::Form;
use self::spelling::Speller;
use super::run::{Lent, Parse};
use super::testing::Coverage;
use crate::collections::{IdVec, Set};
use crate::grammar::{Grammar, Production, ProductionId, Symbol, TerminalId};

/// The most tokens that a sentence has beyond those that its target needs.
const MOST_SPARE: u32 = 24;
/// The derivations that are tried for one sentence, and of those the ones that may give one that is not new.
const MOST_ATTEMPTS: u32 = 400;
const MOST_REPEATS: u32 = 20;
/// After so many attempts, a production that is still unused is no longer favoured.
const MOST_FAVOURS: u32 = 6;

pub struct Sampler<'a> {
    grammar: &'a Grammar,
    deriver: Deriver<'a>,
    speller: Speller<'a>,
    random: Rng,
    coverage: Coverage<'a>,
    /// How often each production has been the target.
    attempts: IdVec<ProductionId, u32>,
    seen: Set<Vec<u8>>,
    last: Option<Vec<u8>>,
}

impl<'a> Sampler<'a> {
    /// The grammar must have been lowered with `measures_coverage`.
    pub fn new(lent: &'a Lent<'a>, form: Form, seed: u64) -> Self {
        let (grammar, speller): (&Grammar, Speller) =
            (lent.compiled.grammar, Speller::new(lent, form));
        Self {
            grammar,
            deriver: Deriver::new(grammar, lent.start, &speller.writable()),
            speller,
            random: Rng::with_seed(seed),
            coverage: Coverage::new(grammar),
            attempts: IdVec::filled(0, grammar.productions.len()),
            seen: Set::default(),
            last: None,
        }
    }

    /// The tokens that rules use, and that no text can be made for.
    pub fn unwritable(&self) -> Vec<TerminalId> {
        let symbols = self.grammar.productions.iter().flat_map(|production| &production.symbols);
        let used: Set<TerminalId> = symbols.filter_map(|symbol| symbol.terminal()).collect();
        let (writable, mut tokens) = (self.speller.writable(), self.grammar.listed_terminals());
        tokens.retain(|&id| used.contains(&id) && !writable.contains(id));
        tokens
    }

    /// Whether some text that was tried has needed the grammar's Rust.
    pub fn has_met_rust(&self) -> bool {
        self.speller.has_met_rust
    }

    /// The terminals of a sentence around the production that is most in need of one.
    fn derive(&mut self, spare: u32) -> Option<Vec<TerminalId>> {
        let urgency = |&id: &ProductionId| {
            let is_favoured: bool = self.attempts[id] < MOST_FAVOURS && !self.coverage.has(id);
            (
                !(is_favoured && self.coverage.would_gain(id)),
                !is_favoured,
                self.attempts[id],
                self.random.u32(..),
            )
        };
        let target: ProductionId = self.deriver.productions().min_by_key(urgency)?;
        self.attempts[target] += 1;
        let production: &Production = &self.grammar.productions[target];
        let symbols: Vec<Symbol> = self.deriver.symbols(production, &mut self.random);
        self.deriver.sentence(
            production.nonterminal,
            &symbols,
            spare,
            &self.coverage,
            &mut self.random,
        )
    }
}

/// It ends only if it has found no sentence at all.
impl Iterator for Sampler<'_> {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        let mut repeats: u32 = 0;
        for attempt in 0..MOST_ATTEMPTS {
            // A shorter sentence is less likely to be refused.
            let spare: u32 = self.random.u32(..=MOST_SPARE) >> ((attempt - repeats) / 2 % 6);
            let Some(terminals) = self.derive(spare) else { continue };
            let accept = |parse: &Parse| parse.error.is_none().then(|| parse.reductions());
            let Some((text, reductions)) = self.speller.spell(&terminals, &mut self.random, accept)
            else {
                continue;
            };
            self.coverage.add(reductions);
            repeats += 1;
            self.last = Some(text.clone());
            if self.seen.insert(text) || repeats == MOST_REPEATS {
                break;
            }
        }
        self.last.clone()
    }
}

//! Expands the start rule at random, so that the sentence has a chosen part.

use fastrand::Rng;

use crate::automaton::StateId;
use crate::collections::{BitSet, Id, IdVec};
use crate::grammar::{
    END, Grammar, NonterminalId, Production, ProductionId, Shortest, Symbol, TerminalId,
    TerminalSet,
};
use crate::limits;
use crate::tools::testing::Coverage;

/// How much likelier a production is that has not been used, or that only leads to another rule. Without
/// the second, the loosest operators would take all the room.
const UNUSED_WEIGHT: u32 = 8;
const CHAIN_WEIGHT: u32 = 3;

pub struct Deriver<'a> {
    grammar: &'a Grammar,
    shortest: Shortest<'a>,
    /// The productions that a sentence can have: no mistakes, and only tokens that can be written.
    usable: BitSet<ProductionId>,
    /// Where each nonterminal stands in those: a production, and an index into its symbols.
    uses: IdVec<NonterminalId, Vec<(ProductionId, usize)>>,
}

impl<'a> Deriver<'a> {
    pub fn new(grammar: &'a Grammar, start: StateId, writable: &TerminalSet) -> Self {
        let root: ProductionId = grammar.starts[start.index()].production;
        let is_allowed = |&id: &ProductionId| {
            let production: &Production = &grammar.productions[id];
            let mut tokens = production.symbols.iter().filter_map(|symbol| symbol.terminal());
            (id == root || !grammar.is_start(id))
                && !production.has_mistake()
                && tokens.all(|id| writable.contains(id))
        };
        let count: usize = grammar.productions.len();
        let shortest = Shortest::among(
            grammar,
            BitSet::of(count, grammar.productions.ids().filter(is_allowed)),
        );
        let is_usable = |&id: &ProductionId| {
            shortest.is_productive(id)
                && (id == root || shortest.parent(grammar.productions[id].nonterminal).is_some())
        };
        let usable: BitSet<ProductionId> =
            BitSet::of(count, grammar.productions.ids().filter(is_usable));
        let mut uses = IdVec::filled(Vec::new(), grammar.nonterminals.len());
        for id in usable.iter() {
            for (index, symbol) in grammar.productions[id].symbols.iter().enumerate() {
                if let Symbol::Nonterminal(used) = *symbol {
                    uses[used].push((id, index));
                }
            }
        }
        Self { grammar, shortest, usable, uses }
    }

    pub fn productions(&self) -> impl Iterator<Item = ProductionId> {
        self.usable.iter()
    }

    /// The symbols of `production`, each token as one of the variants that its marks allow.
    pub fn symbols(&self, production: &Production, random: &mut Rng) -> Vec<Symbol> {
        let symbol = |(index, &symbol): (usize, &Symbol)| match &self
            .grammar
            .terminals_at(production, index)
            .collect::<Vec<TerminalId>>()[..]
        {
            [] => symbol,
            &[only] => Symbol::Terminal(only),
            variants => pick(variants, random).map_or(symbol, |&id| Symbol::Terminal(id)),
        };
        production.symbols.iter().enumerate().map(symbol).collect()
    }

    /// A sentence in which `owner` derives `part`, with about `spare` more tokens than the shortest.
    pub fn sentence(
        &self,
        mut owner: NonterminalId,
        part: &[Symbol],
        spare: u32,
        coverage: &Coverage,
        random: &mut Rng,
    ) -> Option<Vec<TerminalId>> {
        let (mut before, mut after): (Vec<Symbol>, Vec<Symbol>) = (Vec::new(), part.to_vec());
        let mut detours: u32 = random.u32(..=spare.min(3));
        // The way up to the start is the shortest, after a few steps at random.
        while let Some(nearest) = self.shortest.parent(owner) {
            let (id, index) = if detours > 0 { *pick(&self.uses[owner], random)? } else { nearest };
            let production: &Production = &self.grammar.productions[id];
            let symbols: Vec<Symbol> = self.symbols(production, random);
            before.extend(symbols[..index].iter().rev());
            after.extend(&symbols[index + 1..]);
            (owner, detours) = (production.nonterminal, detours.saturating_sub(1));
        }
        before.reverse();
        self.expand(&[before, after].concat(), spare, coverage, random)
    }

    /// Each pending symbol has a share of the spare tokens. What it leaves goes to the next.
    fn expand(
        &self,
        form: &[Symbol],
        spare: u32,
        coverage: &Coverage,
        random: &mut Rng,
    ) -> Option<Vec<TerminalId>> {
        let (mut terminals, mut left): (Vec<TerminalId>, u32) = (Vec::new(), 0);
        let mut pending: Vec<(Symbol, u32)> = shares(form, spare, random);
        for _ in 0..10 * limits::SAMPLE_TOKENS {
            let Some((symbol, portion)) = pending.pop() else { return Some(terminals) };
            left += portion;
            match symbol {
                Symbol::Terminal(END) => {}
                Symbol::Terminal(_) if terminals.len() == limits::SAMPLE_TOKENS => break,
                Symbol::Terminal(id) => terminals.push(id),
                Symbol::Nonterminal(id) => {
                    let (production, cost) = self.choose(id, left, coverage, random)?;
                    left -= cost;
                    let has_takers: bool = production.nonterminals().next().is_some();
                    let passed_on: u32 = if has_takers { std::mem::take(&mut left) } else { 0 };
                    pending.extend(shares(&self.symbols(production, random), passed_on, random));
                }
            }
        }
        None
    }

    /// A production that costs at most `spare` tokens more than the shortest, and that cost.
    fn choose(
        &self,
        id: NonterminalId,
        spare: u32,
        coverage: &Coverage,
        random: &mut Rng,
    ) -> Option<(&Production, u32)> {
        let length = |id: ProductionId| self.shortest.length(&self.grammar.productions[id].symbols);
        let all = self.grammar.nonterminals[id]
            .productions
            .iter()
            .copied()
            .filter(|&id| self.usable.contains(id));
        let least: usize = all.clone().map(length).min()?;
        let (mut chosen, mut total): (Option<(&Production, u32)>, u32) = (None, 0);
        for id in all {
            let Some(cost) = u32::try_from(length(id) - least).ok().filter(|&cost| cost <= spare)
            else {
                continue;
            };
            let production: &Production = &self.grammar.productions[id];
            let weight: u32 = match production.symbols[..] {
                _ if coverage.would_gain(id) => UNUSED_WEIGHT,
                [Symbol::Nonterminal(_)] => CHAIN_WEIGHT,
                _ => 1,
            };
            total += weight;
            if random.u32(..total) < weight {
                chosen = Some((production, cost));
            }
        }
        chosen
    }
}

/// The `symbols` from the last to the first, with `spare` dealt out among the nonterminals.
fn shares(symbols: &[Symbol], spare: u32, random: &mut Rng) -> Vec<(Symbol, u32)> {
    let mut shares: Vec<(Symbol, u32)> = symbols.iter().rev().map(|&symbol| (symbol, 0)).collect();
    let takers: Vec<usize> =
        (0..shares.len()).filter(|&index| shares[index].0.nonterminal().is_some()).collect();
    for &taker in (0..spare).filter_map(|_| pick(&takers, random)) {
        shares[taker].1 += 1;
    }
    shares
}

/// One of `items`. Unlike `Rng::choice`, this picks the same on every platform.
pub fn pick<'a, T>(items: &'a [T], random: &mut Rng) -> Option<&'a T> {
    let count: u32 = u32::try_from(items.len()).ok().filter(|&count| count > 0)?;
    items.get(random.u32(..count) as usize)
}

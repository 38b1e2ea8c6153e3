//! Keeps the copies of a rule from causing conflicts.
//!
//! After `for (`, JavaScript has a `Member` that does not start with `let [`, and one that does not start with `let`.
//! The text `a.b` is in both copies, and the parser could not tell which to reduce to. So each use there is written
//! out for the *parts* of the overlap: the members that start with `let`, and those that do not.
//!
//! A *site* is the places in productions at which the parser can be at once: after the same symbols, in rules that can
//! start together. The parts may overlap further down, so this is repeated until no site has an overlap.

use super::openings::{EMPTY, OpeningSet};
use super::{Restriction, Restrictor};
use crate::collections::{BitSet, Digraph, IdVec, Interner, Map, digraph, group, to_vec};
use crate::diagnostics::Fallible;
use crate::grammar::{NonterminalId, Production, ProductionId, Symbol};
use crate::syntax::Marks;

/// A production, and the index of a nonterminal in it.
type Use = (ProductionId, usize);

type Rules = BitSet<NonterminalId>;

/// For each nonterminal, itself and all that the `edges` lead to.
fn closures(edges: &Digraph<NonterminalId>) -> IdVec<NonterminalId, Rules> {
    let mut sets: IdVec<NonterminalId, Rules> =
        edges.ids().map(|id| BitSet::of(edges.len(), [id])).collect();
    digraph::close(&mut sets, edges);
    sets
}

impl Restrictor<'_> {
    /// Parts the outermost uses that overlap, and returns whether there were any.
    pub(super) fn part_overlaps(&mut self) -> Fallible<bool> {
        let corners: Digraph<NonterminalId> = self.grammar.left_corners();
        let below: IdVec<NonterminalId, Rules> = closures(&corners);
        let copies = Rules::of(below.len(), self.sources.ids().skip(self.written.len()));
        let mut splits: Map<ProductionId, (usize, Vec<Restriction>)> = Map::default();
        for site in self.sites(&corners) {
            let mut predicted = Rules::new(below.len());
            for &place in &site {
                predicted.union_with(&below[self.used(place)]);
            }
            if predicted.meets(&copies) {
                self.find_splits(site, &predicted, &mut splits);
            }
        }
        let has_overlaps: bool = !splits.is_empty();
        for id in self.grammar.productions.ids() {
            let Some((index, parts)) = splits.remove(&id) else { continue };
            let original: NonterminalId = self.sources[self.used((id, index))].0;
            for (number, part) in parts.into_iter().enumerate() {
                let mut production: Production = self.grammar.productions[id].clone();
                production.symbols[index] = Symbol::Nonterminal(self.copy(original, part));
                if number == 0 {
                    self.grammar.productions[id] = production;
                } else {
                    self.add(production)?;
                }
            }
        }
        Ok(has_overlaps)
    }

    fn used(&self, (production, index): Use) -> NonterminalId {
        self.grammar.productions[production].symbols[index]
            .nonterminal()
            .expect("a use is of a nonterminal")
    }

    fn first_uses(&self, rule: NonterminalId) -> impl Iterator<Item = Use> {
        let starts_with_rule = |&&id: &&ProductionId| {
            matches!(self.grammar.productions[id].symbols[..], [Symbol::Nonterminal(_), ..])
        };
        self.grammar.nonterminals[rule]
            .productions
            .iter()
            .filter(starts_with_rule)
            .map(|&id| (id, 0))
    }

    fn sites(&self, corners: &Digraph<NonterminalId>) -> Vec<Vec<Use>> {
        let grammar = &*self.grammar;
        let live: Rules = grammar.reachable(|_| true);
        let mut above: IdVec<NonterminalId, Rules> = closures(&digraph::reversed(corners));
        above.iter_mut().for_each(|rules| *rules = rules.intersection(&live));
        // The sites after each row of symbols, each with the rules that its productions can start.
        let mut rows: Interner<usize, (Option<usize>, Symbol)> = Interner::default();
        let mut sites: Vec<Vec<(Rules, Vec<Use>)>> = Vec::new();
        for (id, production) in grammar
            .productions
            .enumerate()
            .filter(|(_, production)| live.contains(production.nonterminal))
        {
            let mut row: Option<usize> = None;
            for (index, pair) in production.symbols.windows(2).enumerate() {
                let number: usize = rows.intern(&(row, pair[0]));
                row = Some(number);
                sites.resize(rows.values.len(), Vec::new());
                if pair[1].nonterminal().is_some() {
                    let mut site: (Rules, Vec<Use>) =
                        (above[production.nonterminal].clone(), vec![(id, index + 1)]);
                    for (rules, uses) in sites[number]
                        .extract_if(.., |other| other.0.meets(&above[production.nonterminal]))
                    {
                        site.0.union_with(&rules);
                        site.1.extend(uses);
                    }
                    sites[number].push(site);
                }
            }
        }
        let sites = sites.into_iter().flatten().map(|site| site.1);
        sites
            .chain(grammar.starts.iter().map(|start| self.first_uses(start.nonterminal).collect()))
            .collect()
    }

    /// Adds to `splits` the outermost uses at a site that overlap with another of the `predicted` nonterminals.
    fn find_splits(
        &self,
        mut pending: Vec<Use>,
        predicted: &Rules,
        splits: &mut Map<ProductionId, (usize, Vec<Restriction>)>,
    ) {
        let mut parts: Map<NonterminalId, Vec<Restriction>> = Map::default();
        for (original, copies) in group(predicted.iter().map(|id| (self.sources[id].0, id)))
            .into_iter()
            .filter(|(_, copies)| copies.len() > 1)
        {
            let none = Restriction {
                marks: Marks::ANY,
                openings: self.openings.of(Symbol::Nonterminal(original)),
            };
            let all: Vec<&Restriction> =
                to_vec(copies.iter().map(|&id| self.sources[id].1.as_ref().unwrap_or(&none)));
            parts.extend(
                copies
                    .iter()
                    .zip(&all)
                    .map(|(&id, own)| (id, self.parts(own, &all)))
                    .filter(|(_, parts)| parts.len() > 1),
            );
        }
        let mut seen = Rules::new(self.sources.len());
        while let Some(place) = pending.pop().filter(|_| !parts.is_empty()) {
            let rule: NonterminalId = self.used(place);
            if let Some(parts) = parts.get(&rule) {
                splits.entry(place.0).or_insert_with(|| (place.1, parts.clone()));
            } else if seen.insert(rule) {
                pending.extend(self.first_uses(rule));
            }
        }
    }

    /// The parts of `own`, each of which lies inside or outside each of `all`.
    fn parts(&self, own: &Restriction, all: &[&Restriction]) -> Vec<Restriction> {
        let rivals: Vec<&Restriction> =
            to_vec(all.iter().copied().filter(|other| *other != own && other.overlaps(own)));
        if rivals.is_empty() {
            return Vec::new();
        }
        let asks: u8 = rivals.iter().fold(own.marks.asks, |asks, rival| asks | rival.marks.asks);
        let mut blocks: Vec<OpeningSet> = Vec::new();
        for opening in own.openings.iter() {
            // An empty text has no gap.
            let is_alike = |other: usize| {
                (asks == 0 || (other == EMPTY) == (opening == EMPTY))
                    && rivals.iter().all(|rival| {
                        rival.openings.contains(other) == rival.openings.contains(opening)
                    })
            };
            match blocks.iter_mut().find(|block| block.iter().take(1).all(is_alike)) {
                Some(block) => _ = block.insert(opening),
                None => blocks.push(self.openings.set([opening])),
            }
        }
        let mut parts: Vec<Restriction> = Vec::new();
        for block in blocks {
            let gaps =
                Marks::partition(asks).into_iter().filter(|marks| marks.and(own.marks).is_some());
            parts.extend(gaps.map(|marks| Restriction::new(marks, block.clone())));
        }
        parts.dedup();
        parts
    }
}

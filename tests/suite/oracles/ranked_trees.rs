//! The meaning of `#[prefer]`, by trying every way to cut an input. It knows nothing of LR.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use lrgen_tests::random::Grammar;

/// A symbol over some letters.
type Part = (char, Range<usize>);

pub struct Trees<'a> {
    grammar: &'a Grammar,
    /// All the parts that have a tree.
    derivable: HashSet<Part>,
}

impl<'a> Trees<'a> {
    pub fn new(grammar: &'a Grammar, input: &str) -> Self {
        let letters = input.char_indices().map(|(at, letter)| (letter, at..at + 1));
        let mut trees = Self { grammar, derivable: letters.collect() };
        for length in 0..=input.len() {
            for range in (0..=input.len() - length).map(|start| start..start + length) {
                while let Some(production) = grammar.productions.iter().find(|production| {
                    !trees.derivable.contains(&(production.left, range.clone()))
                        && !trees.cuts(&production.right, range.clone()).is_empty()
                }) {
                    trees.derivable.insert((production.left, range.clone()));
                }
            }
        }
        trees
    }

    /// Each way to lay `symbols` over `range`.
    fn cuts(&self, symbols: &str, range: Range<usize>) -> Vec<Vec<Part>> {
        let Some(first) = symbols.chars().next() else {
            return if range.is_empty() { vec![Vec::new()] } else { Vec::new() };
        };
        let heads = (range.start..=range.end).map(|end| (first, range.start..end));
        let whole = |head: Part| {
            let tails = self.cuts(&symbols[1..], head.1.end..range.end).into_iter();
            tails.map(move |tail| [vec![head.clone()], tail].concat())
        };
        heads.filter(|head| self.derivable.contains(head)).flat_map(whole).collect()
    }

    /// Adds the numbers of the rules of the best tree, in the order of their reductions. The error
    /// is the range of the leftmost symbol that has no best.
    pub fn best(&self, (symbol, range): Part, rules: &mut Vec<usize>) -> Result<(), Range<usize>> {
        if symbol.is_lowercase() {
            return Ok(());
        }
        let own = (1..).zip(&self.grammar.productions).filter(|(_, p)| p.left == symbol);
        let ways: HashMap<usize, _> = own
            .map(|(number, p)| (number, (p.rank, self.cuts(&p.right, range.clone()))))
            .filter(|(_, (_, cuts))| !cuts.is_empty())
            .collect();
        let beats_all = |number: usize, rank: Option<u8>| {
            let mut others = ways.iter().filter(|(other, _)| **other != number);
            others.all(|(_, (other, _))| other.is_some() && rank > *other)
        };
        match ways.iter().find(|(number, (rank, _))| beats_all(**number, *rank)) {
            Some((&number, (_, cuts))) if cuts.len() == 1 => {
                cuts[0].iter().try_for_each(|part| self.best(part.clone(), rules))?;
                rules.push(number);
                Ok(())
            }
            _ => Err(range),
        }
    }
}

//! The meaning of `#[prefer]`, `#[weight]` and marks, by trying every way to cut an input. It knows nothing of LR.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use lrgen_tests::random::Grammar;

/// A symbol over some letters.
type Part = (char, Range<usize>);

/// What a grammar says beside its productions, which are known by their indices.
#[derive(Default)]
pub struct Extras {
    pub weights: HashMap<usize, i32>,
    /// A production, the index of a symbol in it, and a position of the input at which a mark keeps that from starting.
    pub barred: HashSet<[usize; 3]>,
}

pub struct Trees<'a> {
    grammar: &'a Grammar,
    /// All the parts that have a tree.
    derivable: HashSet<Part>,
    extras: Extras,
    weights: RefCell<HashMap<Part, i32>>,
}

impl<'a> Trees<'a> {
    pub fn new(grammar: &'a Grammar, input: &str) -> Self {
        Self::with(grammar, input, Extras::default())
    }

    pub fn with(grammar: &'a Grammar, input: &str, extras: Extras) -> Self {
        let letters = input.char_indices().map(|(at, letter)| (letter, at..at + 1));
        let mut trees =
            Self { grammar, derivable: letters.collect(), extras, weights: RefCell::default() };
        for length in 0..=input.len() {
            for range in (0..=input.len() - length).map(|start| start..start + length) {
                while let Some((_, production)) =
                    grammar.productions.iter().enumerate().find(|&(index, production)| {
                        !trees.derivable.contains(&(production.left, range.clone()))
                            && !trees.cuts(index, 0, range.clone()).is_empty()
                    })
                {
                    trees.derivable.insert((production.left, range.clone()));
                }
            }
        }
        trees
    }

    pub fn has(&self, part: &Part) -> bool {
        self.derivable.contains(part)
    }

    /// Each way to lay over `range` the symbols of the production `index`, from the one at `dot` on.
    fn cuts(&self, index: usize, dot: usize, range: Range<usize>) -> Vec<Vec<Part>> {
        let Some(first) = self.grammar.productions[index].right.chars().nth(dot) else {
            return if range.is_empty() { vec![Vec::new()] } else { Vec::new() };
        };
        let last: usize = if self.extras.barred.contains(&[index, dot, range.start]) {
            range.start
        } else {
            range.end
        };
        let heads = (range.start..=last).map(|end| (first, range.start..end));
        let whole = |head: Part| {
            let tails = self.cuts(index, dot + 1, head.1.end..range.end).into_iter();
            tails.map(move |tail| [vec![head.clone()], tail].concat())
        };
        heads.filter(|head| self.derivable.contains(head)).flat_map(whole).collect()
    }

    /// Each production of `part` with each of its cuts, and the weight of their heaviest tree.
    fn ways(&self, (symbol, range): &Part) -> Vec<(usize, Vec<Part>, i32)> {
        let mut ways = Vec::new();
        for index in (0..self.grammar.productions.len())
            .filter(|&index| self.grammar.productions[index].left == *symbol)
        {
            for cut in self.cuts(index, 0, range.clone()) {
                let below: i32 = cut.iter().map(|part| self.weight(part)).sum();
                ways.push((index, cut, below + self.extras.weights.get(&index).unwrap_or(&0)));
            }
        }
        ways
    }

    fn weight(&self, part: &Part) -> i32 {
        if let Some(&known) = self.weights.borrow().get(part) {
            return known;
        }
        let weight: i32 = self.ways(part).iter().map(|way| way.2).max().unwrap_or(0);
        self.weights.borrow_mut().insert(part.clone(), weight);
        weight
    }

    /// Adds the numbers of the rules of the best tree, in the order of their reductions. The error
    /// is the range of the leftmost symbol that has no best.
    pub fn best(&self, (symbol, range): Part, rules: &mut Vec<usize>) -> Result<(), Range<usize>> {
        if symbol.is_lowercase() {
            return Ok(());
        }
        let (part, mut ways) =
            ((symbol, range.clone()), HashMap::<usize, (Option<u8>, Vec<Vec<Part>>)>::new());
        for (index, cut, _) in
            self.ways(&part).into_iter().filter(|way| way.2 == self.weight(&part))
        {
            ways.entry(index + 1)
                .or_insert((self.grammar.productions[index].rank, Vec::new()))
                .1
                .push(cut);
        }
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

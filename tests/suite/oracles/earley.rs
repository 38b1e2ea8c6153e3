//! Earley's recogniser, which shares nothing with the code under test.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use crate::support::{lrgen, strings};

/// A rule, the index of its dot, and the position at which it began.
type Item = (usize, usize, usize);

/// The first rule is that of the start.
pub struct Earley {
    rules: Vec<(String, Vec<String>)>,
}

impl Earley {
    pub fn of_random(grammar: &lrgen_tests::random::Grammar) -> Self {
        let names = |right: &str| right.chars().map(lrgen_tests::random::name).collect();
        let rules = grammar.productions.iter().map(|p| (p.left.to_string(), names(&p.right)));
        Self { rules: rules.collect() }
    }

    pub fn of_rules(rules: &[(&str, Vec<&str>)], start: &str) -> Self {
        let owned = |(left, right): &(&str, Vec<&str>)| {
            ((*left).to_owned(), right.iter().map(ToString::to_string).collect())
        };
        let mut rules: Vec<(String, Vec<String>)> = rules.iter().map(owned).collect();
        rules.sort_by_key(|rule| rule.0 != start);
        Self { rules }
    }

    /// With the rules as `lrgen report` lists them.
    pub fn of_text(grammar: &str) -> Self {
        let report: Value =
            lrgen("report", grammar, &["--format", "json", "--algorithm", "ll1"]).json();
        let rule = |rule: &Value| {
            let symbols = strings(&rule["symbols"]).into_iter().map(str::to_owned);
            (rule["nonterminal"].as_str().unwrap().to_owned(), symbols.collect())
        };
        Self { rules: report["rules"].as_array().unwrap().iter().map(rule).collect() }
    }

    /// The number of trees, where 2 stands for any more than one.
    pub fn trees(&self, tokens: &[impl AsRef<str>]) -> usize {
        let is_whole = |&(rule, dot, origin): &Item| {
            origin == 0 && self.rules[rule].0 == self.rules[0].0 && dot == self.rules[rule].1.len()
        };
        let whole = self.last_column(tokens).into_iter().filter(|(item, _)| is_whole(item));
        whole.map(|(_, count)| count).sum::<usize>().min(2)
    }

    /// The symbols that can follow `tokens`, if no rule is useless.
    pub fn following(&self, tokens: &[impl AsRef<str>]) -> HashSet<&str> {
        self.last_column(tokens).keys().filter_map(|&item| self.next(item)).collect()
    }

    fn last_column(&self, tokens: &[impl AsRef<str>]) -> HashMap<Item, usize> {
        let mut chart: Vec<HashMap<Item, usize>> = Vec::new();
        for position in 0..=tokens.len() {
            // The counts only grow, so they settle.
            let mut column: HashMap<Item, usize> = HashMap::new();
            loop {
                let token: Option<&str> = position.checked_sub(1).map(|at| tokens[at].as_ref());
                let next: HashMap<Item, usize> = self.column(&chart, &column, token);
                if next == column {
                    break;
                }
                column = next;
            }
            chart.push(column);
        }
        chart.swap_remove(tokens.len())
    }

    fn next(&self, (rule, dot, _): Item) -> Option<&str> {
        self.rules[rule].1.get(dot).map(String::as_str)
    }

    /// The items after `token` that follow in one step from those `known`, each with its trees.
    fn column(
        &self,
        chart: &[HashMap<Item, usize>],
        known: &HashMap<Item, usize>,
        token: Option<&str>,
    ) -> HashMap<Item, usize> {
        let mut column: HashMap<Item, usize> = HashMap::new();
        let mut advance = |from: &HashMap<Item, usize>, symbol: &str, trees: usize| {
            for (&item, count) in from.iter().filter(|&(&item, _)| self.next(item) == Some(symbol))
            {
                let total: &mut usize = column.entry((item.0, item.1 + 1, item.2)).or_default();
                *total = (*total + count * trees).min(2);
            }
        };
        if let Some((previous, token)) = chart.last().zip(token) {
            advance(previous, token, 1);
        }
        for (&(rule, _, origin), &trees) in
            known.iter().filter(|&(&item, _)| self.next(item).is_none())
        {
            advance(chart.get(origin).unwrap_or(known), &self.rules[rule].0, trees);
        }
        let start: Option<&str> = chart.is_empty().then_some(&self.rules[0].0);
        let wanted: HashSet<&str> =
            known.keys().filter_map(|&item| self.next(item)).chain(start).collect();
        let predicted = (0..self.rules.len()).filter(|&rule| wanted.contains(&*self.rules[rule].0));
        column.extend(predicted.map(|rule| ((rule, 0, chart.len()), 1)));
        column
    }
}

#[test]
fn counts_the_trees_of_a_sum() {
    let earley = Earley::of_text("token n; token p; pub rule E { E p E, n }");
    let trees = ["n p", "n p n", "n p n p n"]
        .map(|input| earley.trees(&input.split(' ').collect::<Vec<_>>()));
    assert_eq!(trees, [0, 1, 2]);
}

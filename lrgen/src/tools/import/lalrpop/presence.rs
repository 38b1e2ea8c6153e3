//! Under which of Cargo's features a part of the grammar is there.
//!
//! LALRPOP removes what `#[cfg]` turns off before it does anything else, so levels, tokens and types may
//! all differ with the features. The import works them out for every set of features at once. Each fact
//! has a *presence condition*, kept as a reduced ordered binary decision diagram (Bryant, 1986), so equal
//! conditions are equal values. They are printed as irredundant sums of products (Minato, 1992).

use std::cell::{Cell, RefCell};

use crate::collections::Map;
use crate::diagnostics::wording::quoted;

const MOST_FEATURES: usize = 256;
const MOST_OPERATIONS: usize = 500_000;
/// The most products in a printed condition, and the most cases of one fact.
const MOST_CASES: usize = 256;

/// A condition on the features: the index of a node of the diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Presence(usize);

pub const NEVER: Presence = Presence(0);
pub const ALWAYS: Presence = Presence(1);

/// The values that a fact has, each with its condition. No two conditions hold together.
pub type Cases<T> = Vec<(Presence, T)>;

/// A feature's number, and what holds without the feature and with it.
type Decision = (usize, [Presence; 2]);

/// The numbers of some features, each with whether it is on.
type Product = Vec<(usize, bool)>;

#[derive(Default)]
struct Diagram {
    /// The nodes after [`NEVER`] and [`ALWAYS`].
    decisions: Vec<Decision>,
    nodes: Map<Decision, Presence>,
    choices: Map<[Presence; 3], Presence>,
}

#[derive(Default)]
pub struct Features {
    /// For each feature, the names under which Cargo may know it.
    names: RefCell<Vec<Vec<String>>>,
    diagram: RefCell<Diagram>,
    is_exhausted: Cell<bool>,
}

impl Features {
    /// Holds if any of the `names` is on. Two such lists are equal, or have no name in common.
    pub fn feature(&self, names: Vec<String>) -> Presence {
        let mut known = self.names.borrow_mut();
        let number: usize = known.iter().position(|other| *other == names).unwrap_or(known.len());
        if number == MOST_FEATURES {
            return self.give_up();
        }
        if number == known.len() {
            known.push(names);
        }
        self.node((number, [NEVER, ALWAYS]))
    }

    /// The names of every feature that the grammar asks about.
    pub fn cargo_names(&self) -> Vec<String> {
        self.names.borrow().concat()
    }

    /// Whether the conditions were too intricate, so that the answers since are worthless.
    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted.get()
    }

    /// The answer is one that ends every search for a fixed point.
    fn give_up(&self) -> Presence {
        self.is_exhausted.set(true);
        ALWAYS
    }

    pub fn and(&self, left: Presence, right: Presence) -> Presence {
        self.choose([left, right, NEVER])
    }

    pub fn or(&self, left: Presence, right: Presence) -> Presence {
        self.choose([left, ALWAYS, right])
    }

    pub fn not(&self, presence: Presence) -> Presence {
        self.without(ALWAYS, presence)
    }

    /// Holds where `presence` does and `excluded` does not.
    pub fn without(&self, presence: Presence, excluded: Presence) -> Presence {
        self.choose([excluded, NEVER, presence])
    }

    pub fn any(&self, presences: impl IntoIterator<Item = Presence>) -> Presence {
        presences.into_iter().fold(NEVER, |all, presence| self.or(all, presence))
    }

    pub fn implies(&self, premise: Presence, conclusion: Presence) -> bool {
        self.without(premise, conclusion) == NEVER
    }

    pub fn holds_without_features(&self, mut presence: Presence) -> bool {
        while let Some((_, [off, _])) = self.decision(presence) {
            presence = off;
        }
        presence == ALWAYS
    }

    /// Notes that the fact of `cases` has `value` under `presence` too.
    pub fn add_case<T: PartialEq>(&self, cases: &mut Cases<T>, presence: Presence, value: T) {
        if let Some(case) = cases.iter_mut().find(|case| case.1 == value) {
            case.0 = self.or(case.0, presence);
        } else if cases.len() == MOST_CASES {
            self.give_up();
        } else if presence != NEVER {
            cases.push((presence, value));
        }
    }

    fn decision(&self, presence: Presence) -> Option<Decision> {
        Some(self.diagram.borrow().decisions[presence.0.checked_sub(2)?])
    }

    fn node(&self, decision @ (_, [off, on]): Decision) -> Presence {
        if off == on {
            return off;
        }
        let Diagram { decisions, nodes, .. } = &mut *self.diagram.borrow_mut();
        *nodes.entry(decision).or_insert_with(|| {
            decisions.push(decision);
            Presence(decisions.len() + 1)
        })
    }

    /// The first feature that any of `presences` asks for, and what they are without it and with it.
    fn split<const N: usize>(&self, presences: [Presence; N]) -> (usize, [[Presence; N]; 2]) {
        let decisions = presences.iter().filter_map(|&presence| self.decision(presence));
        let first: usize = decisions.map(|(feature, _)| feature).min().unwrap_or_default();
        let side = |presence: Presence, side: usize| match self.decision(presence) {
            Some((feature, sides)) if feature == first => sides[side],
            _ => presence,
        };
        (first, [0, 1].map(|index| presences.map(|presence| side(presence, index))))
    }

    fn choose(&self, operands @ [test, then, otherwise]: [Presence; 3]) -> Presence {
        if test == ALWAYS || then == otherwise {
            return then;
        } else if test == NEVER {
            return otherwise;
        } else if let Some(&known) = self.diagram.borrow().choices.get(&operands) {
            return known;
        } else if self.diagram.borrow().choices.len() > MOST_OPERATIONS {
            return self.give_up();
        }
        let (feature, sides) = self.split(operands);
        let result: Presence = self.node((feature, sides.map(|side| self.choose(side))));
        self.diagram.borrow_mut().choices.insert(operands, result);
        result
    }

    /// Some products whose sum lies between `lower` and `upper`, and that sum.
    fn cover(&self, lower: Presence, upper: Presence) -> (Vec<Product>, Presence) {
        if lower == NEVER {
            return (Vec::new(), NEVER);
        } else if upper == ALWAYS || self.is_exhausted() {
            return (vec![Vec::new()], ALWAYS);
        }
        let (feature, [[lower_off, upper_off], [lower_on, upper_on]]) = self.split([lower, upper]);
        let (only_off, off) = self.cover(self.without(lower_off, upper_on), upper_off);
        let (only_on, on) = self.cover(self.without(lower_on, upper_off), upper_on);
        let rest: Presence = self.or(self.without(lower_off, off), self.without(lower_on, on));
        let (either, both) = self.cover(rest, self.and(upper_off, upper_on));
        let with = |is_on: bool| move |rest: Product| [vec![(feature, is_on)], rest].concat();
        let products =
            only_off.into_iter().map(with(false)).chain(only_on.into_iter().map(with(true)));
        let products: Vec<Product> = products.chain(either).collect();
        if products.len() > MOST_CASES {
            self.give_up();
        }
        (products, self.or(self.node((feature, [off, on])), both))
    }

    /// A `#[cfg]` for `presence` and a blank, in a place where `given` holds. Empty if none is needed.
    pub fn attribute(&self, presence: Presence, given: Presence) -> String {
        if self.implies(given, presence) {
            return String::new();
        }
        let literal = |(feature, is_on): (usize, bool)| {
            let names: &[String] = &self.names.borrow()[feature];
            let tests = names.iter().map(|name| format!("feature = {}", quoted(name)));
            let test: String = joined("any", tests.collect());
            if is_on { test } else { format!("not({test})") }
        };
        let product = |product: Product| joined("all", product.into_iter().map(literal).collect());
        let (products, _) =
            self.cover(self.and(presence, given), self.or(presence, self.not(given)));
        format!("#[cfg({})] ", joined("any", products.into_iter().map(product).collect()))
    }
}

fn joined(operator: &str, operands: Vec<String>) -> String {
    match <[String; 1]>::try_from(operands) {
        Ok([only]) => only,
        Err(operands) if operands.is_empty() => (operator == "all").to_string(),
        Err(operands) => format!("{operator}({})", operands.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_condition_is_printed_without_what_is_redundant_or_given() {
        let features = Features::default();
        let [a, b, c] = ["a", "b", "c"].map(|name| features.feature(vec![name.to_owned()]));
        let printed =
            |presence, given| features.attribute(presence, given).replace("feature = ", "");
        let choice = features.or(features.and(a, b), features.without(c, a));
        assert_eq!(
            printed(features.or(choice, features.and(b, c)), ALWAYS),
            r#"#[cfg(any(all(not("a"), "c"), all("a", "b")))] "#
        );
        assert_eq!(printed(choice, a), r#"#[cfg("b")] "#);
        assert_eq!(printed(features.or(a, features.not(a)), ALWAYS), "");
        assert_eq!(printed(features.without(a, a), ALWAYS), "#[cfg(false)] ");
    }
}

//! What every format of the report says, in the same words.

use crate::automaton::{self, Action, Inadequacy, Reason, Row, Table, Tabulated};
use crate::collections::{IdVec, group};
use crate::diagnostics::wording::count;
use crate::grammar::Predictions;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Sets, TerminalId, TerminalSet};
use crate::syntax::{Algorithm, ConflictCounts};

/// Whether a grammar is in a class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Membership {
    Yes,
    /// The grammar has conflicts, and precedence or `#[prefer_shift]` settles them all.
    Settled,
    No,
    /// The automaton is past the limits.
    Unknown,
}

impl Membership {
    pub fn words(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::Settled => "no, but every conflict is settled",
            Self::No => "no",
            Self::Unknown => "unknown",
        }
    }

    fn of(table: &Table) -> Self {
        if table.conflicts().chain(table.forking()).next().is_some() {
            Self::No
        } else if table.rows.iter().any(|row| !row.inadequacies.is_empty()) {
            Self::Settled
        } else {
            Self::Yes
        }
    }
}

/// IELR stands in for LR(1): it has a conflict just where the canonical automaton has one.
pub fn classes(grammar: &Grammar, sets: &Sets) -> Vec<(&'static str, Membership)> {
    let is_predictive: bool = Predictions::new(grammar, sets).conflicts().next().is_none();
    let mut classes = vec![("LL(1)", if is_predictive { Membership::Yes } else { Membership::No })];
    for algorithm in [Algorithm::Lr0, Algorithm::Slr, Algorithm::Lalr, Algorithm::Lr1] {
        let built: Algorithm =
            if algorithm == Algorithm::Lr1 { Algorithm::Ielr } else { algorithm };
        let table = automaton::build(grammar, sets, built, &|_| {});
        classes
            .push((algorithm.title(), table.as_ref().map_or(Membership::Unknown, Membership::of)));
    }
    classes
}

/// `SLR(1), 6 rules, 12 states, no conflicts`.
pub fn summary(Tabulated { grammar, table, .. }: &Tabulated) -> String {
    let (rules, states) =
        (count(grammar.written_productions().len(), "rule"), count(table.rows.len(), "state"));
    let conflicts: String = match [table.conflict_counts(), table.fork_counts()] {
        [conflicts, _] if table.forks.is_empty() => conflicts.to_string(),
        [conflicts, forks] if conflicts == ConflictCounts::default() => {
            format!("{forks} left to GLR")
        }
        [conflicts, forks] => format!("{conflicts}; and {forks} left to GLR"),
    };
    format!("{}, {rules}, {states}, {conflicts}", table.algorithm.title())
}

/// The productions in the order of their numbers.
pub fn numbered(grammar: &Grammar) -> impl Iterator<Item = ProductionId> {
    grammar
        .starts
        .iter()
        .map(|start| start.production)
        .chain(grammar.written_productions().iter().copied())
}

/// What is known of a rule, in all its instances together.
pub struct RuleSets<'a> {
    pub name: &'a str,
    pub is_nullable: bool,
    pub first: TerminalSet,
    pub follow: TerminalSet,
}

pub fn rule_sets<'a>(grammar: &'a Grammar, sets: &Sets) -> Vec<RuleSets<'a>> {
    let of = |(rule, instances): (NonterminalId, Vec<NonterminalId>)| {
        let union = |sets: &IdVec<NonterminalId, TerminalSet>| {
            TerminalSet::of(
                grammar.terminals.len(),
                instances.iter().flat_map(|&id| sets[id].iter()),
            )
        };
        RuleSets {
            name: &grammar.nonterminals[rule].name,
            is_nullable: instances.iter().any(|&id| sets.nullable.contains(id)),
            first: union(&sets.first),
            follow: union(&sets.follow),
        }
    };
    group(grammar.rules().map(|id| (grammar.written_rule(id), id))).into_iter().map(of).collect()
}

pub fn names<'a>(grammar: &'a Grammar, set: &TerminalSet) -> Vec<&'a str> {
    grammar
        .columns()
        .filter(|&id| set.contains(id))
        .map(|id| grammar.terminals[id].name.as_str())
        .collect()
}

/// `s7`, `r2`, `acc`, `s7/r2` or nothing.
pub fn cell(grammar: &Grammar, row: &Row, terminal: TerminalId) -> String {
    let code = |action: Action| match action {
        Action::Shift(state) => format!("s{}", state.0),
        Action::Reduce(production) => format!("r{}", grammar.rule_number(production)),
        Action::Accept => "acc".to_owned(),
        Action::Reject | Action::Fork(_) => String::new(),
    };
    row.all_actions(terminal).into_iter().map(code).collect::<Vec<_>>().join("/")
}

/// A sentence for each reduction that was settled against the shift.
pub fn reasons(grammar: &Grammar, inadequacy: &Inadequacy) -> Vec<String> {
    let token: &str = &grammar.terminals[inadequacy.terminal].name;
    let sentence = |&(production, reason): &(ProductionId, Reason)| {
        let rule: usize = grammar.rule_number(production);
        let rank: &str = grammar.productions[production]
            .precedence
            .map_or("", |id| &grammar.precedences[id].name);
        match reason {
            Reason::PreferShift => {
                format!("shift, not reduce {rule}: the rule has #[prefer_shift]")
            }
            Reason::TokenIsTighter => {
                format!("shift, not reduce {rule}: {token} binds tighter than {rank}")
            }
            Reason::Right => format!("shift, not reduce {rule}: {token} is right-associative"),
            Reason::RuleIsTighter => {
                format!("reduce {rule}, not shift: {rank} binds tighter than {token}")
            }
            Reason::Left => format!("reduce {rule}, not shift: {token} is left-associative"),
            Reason::Nonassoc => {
                format!("an error, not shift or reduce {rule}: {token} is non-associative")
            }
        }
    };
    inadequacy.resolution.reasons.iter().map(sentence).collect()
}

//! Checks *lexical feedback*: actions that change the context, and tokens whose `if` reads it.
//!
//! A condition must see the changes of every alternative that ends before its token. That fails if
//! the token is read while such an action still waits: for its [`lookahead`], for the end of the
//! alternative that it is inlined in, or for that of a GLR [`stretch`]. It fails too in a tree, for
//! which no action runs. Such a grammar is refused.
//!
//! [`changes`] tells from an action's tokens whether it changes what a condition reads. Where only
//! the type can tell, the module asks rustc to prove that the type has no cell.

mod changes;
mod lookahead;
mod stacks;
mod stretch;

use std::cell::LazyCell;

pub use self::changes::Place;
use self::changes::Verdict;
use crate::automaton::Table;
use crate::collections::{BitSet, IdVec, Map, Set};
use crate::diagnostics::{Code, Diagnostic, Span};
use crate::grammar::{
    ActionId, Grammar, LexRule, NonterminalId, ProductionId, TerminalId, TerminalSet, add_tokens,
};
use crate::lexer::{first_characters, overlap};
use crate::syntax::Marks;

/// An action that may change what a condition reads, and that the condition may not wait for.
struct Hazard<'a> {
    /// The pattern that has the condition.
    rule: &'a LexRule,
    place: Place,
    action: ActionId,
    delay: Delay,
}

impl Hazard<'_> {
    fn condition_span(&self) -> Span {
        self.rule.guards.condition.as_ref().expect("a hazard's pattern has a condition").body.span
    }
}

/// Why an action has not run when a token after its alternative is read.
#[derive(Clone, Copy)]
enum Delay {
    /// The parser needs this token to end the alternative.
    Lookahead(TerminalId),
    /// The action is of an inline rule, and this production goes on after that.
    Inlined(ProductionId),
    /// The parser is undecided since the fork that would reduce by this production.
    Fork(ProductionId),
    /// `#![tree]` is at this span.
    Tree(Span),
}

/// An error for each action that may come too late for a condition.
pub fn check(grammar: &Grammar, table: &Table) -> Vec<Diagnostic> {
    let mut seen: Set<Span> = Set::default();
    let hazards = hazards(grammar, table, Verdict::Changes).into_iter();
    let distinct = hazards.filter(|hazard| seen.insert(grammar.actions[hazard.action].span));
    distinct.map(|hazard| refusal(grammar, &hazard)).collect()
}

/// The places that must have no cell, each with the span of the condition that reads it.
pub fn places_without_cells(grammar: &Grammar, table: &Table) -> Vec<(Span, Place)> {
    let hazards = hazards(grammar, table, Verdict::ChangesCells).into_iter();
    hazards.map(|hazard| (hazard.condition_span(), hazard.place)).collect()
}

/// The first hazard of each place that a condition reads, among the actions with this `verdict`.
fn hazards<'a>(grammar: &'a Grammar, table: &Table, verdict: Verdict) -> Vec<Hazard<'a>> {
    let held = LazyCell::new(|| lookahead::held_tokens(grammar, table));
    // Many places are changed by the same actions, and many patterns affect the same tokens.
    let mut delays = Map::default();
    let mut hazards: Vec<Hazard> = Vec::new();
    for rule in grammar.lex_rules() {
        let Some(condition) = &rule.guards.condition else { continue };
        let affected = LazyCell::new(|| affected_tokens(grammar, rule));
        for place in changes::places(grammar, condition) {
            let actions = grammar.actions.enumerate();
            let suspects = actions.filter(|(_, action)| place.verdict(grammar, action) == verdict);
            let suspects = BitSet::of(grammar.actions.len(), suspects.map(|(id, _)| id));
            if suspects.is_empty() {
                continue;
            }
            let delay = delays.entry((suspects, affected.clone())).or_insert_with_key(
                |(suspects, affected)| first_delay(grammar, table, &held, suspects, affected),
            );
            if let Some((action, delay)) = *delay {
                hazards.push(Hazard { rule, place, action, delay });
            }
        }
    }
    hazards
}

/// One of the `actions` that may not have run when one of the `affected` tokens after it is read.
fn first_delay(
    grammar: &Grammar,
    table: &Table,
    held: &IdVec<ProductionId, TerminalSet>,
    actions: &BitSet<ActionId>,
    affected: &TerminalSet,
) -> Option<(ActionId, Delay)> {
    let first_call = |id: ProductionId| {
        grammar.productions[id].action_ends.iter().copied().find(|call| actions.contains(call.0))
    };
    let changing = grammar.productions.ids().filter(|&id| first_call(id).is_some());
    let changing: BitSet<ProductionId> = BitSet::of(grammar.productions.len(), changing);
    let first: ProductionId = changing.iter().next()?;
    let inside: IdVec<NonterminalId, TerminalSet> = grammar.tokens_within(|symbols| symbols);
    let delay_of = |id: ProductionId| {
        let mut in_rest: TerminalSet = grammar.no_terminals();
        add_tokens(&grammar.productions[id].symbols[first_call(id)?.1..], &inside, &mut in_rest);
        let next: Option<TerminalId> = held[id].intersection(affected).iter().next();
        let by_inlining = in_rest.meets(affected).then_some(Delay::Inlined(id));
        Some((id, by_inlining.or(next.map(Delay::Lookahead))?))
    };
    let by_fork = || {
        let (id, fork) = stretch::delayed(grammar, table, &changing, affected)?;
        Some((id, Delay::Fork(fork)))
    };
    let (production, delay): (ProductionId, Delay) = match grammar.options.tree {
        Some(option) => (first, Delay::Tree(option)),
        None => changing.iter().find_map(delay_of).or_else(by_fork)?,
    };
    Some((first_call(production)?.0, delay))
}

/// The tokens that the other answer of the condition of `rule` could make or unmake.
fn affected_tokens(grammar: &Grammar, rule: &LexRule) -> TerminalSet {
    let first = |rule: &LexRule| first_characters(&rule.hir, grammar.reads_bytes());
    let is_copy = |other: &LexRule| other.opener.span == rule.opener.span;
    // A keyword wins over a regex for names, whatever the condition of that says.
    let is_keyword = |other: &LexRule| {
        let text = other.terminal.and_then(|id| grammar.terminals[id].literal.as_ref());
        other.is_literal && text.is_some_and(|text| text.ends_with(char::is_alphanumeric))
    };
    let modes = grammar.modes.iter().filter(|mode| mode.rules.iter().any(|other| is_copy(other)));
    let rivals = modes.flat_map(|mode| &mode.rules).filter(|other| {
        (rule.is_literal || !is_keyword(other)) && overlap(&first(rule), &first(other))
    });
    // Any token may follow a skip.
    let terminals: Option<Vec<TerminalId>> = rivals.map(|rival| rival.terminal).collect();
    let terminals = terminals.unwrap_or_else(|| grammar.terminals.ids().collect());
    let terminals = terminals.into_iter().flat_map(|id| grammar.variants(id, Marks::ANY));
    TerminalSet::of(grammar.terminals.len(), terminals)
}

fn refusal(grammar: &Grammar, hazard: &Hazard) -> Diagnostic {
    let Hazard { rule, place, action, delay } = hazard;
    let (action, name): (_, String) = (&grammar.actions[*action], place.text(grammar));
    let span: Span = action.body.as_ref().map_or(action.span, |body| body.span);
    let token: String =
        rule.terminal.map_or("a skip".to_owned(), |id| format!("`{}`", grammar.terminals[id].name));
    let error = |message: String, label: String| {
        Diagnostic::error(Code::LateAction, message)
            .label(span, label)
            .label(hazard.condition_span(), format!("this reads `{name}`"))
    };
    let too_late: String = format!("this action may change `{name}` too late for {token}");
    let diagnostic: Diagnostic = match *delay {
        Delay::Lookahead(next) => {
            let next: &str = &grammar.terminals[next].name;
            error(too_late, format!("this runs only when the `{next}` after it has been read"))
                .note("the parser needs the next token to tell that the alternative has ended")
                .help(format!(
                    "change `{name}` in a `do {{ .. }}` right after a token that is always there, \
                     or end the alternative with such a token"
                ))
        }
        Delay::Inlined(user) => error(too_late, "this is the action of an inline rule".to_owned())
            .label(grammar.productions[user].span, "it runs only when this has ended")
            .help("remove `#[inline]` from that rule"),
        Delay::Fork(fork) => error(too_late, "this waits while the parser reads on".to_owned())
            .label(grammar.productions[fork].span, "the parser may be undecided from here")
            .note("after a GLR fork, no action runs until one path is left")
            .help("parse both forms by one rule, or let them differ before this action's end"),
        Delay::Tree(option) => {
            let message = format!("a tree cannot have {token}, which depends on an action");
            error(message, format!("this may change `{name}`"))
                .label(option, "no action runs for a tree")
                .help(format!(
                    "remove `#![tree]`, or remove the `if` and tell {token} apart when you walk the tree"
                ))
                .help("to match the text of an opener again, give that a `(?<tag>..)`, and write `\\k<tag>` in its mode")
        }
    };
    diagnostic.help(place.advice_for_reading(grammar))
}

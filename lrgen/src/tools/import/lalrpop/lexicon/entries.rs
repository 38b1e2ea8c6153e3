//! The `match` block as LALRPOP completes it.

use super::Sources;
use crate::collections::Set;
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::tools::import::lalrpop::tree::{Entry, Spelling};
use crate::tools::import::lalrpop::usage::Mention;

/// What LALRPOP skips unless the grammar has a skip of its own. It wins every tie.
const BLANKS: &str = r"\s+";

/// The entries of `match`, which has the `listed` terminals, and those that LALRPOP adds. The tier 0 is
/// left to its own skip.
pub fn entries(
    Sources { grammar, usage, expansion, .. }: Sources,
    listed: &Set<&Spelling>,
) -> Fallible<Vec<Entry>> {
    let (mut entries, rest, start): (Vec<Entry>, Option<(usize, Span)>, usize) =
        match &grammar.matching {
            Some(block) => (block.entries.clone(), block.rest, block.span.start),
            None => (Vec::new(), Some((0, Span::default())), 0),
        };
    let mut known: Set<&Spelling> = listed.clone();
    let mut added: Vec<Entry> = Vec::new();
    for &Mention { spelling, span, .. } in
        usage.patterns.iter().filter(|mention| known.insert(mention.spelling))
    {
        let is_needed: bool =
            grammar.features.holds_without_features(expansion.of_terminal(spelling));
        let after_last = grammar.matching.iter().filter(|_| !is_needed);
        let mut after_last =
            after_last.map(|block| (block.tiers, Span::new(block.span.end, block.span.end)));
        let Some((tier, place)) = rest.or(after_last.next()) else {
            return Diagnostic::error(Code::UnknownName, "the `match` block does not list this")
                .at(span)
                .into();
        };
        if added.len() > limits::TERMINALS {
            let message = format!("the grammar has more than {} tokens", limits::TERMINALS);
            return Diagnostic::error(Code::Limit, message).at(span).into();
        }
        let span: Span = if grammar.matching.is_some() { place } else { Span::default() };
        added.push(Entry {
            span,
            tier,
            pattern: spelling.clone(),
            terminal: Some(spelling.clone()),
        });
    }
    entries.extend(added);
    entries.sort_by_key(|entry| entry.span);
    for entry in &mut entries {
        entry.tier += 1;
    }
    if entries.iter().all(|entry| entry.terminal.is_some()) {
        let pattern = Spelling::Regex(BLANKS.to_owned());
        entries
            .insert(0, Entry { span: Span::new(start, start), tier: 0, pattern, terminal: None });
    }
    Ok(entries)
}

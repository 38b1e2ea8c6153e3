//! Gives each comment among the rules to the rule or the alternative that it is about.

use super::reader::{Grmtools, Production};
use crate::diagnostics::Span;

#[derive(Clone, Default)]
pub struct Comments {
    /// The comments before the name of the rule.
    pub of_rule: String,
    pub of_alternative: String,
}

/// Returns the comments of each production, and those that belong to none.
pub fn assign(file: &Grmtools, text: &str) -> (Vec<Comments>, Vec<Span>) {
    let productions: &[Production] = &file.productions;
    let mut assigned: Vec<Comments> = vec![Comments::default(); productions.len()];
    let mut others: Vec<Span> = Vec::new();
    for &comment in &file.comments {
        let next: usize = productions.partition_point(|p| p.opener.start < comment.start);
        let starts_line: bool = text[..comment.start].trim_end_matches([' ', '\t']).ends_with('\n');
        let is_inside = |production: &Production| {
            let last: Option<Span> = production.symbols.last().map(|symbol| symbol.name.span);
            production.action.or(last).is_some_and(|last| comment.start < last.start)
        };
        let index: usize = match next.checked_sub(1) {
            Some(previous) if !starts_line || is_inside(&productions[previous]) => previous,
            _ => next,
        };
        let Some(production) = productions.get(index).filter(|_| comment.start >= file.rules.start)
        else {
            others.push(comment);
            continue;
        };
        let Comments { of_rule, of_alternative } = &mut assigned[index];
        let owner =
            if comment.start < production.rule.span.start { of_rule } else { of_alternative };
        owner.extend(lines(&text[comment.range()]));
    }
    (assigned, others)
}

fn lines(comment: &str) -> impl Iterator<Item = String> {
    let inside: &str = match comment.strip_prefix("/*") {
        Some(rest) => rest.trim_end_matches("*/"),
        None => comment.trim_start_matches('/'),
    };
    let inside: &str = inside.trim();
    let lines = inside.lines().map(|line| line.trim_start().trim_start_matches('*'));
    lines.map(|line| format!("{}\n", line.trim()))
}

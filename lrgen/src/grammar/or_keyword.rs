//! The tokens that `OrKeyword<T>` stands for.

use super::{Grammar, LexRule, Mode, TerminalId, is_match, spellings};
use crate::collections::distinct;

/// The other tokens that spell out a word which the pattern of `token` matches, in a mode that has both.
pub fn keywords(grammar: &Grammar, token: TerminalId) -> Vec<TerminalId> {
    let mut keywords: Vec<TerminalId> = Vec::new();
    for Mode { rules, .. } in &grammar.modes {
        let Some(own) = rules.iter().find(|rule| rule.terminal == Some(token)) else { continue };
        let is_keyword = |rule: &LexRule| {
            let words =
                spellings::of(&rule.hir).filter(|_| rule.rest.is_none()).unwrap_or_default();
            // One case of the letters is enough: the least or the greatest of each.
            let cases = words.iter().flat_map(|word| {
                [<[char]>::first, <[char]>::last]
                    .map(|pick| word.iter().filter_map(|letter| pick(letter)).collect::<String>())
            });
            let mut texts =
                cases.chain(rule.terminal.and_then(|id| grammar.terminals[id].literal.clone()));
            texts.any(|text| is_match(&own.hir, &text))
        };
        keywords
            .extend(rules.iter().filter(|rule| is_keyword(rule)).filter_map(|rule| rule.terminal));
    }
    keywords.retain(|&keyword| keyword != token);
    distinct(keywords)
}

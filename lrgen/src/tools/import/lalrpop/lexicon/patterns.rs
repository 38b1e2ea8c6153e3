//! Writes the pattern of an entry of `match` so that it matches, wins and loses as in LALRPOP.

use super::{Lexicon, Sources};
use crate::collections::Map;
use crate::diagnostics::{Code, Diagnostic, Fallible};
use crate::tools::import::lalrpop::ascii;
use crate::tools::import::lalrpop::presence::{Cases, Features, NEVER, Presence};
use crate::tools::import::lalrpop::regexes::{self, Regex};
use crate::tools::import::lalrpop::tree::{Entry, Grammar, Spelling};
use crate::tools::import::scanner::Kind;

/// The patterns so far, each with its tier and where it is there.
#[derive(Default)]
pub struct Rivals<'a> {
    regexes: Vec<(usize, Presence, Regex)>,
    literals: Map<&'a str, (usize, Presence)>,
}

impl Lexicon {
    /// How the pattern of `entry` is written, where `presence` holds. A skip of nothing is not written.
    pub(super) fn patterns<'a>(
        &mut self,
        Sources { grammar, package, .. }: Sources,
        entry: &'a Entry,
        presence: Presence,
        rivals: &mut Rivals<'a>,
    ) -> Fallible<Cases<Spelling>> {
        let (features, is_skip): (&Features, bool) = (&grammar.features, entry.terminal.is_none());
        match &entry.pattern {
            Spelling::Regex(text) if is_skip && regexes::is_only_empty(text) => Ok(Vec::new()),
            Spelling::Literal(text) if is_skip && text.is_empty() => Ok(Vec::new()),
            Spelling::Regex(written) => {
                let is_ascii: bool =
                    package.has_ascii_regexes || entry.tier == 0 && package.has_ascii_blanks;
                let text: String = if is_ascii {
                    ascii::as_characters(written).ok_or_else(|| counts_bytes(grammar, written))?
                } else {
                    written.clone()
                };
                self.is_narrowed |= text != *written;
                rivals
                    .regexes
                    .extend(regexes::whole(&text).map(|regex| (entry.tier, presence, regex)));
                let solid: Option<String> = regexes::never_empty(&text);
                self.had_empty_token |= solid.is_some() && !is_skip;
                Ok(vec![(presence, Spelling::Regex(solid.unwrap_or(text)))])
            }
            Spelling::Literal(text) | Spelling::Name(text) => {
                let regexes = rivals.regexes.iter().filter_map(|(tier, presence, regex)| {
                    (*tier < entry.tier && regex.is_match(text)).then_some(*presence)
                });
                let (tier, twin) = *rivals.literals.entry(text).or_insert((entry.tier, presence));
                let stronger: Presence =
                    features.any(regexes.chain((tier < entry.tier).then_some(twin)));
                let loses: Presence = features.and(presence, stronger);
                let as_regex = Spelling::Regex(regex_syntax::escape(text));
                let wins = (features.without(presence, loses), entry.pattern.clone());
                Ok(match loses {
                    NEVER => vec![wins],
                    _ if loses == presence => vec![(loses, as_regex)],
                    _ => vec![wins, (loses, as_regex)],
                })
            }
        }
    }
}

fn counts_bytes(grammar: &Grammar, regex: &str) -> Diagnostic {
    let mut strings = grammar.tokens.iter().filter(|token| token.kind == Kind::RawString);
    let written = strings.find(|token| token.text.contains(&format!("\"{regex}\"")));
    Diagnostic::error(Code::NotCarriedOver, "this regex counts bytes, and lrgen's count characters")
        .at(written.map_or(grammar.header.span, |token| token.span))
        .note("`lalrpop` lacks its feature `unicode`, so `.` and `[^a]` each match one byte")
        .help("leave the characters past ASCII out of those classes, or turn the feature on")
}

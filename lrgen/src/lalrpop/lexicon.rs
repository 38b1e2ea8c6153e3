//! The tokens of LALRPOP's own lexer as declarations, and a name for each terminal that needs one.
//!
//! Both lexers take the longest match. Of equal ones, LALRPOP takes that of the earlier block of
//! `match`, and then a literal. lrgen takes a literal, and then the earlier declaration. So the
//! declarations follow the blocks, and a literal that loses to a regex is written as a regex too.
//!
//! A terminal that `match` does not list is a token only where the [`Expansion`] has it. So its declaration
//! may need a `#[cfg]`. So may an alternative of a macro, since in lrgen its literals count even if it is unused.

use super::edits::Line;
use super::expansion::Expansion;
use super::names::Names;
use super::presence::{ALWAYS, Cases, Features, NEVER, Presence};
use super::regexes::{self, Regex};
use super::scanner::{Kind, is_in_word};
use super::tree::{Alternative, Entry, Grammar, Spelling};
use super::usage::{Mention, Usage};
use super::{Package, ascii};
use crate::collections::{Map, Set};
use crate::diagnostics::wording::{quoted, raw};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::grammar::camel_case;
use crate::limits;

/// What LALRPOP skips unless the grammar has a skip of its own. It wins every tie.
const BLANKS: &str = r"\s+";

#[derive(Default)]
pub struct Lexicon {
    /// In order, each at the entry of `match` that it comes from. A literal may need none.
    pub declarations: Vec<Line>,
    /// The tokens that stand for each terminal which is not written as it was.
    tokens: Map<Spelling, Vec<String>>,
    /// The regexes of tokens that could match the empty string.
    pub once_empty: Vec<Span>,
    /// Whether any regex was rewritten for lack of the feature `unicode`.
    pub is_narrowed: bool,
    /// Where each alternative is kept that has a terminal which LALRPOP does not always see, by its span.
    restrictions: Map<Span, Presence>,
}

/// What the declarations are made from.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub grammar: &'a Grammar<'a>,
    pub usage: &'a Usage<'a>,
    pub expansion: &'a Expansion<'a>,
    pub package: &'a Package,
}

/// The patterns so far, each with its tier and where it is there.
#[derive(Default)]
struct Rivals<'a> {
    regexes: Vec<(usize, Presence, Regex)>,
    literals: Map<&'a str, (usize, Presence)>,
}

impl Lexicon {
    pub fn new(sources: Sources, names: &mut Names) -> Fallible<Self> {
        let Sources { grammar, usage, expansion, .. } = sources;
        let (mut lexicon, features): (Self, &Features) = (Self::default(), &grammar.features);
        let entries = grammar.matching.iter().flat_map(|block| &block.entries);
        let listed: Set<&Spelling> = entries.filter_map(|entry| entry.terminal.as_ref()).collect();
        let declared = |terminal: &Spelling| match grammar.token_type() {
            Some(_) => features.any(names.conversions(terminal).iter().map(|case| case.0)),
            None if listed.contains(terminal) => ALWAYS,
            None => expansion.of_terminal(terminal),
        };
        for Mention { spelling, rule, alternative, .. } in &usage.patterns {
            if !rule.parameters.is_empty()
                && !features.implies(grammar.presence(rule, alternative), declared(spelling))
            {
                lexicon
                    .restrictions
                    .insert(alternative.span, expansion.of_alternative(alternative));
            }
        }
        if grammar.token_type().is_some() {
            let terminals = grammar.conversions().iter().map(|conversion| &conversion.terminal);
            for regex in terminals.filter(|terminal| matches!(terminal, Spelling::Regex(_))) {
                lexicon.tokens.entry(regex.clone()).or_insert_with(|| vec![names.fresh("Pattern")]);
            }
        } else {
            lexicon.declare_all(sources, &listed, names)?;
            lexicon.check_compared(usage)?;
        }
        Ok(lexicon)
    }

    /// Where `alternative` is kept, if its own `#[cfg]` holds.
    pub fn restriction(&self, alternative: &Alternative) -> Presence {
        self.restrictions.get(&alternative.span).copied().unwrap_or(ALWAYS)
    }

    fn declare_all(
        &mut self,
        sources: Sources,
        listed: &Set<&Spelling>,
        names: &mut Names,
    ) -> Fallible<()> {
        let Sources { grammar, usage, expansion, .. } = sources;
        let (features, entries): (&Features, Vec<Entry>) =
            (&grammar.features, entries(sources, listed)?);
        // The first rule that has each terminal, and where any has it.
        let mut users: Map<&Spelling, (&str, Presence)> = Map::default();
        for Mention { spelling, rule, alternative, .. } in &usage.patterns {
            let kept: Presence =
                features.and(grammar.presence(rule, alternative), self.restriction(alternative));
            let (_, written) = users.entry(spelling).or_insert((&rule.name.text, NEVER));
            *written = features.or(*written, kept);
        }
        let mut counts: Map<&Spelling, usize> = Map::default();
        for terminal in entries.iter().flat_map(|entry| &entry.terminal) {
            *counts.entry(terminal).or_default() += 1;
        }
        let mut rivals = Rivals::default();
        for entry in &entries {
            let implicit = entry.terminal.as_ref().filter(|terminal| !listed.contains(terminal));
            let presence: Presence =
                implicit.map_or(ALWAYS, |terminal| expansion.of_terminal(terminal));
            let patterns: Cases<Spelling> = self.patterns(sources, entry, presence, &mut rivals)?;
            let declare = |before: &str, after: &str| -> Vec<String> {
                let line = |(presence, pattern): &(Presence, Spelling)| {
                    let written: String = match pattern {
                        Spelling::Regex(text) => raw(text),
                        Spelling::Literal(text) | Spelling::Name(text) => quoted(text),
                    };
                    format!("{}{before}{after}{written};", features.attribute(*presence, ALWAYS))
                };
                patterns.iter().map(line).collect()
            };
            let lines: Vec<String> = match (&entry.terminal, &patterns[..]) {
                (None, _) => declare("", "skip "),
                (Some(terminal @ Spelling::Literal(text)), [(_, pattern)])
                    if terminal == pattern && counts[terminal] == 1 =>
                {
                    let matched: Presence = expansion.of_terminal(terminal);
                    if matched == presence {
                        Vec::new()
                    } else {
                        declare(
                            "",
                            &format!("token {} = ", literal_name(text, matched != NEVER, names)),
                        )
                    }
                }
                (Some(terminal), _) => {
                    let user: Option<(&str, Presence)> = users.get(terminal).copied();
                    let (label, name) = self.name(terminal, user.map(|user| user.0), names);
                    let mut lines: Vec<String> = declare(&label, &format!("token {name} = "));
                    if user.is_some_and(|(_, written)| !features.implies(written, presence)) {
                        let attribute: String = features.attribute(features.not(presence), ALWAYS);
                        lines.push(
                            "// Where no macro matches this argument, it is no token.".to_owned(),
                        );
                        lines.push(format!("{attribute}rule {name} -> &'input str {{}}"));
                    }
                    lines
                }
            };
            self.declarations.push((entry.span, lines.join("\n")));
        }
        Ok(())
    }

    /// How a rule writes `terminal`, if not as a literal.
    pub fn token(&self, terminal: &Spelling) -> Option<String> {
        match &self.tokens.get(terminal)?[..] {
            [only] => Some(only.clone()),
            several => Some(format!("({})", several.join(" | "))),
        }
    }

    /// How the pattern of `entry` is written, where `presence` holds. A skip of nothing is not written.
    fn patterns<'a>(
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
                    .extend(Regex::whole(&text).map(|regex| (entry.tier, presence, regex)));
                let solid: Option<String> = regexes::never_empty(&text);
                self.once_empty.extend((solid.is_some() && !is_skip).then_some(entry.span));
                Ok(vec![(presence, Spelling::Regex(solid.unwrap_or(text)))])
            }
            Spelling::Literal(text) | Spelling::Name(text) => {
                let regexes = rivals.regexes.iter_mut().filter_map(|(tier, presence, regex)| {
                    (*tier < entry.tier && regex.matches(text)).then_some(*presence)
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

    /// The attribute and the name of a token for `terminal`, which the rule `owner` is first to use.
    fn name(
        &mut self,
        terminal: &Spelling,
        owner: Option<&str>,
        names: &mut Names,
    ) -> (String, String) {
        let tokens: &mut Vec<String> = self.tokens.entry(terminal.clone()).or_default();
        let (label, name): (Option<String>, String) = match terminal {
            Spelling::Name(name) if tokens.is_empty() => (None, names.spell(name).to_owned()),
            Spelling::Name(name) => (Some(name.clone()), names.fresh(&camel_case(name))),
            Spelling::Literal(text) => {
                (owner.map(|_| format!("`{text}`")), literal_name(text, owner.is_some(), names))
            }
            Spelling::Regex(_) => {
                let stem: String =
                    owner.map_or("_Unused".to_owned(), |owner| camel_case(owner) + "Token");
                (None, names.fresh(&stem))
            }
        };
        tokens.push(name.clone());
        (label.map_or(String::new(), |label| format!("#[name({})] ", quoted(&label))), name)
    }

    /// A condition compares literals, and not the names that some are given here.
    fn check_compared(&self, usage: &Usage) -> Fallible<()> {
        let matched: Set<Span> = usage.patterns.iter().map(|mention| mention.span).collect();
        let is_renamed = |text: &str| self.tokens.contains_key(&Spelling::Literal(text.to_owned()));
        let Some(&(_, span)) =
            usage.compared.iter().find(|(text, span)| matched.contains(span) && is_renamed(text))
        else {
            return Ok(());
        };
        Diagnostic::error(
            Code::NotCarriedOver,
            "a condition cannot compare a terminal that `match` has renamed",
        )
        .at(span)
        .help("give the macro two parameters: one to match, and one to compare")
        .into()
    }
}

fn literal_name(text: &str, is_used: bool, names: &mut Names) -> String {
    let is_word: bool = text.chars().all(is_in_word) && text.len() > 1;
    let stem: String = camel_case(&if is_word { text.to_lowercase() } else { text.to_owned() });
    names.fresh(&format!("{}{stem}", if is_used { "" } else { "_" }))
}

fn counts_bytes(grammar: &Grammar, regex: &str) -> Diagnostic {
    let mut strings = grammar.tokens.iter().filter(|token| token.kind == Kind::RawString);
    let written = strings.find(|token| token.text.contains(&format!("\"{regex}\"")));
    Diagnostic::error(Code::NotCarriedOver, "this regex counts bytes, and lrgen's count characters")
        .at(written.map_or(grammar.header.span, |token| token.span))
        .note("`lalrpop` lacks its feature `unicode`, so `.` and `[^a]` each match one byte")
        .help("leave the characters past ASCII out of those classes, or turn the feature on")
}

/// Those of `match`, with the ones that LALRPOP adds. The tier 0 is left to its own skip.
fn entries(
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

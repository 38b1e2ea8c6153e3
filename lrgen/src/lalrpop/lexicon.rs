//! The tokens of LALRPOP's own lexer as declarations, and a name for each terminal that needs one.
//!
//! Both lexers take the longest match. Of equal ones, LALRPOP takes that of the earlier block of
//! `match`, and then a literal. lrgen takes a literal, and then the earlier declaration. So the
//! declarations follow the blocks, and a literal that loses to a regex is written as a regex too.

use super::edits::Line;
use super::names::Names;
use super::regexes::{self, Regex};
use super::scanner::is_in_word;
use super::tree::{Entry, Grammar, Spelling};
use super::usage::Usage;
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
}

impl Lexicon {
    pub fn new(grammar: &Grammar, usage: &Usage, names: &mut Names) -> Fallible<Self> {
        let mut lexicon = Self::default();
        if grammar.token_type().is_some() {
            let terminals = grammar.conversions().iter().map(|own| &own.terminal);
            for regex in terminals.filter(|own| matches!(own, Spelling::Regex(_))) {
                lexicon.tokens.entry(regex.clone()).or_insert_with(|| vec![names.fresh("Pattern")]);
            }
            return Ok(lexicon);
        }

        let entries: Vec<Entry> = entries(grammar, usage)?;
        let owners =
            usage.patterns.iter().rev().map(|&(spelling, rule, _)| (spelling, &*rule.name.text));
        let owners: Map<&Spelling, &str> = owners.collect();
        let mut counts: Map<&Spelling, usize> = Map::default();
        entries
            .iter()
            .flat_map(|entry| &entry.terminal)
            .for_each(|own| *counts.entry(own).or_default() += 1);
        let mut rivals: Vec<(usize, Regex)> = Vec::new();
        for entry in &entries {
            let pattern: Spelling = lexicon.pattern(entry, &mut rivals);
            let written: String = match &pattern {
                Spelling::Regex(text) => raw(text),
                Spelling::Literal(text) | Spelling::Name(text) => quoted(text),
            };
            let text: String = match &entry.terminal {
                None => format!("skip {written};"),
                Some(own @ Spelling::Literal(_))
                    if *own == pattern && owners.contains_key(own) && counts[own] == 1 =>
                {
                    String::new()
                }
                Some(terminal) => {
                    let (attribute, name) =
                        lexicon.name(terminal, owners.get(terminal).copied(), names);
                    format!("{attribute}token {name} = {written};")
                }
            };
            lexicon.declarations.push((entry.span, text));
        }
        lexicon.check_compared(usage)?;
        Ok(lexicon)
    }

    /// How a rule writes `terminal`, if not as a literal.
    pub fn token(&self, terminal: &Spelling) -> Option<String> {
        match &self.tokens.get(terminal)?[..] {
            [only] => Some(only.clone()),
            several => Some(format!("({})", several.join(" | "))),
        }
    }

    /// `rivals` are the regexes so far, with their tiers.
    fn pattern(&mut self, entry: &Entry, rivals: &mut Vec<(usize, Regex)>) -> Spelling {
        match &entry.pattern {
            Spelling::Regex(text) => {
                rivals.extend(Regex::whole(text).map(|regex| (entry.tier, regex)));
                let solid: Option<String> = regexes::never_empty(text);
                self.once_empty
                    .extend((solid.is_some() && entry.terminal.is_some()).then_some(entry.span));
                Spelling::Regex(solid.unwrap_or_else(|| text.clone()))
            }
            Spelling::Literal(text) => {
                let loses: bool = rivals
                    .iter_mut()
                    .any(|(tier, regex)| *tier < entry.tier && regex.matches(text));
                if loses {
                    Spelling::Regex(regex_syntax::escape(text))
                } else {
                    entry.pattern.clone()
                }
            }
            Spelling::Name(_) => entry.pattern.clone(),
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
        let unused: &str = if owner.is_none() { "_" } else { "" };
        let (label, name): (Option<String>, String) = match terminal {
            Spelling::Name(name) if tokens.is_empty() => (None, names.spell(name).to_owned()),
            Spelling::Name(name) => (Some(name.clone()), names.fresh(&camel_case(name))),
            Spelling::Literal(text) => {
                let is_word: bool = text.chars().all(is_in_word) && text.len() > 1;
                let stem: String =
                    camel_case(&if is_word { text.to_lowercase() } else { text.clone() });
                (owner.map(|_| format!("`{text}`")), names.fresh(&format!("{unused}{stem}")))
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
        let matched: Set<Span> = usage.patterns.iter().map(|&(_, _, span)| span).collect();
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

/// Those of `match`, with the ones that LALRPOP adds. The tier 0 is left to its own skip.
fn entries(grammar: &Grammar, usage: &Usage) -> Fallible<Vec<Entry>> {
    let (mut entries, rest, start): (Vec<Entry>, Option<(usize, Span)>, usize) =
        match &grammar.matching {
            Some(block) => (block.entries.clone(), block.rest, block.span.start),
            None => (Vec::new(), Some((0, Span::default())), 0),
        };
    let mut known: Set<Spelling> = entries.iter().filter_map(|own| own.terminal.clone()).collect();
    let mut added: Vec<Entry> = Vec::new();
    for &(spelling, _, span) in usage.patterns.iter().filter(|own| known.insert(own.0.clone())) {
        let Some((tier, place)) = rest else {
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

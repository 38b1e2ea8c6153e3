//! The tokens of LALRPOP's own lexer as declarations, and a name for each terminal that needs one.
//!
//! Both lexers take the longest match. Of equal ones, LALRPOP takes that of the earlier block of
//! `match`, and then a literal. lrgen takes a literal, and then the earlier declaration. So the
//! declarations follow the blocks, and a literal that loses to a regex is written as a regex too.
//!
//! A terminal that `match` does not list is a token only where the [`Expansion`] has it. So its declaration
//! may need a `#[cfg]`. So may an alternative of a macro, since in lrgen its literals count even if it is unused.

mod entries;
mod patterns;

use self::entries::entries;
use self::patterns::Rivals;
use super::Package;
use super::expansion::Expansion;
use super::layout::Line;
use super::names::Names;
use super::presence::{ALWAYS, Cases, Features, NEVER, Presence};
use super::tree::{Alternative, Entry, Grammar, Spelling};
use super::usage::{Mention, Usage};
use crate::collections::{Map, Set};
use crate::diagnostics::wording::{quoted, raw};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::grammar::camel_case;
use crate::tools::import::scanner::is_in_word;

#[derive(Default)]
pub struct Lexicon {
    /// In order, each at the entry of `match` that it comes from. A literal may need none.
    pub declarations: Vec<Line>,
    /// The tokens that stand for each terminal which is not written as it was.
    tokens: Map<Spelling, Vec<String>>,
    /// Whether the regex of any token could match the empty string.
    pub had_empty_token: bool,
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
            let declare = |head: &str| -> Vec<String> {
                let line = |(presence, pattern): &(Presence, Spelling)| {
                    let written: String = match pattern {
                        Spelling::Regex(text) => raw(text),
                        Spelling::Literal(text) | Spelling::Name(text) => quoted(text),
                    };
                    format!("{}{head}{written};", features.attribute(*presence, ALWAYS))
                };
                patterns.iter().map(line).collect()
            };
            let lines: Vec<String> = match (&entry.terminal, &patterns[..]) {
                (None, _) => declare("skip "),
                (Some(terminal @ Spelling::Literal(text)), [(_, pattern)])
                    if terminal == pattern && counts[terminal] == 1 =>
                {
                    let matched: Presence = expansion.of_terminal(terminal);
                    if matched == presence {
                        Vec::new()
                    } else {
                        declare(&format!(
                            "token {} = ",
                            literal_name(text, matched != NEVER, names)
                        ))
                    }
                }
                (Some(terminal), _) => {
                    let user: Option<(&str, Presence)> = users.get(terminal).copied();
                    let (label, name) = self.name(terminal, user.map(|user| user.0), names);
                    let mut lines: Vec<String> = declare(&format!("{label}token {name} = "));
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

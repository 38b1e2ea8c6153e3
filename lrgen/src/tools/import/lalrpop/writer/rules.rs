//! Rewrites a nonterminal as a rule. One with `#[precedence]` becomes a rule for each level, as it
//! does inside LALRPOP: yacc's kind of precedence would not always give the same language.
//!
//! A rule whose type depends on the features is written once for each type, and an alternative once for
//! each of its levels, with a `#[cfg]` on each copy.

use super::alternatives::alternative;
use super::symbols::SymbolWriter;
use crate::collections::Map;
use crate::diagnostics::Span;
use crate::tools::import::edits::{Edit, without_comments};
use crate::tools::import::lalrpop::Analysis;
use crate::tools::import::lalrpop::layout::Line;
use crate::tools::import::lalrpop::levels::{self, Level, Rank};
use crate::tools::import::lalrpop::presence::{ALWAYS, Cases, Presence};
use crate::tools::import::lalrpop::tree::{Alternative, Rule, Side, Spelling, SymbolKind};

pub fn edit(analysis: &Analysis, index: usize) -> Edit {
    let rule: &Rule = &analysis.grammar.rules[index];
    let copy = |(number, (presence, value_type)): (usize, &(Presence, String))| {
        let writer = RuleWriter { analysis, index, rule, presence: *presence, value_type };
        let text: String = match levels::ranks(&analysis.grammar.features, rule, *presence) {
            Some(ranks) => writer.levels(&ranks),
            None => writer.without_levels(),
        };
        if number == 0 { text } else { without_comments(&text) }
    };
    let copies: Vec<String> = analysis.types.rules[index].iter().enumerate().map(copy).collect();
    (rule.span, copies.join("\n"))
}

/// Writes the copy of a rule that has one of its types.
struct RuleWriter<'a> {
    analysis: &'a Analysis<'a>,
    index: usize,
    rule: &'a Rule,
    presence: Presence,
    value_type: &'a str,
}

impl RuleWriter<'_> {
    /// `name`, with the rule's parameters.
    fn applied(&self, name: &str) -> String {
        let parameters =
            self.rule.parameters.iter().map(|parameter| self.analysis.names.spell(&parameter.text));
        let parameters: String = parameters.collect::<Vec<&str>>().join(", ");
        if parameters.is_empty() { name.to_owned() } else { format!("{name}<{parameters}>") }
    }

    /// All before the body, of the rule itself or of one of its levels.
    fn head(&self, level: Option<&str>, presence: Presence) -> String {
        let (Analysis { grammar, names, .. }, rule) = (self.analysis, self.rule);
        let visibility = rule
            .visibility
            .filter(|_| level.is_none())
            .map(|span| format!("{} ", grammar.slice(span)));
        let name: String = self.applied(level.unwrap_or(names.spell(&rule.name.text)));
        let value_type: &str = self.value_type;
        let arrow: String =
            if value_type == "()" { String::new() } else { format!(" -> {value_type}") };
        let head: String = format!("{}rule {name}{arrow}", visibility.unwrap_or_default());
        let (attribute, mut edits) = grammar.cfg_edits(&rule.cfg, presence, ALWAYS);
        edits.push((rule.head, head));
        attribute + &grammar.edited(rule.span.to(rule.head), edits)
    }

    /// `written` where `presence` holds, in a rule that is there under `given`.
    fn alternative(
        &self,
        written: &Alternative,
        levels: Map<Span, String>,
        presence: Presence,
        given: Presence,
    ) -> String {
        let Self { analysis: analysis @ Analysis { grammar, lexicon, .. }, rule, .. } = *self;
        let presence: Presence = grammar.features.and(presence, lexicon.restriction(written));
        let (attribute, edits) = grammar.cfg_edits(&written.cfg, presence, given);
        let writer = SymbolWriter { analysis, rule, levels };
        attribute + &alternative(&writer, written, self.value_type == "()", edits)
    }

    fn without_levels(&self) -> String {
        let edit = |written: &Alternative| {
            (
                written.span,
                self.alternative(written, Map::default(), written.cfg.presence, self.presence),
            )
        };
        let edits: Vec<Edit> = self.rule.alternatives.iter().map(edit).collect();
        let body: String = self.analysis.grammar.edited(self.rule.body, edits);
        format!("{} {{{body}}}", self.head(None, self.presence))
    }

    /// The name of the level `number`, unless that is the loosest.
    fn level_name(&self, number: u32) -> &str {
        &self.analysis.names.added.levels[&(self.index, number)]
    }

    fn levels(&self, ranks: &[Cases<Rank>]) -> String {
        let Self { analysis: Analysis { grammar, names, .. }, rule, .. } = *self;
        let levels: Vec<(Presence, Level)> =
            levels::levels(&grammar.features, ranks, self.presence);
        let added = |level: Level| (!level.is_loosest).then(|| self.level_name(level.number));
        let tighter = |level: Level| Some(self.applied(self.level_name(level.tighter?)));

        let (mut owners, mut lines): (Vec<usize>, Vec<Line>) = Default::default();
        for (written, cases) in rule.alternatives.iter().zip(ranks) {
            let places = levels::places(&grammar.features, cases, &levels);
            for (copy, (owner, presence, side)) in places.into_iter().enumerate() {
                let (given, level): (Presence, Level) = levels[owner];
                let name: String =
                    self.applied(added(level).unwrap_or(names.spell(&rule.name.text)));
                let operands =
                    self.operands(written, side, &name, tighter(level).as_ref().unwrap_or(&name));
                let text: String = self.alternative(written, operands, presence, given) + ",";
                let span: Span = written.span;
                let after = Span::new(span.end, span.end);
                lines.push(if copy == 0 { (span, text) } else { (after, without_comments(&text)) });
                owners.push(owner);
            }
        }
        let mut texts = grammar.commented(rule.body, lines);
        let last_comments: String = texts.pop().unwrap_or_default();
        let mut bodies: Vec<String> = vec![String::new(); levels.len()];
        for (owner, text) in owners.into_iter().zip(texts) {
            bodies[owner] += &text;
        }
        let rule_of =
            |(index, (&(presence, level), body)): (usize, (&(Presence, Level), String))| {
                let descent: String =
                    tighter(level).map_or(String::new(), |name| format!("{name},\n"));
                let head: String = self.head(added(level), presence);
                if index + 1 == levels.len() {
                    format!("{head} {{\n{body}{descent}{last_comments}}}")
                } else {
                    format!("{} {{\n{body}{descent}}}", without_comments(&head))
                }
            };
        levels.iter().zip(bodies).enumerate().map(rule_of).collect::<Vec<String>>().join("\n")
    }

    /// What each mention of the rule in its own alternative becomes.
    fn operands(
        &self,
        written: &Alternative,
        side: Side,
        same_level: &str,
        tighter: &str,
    ) -> Map<Span, String> {
        let mut spans: Vec<Span> = Vec::new();
        written.walk(|symbol| {
            if let SymbolKind::Plain(Spelling::Name(name)) = &symbol.kind
                && *name == self.rule.name.text
            {
                spans.push(symbol.span);
            }
        });
        let stays = |span: &Span| match side {
            Side::Left => Some(span) == spans.first(),
            Side::Right => Some(span) == spans.last(),
            Side::None => false,
            Side::All => true,
        };
        spans
            .iter()
            .map(|span| (*span, if stays(span) { same_level } else { tighter }.to_owned()))
            .collect()
    }
}

//! Rewrites a nonterminal as a rule. One with `#[precedence]` becomes a rule for each level, as it
//! does inside LALRPOP: yacc's kind of precedence would not always give the same language.
//!
//! A rule whose type depends on the features is written once for each type, and an alternative once for
//! each of its levels, with a `#[cfg]` on each copy.

use super::Needs;
use super::alternatives::alternative;
use super::symbols::SymbolWriter;
use crate::collections::Map;
use crate::diagnostics::Span;
use crate::tools::import::edits::{Edit, indented, without_comments};
use crate::tools::import::lalrpop::Analysis;
use crate::tools::import::lalrpop::layout::{INDENT, Line};
use crate::tools::import::lalrpop::levels::{self, Level, Rank};
use crate::tools::import::lalrpop::presence::{ALWAYS, Cases, Presence};
use crate::tools::import::lalrpop::tree::{Alternative, Grammar, Rule, Side, Spelling, SymbolKind};

const WIDTH: usize = 100;

pub fn edit(analysis: &Analysis, needs: &Needs, index: usize) -> Edit {
    let rule: &Rule = &analysis.grammar.rules[index];
    let copy = |(number, (presence, value_type)): (usize, &(Presence, String))| {
        let writer = RuleWriter { analysis, needs, index, rule, presence: *presence, value_type };
        let text: String =
            match (levels::ranks(&analysis.grammar.features, rule, *presence), rule.braces) {
                (Some(ranks), _) => writer.levels(&ranks),
                (None, Some(braces)) => writer.braced(braces),
                (None, None) => writer.single(),
            };
        if number == 0 { text } else { without_comments(&text) }
    };
    let copies: Vec<String> = analysis.types.rules[index].iter().enumerate().map(copy).collect();
    (rule.span, copies.join("\n"))
}

/// Writes the copy of a rule that has one of its types.
struct RuleWriter<'a> {
    analysis: &'a Analysis<'a>,
    needs: &'a Needs,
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
        let Self { analysis: analysis @ Analysis { grammar, lexicon, .. }, needs, rule, .. } =
            *self;
        let presence: Presence = grammar.features.and(presence, lexicon.restriction(written));
        let (attribute, edits) = grammar.cfg_edits(&written.cfg, presence, given);
        let writer = SymbolWriter { analysis, needs, rule, levels };
        attribute + &alternative(&writer, written, self.value_type == "()", edits)
    }

    fn without_levels(&self, written: &Alternative) -> String {
        self.alternative(written, Map::default(), written.cfg.presence, self.presence)
    }

    fn braced(&self, braces: Span) -> String {
        let edits = self
            .rule
            .alternatives
            .iter()
            .map(|written| (written.span, self.without_levels(written)));
        format!(
            "{} {}",
            self.head(None, self.presence),
            self.analysis.grammar.edited(braces, edits.collect())
        )
    }

    fn single(&self) -> String {
        let (grammar, only): (&Grammar, &Alternative) =
            (self.analysis.grammar, &self.rule.alternatives[0]);
        let (head, text): (String, String) =
            (self.head(None, self.presence), self.without_levels(only));
        let body = Span::new(self.rule.head.end, self.rule.span.end);
        let width: usize = head.lines().last().map_or(0, str::len) + text.len() + " {  }".len();
        if !text.contains('\n') && grammar.comments_in(body).is_empty() && width <= WIDTH {
            return format!("{head} {{ {text} }}");
        }
        let lines: Vec<String> = grammar.commented(body, vec![self.line(only, &text)], INDENT);
        format!("{head} {{\n{}}}", lines.concat().trim_start_matches('\n'))
    }

    /// An alternative on a line of its own, with its later lines moved along.
    fn line(&self, written: &Alternative, text: &str) -> Line {
        let margin: &str = self.analysis.grammar.margin(written.span.start);
        (written.span, indented(text, INDENT.get(margin.len()..).unwrap_or_default()) + ",")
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
                let (span, text): Line =
                    self.line(written, &self.alternative(written, operands, presence, given));
                let after = Span::new(span.end, span.end);
                lines.push(if copy == 0 { (span, text) } else { (after, without_comments(&text)) });
                owners.push(owner);
            }
        }
        let mut texts = grammar.commented(Span::new(rule.head.end, rule.span.end), lines, INDENT);
        let last_comments: String = texts.pop().unwrap_or_default();
        let mut bodies: Vec<String> = vec![String::new(); levels.len()];
        for (owner, text) in owners.into_iter().zip(texts) {
            bodies[owner] += &text;
        }
        let rule_of =
            |(index, (&(presence, level), body)): (usize, (&(Presence, Level), String))| {
                let descent: String =
                    tighter(level).map_or(String::new(), |name| format!("{INDENT}{name},\n"));
                let (head, body): (String, &str) =
                    (self.head(added(level), presence), body.trim_start_matches('\n'));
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
            let is_own = matches!(&symbol.kind, SymbolKind::Plain(Spelling::Name(name)) if *name == self.rule.name.text);
if is_own { spans.push(symbol.span); }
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

//! Rewrites a nonterminal as a rule. One with `#[precedence]` becomes a rule for each level, as it
//! does inside LALRPOP: yacc's kind of precedence would not always give the same language.

use super::Needs;
use super::alternatives::alternative;
use super::symbols::SymbolWriter;
use crate::collections::{Map, distinct, group};
use crate::diagnostics::Span;
use crate::lalrpop::Analysis;
use crate::lalrpop::edits::{Edit, INDENT, Line, indented, without_comments};
use crate::lalrpop::tree::{Alternative, Grammar, Rule, Side, Spelling, SymbolKind};

const WIDTH: usize = 100;

pub fn edit(analysis: &Analysis, needs: &Needs, index: usize) -> Edit {
    let writer = RuleWriter { analysis, needs, index, rule: &analysis.grammar.rules[index] };
    let text: String = match writer.rule.braces {
        _ if writer.rule.is_ranked() => writer.levels(),
        Some(braces) => writer.braced(braces),
        None => writer.single(),
    };
    (writer.rule.span, text)
}

struct RuleWriter<'a> {
    analysis: &'a Analysis<'a>,
    needs: &'a Needs,
    index: usize,
    rule: &'a Rule,
}

impl RuleWriter<'_> {
    /// `name`, with the rule's parameters.
    fn applied(&self, name: &str) -> String {
        let parameters =
            self.rule.parameters.iter().map(|own| self.analysis.names.spell(&own.text));
        let parameters: String = parameters.collect::<Vec<&str>>().join(", ");
        if parameters.is_empty() { name.to_owned() } else { format!("{name}<{parameters}>") }
    }

    /// All before the body, of the rule itself or of one of its levels.
    fn head(&self, level: Option<&str>) -> String {
        let (Analysis { grammar, names, types, .. }, rule) = (self.analysis, self.rule);
        let visibility = rule
            .visibility
            .filter(|_| level.is_none())
            .map(|span| format!("{} ", grammar.slice(span)));
        let name: String = self.applied(level.unwrap_or(names.spell(&rule.name.text)));
        let value_type: &str = &types.rules[self.index];
        let arrow: String =
            if value_type == "()" { String::new() } else { format!(" -> {value_type}") };
        let head: String = format!("{}rule {name}{arrow}", visibility.unwrap_or_default());
        let head: String = grammar.edited(rule.span.to(rule.head), vec![(rule.head, head)]);
        if level.is_some() { without_comments(&head) } else { head }
    }

    fn alternative(&self, written: &Alternative, levels: Map<Span, String>) -> String {
        let Self { analysis, needs, rule, .. } = *self;
        alternative(
            &SymbolWriter { analysis, needs, rule, levels },
            written,
            self.analysis.types.rules[self.index] == "()",
        )
    }

    fn braced(&self, braces: Span) -> String {
        let edits = self
            .rule
            .alternatives
            .iter()
            .map(|own| (own.span, self.alternative(own, Map::default())));
        format!("{} {}", self.head(None), self.analysis.grammar.edited(braces, edits.collect()))
    }

    fn single(&self) -> String {
        let (grammar, only): (&Grammar, &Alternative) =
            (self.analysis.grammar, &self.rule.alternatives[0]);
        let (head, text): (String, String) =
            (self.head(None), self.alternative(only, Map::default()));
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

    fn levels(&self) -> String {
        let Self { analysis: Analysis { grammar, names, .. }, rule, index, .. } = *self;
        // An alternative goes on with the level and the side of the one before.
        let mut latest: (u32, Side) = (0, Side::All);
        let mut rank = |own: &Alternative| {
            let (level, side): (u32, Side) = own.level.map_or(latest, |level| (level, Side::All));
            latest = (level, own.side.unwrap_or(side));
            latest
        };
        let ranks: Vec<(u32, Side)> = rule.alternatives.iter().map(&mut rank).collect();
        let levels: Vec<u32> = distinct(ranks.iter().map(|&(level, _)| level));
        let added = |level: u32| {
            (levels.last() != Some(&level)).then(|| &*names.added.levels[&(index, level)])
        };
        let name = |level: u32| self.applied(added(level).unwrap_or(names.spell(&rule.name.text)));
        let tighter = |level: u32| {
            levels[..levels.partition_point(|&own| own < level)].last().map(|&own| name(own))
        };

        let line = |(own, &(level, side)): (&Alternative, &(u32, Side))| {
            let operands = self.operands(
                own,
                side,
                &name(level),
                &tighter(level).unwrap_or_else(|| name(level)),
            );
            self.line(own, &self.alternative(own, operands))
        };
        let body = Span::new(rule.head.end, rule.span.end);
        let mut texts = grammar.commented(
            body,
            rule.alternatives.iter().zip(&ranks).map(line).collect(),
            INDENT,
        );
        let last_comments: String = texts.pop().unwrap_or_default();
        let numbers = ranks.iter().map(|&(level, _)| level);
        let rule_of = |(level, texts): (u32, Vec<String>)| {
            let descent: String =
                tighter(level).map_or(String::new(), |name| format!("{INDENT}{name},\n"));
            let comments: &str = if added(level).is_none() { &last_comments } else { "" };
            format!(
                "{} {{\n{}{descent}{comments}}}",
                self.head(added(level)),
                texts.concat().trim_start_matches('\n')
            )
        };
        group(numbers.zip(texts)).into_iter().map(rule_of).collect::<Vec<String>>().join("\n")
    }

    /// What each mention of the rule in its own alternative becomes.
    fn operands(
        &self,
        written: &Alternative,
        side: Side,
        own: &str,
        tighter: &str,
    ) -> Map<Span, String> {
        let mut spans: Vec<Span> = Vec::new();
        written.walk(|symbol| {
            let is_own = matches!(&symbol.kind, SymbolKind::Plain(Spelling::Name(name)) if *name == self.rule.name.text);
            spans.extend(is_own.then_some(symbol.span));
        });
        let stays = |span: &Span| match side {
            Side::Left => Some(span) == spans.first(),
            Side::Right => Some(span) == spans.last(),
            Side::None => false,
            Side::All => true,
        };
        spans
            .iter()
            .map(|span| (*span, if stays(span) { own } else { tighter }.to_owned()))
            .collect()
    }
}

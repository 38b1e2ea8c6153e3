//! Turns the advice of a message into edits of the grammar's text.

use crate::automaton::Tabulated;
use crate::conflicts::{Cures, Fix, LrNotation};
use crate::diagnostics::wording::list;
use crate::diagnostics::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::fresh;
use crate::syntax::Algorithm;
use crate::syntax::concrete::{NodeKind, Role, SyntaxTree, TokenKind};

type Edit = (Span, String);

pub struct Change {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// The change that a message itself offers, as a "did you mean" does.
pub fn replacement(diagnostic: &Diagnostic) -> Option<Change> {
    let (span, text): &Edit = diagnostic.replacement.as_ref()?;
    let verb: &str = if span.range().is_empty() { "Add" } else { "Change to" };
    Some(Change { title: format!("{verb} `{}`", text.trim()), edits: vec![(*span, text.clone())] })
}

fn insertion(offset: usize, text: String) -> Edit {
    (Span::new(offset, offset), text)
}

pub struct Editor<'a> {
    tabulated: &'a Tabulated<'a>,
    source: &'a Source,
    tree: SyntaxTree,
}

impl<'a> Editor<'a> {
    pub fn new(tabulated: &'a Tabulated<'a>) -> Self {
        let source: &Source = tabulated.source;
        Self { tabulated, source, tree: SyntaxTree::read(source, &mut Diagnostics::default()) }
    }

    pub fn changes(&self, Cures { algorithm, fix, glr, same_line }: &Cures) -> Vec<Change> {
        let glr: Option<Change> = (!glr.is_empty()).then(|| Change {
            title: "Decide at run time, with `#[glr]`".to_owned(),
            edits: glr.iter().map(|span| self.attribute("glr", span.start)).collect(),
        });
        let algorithm: Option<Change> = algorithm.map(|algorithm| self.algorithm(algorithm));
        let within_line: Option<Change> =
            fix.as_ref().filter(|_| !same_line.is_empty()).map(|fix| {
                let mut edits: Vec<Edit> = self.fix(fix).edits;
                edits.extend(
                    same_line
                        .iter()
                        .map(|&symbol| insertion(symbol.start, "#[same_line] ".to_owned())),
                );
                Change { title: "Add `#[prefer_shift]`, and `#[same_line]`".to_owned(), edits }
            });
        [algorithm, fix.as_ref().map(|fix| self.fix(fix)), within_line, glr]
            .into_iter()
            .flatten()
            .collect()
    }

    /// The blanks before `offset`, if nothing else is before it on its line.
    fn margin(&self, offset: usize) -> Option<&str> {
        let before: &str = &self.source.text[self.source.line_at(offset).start..offset];
        before.trim().is_empty().then_some(before)
    }

    fn separator(&self, offset: usize) -> String {
        self.margin(offset).map_or(" ".to_owned(), |margin| format!("\n{margin}"))
    }

    /// Puts an attribute on the rule or the alternative that holds `offset`.
    fn attribute(&self, name: &str, offset: usize) -> Edit {
        let entry: Option<Span> = self.tree.innermost(offset, NodeKind::Entry);
        let start: usize = entry.map_or(offset, |entry| self.tree.after_attributes(entry).start);
        insertion(start, format!("#[{name}]{}", self.separator(start)))
    }

    fn algorithm(&self, algorithm: Algorithm) -> Change {
        let option: String = format!("#![algorithm({})]", algorithm.keyword());
        let mut names =
            self.tree.nodes.iter().filter(|n| n.kind == NodeKind::Name(Role::Attribute));
        let name = names.find(|node| self.source.slice(node.span) == "algorithm");
        let old = name.and_then(|name| self.tree.innermost(name.span.start, NodeKind::Attribute));
        let edit: Edit = match old {
            Some(old) => (old, option.clone()),
            None => insertion(self.above(0), format!("{option}\n\n")),
        };
        Change { title: format!("Use `{option}`"), edits: vec![edit] }
    }

    /// The offset before the first declaration from `offset` on, and before the comments that are on it.
    fn above(&self, offset: usize) -> usize {
        let rest = Span::new(offset, self.source.text.len());
        let mut start: usize = self.tree.tokens_in(rest).next().map_or(0, |token| token.span.start);
        let before = self.tree.tokens_before(start).iter().rev();
        let mut is_attached: bool = true;
        for token in before.take_while(|token| token.kind.is_trivia()) {
            let text: &str = self.source.slice(token.span);
            is_attached &= token.kind == TokenKind::Comment || text.matches('\n').count() < 2;
            let is_doc: bool = text.starts_with("///") || text.starts_with("/**");
            let starts_line: bool = self.margin(token.span.start).is_some();
            if is_doc || token.kind == TokenKind::Comment && is_attached && starts_line {
                start = token.span.start;
            }
        }
        start
    }

    /// The edits that share and move markers.
    fn markers(&self, fix: &Fix) -> Vec<Edit> {
        let name: String = fresh("Marker", &mut self.tabulated.file.rust.words.clone());
        let item =
            |symbol: Span| self.tree.innermost(symbol.start, NodeKind::Item).unwrap_or(symbol);
        let rewritten = |marker: Span| {
            let bindings: &str = self.source.slice(Span::new(item(marker).start, marker.start));
            let symbol: &str =
                if fix.shared.contains(&marker) { &name } else { self.source.slice(marker) };
            format!("{bindings}{symbol}")
        };
        let mut edits: Vec<Edit> = Vec::new();
        for &(marker, token) in &fix.moved {
            edits.push((item(marker), self.source.slice(item(token)).to_owned()));
            edits.push((item(token), rewritten(marker)));
        }
        let unmoved =
            fix.shared.iter().filter(|&&marker| fix.moved.iter().all(|pair| pair.0 != marker));
        edits.extend(unmoved.map(|&marker| (marker, name.clone())));
        let rule: Option<String> = fix.shared_rule(self.tabulated.file, &name);
        edits.extend(rule.map(|rule| insertion(self.source.text.len(), format!("\n{rule}\n"))));
        edits
    }

    fn fix(&self, fix: &Fix) -> Change {
        let (grammar, Fix { inline, left, prefer_shift, shared, moved, not }) =
            (self.tabulated.grammar, fix);
        let (mut steps, mut edits): (Vec<String>, Vec<Edit>) = (Vec::new(), self.markers(fix));
        if !left.is_empty() {
            let level: String = LrNotation::level(grammar, left);
            edits.extend(self.level(&level));
            steps.push(format!("`{level}`"));
        }
        if !inline.is_empty() {
            let rules = || inline.iter().map(|&id| grammar.nonterminals[id].span);
            edits.extend(rules().map(|name| self.attribute("inline", name.start)));
            let names = rules().map(|name| format!("`{}`", self.source.slice(name)));
            steps.push(format!("`#[inline]` to {}", list(names, "and")));
        }
        if !prefer_shift.is_empty() {
            edits
                .extend(prefer_shift.iter().map(|span| self.attribute("prefer_shift", span.start)));
            steps.push("`#[prefer_shift]`".to_owned());
        }
        if let Some((symbol, attribute)) =
            not.as_ref().map(|not| (not.symbol, not.attribute(grammar)))
        {
            let item: Span = self.tree.innermost(symbol.start, NodeKind::Item).unwrap_or(symbol);
            edits.push(insertion(item.start, format!("{attribute} ")));
            steps.push(format!("`{attribute}`"));
        }
        // Instances of one template share their text.
        edits.sort_by_key(|(span, _)| *span);
        edits.dedup();
        let title: String = match (shared.is_empty(), moved.is_empty()) {
            (true, true) => format!("Add {}", steps.join(", and ")),
            (true, false) => "Move the marker behind the token".to_owned(),
            (false, _) => "Let the markers share one empty rule".to_owned(),
        };
        Change { title, edits }
    }

    /// Adds a level that binds tighter than all others, as the trial did.
    fn level(&self, level: &str) -> Option<Edit> {
        let Tabulated { file, .. } = self.tabulated;
        let Some(last) = file.precedence.last() else {
            let mut blocks = self.tree.outermost(self.source.whole(), NodeKind::Entry);
            let is_empty_block = |&entry: &Span| {
                self.tree.keyword(self.source, entry) == "precedence"
                    && self.tree.within(entry).all(|node| node.kind != NodeKind::Name(Role::Ranked))
            };
            if let Some(block) = blocks.find(is_empty_block) {
                return Some(insertion(block.end - 1, format!(" {level} ")));
            }
            let rule: Span =
                self.tree.innermost(file.rules.first()?.name.span.start, NodeKind::Entry)?;
            return Some(insertion(
                self.above(rule.start),
                format!("precedence {{\n    {level}\n}}\n\n"),
            ));
        };
        let entry: Span =
            self.tree.innermost(last.members[0].name().span.start, NodeKind::Entry)?;
        let semicolon: &str = if self.source.slice(entry).ends_with(';') { "" } else { ";" };
        // A comment after the last level stays with it.
        let rest = Span::new(entry.end, self.source.line_at(entry.end).end);
        let has_comment: bool = self.source.slice(rest).trim_start().starts_with("//");
        Some(match self.margin(entry.start) {
            Some(margin) if has_comment && semicolon.is_empty() => {
                insertion(rest.end, format!("\n{margin}{level}"))
            }
            _ => insertion(entry.end, format!("{semicolon}{}{level}", self.separator(entry.start))),
        })
    }
}

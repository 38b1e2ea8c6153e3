//! Decides the gap before each token.
//!
//! Three choices are the writer's. Each keeps something on one line if it is so in the input and fits:
//! a body, the attributes of what has no body, and a run of alternatives that are a lone symbol.

use std::ops::Range;

use super::piece::{Gap, Piece, first_line};
use super::{INDENT, WIDTH, labels};
use crate::diagnostics::{Source, Span};
use crate::syntax::concrete::{NodeKind, Role, SyntaxTree, Token, TokenKind};

pub fn pieces<'a>(source: &'a Source, tree: &SyntaxTree) -> Vec<Piece<'a>> {
    let mut spacer = Spacer { source, tree, pieces: split(source, tree) };
    spacer.space_words();
    spacer.entries(source.whole(), 0, true);
    labels::mark(&mut spacer.pieces);
    spacer.pieces
}

fn split<'a>(source: &'a Source, tree: &SyntaxTree) -> Vec<Piece<'a>> {
    let end = Span::new(source.text.len(), source.text.len());
    let mut operators = tree.outermost(source.whole(), NodeKind::Operator).peekable();
    let (mut pieces, mut trivia): (Vec<Piece>, Vec<&str>) = Default::default();
    for &Token { kind, span } in
        tree.tokens.iter().chain([&Token { kind: TokenKind::Word, span: end }])
    {
        if kind.is_trivia() {
            trivia.push(source.slice(span));
        } else if pieces.last().is_none_or(|last| last.span.end <= span.start) {
            let span: Span =
                operators.next_if(|operator| operator.start == span.start).unwrap_or(span);
            let (text, trivia) = (source.slice(span), std::mem::take(&mut trivia));
            let gap: Gap = if span == end { Gap::Paragraph } else { Gap::Space };
            pieces.push(Piece {
                kind,
                text,
                span,
                trivia,
                label_count: 0,
                gap,
                indent: 0,
                is_rust: false,
            });
        }
    }
    pieces
}

struct Spacer<'a, 't> {
    source: &'a Source,
    tree: &'t SyntaxTree,
    pieces: Vec<Piece<'a>>,
}

impl Spacer<'_, '_> {
    fn index(&self, offset: usize) -> usize {
        self.pieces.partition_point(|piece| piece.span.start < offset)
    }

    fn range(&self, span: Span) -> Range<usize> {
        self.index(span.start)..self.index(span.end)
    }

    fn set(&mut self, index: usize, gap: Gap, indent: usize) {
        (self.pieces[index].gap, self.pieces[index].indent) = (gap, indent);
    }

    /// Sets the gaps as if all were on one line.
    fn space_words(&mut self) {
        let mut is_in_item: Vec<bool> = vec![false; self.pieces.len()];
        for node in &self.tree.nodes {
            let range: Range<usize> = self.range(node.span);
            if node.kind == NodeKind::Item {
                is_in_item[range].fill(true);
            } else if node.kind == NodeKind::Settings {
                self.pieces[range.start].gap = Gap::Tight;
            } else if node.kind == NodeKind::Condition {
                is_in_item[range].fill(true);
            } else if let NodeKind::Rust(_) = node.kind {
                for piece in &mut self.pieces[range] {
                    piece.is_rust = true;
                    piece.gap =
                        if piece.span.start == node.span.start { piece.gap } else { Gap::Rust };
                }
            }
        }
        for (index, is_in_item) in is_in_item.into_iter().enumerate().skip(1) {
            let [before, current] = [index - 1, index]
                .map(|at| &self.pieces[at])
                .map(|p| if p.is_rust { "" } else { p.text });
            let is_setting: bool = index > 1 && matches!(self.pieces[index - 2].text, "[" | ",");
            let is_tight: bool = match (before, current) {
                (",", "+" | "?") => false,
                ("+" | "?", _) if is_setting => true,
                ("(" | "[" | "<" | "#" | "#!" | "@" | "-" | "~" | "!", _)
                | (_, "-" | ")" | "]" | "<" | ">" | "," | ";" | "?" | "*" | "+" | ":" | "@") => {
                    true
                }
                (":", _) => is_in_item,
                (_, "(") => !is_in_item && before != "]",
                _ => false,
            };
            if is_tight && self.pieces[index].gap == Gap::Space {
                self.pieces[index].gap = Gap::Tight;
            }
        }
    }

    /// Puts each entry in `span` on a line of its own. Unless `may_share`, the writer's choices do not
    /// count, since they were made for one line.
    fn entries(&mut self, span: Span, indent: usize, may_share: bool) {
        let mut follows_lone_symbol: bool = false;
        for entry in self.tree.outermost(span, NodeKind::Entry) {
            let range: Range<usize> = self.range(entry);
            let (first, is_lone_symbol) = (range.start, indent > 0 && range.len() <= 2);
            let is_lone_symbol: bool =
                is_lone_symbol && self.tree.outermost(entry, NodeKind::Item).next().is_some();
            self.entry(entry, indent, may_share);
            let shares_line: bool = may_share && !self.pieces[first].follows_break();
            let gap: Gap = match self.pieces[first].text {
                ";" if first > 0 => Gap::Tight,
                _ if shares_line && is_lone_symbol && follows_lone_symbol => Gap::Soft,
                _ => Gap::Paragraph,
            };
            self.set(first, gap, indent);
            follows_lone_symbol = is_lone_symbol;
        }
    }

    fn entry(&mut self, entry: Span, indent: usize, may_share: bool) {
        let (whole, rest) = (self.range(entry), self.tree.after_attributes(entry));
        self.pieces[whole.clone()].iter_mut().for_each(|piece| piece.indent = indent + INDENT);
        let body: Option<Span> = self.tree.body(entry);
        let attributes =
            self.tree.outermost(Span::new(entry.start, rest.start), NodeKind::Attribute);
        let after_attributes: Vec<usize> = attributes
            .map(|attribute| self.index(attribute.end))
            .filter(|&next| next < whole.end)
            .collect();
        let shares_line: bool = may_share
            && body.is_none()
            && !after_attributes.iter().any(|&next| self.pieces[next].follows_break())
            && self.fits(whole, indent);
        for next in after_attributes.into_iter().filter(|_| !shares_line) {
            self.set(next, Gap::Line, indent);
        }
        match body {
            Some(body) => self.body(rest, body),
            None if indent == 0 && self.tree.keyword(self.source, entry) == "context" => {
                self.context(rest);
            }
            None => self.allow_breaks(rest, indent),
        }
    }

    fn fits(&self, range: Range<usize>, indent: usize) -> bool {
        matches!(first_line(&self.pieces[range]), (width, true) if indent + width <= WIDTH)
    }

    fn body(&mut self, declaration: Span, body: Span) {
        let Range { start: opener, end } = self.range(body);
        let closer: usize = end - 1;
        let starts_on_line: bool = !self.pieces[opener + 1].follows_break();
        let has_last_comma: bool = self.pieces[closer - 1].text == ",";
        self.pieces[closer].indent = 0;
        if closer == opener + 1 && !self.pieces[closer].has_comments() {
            self.pieces[closer].gap = Gap::Tight;
        } else if !starts_on_line || has_last_comma || !self.fits(self.range(declaration), 0) {
            self.entries(Span::new(body.start + 1, body.end), INDENT, !starts_on_line);
            self.pieces[closer].gap = Gap::Paragraph;
        }
    }

    /// Gives each parameter a line, unless all fit on one and do not end in a comma.
    fn context(&mut self, declaration: Span) {
        let range: Range<usize> = self.range(declaration);
        let outside_rust: Vec<usize> =
            range.clone().filter(|&index| !self.pieces[index].is_rust).collect();
        let find = |text: &str| {
            outside_rust.iter().copied().find(|&index| self.pieces[index].text == text)
        };
        let Some((opener, closer)) = find("(").zip(find(")")) else { return };
        if self.pieces[closer - 1].text != "," && self.fits(range, 0) || closer == opener + 1 {
            return;
        }
        for &index in outside_rust.iter().filter(|index| (opener..closer).contains(index)) {
            if matches!(self.pieces[index].text, "(" | ",") {
                self.set(index + 1, Gap::Line, INDENT);
            }
        }
        self.set(closer, Gap::Line, 0);
    }

    /// Says where an entry that has no body may go on in the next line.
    fn allow_breaks(&mut self, entry: Span, indent: usize) {
        let range: Range<usize> = self.range(entry);
        for index in range.clone().skip(1) {
            let [before, current] = [index - 1, index].map(|at| &self.pieces[at]);
            let follows_comma: bool = before.text == "," && !before.is_rust;
            if current.gap == Gap::Space && (follows_comma || current.text == "|") {
                self.pieces[index].gap = Gap::Soft;
            }
        }
        let is_list: bool = matches!(
            self.tree.keyword(self.source, entry),
            "newline" | "brackets" | "blocks" | "insert"
        );
        for node in self.tree.within(entry).filter(|node| node.span.start > entry.start) {
            let index: usize = self.index(node.span.start);
            let text: &str = self.pieces[index].text;
            // At the start of a line, a name like `left` would start another level.
            let is_plain: bool = index > range.start + 1 && !text.starts_with(char::is_lowercase);
            let is_break: bool = match node.kind {
                NodeKind::Item => {
                    self.set(self.start_of_marks(index), Gap::Soft, indent);
                    false
                }
                NodeKind::Operator => text == "=>" && !self.is_tall_block(index + 1),
                NodeKind::Keyword => matches!(text, "if" | "before" | "not_before" | "with"),
                NodeKind::Name(role) => is_plain && (role == Role::Ranked || is_list),
                _ => false,
            };
            if is_break && self.pieces[index].gap == Gap::Space {
                self.pieces[index].gap = Gap::Soft;
            }
        }
    }

    /// The index of the first mark of the item at `index`, or else of that.
    fn start_of_marks(&self, mut index: usize) -> usize {
        let attribute_before = |index: usize| {
            let closer: &Piece = self.pieces[..index].last().filter(|piece| piece.text == "]")?;
            let hash: usize = self.pieces[..index]
                .iter()
                .rposition(|piece| matches!(piece.text, "#" | "["))?
                .checked_sub(1)?;
            (self.pieces[hash].text == "#" && !closer.is_rust).then_some(hash)
        };
        while let Some(hash) = attribute_before(index) {
            index = hash;
        }
        index
    }

    /// Whether a `{` is at `index`, and ends its line.
    fn is_tall_block(&self, index: usize) -> bool {
        self.pieces[index].text == "{" && self.pieces[index + 1].follows_break()
    }
}

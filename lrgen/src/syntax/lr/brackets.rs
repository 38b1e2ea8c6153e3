//! Pairs the brackets of a file, also if some have no partner.
//!
//! A missing `}` would take the next one, and so on outwards, until the outermost group holds the rest
//! of the file. Indentation shows what was meant:
//!
//! ```text
//! rule Expr {
//!     "1" => { one     // this group ends with its line, since the next is not indented further
//!     "2" => 2,
//! }
//! ```
//!
//! But a sound file may be indented in any way. So indentation counts only in a file with a mistake,
//! and there only for an opener whose partner is in doubt.

use super::flaws;
use super::token_tree::TokenTree;
use crate::diagnostics::{Diagnostic, Source, Span};
use crate::limits;
use crate::syntax::concrete::{Delimiter, Flaw, Token, TokenKind};

/// Whether all tokens are valid, and all brackets pair up.
pub fn is_flawless(tokens: &[Token]) -> bool {
    let mut open: Vec<Delimiter> = Vec::new();
    for token in tokens {
        match token.kind {
            TokenKind::Open(delimiter) => open.push(delimiter),
            TokenKind::Close(delimiter) if open.pop() != Some(delimiter) => return false,
            TokenKind::Invalid(_) => return false,
            _ => {}
        }
    }
    open.is_empty()
}

/// The trees of `tokens`. The messages about invalid tokens and lone brackets are added to `faults`.
pub fn group<'a>(
    source: &'a Source,
    tokens: &'a [Token],
    faults: &mut Vec<Diagnostic>,
) -> Vec<TokenTree<'a>> {
    let partners: Option<Vec<Option<usize>>> =
        (!is_flawless(tokens)).then(|| partners(source, tokens));
    let (open, outermost) = Default::default();
    let mut grouper =
        Grouper { source, faults, open, outermost, indentation: 0, excess: 0, is_excused: false };
    let mut first_trivia: usize = 0;
    for (index, &Token { kind, span }) in tokens.iter().enumerate() {
        if kind.is_trivia() {
            continue;
        }
        let (text, trivia) = (source.slice(span), &tokens[first_trivia..index]);
        first_trivia = index + 1;
        let tree = TokenTree { kind, span, text, trivia, inside: Vec::new(), is_broken: false };
        let Some(partners) = &partners else {
            grouper.add(tree, true);
            continue;
        };
        if tree.starts_line(source) {
            grouper.start_line(&tree);
        }
        let is_trusted: bool = partners[index].is_some_and(|closer| grouper.trusts(closer));
        grouper.add(tree, is_trusted);
    }
    while !grouper.open.is_empty() {
        grouper.give_up(None);
    }
    grouper.outermost
}

/// For each opener, the indentation of the line with its closer. It has none if a wrong closer or the
/// start of a rule comes first.
fn partners(source: &Source, tokens: &[Token]) -> Vec<Option<usize>> {
    let (mut partners, mut open): (Vec<Option<usize>>, Vec<usize>) =
        (vec![None; tokens.len()], Vec::new());
    let mut indentation: usize = 0;
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Open(_) => open.push(index),
            TokenKind::Close(delimiter) => match open.pop() {
                Some(opener) if tokens[opener].kind == TokenKind::Open(delimiter) => {
                    partners[opener] = Some(indentation);
                }
                _ => open.clear(),
            },
            TokenKind::Blank if source.slice(token.span).contains('\n') => {
                indentation = source.indentation(token.span.end);
                if starts_rule(source, &tokens[index..]) {
                    open.clear();
                }
            }
            _ => {}
        }
    }
    partners
}

fn starts_rule(source: &Source, tokens: &[Token]) -> bool {
    let words = tokens.iter().take(8).filter(|token| !token.kind.is_trivia());
    let words: Vec<&str> = words.map(|token| source.slice(token.span)).collect();
    matches!(words[..], ["pub", "rule", ..] | ["rule", _, "{" | "-" | "<", ..])
}

struct OpenGroup<'a> {
    tree: TokenTree<'a>,
    /// The indentation of the line with the group's opener.
    indentation: usize,
    /// The group ends at its closer, whatever the indentation.
    is_trusted: bool,
}

struct Grouper<'a, 'f> {
    source: &'a Source,
    faults: &'f mut Vec<Diagnostic>,
    open: Vec<OpenGroup<'a>>,
    outermost: Vec<TokenTree<'a>>,
    /// The indentation of the current line.
    indentation: usize,
    /// The number of open brackets past the limit.
    excess: usize,
    /// An earlier mistake in this declaration explains any lone bracket.
    is_excused: bool,
}

impl<'a> Grouper<'a, '_> {
    /// Whether an opener here belongs to a closer on a line of that indentation. One further left was
    /// meant for a group around it.
    fn trusts(&self, closer_indentation: usize) -> bool {
        self.open.last().is_none_or(|parent| parent.is_trusted)
            || closer_indentation >= self.indentation
    }

    fn start_line(&mut self, first: &TokenTree) {
        self.indentation = self.source.indentation(first.span.start);
        let is_closer: bool = matches!(first.kind, TokenKind::Close(_));
        while self.open.last().is_some_and(|group| {
            !group.is_trusted && group.indentation >= self.indentation + usize::from(is_closer)
        }) {
            self.give_up(None);
        }
        self.is_excused &= !self.open.is_empty() || is_closer || self.indentation > 0;
    }

    fn add(&mut self, mut tree: TokenTree<'a>, is_trusted: bool) {
        let is_closer: bool = matches!(tree.kind, TokenKind::Close(_));
        if self.open.len() > limits::NESTING && (self.excess > 0 || !is_closer) {
            if self.open[limits::NESTING].tree.inside.is_empty() {
                self.faults.push(flaws::too_deep(tree.span));
            }
            self.excess = self.excess + usize::from(tree.is_any_group()) - usize::from(is_closer);
            (tree.kind, tree.is_broken) = (TokenKind::Invalid(Flaw::Unread), true);
            self.is_excused = true;
            return self.attach(tree);
        }
        match tree.kind {
            TokenKind::Open(_) => {
                self.open.push(OpenGroup { tree, indentation: self.indentation, is_trusted });
            }
            TokenKind::Close(delimiter) => self.close(tree, delimiter),
            TokenKind::Invalid(flaw) => {
                self.is_excused |= !matches!(flaw, Flaw::BadLiteral | Flaw::Stray);
                self.faults.extend(flaws::invalid(self.source, tree.span, flaw));
                self.attach(TokenTree { is_broken: true, ..tree });
            }
            _ => self.attach(tree),
        }
    }

    fn close(&mut self, closer: TokenTree<'a>, delimiter: Delimiter) {
        let brace = TokenKind::Open(Delimiter::Brace);
        // Only a `}` may end the groups inside a block, and the block too.
        while let Some(kind) = self.open.last().map(|group| group.tree.kind) {
            if kind == TokenKind::Open(delimiter) {
                return self.finish(Some(closer.span));
            } else if kind == brace {
                break;
            }
            self.give_up(Some(closer.span));
        }
        self.report(flaws::closes_nothing(self.source, closer.span));
        self.attach(TokenTree { is_broken: true, ..closer });
    }

    /// Ends the innermost group after its last token.
    fn give_up(&mut self, wrong_closer: Option<Span>) {
        if let Some(group) = self.open.last() {
            self.report(flaws::unclosed_bracket(self.source, group.tree.span, wrong_closer));
        }
        self.excess = 0;
        self.finish(None);
    }

    fn finish(&mut self, closer: Option<Span>) {
        let Some(OpenGroup { tree, .. }) = self.open.pop() else { return };
        let last: Option<Span> = closer.or(tree.inside.last().map(|last| last.span));
        let span: Span = tree.span.to(last.unwrap_or(tree.span));
        let text: &str = self.source.slice(span);
        self.attach(TokenTree { span, text, is_broken: closer.is_none(), ..tree });
    }

    fn report(&mut self, fault: Diagnostic) {
        if !std::mem::replace(&mut self.is_excused, true) {
            self.faults.push(fault);
        }
    }

    fn attach(&mut self, tree: TokenTree<'a>) {
        self.open.last_mut().map_or(&mut self.outermost, |group| &mut group.tree.inside).push(tree);
    }
}

//! Finds the words of a piece of Rust that may be variables. It goes by tokens, so it works on an action
//! that is half written.
//!
//! A `let` that hides a binding counts as that binding. Renaming both together changes no meaning.

use crate::diagnostics::{Source, Span};
use crate::syntax::concrete::{Delimiter, Fragment, SyntaxTree, Token, TokenKind};

#[derive(Clone, Copy)]
pub struct Mention {
    pub span: Span,
    /// See [`super::Occurrence::shorthand`].
    pub shorthand: Option<usize>,
}

/// What is known of the text between a pair of brackets.
#[derive(Default)]
struct Group {
    kind: GroupKind,
    /// After `if` or `match`, the next brace starts a block, even if it follows a capitalised name.
    awaits_block: bool,
    /// But not between `let` and `=`.
    is_in_pattern: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum GroupKind {
    #[default]
    Plain,
    /// Those of a struct.
    Fields,
    /// Those of a macro, whose strings may name variables.
    Arguments,
}

pub fn mentions(
    source: &Source,
    tree: &SyntaxTree,
    rust: Span,
    fragment: Fragment,
) -> Vec<Mention> {
    let tokens: Vec<Token> = tree.tokens_in(rust).collect();
    let (mut found, mut outer, mut group): (Vec<Mention>, Vec<Group>, Group) = Default::default();
    for (index, &Token { kind, span }) in tokens.iter().enumerate() {
        let text = |distance: isize| {
            let token = index.checked_add_signed(distance).and_then(|index| tokens.get(index));
            token.map_or("", |token| source.slice(token.span))
        };
        match (kind, text(0)) {
            (TokenKind::Open(delimiter), _) => {
                let is_brace: bool = delimiter == Delimiter::Brace;
                let is_block: bool = is_brace && group.awaits_block && !group.is_in_pattern;
                let is_struct: bool = text(-1).starts_with(char::is_uppercase) && text(-3) != "-";
                let is_macro: bool = text(-1) == "!" && text(-2).starts_with(char::is_alphabetic);
                let kind: GroupKind = match (is_brace && is_struct && !is_block, is_macro) {
                    (true, _) => GroupKind::Fields,
                    (_, true) => GroupKind::Arguments,
                    _ => GroupKind::Plain,
                };
                group.awaits_block &= !is_block;
                outer.push(std::mem::replace(&mut group, Group { kind, ..Group::default() }));
            }
            (TokenKind::Close(_), _) => group = outer.pop().unwrap_or_default(),
            (_, "if" | "while" | "match") => group.awaits_block = true,
            (_, "let" | "for") => group.is_in_pattern = true,
            (_, "in") => (group.is_in_pattern, group.awaits_block) = (false, true),
            (_, ">") if text(-1) == "=" => group.awaits_block = false,
            (_, "=" | ";") => group.is_in_pattern = false,
            (TokenKind::Literal, literal) if group.kind == GroupKind::Arguments => {
                found.extend(captures(literal, span.start));
            }
            (TokenKind::Word, _) => {
                let starts_path: bool = text(1) == ":" && text(2) == ":";
                let is_other: bool = text(-1) == "'"
                    || text(-1) == "." && text(-2) != "."
                    || text(-1) == ":" && text(-2) == ":"
                    || starts_path && fragment != Fragment::Type
                    || text(1) == "!" && text(2) != "=";
                let modifiers =
                    [-1, -2].into_iter().take_while(|&at| matches!(text(at), "mut" | "ref"));
                let before: isize = modifiers.last().unwrap_or(0) - 1;
                let starts_field: bool =
                    group.kind == GroupKind::Fields && matches!(text(before), "{" | ",");
                let is_label: bool = starts_field && text(1) == ":";
                if !is_other && !is_label {
                    let first: Token = tokens[index.saturating_add_signed(before + 1)];
                    let is_shorthand: bool = starts_field && matches!(text(1), "," | "}");
                    found.push(Mention {
                        span,
                        shorthand: is_shorthand.then_some(first.span.start),
                    });
                }
            }
            _ => {}
        }
    }
    found
}

/// The names in `{name}`, `{name:?}` and `{:name$}`, of a literal that is at `offset`.
fn captures(literal: &str, offset: usize) -> Vec<Mention> {
    let plain: String = literal.replace("{{", "  ").replace("\\u{", "   ");
    let is_letter = |character: char| character.is_alphanumeric() || character == '_';
    let mut found: Vec<Mention> = Vec::new();
    for (opener, _) in plain.match_indices('{') {
        let inside: &str = plain[opener + 1..].split(['}', '{']).next().unwrap_or_default();
        let mut start: usize = opener + 1;
        for piece in inside.split_inclusive(|character| !is_letter(character)) {
            let word: &str = piece.trim_end_matches(|character| !is_letter(character));
            let is_value: bool = start == opener + 1 && matches!(&piece[word.len()..], "" | ":");
            if !word.is_empty() && (is_value || piece.ends_with('$')) {
                let span = Span::new(offset + start, offset + start + word.len());
                found.push(Mention { span, shorthand: None });
            }
            start += piece.len();
        }
    }
    found
}

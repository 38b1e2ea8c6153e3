//! Finds the words of a piece of Rust that may be variables. It goes by tokens, so it works on an action
//! that is half written.
//!
//! A `let` that hides a binding counts as that binding. Renaming both together changes no meaning.

use std::mem;

use super::formats;
use crate::diagnostics::{Source, Span};
use crate::syntax::concrete::{Delimiter, Fragment, SyntaxTree, Token, TokenKind};

/// A block follows each of these, and no struct's fields.
const BLOCK_KEYWORDS: [&str; 12] = [
    "async", "break", "const", "else", "if", "in", "loop", "match", "move", "return", "unsafe",
    "while",
];

#[derive(Clone, Copy)]
pub struct Mention {
    pub span: Span,
    pub form: Form,
}

/// What else a name is, where it is written.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    Plain,
    /// A field's name too, as in `Point { x }`. That name would have to be written at `start`.
    Shorthand {
        start: usize,
    },
    /// A part of a format string, which has no `r#`.
    Captured,
    /// No variable, but the name of a macro's argument, which hides one from the format string.
    Key,
}

/// What is known of the text between a pair of brackets.
#[derive(Default)]
struct Group {
    kind: GroupKind,
    /// The number of `if`s and `match`es whose block is the next brace, even after a name.
    awaited_blocks: usize,
    /// Between `let` and `=`, a brace is never that block.
    is_in_pattern: bool,
    /// After `->`, a brace starts the body of a closure or a function.
    awaits_body: bool,
    /// The number of open `<`s of a turbofish.
    angles: usize,
    /// The index of the token that has closed the last turbofish.
    turbofish_end: Option<usize>,
    /// Between the bars of a closure.
    is_in_parameters: bool,
    /// The number of arguments so far that have no name.
    arguments: usize,
    /// The names in the format string that no named argument has claimed.
    captures: Vec<Span>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum GroupKind {
    #[default]
    Plain,
    /// The fields of a struct.
    Fields,
    /// The arguments of a macro that has a format string at this position.
    Format(usize),
    /// An attribute or `stringify!`, whose words are only text.
    Text,
}

/// A token, with a view of its neighbours.
#[derive(Clone, Copy)]
struct Place<'a> {
    source: &'a Source,
    tokens: &'a [Token],
    index: usize,
}

impl<'a> Place<'a> {
    fn token(self, distance: isize) -> Option<&'a Token> {
        self.tokens.get(self.index.checked_add_signed(distance)?)
    }

    fn text(self, distance: isize) -> &'a str {
        self.token(distance).map_or("", |token| self.source.slice(token.span))
    }

    /// Whether no operand comes just before the token.
    fn starts_operand(self) -> bool {
        matches!(self.text(-1), "" | "(" | "[" | "{" | "," | ";" | ":" | "=" | "move")
    }

    /// Whether the token starts `name = ..` or `name: ..`, as an argument of a macro can.
    fn is_key(self) -> bool {
        self.token(0).is_some_and(|token| token.kind == TokenKind::Word)
            && matches!(self.text(1), "=" | ":")
            && self.text(2) != self.text(1)
    }
}

impl Group {
    /// Whether a field or an argument starts after the token at `distance`.
    fn starts_item(&self, place: Place, distance: isize) -> bool {
        let is_nested: bool = self.angles > 0 || self.is_in_parameters;
        match place.text(distance) {
            "," | "(" | "[" | "{" => !is_nested,
            "]" => self.kind == GroupKind::Fields,
            _ => false,
        }
    }

    /// The kind of the group that opens at `place`.
    fn open(&mut self, place: Place, delimiter: Delimiter) -> GroupKind {
        let before: &str = place.text(-1);
        if self.kind == GroupKind::Text
            || before == "#"
            || before == "!" && place.text(-2) == "stringify"
        {
            return GroupKind::Text;
        } else if before == "!" {
            return formats::position(place.text(-2)).map_or(GroupKind::Plain, GroupKind::Format);
        } else if delimiter != Delimiter::Brace
            || mem::take(&mut self.awaits_body)
            || BLOCK_KEYWORDS.contains(&before)
        {
            return GroupKind::Plain;
        } else if self.awaited_blocks > 0 && !self.is_in_pattern {
            self.awaited_blocks -= 1;
            return GroupKind::Plain;
        }
        let is_word: bool = place.token(-1).is_some_and(|token| token.kind == TokenKind::Word);
        let follows_path: bool = is_word && place.text(-2) != "'"
            || self.turbofish_end.is_some_and(|end| end + 1 == place.index);
        if follows_path { GroupKind::Fields } else { GroupKind::Plain }
    }

    /// Notes a keyword or a sign.
    fn follow(&mut self, place: Place) {
        match (place.text(-1), place.text(0)) {
            (_, "if" | "while" | "match") => self.awaited_blocks += 1,
            (_, "let" | "for") => self.is_in_pattern = true,
            (_, "in") => {
                (self.is_in_pattern, self.awaited_blocks) = (false, self.awaited_blocks + 1);
            }
            ("=", ">") => (self.awaited_blocks, self.is_in_parameters) = (0, false),
            ("-", ">") => self.awaits_body = self.angles == 0,
            (_, "<") if self.angles > 0 || place.starts_operand() && place.text(1) != "=" => {
                self.angles += 1;
            }
            (_, ">") if self.angles > 0 => {
                (self.angles, self.turbofish_end) = (self.angles - 1, Some(place.index));
            }
            (_, "|") => self.is_in_parameters = !self.is_in_parameters && place.starts_operand(),
            (_, "=" | ";") => (self.is_in_pattern, self.awaits_body) = (false, false),
            _ => {}
        }
    }

    /// Notes the start of an argument of a macro, and says whether it is the argument's name.
    fn start_argument(&mut self, place: Place) -> bool {
        let GroupKind::Format(position) = self.kind else { return false };
        if place.is_key() {
            self.captures.retain(|&span| place.source.slice(span) != place.text(0));
            return true;
        }
        let Token { kind, span } = place.tokens[place.index];
        let is_alone: bool = matches!(place.text(1), "," | ")" | "]" | "}" | "");
        if self.arguments == position && kind == TokenKind::Literal && is_alone {
            self.captures = formats::captures(place.text(0), span.start);
        }
        self.arguments += 1;
        false
    }

    /// The word at `place`, if it may be a variable.
    fn mention(&self, place: Place, fragment: Fragment) -> Option<Mention> {
        let text = |distance: isize| place.text(distance);
        let starts_path: bool = text(1) == ":" && text(2) == ":";
        let is_other: bool = self.kind == GroupKind::Text
            || text(-1) == "'"
            || text(-1) == "." && text(-2) != "."
            || text(-1) == ":" && text(-2) == ":"
            || starts_path && fragment != Fragment::Type
            || text(1) == "!" && text(2) != "=";
        let modifiers = [-1, -2].into_iter().take_while(|&at| matches!(text(at), "mut" | "ref"));
        let first: isize = modifiers.last().unwrap_or(0);
        let starts_field: bool =
            self.kind == GroupKind::Fields && self.starts_item(place, first - 1);
        let form: Form = match text(1) {
            ":" if starts_field => return None,
            "," | "}" if starts_field => Form::Shorthand { start: place.token(first)?.span.start },
            _ => Form::Plain,
        };
        (!is_other).then_some(Mention { span: place.token(0)?.span, form })
    }

    fn captured(self) -> impl Iterator<Item = Mention> {
        self.captures.into_iter().map(|span| Mention { span, form: Form::Captured })
    }
}

pub fn mentions(
    source: &Source,
    tree: &SyntaxTree,
    rust: Span,
    fragment: Fragment,
) -> Vec<Mention> {
    let tokens: &[Token] = &tree.tokens_in(rust).collect::<Vec<Token>>();
    let (mut found, mut outer, mut group): (Vec<Mention>, Vec<Group>, Group) = Default::default();
    for (index, token) in tokens.iter().enumerate() {
        let place = Place { source, tokens, index };
        if group.starts_item(place, -1) && group.start_argument(place) {
            found.push(Mention { span: token.span, form: Form::Key });
            continue;
        }
        match token.kind {
            TokenKind::Open(delimiter) => {
                let kind: GroupKind = group.open(place, delimiter);
                outer.push(mem::replace(&mut group, Group { kind, ..Group::default() }));
            }
            TokenKind::Close(_) => {
                found.extend(mem::replace(&mut group, outer.pop().unwrap_or_default()).captured());
            }
            TokenKind::Word
                if !matches!(place.text(0), "if" | "while" | "match" | "let" | "for" | "in") =>
            {
                found.extend(group.mention(place, fragment));
            }
            _ => group.follow(place),
        }
    }
    found
}

//! Finds out what later phases need to know of a piece of Rust.

use super::token_tree::{
    TokenTree, is_group, is_kind, is_punct, is_word, starts_with_punct, unraw,
};
use crate::diagnostics::Span;
use crate::syntax::concrete::{Delimiter, TokenKind};
use crate::syntax::{Snippet, Word};

/// The snippet whose `text` is made of `trees`.
pub fn snippet(trees: &[TokenTree], text: &str, span: Span) -> Snippet {
    let is_block: bool = trees.len() == 1 && is_group(trees.first(), Delimiter::Brace);
    let mut snippet = Snippet { text: text.to_owned(), span, is_block, ..Snippet::default() };
    note_words(trees, Some(0), &mut snippet);
    normalize(trees, &mut snippet.normalized);
    snippet
}

fn normalize(trees: &[TokenTree], text: &mut String) {
    for (index, tree) in trees.iter().enumerate() {
        if index > 0 && trees[index - 1].text != "'" {
            text.push(' ');
        }
        if tree.is_any_group() && !tree.is_broken {
            *text += &tree.text[..1];
            normalize(&tree.inside, text);
            *text += &tree.text[tree.text.len() - 1..];
        } else {
            *text += tree.text;
        }
    }
}

/// `modules` is how many `mod` items of the snippet the tokens are in. None if no path starts in them.
fn note_words(tokens: &[TokenTree], modules: Option<usize>, snippet: &mut Snippet) {
    for (index, token) in tokens.iter().enumerate() {
        let before = |distance: usize| index.checked_sub(distance).map(|index| &tokens[index]);
        let after: &[TokenTree] = &tokens[index + 1..];
        let follows_colons: bool = index >= 2 && starts_with_punct(&tokens[index - 2..], "::");
        match token.kind {
            TokenKind::Open(delimiter) => {
                snippet.has_macro_call |=
                    is_punct(before(1), '!') && is_kind(before(2), TokenKind::Word);
                let is_visibility: bool = is_word(before(1), "pub") && token.inside.len() == 1;
                let goes_on_with_path: bool = follows_colons && delimiter == Delimiter::Brace;
                let modules: Option<usize> = (modules
                    .filter(|_| !is_visibility && !goes_on_with_path))
                .map(|count| count + usize::from(is_word(before(2), "mod")));
                note_words(&token.inside, modules, snippet);
            }
            TokenKind::Literal => snippet.captures.extend(captures(token.text)),
            TokenKind::Word => {
                let (text, span): (&str, Span) = (token.text, token.span);
                let range = span.start - snippet.span.start..span.end - snippet.span.start;
                let is_lifetime: bool = is_punct(before(1), '\'');
                let is_member: bool = is_punct(before(1), '.') && !is_punct(before(2), '.');
                let is_first: bool = !follows_colons || is_word(before(3), "self");
                snippet.has_early_exit |= text == "return";
                snippet.has_report |= text == "report" && !follows_colons && is_report_call(after);
                snippet.words.push(Word {
                    text: unraw(text).to_owned(),
                    range,
                    is_free: !(is_lifetime || is_member || follows_colons),
                    is_lifetime,
                    starts_path: starts_with_punct(after, "::"),
                    leaves_module: is_first
                        && modules.is_some_and(|n| supers(&tokens[index..]) > n),
                });
            }
            _ => snippet.has_early_exit |= token.text == "?",
        }
    }
}

/// Whether `after` is `!` and two arguments. With one, or with a format string, the macro is the user's own.
fn is_report_call(after: &[TokenTree]) -> bool {
    let Some(arguments) = after.get(1).filter(|_| is_punct(after.first(), '!')) else {
        return false;
    };
    !arguments.inside.first().is_some_and(|first| first.text.ends_with('"'))
        && arguments.inside.iter().rev().skip(1).any(|token| is_punct(Some(token), ','))
}

/// How many times `super` stands at the start of `path`.
fn supers(path: &[TokenTree]) -> usize {
    let Some(after) = path.get(1..).filter(|_| is_word(path.first(), "super")) else { return 0 };
    let further = after
        .chunks(3)
        .take_while(|segment| starts_with_punct(segment, "::") && is_word(segment.get(2), "super"));
    1 + further.count()
}

fn captures(literal: &str) -> impl Iterator<Item = String> {
    let placeholders = literal.split('{').skip(1).filter_map(|text| Some(text.split_once('}')?.0));
    let words =
        placeholders.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.filter(|word| !word.is_empty()).map(str::to_owned)
}

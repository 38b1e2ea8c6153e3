//! Reads the pieces of Rust in a grammar.
//!
//! syn finds where an action ends, but sees only its outermost tokens: what stands in brackets is
//! left for rustc, which has the better messages and knows newer syntax.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};

use super::cursor::{Cursor, is_punct, span_of, starts_with_punct};
use super::{foreign, lexing};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::syntax::{Snippet, Word};

/// Reads the next `count` tokens as they are.
pub fn take(cursor: &mut Cursor, count: usize) -> Snippet {
    let tokens: Vec<TokenTree> = cursor.rest()[..count].to_vec();
    let start: Span = cursor.span();
    let is_block: bool = count == 1 && cursor.is_group(Delimiter::Brace);
    cursor.skip(count);
    let span: Span = start.to(cursor.previous_span());
    let text: String = cursor.source.slice(span).to_owned();
    let mut snippet = Snippet { text, span, is_block, ..Snippet::default() };
    survey(&tokens, Some(0), &mut snippet);
    snippet.normalized = tokens.into_iter().collect::<TokenStream>().to_string();
    snippet
}

/// `modules` is how many `mod` items of the snippet the tokens are in. None if no path starts in them.
fn survey(tokens: &[TokenTree], modules: Option<usize>, snippet: &mut Snippet) {
    for (index, token) in tokens.iter().enumerate() {
        let before = |distance: usize| index.checked_sub(distance).map(|index| &tokens[index]);
        let after: &[TokenTree] = &tokens[index + 1..];
        let follows_colons: bool = index >= 2 && starts_with_punct(&tokens[index - 2..], "::");
        match token {
            TokenTree::Group(group) => {
                snippet.has_macro_call |=
                    is_punct(before(1), '!') && matches!(before(2), Some(TokenTree::Ident(_)));
                let inside: Vec<TokenTree> = group.stream().into_iter().collect();
                let is_visibility: bool = is_word(before(1), "pub") && inside.len() == 1;
                let goes_on_with_path: bool =
                    follows_colons && group.delimiter() == Delimiter::Brace;
                let modules: Option<usize> = (modules
                    .filter(|_| !is_visibility && !goes_on_with_path))
                .map(|count| count + usize::from(is_word(before(2), "mod")));
                survey(&inside, modules, snippet);
            }
            TokenTree::Punct(punct) => snippet.has_early_exit |= punct.as_char() == '?',
            TokenTree::Literal(literal) => snippet.captures.extend(captures(&literal.to_string())),
            TokenTree::Ident(ident) => {
                let (text, span): (String, Span) = (ident.to_string(), span_of(ident.span()));
                let range = span.start - snippet.span.start..span.end - snippet.span.start;
                if snippet.text[range.clone()] != text {
                    continue; // The `doc` of a doc comment.
                }
                let is_lifetime: bool = is_punct(before(1), '\'');
                let is_member: bool = is_punct(before(1), '.') && !is_punct(before(2), '.');
                let is_first: bool = !follows_colons || is_word(before(3), "self");
                snippet.has_early_exit |= text == "return";
                snippet.words.push(Word {
                    text: text.strip_prefix("r#").unwrap_or(&text).to_owned(),
                    range,
                    is_free: !(is_lifetime || is_member || follows_colons),
                    is_lifetime,
                    starts_path: starts_with_punct(after, "::"),
                    leaves_module: is_first
                        && modules.is_some_and(|n| supers(&tokens[index..]) > n),
                });
            }
        }
    }
}

fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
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

/// The number of tokens before the first that is outside angle brackets and passes `is_stop`.
pub fn extent(cursor: &Cursor, is_stop: impl Fn(&TokenTree) -> bool) -> usize {
    let tokens: &[TokenTree] = cursor.rest();
    let mut depth: usize = 0;
    for (index, token) in tokens.iter().enumerate() {
        let closes =
            is_punct(Some(token), '>') && !(index > 0 && is_punct(tokens.get(index - 1), '-'));
        if depth == 0 && (closes || is_stop(token)) || is_punct(Some(token), ';') {
            return index;
        }
        depth = depth + usize::from(is_punct(Some(token), '<')) - usize::from(closes);
    }
    tokens.len()
}

/// Reads a `T` from the start of the next `count` tokens. `what` names it for a message.
pub fn parsed<T: Parse>(cursor: &mut Cursor, count: usize, what: &str) -> Fallible<(T, Snippet)> {
    let stream: TokenStream = cursor.rest()[..count].iter().cloned().collect();
    if lexing::flatten(stream.clone()).nth(limits::RUST_TOKENS).is_some() {
        return too_long(cursor, what).into();
    }
    let (value, left_over) = prefix(T::parse, stream).map_err(|e| invalid(cursor, &e, what))?;
    Ok((value, take(cursor, count - left_over)))
}

/// Parses the start of `stream`, and says how many tokens are left.
fn prefix<T>(
    parse: fn(ParseStream) -> syn::Result<T>,
    stream: TokenStream,
) -> syn::Result<(T, usize)> {
    let parser =
        |input: ParseStream| Ok((parse(input)?, input.parse::<TokenStream>()?.into_iter().count()));
    parser.parse2(stream)
}

fn too_long(cursor: &Cursor, what: &str) -> Diagnostic {
    let message = format!("{what} has more than {} tokens", limits::RUST_TOKENS);
    Diagnostic::error(Code::Limit, message).at(cursor.blame())
}

fn invalid(cursor: &Cursor, error: &syn::Error, what: &str) -> Diagnostic {
    let span: Span = span_of(error.span());
    if span.start <= cursor.span().start {
        return cursor.expected(what);
    }
    let reason: String = error.to_string();
    let label: &str =
        if reason.starts_with("expected one of") { "unexpected here" } else { &reason };
    Diagnostic::error(Code::Syntax, format!("this is not {what}")).label(span, label)
}

pub fn value_type(cursor: &mut Cursor) -> Fallible<Snippet> {
    let count: usize = extent(cursor, |token| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        TokenTree::Punct(punct) => matches!(punct.as_char(), ',' | '='),
        _ => false,
    });
    Ok(parsed::<syn::Type>(cursor, count, "a Rust type")?.1)
}

pub fn path(cursor: &mut Cursor) -> Fallible<Snippet> {
    Ok(parsed::<syn::ExprPath>(cursor, extent(cursor, |_| false), "the path of a function")?.1)
}

/// Reads `use` and what it imports, and returns the latter.
pub fn use_item(cursor: &mut Cursor) -> Fallible<Snippet> {
    struct Import;
    impl Parse for Import {
        fn parse(input: ParseStream) -> syn::Result<Self> {
            input.parse::<Option<syn::Token![::]>>()?;
            input.parse::<syn::UseTree>().map(|_| Self)
        }
    }
    cursor.advance();
    let (Import, snippet) = parsed(cursor, extent(cursor, |_| false), "a Rust path")?;
    cursor.expect_punct(";")?;
    Ok(snippet)
}

/// Reads an expression that ends as a `match` arm does, and says whether a comma must follow.
pub fn action(cursor: &mut Cursor) -> Fallible<(Snippet, bool)> {
    const WHAT: &str = "a Rust expression";
    let rest: &[TokenTree] = cursor.rest();
    let most: usize = rest.len().min(limits::RUST_TOKENS + 1);
    let window: usize = (0..most).find(|&at| starts_with_punct(&rest[at..], "=>")).unwrap_or(most);
    let outline: TokenStream = rest[..window].iter().map(hollow).collect();
    let result = prefix(syn::Expr::parse_with_earlier_boundary_rule, outline);
    let count: usize = window - result.as_ref().map_or(0, |&(_, left_over)| left_over);
    if count > limits::RUST_TOKENS {
        return too_long(cursor, "this action").help("put it between braces").into();
    }
    if let Some(diagnostic) = foreign::action(cursor, &rest[..count]) {
        return diagnostic.into();
    }
    let (expression, _) = result.map_err(|error| invalid(cursor, &error, WHAT))?;
    Ok((take(cursor, count), !ends_like_a_block(&expression)))
}

/// Reads the expression after an `if`.
pub fn condition(cursor: &mut Cursor) -> Fallible<Snippet> {
    const WHAT: &str = "a Rust condition";
    let tokens = cursor.rest().iter().take(limits::RUST_TOKENS + 1);
    let outline: Vec<TokenTree> =
        tokens.take_while(|token| !is_punct(Some(token), ';')).map(hollow).collect();
    let window: usize = outline.len();
    let result = prefix(syn::Expr::parse, outline.into_iter().collect());
    let count: usize = window - result.as_ref().map_or(0, |&(_, left_over)| left_over);
    if count > limits::RUST_TOKENS {
        return too_long(cursor, "this condition").help("put it between braces").into();
    }
    result.map_err(|error| invalid(cursor, &error, WHAT))?;
    Ok(take(cursor, count))
}

/// A group with contents that are valid wherever such a group may stand.
fn hollow(token: &TokenTree) -> TokenTree {
    let TokenTree::Group(group) = token else { return token.clone() };
    let contents: TokenStream = match group.delimiter() {
        Delimiter::Bracket => TokenTree::from(Ident::new("x", group.span())).into(),
        _ => TokenStream::new(),
    };
    let mut hollowed = Group::new(group.delimiter(), contents);
    hollowed.set_span(group.span());
    hollowed.into()
}

fn ends_like_a_block(expression: &syn::Expr) -> bool {
    use syn::Expr::{Block, Const, ForLoop, If, Loop, Match, Unsafe, While};
    matches!(
        expression,
        Block(_) | Const(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | Unsafe(_) | While(_)
    )
}

//! Reads the pieces of Rust in a grammar.
//!
//! syn finds where an action ends, but sees only its outermost tokens: what stands in brackets is
//! left for rustc, which has the better messages and knows newer syntax.

use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream, Parser};

use super::cursor::Cursor;
use super::foreign;
use super::token_tree::{TokenTree, flatten, is_punct, starts_with_punct};
use crate::diagnostics::{Code, Diagnostic, Fallible, Span};
use crate::limits;
use crate::syntax::Snippet;
use crate::syntax::concrete::{Delimiter, Fragment, NodeKind, TokenKind};

/// Reads the next `count` tokens as they are.
pub fn take(cursor: &mut Cursor, count: usize, fragment: Fragment) -> Snippet {
    let (trees, start): (&[TokenTree], Span) = (&cursor.rest()[..count], cursor.span());
    cursor.skip(count);
    let span: Span = start.to(cursor.previous_span());
    cursor.mark(NodeKind::Rust(fragment), span);
    super::snippets::snippet(trees, cursor.source.slice(span), span)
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
pub fn parsed<T: Parse>(
    cursor: &mut Cursor,
    count: usize,
    fragment: Fragment,
    what: &str,
) -> Fallible<(T, Snippet)> {
    let trees: &[TokenTree] = &cursor.rest()[..count];
    if flatten(trees).len() > limits::RUST_TOKENS {
        return too_long(cursor, what).into();
    }
    let (value, count) = prefix(T::parse, trees, false).map_err(|e| invalid(cursor, &e, what))?;
    Ok((value, take(cursor, count, fragment)))
}

/// Parses the start of `trees`, and says how many that took. Offsets in the result count from the
/// first. If `is_hollow`, syn sees nothing of what is in brackets.
fn prefix<T>(
    parse: fn(ParseStream) -> syn::Result<T>,
    trees: &[TokenTree],
    is_hollow: bool,
) -> syn::Result<(T, usize)> {
    let start: usize = trees.first().map_or(0, |first| first.span.start);
    let text: String = written_out(trees, start, is_hollow);
    let parser = |input: ParseStream| {
        let value: T = parse(input)?;
        let end: usize =
            if input.is_empty() { text.len() } else { input.span().byte_range().start };
        input.parse::<TokenStream>()?;
        Ok((value, trees.partition_point(|tree| tree.span.start - start < end)))
    };
    parser.parse_str(&text)
}

/// Each tree at its offset from `start`, up to the first that is broken or cannot be Rust.
fn written_out(trees: &[TokenTree], start: usize, is_hollow: bool) -> String {
    let mut text = String::new();
    for (index, tree) in trees.iter().enumerate() {
        // Rust reserves such as `Name"+"`, which may start the next alternative.
        let clings: bool =
            index > 0 && trees[index - 1].kind == TokenKind::Word && tree.trivia.is_empty();
        if tree.is_broken || clings && tree.text.starts_with(['"', '#', '\'']) {
            break;
        }
        text += &" ".repeat(tree.span.start - start - text.len());
        if !is_hollow || !tree.is_any_group() {
            text += tree.text;
            continue;
        }
        // An index, an attribute and a bound in parentheses cannot be empty.
        let (opener, closer): (&str, &str) = match tree.kind {
            TokenKind::Open(Delimiter::Brace) => ("{", "}"),
            TokenKind::Open(Delimiter::Bracket) if tree.text != "[]" => ("[x", "]"),
            _ if tree.inside.is_empty() => ("(", ")"),
            _ => ("(x", ")"),
        };
        text.extend([opener, &" ".repeat(tree.text.len() - opener.len() - 1), closer]);
    }
    text
}

fn too_long(cursor: &Cursor, what: &str) -> Diagnostic {
    let message = format!("{what} has more than {} tokens", limits::RUST_TOKENS);
    Diagnostic::error(Code::Limit, message).at(cursor.blame())
}

fn invalid(cursor: &Cursor, error: &syn::Error, what: &str) -> Diagnostic {
    let (start, range) = (cursor.span().start, error.span().byte_range());
    if range.start == 0 {
        return cursor.expected(what);
    }
    let span = Span::new(start + range.start, start + range.end);
    let reason: String = error.to_string();
    let label: &str =
        if reason.starts_with("expected one of") { "unexpected here" } else { &reason };
    Diagnostic::error(Code::Syntax, format!("this is not {what}")).label(span, label)
}

pub fn value_type(cursor: &mut Cursor) -> Fallible<Snippet> {
    let count: usize = extent(cursor, |token| {
        token.kind == TokenKind::Open(Delimiter::Brace) || matches!(token.text, "," | "=")
    });
    Ok(parsed::<syn::Type>(cursor, count, Fragment::Type, "a Rust type")?.1)
}

pub fn path(cursor: &mut Cursor) -> Fallible<Snippet> {
    let what: &str = "the path of a function";
    Ok(parsed::<syn::ExprPath>(cursor, extent(cursor, |_| false), Fragment::Other, what)?.1)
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
    cursor.keyword();
    let (Import, snippet) =
        parsed(cursor, extent(cursor, |_| false), Fragment::Other, "a Rust path")?;
    cursor.expect_punct(";")?;
    Ok(snippet)
}

/// Reads an expression that ends as a `match` arm does, and says whether a comma must follow.
pub fn action(cursor: &mut Cursor) -> Fallible<(Snippet, bool)> {
    const WHAT: &str = "a Rust expression";
    let rest: &[TokenTree] = cursor.rest();
    let most: usize = rest.len().min(limits::RUST_TOKENS + 1);
    let window: usize = (0..most).find(|&at| starts_with_punct(&rest[at..], "=>")).unwrap_or(most);
    let result = prefix(syn::Expr::parse_with_earlier_boundary_rule, &rest[..window], true);
    let count: usize = result.as_ref().map_or(window, |&(_, count)| count);
    if count > limits::RUST_TOKENS {
        return too_long(cursor, "this action").help("put it between braces").into();
    }
    if let Some(diagnostic) = foreign::action(cursor, &rest[..count]) {
        return diagnostic.into();
    }
    let (expression, _) = result.map_err(|error| invalid(cursor, &error, WHAT))?;
    Ok((take(cursor, count, Fragment::Expression), !ends_like_a_block(&expression)))
}

/// Reads the expression after an `if`.
pub fn condition(cursor: &mut Cursor) -> Fallible<Snippet> {
    const WHAT: &str = "a Rust condition";
    let tokens = cursor.rest().iter().take(limits::RUST_TOKENS + 1);
    let window: usize = tokens.take_while(|token| !is_punct(Some(token), ';')).count();
    let result = prefix(syn::Expr::parse, &cursor.rest()[..window], true);
    let count: usize = result.as_ref().map_or(window, |&(_, count)| count);
    if count > limits::RUST_TOKENS {
        return too_long(cursor, "this condition").help("put it between braces").into();
    }
    result.map_err(|error| invalid(cursor, &error, WHAT))?;
    Ok(take(cursor, count, Fragment::Expression))
}

fn ends_like_a_block(expression: &syn::Expr) -> bool {
    use syn::Expr::{Block, Const, ForLoop, If, Loop, Match, Unsafe, While};
    matches!(
        expression,
        Block(_) | Const(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | Unsafe(_) | While(_)
    )
}

//! The Rust of an action: what it mentions, and how it must change to mean the same in lrgen.

use crate::diagnostics::Span;
use crate::tools::import::edits::{Edit, apply};
use crate::tools::import::scanner::{Kind, Token, code_tokens, is_in_word, scan};

/// Whether `name` is a word of `code`. That of a string counts, since `format!` may capture it.
pub fn mentions(code: &str, name: &str) -> bool {
    let name: &str = name.trim_start_matches("r#");
    code.split(|character| !is_in_word(character)).any(|word| word == name)
}

/// The indices at which `name` may be a variable or a function.
pub fn free(tokens: &[Token], name: &str) -> Vec<usize> {
    let is_member = |index: usize| match texts(&tokens[index.saturating_sub(2)..index])[..] {
        [".", "."] => false,
        [.., "."] | [":", ":"] => true,
        _ => false,
    };
    (0..tokens.len()).filter(|&index| tokens[index].text == name && !is_member(index)).collect()
}

/// Whether some path starts with `name`.
pub fn starts_path(tokens: &[Token], name: &str) -> bool {
    free(tokens, name).into_iter().any(|index| after(tokens, index) == [":", ":"])
}

fn texts<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    tokens.iter().map(|token| token.text).collect()
}

/// The text of up to two tokens after the one at `index`.
fn after<'a>(tokens: &[Token<'a>], index: usize) -> Vec<&'a str> {
    texts(&tokens[index + 1..tokens.len().min(index + 3)])
}

/// Whether `code` may read a variable `name` that comes from outside it.
pub fn reads(code: &str, name: &str) -> bool {
    let tokens: Vec<Token> = code_tokens(code);
    let is_field = |index: usize| matches!(after(&tokens, index)[..], [":", next] if next != ":");
    free(&tokens, name).into_iter().any(|index| !is_field(index))
        || tokens
            .iter()
            .any(|token| token.kind != Kind::Word && token.text.contains(&format!("{{{name}")))
}

/// Whether all that `code` asks of the `Option` or the `Vec` `name` is how much it holds.
pub fn only_counts(code: &str, name: &str) -> bool {
    let tokens: Vec<Token> = code_tokens(code);
    let counts = |index: usize| {
        matches!(after(&tokens, index)[..], [".", "is_some" | "is_none" | "is_empty" | "len"])
    };
    free(&tokens, name).into_iter().all(counts)
        && !tokens.iter().any(|token| token.kind != Kind::Word && mentions(token.text, name))
}

/// Each `<>`. LALRPOP finds them in strings too.
pub fn placeholders(code: &str) -> Vec<Span> {
    let mut comments: Vec<Token> = scan(code).unwrap_or_default();
    comments.retain(|token| token.kind == Kind::Comment);
    let is_in_comment = |offset: usize| {
        let before: usize = comments.partition_point(|comment| comment.span.start <= offset);
        comments[..before].last().is_some_and(|comment| offset < comment.span.end)
    };
    let offsets = code.match_indices("<>").map(|(offset, _)| offset);
    offsets
        .filter(|&offset| !is_in_comment(offset))
        .map(|offset| Span::new(offset, offset + 2))
        .collect()
}

/// `code` with `names` for each `<>`. If they are made up, and one for each, they are dealt out.
pub fn filled(code: &str, names: &[String], are_made_up: bool) -> String {
    let places: Vec<Span> = placeholders(code);
    let (deals, all): (bool, String) =
        (are_made_up && places.len() == names.len(), names.join(", "));
    let text = |index: usize| if deals { names[index].clone() } else { all.clone() };
    apply(code, places.into_iter().enumerate().map(|(index, span)| (span, text(index))).collect())
}

/// In lrgen, `span` is a variable, which would hide a function of that name.
pub fn with_span_function(code: &str) -> String {
    let tokens: Vec<Token> = code_tokens(code);
    let places: Vec<usize> = free(&tokens, "span");
    let is_declared =
        |&index: &usize| index > 0 && matches!(tokens[index - 1].text, "let" | "mut" | "fn");
    if places.iter().any(is_declared) {
        return code.to_owned();
    }
    let calls = places.into_iter().filter(|&index| after(&tokens, index).first() == Some(&"("));
    apply(code, calls.map(|index| (tokens[index].span, "self::span".to_owned())).collect())
}

/// The action for `=>`. There `return` and `?` leave with the rule's value, and in lrgen with a `Result`.
pub fn plain(code: &str) -> String {
    let mut code: String = as_expression(code);
    if let Some(edits) = without_final_return(&code_tokens(&code)) {
        code = apply(&code, edits);
    }
    if may_leave(&code_tokens(&code)) { format!("(|| {code})()") } else { code }
}

/// For a block that ends in `return value;`, or only in `return value`.
fn without_final_return(tokens: &[Token]) -> Option<Vec<Edit>> {
    let body: &[Token] = inside_block(tokens)?;
    let semicolon: Option<&Token> = body.last().filter(|last| last.text == ";");
    let body: &[Token] = &body[..body.len() - usize::from(semicolon.is_some())];
    let mut depth: isize = 0;
    let last: usize = body.iter().rposition(|token| {
        depth += token.nesting();
        depth == 0 && matches!(token.text, ";" | "return")
    })?;
    let [keyword, value, ..] = &body[last..] else { return None };
    let is_statement: bool =
        body[..last].last().is_none_or(|token| matches!(token.text, ";" | "}"));
    let spans = semicolon
        .map(|token| token.span)
        .into_iter()
        .chain([Span::new(keyword.span.start, value.span.start)]);
    (keyword.text == "return" && is_statement && !is_block_like(value))
        .then(|| spans.map(|span| (span, String::new())).collect())
}

fn inside_block<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
    let [first, inside @ .., _] = tokens else { return None };
    (first.text == "{" && opener(tokens, tokens.len() - 1) == Some(0)).then_some(inside)
}

/// A statement that starts so ends with its block, though an expression could go on.
fn is_block_like(first: &Token) -> bool {
    matches!(first.text, "{" | "if" | "match" | "for" | "while" | "loop" | "unsafe")
}

/// Parentheses with a `|` in them are taken to hold a closure, which has exits of its own.
fn may_leave(tokens: &[Token]) -> bool {
    let mut open: Vec<(&str, bool)> = Vec::new();
    tokens.iter().enumerate().any(|(index, token)| {
        match (token.nesting(), token.text, open.last_mut()) {
            (1, opener, _) => open.push((opener, false)),
            (-1, ..) => _ = open.pop(),
            (_, "|", Some(("(", is_closure))) => {
                *is_closure |= matches!(tokens[index - 1].text, "(" | "," | "move");
            }
            (_, "?" | "return", _) => return !open.iter().any(|&(_, is_closure)| is_closure),
            _ => {}
        }
        false
    })
}

/// The action for `=>?`. One that ends in `Ok(value)` only loses that, and any other is returned.
pub fn fallible(code: &str) -> String {
    let code: String = as_expression(code);
    let tokens: Vec<Token> = code_tokens(&code);
    let block: Option<&[Token]> = inside_block(&tokens);
    match without_final_ok(block.unwrap_or(&tokens), block.is_some()) {
        Some(edits) => apply(&code, edits),
        None => format!("return {code}"),
    }
}

fn without_final_ok(body: &[Token], is_block: bool) -> Option<Vec<Edit>> {
    let close: usize = body.len().checked_sub(1).filter(|&last| body[last].text == ")")?;
    let (before, call): (&[Token], &[Token]) = body.split_at(opener(body, close)?.checked_sub(1)?);
    let [ok, open, value @ .., close] = call else { return None };
    let value: &[Token] =
        value.split_last().filter(|(last, _)| last.text == ",").map_or(value, |(_, before)| before);
    let starts_statement: bool =
        before.last().is_none_or(|token| is_block && matches!(token.text, ";" | "}"));
    let (first, last): (Span, Span) = (value.first()?.span, value.last()?.span);
    let edits = [Span::new(ok.span.start, first.start), Span::new(last.end, close.span.end)];
    let is_plain: bool =
        ok.text == "Ok" && open.text == "(" && starts_statement && !is_block_like(&value[0]);
    is_plain.then(|| edits.map(|span| (span, String::new())).into())
}

/// The index of the bracket that the one at `close` ends.
fn opener(tokens: &[Token], close: usize) -> Option<usize> {
    let mut depth: isize = 0;
    (0..=close).rev().find(|&index| {
        depth += tokens[index].nesting();
        depth == 0
    })
}

/// LALRPOP makes its code the body of a function, so it may be empty, or go on after a block.
fn as_expression(code: &str) -> String {
    let tokens: Vec<Token> = code_tokens(code);
    let Some(first) = tokens.first() else { return "()".to_owned() };
    if !is_block_like(first) {
        return code.to_owned();
    }
    let mut depth: isize = 0;
    let goes_on: bool = tokens.windows(2).any(|pair| {
        depth += pair[0].nesting();
        depth == 0
            && pair[0].text == "}"
            && !matches!(pair[1].text, "else" | "." | "?" | "=" | "{" | "in")
    });
    if goes_on { format!("{{ {code} }}") } else { code.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fallible_action_keeps_its_meaning() {
        let cases = [
            ("Ok(f(x)?)", "f(x)?"),
            ("{ check()?; Ok((a, b),) }", "{ check()?; (a, b) }"),
            ("{ if a { b()? } Ok(-c) }", "{ if a { b()? } -c }"),
            ("x.parse().map_err(f)", "return x.parse().map_err(f)"),
            ("Ok(a).and(Ok(b))", "return Ok(a).and(Ok(b))"),
            ("{ a; other::Ok(b) }", "return { a; other::Ok(b) }"),
            ("Ok(if a { b } else { c } + 1)", "return Ok(if a { b } else { c } + 1)"),
            ("if a { Ok(b) } else { Err(c) }", "return if a { Ok(b) } else { Err(c) }"),
        ];
        for (theirs, ours) in cases {
            assert_eq!(fallible(theirs), ours);
        }
    }

    #[test]
    fn an_early_exit_from_a_plain_action_gives_its_value() {
        assert_eq!(plain("Some(a? + 1)"), "(|| Some(a? + 1))()");
        assert_eq!(plain("f(a | b?)"), "(|| f(a | b?))()");
        assert_eq!(plain("a.map(|b| Some(b? + 1))"), "a.map(|b| Some(b? + 1))");
        assert_eq!(plain("if a { b() } c"), "{ if a { b() } c }");
        assert_eq!(plain("{ a(); return b.into(); }"), "{ a(); b.into() }");
        assert_eq!(plain("{ if a { return b; } c }"), "(|| { if a { return b; } c })()");
        assert_eq!(plain(""), "()");
    }
}

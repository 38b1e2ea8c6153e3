//! The Rust of an action: what it mentions, and how it must change to mean the same in lrgen.

use std::ops::Range;

use crate::diagnostics::Span;
use crate::tools::import::edits::apply;
use crate::tools::import::rust::Tokens;
use crate::tools::import::scanner::{Kind, Token, is_in_word, scan};

/// Whether `name` is a word of `code`. That of a string counts, since `format!` may capture it.
pub fn mentions(code: &str, name: &str) -> bool {
    let name: &str = name.trim_start_matches("r#");
    code.split(|character| !is_in_word(character)).any(|word| word == name)
}

fn strings<'a>(tokens: &Tokens<'a>) -> impl Iterator<Item = &'a str> {
    (0..tokens.count()).filter(|&index| tokens.is_string(index)).map(|index| tokens.at(index))
}

/// Whether `code` may read a variable `name` that comes from outside it.
pub fn reads(code: &str, name: &str) -> bool {
    let tokens = Tokens::new(code);
    tokens.free(name).next().is_some()
        || strings(&tokens).any(|text| text.contains(&format!("{{{name}")))
}

/// Whether all that `code` asks of the `Option` or the `Vec` `name` is how much it holds.
pub fn only_counts(code: &str, name: &str) -> bool {
    let tokens = Tokens::new(code);
    let counts = |index: usize| {
        matches!(tokens.call(index + 1), Some(("is_some" | "is_none" | "is_empty" | "len", _)))
    };
    tokens.free(name).all(counts) && !strings(&tokens).any(|text| mentions(text, name))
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
    let tokens = Tokens::new(code);
    if tokens.free("span").any(|index| matches!(tokens.before(index, 1), "let" | "mut" | "fn")) {
        return code.to_owned();
    }
    let calls = tokens.free("span").filter(|&index| tokens.at(index + 1) == "(");
    apply(code, calls.map(|index| (tokens.span(index), "self::span".to_owned())).collect())
}

/// The action for `=>`. There `return` and `?` leave with the rule's value, and in lrgen with a `Result`.
pub fn plain(code: &str) -> String {
    let code: String = as_expression(code);
    let code: String = without_final_return(&Tokens::new(&code)).unwrap_or(code);
    if may_leave(&Tokens::new(&code)) { format!("(|| {code})()") } else { code }
}

/// The action for `=>?`. One that ends in `Ok(value)` only loses that, and any other is returned.
pub fn fallible(code: &str) -> String {
    let code: String = as_expression(code);
    without_final_ok(&Tokens::new(&code)).unwrap_or_else(|| format!("return {code}"))
}

/// For a block that ends in `return value;`, or only in `return value`.
fn without_final_return(tokens: &Tokens) -> Option<String> {
    let close: usize = is_block(tokens).then(|| tokens.count() - 1)?;
    let end: usize = close - usize::from(tokens.before(close, 1) == ";");
    let marks = tokens.outermost(1..end).filter(|&at| matches!(tokens.at(at), ";" | "return"));
    let keyword: usize = marks.last().filter(|&at| tokens.at(at) == "return")?;
    unwrapped(tokens, keyword..close, keyword + 1..end)
}

fn without_final_ok(tokens: &Tokens) -> Option<String> {
    let braces = usize::from(is_block(tokens));
    let end: usize = tokens.count() - braces;
    let ok: usize = tokens.outermost(braces..end).last()?.checked_sub(1)?;
    let value: usize = tokens.matches(ok, &["Ok", "("]).filter(|_| ok == 0 || braces == 1)?;
    unwrapped(tokens, ok..end, value..end - 1 - usize::from(tokens.before(end, 2) == ","))
}

/// The code with only `value` in place of the last `statement`, if that is one and the value can be.
fn unwrapped(tokens: &Tokens, statement: Range<usize>, value: Range<usize>) -> Option<String> {
    let is_statement: bool = matches!(tokens.before(statement.start, 1), "" | "{" | ";" | "}");
    if !is_statement || value.is_empty() || is_block_like(tokens.at(value.start)) {
        return None;
    }
    let (outer, inner): (Span, Span) = (tokens.bytes(statement), tokens.bytes(value));
    let wrapping = [Span::new(outer.start, inner.start), Span::new(inner.end, outer.end)];
    Some(apply(tokens.text, wrapping.map(|span| (span, String::new())).into()))
}

fn is_block(tokens: &Tokens) -> bool {
    tokens.at(0) == "{" && tokens.after(0) == tokens.count()
}

/// A statement that starts so ends with its block, though an expression could go on.
fn is_block_like(first: &str) -> bool {
    matches!(first, "{" | "if" | "match" | "for" | "while" | "loop" | "unsafe")
}

/// Parentheses with a `|` in them are taken to hold a closure, which has exits of its own.
fn may_leave(tokens: &Tokens) -> bool {
    let mut index: usize = 0;
    while !matches!(tokens.at(index), "" | "?" | "return") {
        let is_closure: bool = matches!(tokens.before(index, 1), "(" | "," | "move")
            && (tokens.at(index), tokens.at(tokens.group_end(index))) == ("|", ")");
        index = if is_closure { tokens.group_end(index) } else { index + 1 };
    }
    index < tokens.count()
}

/// LALRPOP makes its code the body of a function, so it may be empty, or go on after a block.
fn as_expression(code: &str) -> String {
    let tokens = Tokens::new(code);
    let goes_on = |index: usize| {
        tokens.at(index) == "{"
            && !matches!(tokens.at(tokens.after(index)), "" | "else" | "." | "?" | "=" | "{" | "in")
    };
    if tokens.count() == 0 {
        "()".to_owned()
    } else if is_block_like(tokens.at(0)) && tokens.outermost(0..tokens.count()).any(goes_on) {
        format!("{{ {code} }}")
    } else {
        code.to_owned()
    }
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

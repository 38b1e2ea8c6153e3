//! Reads the blocks `match` and `extern`.

use super::attributes;
use super::cursor::Cursor;
use crate::diagnostics::{Diagnostic, Fallible, Span};
use crate::tools::import::lalrpop::tree::{Cfg, Conversion, Entry, Extern, Match, Spelling};

pub fn matching(cursor: &mut Cursor) -> Fallible<Match> {
    let mut block = Match { span: cursor.span(), entries: Vec::new(), tiers: 0, rest: None };
    while cursor.eat(if block.tiers == 0 { "match" } else { "else" }) {
        cursor.expect("{")?;
        cursor.list("}", |cursor| entry(cursor, &mut block))?;
        block.tiers += 1;
    }
    Ok(Match { span: cursor.since(block.span), ..block })
}

fn entry(cursor: &mut Cursor, block: &mut Match) -> Fallible<()> {
    const WANTED: &str = "a literal, a regex or `_`";
    let (start, tier): (Span, usize) = (cursor.span(), block.tiers);
    if cursor.eat("_") {
        block.rest = Some((tier, start));
        return Ok(());
    }
    let refusal: Diagnostic = cursor.expected(WANTED);
    let pattern: Spelling = cursor.spelling(WANTED)?;
    if matches!(pattern, Spelling::Name(_)) {
        return refusal.into();
    }
    let terminal: Option<Spelling> = if !cursor.eat("=>") {
        Some(pattern.clone())
    } else if cursor.eat("{") {
        cursor.expect("}")?;
        None
    } else {
        Some(cursor.spelling("a terminal, or `{ }`")?)
    };
    block.entries.push(Entry { span: cursor.since(start), tier, pattern, terminal });
    Ok(())
}

pub fn external(cursor: &mut Cursor) -> Fallible<Extern> {
    let (start, mut block): (Span, Extern) = (cursor.span(), Extern::default());
    cursor.expect("extern")?;
    cursor.expect("{")?;
    while !cursor.eat("}") {
        let span: Span = cursor.span();
        let earlier: Option<Span> = if cursor.eat("enum") {
            let token_type: Span = cursor.angled(&["{"], "the type of the tokens")?;
            cursor.expect("{")?;
            block.conversions = cursor.list("}", conversion)?;
            block.token_type.replace(token_type)
        } else if cursor.eat("type") {
            let slot: &mut Option<Span> = if cursor.eat("Location") {
                &mut block.location
            } else if cursor.eat("Error") {
                &mut block.error
            } else {
                return cursor.expected("`Location` or `Error`").into();
            };
            cursor.expect("=")?;
            let value_type: Span = cursor.angled(&[";"], "a type")?;
            cursor.expect(";")?;
            slot.replace(value_type)
        } else {
            return cursor.expected("`type`, `enum` or `}`").into();
        };
        if let Some(first) = earlier {
            return Diagnostic::given_twice("this", first, span).into();
        }
    }
    Ok(Extern { span: cursor.since(start), ..block })
}

fn conversion(cursor: &mut Cursor) -> Fallible<Conversion> {
    let start: Span = cursor.span();
    let cfg = Cfg::among(&attributes(cursor, &["cfg"])?);
    let (name, terminal): (Span, Spelling) = (cursor.span(), cursor.spelling("a terminal")?);
    cursor.expect("=>")?;
    let tokens = cursor.rest();
    let pattern: Span = cursor.angled(&[","], "a pattern")?;

    let inside = &mut Cursor::new(&tokens[..tokens.len() - cursor.rest().len()]);
    let mut values: Vec<Span> = Vec::new();
    while let Some(token) = inside.rest().first() {
        inside.expect(token.text)?;
        if token.text == "<" {
            inside.angled(&[], "a type")?;
            inside.expect(">")?;
            values.push(inside.since(token.span));
        }
    }
    Ok(Conversion { cfg, span: cursor.since(start), terminal, name, pattern, values })
}

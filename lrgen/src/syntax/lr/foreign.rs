//! Recognises the notations of yacc, BNF and LALRPOP, and shows lrgen's in their place.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{Cursor, starts_with_punct};
use crate::diagnostics::{Code, Diagnostic, Source, Span, wording};

const IMPORT: &str = "`lrgen import FILE.y` converts a whole yacc grammar";

fn foreign(span: Span, message: &str, help: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::ForeignSyntax, message).at(span).help(help)
}

fn rule_form(name: &str) -> String {
    format!("write `rule {name} -> Type {{ a:A \"+\" b:B => action, Other }}`")
}

fn yacc_file(span: Span) -> Diagnostic {
    foreign(span, "this is a yacc grammar", IMPORT).help(
        "in lrgen, `%token T` is `token T = r\"regex\";`, `%left` goes in \
         `precedence { left \"+\"; }`, and `%start` is `pub rule`",
    )
}

/// For a file that is not made of Rust tokens, with the failure at `here`.
pub fn text(source: &Source, here: Span) -> Option<Diagnostic> {
    let rest: &str = &source.text[here.start..source.line_at(here.start).end];
    if let Some(offset) = source.text.find("\n%%") {
        return Some(yacc_file(Span::new(offset + 1, offset + 3)));
    }
    if rest.starts_with(['→', '⇒']) {
        return Some(foreign(here, "this is a textbook's notation", rule_form("Name")));
    }
    let (literal, _) = rest.strip_prefix(['\'', '“', '‘'])?.split_once(['\'', '”', '’'])?;
    Some(single_quotes(here, literal))
}

fn single_quotes(span: Span, text: &str) -> Diagnostic {
    let help = format!("write `{}`", wording::quoted(text));
    foreign(span, "a literal token stands between plain double quotes", help)
}

/// For a file that is in another notation throughout, so that one message is enough.
pub fn file(cursor: &Cursor) -> Option<Diagnostic> {
    let tokens: &[TokenTree] = cursor.rest();
    (0..tokens.len()).find_map(|index| {
        let span = || super::cursor::span_of(tokens[index].span());
        let rest: &[TokenTree] = &tokens[index..];
        if starts_with_punct(rest, "%%") {
            return Some(yacc_file(span()));
        }
        let is_header: bool = matches!(&rest[0], TokenTree::Ident(word) if word == "grammar")
            && (index == 0 || starts_with_punct(&tokens[index - 1..], ";"));
        is_header.then(|| {
            let help = "`lrgen import FILE.lalrpop` converts it, with its types and actions";
            foreign(span(), "this is a LALRPOP grammar", help)
        })
    })
}

/// For what stands where a declaration should.
pub fn declaration(cursor: &Cursor) -> Option<Diagnostic> {
    let span: Span = cursor.blame();
    if cursor.is_punct("%") {
        return Some(yacc_file(span));
    }
    if cursor.is_punct("<") {
        return Some(foreign(span, "this is a rule in BNF", rule_form("Name")));
    }
    let name: String = cursor.word()?;
    if name == "match" {
        let help = "write `token Name = r\"regex\";` and `skip r\"\\s+\";`";
        return Some(foreign(span, "this is LALRPOP's `match` block", help));
    }
    let defines: bool = ["::=", "->", "=", ":"].iter().any(|sign| cursor.is_punct_after_next(sign));
    defines.then(|| foreign(span, "a rule starts with `rule`", rule_form(&name)))
}

/// For what stands where the body of the rule `name` should.
pub fn rule_body(cursor: &Cursor, name: &str) -> Option<Diagnostic> {
    let message = "a rule has its type after `->`, and its alternatives between braces";
    (cursor.is_punct(":") || cursor.is_punct("="))
        .then(|| foreign(cursor.blame(), message, rule_form(name)))
}

/// For what stands where a symbol should.
pub fn symbol(cursor: &Cursor) -> Option<Diagnostic> {
    let span: Span = cursor.blame();
    let (message, help): (&str, &str) = match cursor.peek()? {
        TokenTree::Literal(literal) => {
            let syn::Lit::Char(character) = syn::Lit::new(literal.clone()) else { return None };
            return Some(single_quotes(span, &character.value().to_string()));
        }
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => (
            "an action follows `=>`",
            "write `a:A b:B => a + b`; `do { .. }` is a mid-rule action, and `X*` repeats",
        ),
        TokenTree::Group(_) => ("brackets do not make a symbol optional", "write `X?` or `(X Y)?`"),
        TokenTree::Punct(punct) => match punct.as_char() {
            '|' | ';' => (
                "alternatives are separated by commas",
                "write `A, B`; a choice within an alternative is `(A | B)`",
            ),
            '<' => ("a binding has no angle brackets", "write `name:Symbol`, or just `Symbol`"),
            '%' => (
                "this is a yacc directive",
                "`%empty` is `()`, and `%prec X` is `#[prec(X)]` before the alternative",
            ),
            '@' => (
                "this is LALRPOP's way to get a position",
                "`@L` is `^`, and `@R` is `$`; an action also has its range in `span`",
            ),
            '!' => ("this is LALRPOP's recovery token", "write `error`"),
            _ => return None,
        },
        TokenTree::Ident(_) => return None,
    };
    Some(foreign(span, message, help))
}

/// For what stands where an action should, given the action's tokens.
pub fn action(cursor: &Cursor, tokens: &[TokenTree]) -> Option<Diagnostic> {
    if cursor.is_punct("?") {
        let help = "declare `type Error = E;`, and any action may use `?`";
        return Some(foreign(cursor.blame(), "`=>?` is LALRPOP's fallible action", help));
    }
    let help = "bind the symbol, as in `value:Expr`, and use that name";
    let stream = tokens.iter().cloned().collect();
    let flat: Vec<TokenTree> = super::lexing::flatten(stream).map(|(token, _)| token).collect();
    (0..flat.len()).find_map(|index| {
        let rest: &[TokenTree] = &flat[index..];
        let follows_word = index > 0 && matches!(flat[index - 1], TokenTree::Ident(_));
        let follows_path = index > 0 && starts_with_punct(&flat[index - 1..], ":");
        let message: &str = if starts_with_punct(rest, "<>") && !follows_word && !follows_path {
            "`<>` is LALRPOP's way to name values"
        } else if starts_with_punct(rest, "$$")
            || starts_with_punct(rest, "$") && matches!(rest.get(1), Some(TokenTree::Literal(_)))
        {
            "`$` is yacc's way to name values"
        } else {
            return None;
        };
        Some(foreign(super::cursor::span_of(rest[0].span()), message, help))
    })
}

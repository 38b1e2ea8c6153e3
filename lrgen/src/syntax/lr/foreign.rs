//! Recognises the notations of yacc, BNF, LALRPOP, ANTLR and pest, and shows lrgen's in their place.

use std::path::Path;

use super::cursor::Cursor;
use super::token_tree::{TokenTree, flatten, is_kind, is_punct, starts_with_punct};
use crate::diagnostics::{Code, Diagnostic, Span, encoding, wording};
use crate::syntax::concrete::{Delimiter, TokenKind};

const ARROWS: [char; 2] = ['→', '⇒'];
const BNF: &str =
    "or name the file `.bnf`: the command takes such a file, and `lrgen import` converts it";
const IMPORT: &str = "`lrgen import FILE.y` converts a whole yacc grammar";

fn foreign(span: Span, message: &str, help: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::ForeignSyntax, message).at(span).help(help)
}

fn rule_form(name: &str) -> String {
    format!("write `rule {name} -> Type {{ a:A \"+\" b:B => action, Other }}`")
}

fn textbook(span: Span, message: &str) -> Diagnostic {
    foreign(span, message, rule_form("Name")).help(BNF)
}

fn yacc_file(span: Span) -> Diagnostic {
    foreign(span, "this is a yacc grammar", IMPORT).help(
        "in lrgen, `%token T` is `token T = r\"regex\";`, `%left` goes in \
         `precedence { left \"+\"; }`, and `%start` is `pub rule`",
    )
}

/// For `text` that is no token of Rust, and starts at `here`.
pub fn stray(text: &str, here: Span) -> Option<Diagnostic> {
    if text.starts_with(ARROWS) {
        return Some(textbook(here, "this is a textbook's notation"));
    }
    let (literal, _) = text.strip_prefix(['\'', '“', '‘'])?.split_once(['\'', '”', '’'])?;
    Some(single_quotes(here, literal))
}

fn single_quotes(span: Span, text: &str) -> Diagnostic {
    let help = format!("write `{}`", wording::quoted(text));
    foreign(span, "a literal token stands between plain double quotes", help)
}

/// For a file that is in another notation throughout, so that one message is enough.
pub fn file(cursor: &Cursor, part: Span, has_flaws: bool) -> Option<Diagnostic> {
    if let Some(nul) = cursor.rest().iter().find(|token| token.text == "\0") {
        let error = Diagnostic::error(Code::Encoding, "the file has NUL characters").at(nul.span);
        return Some(error.help(encoding::SAVE_AS_UTF8));
    }
    if let Some(diagnostic) = antlr_file(cursor).or_else(|| pest_file(cursor)) {
        return Some(diagnostic);
    }
    // The flaws may hide it in a string or a group.
    if has_flaws && let Some(offset) = cursor.source.slice(part).find("\n%%") {
        return Some(yacc_file(Span::new(part.start + offset + 1, part.start + offset + 3)));
    }
    let tokens: &[TokenTree] = cursor.rest();
    if let Some(arrow) = tokens.get(1).filter(|second| second.text.starts_with(ARROWS)) {
        return stray(arrow.text, arrow.span);
    }
    (0..tokens.len()).find_map(|index| {
        let span: Span = tokens[index].span;
        let rest: &[TokenTree] = &tokens[index..];
        if starts_with_punct(rest, "%%") {
            return Some(yacc_file(span));
        }
        let is_header: bool = rest[0].text == "grammar"
            && (index == 0 || starts_with_punct(&tokens[index - 1..], ";"));
        is_header.then(|| {
            let help = "`lrgen import FILE.lalrpop` converts it, with its types and actions";
            foreign(span, "this is a LALRPOP grammar", help)
        })
    })
}

fn other_tool(span: Span, tool: &str) -> Diagnostic {
    let help: &str = "lrgen imports the files of yacc, Bison, goyacc, grmtools and LALRPOP";
    foreign(span, &format!("this is a grammar for {tool}"), help).help(rule_form("Name"))
}

/// An ANTLR file starts with `grammar Name;`, which may follow `lexer`, `parser` or `tree`.
fn antlr_file(cursor: &Cursor) -> Option<Diagnostic> {
    let tokens: &[TokenTree] = cursor.rest();
    let has_sort: bool = matches!(tokens.first()?.text, "lexer" | "parser" | "tree");
    let [keyword, name, end, ..] = &tokens[usize::from(has_sort)..] else { return None };
    (keyword.text == "grammar" && name.kind == TokenKind::Word && end.text == ";")
        .then(|| other_tool(keyword.span, "ANTLR"))
}

/// A pest file has only rules like `name = @{ .. }`. Without a sign that only pest has, it may as well be
/// a first try at a `.lr` file.
fn pest_file(cursor: &Cursor) -> Option<Diagnostic> {
    let tokens: &[TokenTree] = cursor.rest();
    let [name, equals, rest @ ..] = tokens else { return None };
    let has_modifier: bool = matches!(rest.first()?.text, "_" | "@" | "$" | "!");
    let body: &TokenTree = rest.get(usize::from(has_modifier))?;
    let is_rule: bool = name.kind == TokenKind::Word
        && equals.text == "="
        && body.kind == TokenKind::Open(Delimiter::Brace);
    let is_of_pest = |token: &&TokenTree| {
        matches!(token.text, "~" | "|" | "ANY" | "SOI" | "EOI" | "WHITESPACE")
            || token.text.starts_with("ASCII")
    };
    (is_rule
        && !tokens.iter().any(|token| token.text == ";")
        && (has_modifier
            || Path::new(&cursor.source.name).extension() == Some("pest".as_ref())
            || flatten(tokens).iter().any(is_of_pest)))
    .then(|| other_tool(name.span, "pest"))
}

/// For what stands where a declaration should.
pub fn declaration(cursor: &Cursor) -> Option<Diagnostic> {
    let span: Span = cursor.blame();
    if cursor.is_punct("%") {
        return Some(yacc_file(span));
    }
    if cursor.is_punct("<") {
        return Some(textbook(span, "this is a rule in BNF"));
    }
    let name: &str = cursor.word()?;
    if name == "match" {
        let help = "write `token Name = r\"regex\";` and `skip r\"\\s+\";`";
        return Some(foreign(span, "this is LALRPOP's `match` block", help));
    }
    let defines: bool = ["::=", "->", "=", ":"].iter().any(|sign| cursor.is_punct_after_next(sign));
    let has_arrow: bool = ["::=", "->"].iter().any(|sign| cursor.is_punct_after_next(sign));
    defines.then(|| {
        foreign(span, "a rule starts with `rule`", rule_form(name))
            .maybe_help(has_arrow.then_some(BNF))
    })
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
    let (message, help): (&str, &str) = match cursor.peek()?.kind {
        TokenKind::Literal => {
            let syn::Lit::Char(character) = cursor.literal()? else { return None };
            return Some(single_quotes(span, &character.value().to_string()));
        }
        TokenKind::Open(Delimiter::Brace) => (
            "an action follows `=>`",
            "write `a:A b:B => a + b`; `do { .. }` is a mid-rule action, and `X*` repeats",
        ),
        TokenKind::Open(_) => ("brackets do not make a symbol optional", "write `X?` or `(X Y)?`"),
        TokenKind::Punct => match cursor.source.slice(span) {
            "|" | ";" => (
                "alternatives are separated by commas",
                "write `A, B`; a choice within an alternative is `(A | B)`",
            ),
            "<" => ("a binding has no angle brackets", "write `name:Symbol`, or just `Symbol`"),
            "%" => (
                "this is a yacc directive",
                "`%empty` is `()`, and `%prec X` is `#[prec(X)]` before the alternative",
            ),
            "@" => (
                "this is LALRPOP's way to get a position",
                "`@L` is `^`, and `@R` is `$`; an action also has its range in `span`",
            ),
            "!" => ("this is LALRPOP's recovery token", "write `error`"),
            _ => return None,
        },
        _ => return None,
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
    let flat: Vec<&TokenTree> = flatten(tokens);
    (0..flat.len()).find_map(|index| {
        let (before, next) = (flat[..index].last().copied(), flat.get(index + 1).copied());
        let clings = |sign: char| is_punct(next, sign) && flat[index + 1].trivia.is_empty();
        let message: &str = match flat[index].text {
            "<" if clings('>') && !is_kind(before, TokenKind::Word) && !is_punct(before, ':') => {
                "`<>` is LALRPOP's way to name values"
            }
            "$" if clings('$') || is_kind(next, TokenKind::Literal) => {
                "`$` is yacc's way to name values"
            }
            _ => return None,
        };
        Some(foreign(flat[index].span, message, help))
    })
}

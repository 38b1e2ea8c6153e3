//! The words that may stand at the cursor. The text there is most likely broken, so this looks only at
//! the nodes around it, and at the tokens before it.

use std::rc::Rc;

use serde_json::{Value, json};

use super::{Answer, Query, hover};
use crate::collections::Set;
use crate::diagnostics::{Code, Span};
use crate::grammar::{TEXT, built_ins};
use crate::syntax::Algorithm;
use crate::syntax::ast::{Associativity, ERROR_TOKEN, MAIN_MODE};
use crate::syntax::concrete::{Flaw, Fragment, NodeKind, Role, SyntaxTree, Token, TokenKind};
use crate::syntax::vocabulary::{
    CLAUSES, DECLARATIONS, MARKS, ON_ALTERNATIVE, ON_ANY, ON_EXTERN, ON_EXTERN_TOKEN, ON_RULE,
    ON_SKIP, ON_SYMBOL, ON_TOKEN, OPTIONS,
};
use crate::tools::lsp::document::Document;
use crate::tools::lsp::symbols::{Namespace, Occurrence};

// The protocol's `CompletionItemKind`.
const FUNCTION: u8 = 3;
const VARIABLE: u8 = 6;
const MODULE: u8 = 9;
const KEYWORD: u8 = 14;
const ENUM_MEMBER: u8 = 20;

/// What stands before the name of a `pattern` in a regex.
const PATTERN_USE: &str = "(?&";

/// What may stand somewhere.
#[derive(Default)]
struct Offer {
    keywords: Vec<&'static str>,
    /// The names that are declared in one of these ways. Tokens include all literals.
    roles: &'static [Role],
    /// Where the bindings and the template's parameters are.
    scope: Span,
}

impl Offer {
    fn of(keywords: &[&'static str], roles: &'static [Role]) -> Self {
        Self { keywords: keywords.to_vec(), roles, scope: Span::default() }
    }
}

pub fn answer(query: &Query) -> Answer {
    let (document, offset): (&Document, usize) = (&query.document, query.offset()?);
    let last: Option<&Token> = document.tree().tokens_before(offset).last();
    let head: &str = document.source.text[..offset]
        .trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
    let typed: Span = match last.map(|token| (token.kind, token.span)) {
        _ if head.ends_with(PATTERN_USE) => Span::new(head.len(), offset),
        Some((TokenKind::Word, span)) => span,
        Some((TokenKind::Literal, span)) if offset < span.end => span,
        Some((TokenKind::Invalid(Flaw::UnclosedString), span)) => Span::new(span.start, offset),
        Some((
            TokenKind::Blank | TokenKind::Punct | TokenKind::Open(_) | TokenKind::Close(_),
            _,
        ))
        | None => Span::new(offset, offset),
        Some(_) => return Ok(json!([])),
    };
    let text: &str = document.source.slice(typed);
    if text.contains('\n') || text.starts_with('r') && text.contains('"') {
        return Ok(json!([]));
    }
    let offer: Offer = Site { document, tree: document.tree(), offset: typed.start }.offer();
    let range = document.range(typed);
    let mut seen: Set<String> = Set::default();
    let mut items: Vec<Value> = Vec::new();
    let mut add = |label: &str, kind: u8, heading: &dyn Fn() -> (String, String)| {
        if (label.starts_with('"') || !text.starts_with('"')) && seen.insert(label.to_owned()) {
            let (detail, docs): (String, String) = heading();
            items.push(json!({
                "label": label,
                "kind": kind,
                "textEdit": { "range": range, "newText": label },
                "detail": detail,
                "documentation": query.server.client.documentation(&docs),
            }));
        }
    };
    for other in query.companions() {
        let is_here: bool = Rc::ptr_eq(&other, &query.document);
        for occurrence in
            other.occurrences().iter().filter(|occurrence| !is_here || occurrence.span != typed)
        {
            let Some(kind) = kind(occurrence, &offer, is_here) else { continue };
            let heading = || {
                if occurrence.is_declaration() {
                    hover::heading(&other, occurrence)
                } else {
                    Default::default()
                }
            };
            add(other.source.slice(occurrence.span), kind, &heading);
        }
    }
    offer.keywords.iter().for_each(|keyword| add(keyword, KEYWORD, &Default::default));
    Ok(items.into())
}

/// None if it is not on offer.
fn kind(occurrence: &Occurrence, offer: &Offer, is_here: bool) -> Option<u8> {
    let role: Role = if occurrence.namespace == Namespace::Literals {
        Role::DeclaresToken
    } else {
        occurrence.role
    };
    let is_in_scope: bool = is_here && offer.scope.range().contains(&occurrence.span.start);
    let kind: u8 = match role {
        Role::DeclaresRule => FUNCTION,
        Role::DeclaresToken | Role::Ranked => ENUM_MEMBER,
        Role::DeclaresMode | Role::Node => MODULE,
        Role::DeclaresBinding | Role::DeclaresParameter if !is_in_scope => return None,
        _ => VARIABLE,
    };
    offer.roles.contains(&role).then_some(kind)
}

/// The start of the word that is being typed.
struct Site<'a> {
    document: &'a Document,
    tree: &'a SyntaxTree,
    offset: usize,
}

impl Site<'_> {
    /// The tokens from `start` up to here.
    fn before(&self, start: usize) -> Vec<&str> {
        let tokens = self.tree.tokens_in(Span::new(start.min(self.offset), self.offset));
        tokens.map(|token| self.document.source.slice(token.span)).collect()
    }

    /// The last entry in `span` that starts before this, unless it has ended.
    fn entry(&self, span: Span) -> Option<Span> {
        let entries = self.tree.outermost(span, NodeKind::Entry);
        let entry: Span = entries.take_while(|entry| entry.start < self.offset).last()?;
        let text: &str = self.document.source.slice(entry);
        let is_option: bool = text.starts_with("#!") && text.ends_with(']');
        let has_ended: bool =
            entry.end <= self.offset && (text.ends_with([',', ';', '}']) || is_option);
        (!has_ended).then_some(entry)
    }

    fn offer(&self) -> Offer {
        if self.document.source.text[..self.offset].ends_with(PATTERN_USE) {
            return Offer::of(&[], &[Role::DeclaresPattern]);
        }
        let Some(declaration) = self.entry(self.document.source.whole()) else {
            return Offer::of(&DECLARATIONS, &[]);
        };
        let keyword: &str = self.tree.keyword(&self.document.source, declaration);
        let body =
            self.tree.outermost(declaration, NodeKind::Body).find(|body| body.start < self.offset);
        let entry: Option<Span> = match body {
            Some(body) => self.entry(body),
            None => Some(declaration),
        };
        let start: usize =
            entry.map_or(self.offset, |entry| self.tree.after_attributes(entry).start);
        let attributes = self.tree.outermost(entry.unwrap_or_default(), NodeKind::Attribute);
        let attribute = attributes.take_while(|attribute| attribute.start < self.offset).last();
        if let Some(words) = attribute
            .map(|attribute| self.before(attribute.start))
            .filter(|words| !words.contains(&"]"))
        {
            return in_attribute(&words, body.map(|_| keyword));
        }
        let words: Vec<&str> = self.before(start);
        let has_arrow: bool = words.windows(2).any(|pair| pair == ["=", ">"]);
        let is_in = |fragment| self.tree.innermost(self.offset, NodeKind::Rust(fragment)).is_some();
        let is_rule: bool = matches!(keyword, "rule" | "pub") && body.is_some();
        let tokens: &[Role] = &[Role::DeclaresToken];
        match (keyword, &words[..]) {
            (_, [.., "." | ":"]) if has_arrow || is_in(Fragment::Expression) => Offer::default(),
            _ if is_rule && (has_arrow || is_in(Fragment::Expression)) => Offer {
                scope: Span::new(start, self.offset),
                ..Offer::of(&["span"], &[Role::DeclaresBinding, Role::DeclaresContext])
            },
            (_, [.., "[" | ",", "+" | "~" | "?"]) if is_rule => {
                Offer::of(&[], &[Role::DeclaresFlag])
            }
            _ if is_rule && words.contains(&"if") => Offer {
                scope: declaration,
                ..Offer::of(&[], &[Role::DeclaresFlag, Role::DeclaresParameter])
            },
            _ if is_rule => {
                let roles: &[Role] =
                    &[Role::DeclaresRule, Role::DeclaresToken, Role::DeclaresParameter];
                Offer {
                    keywords: built_ins().chain([ERROR_TOKEN]).collect(),
                    roles,
                    scope: declaration,
                }
            }
            (_, []) if body.is_none() => Offer::of(&DECLARATIONS, &[]),
            ("precedence", []) => Offer::of(&Associativity::ALL.map(Associativity::keyword), &[]),
            ("layout", []) => Offer::of(&CLAUSES, &[]),
            ("mode", []) => Offer::of(&["token", "skip"], &[]),
            (_, ["insert", _]) => Offer::of(&["before"], &[]),
            (_, ["newline", _]) => Offer::of(&["after"], &[]),
            ("precedence" | "layout", _) if body.is_some() => Offer::of(&[], tokens),
            (_, ["pub"] | ["pub", "(", .., ")"]) => Offer::of(&["rule"], &[]),
            (_, ["type"]) => Offer::of(&["Error"], &[]),
            (_, ["mode", _, ":"]) => Offer::of(&[MAIN_MODE], &[Role::DeclaresMode]),
            (_, ["rule"]) if self.before(declaration.start).contains(&"extend") => {
                Offer::of(&[], &[Role::DeclaresRule])
            }
            (_, ["token" | "skip", ..]) if words.contains(&"if") => {
                Offer::of(&[TEXT], &[Role::DeclaresContext])
            }
            (_, ["skip"] | ["token" | "skip", _, "="]) => Offer::of(&["between", "nested"], &[]),
            (_, ["token" | "skip", .., last]) if last.ends_with(['"', '#', ')']) => {
                Offer::of(&["before", "not_before", "if", "with"], &[])
            }
            _ => Offer::default(),
        }
    }
}

/// `words` are those of the attribute so far. `block` is the keyword of the body that it is in.
fn in_attribute(words: &[&str], block: Option<&str>) -> Offer {
    let names: &[&[&str]] = match (words, block) {
        (["#", "!", "["], _) => return Offer::of(&OPTIONS, &[]),
        (["#", "["], Some("rule" | "pub")) => &[ON_ALTERNATIVE, MARKS, ON_SYMBOL],
        (["#", "["], Some("extern")) => &[ON_EXTERN_TOKEN],
        (["#", "["], Some(_)) => &[ON_TOKEN, ON_SKIP, MARKS],
        (["#", "["], None) => &[ON_RULE, ON_TOKEN, ON_SKIP, ON_EXTERN, MARKS],
        (["#", "[", "not", "(", ..], _) => return Offer::of(&[], &[Role::DeclaresToken]),
        ([.., name, "("], _) => {
            return match *name {
                "algorithm" => Offer::of(&Algorithm::ALL.map(Algorithm::keyword), &[]),
                "allow" => Offer::of(&Code::OF_WARNINGS.map(Code::name), &[]),
                "backend" => Offer::of(&["auto", "direct", "table"], &[]),
                "expect" => Offer::of(&["shift_reduce", "reduce_reduce"], &[]),
                "push" | "switch" | "mode" => Offer::of(&[MAIN_MODE], &[Role::DeclaresMode]),
                "prec" => Offer::of(&[], &[Role::Ranked, Role::DeclaresToken]),
                "fallback" => Offer::of(&[], &[Role::DeclaresToken]),
                "node" => Offer::of(&[], &[Role::Node]),
                _ => Offer::default(),
            };
        }
        _ => return Offer::default(),
    };
    Offer::of(&[&names.concat()[..], ON_ANY].concat(), &[])
}

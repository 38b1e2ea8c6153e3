//! Reads Rust patterns: those of `extern` tokens, and those that stand in place of a binding.

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::Pat;

use super::cursor::Cursor;
use super::rust;
use super::token_tree::is_punct;
use crate::diagnostics::{Fallible, Span};
use crate::syntax::ast::{Destructuring, Name};
use crate::syntax::concrete::{Fragment, NodeKind, Role};
use crate::syntax::{ExternPattern, Shape, Snippet, Variable};

const WHAT: &str = "a Rust pattern";

struct RustPattern(Pat);

impl syn::parse::Parse for RustPattern {
    fn parse(input: syn::parse::ParseStream) -> syn::Result<Self> {
        Pat::parse_multi(input).map(Self)
    }
}

/// Reads the bracket that is next.
pub fn destructuring(cursor: &mut Cursor) -> Fallible<Destructuring> {
    let (RustPattern(tree), snippet): (_, Snippet) =
        rust::parsed(cursor, 1, Fragment::Pattern, WHAT)?;
    let start: usize = snippet.span.start;
    let mut parts = PatternParts::default();
    parts.shape(&tree);
    let mut variables: Vec<Name> = Vec::new();
    // The sides of a `|` bind the same names.
    for Variable { name, range, .. } in parts.variables {
        let word = Span::new(start + range.end - name.len(), start + range.end);
        cursor.mark(NodeKind::Name(Role::DeclaresBinding), word);
        if variables.iter().all(|other| other.text != name) {
            variables
                .push(Name { text: name, span: Span::new(start + range.start, start + range.end) });
        }
    }
    Ok(Destructuring { snippet, variables })
}

pub fn of_token(cursor: &mut Cursor) -> Fallible<ExternPattern> {
    let count: usize =
        rust::extent(cursor, |token| is_punct(Some(token), ',') || token.text == "if");
    let (RustPattern(tree), snippet): (_, Snippet) =
        rust::parsed(cursor, count, Fragment::Pattern, WHAT)?;
    let mut parts = PatternParts::default();
    parts.holes(tree.to_token_stream(), &mut 0);
    let shape: Shape = match &tree {
        // By itself, a name is more likely a variant that has been imported.
        Pat::Ident(name) if name.subpat.is_none() && !cursor.is_word("if") => {
            parts.shape(&tree);
            Shape::Constructor { path: vec![name.ident.to_string()], fields: Vec::new() }
        }
        _ => parts.shape(&tree),
    };
    Ok(ExternPattern { snippet, shape, holes: parts.holes, variables: parts.variables })
}

/// The `_`s and the variables of a pattern, at offsets from its start.
#[derive(Default)]
struct PatternParts {
    holes: Vec<(usize, usize)>,
    variables: Vec<Variable>,
}

impl PatternParts {
    /// Numbers each `_`, from `next` on. The sides of a `|` fill the same parts of the value. It
    /// goes by tokens, since a macro may have one.
    fn holes(&mut self, tokens: proc_macro2::TokenStream, next: &mut usize) {
        let mut first: usize = *next;
        for token in tokens {
            match token {
                TokenTree::Group(group) => self.holes(group.stream(), next),
                TokenTree::Punct(punct) if punct.as_char() == ',' => first = *next,
                TokenTree::Punct(punct) if punct.as_char() == '|' => *next = first,
                TokenTree::Ident(word) if word == "_" => {
                    self.holes.push((word.span().byte_range().start, *next));
                    *next += 1;
                }
                _ => {}
            }
        }
    }

    fn shape(&mut self, pattern: &Pat) -> Shape {
        let names = |path: &syn::Path| path.segments.iter().map(|s| s.ident.to_string()).collect();
        let constant = |path: Vec<String>| Shape::Constructor { path, fields: Vec::new() };
        match pattern {
            Pat::Wild(_) | Pat::Rest(_) => Shape::Any,
            Pat::Ident(name) if name.subpat.is_none() && is_capitalised(&name.ident) => {
                constant(vec![name.ident.to_string()])
            }
            Pat::Ident(variable) => self.variable(variable),
            Pat::Or(or) => Shape::Or(or.cases.iter().map(|case| self.shape(case)).collect()),
            Pat::Paren(inner) => self.shape(&inner.pat),
            Pat::Reference(inner) => self.shape(&inner.pat),
            Pat::Path(path) => constant(names(&path.path)),
            Pat::Tuple(tuple) => self.positional(vec!["()".to_owned()], tuple.elems.iter()),
            Pat::TupleStruct(tuple) => self.positional(names(&tuple.path), tuple.elems.iter()),
            Pat::Struct(record) => {
                let field = |field: &syn::FieldPat| {
                    (field.member.to_token_stream().to_string(), self.shape(&field.pat))
                };
                let fields = record.fields.iter().map(field).collect();
                Shape::Constructor { path: names(&record.path), fields }
            }
            other => {
                if let Pat::Slice(slice) = other {
                    slice.elems.iter().for_each(|element| drop(self.shape(element)));
                }
                Shape::Other(other.to_token_stream().to_string())
            }
        }
    }

    fn variable(&mut self, variable: &syn::PatIdent) -> Shape {
        let name: proc_macro2::Span = variable.ident.span();
        let first: proc_macro2::Span = variable.mutability.as_ref().map_or(name, |word| word.span);
        self.variables.push(Variable {
            name: syn::ext::IdentExt::unraw(&variable.ident).to_string(),
            range: first.byte_range().start..name.byte_range().end,
            is_reference: variable.by_ref.is_some(),
            has_subpattern: variable.subpat.is_some(),
        });
        variable.subpat.as_ref().map_or(Shape::Any, |(_, inner)| self.shape(inner))
    }

    /// The fields after a `..` are counted from the end.
    fn positional<'a>(
        &mut self,
        path: Vec<String>,
        elements: impl ExactSizeIterator<Item = &'a Pat>,
    ) -> Shape {
        let (count, mut is_past_rest): (usize, bool) = (elements.len(), false);
        let field = |(index, element): (usize, &Pat)| {
            is_past_rest |= matches!(element, Pat::Rest(_));
            let name = if is_past_rest { format!("-{}", count - index) } else { index.to_string() };
            (name, self.shape(element))
        };
        Shape::Constructor { path, fields: elements.enumerate().map(field).collect() }
    }
}

fn is_capitalised(name: &syn::Ident) -> bool {
    name.to_string().starts_with(char::is_uppercase)
}

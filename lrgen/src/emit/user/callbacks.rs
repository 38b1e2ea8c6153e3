//! The Rust that the lexer calls, as functions: what follows a `with` or an `if`.

use std::fmt::Write;

use super::actions::{MAY_BE_UNUSED, block};
use super::{Piece, context};
use crate::diagnostics::Span;
use crate::emit::module::Module;
use crate::emit::names::identifier;
use crate::emit::rust_text::{Depth, relocated};
use crate::emit::signature::{self, SOURCE};
use crate::feedback::{self, Place};
use crate::grammar::{Condition, LexRule, TEXT};
use crate::syntax::Snippet;

pub fn functions(module: &Module) -> Vec<Piece> {
    let scanners = module.grammar.lex_rules().filter_map(LexRule::scanner);
    let places: Vec<(Span, Place)> = feedback::places_without_cells(module.grammar, module.table);
    let conditions = module.grammar.conditions().map(|guard| condition(module, guard, &places));
    scanners.map(|path| scanner(module, path)).chain(conditions).collect()
}

fn scanner(module: &Module, path: &Snippet) -> Piece {
    let (rt, name) = (&module.names.runtime, module.scanners.name(path));
    let text: String = module.types.text(&module.grammar.text_type(), Depth::Actions);
    let text: String = text.replace(&format!("'{SOURCE} "), "");
    let function: String = format!(
        "#[inline] fn {name}(lrgen_opener: {text}, lrgen_rest: {text}) -> {rt}::Option<{rt}::usize> \
         {{ {}(lrgen_opener, lrgen_rest) }}",
        relocated(path, Depth::Actions)
    );
    (path.span.start, function)
}

fn condition(module: &Module, condition: &Condition, without_cells: &[(Span, Place)]) -> Piece {
    let (Condition { body, parameters, .. }, context) = (condition, &module.grammar.rust.context);
    let (rt, name) = (&module.names.runtime, module.conditions.name(body));
    let (generics, bounds): (String, String) = if condition.names_context {
        (
            signature::declaration(context, Depth::Actions),
            signature::where_clause(context, Depth::Actions),
        )
    } else {
        (format!("<'{SOURCE}>"), String::new())
    };
    let text: String = module.types.text(&module.grammar.text_type(), Depth::Actions);
    let mut prologue = String::new();
    for (_, place) in without_cells.iter().filter(|(span, _)| *span == body.span) {
        let (parameter, fields): (&str, &[String]) = place.path(module.grammar);
        let mut place: String = identifier(parameter).to_string();
        for field in fields {
            let is_number: bool = field.starts_with(|letter: char| letter.is_ascii_digit());
            let field: String =
                if is_number { field.clone() } else { identifier(field).to_string() };
            let _ = write!(place, ".{field}");
        }
        // The parameter itself is a reference already.
        let borrow: &str = if fields.is_empty() { "" } else { "&" };
        let _ = write!(prologue, " {rt}::context::require_no_cells({borrow}{place});");
    }
    prologue += &context::prologue(module, parameters, body);
    let parameters = parameters.iter().map(|&index| context::parameter(module, index));
    let parameters: Vec<String> =
        parameters.chain([format!("{MAY_BE_UNUSED}{TEXT}: {text}")]).collect();
    let block: String = block(&prologue, body);
    let parameters: String = parameters.join(", ");
    (
        body.span.start,
        format!("#[inline] fn {name}{generics}({parameters}) -> {rt}::bool{bounds} {block}"),
    )
}

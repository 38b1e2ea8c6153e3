//! An action as a typed function.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::{Piece, context};
use crate::collections::BitSet;
use crate::emit::module::Module;
use crate::emit::names::identifier;
use crate::emit::rust_text::{Depth, one_line, relocated, relocated_word};
use crate::emit::signature::{self, SOURCE};
use crate::grammar::{Action, ActionId, Grammar, Parameter, Passing, Step, ValueType};
use crate::syntax::Snippet;

/// The attribute for a parameter that the user did not ask for in so many words.
pub const MAY_BE_UNUSED: &str = "#[allow(unused_variables)] ";

/// The functions of the actions that are called. Types that nothing reads need not agree, so a
/// conversion that is never called might not compile.
pub fn functions(module: &Module) -> Vec<Piece> {
    let Grammar { productions, actions, .. } = module.grammar;
    let steps = productions.iter().flat_map(|production| &production.recipe.steps);
    let calls =
        steps.filter_map(|step| if let Step::Call(id, _) = step { Some(*id) } else { None });
    let called: BitSet<ActionId> = BitSet::of(actions.len(), calls);
    let functions = actions.ids().filter(|&id| called.contains(id)).map(|id| function(module, id));
    functions.chain(context::checks(module)).collect()
}

fn function(module: &Module, id: ActionId) -> Piece {
    let (action, rt): (&Action, _) = (&module.grammar.actions[id], &module.names.runtime);
    let context = &module.grammar.rust.context;
    let from_context = action.context.iter().map(|&index| context::parameter(module, index));
    let bindings = action.parameters.iter().map(|binding| parameter(module, binding));
    let (reported, error) = (&module.names.reported, module.error_text(Depth::Actions));
    let of_reports = action.reports.then(|| format!("{reported}: &mut {rt}::Reported<{error}>"));
    let parameters: String =
        from_context.chain(bindings).chain(of_reports).collect::<Vec<_>>().join(", ");

    let value_type: String = module.types.text(&action.result, Depth::Actions);
    let result: String = match action.result {
        _ if action.is_fallible => format!(" -> {rt}::Result<{value_type}, {error}>"),
        ValueType::Unit => String::new(),
        _ => format!(" -> {value_type}"),
    };
    let body: String = match action.body.as_deref() {
        None => format!("{{ {} }}", action.parameters[0].name),
        Some(body) => {
            let mut prologue: String = context::prologue(module, &action.context, body);
            prologue.extend(
                action.reports.then(|| format!(" {rt}::define_report!($, report, {reported});")),
            );
            if action.is_fallible {
                let text: String = relocated(body, Depth::Actions);
                let (attributes, text) = split_inner_attributes(&text);
                format!("{{{attributes}{prologue} {rt}::fallible!({value_type}, {text}) }}")
            } else {
                block(&prologue, body)
            }
        }
    };

    let rest = format!(
        "({parameters}){result}{} {body}",
        signature::where_clause(context, Depth::Actions)
    );
    let is_generic: bool = !context.generics.is_empty() || rest.contains(&format!("'{SOURCE}"));
    let generics =
        if is_generic { signature::declaration(context, Depth::Actions) } else { String::new() };
    let is_wrapped_statement: bool = action.result == ValueType::Unit
        && action.body.as_ref().is_some_and(|body| !body.is_block && body.text.contains('\n'));
    let allowed =
        if is_wrapped_statement { "#[allow(clippy::semicolon_if_nothing_returned)] " } else { "" };
    let offset: usize = action.body.as_ref().map_or(action.span, |body| body.span).start;
    (offset, format!("{allowed}#[inline] fn {}{generics}{rest}", module.action_names[id]))
}

/// A function's block, which runs `prologue` and has the value of `body`.
pub fn block(prologue: &str, body: &Snippet) -> String {
    let text: String = relocated(body, Depth::Actions);
    if !body.is_block {
        return format!("{{{prologue} {text} }}");
    }
    let (attributes, block): (&str, String) = split_inner_attributes(&text);
    format!("{{{attributes}{prologue}{}", &block[1..])
}

/// The inner attributes of a block, which are for the whole function, and the block without them.
fn split_inner_attributes(body: &str) -> (&str, String) {
    let trees: Vec<TokenTree> = if body.contains('#') {
        body.parse::<TokenStream>().into_iter().flatten().collect::<Vec<_>>()
    } else {
        Vec::new()
    };
    let [TokenTree::Group(block)] = &trees[..] else { return ("", body.to_owned()) };
    let inside: Vec<TokenTree> = block.stream().into_iter().collect();
    let is_attribute = |trees: &&[TokenTree]| matches!(trees, [TokenTree::Punct(a), TokenTree::Punct(b), _] if (a.as_char(), b.as_char()) == ('#', '!'));
    let count: usize = inside.chunks(3).take_while(is_attribute).count();
    if count == 0 || block.delimiter() != Delimiter::Brace {
        return ("", body.to_owned());
    }
    let end: usize =
        inside.get(3 * count).map_or(block.span_close(), TokenTree::span).byte_range().start;
    (&body[1..end], format!("{{{}", &body[end..]))
}

fn parameter(module: &Module, parameter: &Parameter) -> String {
    let (before_name, before_type): (&str, &str) = match parameter.passing {
        Passing::Owned => ("", ""),
        Passing::OwnedMutable => ("mut ", ""),
        Passing::Borrowed => ("", "&"),
        Passing::BorrowedMutably => ("", "&mut "),
    };
    let binding: String = match &parameter.pattern {
        Some(pattern) => destructuring(&pattern.snippet, !before_type.is_empty()),
        None => format!("{before_name}{}", identifier(&parameter.name)),
    };
    let allowed: &str = match parameter.passing {
        _ if !parameter.is_implicit => "",
        Passing::OwnedMutable => "#[allow(unused_mut, unused_variables)] ",
        _ => MAY_BE_UNUSED,
    };
    let value_type: String = module.types.text(&parameter.value_type, Depth::Actions);
    format!("{allowed}{binding}: {before_type}{value_type}")
}

/// The pattern of a parameter. Through a reference, each variable is a reference itself, and may not say otherwise.
fn destructuring(pattern: &Snippet, is_borrowed: bool) -> String {
    let text: String = pattern.replace(|word| match word.text.as_str() {
        "mut" | "ref" if is_borrowed => Some(String::new()),
        _ => relocated_word(word, Depth::Actions),
    });
    // A struct's pattern needs brackets in a grammar, but not in Rust.
    format!("#[allow(unused_parens)] {}", one_line(text))
}

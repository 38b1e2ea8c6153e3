//! The parameters of the context, as the function of an action or a condition takes them.

use std::fmt::Write;

use super::Piece;
use super::actions::MAY_BE_UNUSED;
use crate::emit::module::Module;
use crate::emit::names::identifier;
use crate::emit::rust_text::{Depth, one_line, relocated_word};
use crate::emit::signature;
use crate::grammar::Grammar;
use crate::syntax::access::{Access, Usage};
use crate::syntax::ast::Parameter;
use crate::syntax::{Snippet, Word};

/// The declaration of the parameter at `index`. A parameter that is no reference is lent.
pub fn parameter(module: &Module, index: usize) -> String {
    let parameter: &Parameter = &module.grammar.rust.context.parameters[index];
    let mut value_type: String =
        signature::parameter_type(parameter, &module.names.runtime, Depth::Actions);
    if !parameter.is_reference() {
        let has_bounds: bool = value_type.contains('+');
        value_type = if has_bounds { format!("&({value_type})") } else { format!("&{value_type}") };
    }
    format!("{MAY_BE_UNUSED}{}: {value_type}", identifier(&parameter.name.text))
}

/// The statements that give `body` its own value of each parameter that is no reference.
pub fn prologue(module: &Module, indices: &[usize], body: &Snippet) -> String {
    let parameters = indices.iter().map(|&index| &module.grammar.rust.context.parameters[index]);
    let mut statements = String::new();
    for Parameter { name, .. } in parameters.filter(|parameter| !parameter.is_reference()) {
        let getter: &str = if uses_in_place(body, &name.text) { "in_place" } else { "cloned" };
        let (rt, name) = (&module.names.runtime, identifier(&name.text));
        let _ = write!(statements, " {rt}::{getter}!({name});");
    }
    statements
}

/// For each parameter that an action or a condition uses in place, a check that a clone of the
/// parameter can stand for it.
pub fn checks(module: &Module) -> Vec<Piece> {
    let (context, rt) = (&module.grammar.rust.context, &module.names.runtime);
    let is_generic = |word: &Word| {
        let mut generics = context.generics.iter().map(|generic| generic.name.as_str());
        !word.is_lifetime && (word.text == "impl" || generics.any(|name| name == word.text))
    };
    let check = |(index, parameter): (usize, &Parameter)| {
        let Parameter { name, value_type, .. } = parameter;
        let is_needed: bool = !parameter.is_reference()
            && !value_type.words.iter().any(is_generic)
            && users(module.grammar, index).any(|body| uses_in_place(body, &name.text));
        let text: String = one_line(value_type.replace(|word| {
            if word.is_lifetime && signature::lifetimes(context).contains(&word.text.as_str()) {
                Some("static".to_owned())
            } else {
                relocated_word(word, Depth::Actions)
            }
        }));
        let advice: &str = "each use would change a clone of this: pass it by reference";
        is_needed.then(|| (name.span.start, format!("{rt}::refuse_own_lock!({text}, {advice:?});")))
    };
    context.parameters.iter().enumerate().filter_map(check).collect()
}

/// The bodies of the actions and the conditions that name the parameter at `index`.
fn users(grammar: &Grammar, index: usize) -> impl Iterator<Item = &Snippet> {
    let actions = grammar.actions.iter().filter(move |action| action.context.contains(&index));
    let conditions =
        grammar.conditions().filter(move |condition| condition.parameters.contains(&index));
    let of_actions = actions.filter_map(|action| action.body.as_deref());
    of_actions.chain(conditions.map(|condition| &condition.body))
}

/// Whether `body` may change the variable `name` where it is, and does not just take its value.
fn uses_in_place(body: &Snippet, name: &str) -> bool {
    body.accesses(name).iter().any(|Access { methods, usage, .. }| match methods.first() {
        Some(method) => method != "clone" && !method.starts_with("into"),
        None => !matches!(usage, Usage::Moved | Usage::Operand),
    })
}

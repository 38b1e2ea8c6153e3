//! Tells whether an action may change a part of the context.

use crate::collections::distinct;
use crate::grammar::{Action, Condition, Grammar};
use crate::syntax::access::{Access, INDEX, Usage};
use crate::syntax::ast::Parameter;

/// Methods that only read, by the conventions of the standard library.
const QUERIES: [&str; 20] = [
    "as_slice",
    "as_str",
    "borrow",
    "clone",
    "contains",
    "contains_key",
    "ends_with",
    "first",
    "get",
    "iter",
    "keys",
    "last",
    "len",
    "load",
    "read",
    "starts_with",
    "to_owned",
    "to_string",
    "to_vec",
    "values",
];
/// Methods that lead to the value inside another, to read it or to change it.
const ACCESSORS: [&str; 5] = ["as_ref", "expect", INDEX, "lock", "unwrap"];
/// Methods that change a value through a shared reference.
const CELL_WRITERS: [&str; 4] = ["borrow_mut", "set", "store", "write"];
/// Each type of the standard library that has such methods has one of these in its name.
const CELLS: [&str; 4] = ["Atomic", "Cell", "Lock", "Mutex"];

/// A parameter of the context, or a field in one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    parameter: usize,
    fields: Vec<String>,
}

/// What an action may do to a place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Keeps,
    /// The action has a shared reference, so it changes the place only if that has a cell inside.
    ChangesCells,
    Changes,
}

/// The places that `condition` reads.
pub fn places(grammar: &Grammar, condition: &Condition) -> Vec<Place> {
    let of = |&parameter: &usize| {
        let name: &str = &grammar.rust.context.parameters[parameter].name.text;
        let accesses = condition.body.accesses(name).into_iter();
        let mut paths: Vec<Vec<String>> = accesses.map(|access| access.fields).collect();
        if condition.body.captures.iter().any(|capture| capture == name) {
            paths.push(Vec::new());
        }
        paths.into_iter().map(move |fields| Place { parameter, fields })
    };
    distinct(condition.parameters.iter().flat_map(of))
}

impl Place {
    fn parameter<'a>(&self, grammar: &'a Grammar) -> &'a Parameter {
        &grammar.rust.context.parameters[self.parameter]
    }

    /// The parameter's name, and the fields after it.
    pub fn path<'a>(&'a self, grammar: &'a Grammar) -> (&'a str, &'a [String]) {
        (&self.parameter(grammar).name.text, &self.fields)
    }

    /// As Rust writes it: `scope.types`.
    pub(super) fn text(&self, grammar: &Grammar) -> String {
        let (name, fields): (&str, &[String]) = self.path(grammar);
        fields.iter().fold(name.to_owned(), |text, field| text + "." + field)
    }

    pub(super) fn verdict(&self, grammar: &Grammar, action: &Action) -> Verdict {
        let parameter: &Parameter = self.parameter(grammar);
        let body = action.body.iter().filter(|_| action.context.contains(&self.parameter));
        let accesses = body.flat_map(|body| body.accesses(&parameter.name.text));
        let overlaps =
            |access: &Access| access.fields.iter().zip(&self.fields).all(|(a, b)| a == b);
        let verdicts = accesses.filter(overlaps).map(|access| verdict(parameter, &access));
        verdicts.max().unwrap_or(Verdict::Keeps)
    }

    /// How an action that only reads the place can show that.
    pub(super) fn advice_for_reading(&self, grammar: &Grammar) -> String {
        let parameter: &Parameter = self.parameter(grammar);
        let name: &str = &parameter.name.text;
        let way: String = if is_exclusive(parameter) && !names_cell(parameter) {
            format!("write `(&*{name})` for `{name}` there")
        } else {
            "let it call a method such as `borrow` or `get` first".to_owned()
        };
        format!("if the action only reads `{}`, {way}", self.text(grammar))
    }
}

fn verdict(parameter: &Parameter, Access { methods, usage, .. }: &Access) -> Verdict {
    let mut methods = methods.iter().map(String::as_str);
    let writes = |method: &str| CELL_WRITERS.contains(&method) || method.starts_with("fetch_");
    let is_query = |method: &str| {
        QUERIES.contains(&method) || method.starts_with("is_") || method.starts_with("has_")
    };
    if *usage == Usage::Written || methods.clone().any(writes) {
        return Verdict::Changes;
    }
    let is_locked: bool = methods.clone().any(|method| method == "lock");
    match methods.find(|method| !ACCESSORS.contains(method)) {
        Some(method) if is_query(method) => Verdict::Keeps,
        None if *usage == Usage::Operand => Verdict::Keeps,
        _ if is_locked || names_cell(parameter) || *usage == Usage::Discarded => Verdict::Changes,
        _ if !is_exclusive(parameter) => Verdict::ChangesCells,
        None if *usage == Usage::Borrowed => Verdict::Keeps,
        _ => Verdict::Changes,
    }
}

/// Whether the parameter is a `&mut`.
fn is_exclusive(parameter: &Parameter) -> bool {
    let mut words = parameter.value_type.words.iter().filter(|word| !word.is_lifetime);
    parameter.is_reborrowed || words.next().is_some_and(|word| word.text == "mut")
}

fn names_cell(parameter: &Parameter) -> bool {
    let mut words = parameter.value_type.words.iter();
    words.any(|word| CELLS.iter().any(|cell| word.text.contains(cell)))
}

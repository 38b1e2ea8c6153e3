//! The identifiers of a generated module. None is a word that the user's Rust has.

use std::cell::RefCell;

use proc_macro2::{Ident, Span};
use quote::format_ident;

use crate::collections::{Set, distinct};
use crate::grammar::{fresh, snake_case};

/// The variables of the engine's functions, besides the numbered ones.
const VARIABLES: [&str; 27] = [
    "bytes",
    "choice",
    "condition",
    "context",
    "end",
    "entry",
    "error",
    "formatter",
    "function",
    "functions",
    "halt",
    "observer",
    "outcome",
    "parser",
    "production",
    "source",
    "span",
    "stack",
    "state",
    "terminal",
    "text",
    "token",
    "tokens",
    "top",
    "value",
    "values",
    "window",
];

/// Hands out names that are not taken yet.
#[derive(Default)]
pub struct Namespace(RefCell<Set<String>>);

impl Namespace {
    pub fn without<'a>(taken: impl IntoIterator<Item = &'a str>) -> Self {
        Self(RefCell::new(taken.into_iter().map(str::to_owned).collect()))
    }

    /// `wanted`, or that with a number.
    pub fn fresh(&self, wanted: &str) -> Ident {
        identifier(&fresh(wanted, &mut self.0.borrow_mut()))
    }
}

/// Records the variables that the engine has, so that it can keep the user's constants off them.
#[derive(Default)]
pub struct Variables(RefCell<Set<(&'static str, usize)>>);

impl Variables {
    pub fn numbered(&self, stem: &'static str, number: usize) -> Ident {
        self.0.borrow_mut().insert((stem, number));
        format_ident!("{stem}{number}")
    }

    pub fn all(&self) -> Vec<Ident> {
        let numbered: Vec<(&str, usize)> = distinct(self.0.borrow().iter().copied());
        let numbered = numbered.iter().map(|(stem, number)| format_ident!("{stem}{number}"));
        VARIABLES.into_iter().map(identifier).chain(numbered).collect()
    }
}

/// `name`, which has the form of an identifier, written so that it is no keyword.
pub fn identifier(name: &str) -> Ident {
    match name {
        "self" | "Self" | "super" | "crate" | "_" => {
            Ident::new(&format!("{name}_"), Span::call_site())
        }
        // No other keyword has one of these or a capital, and asking syn is slow.
        _ if name.contains(|c: char| c == '_' || c.is_ascii_digit()) && !name.starts_with("r#") => {
            Ident::new(name, Span::call_site())
        }
        _ if name.starts_with(char::is_uppercase) => Ident::new(name, Span::call_site()),
        _ if name == "gen" || syn::parse_str::<Ident>(name).is_err() => {
            Ident::new_raw(name, Span::call_site())
        }
        _ => Ident::new(name, Span::call_site()),
    }
}

/// The engine's name for a parameter of the context.
pub fn context_variable(name: &str, locals: &Namespace) -> Ident {
    let stem: &str = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let is_ours: bool = VARIABLES.contains(&name)
        || (stem != name && matches!(stem, "value" | "carried" | "result" | "member"));
    locals.fresh(&if is_ours { format!("{name}_context") } else { name.to_owned() })
}

/// The letters and digits of any text, as a name in snake case.
pub fn lower_case(text: &str) -> String {
    let words =
        text.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|w| !w.is_empty());
    let name: String = words.map(snake_case).collect::<Vec<_>>().join("_");
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("n{name}")
    }
}

/// The items that the engine shares a scope with the user's imports in.
pub struct Names {
    pub runtime: Ident,
    pub lexer: Ident,
    pub engine: Ident,
    pub streams: Ident,
    /// The parameter through which `report!` reaches the parser.
    pub reported: Ident,
    pub terminal: Ident,
    pub tables: Ident,
    pub grammar: Ident,
    pub values: Ident,
    pub idle: Ident,
    pub reduce: Ident,
    pub holds: Ident,
    pub run: Ident,
    pub classify: Ident,
    pub describe: Ident,
    pub display: Ident,
    pub keep: Ident,
    pub duplicate: Ident,
}

impl Names {
    pub fn new(items: &Namespace) -> Self {
        Self {
            runtime: items.fresh("rt"),
            lexer: items.fresh("lexer"),
            engine: items.fresh("engine"),
            streams: items.fresh("streams"),
            reported: items.fresh("lrgen_reported"),
            terminal: items.fresh("t"),
            tables: items.fresh("tables"),
            grammar: items.fresh("Grammar"),
            values: items.fresh("Values"),
            idle: items.fresh("reduce_idly"),
            reduce: items.fresh("reduce"),
            holds: items.fresh("holds"),
            run: items.fresh("run"),
            classify: items.fresh("classify"),
            describe: items.fresh("describe"),
            display: items.fresh("display_token"),
            keep: items.fresh("keep_token"),
            duplicate: items.fresh("duplicate_token"),
        }
    }
}

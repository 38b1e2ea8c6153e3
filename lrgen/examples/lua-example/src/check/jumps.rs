//! Matches the gotos of one function with its labels.

use std::collections::{HashMap, HashSet};

use super::Mistake;
use crate::ast::Name;

#[derive(Default)]
pub struct Jumps<'a> {
    /// The blocks that are open, outermost first.
    scopes: Vec<Scope<'a>>,
    /// The gotos that have left the function's own block without meeting their label.
    lost: Vec<&'a Name<'a>>,
}

#[derive(Default)]
struct Scope<'a> {
    labels: HashSet<&'a [u8]>,
    /// By label: the gotos that wait for it, each with the number of locals in its scope.
    waiting: HashMap<&'a [u8], Vec<(&'a Name<'a>, usize)>>,
}

impl<'a> Jumps<'a> {
    pub fn enter(&mut self) {
        self.scopes.push(Scope::default());
    }

    /// `locals` are in scope after the block.
    pub fn leave(&mut self, locals: usize) {
        let waiting = self.scopes.pop().into_iter().flat_map(|scope| scope.waiting.into_values());
        for (label, _) in waiting.flatten() {
            self.goto(label, locals);
        }
    }

    fn is_visible(&self, label: &Name) -> bool {
        self.scopes.iter().any(|scope| scope.labels.contains(label.text))
    }

    pub fn goto(&mut self, label: &'a Name, locals: usize) {
        let is_backwards: bool = self.is_visible(label);
        match self.scopes.last_mut() {
            _ if is_backwards => {}
            Some(scope) => scope.waiting.entry(label.text).or_default().push((label, locals)),
            None => self.lost.push(label),
        }
    }

    /// `locals` are in scope at the label.
    pub fn label(&mut self, label: &'a Name, locals: &[&[u8]]) -> Option<Mistake> {
        if self.is_visible(label) {
            return Some(mistake(
                label,
                format!("the label `{}` is already defined", label.text.escape_ascii()),
            ));
        }
        let scope: &mut Scope = self.scopes.last_mut()?;
        scope.labels.insert(label.text);
        scope.waiting.remove(label.text)?.into_iter().find_map(|(goto, known)| {
            Some(mistake(
                goto,
                format!(
                    "this jumps into the scope of the local `{}`",
                    locals.get(known)?.escape_ascii()
                ),
            ))
        })
    }

    pub fn unresolved(&self) -> impl Iterator<Item = Mistake> {
        self.lost.iter().map(|goto| {
            mistake(goto, format!("no label `{}` is visible here", goto.text.escape_ascii()))
        })
    }
}

fn mistake(name: &Name, message: String) -> Mistake {
    Mistake { message, span: name.span.clone() }
}

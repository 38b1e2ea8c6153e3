//! The scopes around a node, and the names that they declare. No lookup depends on how deep they nest.

use std::collections::HashMap;

use super::{Name, Rights};
use crate::ast::Id;

/// Names in different spaces have nothing to do with each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    /// The names that a `var` inside their scope cannot have.
    Lexical,
    Label,
    /// The labels that `continue` may name.
    LoopLabel,
    Private,
}

pub struct Scope {
    pub rights: Rights,
    /// In a class that extends another, the start of its constructor's parameters.
    pub derived_constructor: Option<u32>,
    /// After a label, the first statement that has none.
    pub labelled: Option<Id>,
    start: u32,
    /// The depth of the innermost function. No `var` and no label reaches past that.
    function: usize,
    /// The number of the declarations around it.
    declared_before: usize,
}

#[derive(Default)]
pub struct Scopes<'src> {
    open: Vec<Scope>,
    /// The depth of the innermost scope that declares each name.
    depths: HashMap<(Space, Name<'src>), usize>,
    /// The declarations of the open scopes, each with the depth of the one that it hides.
    declared: Vec<((Space, Name<'src>), Option<usize>)>,
}

impl<'src> Scopes<'src> {
    pub fn open(&mut self, start: u32, rights: Rights) {
        let function: usize = self.open.last().map_or(0, |scope| scope.function);
        let declared_before: usize = self.declared.len();
        self.open.push(Scope {
            rights,
            derived_constructor: None,
            labelled: None,
            start,
            function,
            declared_before,
        });
    }

    pub fn open_function(&mut self, start: u32, rights: Rights) {
        self.open(start, rights);
        self.innermost().function = self.open.len();
    }

    pub fn innermost(&mut self) -> &mut Scope {
        self.open.last_mut().expect("the program's scope never ends")
    }

    /// Ends the scopes that start after `offset`.
    pub fn close_after(&mut self, offset: u32) {
        while offset < self.innermost().start {
            self.undeclare();
            self.open.pop();
        }
    }

    /// Gives the innermost scope `name`, and returns whether it is new there.
    pub fn declare(&mut self, space: Space, name: Name<'src>) -> bool {
        let hidden: Option<usize> = self.depths.insert((space, name.clone()), self.open.len());
        self.declared.push(((space, name), hidden));
        hidden != Some(self.open.len())
    }

    /// Takes all its names from the innermost scope.
    pub fn undeclare(&mut self) {
        let kept: usize = self.innermost().declared_before;
        for (key, hidden) in self.declared.drain(kept..).rev() {
            match hidden {
                Some(depth) => self.depths.insert(key, depth),
                None => self.depths.remove(&key),
            };
        }
    }

    pub fn is_in_innermost(&self, name: Name<'src>) -> bool {
        self.depths.get(&(Space::Lexical, name)) == Some(&self.open.len())
    }

    /// Whether a scope has `name`. Only a private one is seen from another function.
    pub fn is_visible(&self, space: Space, name: Name<'src>) -> bool {
        let function =
            self.open.last().filter(|_| space != Space::Private).map(|scope| scope.function);
        self.depths.get(&(space, name)).is_some_and(|&depth| Some(depth) >= function)
    }
}

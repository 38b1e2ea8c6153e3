//! The exports of a module: each has a name of its own, and is declared.

use std::collections::HashSet;

use super::{Checker, Name};
use crate::ast::{Binding, Id, Kind, List, Span};

impl<'src> Checker<'_, 'src> {
    /// For a program whose lexical names are in the innermost scope.
    pub(super) fn exports(&mut self) {
        let (mut exported, mut local): (Vec<(Name, Span)>, Vec<Id>) = Default::default();
        for item in self.tree.items(self.tree.body) {
            let mut names: Vec<Id> = Vec::new();
            match self.tree[item].kind {
                Kind::ExportDefault(_) => exported.push(("default".into(), self.tree[item].span)),
                Kind::Export(declaration) => names = self.bound_names([declaration]),
                Kind::ExportNames { names: clause, source } => {
                    let specifiers: List = match self.tree[clause].kind {
                        Kind::Specifiers(specifiers) => specifiers,
                        Kind::Namespace(name) => List(name),
                        _ => List::EMPTY,
                    };
                    for id in self.tree.items(specifiers) {
                        let (name, alias) =
                            if let Kind::Specifier { name, alias } = self.tree[id].kind {
                                (name, alias)
                            } else {
                                (id, None)
                            };
                        names.push(alias.unwrap_or(name));
                        local.extend(source.is_none().then_some(name));
                    }
                }
                _ => {}
            }
            exported.extend(names.into_iter().map(|id| (self.name(id), self.tree[id].span)));
        }
        let mut seen: HashSet<Name> = HashSet::new();
        if let Some((_, span)) = exported.into_iter().find(|(name, _)| !seen.insert(name.clone())) {
            self.refuse(span, "this name is exported twice");
        }
        let variables: HashSet<Name> =
            if local.is_empty() { HashSet::new() } else { self.variables_of_program() };
        for id in local {
            let name: Name = self.name(id);
            let is_declared: bool = variables.contains(&name) || self.scopes.is_in_innermost(name);
            if !is_declared || matches!(self.tree[id].kind, Kind::String) {
                self.refuse(self.tree[id].span, "the module declares nothing of this name");
            }
        }
    }

    /// The names of each `var` that is in no function.
    fn variables_of_program(&self) -> HashSet<Name<'src>> {
        let (mut names, mut function_start): (HashSet<Name>, u32) = (HashSet::new(), u32::MAX);
        for node in self.tree.nodes.iter().rev() {
            match node.kind {
                _ if node.span.start >= function_start => {}
                Kind::Function { .. } | Kind::StaticBlock(_) => function_start = node.span.start,
                Kind::Variables(Binding::Var, declarators) => {
                    names.extend(
                        self.bound_names(self.tree.items(declarators))
                            .into_iter()
                            .map(|id| self.name(id)),
                    );
                }
                _ => {}
            }
        }
        names
    }
}

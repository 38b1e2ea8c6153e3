//! What a class may have, and what the code in it may do.

use std::collections::HashMap;

use super::{Checker, Name, Rights, Space};
use crate::Goal;
use crate::ast::{Id, Kind, List, MethodKind, Modifiers, Span};

impl Checker<'_, '_> {
    pub(super) fn class(&mut self, span: Span, name: Option<Id>, heritage: Option<Id>, body: List) {
        let rights = Rights { is_strict: true, ..self.scope().rights };
        self.open(span, rights);
        if let Some(name) = name {
            self.targets(name);
        }
        // The heritage does not see the private names.
        let Some(first) = body.0 else { return };
        self.open(self.tree[first].span, rights);
        let mut has_constructor: bool = false;
        // For each private name, the accessor that may still join it, and whether that is static.
        let mut private: HashMap<Name, Option<(MethodKind, bool)>> = HashMap::new();
        for element in self.tree.items(body) {
            let (member, is_static) = if let Kind::Static(member) = self.tree[element].kind {
                (member, true)
            } else {
                (element, false)
            };
            let (key, method) = match self.tree[member].kind {
                Kind::Method { kind, key, function } => (key, Some((kind, function))),
                Kind::Field { key, .. } => (key, None),
                _ => continue,
            };
            let name: Name = self.name(key);
            let message: &str = match (&*name, method) {
                ("#constructor", _) if matches!(self.tree[key].kind, Kind::PrivateName) => {
                    "a private member cannot have this name"
                }
                _ if matches!(self.tree[key].kind, Kind::PrivateName) => {
                    let accessor = method.map(|(kind, _)| (kind, is_static));
                    let partner = match accessor {
                        _ if private.contains_key(&name) => None,
                        Some((MethodKind::Getter, _)) => Some((MethodKind::Setter, is_static)),
                        Some((MethodKind::Setter, _)) => Some((MethodKind::Getter, is_static)),
                        _ => None,
                    };
                    if private
                        .insert(name.clone(), partner)
                        .is_none_or(|wanted| wanted.is_some() && wanted == accessor)
                    {
                        continue;
                    }
                    "this private name is declared twice"
                }
                ("prototype", _) if is_static => "a static member cannot be called `prototype`",
                ("constructor", None) => "a field cannot be called `constructor`",
                ("constructor", Some((MethodKind::Plain(Modifiers::NONE), function)))
                    if !is_static && !has_constructor =>
                {
                    has_constructor = true;
                    self.scope().derived_constructor =
                        heritage.map(|_| self.tree[function].span.start);
                    continue;
                }
                ("constructor", _) if !is_static => {
                    "a class has at most one constructor, which is a plain method"
                }
                _ => continue,
            };
            self.refuse(self.tree[key].span, message);
        }
        for name in private.into_keys() {
            self.scopes.declare(Space::Private, name);
        }
    }

    /// The value of a field is run as a method without parameters is.
    pub(super) fn open_initializer(&mut self, span: Span) {
        let rights = Rights {
            is_strict: true,
            has_new_target: true,
            has_super_property: true,
            lacks_arguments: true,
            reserves_await: self.tree.goal == Goal::Module,
            ..Rights::default()
        };
        self.scopes.open_function(span.start, rights);
    }

    pub(super) fn static_block(&mut self, span: Span, body: List) {
        self.open_initializer(span);
        let rights: &mut Rights = &mut self.scope().rights;
        (rights.reserves_await, rights.no_suspension_before) = (true, span.end);
        self.declare(self.tree.items(body), true);
    }
}

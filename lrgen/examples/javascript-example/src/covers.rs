//! Makes patterns of the expressions that *cover* them.
//!
//! Only the token after `[a, b]` or `(a, b)` shows whether that is an expression. So the specification reads it as
//! one, and then says what it must be if a `=` or a `=>` follows.

use std::ops::Range;

use crate::ast::{Id, Kind, List};
use crate::builder::Builder;

/// What a pattern is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// Its targets may be properties too.
    Assignment,
    Parameter,
}

impl Builder<'_> {
    /// Whether `id` ends a chain that has a `?.`. One in a tag has been refused already.
    pub fn is_optional_chain(&self, mut id: Id) -> bool {
        while let Kind::Member { object, is_optional, .. }
        | Kind::Index { object, is_optional, .. }
        | Kind::Call { callee: object, is_optional, .. } = self.tree[id].kind
        {
            if is_optional {
                return true;
            }
            id = object;
        }
        false
    }

    /// Refuses anything but a variable or a property.
    #[inline]
    pub fn require_simple_target(&mut self, target: Id) {
        let inner: Id = self.tree.unparenthesized(target);
        match self.tree[inner].kind {
            Kind::Identifier => {}
            Kind::Member { .. } | Kind::Index { .. } if !self.is_optional_chain(inner) => {}
            _ => self.refuse(target, "this cannot be assigned to"),
        }
    }

    pub fn cover_initialized_name(&mut self, name: Id, value: Id, span: Range<usize>) -> Id {
        let assignment: Id = self.add(Kind::Assignment(name, None, value), span.clone());
        self.initialized_names.push(assignment);
        self.add(Kind::Shorthand(assignment), span)
    }

    /// Turns the expression `whole` into a pattern, in place.
    pub fn make_pattern(&mut self, whole: Id, usage: Use) {
        let mut pending: Vec<Id> = vec![whole];
        while let Some(id) = pending.pop() {
            let pattern: Kind = match self.tree[id].kind {
                Kind::Array(items) => Kind::ArrayPattern(items),
                Kind::Object(items) => Kind::ObjectPattern(items),
                Kind::Assignment(target, None, value) => Kind::Default { target, value },
                Kind::Spread { argument, has_comma } => {
                    if has_comma || self.tree[id].next.is_some() {
                        self.refuse(
                            id,
                            "nothing may follow the rest of a pattern, not even a comma",
                        );
                    } else if let Kind::Assignment(..) = self.tree[argument].kind {
                        self.refuse(argument, "the rest of a pattern cannot have a default");
                    }
                    Kind::Rest(argument)
                }
                other => other,
            };
            self.node_mut(id).kind = pattern;
            match pattern {
                Kind::Identifier | Kind::Hole => {}
                // An assignment has checked its own target.
                Kind::Default { .. } if usage == Use::Assignment => {}
                Kind::ArrayPattern(items) => pending.extend(self.tree.items(items)),
                Kind::ObjectPattern(items) => {
                    pending.extend(self.tree.items(items));
                    self.check_rest_property(items);
                }
                Kind::Default { target: inner, .. }
                | Kind::Rest(inner)
                | Kind::Shorthand(inner)
                | Kind::Property { value: inner, .. } => {
                    pending.push(inner);
                }
                _ if usage == Use::Assignment => self.require_simple_target(id),
                _ => self.refuse(id, "this cannot be a parameter"),
            }
        }
    }

    fn check_rest_property(&mut self, properties: List) {
        if let Some(last) = self.tree.items(properties).last()
            && let Kind::Spread { argument, .. } = self.tree[last].kind
            && let Kind::Array(_) | Kind::Object(_) = self.tree[argument].kind
        {
            self.refuse(argument, "the rest of an object cannot be a pattern");
        }
    }

    /// The parameters of an arrow function, from what stands between its parentheses.
    pub fn parameters(&mut self, mut cover: Option<Id>, rest: Option<Id>) -> List {
        let mut first: Option<Id> = rest;
        while let Some(id) = cover {
            let last: Id;
            (cover, last) = match self.tree[id].kind {
                Kind::Sequence(earlier, last) => (Some(earlier), last),
                _ => (None, id),
            };
            self.make_pattern(last, Use::Parameter);
            self.node_mut(last).next = first.replace(last);
        }
        List(first)
    }

    /// Those of an async one, from what would be a call of `head` with its `arguments` at `span`.
    pub fn async_parameters(&mut self, head: Id, arguments: List, span: Range<usize>) -> List {
        let gap: &str = &self.tree.source[self.tree[head].span.range().end..span.start];
        if self.tree.text(head) != "async" || gap.contains(['\n', '\r', '\u{2028}', '\u{2029}']) {
            self.refuse(head, "only `async`, on the same line, can stand before the parameters of an arrow function");
        }
        let mut next: Option<Id> = arguments.0;
        while let Some(id) = next {
            self.make_pattern(id, Use::Parameter);
            next = self.tree[id].next;
        }
        arguments
    }
}

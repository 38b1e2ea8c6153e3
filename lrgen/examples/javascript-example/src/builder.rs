//! What the grammar's actions build the tree with. They refuse what a node's own parts show to be wrong.

use std::num::NonZeroU32;
use std::ops::Range;

use crate::ast::{
    Binding, Id, Kind, List, MethodKind, Modifiers, Node, Operator, Role, Span, Tree,
};
use crate::covers::Use;
use crate::{Goal, Mistake, names};

/// Offsets have 32 bits, and so have the numbers of nodes, of which there may be more than bytes.
const LONGEST_SOURCE: usize = 1 << 30;
/// Most sources have more, so their vector need not grow.
const BYTES_PER_NODE: usize = 6;

pub struct Builder<'src> {
    pub tree: Tree<'src>,
    /// Each `{ a = 1 }` so far. It is a mistake unless its object becomes a pattern.
    pub initialized_names: Vec<Id>,
    /// The earliest one.
    mistake: Option<Mistake>,
}

/// A list that is being read, and has at least one item.
#[derive(Clone, Copy)]
pub struct Items {
    first: Id,
    pub last: Id,
}

impl Items {
    #[inline]
    pub fn of(only: Id) -> Self {
        Self { first: only, last: only }
    }

    #[inline]
    pub fn list(self) -> List {
        List(Some(self.first))
    }
}

impl From<Option<Items>> for List {
    fn from(items: Option<Items>) -> Self {
        items.map_or(Self::EMPTY, Items::list)
    }
}

impl<'src> Builder<'src> {
    pub fn on(nodes: Vec<Node>, source: &'src str, goal: Goal) -> Self {
        let tree = Tree { source, goal, body: List::EMPTY, nodes };
        Self { tree, initialized_names: Vec::new(), mistake: None }
    }

    pub fn new(mut nodes: Vec<Node>, source: &'src str, goal: Goal) -> Result<Self, Mistake> {
        if source.len() > LONGEST_SOURCE {
            return Err(Mistake::new("the source is larger than 1 GiB", Span::default()));
        }
        nodes.clear();
        nodes.reserve(source.len() / BYTES_PER_NODE);
        Ok(Self::on(nodes, source, goal))
    }

    pub fn finish(mut self, body: Result<List, Mistake>) -> Result<Tree<'src>, Mistake> {
        let body: List = body.map_err(|error| self.mistake.take().unwrap_or(error))?;
        for id in std::mem::take(&mut self.initialized_names) {
            if let Kind::Assignment(..) = self.tree[id].kind {
                self.refuse(id, "a property gets its value with `:`; only a pattern has `=` here");
            }
        }
        self.mistake.map_or(Ok(Tree { body, ..self.tree }), Err)
    }

    #[cold]
    pub fn refuse(&mut self, id: Id, message: &str) {
        let span: Span = self.tree[id].span;
        if self.mistake.as_ref().is_none_or(|known| span.start < known.span.start) {
            self.mistake = Some(Mistake::new(message, span));
        }
    }

    #[inline]
    #[expect(clippy::cast_possible_truncation, reason = "a longer source is refused")]
    pub fn add(&mut self, kind: Kind, span: Range<usize>) -> Id {
        let id = Id(NonZeroU32::MIN.saturating_add(self.tree.nodes.len() as u32));
        self.tree.nodes.push(Node { kind, span: span.into(), next: None });
        id
    }

    #[inline]
    pub fn node_mut(&mut self, id: Id) -> &mut Node {
        &mut self.tree.nodes[id.index()]
    }

    #[inline]
    pub fn append(&mut self, items: Items, item: Id) -> Items {
        self.node_mut(items.last).next = Some(item);
        Items { last: item, ..items }
    }

    pub fn with_last(&mut self, items: Option<Items>, last: Id) -> List {
        items.map_or(Items::of(last), |items| self.append(items, last)).list()
    }

    /// Notes the comma after `item`. A spread that has one cannot become the rest of a pattern.
    pub fn comma_after(&mut self, item: Id) -> Id {
        if let Kind::Spread { has_comma, .. } = &mut self.node_mut(item).kind {
            *has_comma = true;
        }
        item
    }

    pub fn program(&mut self, hashbang: Option<Id>, body: List) -> List {
        hashbang.map_or(body, |first| {
            self.node_mut(first).next = body.0;
            List(Some(first))
        })
    }

    pub fn hashbang(&mut self, span: Range<usize>) -> Id {
        let is_first: bool = matches!(&self.tree.source[..span.start], "" | "\u{FEFF}");
        let id: Id = self.add(Kind::Hashbang, span);
        if !is_first {
            self.refuse(id, "`#!` must be the first two characters");
        }
        id
    }

    /// A name that may have escapes.
    pub fn escaped_name(&mut self, kind: Kind, span: Range<usize>) -> Id {
        let id: Id = self.add(kind, span);
        if !names::is_valid(&names::unescaped(self.tree.text(id).trim_start_matches('#'))) {
            self.refuse(id, "an escape here stands for a character that a name cannot have there");
        }
        id
    }

    pub fn escaped_identifier(&mut self, span: Range<usize>) -> Id {
        let id: Id = self.escaped_name(Kind::Identifier, span);
        if names::is_reserved(&names::unescaped(self.tree.text(id))) {
            self.refuse(id, "a keyword cannot have escapes");
        }
        id
    }

    #[inline]
    pub fn member(&mut self, object: Id, name: Id, is_optional: bool, span: Range<usize>) -> Id {
        self.add(Kind::Member { object, name, is_optional }, span)
    }

    #[inline]
    pub fn index(&mut self, object: Id, index: Id, is_optional: bool, span: Range<usize>) -> Id {
        self.add(Kind::Index { object, index, is_optional }, span)
    }

    #[inline]
    pub fn call(
        &mut self,
        callee: Id,
        arguments: List,
        is_optional: bool,
        span: Range<usize>,
    ) -> Id {
        self.add(Kind::Call { callee, arguments, is_optional }, span)
    }

    pub fn template(&mut self, tag: Option<Id>, parts: List, span: Range<usize>) -> Id {
        let is_bad = |&part: &Id| {
            matches!(self.tree[part].kind, Kind::TemplateText)
                && has_bad_escape(self.tree.text(part))
        };
        let bad: Option<Id> = self.tree.items(parts).filter(|_| tag.is_none()).find(is_bad);
        let id: Id = self.add(Kind::Template { tag, parts }, span);
        if let Some(part) = bad {
            self.refuse(part, "this text has an escape that only a tagged template may have");
        } else if tag.is_some_and(|tag| self.is_optional_chain(tag)) {
            self.refuse(id, "an optional chain cannot be the tag of a template");
        }
        id
    }

    pub fn update(&mut self, kind: Kind, operand: Id, span: Range<usize>) -> Id {
        self.require_simple_target(operand);
        self.add(kind, span)
    }

    pub fn assignment(
        &mut self,
        target: Id,
        operator: Option<Operator>,
        value: Id,
        span: Range<usize>,
    ) -> Id {
        match self.tree[target].kind {
            Kind::Array(_) | Kind::Object(_) if operator.is_none() => {
                self.make_pattern(target, Use::Assignment);
            }
            _ => self.require_simple_target(target),
        }
        self.add(Kind::Assignment(target, operator, value), span)
    }

    /// `method` as a property of an object.
    pub fn in_object(&mut self, method: Id) -> Id {
        if let Kind::Method { key, .. } = self.tree[method].kind
            && let Kind::PrivateName = self.tree[key].kind
        {
            self.refuse(key, "only a class can have a private method");
        }
        method
    }

    pub fn single_name(&mut self, name: Id, value: Option<Id>, span: Range<usize>) -> Id {
        let inner: Id = value
            .map_or(name, |value| self.add(Kind::Default { target: name, value }, span.clone()));
        self.add(Kind::Shorthand(inner), span)
    }

    pub fn variables(&mut self, binding: Binding, declarators: List, span: Range<usize>) -> Id {
        let lacks_value = |&id: &Id| match self.tree[id].kind {
            Kind::Declarator { target, value: None } => {
                binding == Binding::Const || !matches!(self.tree[target].kind, Kind::Identifier)
            }
            _ => false,
        };
        let lacking: Option<Id> = self.tree.items(declarators).find(lacks_value);
        if let Some(id) = lacking {
            self.refuse(id, "a constant or a pattern needs an initializer");
        }
        self.add(Kind::Variables(binding, declarators), span)
    }

    pub fn for_declaration(
        &mut self,
        binding: Binding,
        target: Id,
        value: Option<Id>,
        span: Range<usize>,
    ) -> Id {
        if let Some(value) = value.filter(|_| !matches!(self.tree[target].kind, Kind::Identifier)) {
            self.refuse(value, "a pattern in a `for`-`in` loop cannot have an initializer");
        }
        let declarator: Id = self.add(
            Kind::Declarator { target, value },
            self.tree[target].span.range().start..span.end,
        );
        self.add(Kind::Variables(binding, Items::of(declarator).list()), span)
    }

    pub fn for_in(&mut self, target: Id, object: Id, body: Id, span: Range<usize>) -> Id {
        self.make_loop_target(target);
        self.add(Kind::ForIn { target, object, body }, span)
    }

    pub fn for_of(
        &mut self,
        awaits: bool,
        target: Id,
        iterable: Id,
        body: Id,
        span: Range<usize>,
    ) -> Id {
        self.make_loop_target(target);
        self.add(Kind::ForOf { awaits, target, iterable, body }, span)
    }

    fn make_loop_target(&mut self, target: Id) {
        if !matches!(self.tree[target].kind, Kind::Variables(..)) {
            self.make_pattern(target, Use::Assignment);
        }
    }

    pub fn switch(&mut self, value: Id, cases: List, span: Range<usize>) -> Id {
        let is_default = |&case: &Id| matches!(self.tree[case].kind, Kind::Case { test: None, .. });
        let second: Option<Id> = self.tree.items(cases).filter(is_default).nth(1);
        if let Some(second) = second {
            self.refuse(second, "a `switch` has at most one `default`");
        }
        self.add(Kind::Switch { value, cases }, span)
    }

    pub fn declared(
        &mut self,
        modifiers: Modifiers,
        name: Option<Id>,
        parameters: List,
        body: Id,
        span: Range<usize>,
    ) -> Id {
        self.add(
            Kind::Function { role: Role::Declaration, modifiers, name, parameters, body },
            span,
        )
    }

    pub fn function(
        &mut self,
        modifiers: Modifiers,
        name: Option<Id>,
        parameters: List,
        body: Id,
        span: Range<usize>,
    ) -> Id {
        self.add(Kind::Function { role: Role::Expression, modifiers, name, parameters, body }, span)
    }

    pub fn arrow(
        &mut self,
        modifiers: Modifiers,
        parameters: List,
        body: Id,
        span: Range<usize>,
    ) -> Id {
        self.add(
            Kind::Function { role: Role::Arrow, modifiers, name: None, parameters, body },
            span,
        )
    }

    /// The parameters and the body lie at `tail`.
    pub fn method(
        &mut self,
        kind: MethodKind,
        key: Id,
        (parameters, body, tail): (List, Id, Range<usize>),
        span: Range<usize>,
    ) -> Id {
        let modifiers: Modifiers =
            if let MethodKind::Plain(modifiers) = kind { modifiers } else { Modifiers::NONE };
        let function: Id = self.add(
            Kind::Function { role: Role::Method, modifiers, name: None, parameters, body },
            tail,
        );
        let is_only = |first: Id| {
            self.tree[first].next.is_none() && !matches!(self.tree[first].kind, Kind::Rest(_))
        };
        match (kind, parameters.0) {
            (MethodKind::Getter, Some(first)) => self.refuse(first, "a getter has no parameter"),
            (MethodKind::Setter, first) if !first.is_some_and(is_only) => {
                self.refuse(key, "a setter has exactly one parameter");
            }
            _ => {}
        }
        self.add(Kind::Method { kind, key, function }, span)
    }
}

/// Whether the `text` of a template has an octal escape, or a `\x` or a `\u` without its digits.
fn has_bad_escape(mut text: &str) -> bool {
    let are_hex = |digits: Option<&str>| {
        digits.is_some_and(|digits| {
            !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
        })
    };
    while let Some((_, rest)) = text.split_once('\\') {
        let is_fine: bool = match rest.as_bytes() {
            [b'0', b'0'..=b'9', ..] | [b'1'..=b'9', ..] => false,
            [b'x', ..] => are_hex(rest.get(1..3)),
            [b'u', b'{', ..] => rest[2..].split_once('}').is_some_and(|(digits, _)| {
                are_hex(Some(digits))
                    && u32::from_str_radix(digits, 16).is_ok_and(|value| value <= char::MAX.into())
            }),
            [b'u', ..] => are_hex(rest.get(1..5)),
            _ => true,
        };
        if !is_fine {
            return true;
        }
        text = rest.strip_prefix('\\').unwrap_or(rest);
    }
    false
}

//! What Python's reference says by further rules: what can be a target, and the order within lists.

use std::ops::Range;

use crate::ast::{
    Argument, ExprId, ExprKind, Parameter, ParameterKind, PatternId, PatternKind, Span, StmtKind,
};
use crate::builder::Builder;

/// What is done to a target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Assigned,
    Annotated,
    Augmented,
    Deleted,
}

impl Builder<'_> {
    #[inline]
    pub fn target(&mut self, id: ExprId, target: Target) -> ExprId {
        if !matches!(self.tree[id].kind, ExprKind::Name | ExprKind::Attribute(..)) {
            self.check_target(id, target);
        }
        if target == Target::Annotated {
            self.check_annotated(id);
        }
        id
    }

    /// What `id` starts with, before its attributes, subscripts and calls.
    fn leftmost(&self, mut id: ExprId) -> ExprId {
        while let ExprKind::Attribute(value, _)
        | ExprKind::Subscript(value, _)
        | ExprKind::Call(value, _) = self.tree[id].kind
        {
            id = value;
        }
        id
    }

    /// A target in parentheses must be all that is annotated.
    fn check_annotated(&mut self, id: ExprId) {
        let (first, mut inside): (ExprId, ExprId) = (self.leftmost(id), self.leftmost(id));
        while let ExprKind::Parenthesized(inner) = self.tree[inside].kind {
            inside = inner;
        }
        let is_target: bool = matches!(
            self.tree[inside].kind,
            ExprKind::Name | ExprKind::Attribute(..) | ExprKind::Subscript(..)
        );
        if first != id && inside != first && is_target {
            self.complain(
                self.tree[first].span,
                "what is annotated cannot start with a target in parentheses",
            );
        }
    }

    fn check_target(&mut self, id: ExprId, target: Target) {
        let (mut next, mut pending): (Option<ExprId>, Vec<ExprId>) = (Some(id), Vec::new());
        let takes_several: bool = matches!(target, Target::Assigned | Target::Deleted);
        while let Some(id) = next.take().or_else(|| pending.pop()) {
            match &self.tree[id].kind {
                ExprKind::Name | ExprKind::Attribute(..) | ExprKind::Subscript(..) => {}
                ExprKind::Parenthesized(inner) => next = Some(*inner),
                ExprKind::Starred(inner) if target == Target::Assigned => next = Some(*inner),
                ExprKind::Tuple(items) | ExprKind::List(items) if takes_several => {
                    pending.extend(items);
                }
                _ => {
                    let message: &str = match target {
                        Target::Assigned => "this cannot be assigned to",
                        Target::Deleted => "this cannot be deleted",
                        Target::Annotated => {
                            "only one name, attribute or subscript can be annotated"
                        }
                        Target::Augmented => "only one name, attribute or subscript can be updated",
                    };
                    self.complain(self.tree[id].span, message);
                }
            }
        }
    }

    pub fn delete(&mut self, targets: Vec<ExprId>, span: Range<usize>) {
        for &target in &targets {
            self.target(target, Target::Deleted);
        }
        self.statement(StmtKind::Delete(targets), span);
    }

    #[inline]
    pub fn arguments(&mut self, arguments: Vec<Argument>) -> Vec<Argument> {
        let (mut has_keyword, mut has_double_star): (bool, bool) = (false, false);
        for &argument in &arguments {
            match argument {
                Argument::Keyword(..) => has_keyword = true,
                Argument::DoubleStarred(_) => has_double_star = true,
                Argument::Plain(id) if has_double_star => {
                    self.complain(self.tree[id].span, "only keyword arguments can follow `**`");
                }
                Argument::Plain(id)
                    if has_keyword && !matches!(self.tree[id].kind, ExprKind::Starred(_)) =>
                {
                    self.complain(
                        self.tree[id].span,
                        "a positional argument cannot follow a keyword argument",
                    );
                }
                Argument::Plain(_) => {}
            }
        }
        arguments
    }

    pub fn parameters(&mut self, parameters: Vec<Parameter>) -> Vec<Parameter> {
        use ParameterKind::{DoubleStar, LoneStar, Plain, Slash, Star};

        let (mut has_default, mut has_slash, mut has_star) = (false, false, false);
        for (index, &Parameter { kind, name, default, .. }) in parameters.iter().enumerate() {
            let next: Option<ParameterKind> = parameters.get(index + 1).map(|next| next.kind);
            let message: Option<&str> = match kind {
                Plain if has_default && !has_star && default.is_none() => {
                    Some("this parameter needs a default, since an earlier one has one")
                }
                Slash if index == 0 => Some("at least one parameter must come before `/`"),
                Slash if has_slash => Some("`/` can come only once"),
                Slash if has_star => Some("`/` must come before `*`"),
                Star | LoneStar if has_star => Some("`*` can come only once"),
                LoneStar if next != Some(Plain) => Some("a named parameter must follow a lone `*`"),
                DoubleStar if next.is_some() => Some("the parameter with `**` must be the last"),
                _ => None,
            };
            if let Some(message) = message {
                self.complain(name, message);
            }
            has_default |= default.is_some();
            has_slash |= kind == Slash;
            has_star |= matches!(kind, Star | LoneStar);
        }
        parameters
    }

    fn is_wildcard(&self, name: Span) -> bool {
        self.tree.source.get(name.range()) == Some("_")
    }

    /// `name` is that of a value or a class, with its dots.
    fn check_dotted_name(&mut self, name: ExprId) {
        let first: Span = self.tree[self.leftmost(name)].span;
        if self.is_wildcard(first) {
            self.complain(
                first,
                "`_` is the wildcard, and cannot start the name of a value or a class",
            );
        }
    }

    pub fn value_pattern(&mut self, value: ExprId, span: Range<usize>) -> PatternId {
        self.check_dotted_name(value);
        self.pattern(PatternKind::Value(value), span)
    }

    pub fn capture_target(&mut self, name: Span) -> Span {
        if self.is_wildcard(name) {
            self.complain(name, "`_` cannot be bound here");
        }
        name
    }

    pub fn class_pattern(
        &mut self,
        class: ExprId,
        arguments: Vec<(Option<Span>, PatternId)>,
        span: Range<usize>,
    ) -> PatternId {
        self.check_dotted_name(class);
        for pair in arguments.windows(2) {
            if let [(None, _), (Some(keyword), _)] = *pair
                && self.is_wildcard(keyword)
            {
                self.complain(keyword, "after a positional pattern, `_` is the wildcard");
            }
        }
        let mut from_keywords = arguments.iter().skip_while(|(keyword, _)| keyword.is_none());
        if let Some(&(_, late)) = from_keywords.find(|(keyword, _)| keyword.is_none()) {
            self.complain(
                self.tree[late].span,
                "a positional pattern cannot follow a keyword pattern",
            );
        }
        self.pattern(PatternKind::Class(class, arguments), span)
    }
}

//! The rules of Lua that its grammar does not state: escapes, attributes, `...`, `break` and `goto`.

mod jumps;

use std::collections::HashMap;

use self::jumps::Jumps;
use crate::ast::{Block, ExpId, ExpKind, Field, Function, Name, Span, Stat, StatKind, Tree};
use crate::escapes;

#[derive(Debug)]
pub struct Mistake {
    pub message: String,
    pub span: Span,
}

/// In the order of the source.
#[must_use]
pub fn check(tree: &Tree, chunk: &Block) -> Vec<Mistake> {
    let (mistakes, locals, is_constant, jumps) = Default::default();
    let mut checker = Checker {
        tree,
        mistakes,
        locals,
        is_constant,
        jumps,
        has_varargs: true,
        is_in_loop: false,
    };
    checker.body([], chunk, true);
    checker.mistakes.sort_by_key(|mistake| mistake.span.start);
    checker.mistakes
}

struct Checker<'a> {
    tree: &'a Tree<'a>,
    mistakes: Vec<Mistake>,
    /// The names in scope, in the order declared.
    locals: Vec<&'a [u8]>,
    /// For each name, whether each of its declarations in scope has an attribute.
    is_constant: HashMap<&'a [u8], Vec<bool>>,
    jumps: Jumps<'a>,
    has_varargs: bool,
    is_in_loop: bool,
}

impl<'a> Checker<'a> {
    fn refuse(&mut self, span: &Span, message: impl Into<String>) {
        self.mistakes.push(Mistake { message: message.into(), span: span.clone() });
    }

    fn declare(&mut self, name: &'a [u8], is_constant: bool) {
        self.locals.push(name);
        self.is_constant.entry(name).or_default().push(is_constant);
    }

    fn assign(&mut self, name: &[u8], span: &Span) {
        if self.is_constant.get(name).and_then(|declarations| declarations.last()) == Some(&true) {
            self.refuse(
                span,
                format!("`{}` is a constant, and cannot be assigned to", name.escape_ascii()),
            );
        }
    }

    fn function(&mut self, function: &'a Function, is_method: bool) {
        let parameters = function
            .parameters
            .iter()
            .map(|name| name.text)
            .chain(is_method.then_some(&b"self"[..]));
        self.body(parameters, &function.body, function.has_varargs);
    }

    fn body(
        &mut self,
        parameters: impl IntoIterator<Item = &'a [u8]>,
        body: &'a Block,
        has_varargs: bool,
    ) {
        let outer = (std::mem::take(&mut self.jumps), self.has_varargs, self.is_in_loop);
        (self.has_varargs, self.is_in_loop) = (has_varargs, false);
        self.block(parameters, body, None);
        self.mistakes.extend(self.jumps.unresolved());
        (self.jumps, self.has_varargs, self.is_in_loop) = outer;
    }

    fn repeated(&mut self, variables: &'a [Name], body: &'a Block, until: Option<ExpId>) {
        let was_in_loop: bool = std::mem::replace(&mut self.is_in_loop, true);
        self.block(variables.iter().map(|name| name.text), body, until);
        self.is_in_loop = was_in_loop;
    }

    /// The condition after `until` is in the scope of the block.
    fn block(
        &mut self,
        variables: impl IntoIterator<Item = &'a [u8]>,
        block: &'a Block,
        until: Option<ExpId>,
    ) {
        let outer_locals: usize = self.locals.len();
        variables.into_iter().for_each(|name| self.declare(name, false));
        let is_void = |stat: &&Stat| {
            until.is_none() && matches!(stat.kind, StatKind::Empty | StatKind::Label(_))
        };
        let end: usize = block.0.len() - block.0.iter().rev().take_while(is_void).count();
        self.jumps.enter();
        for (index, stat) in block.0.iter().enumerate() {
            if let StatKind::Label(label) = &stat.kind {
                // The scope of a local ends before the labels that end its block.
                let locals: &[&[u8]] = if index < end { &self.locals } else { &[] };
                self.mistakes.extend(self.jumps.label(label, locals));
            }
            self.statement(stat);
        }
        self.exps(until);
        self.jumps.leave(outer_locals);
        for name in self.locals.drain(outer_locals..) {
            self.is_constant.get_mut(name).and_then(Vec::pop);
        }
    }

    fn statement(&mut self, stat: &'a Stat) {
        match &stat.kind {
            StatKind::Break if !self.is_in_loop => {
                self.refuse(&stat.span, "`break` is outside a loop");
            }
            StatKind::Empty | StatKind::Label(_) | StatKind::Break => {}
            StatKind::Goto(label) => self.jumps.goto(label, self.locals.len()),
            StatKind::Assign { targets, values } => {
                for target in targets.iter().map(|&target| &self.tree[target]) {
                    if let ExpKind::Name(name) = target.kind {
                        self.assign(name, &target.span);
                    }
                }
                self.exps(targets.iter().chain(values).copied());
            }
            StatKind::Call(call) => self.exps([*call]),
            StatKind::Do(body) => self.block([], body, None),
            StatKind::While { condition, body } => {
                self.exps([*condition]);
                self.repeated(&[], body, None);
            }
            StatKind::Repeat { body, condition } => self.repeated(&[], body, Some(*condition)),
            StatKind::If { branches, otherwise } => {
                self.exps(branches.iter().map(|(condition, _)| *condition));
                branches
                    .iter()
                    .map(|(_, body)| body)
                    .chain(otherwise)
                    .for_each(|body| self.block([], body, None));
            }
            StatKind::Count { name, first, last, step, body } => {
                self.exps([*first, *last].into_iter().chain(*step));
                self.repeated(std::slice::from_ref(name), body, None);
            }
            StatKind::Iterate { names, values, body } => {
                self.exps(values.iter().copied());
                self.repeated(names, body, None);
            }
            StatKind::Function { path, method, function } => {
                if let ([name], None) = (&path[..], method) {
                    self.assign(name.text, &name.span);
                }
                self.function(function, method.is_some());
            }
            StatKind::LocalFunction { name, function } => {
                self.declare(name.text, false);
                self.function(function, false);
            }
            StatKind::Local { names, values } => {
                self.exps(values.iter().copied());
                self.local(names);
            }
            StatKind::Return(values) => self.exps(values.iter().copied()),
        }
    }

    fn local(&mut self, names: &'a [(Name, Option<Name>)]) {
        let mut closes: bool = false;
        for (name, attribute) in names {
            self.declare(name.text, attribute.is_some());
            match attribute {
                None | Some(Name { text: b"const", .. }) => {}
                Some(Name { text: b"close", .. }) if !closes => closes = true,
                Some(Name { text: b"close", span }) => {
                    self.refuse(span, "only one variable of a list can be `close`");
                }
                Some(Name { span, .. }) => self.refuse(span, "an attribute is `const` or `close`"),
            }
        }
    }

    fn exps(&mut self, exps: impl IntoIterator<Item = ExpId>) {
        exps.into_iter().for_each(|exp| self.exp(exp));
    }

    fn exp(&mut self, id: ExpId) {
        for exp in self.tree.left_spine(id) {
            match &exp.kind {
                ExpKind::Varargs if !self.has_varargs => {
                    self.refuse(&exp.span, "this function has no `...`");
                }
                ExpKind::Constant(_)
                | ExpKind::LongString(..)
                | ExpKind::Name(_)
                | ExpKind::Varargs
                | ExpKind::Field(..) => {}
                ExpKind::String(literal) => {
                    if let Some(start) =
                        escapes::first_invalid(literal).map(|offset| exp.span.start + offset)
                    {
                        self.refuse(&(start..start + 1), "this escape is invalid");
                    }
                }
                ExpKind::Function(function) => self.function(function, false),
                ExpKind::Table(fields) => {
                    for field in fields {
                        match *field {
                            Field::Keyed(key, value) => self.exps([key, value]),
                            Field::Named(_, value) | Field::Positional(value) => self.exp(value),
                        }
                    }
                }
                ExpKind::Parenthesized(inner)
                | ExpKind::Unary(_, inner)
                | ExpKind::Binary(.., inner)
                | ExpKind::Index(_, inner) => self.exp(*inner),
                ExpKind::Call(.., arguments) => self.exps(arguments.iter().copied()),
            }
        }
    }
}

//! Writes a tree back as Lua, with every operator application in parentheses.

use crate::ast::{Block, Exp, ExpId, ExpKind, Field, Function, Name, StatKind, Tree};

#[must_use]
pub fn print(tree: &Tree, chunk: &Block) -> Vec<u8> {
    let mut printer = Printer { tree, text: Vec::new(), depth: 0 };
    printer.statements(chunk);
    printer.text
}

struct Printer<'a> {
    tree: &'a Tree<'a>,
    text: Vec<u8>,
    depth: usize,
}

impl Printer<'_> {
    fn put(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.text.extend_from_slice(text.as_ref());
        self
    }

    fn indent(&mut self) -> &mut Self {
        self.put("  ".repeat(self.depth))
    }

    fn list<T>(
        &mut self,
        items: &[T],
        separator: &str,
        write: impl for<'p> Fn(&'p mut Self, &T) -> &'p mut Self,
    ) -> &mut Self {
        for (index, item) in items.iter().enumerate() {
            write(self.put(if index == 0 { "" } else { separator }), item);
        }
        self
    }

    fn names(&mut self, names: &[Name], separator: &str) -> &mut Self {
        self.list(names, separator, |printer, name| printer.put(name.text))
    }

    fn exps(&mut self, exps: &[ExpId]) -> &mut Self {
        self.list(exps, ", ", |printer, &exp| printer.exp(exp))
    }

    /// `before` and `name`, if there is one, and then `after`.
    fn optional(&mut self, before: &str, name: Option<&Name>, after: &str) -> &mut Self {
        match name {
            Some(name) => self.put(before).put(name.text).put(after),
            None => self,
        }
    }

    fn statements(&mut self, block: &Block) {
        for stat in block.0.iter().filter(|stat| stat.kind != StatKind::Empty) {
            let start: usize = self.indent().text.len();
            self.statement(&stat.kind).put("\n");
            // Or it would be a call of the line before.
            if self.text[start..].starts_with(b"(") {
                self.text.insert(start, b';');
            }
        }
    }

    fn block(&mut self, block: &Block) -> &mut Self {
        self.depth += 1;
        self.put("\n").statements(block);
        self.depth -= 1;
        self.indent()
    }

    fn statement(&mut self, kind: &StatKind) -> &mut Self {
        match kind {
            StatKind::Empty => self.put(";"),
            StatKind::Assign { targets, values } => self.exps(targets).put(" = ").exps(values),
            StatKind::Call(call) => self.exp(*call),
            StatKind::Label(label) => self.put("::").put(label.text).put("::"),
            StatKind::Break => self.put("break"),
            StatKind::Goto(label) => self.put("goto ").put(label.text),
            StatKind::Do(body) => self.put("do").block(body).put("end"),
            StatKind::While { condition, body } => {
                self.put("while ").exp(*condition).put(" do").block(body).put("end")
            }
            StatKind::Repeat { body, condition } => {
                self.put("repeat").block(body).put("until ").exp(*condition)
            }
            StatKind::If { branches, otherwise } => {
                self.put("if ").list(branches, "elseif ", |p, (condition, body)| {
                    p.exp(*condition).put(" then").block(body)
                });
                self.list(otherwise.as_slice(), "", |p, body| p.put("else").block(body)).put("end")
            }
            StatKind::Count { name, first, last, step, body } => {
                let bounds: Vec<ExpId> = [*first, *last].into_iter().chain(*step).collect();
                self.put("for ")
                    .put(name.text)
                    .put(" = ")
                    .exps(&bounds)
                    .put(" do")
                    .block(body)
                    .put("end")
            }
            StatKind::Iterate { names, values, body } => self
                .put("for ")
                .names(names, ", ")
                .put(" in ")
                .exps(values)
                .put(" do")
                .block(body)
                .put("end"),
            StatKind::Function { path, method, function } => self
                .put("function ")
                .names(path, ".")
                .optional(":", method.as_ref(), "")
                .function(function),
            StatKind::LocalFunction { name, function } => {
                self.put("local function ").put(name.text).function(function)
            }
            StatKind::Local { names, values } => {
                self.put("local ").list(names, ", ", |p, (name, attribute)| {
                    p.put(name.text).optional(" <", attribute.as_ref(), ">")
                });
                self.put(if values.is_empty() { "" } else { " = " }).exps(values)
            }
            StatKind::Return(values) => {
                self.put(if values.is_empty() { "return" } else { "return " }).exps(values)
            }
        }
    }

    fn function(&mut self, function: &Function) -> &mut Self {
        let names = function
            .parameters
            .iter()
            .map(|name| name.text)
            .chain(function.has_varargs.then_some(&b"..."[..]));
        self.put("(")
            .list(&names.collect::<Vec<&[u8]>>(), ", ", |printer, name| printer.put(name))
            .put(")")
            .block(&function.body)
            .put("end")
    }

    fn exp(&mut self, id: ExpId) -> &mut Self {
        let spine: Vec<&Exp> = self.tree.left_spine(id).collect();
        self.put(
            "(".repeat(spine.iter().filter(|exp| matches!(exp.kind, ExpKind::Binary(..))).count()),
        );
        for exp in spine.into_iter().rev() {
            self.after_left_operand(&exp.kind);
        }
        self
    }

    fn after_left_operand(&mut self, kind: &ExpKind) -> &mut Self {
        match kind {
            ExpKind::Constant(text) | ExpKind::String(text) | ExpKind::Name(text) => self.put(text),
            ExpKind::LongString(open, pieces) => {
                let level: &[u8] = &open[1..open.len() - 1];
                self.put(open).put(pieces.concat()).put("]").put(level).put("]")
            }
            ExpKind::Varargs => self.put("..."),
            ExpKind::Function(function) => self.put("function").function(function),
            ExpKind::Table(fields) => self.put("{").list(fields, ", ", Self::field).put("}"),
            ExpKind::Parenthesized(inner) => match self.tree[*inner].kind {
                ExpKind::Unary(..) | ExpKind::Binary(..) => self.exp(*inner),
                _ => self.put("(").exp(*inner).put(")"),
            },
            ExpKind::Unary(op, operand) => self
                .put("(")
                .put(op)
                .put(if *op == b"not" { " " } else { "" })
                .exp(*operand)
                .put(")"),
            ExpKind::Binary(_, op, right) => self.put(" ").put(op).put(" ").exp(*right).put(")"),
            ExpKind::Index(_, key) => self.key(*key),
            ExpKind::Field(_, field) => self.put(".").put(field.text),
            ExpKind::Call(_, method, arguments) => {
                self.optional(":", method.as_ref(), "").put("(").exps(arguments).put(")")
            }
        }
    }

    /// A long string needs spaces between the brackets.
    fn key(&mut self, key: ExpId) -> &mut Self {
        let is_long: bool = matches!(self.tree[key].kind, ExpKind::LongString(..));
        let space: &str = if is_long { " " } else { "" };
        self.put("[").put(space).exp(key).put(space).put("]")
    }

    fn field(&mut self, field: &Field) -> &mut Self {
        match field {
            Field::Keyed(key, value) => self.key(*key).put(" = ").exp(*value),
            Field::Named(name, value) => self.put(name.text).put(" = ").exp(*value),
            Field::Positional(value) => self.exp(*value),
        }
    }
}

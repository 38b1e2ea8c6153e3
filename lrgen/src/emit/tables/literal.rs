//! Writes values as the Rust expressions that make them.

use std::fmt::{Display, Write};

use crate::collections::Interner;

/// The items of a slice go on in a new line past this column.
const WIDTH: usize = 88;
/// A longer byte string is a constant of its own, since modes may share it.
const LONGEST_IN_PLACE: usize = 256;

#[derive(Default)]
pub struct Printer {
    pub text: String,
    depth: usize,
    /// The offset at which the last line starts.
    line_start: usize,
    /// The long byte strings, each of which is written once.
    shared: Interner<usize, Vec<u8>>,
}

impl Printer {
    pub fn write(&mut self, text: impl Display) {
        let _ = write!(self.text, "{text}");
    }

    /// A `static` or a `const` that starts with `header`.
    pub fn item(&mut self, header: &str, value: &impl Literal) {
        self.write(format_args!("{header} = "));
        value.write(self);
        self.write(";\n\n");
    }

    /// The constants that the items so far have named.
    pub fn shared_items(&mut self) {
        for (number, bytes) in std::mem::take(&mut self.shared).values.enumerate() {
            let bytes = proc_macro2::Literal::byte_string(bytes);
            self.write(format_args!("const BYTES_{number}: &[u8] = {bytes};\n\n"));
        }
    }

    fn break_line(&mut self) {
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text.extend(std::iter::repeat_n("    ", self.depth));
    }

    /// A struct, with a line for each field.
    pub fn record(&mut self, name: &str, fields: &[(&str, &dyn Literal)]) {
        self.write(format_args!("{name} {{"));
        self.depth += 1;
        for (field, value) in fields {
            self.break_line();
            self.write(format_args!("{field}: "));
            value.write(self);
            self.text.push(',');
        }
        self.depth -= 1;
        self.break_line();
        self.text.push('}');
    }

    /// A struct in one line.
    pub fn small_record(&mut self, name: &str, fields: &[(&str, &dyn Literal)]) {
        self.write(name);
        for (index, (field, value)) in fields.iter().enumerate() {
            self.write(format_args!("{} {field}: ", if index == 0 { " {" } else { "," }));
            value.write(self);
        }
        self.write(" }");
    }

    /// A call, a variant, or without a `name` a tuple.
    pub fn call(&mut self, name: &str, arguments: &[&dyn Literal]) {
        self.write(name);
        for (index, argument) in arguments.iter().enumerate() {
            self.write(if index == 0 { "(" } else { ", " });
            argument.write(self);
        }
        self.text.push(')');
    }

    /// `&[..]` of so many items, in lines that are filled.
    pub fn slice(&mut self, count: usize, item: &dyn Fn(usize, &mut Self)) {
        self.write("&[");
        self.depth += 1;
        for index in 0..count {
            if index == 0 || self.text.len() - self.line_start > WIDTH {
                self.break_line();
            } else {
                self.text.push(' ');
            }
            item(index, self);
            self.text.push(',');
        }
        self.depth -= 1;
        if count > 0 {
            self.break_line();
        }
        self.text.push(']');
    }
}

/// A value that a constant expression can make.
pub trait Literal {
    fn write(&self, out: &mut Printer);

    /// Some types have a shorter form for many values.
    fn write_slice(items: &[Self], out: &mut Printer)
    where
        Self: Sized,
    {
        out.slice(items.len(), &|index, out| items[index].write(out));
    }
}

macro_rules! as_displayed {
    ($($type:ty),*) => {$(
        impl Literal for $type {
            fn write(&self, out: &mut Printer) {
                out.write(self);
            }
        }
    )*};
}

as_displayed!(bool, u16, i64, u64, u128, usize);

impl Literal for u32 {
    /// Most cells of a packed table are free.
    fn write(&self, out: &mut Printer) {
        if *self == Self::MAX { out.write("!0") } else { out.write(self) }
    }
}

impl Literal for u8 {
    fn write(&self, out: &mut Printer) {
        out.write(self);
    }

    /// A byte string is one token, which compiles far quicker than an array of numbers.
    fn write_slice(items: &[Self], out: &mut Printer) {
        if items.len() > LONGEST_IN_PLACE {
            let number: usize = out.shared.intern(&items.to_vec());
            out.write(format_args!("BYTES_{number}"));
        } else {
            out.write(proc_macro2::Literal::byte_string(items));
        }
    }
}

impl Literal for &str {
    fn write(&self, out: &mut Printer) {
        out.write(proc_macro2::Literal::string(self));
    }
}

impl<T: Literal> Literal for &T {
    fn write(&self, out: &mut Printer) {
        out.write('&');
        T::write(self, out);
    }
}

impl<T: Literal> Literal for &[T] {
    fn write(&self, out: &mut Printer) {
        T::write_slice(self, out);
    }
}

impl<T: Literal> Literal for &[T; 256] {
    fn write(&self, out: &mut Printer) {
        T::write_slice(*self, out);
    }
}

macro_rules! as_debugged {
    ($($type:ty),*) => {$(
        impl Literal for $type {
            fn write(&self, out: &mut Printer) {
                out.write(format_args!("{self:?}"));
            }
        }
    )*};
}

as_debugged!([u16; 2], [u16; lrgen_tables::lexer::gap::COUNT]);

impl Literal for [&str; 3] {
    fn write(&self, out: &mut Printer) {
        let [first, second, third] = self.map(proc_macro2::Literal::string);
        out.write(format_args!("[{first}, {second}, {third}]"));
    }
}

impl<T: Literal> Literal for Option<T> {
    fn write(&self, out: &mut Printer) {
        match self {
            Some(value) => out.call("Some", &[value]),
            None => out.write("None"),
        }
    }
}

impl<A: Literal, B: Literal> Literal for (A, B) {
    fn write(&self, out: &mut Printer) {
        out.call("", &[&self.0, &self.1]);
    }
}

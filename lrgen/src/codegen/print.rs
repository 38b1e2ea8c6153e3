//! Prints the tokens of our own items, a statement to a line.
//!
//! A formatter would have to parse them first, which takes an unoptimised build script seconds on
//! a large grammar, and it could print no plain comments. Our code compares nothing by `<` or `>`,
//! so those are taken for brackets. Only the layout depends on that.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

/// A list in brackets goes on to a new line after this many bytes.
const WIDTH: usize = 100;
/// After these, a bracket or a `::` starts something new, and so gets a space.
const KEYWORDS: [&str; 12] =
    ["as", "break", "dyn", "for", "if", "impl", "in", "let", "match", "mut", "return", "use"];

/// A token, with the punctuation that is joined to it.
enum Atom {
    Word(String),
    Operator(String),
    Group(Group),
}

impl Atom {
    fn text(&self) -> &str {
        match self {
            Self::Word(text) | Self::Operator(text) => text,
            Self::Group(group) if group.delimiter() == Delimiter::Brace => "{",
            Self::Group(_) => "(",
        }
    }
}

fn atoms(tokens: TokenStream) -> Vec<Atom> {
    let (mut atoms, mut operator): (Vec<Atom>, String) = Default::default();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Punct(punct) => {
                if punct.as_char() == '\'' && !operator.is_empty() {
                    atoms.push(Atom::Operator(std::mem::take(&mut operator)));
                }
                operator.push(punct.as_char());
                // `>>` closes two brackets, and `>::` one.
                if punct.spacing() == Spacing::Alone || operator == ">" && closes(tokens.peek()) {
                    atoms.push(Atom::Operator(std::mem::take(&mut operator)));
                }
            }
            TokenTree::Group(group) => atoms.push(Atom::Group(group)),
            // What is left in `operator` is the apostrophe of a lifetime.
            word => atoms.push(Atom::Word(std::mem::take(&mut operator) + &word.to_string())),
        }
    }
    atoms
}

fn closes(next: Option<&TokenTree>) -> bool {
    matches!(next, Some(TokenTree::Punct(punct)) if matches!(punct.as_char(), '>' | ':' | ',' | ';'))
}

/// Two operators are never joined unless that leaves them two.
fn needs_space(left: &Atom, right: &Atom) -> bool {
    let is_name: bool = match left {
        Atom::Word(word) => !KEYWORDS.contains(&word.as_str()) && !word.starts_with('\''),
        _ => matches!(left.text(), ">" | "("),
    };
    match (left.text(), right.text()) {
        (_, "," | ";")
        | ("::", "<" | "{")
        | ("<" | ">", ">" | "::")
        | ("<", "&")
        | ("impl", "<")
        | (">", "(") => false,
        (_, "{") => true,
        _ if matches!((left, right), (Atom::Operator(_), Atom::Operator(_))) => true,
        ("::" | "." | "&" | "*" | "<" | "!" | "#", _) | (_, "." | "?" | ":" | ">") => false,
        (_, "::" | "<" | "(" | "!") => !is_name,
        _ => true,
    }
}

/// The text of `#[doc = ".."]` or `#[comment = ".."]`, as a comment.
fn as_comment(attribute: &Group) -> Option<String> {
    let mut tokens = attribute.stream().into_iter();
    let opener: &str = match tokens.next()? {
        TokenTree::Ident(name) if name == "doc" => "///",
        TokenTree::Ident(name) if name == "comment" => "//",
        _ => return None,
    };
    let TokenTree::Literal(literal) = tokens.nth(1)? else { return None };
    let syn::Lit::Str(text) = syn::Lit::new(literal) else { return None };
    Some(format!("{opener}{}", text.value().trim_end()))
}

#[derive(Default)]
struct Printer {
    text: String,
    indent: usize,
    /// Where the current line starts. None if nothing is on it yet.
    line: Option<usize>,
}

/// With an empty line after each item.
pub fn items(tokens: TokenStream) -> String {
    let mut printer = Printer::default();
    printer.lines(&atoms(tokens), true);
    printer.text
}

impl Printer {
    fn write(&mut self, text: &str) {
        if self.line.is_none() {
            self.line = Some(self.text.len());
            self.text += &"    ".repeat(self.indent);
        }
        self.text += text;
    }

    fn end_line(&mut self) {
        if self.line.take().is_some() {
            self.text.push('\n');
        }
    }

    /// Prints the atom at `index`, with the space before it.
    fn atom(&mut self, atoms: &[Atom], index: usize) {
        if self.line.is_some() && index > 0 && needs_space(&atoms[index - 1], &atoms[index]) {
            self.write(" ");
        }
        let Atom::Group(group) = &atoms[index] else { return self.write(atoms[index].text()) };
        let inside: Vec<Atom> = self::atoms(group.stream());
        match (group.delimiter(), &atoms[..index]) {
            // A comma at the end matters in a tuple, but not in a call.
            (Delimiter::Parenthesis, [.., last]) if !needs_space(last, &atoms[index]) => {
                let has_comma: bool = inside.last().is_some_and(|atom| atom.text() == ",");
                let is_call: bool = matches!(last, Atom::Word(_)) || last.text() == ">";
                self.list("(", &inside[..inside.len() - usize::from(has_comma && is_call)], ")");
            }
            (Delimiter::Parenthesis, _) => self.list("(", &inside, ")"),
            (Delimiter::Bracket, _) => self.list("[", &inside, "]"),
            (Delimiter::None, _) => self.list("", &inside, ""),
            (_, [.., last]) if last.text() == "::" || inside.is_empty() => {
                self.list("{", &inside, "}");
            }
            // Labelled blocks nest hundreds deep, so they are not indented.
            (_, [.., Atom::Word(label), colon])
                if label.starts_with('\'') && colon.text() == ":" =>
            {
                self.block(&inside, 0);
                self.write(&format!(" // {label}"));
                self.end_line();
            }
            _ if inside.len() <= 3
                && inside.iter().all(|a| !matches!(a.text(), "(" | "{" | "#")) =>
            {
                self.list("{ ", &inside, " }");
            }
            _ => self.block(&inside, 1),
        }
    }

    fn list(&mut self, opener: &str, atoms: &[Atom], closer: &str) {
        self.write(opener);
        for index in 0..atoms.len() {
            let is_full: bool = self.line.is_some_and(|start| self.text.len() - start > WIDTH);
            if is_full && index > 0 && atoms[index - 1].text() == "," {
                self.end_line();
                self.write("   ");
            }
            self.atom(atoms, index);
        }
        self.write(closer);
    }

    fn block(&mut self, atoms: &[Atom], indent: usize) {
        self.write("{");
        self.end_line();
        self.indent += indent;
        self.lines(atoms, false);
        self.indent -= indent;
        self.write("}");
    }

    fn lines(&mut self, atoms: &[Atom], are_items: bool) {
        let (mut index, mut open_angles): (usize, isize) = (0, 0);
        while let Some(atom) = atoms.get(index) {
            let next: Option<&Atom> = atoms.get(index + 1);
            if let ("#", Some(Atom::Group(attribute))) = (atom.text(), next) {
                match as_comment(attribute) {
                    Some(comment) => self.write(&comment),
                    None => self.list("#[", &self::atoms(attribute.stream()), "]"),
                }
                self.end_line();
                index += 2;
                continue;
            }
            self.atom(atoms, index);
            index += 1;
            let ends_line: bool = match (atom.text(), next.map(Atom::text)) {
                (";", _) => true,
                (",", _) => open_angles <= 0 && !are_items,
                ("{", next) => !matches!(next, Some("," | ";" | "?" | "else")),
                (text, _) if matches!(atom, Atom::Operator(_)) && !matches!(text, "->" | "=>") => {
                    open_angles += text
                        .chars()
                        .map(|c| isize::from(c == '<') - isize::from(c == '>'))
                        .sum::<isize>();
                    false
                }
                _ => false,
            };
            if ends_line {
                self.end_line();
                self.text.extend(are_items.then_some('\n'));
            }
        }
        self.end_line();
    }
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use super::*;
    use crate::codegen::rust_text::comment;

    #[test]
    fn statements_get_lines_and_operators_stay_apart() {
        let note = comment("a \"note\"\n");
        let tokens = quote! {
            /// Doc.
            fn f<'a, T: ::a::B<C<u8>> >(x: & &'a T) -> [u8; 1 < -2] {
                'b: { #note let y: A<u8, u8> = g::<T>(&mut x.y)?; }
                match y { 0 | 1 => { break 'b } _ => h(), }
            }
        };
        let wanted = r#"/// Doc.
fn f<'a, T: ::a::B<C<u8>>>(x: & &'a T) -> [u8; 1< - 2] {
    'b: {
    // a "note"\n
    let y: A<u8, u8> = g::<T>(&mut x.y)?;
    } // 'b
    match y {
        0 | 1 => { break 'b }
        _ => h(),
    }
}

"#;
        assert_eq!(items(tokens), wanted);
    }
}

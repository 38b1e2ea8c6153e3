//! What a piece of Rust does with a variable, as far as its tokens show.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use super::Snippet;

/// The method that `x[i]` stands for in [`Access::methods`].
pub const INDEX: &str = "index";
/// The macros of the standard library that only look at their arguments.
const BORROWING_MACROS: [&str; 8] =
    ["assert", "assert_eq", "eprintln", "format", "matches", "panic", "print", "println"];

/// One mention of a variable, as `table.names.get(key)` is of `table`.
#[derive(Clone, Debug)]
pub struct Access {
    /// The fields before the first call.
    pub fields: Vec<String>,
    /// The methods that are called, each on the result of the one before.
    pub methods: Vec<String>,
    pub usage: Usage,
}

/// What becomes of the expression that an [`Access`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// The value is assigned to, or stands after `&mut`.
    Written,
    /// The value stands after `&`.
    Borrowed,
    /// The access is a whole statement.
    Discarded,
    /// A pattern or a macro gets it, and so may borrow it.
    Matched,
    /// An operator, a cast or an `if` takes it.
    Operand,
    /// The value is passed on, such as to a function.
    Moved,
}

impl Snippet {
    /// The mentions of the variable `name` outside strings.
    pub fn accesses(&self, name: &str) -> Vec<Access> {
        let mut accesses: Vec<Access> = Vec::new();
        collect(self.text.parse().unwrap_or_default(), name, Usage::Moved, &mut accesses);
        accesses
    }
}

/// `surroundings` is the usage of an expression that stands by itself in `stream`.
fn collect(stream: TokenStream, name: &str, surroundings: Usage, accesses: &mut Vec<Access>) {
    let trees: Vec<TokenTree> = without_parentheses(stream);
    let texts: Vec<String> = trees.iter().map(text).collect();
    let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
    for (index, tree) in trees.iter().enumerate() {
        let (before, after): (&[&str], &[&str]) = (&texts[..index], &texts[index + 1..]);
        if let TokenTree::Group(group) = tree {
            let inside: Usage = match before {
                [.., word, "!"] if BORROWING_MACROS.contains(word) => Usage::Borrowed,
                [.., word, "!"] if is_word(word) && !matches!(*word, "vec" | "if") => {
                    Usage::Matched
                }
                _ => Usage::Moved,
            };
            collect(group.stream(), name, inside, accesses);
        } else if texts[index] == name && is_variable(before, after) {
            accesses.push(access(before, after, surroundings));
        }
    }
}

/// The tokens of `stream`, with `*x.f()` for `(*x).f()`.
fn without_parentheses(stream: TokenStream) -> Vec<TokenTree> {
    let mut trees: Vec<TokenTree> = Vec::new();
    for tree in stream {
        let is_arrow: bool = matches!(&trees[..], [.., sign, _] if text(sign) == "=~");
        let is_call: bool = trees
            .last()
            .map(text)
            .is_some_and(|last| is_word(&last) || "(!".contains(&last) || last == ">" && !is_arrow);
        match tree {
            TokenTree::Group(ref group) if !is_call && text(&tree) == "(" && is_place(group) => {
                trees.extend(group.stream());
            }
            other => trees.push(other),
        }
    }
    trees
}

fn is_place(group: &Group) -> bool {
    group
        .stream()
        .into_iter()
        .map(|tree| text(&tree))
        .all(|text| is_word(&text) || "*.".contains(&text))
}

/// A group is its opener. A sign that more of its operator follows has a `~` after it.
fn text(tree: &TokenTree) -> String {
    match tree {
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::Brace => "{",
            Delimiter::Bracket => "[",
            Delimiter::Parenthesis | Delimiter::None => "(",
        }
        .to_owned(),
        TokenTree::Punct(sign)
            if sign.spacing() == Spacing::Joint && ":.=<>+-/%^|".contains(sign.as_char()) =>
        {
            format!("{sign}~")
        }
        other => other.to_string().trim_start_matches("r#").to_owned(),
    }
}

fn is_word(text: &str) -> bool {
    text.starts_with(|letter: char| letter.is_alphanumeric() || letter == '_')
}

/// Whether a name here is no member, part of a path, label of a field or new variable.
fn is_variable(before: &[&str], after: &[&str]) -> bool {
    let is_member: bool = matches!(before, [.., "."]) && !matches!(before, [.., ".~", "."]);
    !is_member
        && !matches!(before, [.., ":~", ":"] | [.., "'" | "let"] | [.., "let", "mut"])
        && !matches!(after, [":" | ":~", ..])
}

fn access(before: &[&str], mut after: &[&str], surroundings: Usage) -> Access {
    let (mut fields, mut methods): (Vec<String>, Vec<String>) = Default::default();
    loop {
        let (method, rest): (&str, &[&str]) = match after {
            [".", method, "(", rest @ ..] => (method, rest),
            [".", method, ":~", rest @ ..] => {
                (method, rest.splitn(2, |&text| text == "(").nth(1).unwrap_or_default())
            }
            ["[", rest @ ..] => (INDEX, rest),
            ["(", rest @ ..] => ("call", rest),
            [".", field, rest @ ..] => {
                if methods.is_empty() {
                    fields.push((*field).to_owned());
                }
                after = rest;
                continue;
            }
            _ => return Access { fields, methods, usage: usage(before, after, surroundings) },
        };
        methods.push(method.to_owned());
        after = rest;
    }
}

fn usage(mut before: &[&str], after: &[&str], surroundings: Usage) -> Usage {
    let is_dereferenced: bool = before.ends_with(&["*"]);
    while let [rest @ .., "*"] = before {
        before = rest;
    }
    let statement: &[&str] = before.rsplit(|&text| text == ";").next().unwrap_or_default();
    match (before, after) {
        (_, ["=~", "=" | "=~" | ">" | ">~", ..] | ["<~" | ">~" | "!", "=" | "=~", ..]) => {
            Usage::Operand
        }
        ([.., "&", "mut"], _) => Usage::Written,
        _ if is_assignment(after) => Usage::Written,
        ([.., "&", "&"], _) => Usage::Operand,
        ([.., "&"], _) => Usage::Borrowed,
        ([] | [.., ";" | "{"], [";", ..]) => Usage::Discarded,
        (_, [next, ..]) if !matches!(*next, "," | ";" | "{" | "else" | "?") => Usage::Operand,
        ([.., "match" | "in"], _) => Usage::Matched,
        ([.., "=~" | "<~" | ">~" | "!", "="], _) => Usage::Operand,
        ([.., "="], _) if statement.contains(if is_dereferenced { &"ref" } else { &"let" }) => {
            Usage::Matched
        }
        ([.., "=~", ">"] | [.., "=" | ":" | "," | ";" | "{" | "|" | "return"] | [], _)
            if !is_dereferenced =>
        {
            surroundings
        }
        _ => Usage::Operand,
    }
}

/// Whether `tokens` start with `=`, `+=` or the like.
fn is_assignment(tokens: &[&str]) -> bool {
    let is_sign = |text: &&&str| "+-*/%^&|<>".contains(text.trim_end_matches('~'));
    let signs: usize = tokens.iter().take(2).take_while(is_sign).count();
    matches!(tokens.get(signs), Some(&("=" | "=~")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn accesses(text: &str) -> Vec<Access> {
        Snippet { text: text.to_owned(), ..Snippet::default() }.accesses("x")
    }

    #[test]
    fn each_usage_is_told_from_the_tokens_around_it() {
        let cases = [
            (
                Usage::Written,
                "x.a = 1; *x += 1; x[0] <<= 1; f(&mut *x); x.a=-1; x.a *= 2; (*x).a = 1",
            ),
            (Usage::Borrowed, "f(&x, &*x, &x.a, (&*x).g(), format!(\"{}\", x))"),
            (Usage::Discarded, "{ x.f(); if a { b } x.g::<u8>(1); }"),
            (Usage::Matched, "match x {} for a in x {} let a = x; m!(x); if let A = x.a {}"),
            (Usage::Operand, "f(x == 1, a != x, x <= 1, a && x, !x, *x, x as u8, if x {}, 0..x)"),
            (Usage::Moved, "f(x, S { a: x, x }, vec![x], || x, match a { _ => x }); a = x; x.f()?"),
        ];
        for (usage, text) in cases {
            let found = accesses(text).iter().map(|access| access.usage).collect::<Vec<_>>();
            assert_eq!(found, vec![usage; text.matches('x').count()], "{text}");
        }
    }

    #[test]
    fn an_access_has_its_fields_and_methods() {
        let [access] = &accesses("a.x + x::B + S { x: 1 } + r#x.a.0.f(1).b[2].g()")[..] else {
            panic!()
        };
        assert_eq!(
            (access.fields.join("."), access.methods.join(".")),
            ("a.0".into(), "f.index.g".into())
        );
    }
}

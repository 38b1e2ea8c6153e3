//! Makes text of the tokens of our own items, with prettyplease.
//!
//! In an unoptimised build script, each token takes over 10,000 instructions to parse and print. So
//! the tables are written as text, and what every view repeats is a macro of the runtime.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Item, Meta, MetaList, parse_quote};

use super::guard;

/// Starts a comment that stands for a line of code. No other comment has a control character.
const RAW_LINE: &str = "//\0";
/// The attributes of logos, which may hold closures.
const PATTERNS: [&str; 3] = ["logos", "regex", "token"];

/// With an empty line after each item.
pub fn items(tokens: TokenStream) -> String {
    let mut file: syn::File = match syn::parse2(tokens) {
        Ok(file) => file,
        Err(error) => {
            return guard::failure(&format!("a type in the grammar is not valid: {error}"));
        }
    };
    let mut text = String::new();
    for mut item in std::mem::take(&mut file.items) {
        if let Item::Enum(item) = &mut item {
            let of_variants = item.variants.iter_mut().flat_map(|variant| &mut variant.attrs);
            item.attrs.iter_mut().chain(of_variants).for_each(print_closures_as_code);
        }
        file.items = vec![item];
        prettyplease::unparse(&file).split_inclusive('\n').for_each(|line| unmark(line, &mut text));
        text.push('\n');
    }
    text
}

/// A line that is printed as it is, before the statement that follows.
pub fn raw_line(line: &str) -> TokenStream {
    let comment: String = format!("{}{line}", RAW_LINE.trim_start_matches('/'));
    quote!(#[comment = #comment])
}

/// prettyplease runs the tokens of `#[name(..)]` together, but formats those of `#[name = (..)]`.
fn print_closures_as_code(attribute: &mut Attribute) {
    let Meta::List(MetaList { path, tokens, .. }) = &attribute.meta else { return };
    if PATTERNS.iter().any(|name| path.is_ident(name)) && tokens.to_string().contains("callback") {
        *attribute = parse_quote!(#[#path = (#tokens)]);
    }
}

/// Appends `line`, without what [`raw_line`] or [`print_closures_as_code`] has put in.
fn unmark(line: &str, text: &mut String) {
    let (indent, code): (&str, &str) = line.split_at(line.len() - line.trim_ascii_start().len());
    if let Some(raw) = code.strip_prefix(RAW_LINE) {
        text.extend([indent, raw]);
    } else if let Some(attribute) = code.strip_prefix("#[")
        && let Some((name, value)) = attribute.split_once(" = ")
        && PATTERNS.contains(&name)
    {
        text.extend([indent, "#[", name, value]);
    } else {
        text.push_str(line);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emit::rust_text::comment;

    #[test]
    fn comments_raw_lines_and_closures_read_as_written_by_hand() {
        let (note, open, close) = (comment("a \"note\"\n"), raw_line("'b: {"), raw_line("} // 'b"));
        let tokens = quote! {
            enum Token { #[token("#[token = ", callback = |lexer| f(lexer))] A }
            fn f() { #open #note g(); #close h() }
        };
        let wanted = r##"enum Token {
    #[token("#[token = ", callback = |lexer| f(lexer))]
    A,
}

fn f() {
    'b: {
    // a "note"\n
    g();
    } // 'b
    h()
}

"##;
        assert_eq!(items(tokens), wanted);
    }
}

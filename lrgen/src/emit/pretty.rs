//! Makes text of the tokens of our own items, with prettyplease.
//!
//! In an unoptimised build script, each token takes over 10,000 instructions to parse and print. So
//! the tables are written as text, and what every view repeats is a macro of the runtime.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, ImplItem, Item, Visibility, parse_quote};

use super::guard;

/// Starts a comment that stands for a line of code. No other comment has a control character.
const RAW_LINE: &str = "//\0";
/// Opens the macro of the runtime that each `pub` item stands in, to set off no lint for being that.
const PUBLIC: &str = "::lrgen_runtime::public! {";
/// A line that stands for the brace which closes [`PUBLIC`].
const END_OF_PUBLIC: &str = "lrgen_end_of_public!();\n";

/// The text of the items in `tokens`, with an empty line after each.
pub fn items(tokens: TokenStream) -> String {
    changed_items(tokens, |items| items)
}

/// The text of the items that `change` makes of those in `tokens`.
pub fn changed_items(tokens: TokenStream, change: fn(Vec<Item>) -> Vec<Item>) -> String {
    let mut file: syn::File = match syn::parse2(tokens) {
        Ok(file) => file,
        Err(error) => {
            return guard::failure(&format!("a type in the grammar is not valid: {error}"));
        }
    };
    let mut text = String::new();
    for item in change(std::mem::take(&mut file.items)) {
        file.items = with_public_marked(item);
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

/// `item`, with marks around each `pub` item: itself, its methods, or those of its module.
fn with_public_marked(mut item: Item) -> Vec<Item> {
    let is_public: bool = match &mut item {
        Item::Enum(item) => open_public(&item.vis, &mut item.attrs),
        Item::Fn(item) => open_public(&item.vis, &mut item.attrs),
        Item::Struct(item) => open_public(&item.vis, &mut item.attrs),
        Item::Mod(module) => {
            if let Some((_, items)) = &mut module.content {
                *items = items.drain(..).flat_map(with_public_marked).collect();
            }
            open_public(&module.vis, &mut module.attrs)
        }
        Item::Impl(block) => {
            for mut member in std::mem::take(&mut block.items) {
                let is_public: bool = match &mut member {
                    ImplItem::Fn(method) => open_public(&method.vis, &mut method.attrs),
                    _ => false,
                };
                block.items.push(member);
                if is_public {
                    block.items.push(parse_quote!(lrgen_end_of_public!();));
                }
            }
            false
        }
        _ => false,
    };
    if is_public { vec![item, parse_quote!(lrgen_end_of_public!();)] } else { vec![item] }
}

/// Puts [`PUBLIC`] before the attributes of a `pub` item. Returns whether the item is one.
fn open_public(visibility: &Visibility, attributes: &mut Vec<Attribute>) -> bool {
    let is_public: bool = matches!(visibility, Visibility::Public(_));
    if is_public {
        let opening: TokenStream = raw_line(PUBLIC);
        attributes.insert(0, parse_quote!(#opening));
    }
    is_public
}

/// Appends `line` to `text`, or the line that it is a mark for.
fn unmark(line: &str, text: &mut String) {
    let (indent, code): (&str, &str) = line.split_at(line.len() - line.trim_ascii_start().len());
    let code: &str = if code == END_OF_PUBLIC { "}\n" } else { code };
    text.extend([indent, code.strip_prefix(RAW_LINE).unwrap_or(code)]);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emit::rust_text::comment;

    #[test]
    fn comments_and_raw_lines_read_as_written_by_hand() {
        let (note, open, close) = (comment("a \"note\"\n"), raw_line("'b: {"), raw_line("} // 'b"));
        let tokens = quote!(fn f() { #open #note g(); #close h() });
        let wanted = r#"fn f() {
    'b: {
    // a "note"\n
    g();
    } // 'b
    h()
}

"#;
        assert_eq!(items(tokens), wanted);
    }
}

//! Makes text of the tokens of our own items, with prettyplease.
//!
//! In an unoptimised build script, each token takes over 10,000 instructions to parse and print. So
//! the tables are written as text, and what every view repeats is a macro of the runtime.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Item;

use super::guard;

/// Starts a comment that stands for a line of code. No other comment has a control character.
const RAW_LINE: &str = "//\0";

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

/// Appends `line` to `text`, without the mark of a [`raw_line`].
fn unmark(line: &str, text: &mut String) {
    let (indent, code): (&str, &str) = line.split_at(line.len() - line.trim_ascii_start().len());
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

//! The runtime's `Words`, as a constant.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::rust_text::number;
use crate::lexer::Words;

pub fn table(Words { continues, factor, slots, keywords, .. }: &Words) -> TokenStream {
    let (continues, slots) = (Literal::byte_string(continues), Literal::byte_string(slots));
    let factor: Literal = Literal::u64_unsuffixed(*factor);
    let words = keywords.iter().map(|&(word, _)| Literal::u128_unsuffixed(word));
    let winners = keywords.iter().map(|&(_, rule)| number(rule));
    quote! {
        rt::Words {
            continues: #continues,
            factor: #factor,
            slots: #slots,
            keywords: &[#((#words, #winners)),*]
        }
    }
}

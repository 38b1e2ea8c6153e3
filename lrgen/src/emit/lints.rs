//! The lints that our part of a module allows, since it is not the user's to mend.
//!
//! A crate cannot `forbid` what a module allows. So these are single lints that our code sets off,
//! and no groups. `warnings` stands in the way of no `forbid`, and quiets the lints of later compilers.
//! To find what some code sets off, give clippy `--force-warn` for each group.

/// Names of lints, with blanks between them.
pub struct Lints {
    rustc: &'static str,
    clippy: &'static str,
    rustdoc: &'static str,
}

/// For the lexer, the tree and the engine, which also have the grammar's names, docs and types.
pub const OWN_CODE: Lints = Lints {
    rustc: "dead_code non_camel_case_types non_snake_case non_upper_case_globals \
        single_use_lifetimes unit_bindings unused_assignments unused_imports \
        unused_lifetimes unused_mut unused_parens unused_qualifications unused_variables",
    clippy: "absolute_paths allow_attributes allow_attributes_without_reason \
        arbitrary_source_item_ordering as_conversions borrowed_box box_collection \
        cognitive_complexity decimal_literal_representation default_trait_access \
        disallowed_names doc_link_with_quotes doc_markdown doc_nested_refdefs \
        elidable_lifetime_names empty_structs_with_brackets enum_variant_names \
        exhaustive_enums extra_unused_lifetimes impl_trait_in_params implicit_return \
        indexing_slicing inline_always large_types_passed_by_value let_and_return \
        let_unit_value manual_range_patterns match_like_matches_macro match_same_arms \
        match_single_binding min_ident_chars missing_const_for_fn \
        missing_docs_in_private_items missing_inline_in_public_items missing_trait_methods \
        multiple_bound_locations needless_borrow needless_continue needless_lifetimes \
        needless_pass_by_ref_mut needless_pass_by_value non_ascii_literal option_option \
        ptr_arg pub_with_shorthand question_mark_used redundant_closure ref_option \
        same_name_method semicolon_if_nothing_returned semicolon_outside_block shadow_reuse \
        shadow_unrelated similar_names single_call_fn single_char_lifetime_names single_match \
        single_match_else struct_field_names too_many_arguments too_many_lines \
        trivially_copy_pass_by_ref type_complexity unicode_not_nfc unnecessary_wraps \
        unreadable_literal used_underscore_binding vec_box wildcard_imports",
    rustdoc: "bare_urls broken_intra_doc_links invalid_html_tags invalid_rust_codeblocks \
        unescaped_backticks",
};

/// For the lexer too, most of which logos writes.
pub const LEXER: Lints = Lints {
    rustc: "",
    clippy: "arithmetic_side_effects collapsible_else_if manual_is_ascii_check needless_else \
        renamed_function_params unseparated_literal_suffix unused_trait_names",
    rustdoc: "",
};

/// For the module that hands the user's names to the actions.
pub const SCOPE: Lints = Lints {
    rustc: "dead_code unused_imports",
    clippy: "allow_attributes allow_attributes_without_reason missing_const_for_fn \
        missing_docs_in_private_items pub_with_shorthand",
    rustdoc: "",
};

const LINE_WIDTH: usize = 100;

/// The attribute that allows all the lints of `lists`.
pub fn allow(lists: &[Lints]) -> String {
    let entries = lists.iter().flat_map(|&Lints { rustc, clippy, rustdoc }| {
        let tools = [("", rustc), ("clippy::", clippy), ("rustdoc::", rustdoc)].into_iter();
        tools.flat_map(|(tool, names)| {
            names.split_whitespace().map(move |name| format!(" {tool}{name},"))
        })
    });
    let mut lines: Vec<String> = vec!["    warnings,".to_owned()];
    for entry in entries {
        match lines.last_mut().filter(|line| line.len() + entry.len() <= LINE_WIDTH) {
            Some(line) => line.push_str(&entry),
            None => lines.push(format!("   {entry}")),
        }
    }
    format!("#[allow(\n{}\n)]", lines.join("\n"))
}

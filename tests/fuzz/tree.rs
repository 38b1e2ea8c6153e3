#![no_main]

#[path = "../src/tree_laws.rs"]
mod tree_laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let lua = lua_example::tree_chunk(bytes);
    tree_laws::check(&lua);
    match lua_example::parse_chunk(bytes, &mut lua_example::ast::Tree::default()) {
        Ok(_) => assert_eq!(lua.errors(), []),
        Err(error) => {
            assert!(!lua.errors().is_empty() || error.kind() == lrgen_runtime::ErrorKind::TooDeep);
        }
    }
    tree_laws::check(&python_example::tree_file(bytes));
});

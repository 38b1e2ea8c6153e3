//! Mistakes in a context that only rustc can find.

use crate::cargo::user::Crate;
use crate::support::assert_has;

#[test]
fn rustc_refuses_what_only_a_type_shows_to_go_wrong() {
    let user = Crate::new();
    let main = |table: &str| {
        format!(
            "mod calc {{ include!(concat!(env!(\"OUT_DIR\"), \"/calc.rs\")); }}
            #[derive(Clone, Default)] pub struct Table({table});
            impl Table {{ fn knows(&self, _: &str) -> bool {{ true }} }}
            fn main() {{ println!(\"{{:?}}\", calc::parse_words(\"a;b\", Table::default())); }}"
        )
    };
    let grammar: &str = r#"context(table: crate::Table);
        token Word = r"[a-z]" if table.knows(text);
        pub rule Words -> Vec<bool> { Known* }
        rule Known -> bool { word:Word ";"? => table.knows(word) }"#;
    user.write("calc.lr", grammar).write("src/main.rs", &main("String"));
    assert_eq!(user.cargo("run").success(), "Ok([true, true])\n");
    let late: String = user.write("src/main.rs", &main("std::cell::Cell<u8>")).failure();
    assert_has(
        &late,
        &["may change the `Table` that this condition reads, too late", "calc.rs:2:"],
    );
    let cloned: String = user.write("src/main.rs", &main("std::sync::OnceLock<u8>")).failure();
    assert_has(&cloned, &["would change a clone of this: pass it by reference", "calc.rs:1:"]);
    let by_the_condition = user.change("calc.lr", "table.knows(word)", "word.is_empty()").failure();
    assert_has(&by_the_condition, &["would change a clone of this", "calc.rs:1:"]);
}

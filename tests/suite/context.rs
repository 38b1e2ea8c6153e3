//! Parameters of the context that are no references.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::user::{Crate, assert_has};

pub trait Counter {
    fn next(&self) -> u32;
}

#[derive(Clone, Default)]
pub struct Tally {
    pub count: Cell<u32>,
    _name: Rc<str>,
}

impl Counter for Tally {
    fn next(&self) -> u32 {
        bump(&self.count)
    }
}

pub fn bump(count: &Cell<u32>) -> u32 {
    count.replace(count.get() + 1)
}

#[test]
fn every_action_changes_the_same_value() {
    let counts = |source: &str| {
        both!(cells::parse_counts(
            source,
            Cell::new(0),
            RefCell::default(),
            Tally::default(),
            Box::default(),
            Some(Cell::new(0)),
            Tally::default(),
            Rc::default(),
            "7".to_owned(),
        ))
    };
    for source in ["ccc", "bcb", "tft", "ddd", "mmm", "ggg"] {
        assert_eq!(counts(source), Ok(vec![0, 1, 2]), "{source}");
    }
    assert_eq!(counts("lllssspp"), Ok(vec![1, 2, 3, 1, 2, 3, 70, 70]));
    assert_eq!(counts("cc3"), Ok(vec![0, 1, 33]));
    assert!(counts("c3").is_err());
}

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
}

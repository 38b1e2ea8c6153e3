//! Parameters of the context that are no references.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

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

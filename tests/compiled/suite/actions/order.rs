//! What programs rely on the order of events for.

use std::cell::{Cell, RefCell};

use crate::fixtures::letters;
use crate::log::{Stamp, record};

#[test]
fn a_line_is_answered_before_the_next_is_read() {
    let wanted = ["read 1", "read ;", "answer 1", "read 2", "read ;", "answer 2"];
    let pulled: Vec<String> = both!({
        let log = RefCell::default();
        let note = |(letter, _): &(Result<char, ()>, _)| {
            RefCell::<Vec<_>>::borrow_mut(&log).push(format!("read {}", letter.unwrap()));
        };
        feedback::parse_lines(letters("1;2;").inspect(note), &log, &Cell::new(0), Stamp).unwrap();
        log.take()
    });
    assert_eq!(pulled, wanted);

    let pushed: Vec<String> = both!({
        let (log, depth, mut parser) =
            (RefCell::default(), Cell::new(0), feedback::LinesParser::new());
        for letter in "1;2;".chars() {
            RefCell::<Vec<_>>::borrow_mut(&log).push(format!("read {letter}"));
            parser.feed(letter, 0..1, &log, &depth, Stamp).unwrap();
        }
        log.take()
    });
    assert_eq!(pushed, wanted);
}

/// As in C, the lexer asks whether a name has been declared as a type.
#[test]
fn a_declaration_is_known_to_the_lexer_at_the_next_token() {
    let kinds = both!({
        let types: RefCell<Vec<String>> = RefCell::default();
        let classify = |(letter, span): (Result<char, ()>, _)| {
            let is_type: bool = types.borrow().contains(&letter.unwrap().to_string());
            (letter.map(|letter| if is_type { 'T' } else { letter }), span)
        };
        feedback::parse_items(letters("t1; 1*2; 3*4;").map(classify), &types, &Cell::new(0), Stamp)
    });
    assert_eq!(kinds.unwrap(), ["typedef", "declaration", "product"]);
}

#[test]
fn a_value_that_nothing_reads_is_dropped_with_its_alternative() {
    let depth =
        both!(feedback::parse_depth(letters("{;}"), &RefCell::default(), &Cell::new(0), Stamp));
    assert_eq!(depth, Ok(0));
}

#[test]
fn the_context_is_cloned_only_for_the_actions_that_name_it() {
    let source: String = "1;".repeat(100);
    let (log, depth) = (&RefCell::default(), &Cell::new(0));
    let events =
        both!(record(0, || feedback::parse_stamped(letters(&source), log, depth, Stamp).unwrap()));
    assert_eq!(events, ["clone"]);
}

//! What `include`, conditions, patterns, positions and `Locations` add.

use std::ops::Range;

use lrgen_interface::split::parse_pair;
use lrgen_interface::worded::recover_item;
use lrgen_runtime::Locations;

#[test]
fn a_split_grammar() {
    let mut log: Vec<usize> = Vec::new();
    assert_eq!(parse_pair(" a b c", &mut log), Ok((1, "c", 6)));
    assert_eq!(parse_pair("-", &mut log), Ok((0, "-", 1)));
    assert_eq!(log, [6, 1]);
}

#[test]
fn locations_of_any_type_and_the_token_at_fault() {
    let locations: Locations<char> = Locations::new();
    let tokens = "(aa)".chars().map(|own| (Ok::<_, ()>(own), locations.span(own, '.')));
    let lost = recover_item(tokens).value.unwrap().unwrap();
    let (span, found): (Range<usize>, Option<char>) = (lost.span, lost.found);
    assert_eq!((locations.get(span.start), locations.get(span.end), found), ('a', '.', Some('a')));
    assert_eq!(Locations::<u8>::default().get(7), 0);
}

#[test]
fn a_condition_that_the_build_script_tells() {
    assert_eq!(
        ["yes", "no"].map(|text| lrgen_interface::told::parse_answer(text).is_ok()),
        [true, false]
    );
}

//! What layout takes for a line break, and for an indentation.

use crate::support::{Outcome, lrgen};

/// What `lrgen parse` makes of `input` under a layout with these `lexemes`: the names and the ends of
/// lines and blocks, and then the first line of an error.
fn outlined(lexemes: &str, input: &str) -> String {
    let grammar = format!(
        r#"#![tree] {lexemes} token Name = r"[a-z]+"; token End; token In; token Out;
        layout {{ newline End; indent In Out; }}
        pub rule File {{ Line* }} rule Line {{ Name+ End (In Line+ Out)? }}"#
    );
    let Outcome { out, err, .. } = lrgen("parse", grammar, &[input, "--tree"]);
    let signs = [("Name", "n"), ("End", ";"), ("In", "{"), ("Out", "}")];
    let words = out.split(|letter: char| !letter.is_alphabetic());
    let outline = words.filter_map(|word| Some(signs.iter().find(|sign| sign.0 == word)?.1));
    outline.chain(err.lines().find(|line| line.starts_with("error"))).collect()
}

#[test]
fn patterns_that_know_only_a_line_feed_take_any_line_break() {
    for lexemes in [
        r##"skip r"[ \n]+"; skip r"#[^\n]*"; #[joins_lines] skip "&\n";"##,
        r##"skip r"\s+"; skip Note = r"#.*\n"; #[joins_lines] skip r"&[\r\n]";"##,
        r##"skip " "; skip r"\r?\n"; skip between("#", "\n"); #[joins_lines] skip r"& *\r?\n";"##,
        r##"skip r"\s+"; skip r"#.*"; #[joins_lines] skip between("&", "\n");"##,
    ] {
        for line_break in ["\n", "\r\n", "\r"] {
            let input: String = "a # x\n b &\nc\n d &\n\ne\n".replace('\n', line_break);
            assert_eq!(outlined(lexemes, &input), "n;{nn;n;}n;", "{input:?} {lexemes}");
        }
    }
}

#[test]
fn an_indentation_has_only_spaces_tabs_and_form_feeds() {
    const ERROR: &str = "error: this indentation has a blank that is neither a space nor a tab";
    let lexemes: &str = r#"skip r"[\s\u{feff}]+"; skip between("«", "»");"#;
    for odd in ["\u{a0}\u{a0}", " \u{2003}", "\x0B ", " \u{feff}"] {
        assert_eq!(
            outlined(lexemes, &format!("a\n  b\n{odd}c\n")),
            format!("n;{{n;n;}}{ERROR}"),
            "{odd:?}"
        );
    }
    assert_eq!(outlined(lexemes, "a\u{a0}b\n\u{a0}\n «x»\u{a0}c\n"), "nn;{n;}");
}

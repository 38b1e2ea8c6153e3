//! Streams, prefixes and `is_incomplete()`, on grammars that mix all the features.

use std::collections::BTreeMap;

use fastrand::Rng;
use lrgen::reference::{Lent, Reference};
use lrgen_runtime::{ErrorKind, Lines, ParseError, Position};
use lrgen_tests::mixed::Mixed;

use crate::support::{chunks, seeds};

fn each_input(grammars: u64, mut check: impl FnMut(&Mixed, &Lent, &[u8], &str)) {
    for mixed in seeds(grammars).map(Mixed::new) {
        Reference::new(&mixed.text).unwrap().lend(|parser| {
            for source in mixed.inputs(24) {
                check(
                    &mixed,
                    parser,
                    &source,
                    &format!("{}\n\"{}\"", mixed.text, source.escape_ascii()),
                );
            }
        });
    }
}

/// The prefixes of `source` that a parser of text or of bytes can be given.
fn prefixes(source: &[u8], reads_bytes: bool) -> impl Iterator<Item = &[u8]> {
    // Under `layout`, a part of a byte-order mark is not known for one.
    let is_whole = move |prefix: &&[u8]| {
        str::from_utf8(prefix).is_ok() || reads_bytes && !"\u{feff}".as_bytes().starts_with(prefix)
    };
    (0..=source.len()).map(|length| &source[..length]).filter(is_whole)
}

#[test]
fn a_stream_gives_the_value_and_the_error_of_a_parse() {
    let random = &mut Rng::with_seed(31);
    each_input(60, |mixed, parser, source, about| {
        let ends: Vec<&[u8]> = prefixes(source, mixed.case.reads_bytes).collect();
        for source in [source, ends[random.usize(..ends.len())]] {
            let parsed = parser.parse_skipping(source);
            for chunks in [source.chunks(1).collect(), chunks(source, random), vec![source]] {
                let streamed = parser.stream(&chunks);
                assert_eq!(streamed, parsed, "{about}\n{chunks:?}");
                let position = |error: ParseError| error.position().unwrap();
                assert_eq!(streamed.map_err(position), parsed.clone().map_err(position), "{about}");
            }
        }
    });
}

#[test]
fn once_a_prefix_cannot_go_on_no_longer_one_can() {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    each_input(60, |mixed, parser, source, about| {
        let mut lost: Option<usize> = None;
        for prefix in prefixes(source, mixed.case.reads_bytes) {
            let verdict: &str = match parser.parse_skipping(prefix) {
                Ok(_) => "valid",
                Err(error) if error.is_incomplete() => "incomplete",
                Err(error) if matches!(error.kind(), ErrorKind::Ambiguous | ErrorKind::TooDeep) => {
                    continue;
                }
                Err(_) => "lost",
            };
            // A mistake may not be known until its fork is decided.
            let may_hide: bool = verdict == "incomplete" && mixed.text.contains("#![glr]");
            assert!(
                lost.is_none() || verdict == "lost" || may_hide,
                "{about}\n{verdict} at {}, lost at {lost:?}",
                prefix.len()
            );
            lost = lost.or((verdict == "lost").then_some(prefix.len()));
            *counts.entry(verdict).or_default() += 1;
        }
    });
    assert!(counts.len() == 3 && counts.values().all(|&count| count > 2000), "{counts:?}");
}

/// Whether up to `length` more of the `letters` make `text` valid.
fn can_finish(parser: &Lent, text: &str, letters: &str, length: usize) -> bool {
    match parser.parse_skipping(text.as_bytes()) {
        Ok(_) => true,
        Err(error) if length == 0 || !error.is_incomplete() => false,
        Err(_) => (letters.chars())
            .any(|letter| can_finish(parser, &format!("{text}{letter}"), letters, length - 1)),
    }
}

#[test]
fn a_short_text_is_incomplete_exactly_if_some_letters_finish_it() {
    const LAYOUT: &str = "token N; token I; token D; layout { newline N; indent I D; }";
    let cases: [(String, &str); 6] = [
        (r#"token S = r"'[^'\n]*'"; token L = r"'''([^']|'[^']|''[^'])*'''";
            pub rule R { "a" "=" (S | L) }"#.into(), "'=a\n"),
        (r#"token F = r"1+\." not_before "."; token I = r"1+";
            pub rule R { I ".." I, "x" F }"#.into(), "1.x"),
        (r#"skip nested("(*", "*)"); token B = between("<", ">"); pub rule R { "(" B ")" }"#.into(), ")>*<("),
        (format!(r##"skip r"[ \n]"; skip r"#[^\n]*"; {LAYOUT}
            pub rule R {{ "a" "a" N, ":" N I R D }}"##), "a\n :#"),
        (r#"skip " "; token W = r"[a-c]+"; pub rule R { "ab" W, "c-a", #[mistake("no")] W "-" }"#.into(), "abc- "),
        (r#"#![glr] #[contextual] token C = "<<"; pub rule R { A "x" C, B "x" "<" "y" }
            rule A { "a" } rule B { "a" }"#.into(), "ax<y"),
    ];
    for (grammar, letters) in cases {
        Reference::new(&grammar).unwrap().lend(|parser| {
            let mut texts: Vec<String> = vec![String::new()];
            while let Some(text) = texts.pop() {
                let mut longer = letters.chars().map(|letter| format!("{text}{letter}"));
                if parser.parse_skipping(text.as_bytes()).is_err_and(|error| !error.is_incomplete())
                {
                    assert!(
                        !longer.any(|text| can_finish(parser, &text, letters, 1)),
                        "{grammar}\n{text:?}"
                    );
                    continue;
                }
                let can: bool = (0..10).any(|length| can_finish(parser, &text, letters, length));
                assert!(can, "{grammar}\n{text:?}");
                texts.extend(longer.filter(|text| text.len() <= 4));
            }
        });
    }
}

#[test]
fn a_prefix_is_what_a_parse_takes_before_its_error() {
    let mut shorter: usize = 0;
    each_input(40, |mixed, parser, source, about| {
        match (parser.parse_skipping(source), parser.prefix(source)) {
            (Ok(whole), prefix) => {
                assert_eq!(mixed.logged(prefix.unwrap().0), mixed.logged(whole), "{about}");
            }
            (Err(error), Ok((_, end))) => {
                assert!(end <= source.len() && error.kind() != ErrorKind::Ambiguous, "{about}");
                if mixed.case.layout.is_none() && !mixed.text.contains("not_before") {
                    assert!(parser.parse_skipping(&source[..end]).is_ok(), "{about}");
                    shorter += 1;
                }
            }
            (Err(error), Err(other)) if other.kind() == ErrorKind::Unexpected => {
                assert_eq!(other.span(), error.span(), "{about}");
            }
            (Err(_), Err(_)) => {}
        }
    });
    assert!(shorter >= 5, "{shorter}");
}

#[test]
fn lines_count_as_messages_do_and_go_back() {
    let pieces: [&[u8]; 9] = [
        b"a",
        b"\n",
        b"\r",
        b"\r\n",
        "é".as_bytes(),
        "𝑥".as_bytes(),
        b"\xF0\x9D",
        b"\xEF\xBB\xBF",
        &[b'w'; 300],
    ];
    for mut random in seeds(20).map(Rng::with_seed) {
        let source: Vec<u8> = (0..60).flat_map(|_| pieces[random.usize(..9)]).copied().collect();
        let (lines, mut offset) = (Lines::new(&source), 0);
        let (mut line, mut column, mut units) = (1, 1, 1);
        let columns = source.utf8_chunks().flat_map(|chunk| {
            let valid = chunk.valid().chars().map(|letter| (letter, letter.len_utf8()));
            valid.chain(chunk.invalid().iter().map(|_| ('?', 1)))
        });
        for (letter, length) in columns {
            let (position, wide) = (Position { line, column }, Position { line, column: units });
            assert_eq!(
                (lines.position(offset + length - 1), lines.utf16_position(offset)),
                (position, wide)
            );
            let report: String = lrgen_runtime::render_bytes("", "f", &source, offset..offset);
            assert!(report.contains(&format!("f:{position}\n")), "{report}");
            assert_eq!(lines.report("", "f", offset..offset).to_string(), report);
            let takes_none =
                letter == '\u{feff}' && column == 1 || source[..=offset].ends_with(b"\r\n");
            if !takes_none {
                assert_eq!(
                    (lines.offset(position), lines.utf16_offset(wide)),
                    (Some(offset), Some(offset))
                );
                (column, units) = (column + 1, units + letter.len_utf16());
                if matches!(letter, '\n' | '\r') {
                    assert_eq!(lines.offset(Position { line, column }), None);
                    (line, column, units) = (line + 1, 1, 1);
                }
            }
            offset += length;
        }
        assert_eq!(lines.position(usize::MAX), Position { line, column });
        assert_eq!(lines.offset(Position { line: line + 1, column: 1 }), None);
    }
}

//! Grammar files as people save them, and as accidents leave them.

use std::fs;

use fastrand::Rng;
use lrgen::reference::Reference;

use crate::support::{Outcome, assert_has, command, files_under, in_repository, lrgen, seeds};

const GRAMMAR: &str = "// Größe, 大きさ\nskip r\"\\s+\";\npub rule Größe -> &'static str {\n\t\"大\" Tail => \"a\nb\",\n}\nrule Tail { \"é\" }\n";

fn saved_in_every_way(text: &str) -> [Vec<u8>; 6] {
    let marked: String = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        text.trim_end().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ]
}

#[test]
fn every_way_to_save_a_file_gives_the_same_parser_and_messages() {
    let (module, broken) =
        (lrgen("generate", GRAMMAR, &[]).success(), GRAMMAR.replacen("Tail", "Tale", 1));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my grämmar.lr");
    for bytes in saved_in_every_way(GRAMMAR) {
        fs::write(&path, bytes).unwrap();
        assert_eq!(Outcome::of(command().arg("generate").arg(&path)).success(), module);
    }
    let message: String = lrgen("check", &broken, &[]).err;
    assert!(message.contains("<stdin>:4:6"), "{message}");
    for bytes in saved_in_every_way(&broken) {
        assert_eq!(lrgen("check", bytes, &[]).err, message);
    }
}

#[test]
fn a_file_in_another_encoding_has_one_error_with_its_place_and_the_fix() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let utf32 =
        "\u{feff}pub rule S { () }".chars().flat_map(|letter| u32::from(letter).to_le_bytes());
    for (bytes, place) in [
        (b"pub rule S { () }\n// caf\xE9".to_vec(), "2:7"),
        ([utf16("\u{feff}\r\n// "), vec![0, 0xD8], utf16("a")].concat(), "2:4"),
        ([utf16("\u{feff}// "), vec![b'a']].concat(), "1:4"),
        (utf16(GRAMMAR.lines().nth(1).unwrap()), "1:2"),
        (utf32.collect(), "1:1"),
    ] {
        let Outcome { status, err, .. } = lrgen("check", bytes, &[]);
        assert_eq!((status, err.matches("error[").count()), (1, 1), "{err}");
        assert_has(
            &err,
            &["error[encoding]", &format!("<stdin>:{place}"), "save the file as UTF-8"],
        );
    }
    lrgen("check", "pub rule S { \"\u{fffd}\" } // \0", &[]).success();
}

#[test]
fn parse_takes_a_byte_order_mark_and_crlf() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("input");
    fs::write(&path, "\u{feff}a\r\na\r\n").unwrap();
    let grammar = r#"token Break = r"\r?\n"; pub rule Lines { ("a" Break)* }"#;
    let outcome = lrgen("parse", grammar, &["--file", path.to_str().unwrap()]);
    assert_eq!(outcome.success(), "accepted\n");
}

/// Replaces a few characters by a few from somewhere else in `corpus`.
fn mutated(text: &str, corpus: &[String], random: &mut Rng) -> String {
    let mut words: Vec<&str> =
        text.split_inclusive(|letter: char| !letter.is_alphanumeric()).collect();
    let donor: Vec<&str> =
        corpus[random.usize(..corpus.len())].split_inclusive([' ', '\n']).collect();
    let (start, from): (usize, usize) = (random.usize(..words.len()), random.usize(..donor.len()));
    let graft = donor[from..].iter().copied().take(random.usize(..3));
    words.splice(start..words.len().min(start + random.usize(..3)), graft);
    words.concat()
}

#[test]
fn no_mutation_of_a_grammar_makes_the_generator_panic() {
    let paths = ["tests/grammars", "tests/messages"]
        .map(|folder| files_under(&in_repository(folder), &["lr"]));
    let corpus: Vec<String> =
        paths.iter().flatten().filter_map(|path| fs::read_to_string(path).ok()).collect();
    let mut generated: usize = 0;
    for mut random in seeds(150).map(Rng::with_seed) {
        let text: String = mutated(&corpus[random.usize(..corpus.len())], &corpus, &mut random);
        let module =
            std::panic::catch_unwind(|| Reference::new(&text).ok().and_then(|r| r.module()));
        generated += usize::from(module.unwrap_or_else(|_| panic!("{text}")).is_some());
    }
    assert!(generated > 3, "{generated}");

    let yacc: [String; 1] = [crate::tools::yacc::EVERYTHING.to_owned()];
    for mut random in seeds(50).map(Rng::with_seed) {
        let text: String = mutated(&yacc[0], &yacc, &mut random);
        assert!(lrgen("generate", &text, &[]).status < 2, "{text}");
    }
}

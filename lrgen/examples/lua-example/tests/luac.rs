//! The example beside Lua's own compiler.

#[path = "../../../../tests/src/cases.rs"]
mod cases;

mod corpus;

use assert_cmd::Command;
use lua_example::ast::Tree;
use lua_example::{check::check, parse_chunk, print::print};

/// The listing without line numbers and addresses, if `luac5.4` takes the source.
fn instructions(source: &[u8]) -> Option<Vec<String>> {
    let output =
        Command::new("luac5.4").args(["-p", "-l", "-"]).write_stdin(source).output().unwrap();
    let is_stable = |word: &&str| {
        !word.starts_with("0x") && !word.starts_with("<stdin:") && !word.starts_with('[')
    };
    let stable =
        |line: &str| line.split_whitespace().filter(is_stable).collect::<Vec<&str>>().join(" ");
    output
        .status
        .success()
        .then(|| String::from_utf8_lossy(&output.stdout).lines().map(stable).collect())
}

fn printed(source: &[u8]) -> Option<Vec<u8>> {
    let mut tree = Tree::default();
    let chunk = parse_chunk(source, &mut tree).ok()?;
    check(&tree, &chunk).is_empty().then(|| print(&tree, &chunk))
}

#[test]
#[ignore = "needs luac5.4, lua-penlight and luarocks"]
fn the_print_compiles_to_the_same_instructions() {
    let samples =
        cases::inputs(include_str!("cases/valid.txt")).chain(include_str!("invalid.txt").lines());
    for source in corpus::sources()
        .into_iter()
        .chain(samples.map(|line| line.replace("<LF>", "\n").into_bytes()))
    {
        assert_eq!(
            printed(&source).map(|print| instructions(&print)),
            instructions(&source).map(Some),
            "{}",
            String::from_utf8_lossy(&source)
        );
    }
}

#[test]
#[ignore = "needs luac5.4, lua-penlight and luarocks"]
fn both_agree_on_files_with_a_token_deleted() {
    let (mut random, mut outcomes) = (fastrand::Rng::with_seed(54), [0_usize; 2]);
    for source in corpus::sources() {
        let spans: Vec<_> = lua_example::tokens(&source).map(|(_, span)| span).collect();
        for _ in 0..10 {
            let (mut broken, span) = (source.clone(), spans[random.usize(..spans.len())].clone());
            broken.splice(span.clone(), *b" ");
            let is_valid: bool = instructions(&broken).is_some();
            assert_eq!(
                printed(&broken).is_some(),
                is_valid,
                "without {span:?}:\n{}",
                String::from_utf8_lossy(&source)
            );
            outcomes[usize::from(is_valid)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

#[test]
#[ignore = "needs luac5.4"]
fn both_agree_on_every_byte_in_every_kind_of_place() {
    let places = [
        "x = 'a@b'",
        "x = \"\\@\"",
        "x = '\\z@a'",
        "x = [[@]]",
        "--@x\nx = 1",
        "--[[@]]",
        "x@ = 1",
        "x = 1@",
    ];
    for (byte, place) in (0..=u8::MAX).flat_map(|byte| places.map(|place| (byte, place))) {
        let source: Vec<u8> =
            place.bytes().map(|own| if own == b'@' { byte } else { own }).collect();
        assert_eq!(
            printed(&source).map(|print| instructions(&print)),
            instructions(&source).map(Some),
            "{}",
            source.escape_ascii()
        );
    }
}

#[test]
#[ignore = "needs Debian's lua-penlight and luarocks"]
fn each_prefix_of_a_real_file_is_valid_or_incomplete() {
    // The work is quadratic, so only the start of each file is taken.
    let most: usize = if cfg!(debug_assertions) { 200 } else { 4000 };
    for source in corpus::sources() {
        for prefix in (0..source.len().min(most)).map(|length| &source[..length]) {
            let error = parse_chunk(prefix, &mut Tree::default()).err();
            assert!(error.is_none_or(|error| error.is_incomplete()), "{}", prefix.escape_ascii());
        }
    }
}

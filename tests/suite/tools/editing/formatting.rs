//! `lrgen fmt`.

use std::fs;
use std::ops::Range;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::own_grammars;
use crate::support::{Outcome, assert_has, command, lrgen, seeds};

#[track_caller]
fn formatted(text: &str) -> String {
    lrgen("fmt", text, &[]).success()
}

#[test]
fn our_own_grammars_are_formatted() {
    assert_eq!(Outcome::of(command().args(["fmt", "--check"]).args(own_grammars())).success(), "");
}

const STYLE: &str = r#"//! A header.

#![expect(shift_reduce = 1)]
use a::{b, c};
context<'a, T: Clone>(#[reborrow] x: X<'a>, y: &mut T) where T: Copy;
type Error = String;

#[name("a name")]
token Name = r"[a-z]+" not_before "(" if x.has(text); // Trailing.
#[pop] skip Note = between("/*", "*/");
mode Inner: Main { token Dot = "."; }
precedence {
    left "+" "-";

    // Tighter.
    level UNARY;
}

/// Docs.
#[cfg(all(unix, feature = "a"))]
pub(crate) rule A -> u8 {
    #[prec(UNARY)]
    at@mut x:Sep<(B _:"," | C+), ";">? (a, b):Pair ^ do -> u8 { 1 } => x,
    "+", "-", "*",
    l:A /* between */ r:A => {
        let sum =
            l + r;
        match sum {
            // Small.
            0 => "two
  lines".len(),
            _ => sum,
        }
    }
    first_of_three:Alternative "with" second_of_three:Alternative "and" third_of_three:Alternative
    "more" => first_of_three,
    first_of_two:Alternative "with" second_of_two:Alternative
        => combine(first_of_two, second_of_two, span),
    // Last.
}
rule T<X, K> { X if K == "a" | "b", () }
rule Empty {}
"#;

#[test]
fn there_is_one_style() {
    let messy: &str = r#"

//! A header.



#![expect (shift_reduce=1)] use   a::{b, c} ;context < 'a,T: Clone >( # [reborrow]x :X<'a>,
y:&mut T )where T: Copy;type Error=String;

#[ name( "a name" ) ]

token Name=r"[a-z]+"
not_before "(" if x.has(text)  ;     // Trailing.
#[pop]skip Note=between ( "/*","*/" );mode Inner :Main{token Dot=".";}precedence{

left"+""-";


		// Tighter.
level UNARY;

}

    /// Docs.
#[cfg(all(unix,feature="a"))]pub (crate)rule A->u8
{
#[prec(UNARY)]
at @ mut x : Sep < ( B _ : ","|C + ),";" > ? (a, b) :Pair^do->u8{ 1 }=>
x,"+","-" ,"*",l:A/* between */r:A=>
{

  let sum =
    l + r;
  match sum {
// Small.
	0 => "two
  lines".len(),
	_ => sum,
       }
} first_of_three:Alternative "with" second_of_three:Alternative "and" third_of_three:Alternative "more" => first_of_three,
first_of_two:Alternative "with" second_of_two:Alternative => combine(first_of_two, second_of_two, span),
// Last.
}rule T<X,K>{X if K=="a"|"b",
()}rule Empty{
}"#;
    assert_eq!(formatted(messy), STYLE);
    assert_eq!(formatted(STYLE), STYLE);
    assert_eq!(formatted("rule A { B, C, }"), "rule A {\n    B,\n    C,\n}\n");
    assert_eq!(
        formatted("context(a: A, b: B<C, D>,);"),
        "context(\n    a: A,\n    b: B<C, D>,\n);\n"
    );
    assert_eq!(formatted(" \n"), "");
}

#[test]
fn a_comment_stays_with_the_entry_that_it_labels() {
    let (long, words) = ("x".repeat(70), "y".repeat(20));
    for (messy, tidy) in [
        (
            "rule A { /* b */ B => 1, /* c */ C, }",
            "rule A {\n    /* b */ B => 1,\n    /* c */ C,\n}\n",
        ),
        ("rule A { B => 1, /* c */ C, }", "rule A {\n    B => 1,\n    /* c */ C,\n}\n"),
        ("rule A { B, /* b */ C, /* c */ }", "rule A {\n    B, /* b */\n    C, /* c */\n}\n"),
        ("rule A { B /* b */, /* c */ C, }", "rule A {\n    B /* b */ ,\n    /* c */ C,\n}\n"),
        ("token A; /* b */ token B; // Both.", "token A;\n/* b */ token B; // Both.\n"),
        (
            "context(/* a */ a: A, /* b */ b: B,);",
            "context(\n    /* a */ a: A,\n    /* b */ b: B,\n);\n",
        ),
        ("extern T { A = 1, /* b */ B = 2, }", "extern T {\n    A = 1,\n    /* b */ B = 2,\n}\n"),
        (
            &format!("precedence {{ left A; /* b */ left B{long} /* c */ C{words}; }}"),
            &format!(
                "precedence {{\n    left A;\n    /* b */ left B{long}\n        /* c */ C{words};\n}}\n"
            ),
        ),
    ] {
        assert_eq!([formatted(messy), formatted(tidy)], [tidy; 2]);
    }
}

/// The bytes of each token, as proc-macro2 sees them. A doc comment is one token.
fn tokens(text: &str) -> Vec<Range<usize>> {
    fn add(stream: TokenStream, all: &mut Vec<Range<usize>>) {
        for tree in stream {
            let range: Range<usize> = tree.span().byte_range();
            match tree {
                _ if all.last().is_some_and(|last| last.end > range.start) => {}
                TokenTree::Group(group) if group.delimiter() != Delimiter::None => {
                    all.push(range.start..range.start + 1);
                    add(group.stream(), all);
                    all.push(range.end - 1..range.end);
                }
                _ => all.push(range),
            }
        }
    }
    let mut all: Vec<Range<usize>> = Vec::new();
    add(text.parse().unwrap(), &mut all);
    all
}

/// The tokens, and between them the words of the comments.
fn content(text: &str) -> Vec<&str> {
    let (mut all, mut end): (Vec<&str>, usize) = (Vec::new(), 0);
    for token in tokens(text) {
        all.extend(text[end..token.start].split_whitespace().chain([&text[token.clone()]]));
        end = token.end;
    }
    all.into_iter().chain(text[end..].split_whitespace()).collect()
}

/// The same tokens, with other blanks and numbered comments between them.
fn scrambled(text: &str, random: &mut fastrand::Rng) -> String {
    let blanks = [" ", " ", " ", "   ", "\t", "\n", "\n    ", "\n\n\n ", " \n\t"];
    let (mut new, mut end, comment_odds) = (String::new(), 0, random.usize(3..60));
    for token in tokens(text) {
        let is_sign = |character: char| "~!@#$%^&*-=+|;:<.>/?'".contains(character);
        let is_joint: bool = end == token.start
            && new.ends_with(is_sign)
            && (new.ends_with('\'') || text[end..].starts_with(is_sign));
        if text[..end].rsplit('\n').next().unwrap().trim_start().starts_with("//") {
            new.push('\n');
        }
        while !is_joint && random.usize(..comment_odds) == 0 {
            let comment: String = match random.u8(..3) {
                0 => format!("// line {end}\n"),
                1 => format!("/* block {end} */ "),
                _ => format!("/* tall\n  {end} */ "),
            };
            new.extend([blanks[random.usize(..blanks.len())], &comment]);
        }
        // With a blank after it, the `1.` of `1.max(2)` would be a float.
        let would_be_float: bool = new.ends_with(char::is_numeric) && &text[token.clone()] == ".";
        if !is_joint && (end < token.start || would_be_float || random.bool()) {
            new += blanks[random.usize(..blanks.len())];
        }
        new += &text[token.clone()];
        end = token.end;
    }
    new
}

#[test]
fn on_any_layout_tokens_and_comments_stay_and_a_second_run_changes_nothing() {
    let mut texts: Vec<String> =
        own_grammars().iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    texts.push(STYLE.to_owned());
    for seed in seeds(1) {
        let mut random = fastrand::Rng::with_seed(seed);
        for text in &texts {
            let messy: String = scrambled(text, &mut random);
            let once: String = formatted(&messy);
            assert_eq!(content(&once), content(&messy));
            assert_eq!(formatted(&once), once, "{messy}");
        }
    }
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.lr");
    for encode in encodings {
        for end in ["\n", "\r\n", "\r"] {
            let bytes = |text: &str| encode(&text.replace('\n', end));
            fs::write(&path, bytes("// é😀\nskip  r\"(?x) a\n b\";rule A{B}")).unwrap();
            let run = |options: &[&str]| Outcome::of(command().arg("fmt").args(options).arg(&path));
            let Outcome { status, err, .. } = run(&["--check"]);
            assert!(status == 1 && err.contains("a.lr` is not formatted, from line 2 on"), "{err}");
            run(&[]).success();
            assert_eq!(
                fs::read(&path).unwrap(),
                bytes("// é😀\nskip r\"(?x) a\n b\";\nrule A { B }\n")
            );
            run(&["--check"]).success();
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_stays_as_it_is_and_the_others_are_formatted() {
    let folder = tempfile::tempdir().unwrap();
    let files: [(&str, &[u8]); 5] = [
        ("unclosed.lr", b"rule  A { (B }"),
        ("syntax.lr", b"rule  A { B => }"),
        ("latin1.lr", b"rule  A { \"\xE9\" }"),
        ("calc.y", b"%%\ns:  'a';"),
        ("part.lr", b"include  \"gone.lr\"; #[extend] rule A{Unknown}"),
    ];
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let run = |names: &[&str]| Outcome::of(command().current_dir(&folder).arg("fmt").args(names));
    assert_eq!(run(&["syntax.lr"]).status, 1);
    let Outcome { status, err, .. } =
        run(&[&["gone.lr"], &files.map(|(name, _)| name)[..]].concat());
    assert_eq!(status, 2);
    assert_has(
        &err,
        &[
            "cannot read `gone.lr`",
            "unclosed.lr:1:11",
            "syntax.lr:1:16",
            "neither UTF-8",
            "a yacc file",
        ],
    );
    let now = files.map(|(name, _)| fs::read(folder.path().join(name)).unwrap());
    assert_eq!(now[..4], files.map(|(_, bytes)| bytes)[..4]);
    assert_eq!(now[4], b"include \"gone.lr\";\n#[extend]\nrule A { Unknown }\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), files.len());
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_in_one_step_and_keeps_its_mode_and_the_links_to_it() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (path, link) = (folder.path().join("a.lr"), folder.path().join("link.lr"));
    fs::write(&path, "rule A{B}").and_then(|()| symlink(&path, &link)).unwrap();
    let set_mode =
        |mode: u32| fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
    set_mode(0o440);
    assert_has(&Outcome::of(command().arg("fmt").arg(&link)).err, &["is read-only"]);
    set_mode(0o640);
    let reader = fs::File::open(&path).unwrap();
    Outcome::of(command().arg("fmt").arg(&link)).success();
    assert_eq!(std::io::read_to_string(reader).unwrap(), "rule A{B}");
    assert_eq!(fs::read_to_string(&path).unwrap(), "rule A { B }\n");
    assert!(link.is_symlink() && path.metadata().unwrap().permissions().mode() & 0o777 == 0o640);
}

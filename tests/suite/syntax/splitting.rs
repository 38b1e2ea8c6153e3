//! Grammars in several files.

use std::fs;

use tempfile::TempDir;

use crate::support::{Outcome, assert_has, command};

pub const ROOT: &str =
    "include \"parts/tokens.lr\"; pub rule Sum -> u32 { Digit => 1 }\ninclude \"parts/sums.lr\";";
pub const SUMS: &str =
    "include \"tokens.lr\";\n\n#[extend] rule Sum {\n    left:Sum \"+\" Digit => left + 10,\n}";
pub const TOKENS: &str = "token Digit = r\"[0-9]\"; // and no line break";

struct Folder(TempDir);

impl Folder {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::create_dir(folder.0.path().join("parts")).unwrap();
        for (name, text) in
            [("calc.lr", ROOT), ("parts/sums.lr", SUMS), ("parts/tokens.lr", TOKENS)]
                .iter()
                .chain(files)
        {
            fs::write(folder.0.path().join(name), text).unwrap();
        }
        folder
    }

    fn lrgen(&self, arguments: &str) -> Outcome {
        Outcome::of(command().current_dir(&self.0).args(arguments.split(' ')))
    }
}

#[test]
fn a_message_names_the_file_and_the_line_of_each_label() {
    let cases = [
        (
            "\ninclude \"../calc.lr\";",
            vec![
                "`calc.lr` includes `parts/tokens.lr`, which includes `calc.lr`",
                "parts/tokens.lr:2:9",
            ],
        ),
        ("include \"tokens.lr\";", vec!["`parts/tokens.lr` includes itself"]),
        ("include \".\";", vec!["cannot read `parts`: it is not a plain file"]),
        ("\n\nrule Digit { (", vec!["unclosed `(`", "parts/tokens.lr:3:14"]),
        (
            "token Digit = \"1\"",
            vec!["expected `;`, found the end of the file", "parts/tokens.lr:1:18"],
        ),
        ("token Digit;\nrule Sum { () }", vec!["--> calc.lr:1:37", "::: parts/tokens.lr:2:6"]),
        (
            "\n#[extend] rule Sum { Sum \"+\" Sum => 0 }\ntoken Digit;",
            vec!["error[conflict]", "parts/tokens.lr:2:"],
        ),
    ];
    for (text, messages) in cases {
        let Outcome { status, err, .. } =
            Folder::new(&[("parts/tokens.lr", text)]).lrgen("check calc.lr");
        assert_eq!(status, 1);
        assert_has(&err, &messages);
    }
    let json = Folder::new(&[("parts/tokens.lr", "\r\n\r\nskip Digit;")])
        .lrgen("check calc.lr --format json")
        .json();
    let first = &json["diagnostics"][0];
    assert_eq!([&first["file"], &first["labels"][0]["file"]], ["parts/tokens.lr"; 2]);
    assert_eq!([&first["line"], &first["column"]], [3, 6]);
}

#[test]
fn an_include_in_a_broken_declaration_causes_no_unknown_names() {
    let root = "token Plus = \"+\" include \"parts/tokens.lr\"; pub rule Sum { Digit Plus }";
    let messages = Folder::new(&[("calc.lr", root)]).lrgen("check calc.lr").err;
    assert_has(&messages, &["expected `;`, found `include`"]);
    assert!(!messages.contains("unknown-name"), "{messages}");
}

#[test]
fn declarations_count_where_their_file_is_included() {
    let winner = |root: &str| {
        let root: String = format!("{root} pub rule S {{ Digit, Other }}");
        Folder::new(&[("calc.lr", &root)])
            .lrgen("parse calc.lr 1 --tree")
            .success()
            .contains("Digit")
    };
    let (include, other) = ("include \"parts/tokens.lr\";", "token Other = r\"[1a-z]\";");
    assert!(winner(&[include, other].concat()) && !winner(&[other, include].concat()));
}

#[test]
fn too_many_files_are_refused() {
    let folder = Folder::new(&[("calc.lr", "include \"0\";")]);
    for number in 0..300 {
        fs::write(folder.0.path().join(number.to_string()), format!("include \"{}\";", number + 1))
            .unwrap();
    }
    assert_has(&folder.lrgen("check calc.lr").err, &["error[limit]", "more than 256 files"]);
}

#[test]
fn generate_writes_and_checks_the_parts_too() {
    let folder = Folder::new(&[]);
    assert!(folder.lrgen("generate calc.lr").success().contains("left + 10"));
    folder.lrgen("generate calc.lr -o out.rs").success();
    folder.lrgen("generate calc.lr -o out.rs --check").success();
    fs::write(folder.0.path().join("parts/sums.lr"), SUMS.replace("10", "20")).unwrap();
    assert_has(
        &folder.lrgen("generate calc.lr -o out.rs --check").err,
        &["`out.parts/sums.rs` is out of date"],
    );
    assert_has(
        &folder.lrgen("generate calc.lr -o parts/sums.lr").err,
        &["would overwrite its input"],
    );
}

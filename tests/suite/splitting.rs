//! Grammars in several files, `#[cfg]`, and restricted visibility.

use std::fs;

use tempfile::TempDir;

use crate::support::{Outcome, command, lrgen};
use crate::user::{Crate, MAIN, assert_has};

const ROOT: &str =
    "include \"parts/tokens.lr\"; pub rule Sum -> u32 { Digit => 1 }\ninclude \"parts/sums.lr\";";
const SUMS: &str =
    "include \"tokens.lr\";\n\n#[extend] rule Sum {\n    left:Sum \"+\" Digit => left + 10,\n}";
const TOKENS: &str = "token Digit = r\"[0-9]\"; // and no line break";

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

fn split_crate() -> Crate {
    let user = Crate::new();
    user.write("calc.lr", ROOT).write("parts/sums.lr", SUMS).write("parts/tokens.lr", TOKENS);
    user
}

#[test]
fn cargo_watches_every_file_and_rustc_names_the_right_one() {
    let user: Crate = split_crate();
    assert_eq!(user.cargo("run").success(), "Ok(11)\n");
    assert!(!user.cargo("build -v").err.contains("build-script-build"));
    assert_eq!(
        user.write("parts/sums.lr", &SUMS.replace("10", "20")).cargo("run").success(),
        "Ok(21)\n"
    );
    for (wrong, messages) in [
        ("left.len()", ["calc.parts/sums.rs:4:", "due to 1 previous error"]),
        ("panic!(\"{left}\")", ["calc.parts/sums.rs:4:", "panicked at"]),
        ("left, Summ", ["parts/sums.lr:4:33: there is no rule or token `Summ`", "did you mean"]),
    ] {
        assert_has(
            &user.write("parts/sums.lr", &SUMS.replace("left + 10", wrong)).failure(),
            &messages,
        );
    }

    user.write("parts/sums.lr", &format!("{SUMS} include \"late.lr\";"));
    assert_has(&user.failure(), &["cannot read `parts/late.lr`: there is no such file"]);
    assert_eq!(user.write("parts/late.lr", "").cargo("run").success(), "Ok(11)\n");
}

#[test]
fn extern_tokens_and_files_of_one_stem_can_be_included() {
    let user = Crate::new();
    user.write("calc.lr", "include \"a/x.lr\"; include \"b/x.lr\";")
        .write("a/x.lr", "use std::cmp::max;\nextern char { \"+\" = '+', Digit -> char = _ }")
        .write("b/x.lr", "pub rule Sum -> char { Digit, l:Sum \"+\" r:Digit => max(l, r) }")
        .write(
            "src/main.rs",
            &MAIN.replace("\"1+2\"", "\"1+2\".chars().map(|c| (Ok::<_, ()>(c), 0..0))"),
        );
    assert_eq!(user.cargo("run").success(), "Ok('2')\n");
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

#[test]
fn a_module_and_a_part_from_different_runs_do_not_compile() {
    let user: Crate = split_crate();
    user.write(
        "src/main.rs",
        "mod calc; fn main() { print!(\"{:?}\", calc::parse_sum(\"1+2\")); }",
    );
    let generate = |sums: &str| {
        user.write("parts/sums.lr", sums);
        let arguments = ["generate", "calc.lr", "-o", "src/calc.rs"];
        Outcome::of(command().current_dir(user.path()).args(arguments)).success();
        ["src/calc.rs", "src/calc.parts/sums.rs"]
            .map(|file| fs::read_to_string(user.path().join(file)).unwrap())
    };
    let [old_module, old_part] = generate(SUMS);
    let [module, part] = generate(&SUMS.replace("10", "20"));
    assert_has(part.lines().next().unwrap(), &["@generated by lrgen"]);
    assert_eq!(user.cargo("run").success(), "Ok(21)");

    let without_hash: &str = &part[..part.rfind("::lrgen_runtime").unwrap()];
    for (module, part) in [
        (&old_module, &*part),
        (&module, &old_part),
        (&module, without_hash),
        (&module, "use gone::Gone;"),
    ] {
        user.write("src/calc.rs", module).write("src/calc.parts/sums.rs", part);
        assert_has(&user.failure(), &["different runs of lrgen: generate the parser again"]);
    }
}

const CONFIGURED: &str = r#"
#[cfg(feature = "big-steps")] use std::primitive::u64 as Number;
#[cfg(not(feature = "big-steps"))] use std::primitive::u8 as Number;
#[cfg(target_os = "none")] include "missing.lr";
token Digit = r"[0-9]";
token Minus = "-";
precedence { left "-" "+"; }
#[cfg(any(unix, windows))] #[cfg(all())] rule One -> Number { Digit => 1 }
#[cfg(not(any(unix, windows)))] rule One -> Number { Digit => 2 }
rule Ten -> Number { Digit => 10 }
pub rule Sum -> Number {
    One,
    #[cfg(feature = "big-steps")] l:Sum "+" r:Ten => l + r + 1000,
    #[cfg(not(feature = "big-steps"))] l:Sum "+" r:One => l + r,
    #[cfg(feature = "big-steps")] l:Sum "-" r:Sum => l - r,
}"#;

fn with_feature() -> Crate {
    let user = Crate::new();
    user.change("Cargo.toml", "[workspace]", "[features]\nbig-steps = []\n[workspace]");
    user
}

#[test]
fn cfg_follows_cargos_features_and_target_without_warnings() {
    let user: Crate = with_feature();
    let plain: Outcome = user.write("calc.lr", CONFIGURED).cargo("run");
    assert!(!plain.err.contains("warning"), "{}", plain.err);
    assert_eq!(plain.success(), "Ok(2)\n");
    assert_eq!(user.cargo("run --features big-steps").success(), "Ok(1011)\n");
}

#[test]
fn a_committed_module_knows_its_configuration() {
    let (user, flags) = (
        with_feature(),
        ["--features", "other,big-steps", "--cfg", "unix", "--cfg", "target_os=\"linux\""],
    );
    user.write("src/calc.rs", &lrgen("generate", CONFIGURED, &flags).success());
    user.write(
        "src/main.rs",
        r#"mod calc; fn main() { println!("{:?}", calc::parse_sum("1+2")); }"#,
    );
    assert_eq!(user.cargo("run --features big-steps").success(), "Ok(1011)\n");
    assert_has(
        &user.failure(),
        &["generated where `feature = \"big-steps\"` is true: generate it again"],
    );
}

#[test]
fn a_restricted_rule_is_seen_only_where_it_says() {
    let user = Crate::new();
    let main = |call: &str| {
        format!(
            "mod outer {{ pub {} }}\nfn main() {{ let _ = outer::calc::{call}; }}",
            MAIN.lines().next().unwrap()
        )
    };
    user.write("calc.lr", "pub(crate) rule Sum { \"1\" } pub(super) rule Near { \"2\" } pub(in crate::outer) rule Far { () }");
    user.write("src/main.rs", &main("parse_sum(\"1\"); let _ = outer::calc::tokens(\"\")"))
        .cargo("check")
        .success();
    for function in ["parse_near", "parse_far"] {
        assert_has(
            &user.write("src/main.rs", &main(&format!("{function}(\"\")"))).failure(),
            &[function, "is private"],
        );
    }
}

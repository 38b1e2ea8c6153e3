//! The example beside `serde_json`.

use assert_cmd::cargo::cargo_bin_cmd;
use fastrand::Rng;
use json_example::Value;
use lrgen_runtime::ErrorKind;

fn to_serde(value: &Value) -> serde_json::Value {
    match value {
        Value::Null => serde_json::Value::Null,
        Value::Bool(value) => (*value).into(),
        Value::Number(text) => serde_json::from_str(text).unwrap(),
        Value::String(text) => text.as_ref().into(),
        Value::Array(items) => items.iter().map(to_serde).collect(),
        Value::Object(members) => {
            members.iter().map(|(key, value)| (key.as_ref(), to_serde(value))).collect()
        }
    }
}

/// Returns whether `text` is valid.
fn agree(text: &str) -> bool {
    let ours: Option<Value> = json_example::parse(text).ok();
    assert_eq!(ours.as_ref().map(to_serde), serde_json::from_str(text).ok(), "{text}");
    ours.inspect(|value| assert_eq!(json_example::parse(&value.to_string()).as_ref(), Ok(value)))
        .is_some()
}

const SCALARS: [&str; 16] = [
    "null",
    "true",
    "false",
    "0",
    "-0",
    "12.5e-3",
    "1E+400",
    "18446744073709551616",
    "\"\"",
    "\"é😀\"",
    r#""\ud83d\ude00""#,
    r#""\ud83d""#,
    r#""\u00e9\u0000""#,
    r#""\"\\\/\b\f\n\r\t""#,
    r#""\u+123""#,
    r#""\é""#,
];

fn document(random: &mut Rng, depth: usize) -> String {
    let parts = |random: &mut Rng, key: &str| {
        let parts: Vec<String> = (0..random.usize(..4))
            .map(|_| format!("{key}{}", document(random, depth + 1)))
            .collect();
        parts.join([",", " ,\r\n\t"][random.usize(..2)])
    };
    match random.usize(depth.min(4)..8) {
        0 | 2 => format!("[{}]", parts(random, "")),
        1 | 3 => format!("{{{}}}", parts(random, "\"k\": ")),
        _ => SCALARS[random.usize(..SCALARS.len())].to_owned(),
    }
}

#[test]
fn agrees_on_generated_documents_and_their_mutations() {
    let (mut random, mut valid): (Rng, usize) = (Rng::with_seed(8259), 0);
    for _ in 0..5000 {
        let mut characters: Vec<char> = document(&mut random, 0).chars().collect();
        valid += usize::from(agree(&String::from_iter(&characters)));
        let index: usize = random.usize(..characters.len());
        let noise = random
            .choice("[]{},:\"\\0.e- \n\u{1}ué".chars().collect::<Vec<char>>())
            .filter(|_| random.bool());
        characters.splice(index..index + random.usize(..2), noise);
        valid += usize::from(agree(&String::from_iter(&characters)));
    }
    assert!((2000..8000).contains(&valid), "{valid} of 10000 were valid");
}

#[test]
#[ignore = "needs Debian's iso-codes"]
fn agrees_on_iso_codes() {
    let files = std::fs::read_dir("/usr/share/iso-codes/json").unwrap();
    let valid = files
        .filter(|entry| agree(&std::fs::read_to_string(entry.as_ref().unwrap().path()).unwrap()));
    assert!(valid.count() >= 16);
}

#[test]
fn extreme_documents_do_not_overflow() {
    assert!(agree(&format!("\"{}\"", r"\né".repeat(250_000))));
    assert_eq!(json_example::parse(&"[".repeat(1_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn the_command_checks_every_file() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bad.json"), "[1,\n 2,]").unwrap();
    std::fs::write(folder.path().join("good.json"), "\u{feff}{ \"a\" :\r\n[1.50] }").unwrap();
    let run =
        cargo_bin_cmd!().current_dir(&folder).args(["--print", "bad.json", "good.json"]).assert();
    let run = run.code(1).stdout("{\"a\":[1.50]}\n");
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("bad.json:2:4"));
}

#[test]
fn lines_come_from_standard_input() {
    let run = |arguments: &[&str], input: &str| {
        cargo_bin_cmd!().args(arguments).write_stdin(input).assert()
    };
    let input: &str = "\u{feff}{ \"a\" : [1.50, null] }\r\n\n\"\\u00e9\"";
    run(&["--lines"], input).success().stdout("2\n");
    run(&["--lines", "--print"], input).success().stdout("{\"a\":[1.50,null]}\n\"é\"\n");
    let message: &str = "error: <stdin>:2:6: this number is too large for a 64-bit float\n";
    run(&["--lines", "--print"], "1\n[\"é\",1e999]\n").code(1).stdout("1\n").stderr(message);
}

//! Builds each grammar that LALRPOP takes under the current features, and its import, which must build too.

use std::fmt::Write;
use std::{env, fs, panic, path::PathBuf};

fn main() {
    let out = PathBuf::from(env::var("OUT_DIR").unwrap());
    let (mut modules, mut calls) = (String::new(), String::new());
    for path in fs::read_dir("grammars").unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().unwrap() != "lalrpop" {
            continue;
        }
        // Only a whole folder is processed under Cargo's features.
        let name: &str = path.file_stem().unwrap().to_str().unwrap();
        let folder: PathBuf = out.join(name);
        fs::create_dir_all(&folder).unwrap();
        fs::copy(&path, folder.join("theirs.lalrpop")).unwrap();
        let process = || lalrpop::Configuration::new().log_quiet().set_out_dir(&folder).process_dir(&folder).is_ok();
        if !panic::catch_unwind(process).unwrap_or(false) {
            continue;
        }
        let [source, imported] = ["lalrpop", "lr"].map(|ending| fs::read_to_string(path.with_extension(ending)).unwrap());
        let case: String = format!("{name}\n{source}\n{imported}");
        lrgen::compile(path.with_extension("lr")).expect(&case);
        for (module, file) in [("theirs", folder.join("theirs.rs")), ("ours", out.join(format!("{name}.rs")))] {
            writeln!(modules, "mod {module}_{name} {{ include!({file:?}); }}").unwrap();
        }
        let value: &str = if imported.contains("error_details") {
            "recover_items(text, log).value"
        } else {
            "parse_items(text, log).ok()"
        };
        writeln!(
            calls,
            "let parser = theirs_{name}::ItemsParser::new();
            compare({case:?}, &|text, log| parser.parse(log, text), &|text, log| ours_{name}::{value},
                &|text| ours_{name}::parse_items(text, &mut Vec::new()).err());"
        )
        .unwrap();
    }
    fs::write(out.join("cases.rs"), format!("{modules}fn main() {{ {calls} }}")).unwrap();
}

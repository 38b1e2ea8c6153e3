//! Compiles the test grammars and the random ones for each back end.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use lrgen::Result;
use lrgen::reference::Reference;
use lrgen_build_support::{in_out_dir, in_package, rerun_if_changed, write_if_changed};
use lrgen_tests::random::compiled::{self, Lexing};
use lrgen_tests::random::{self, featured, forking, named};
use lrgen_tests::{scanning, token_sets};

/// Each module of parsers, with its back end, and whether it has the code for debug builds.
const FORMS: [(&str, &str, bool); 2] = [("direct", "direct", false), ("table", "table", true)];

fn main() -> Result<()> {
    println!("cargo::rerun-if-env-changed=LRGEN_TEST_SCALE");
    let texts = |count: usize, case: fn(usize) -> compiled::Case| -> Vec<(String, bool)> {
        let cases = (0..count * random::scale()).map(case);
        cases.map(|case| (case.text, case.lexing == Lexing::Extern)).collect()
    };
    let (plain, forking) =
        (texts(compiled::COUNT, compiled::case), texts(forking::COUNT, forking::case));
    let named: Vec<(String, bool)> = texts(named::COUNT, named::case);
    let featured = (0..featured::COUNT * random::scale()).map(featured::case);
    let featured: Vec<(String, bool)> = featured.map(|case| (case.text, case.is_extern)).collect();
    for (form, back_end, is_debug) in FORMS {
        let module = |name: &str, text: &str| -> Result<String> {
            let file: String = format!("{form}/{name}.rs");
            let module: String = generate(&file, &format!("#![backend({back_end})] {text}"))?;
            write(&file, &module.replace("(debug_assertions)", &format!("({is_debug})")))?;
            Ok(format!("pub mod {name} {{ include!(concat!(env!(\"OUT_DIR\"), \"/{file}\")); }}\n"))
        };
        let mut items = String::new();
        for path in files("../grammars", "lr")? {
            items += &module(&stem(&path), &fs::read_to_string(&path)?)?;
        }
        let sets = [
            ("FEATURED", "Logged", &featured),
            ("FORKING", "Driver", &forking),
            ("NAMED", "Driver", &named),
            ("RANDOM", "Driver", &plain),
        ];
        for (set, driver, cases) in sets {
            let (maker, mut drivers): (String, String) = (driver.to_lowercase(), String::new());
            for (number, (text, is_extern)) in cases.iter().enumerate() {
                let name: String = format!("random_{}{number}", set.to_lowercase());
                items += &module(&name, text)?;
                writeln!(
                    drivers,
                    "{maker}!({name}, {}),",
                    if *is_extern { "letters" } else { "text" }
                )?;
            }
            writeln!(items, "pub const {set}: &[super::{driver}] = &[{drivers}];")?;
        }
        write(&format!("{form}.rs"), &items)?;
    }
    for (name, text) in token_sets::grammars() {
        let file: String = format!("token_sets/random_{name}.rs");
        write(&file, &generate(&file, &text)?)?;
    }
    write("token_sets.rs", &token_sets::index())?;
    for path in files("../oracles", "lr")? {
        let file: String = format!("oracles/{}.rs", stem(&path));
        write(&file, &generate(&file, &fs::read_to_string(&path)?)?)?;
    }
    random_scanners()
}

fn random_scanners() -> Result<()> {
    let (mut items, mut drivers): (String, String) = Default::default();
    for seed in 0..scanning::COUNT * random::scale() as u64 {
        let case = scanning::Case::new(seed, true);
        let text: &str = if case.reads_bytes { "bytes" } else { "text" };
        drivers += "[";
        for (form, back_end, is_debug) in FORMS {
            let (name, grammar) = (format!("{form}{seed}"), case.grammar());
            let file: String = format!("scanning/random_{name}.rs");
            let module: String = generate(&file, &format!("#![backend({back_end})] {grammar}"))?;
            write(&file, &module.replace("(debug_assertions)", &format!("({is_debug})")))?;
            writeln!(items, "mod {name} {{ include!(concat!(env!(\"OUT_DIR\"), \"/{file}\")); }}")?;
            write!(drivers, "scanning!({name}, {text}), ")?;
        }
        drivers += "],\n";
    }
    write("scanning.rs", &format!("{items}pub const DRIVERS: &[[Driver; 2]] = &[{drivers}];"))
}

fn files(folder: &str, extension: &str) -> Result<Vec<PathBuf>> {
    rerun_if_changed(Path::new(folder))?;
    let entries = fs::read_dir(in_package(Path::new(folder)))?;
    let mut paths: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    paths.retain(|path| path.extension() == Some(extension.as_ref()));
    paths.sort();
    Ok(paths)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().display().to_string()
}

/// Only a random grammar may have warnings.
fn generate(file: &str, text: &str) -> Result<String> {
    let module = Reference::new(text).and_then(|reference| {
        let is_clean: bool = file.contains("random") || reference.messages().is_empty();
        reference.module().filter(|_| is_clean).ok_or_else(|| reference.messages())
    });
    Ok(module.map_err(|messages| std::io::Error::other(format!("{file}:\n{messages}")))?)
}

fn write(file: &str, content: &str) -> Result<()> {
    write_if_changed(&in_out_dir(Path::new(file))?, content)
}

//! Generates the parsers: each back end of lrgen and of LALRPOP, and that of grmtools.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use cfgrammar::yacc::YaccKind;

const LUA: &str = "../../lrgen/examples/lua-example/lua.lr";
const CASTS: &str = "grammars/casts.lr";
const STATEMENTS: &str = "grammars/statements.lr";

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    for name in ["layered", "ranked", "json"] {
        let path = PathBuf::from(format!("grammars/{name}.lr"));
        with_each_back_end(&path, &out)?;
        with_recovery(&path, &out)?;
        with_names_turned(&path, &out)?;
    }
    with_lrgen(Path::new(STATEMENTS), "auto", "", &out)?;
    with_recovery(Path::new(STATEMENTS), &out)?;
    for path in [STATEMENTS, "grammars/json_owned.lr"] {
        with_lrgen(Path::new(path), "stream", "#![stream]", &out)?;
    }
    with_names_turned(Path::new(LUA), &out)?;
    with_each_back_end(Path::new(LUA), &out)?;
    with_lrgen(Path::new(CASTS), "auto", "", &out)?;
    with_lrgen(Path::new(CASTS), "table", "#![backend(table)]", &out)?;
    without_forks(&out)?;
    with_lrgen(Path::new("grammars/json.lr"), "contextual", "#![contextual]", &out)?;
    for path in [
        "grammars/external.lr",
        "grammars/json_owned.lr",
        "grammars/json_lines.lr",
        "grammars/blocks.lr",
        "grammars/toml.lr",
    ] {
        with_lrgen(Path::new(path), "auto", "", &out)?;
    }
    // The peers take `tokens` from a copy, so that their calls do not change how an lrgen row's
    // scanner is optimised.
    for path in ["grammars/layered.lr", "grammars/json.lr", CASTS, LUA] {
        with_lrgen(Path::new(path), "scanner", "#![backend(table)]", &out)?;
    }
    for name in ["expressions", "json", "lua"] {
        with_lalrpop(name, &out)?;
        lrpar::CTParserBuilder::<lrlex::DefaultLexerTypes<u16>>::new()
            .yacckind(YaccKind::Grmtools)
            .visibility(lrpar::Visibility::Public)
            .mod_name("grmtools")
            .grammar_path(format!("grammars/{name}.grmtools.y"))
            .output_path(out.join(format!("{name}_grmtools.rs")))
            .build()
            .map_err(|error| anyhow!("{error}"))?;
    }
    Ok(())
}

fn with_each_back_end(path: &Path, out: &Path) -> Result<()> {
    for back_end in ["auto", "direct", "table"] {
        with_lrgen(path, back_end, &format!("#![backend({back_end})]"), out)?;
    }
    Ok(())
}

fn with_recovery(path: &Path, out: &Path) -> Result<()> {
    with_lrgen(path, "recover_auto", "#![recover]", out)?;
    with_lrgen(path, "recover_table", "#![recover] #![backend(table)]", out)
}

/// A grammar that has names loses them, and one that has none gets one for its `pub` rule.
fn with_names_turned(path: &Path, out: &Path) -> Result<()> {
    let text: String = fs::read_to_string(path)?;
    let unnamed: String =
        text.split_inclusive('\n').filter(|line| !line.starts_with("#[name(")).collect();
    let turned: String = if unnamed == text {
        text.replace("pub rule", "#[name(\"a value\")] pub rule")
    } else {
        unnamed
    };
    let copy = out.join(format!("{}_turned.lr", path.file_stem().unwrap_or_default().display()));
    write_if_changed(&copy, &turned)?;
    with_lrgen(&copy, "auto", "", out)?;
    with_lrgen(&copy, "table", "#![backend(table)]", out)
}

/// A declarator in parentheses is the cause of all the forks.
fn without_forks(out: &Path) -> Result<()> {
    let text: String = fs::read_to_string(CASTS)?;
    let kept = text.lines().filter(|line| !line.contains("inner:Declarator"));
    let lines: Vec<&str> =
        kept.map(|line| line.split_once("] ").map_or(line, |parts| parts.1)).collect();
    write_if_changed(&out.join("casts_plain.lr"), &lines.join("\n"))?;
    lrgen::compile(out.join("casts_plain.lr"))
}

/// Compiles a copy of the grammar that starts with `options`, to `<stem>_<suffix>.rs`.
fn with_lrgen(path: &Path, suffix: &str, options: &str, out: &Path) -> Result<()> {
    println!("cargo::rerun-if-changed={}", path.display());
    let copy = out.join(format!("{}_{suffix}.lr", path.file_stem().unwrap_or_default().display()));
    write_if_changed(&copy, &format!("{options} {}", fs::read_to_string(path)?))?;
    lrgen::compile(copy)
}

fn with_lalrpop(name: &str, out: &Path) -> Result<()> {
    let text: String = fs::read_to_string(format!("grammars/{name}.lalrpop"))?;
    for (back_end, attribute) in [("lalrpop", ""), ("ascent", "#[recursive_ascent]")] {
        let copy = out.join(format!("{name}_{back_end}.lalrpop"));
        write_if_changed(&copy, &text.replacen("\ngrammar", &format!("\n{attribute} grammar"), 1))?;
        let mut lalrpop = lalrpop::Configuration::new();
        lalrpop.set_in_dir(out).set_out_dir(out).process().map_err(|error| anyhow!("{error}"))?;
    }
    Ok(())
}

/// Cargo watches the copies too.
fn write_if_changed(path: &Path, text: &str) -> Result<()> {
    if !fs::read_to_string(path).is_ok_and(|held| held == text) {
        fs::write(path, text)?;
    }
    Ok(())
}

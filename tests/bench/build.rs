//! Generates the parsers: both back ends of lrgen and of LALRPOP, and that of grmtools.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use cfgrammar::yacc::YaccKind;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    for path in [
        "grammars/layered.lr",
        "grammars/ranked.lr",
        "grammars/external.lr",
        "grammars/json.lr",
        "../../lrgen/examples/lua-example/lua.lr",
    ] {
        with_lrgen(Path::new(path), &out)?;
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

fn with_lrgen(path: &Path, out: &Path) -> Result<()> {
    println!("cargo::rerun-if-changed={}", path.display());
    for back_end in ["direct", "table"] {
        let copy =
            out.join(format!("{}_{back_end}.lr", path.file_stem().unwrap_or_default().display()));
        write_if_changed(&copy, &format!("#![backend({back_end})] {}", fs::read_to_string(path)?))?;
        lrgen::compile(copy)?;
    }
    Ok(())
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

//! Compiles the grammars of the manual, and lists its pages for rustdoc.

use std::fmt::Write;
use std::fs;
use std::io::Error;
use std::path::{Path, PathBuf};

use lrgen::Result;
use lrgen::reference::Reference;
use lrgen_build_support::{in_out_dir, in_package, rerun_if_changed, write_if_changed};

fn main() -> Result<()> {
    let mut doctests = String::new();
    for page in pages()? {
        compile_grammars(&fs::read_to_string(&page)?)?;
        let name: String = page.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let path: String = page.display().to_string();
        writeln!(doctests, "#[doc = include_str!({path:?})] mod {name} {{}}")?;
    }
    write("manual.rs", &doctests)
}

fn pages() -> Result<Vec<PathBuf>> {
    let (docs, readme) = (Path::new("../../docs"), Path::new("../../README.md"));
    rerun_if_changed(docs)?;
    rerun_if_changed(readme)?;
    let mut pages: Vec<PathBuf> = vec![in_package(readme)];
    for entry in fs::read_dir(in_package(docs))? {
        pages.push(entry?.path());
    }
    pages.retain(|path| path.extension() == Some("md".as_ref()));
    pages.sort();
    Ok(pages)
}

/// A block marked `lr` that starts with `// name.lr` is compiled to `name.rs`, as in a user's crate.
fn compile_grammars(markdown: &str) -> Result<()> {
    let mut parts: Vec<(&str, &str)> = Vec::new();
    for block in markdown.split("```lr\n").skip(1) {
        let text: &str = block.split("```").next().unwrap_or_default();
        let name = text.lines().next().and_then(|line| line.strip_prefix("// "));
        let name: &str = name.ok_or_else(|| Error::other(format!("this has no name:\n{text}")))?;
        if text.contains("pub rule") {
            let module: String = generate(text, &parts)
                .map_err(|messages| Error::other(format!("{name}:\n{messages}")))?;
            write(&name.replace(".lr", ".rs"), &module)?;
            parts.retain(|(name, _)| !text.contains(&format!("include {name:?}")));
        } else {
            parts.push((name, text));
        }
    }
    match parts.first() {
        Some((name, _)) => Err(Error::other(format!("nothing includes {name}")).into()),
        None => Ok(()),
    }
}

/// The module, or the messages if the grammar has even a warning.
fn generate(text: &str, parts: &[(&str, &str)]) -> std::result::Result<String, String> {
    let reference = Reference::including(text, parts)?;
    let messages: String = reference.messages();
    reference.module().filter(|_| messages.is_empty()).ok_or(messages)
}

fn write(file: &str, content: &str) -> Result<()> {
    write_if_changed(&in_out_dir(Path::new(file))?, content)
}

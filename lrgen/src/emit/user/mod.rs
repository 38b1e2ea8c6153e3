//! The first part of a generated file: the user's Rust, each piece on its line of the grammar.
//!
//! Rust has no `#line`. This is how rustc's messages and panics get the grammar's line numbers. The
//! Rust of an included file gets a file of its own, with the same stem, so that they name that too.

mod actions;
mod callbacks;
mod context;
mod externs;

use std::path::Path;

use super::module::Module;
use super::rust_text::{Depth, one_line, relocated};
use super::{ACTIONS, GENERATED, Generated, SourceMap};
use crate::collections::Map;
use crate::diagnostics::wording::quoted;
use crate::diagnostics::{Source, Span};
use crate::syntax::Snippet;

/// An item, with the offset in the grammar that its first line stands for.
type Piece = (usize, String);

/// The user's Rust, in the module and in its parts. The module's line 1 starts with `opening`.
pub fn code(module: &Module, source: &Source, folder: Option<&str>, opening: String) -> Generated {
    let import =
        |path: &Snippet| (path.span.start, format!("use {};", relocated(path, Depth::Actions)));
    let mut pieces: Vec<Piece> = module.grammar.rust.uses.iter().map(import).collect();
    pieces.extend(module.types.declarations.iter().cloned());
    pieces.extend(callbacks::functions(module));
    pieces.extend(externs::pieces(module));
    pieces.extend(actions::functions(module));
    let mut by_file: Map<&str, Vec<Piece>> = Map::default();
    for (offset, text) in pieces {
        let (file, span): (&Source, Span) = source.locate(Span::new(offset, offset));
        by_file.entry(&file.name).or_default().push((span.start, text));
    }

    let root: Vec<Piece> = by_file.remove(source.name.as_str()).unwrap_or_default();
    let (text, root_map): (String, SourceMap) = lay_out(root, &source.files()[0], opening);
    let mut code = Generated { module: text, parts: Vec::new(), source_maps: Vec::new() };
    for file in source.files() {
        let Some(pieces) = by_file.remove(file.name.as_str()) else { continue };
        let (text, map) = lay_out(pieces, file, format!("#[rustfmt::skip] {ACTIONS} {GENERATED}"));
        let Some(folder) = folder else {
            code.module += &text;
            continue;
        };
        let path: String = part_path(folder, file, &code.parts);
        let hash: u64 = fnv1a(&[&path, &text]);
        // clippy wants the digits of a long literal in groups.
        let hash: String = format!(
            "0x{}",
            [48, 32, 16, 0].map(|shift| format!("{:04x}", hash >> shift & 0xFFFF)).join("_")
        );
        if code.parts.is_empty() {
            code.module += "\n#[allow(dead_code)]\nstruct LrgenParts;\n";
        }
        code.module.extend(["\n::core::include!(", &quoted(&path), ");\n"]);
        code.module.extend(["::lrgen_runtime::require_part!(LrgenParts, ", &hash, ");\n"]);
        code.parts.push((
            path,
            format!("{text}\n#[rustfmt::skip]\n::lrgen_runtime::end_part!({hash});\n"),
        ));
        code.source_maps.push(map);
    }
    code.source_maps.push(root_map);
    code.module.extend(externs::classifier(module).map(|item| format!("\n{item}\n")));
    code
}

/// The FNV-1a hash, which is the same on every platform and with every version of Rust.
fn fnv1a(texts: &[&str]) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    texts.concat().bytes().fold(0xcbf2_9ce4_8422_2325, step)
}

/// The path of the part for `file`. Files of the same stem go in numbered folders, whatever their
/// case, which some systems ignore.
fn part_path(folder: &str, file: &Source, earlier: &[(String, String)]) -> String {
    let stem = Path::new(&file.name).file_stem().unwrap_or_default().display();
    let plain: String = format!("{folder}/{stem}.rs");
    if earlier.iter().any(|(path, _)| path.to_lowercase() == plain.to_lowercase()) {
        format!("{folder}/{}/{stem}.rs", earlier.len() + 1)
    } else {
        plain
    }
}

/// Appends each piece to `text`, on its line of `source`. `text` opens a call of `actions!`, and the
/// result closes that call.
fn lay_out(mut pieces: Vec<Piece>, source: &Source, mut text: String) -> (String, SourceMap) {
    pieces.sort_by_key(|&(offset, _)| offset);
    let lines: Vec<usize> = pieces.iter().map(|&(offset, _)| source.line(offset)).collect();
    let (mut line, mut items): (usize, Vec<(Span, usize)>) = (1, Vec::new());
    for (index, (offset, mut piece)) in pieces.into_iter().enumerate() {
        if line < lines[index] {
            text += &"\n".repeat(lines[index] - line);
            line = lines[index];
        } else {
            text.push(' ');
        }
        // The instances of a template share their lines, and only the last can spread over them.
        let height = |piece: &str| piece.matches('\n').count();
        if lines.get(index + 1).is_some_and(|&next| next < line + height(&piece)) {
            piece = one_line(piece);
        }
        line += height(&piece);
        items.push((Span::new(text.len(), text.len() + piece.len()), offset));
        text += &piece;
    }
    (text + "\n}\n", SourceMap { grammar: source.name.clone(), items })
}

//! The first part of a generated file: the user's Rust, each piece on its line of the grammar.
//!
//! Rust has no `#line`. This is how rustc's messages and panics get the grammar's line numbers.

mod actions;
mod callbacks;
mod externs;

use super::module::Module;
use super::rust_text::{Depth, one_line, relocated};
use crate::diagnostics::Source;
use crate::syntax::Snippet;

/// An item, with the offset in the grammar that its first line stands for.
type Piece = (usize, String);

/// The lines from the first one on, which starts with `opening`.
pub fn code(module: &Module, source: &Source, opening: String) -> String {
    let import =
        |path: &Snippet| (path.span.start, format!("use {};", relocated(path, Depth::Actions)));
    let mut pieces: Vec<Piece> = module.grammar.rust.uses.iter().map(import).collect();
    pieces.extend(module.types.declarations.iter().cloned());
    pieces.extend(callbacks::functions(module));
    pieces.extend(externs::pieces(module));
    pieces.extend(actions::functions(module));
    lay_out(pieces, source, opening) + &externs::classifier(module).unwrap_or_default()
}

fn lay_out(mut pieces: Vec<Piece>, source: &Source, mut text: String) -> String {
    pieces.sort_by_key(|&(offset, _)| offset);
    let lines: Vec<usize> = pieces.iter().map(|&(offset, _)| source.line(offset)).collect();
    let mut line: usize = 1;
    for (index, (_, mut piece)) in pieces.into_iter().enumerate() {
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
        text += &piece;
    }
    text + "\n"
}

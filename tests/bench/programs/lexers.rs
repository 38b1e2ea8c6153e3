//! Lexers that a user has written with logos, and that have nothing to do with lrgen.

use logos::{Lexer, Logos};

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Json {
    #[regex("null|true|false")]
    Constant,
    #[regex(r"[\[\]{}:,]")]
    Punctuation,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1F]|\\[^\x00-\x1F])*""#)]
    String,
}

#[derive(Logos)]
#[logos(skip r"[ \t\r\n\f\v]+")]
enum Lua {
    #[regex("and|break|do|else|elseif|end|false|for|function|goto|if|in|local", priority = 9)]
    #[regex("nil|not|or|repeat|return|then|true|until|while", priority = 9)]
    Keyword,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"\.?[0-9][0-9A-Za-z.]*")]
    Number,
    #[regex(r#""([^"\\\n]|\\(?s:.))*"|'([^'\\\n]|\\(?s:.))*'"#)]
    #[regex(r"\[=*\[", long_bracket)]
    String,
    #[regex(r"--([^\[\n][^\n]*|\[=*([^=\[\n][^\n]*)?)?", allow_greedy = true)]
    #[regex(r"--\[=*\[", long_bracket)]
    Comment,
    #[regex(r"[-+*/%^#&~|<>=(){}\[\];:,.]|//|<<|>>|[=~<>]=|::|\.\.\.?")]
    Punctuation,
}

fn long_bracket(lexer: &mut Lexer<Lua>) -> bool {
    let closer: String = lexer.slice().trim_start_matches('-').replace('[', "]");
    lexer.remainder().find(&closer).map(|start| lexer.bump(start + closer.len())).is_some()
}

/// Depends on the kind and the place of every token.
fn checksum<'src, T>(source: &'src str, kind: impl Fn(T) -> usize) -> Option<usize>
where
    T: Logos<'src, Source = str, Extras = ()>,
{
    T::lexer(source).spanned().try_fold(0, |sum: usize, (token, span)| {
        Some(sum.rotate_left(1) ^ (kind(token.ok()?) + span.end))
    })
}

fn main() {
    match &*crate::harness::entry() {
        "JSON" => crate::harness::work(|source| checksum(source, |token: Json| token as usize)),
        _ => crate::harness::work(|source| checksum(source, |token: Lua| token as usize)),
    }
}

//! Line ends and indentation, and recovery where the lexer has a state.

use lrgen_runtime::{ErrorKind, ParseError};

const PROGRAM: &str = "a = f(b,\n  c)\nif a: # why\n  while while:\n\n      # odd\n    b = \"x{ [c,\nd] }\"\n  c = \\\nd\ne = e\n";
const PRINTED: &str = "a=f(b,c); if a {while while {b=<x[C,D]>;} c=d;} e=e;";

fn parsed(source: &str) -> Result<String, ParseError> {
    both!(blocks::parse_file(source))
}

/// The value, and each error with the text that it points at.
fn mended(source: &str) -> (String, Vec<String>) {
    let recovered = both!(blocks::recover_file(source));
    let errors =
        recovered.errors.iter().map(|error| format!("{:?} {error}", &source[error.span()]));
    (recovered.value.unwrap_or_default(), errors.collect())
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    for source in [
        PROGRAM.to_owned(),
        format!("\u{feff}{PROGRAM}"),
        PROGRAM.replace('\n', "\r\n"),
        PROGRAM.replace('\n', "\r"),
        PROGRAM.replace("\n  c =", "\n\x0C\\\n \x0C\\\n  c ="),
        PROGRAM.replace("\nif", "\n\x0C\n\x0Cif").replace("\n  c =", "\n \x0C  c ="),
        PROGRAM.trim_end().to_owned(),
        format!("\n  \n{PROGRAM}   # last"),
        PROGRAM.replace("  ", "\t"),
    ] {
        assert_eq!(parsed(&source).as_deref(), Ok(PRINTED), "{source:?}");
    }
    assert_eq!(parsed("if a:\r  b = c\rd = e").unwrap(), "if a {b=c;} d=e;");
    assert_eq!(parsed("\u{feff}if a:\n b = c").unwrap(), "if a {b=c;}");
}

#[test]
fn a_faulty_indentation_is_an_error_that_names_its_cause() {
    for (source, span, cause) in [
        ("if a:\n    b = c\n  d = e\n", 16..18, "matches the indentation of no enclosing block"),
        ("if a:\n\tb = c\n        d = e\n", 13..21, "mixes tabs and spaces"),
        ("if a:\n    if b:\n\td = e\n", 16..17, "mixes tabs and spaces"),
    ] {
        let error: ParseError = parsed(source).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Indentation, span));
        assert!(error.to_string().contains(cause), "{error}");
    }
    let said = |source: &str| parsed(source).unwrap_err().to_string();
    assert!(said("a = b\n  c = d\n").ends_with("found an indent"));
    assert_eq!(said("if a:\nb = c\n"), "expected an indent, found `b`");
    assert_eq!(said("if a\n"), "expected `(` or `:`, found end of line");
}

#[test]
fn more_lines_may_complete_a_block_or_a_bracket_but_not_a_line() {
    for (source, is_incomplete) in [
        ("if a:\n", true),
        ("if a:\n b = f(\n", true),
        ("a =", true),
        ("a =\n", false),
        ("a = b \\\n", true),
        ("a = b\n\\\r\n", true),
    ] {
        assert_eq!(parsed(source).unwrap_err().is_incomplete(), is_incomplete, "{source:?}");
    }
}

#[test]
fn a_joined_line_must_have_a_next_one() {
    let error: ParseError = parsed("a = b \\\n").unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.span()),
        ("unclosed line continuation `\\`", 6..8)
    );
    assert_eq!(mended("a = b \\\n").0, "a=b;");
    assert_eq!(mended("a = b \\\n").1.len(), 1);
    for source in ["a = b \\\n\n", "a = b \\\n ", "a = b \\\n# c", "a = b # \\\n"] {
        assert_eq!(parsed(source).as_deref(), Ok("a=b;"), "{source:?}");
    }
}

#[test]
fn one_slip_under_layout_is_one_error() {
    let rest: &str = "if b:\n  c = d\n  if e:\n    f = g\nh = i\n";
    for (slip, value, error) in [
        ("a = f(x, y\n", "a=f(x,y);", "insert `)`"),
        ("a = [x,\n  y\n", "a=[x,y];", "insert `]`"),
        ("a = [x]]\n", "a=[x];", "delete `]`"),
        ("a = \"x{y\"\n", "a=<xY>;", "insert `}`"),
        ("a = \"x\n", "a=<x>;", "insert `\"`"),
        ("a = b c = d\n", "a=b; c=d;", "insert end of line"),
        ("if a\n  x = y\n", "if a {x=y;}", "insert `:`"),
        ("a = b\n  x = y\n  z = z\n", "a=b; x=y; z=z;", "delete an indent"),
        ("if a:\n    x = y\n   z = z\n   w = w\n", "if a {x=y; z=z; w=w;}", "no enclosing block"),
        ("if a:\n\tx = y\n        z = z\n", "if a {x=y; z=z;}", "width of a tab"),
    ] {
        let (found, errors) = mended(&format!("{slip}{rest}"));
        assert_eq!(found, format!("{value} if b {{c=d; if e {{f=g;}}}} h=i;"), "{errors:?}");
        assert!(errors.len() == 1 && errors[0].ends_with(error), "{errors:?}");
    }
}

#[test]
fn any_closer_that_is_left_out_is_one_error() {
    let source: String = format!(
        "{PROGRAM}if g([h]):\n  i = [j(k), [l], \"{{m(n)}} o\"]\n  p = q(r,)\ns = [t]\nu = v(w)\n"
    )
    .repeat(2);
    for (offset, _) in source.match_indices([')', ']', '}']) {
        let broken: String = [&source[..offset], &source[offset + 1..]].concat();
        let (value, errors) = mended(&broken);
        assert!(errors.len() == 1 && !value.is_empty(), "{errors:?} in\n{broken}");
    }
}

#[test]
fn the_error_token_gives_up_an_unclosed_bracket_and_skips_a_stray_block() {
    let recovered = |source: &'static str| {
        let recovered = both!(block_errors::recover_file(source.as_bytes()));
        (recovered.value.unwrap_or_default(), recovered.errors.len())
    };
    assert_eq!(recovered("a(b,\n  c\nd\ne:\n  f\ng\n"), ("?;d;{f;}g;".to_owned(), 1));
    assert_eq!(recovered("e:\n  f(a b\n  g\nh\n"), ("{?;g;}h;".to_owned(), 1));
    assert_eq!(recovered("a\n  b\n  c\nd\ne\n"), ("a;?;c;d;e;".to_owned(), 1));
    assert_eq!(recovered("e:\n  f(a"), ("{?;}".to_owned(), 1));
}

#[test]
fn an_inserted_or_deleted_token_changes_the_mode() {
    let recovered = |source: &'static str| {
        let recovered = both!(interpolation::recover_file(source));
        let errors = recovered
            .errors
            .iter()
            .map(|error| error.to_string().rsplit("; ").next().unwrap().to_owned());
        (recovered.value.unwrap_or_default().join(" "), errors.collect::<Vec<String>>())
    };
    assert_eq!(
        recovered(r#""a {b"; x; "c"; y; "d"; z;"#),
        ("a B X c Y d Z".to_owned(), vec!["insert `}`".to_owned()])
    );
    assert_eq!(
        recovered(r#"x"; y; z; w; v;"#),
        ("X Y Z W V".to_owned(), vec!["delete `\"`".to_owned()])
    );
}

#[test]
fn a_trace_shows_the_tokens_that_layout_makes() {
    let symbols: Vec<String> = both!({
        let mut stacks: Vec<String> = Vec::new();
        blocks::trace_file("if a:\n b = c", |step| {
            stacks.extend(step.symbols().next_back().map(str::to_owned));
        })
        .unwrap();
        stacks
    });
    let made =
        symbols.iter().filter(|name| ["Newline", "Indent", "Dedent"].contains(&name.as_str()));
    assert!(made.eq(["Newline", "Indent", "Newline", "Dedent"]), "{symbols:?}");
}

//! What is left to do after an import, and what will differ.

use super::Analysis;
use super::tree::{Grammar, Rule};
use crate::collections::distinct;
use crate::diagnostics::wording::printable;
use crate::diagnostics::{Source, Span};
use crate::grammar::snake_case;

const WIDTH: usize = 96;
/// Types of parameters that are surely no mutable reference in disguise.
const PLAIN_TYPES: [&str; 9] = ["bool", "char", "i32", "i64", "u8", "u16", "u32", "u64", "usize"];

/// Prose, and any lines of code below it.
type Point = (String, Vec<String>);

pub fn advice(analysis: &Analysis, source: &Source) -> String {
    let path = std::path::Path::new(&source.name);
    let stem: String = if source.name == "<stdin>" {
        "grammar".to_owned()
    } else {
        path.file_stem().unwrap_or_default().display().to_string()
    };
    let steps = [
        Some(build(analysis, &stem)),
        adapter(analysis),
        Some(calls(analysis)),
        Some(errors(analysis)),
    ];
    let steps =
        steps.into_iter().flatten().chain(further_steps(analysis).map(|prose| (prose, Vec::new())));
    let mut text: String = "To finish the move:\n".to_owned();
    text.extend((1..).zip(steps).map(|(number, step)| point(&format!("{number}."), &step)));
    text += "\nWhat will differ:\n";
    text.extend(differences(analysis, source).map(|prose| point(" -", &(prose, Vec::new()))));
    text
}

fn point(bullet: &str, (prose, code): &Point) -> String {
    let (mut text, mut width): (String, usize) = (format!("\n{bullet}"), bullet.len());
    let mut is_in_code: bool = false;
    let words = prose.split(|character: char| {
        is_in_code ^= character == '`';
        character == ' ' && !is_in_code
    });
    for word in words.map(printable) {
        if width + word.len() >= WIDTH {
            (text, width) = (text + "\n  ", 2);
        }
        width += 1 + word.len();
        text.extend([" ", &word]);
    }
    text.push('\n');
    text.extend(code.iter().map(|line| format!("       {}\n", printable(line))));
    text
}

fn build(analysis: &Analysis, stem: &str) -> Point {
    let Analysis { grammar, usage, .. } = analysis;
    let keeps_utilities: bool = grammar.is_fallible()
        || usage.reads_recovery
        || analysis.imports.uses.iter().any(|line| line.contains("lalrpop_util"))
        || grammar.tokens.iter().any(|token| token.text == "lalrpop_util");
    let utilities: &str = if keeps_utilities {
        "Keep `lalrpop-util`: the actions use its types."
    } else {
        "The grammar no longer needs `lalrpop-util`."
    };
    let lighter: &str = if grammar.token_type().is_some() {
        " With your own lexer, `lrgen` builds sooner with `default-features = false`."
    } else {
        ""
    };
    let prose = format!(
        "Save the output as `{stem}.lr`. In Cargo.toml, put `lrgen` in place of `lalrpop`, and depend on \
         `lrgen-runtime`.{lighter} {utilities} The build script and the module become:"
    );
    let module: String = snake_case(stem).replace(|letter: char| !letter.is_alphanumeric(), "_");
    (
        prose,
        vec![
            format!(
                "fn main() -> lrgen::Result<()> {{ lrgen::compile({:?}) }}",
                format!("src/{stem}.lr")
            ),
            format!(
                "mod {module} {{ include!(concat!(env!(\"OUT_DIR\"), {:?})); }}",
                format!("/{stem}.rs")
            ),
        ],
    )
}

fn adapter(analysis: &Analysis) -> Option<Point> {
    analysis.grammar.token_type()?;
    let locations: &str = &analysis.names.added.locations;
    let (mut code, mut prose): (Vec<String>, String) = (Vec::new(), "Adapt the lexer.".to_owned());
    let (item, span, nowhere): (&str, String, String) = if analysis.has_own_locations() {
        code.push(format!("let {locations} = lrgen_runtime::Locations::new();"));
        prose +=
            " Spans become numbers, and `Locations::get` gives the location for each end of one.";
        (
            "(start, token, end)",
            format!("{locations}.span(start, end)"),
            format!("{locations}.span(Default::default(), Default::default())"),
        )
    } else if analysis.grammar.external.as_ref()?.location.is_none() {
        ("token", "0..0".to_owned(), "0..0".to_owned())
    } else if analysis.types.has_offsets() {
        ("(start, token, end)", "start..end".to_owned(), "0..0".to_owned())
    } else {
        ("(_, token, _)", "0..0".to_owned(), "0..0".to_owned())
    };
    prose += " Its error must be `Debug + Send + Sync + 'static`. If it has none, put `.map(Ok::<_, ()>)` first:";
    code.extend([
        "let tokens = lexer.map(|item| match item {".to_owned(),
        format!("    Ok({item}) => (Ok(token), {span}),"),
        format!("    Err(error) => (Err(error), {nowhere}),"),
        "});".to_owned(),
    ]);
    Some((prose, code))
}

fn calls(analysis: &Analysis) -> Point {
    let Analysis { grammar, names, usage, .. } = analysis;
    let (theirs, ours): (&str, &str) =
        if grammar.token_type().is_some() { ("lexer", "tokens") } else { ("input", "input") };
    let declared = grammar.header.parameters.iter().map(|(name, _)| name.text.clone());
    let added = analysis
        .added_parameters()
        .into_iter()
        .map(|(name, _)| if name == "input" { name.to_owned() } else { format!("&{name}") });
    let theirs: String =
        declared.clone().chain([theirs.to_owned()]).collect::<Vec<String>>().join(", ");
    let ours: String = [ours.to_owned()]
        .into_iter()
        .chain(declared)
        .chain(added)
        .collect::<Vec<String>>()
        .join(", ");
    let verb: &str = if usage.has_recovery { "recover" } else { "parse" };
    let call = |rule: &Rule| {
        let (old, new): (&str, String) =
            (&rule.name.text, snake_case(names.spell(&rule.name.text)));
        [format!("{verb}_{new}({ours})"), format!("    // was: {old}Parser::new().parse({theirs})")]
    };
    let prose: &str = if usage.has_recovery {
        "Change the calls. `!` works only under `recover_*`, which returns the `value`, if there is one, \
         and all the `errors`. Without a value, the last of those is the one that LALRPOP would return:"
    } else {
        "Change the calls:"
    };
    (
        prose.to_owned(),
        grammar.rules.iter().filter(|rule| rule.visibility.is_some()).flat_map(call).collect(),
    )
}

fn errors(analysis: &Analysis) -> Point {
    let grammar: &Grammar = analysis.grammar;
    let mut prose: String = "An error is a `lrgen_runtime::ParseError`, with `span()`, `expected()`, `found()` and `render(..)`.".to_owned();
    if grammar.token_type().is_some() {
        prose += " `into_lexer_error()` gives that of the lexer, and `found_token()` the token, if that borrows nothing.";
    }
    if grammar.is_fallible() {
        prose += " `into_action_error()` gives that of a `=>?`, which is still a `lalrpop_util::ParseError`.";
    }
    (prose, Vec::new())
}

fn further_steps(analysis: &Analysis) -> impl Iterator<Item = String> {
    let grammar: &Grammar = analysis.grammar;
    let attributes = grammar.inner_attributes.iter().map(|&span| {
        format!(
            "`{}` is left out: put it at the start of the module, before the `include!`.",
            grammar.slice(span)
        )
    });
    let may_be_alias = move |span: Span| {
        let text: &str = grammar.slice(span);
        !text.starts_with('&')
            && !PLAIN_TYPES.contains(&text)
            && !analysis.package.is_mutable_alias(grammar.tokens_in(span))
    };
    let parameters = grammar.header.parameters.iter().filter(move |(_, span)| may_be_alias(*span));
    let parameters = parameters.map(|(name, _)| {
        format!(
            "If the type of `{}` is another name for a `&mut`, write `#[reborrow]` before it.",
            name.text
        )
    });
    let version =
        (analysis.usage.reads_recovery && analysis.package.utilities.is_none()).then(|| {
            let name: &str = &analysis.names.added.recovery;
            format!(
                "With a `lalrpop-util` before 0.20, write `UnrecognizedEOF` in the rule `{name}`."
            )
        });
    let alloc = (analysis.imports.lacks_alloc)
        .then(|| "Add `extern crate alloc;` to the root of the crate.".to_owned());
    attributes.chain(parameters).chain(version).chain(alloc)
}

fn differences(analysis: &Analysis, source: &Source) -> impl Iterator<Item = String> {
    let Analysis { grammar, usage, lexicon, .. } = analysis;
    let lines = |spans: &[Span]| {
        let lines: Vec<String> = distinct(spans.iter().map(|span| source.line(span.start)))
            .iter()
            .map(usize::to_string)
            .collect();
        format!(
            "{} {} of the LALRPOP file",
            if lines.len() == 1 { "line" } else { "lines" },
            lines.join(", ")
        )
    };
    let doubtful: &[Span] = &analysis.locations.doubtful;
    let conditions =
        grammar.alternatives().filter_map(|(_, alternative)| alternative.condition.as_ref());
    let regexes: Vec<Span> =
        conditions.filter(|condition| condition.is_regex).map(|condition| condition.span).collect();
    let points: [Option<String>; 6] = [
        Some("Syntax errors are worded differently, and list exactly the tokens that could have come.".to_owned()),
        (!doubtful.is_empty()).then(|| format!(
            "Spans, at empty symbols: LALRPOP may put one at the start of the next token, where lrgen puts it \
             at the end of the last. That can move the `@L` or `@R` on {}.", lines(doubtful))),
        (usage.reads_recovery && grammar.token_type().is_none()).then(|| "The number in each `Token` of an `ErrorRecovery` is 0.".to_owned()),
        (!regexes.is_empty()).then(|| format!("A condition with a regex now lists the arguments that it matches, on {}.", lines(&regexes))),
        lexicon.is_narrowed.then(|| "The package has LALRPOP's feature `unicode` off, so classes such as `\\s` are written out for ASCII.".to_owned()),
        lexicon.had_empty_token.then(|| "A token is never empty, so each regex that could match nothing is rewritten.".to_owned()),
    ];
    let attributes = grammar.header.attributes.iter().map(|attribute| {
        format!("`#[{}]` is left out: lrgen chooses its algorithm and its back end, and the language is the same.", attribute.name)
    });
    points.into_iter().flatten().chain(attributes)
}

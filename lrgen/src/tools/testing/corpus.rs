//! Reads a file of cases in tree-sitter's format: a header between two rows of `=`, an input, a row
//! of `-`, and a tree.

use std::ops::Range;

use crate::diagnostics::wording::{closest, did_you_mean};

const ATTRIBUTES: [&str; 6] = [":cst", ":error", ":fail-fast", ":language", ":platform", ":skip"];

/// What is wrong with some bytes of a corpus.
#[derive(Clone, Debug)]
pub struct Flaw {
    pub message: String,
    pub span: Range<usize>,
}

impl Flaw {
    pub fn new(message: impl Into<String>, span: Range<usize>) -> Self {
        Self { message: message.into(), span }
    }
}

/// The ranges are bytes of the corpus.
pub struct Case<'a> {
    pub name: Line<'a>,
    pub attributes: Attributes<'a>,
    /// All between the header and the divider, but for its last line break.
    pub input: Range<usize>,
    /// All from the end of the divider's text to the next header.
    pub tree: Range<usize>,
    /// The line break of the header.
    pub line_end: &'a str,
}

#[derive(Default)]
pub struct Attributes<'a> {
    pub is_skipped: bool,
    pub expects_error: bool,
    pub fails_fast: bool,
    platforms: Vec<&'a str>,
    languages: Vec<&'a str>,
}

impl<'a> Attributes<'a> {
    fn add(&mut self, line: Line<'a>) -> Result<(), Flaw> {
        let text: &str = line.text.trim();
        let call = text.strip_suffix(')').and_then(|call| call.split_once('('));
        match call.map_or((text, None), |(name, argument)| (name, Some(argument.trim()))) {
            // The form of such a tree is tree-sitter's own.
            (":skip" | ":cst", None) => self.is_skipped = true,
            (":error", None) => self.expects_error = true,
            (":fail-fast", None) => self.fails_fast = true,
            (":platform", Some(platform)) => self.platforms.push(platform),
            (":language", Some(language)) => self.languages.push(language),
            (name, _) => {
                let similar: Option<&str> =
                    closest(name, ATTRIBUTES).filter(|&known| known != name);
                let hint: String =
                    similar.map_or(String::new(), |known| format!(": {}", did_you_mean(known)));
                return Err(Flaw::new(
                    format!("there is no attribute `{text}`{hint}"),
                    line.span(),
                ));
            }
        }
        Ok(())
    }

    /// Whether the case is for this machine, and for the grammar whose file has the stem `language`.
    pub fn apply_to(&self, language: &str) -> bool {
        let allows = |listed: &[&str], name: &str| {
            listed.is_empty() || listed.iter().any(|entry| entry.eq_ignore_ascii_case(name))
        };
        !self.is_skipped
            && allows(&self.platforms, std::env::consts::OS)
            && allows(&self.languages, language)
    }
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    start: usize,
    /// The offset after its line break.
    end: usize,
}

impl<'a> Line<'a> {
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The length of the row of three or more `sign` that it starts with, and what follows that.
    fn row(self, sign: char) -> Option<(usize, &'a str)> {
        let suffix: &str = self.text.trim_start_matches(sign);
        Some((self.text.len() - suffix.len(), suffix.trim_end())).filter(|&(length, _)| length >= 3)
    }

    fn is_blank(self) -> bool {
        self.text.trim().is_empty()
    }

    fn is_attribute(self) -> bool {
        self.text.trim_start().starts_with(':')
    }
}

fn lines(corpus: &str) -> Vec<Line<'_>> {
    let mut start: usize = corpus.len() - corpus.trim_start_matches('\u{feff}').len();
    let next = || {
        let rest: &str = corpus.get(start..).filter(|rest| !rest.is_empty())?;
        let (text, after) = rest.split_at(rest.find(['\r', '\n']).unwrap_or(rest.len()));
        let end: usize =
            start + text.len() + if after.starts_with("\r\n") { 2 } else { after.len().min(1) };
        Some(Line { text, start: std::mem::replace(&mut start, end), end })
    };
    std::iter::from_fn(next).collect()
}

/// The number of lines of the header that `lines` start with, if its rows end in `suffix`.
fn header_length(lines: &[Line], suffix: &str) -> Option<usize> {
    let is_row = |line: &Line| line.row('=').is_some_and(|row| row.1 == suffix);
    let (_, rest) = lines.split_first().filter(|(first, _)| is_row(first))?;
    let inside: &[Line] = &rest[..rest.iter().position(|line| line.row('=').is_some())?];
    let name_length: usize = inside.iter().take_while(|line| !line.is_blank()).count();
    let is_header: bool = name_length > 0
        && is_row(&rest[inside.len()])
        && inside[name_length..].iter().all(|line| line.is_blank() || line.is_attribute());
    is_header.then_some(inside.len() + 2)
}

/// Each case, or what is wrong with it.
pub fn cases(corpus: &str) -> Vec<Result<Case<'_>, Flaw>> {
    let lines: Vec<Line> = lines(corpus);
    let Some((first, (_, suffix))) =
        lines.iter().enumerate().find_map(|(index, line)| Some((index, line.row('=')?)))
    else {
        return Vec::new();
    };
    let (mut headers, mut next): (Vec<Range<usize>>, usize) = (Vec::new(), first);
    while next < lines.len() {
        let header: Option<Range<usize>> =
            header_length(&lines[next..], suffix).map(|length| next..next + length);
        next = header.as_ref().map_or(next + 1, |header| header.end);
        headers.extend(header);
    }
    let mut cases: Vec<Result<Case, Flaw>> = Vec::new();
    if headers.first().is_none_or(|header| header.start != first) {
        let message: &str = "this starts no header: a name and another row of `=` must follow";
        cases.push(Err(Flaw::new(message, lines[first].span())));
    }
    let ends = headers.iter().skip(1).map(|header| header.start).chain([lines.len()]);
    let bodies = headers
        .iter()
        .zip(ends)
        .map(|(header, end)| (&lines[header.clone()], &lines[header.end..end]));
    cases.extend(bodies.map(|(header, body)| case(corpus, header, body, suffix)));
    cases
}

fn case<'a>(
    corpus: &'a str,
    header: &[Line<'a>],
    body: &[Line],
    suffix: &str,
) -> Result<Case<'a>, Flaw> {
    let (name, mut attributes): (Line, Attributes) = (header[1], Attributes::default());
    header[2..]
        .iter()
        .filter(|line| line.is_attribute())
        .try_for_each(|&line| attributes.add(line))?;
    // The input may have such rows too, so the longest counts, and of those the last.
    let rows = body.iter().enumerate().filter_map(|(index, line)| {
        line.row('-').filter(|row| row.1 == suffix).map(|(length, _)| (length, index))
    });
    let message: &str = "this case has no row of `---` between its input and its tree";
    let (_, divider) = rows.max().ok_or_else(|| Flaw::new(message, name.span()))?;
    let start: usize = body[0].start;
    Ok(Case {
        name,
        attributes,
        input: start..body[..divider].last().map_or(start, |last| last.span().end),
        tree: body[divider].span().end..body[body.len() - 1].end,
        line_end: &corpus[name.span().end..name.end],
    })
}

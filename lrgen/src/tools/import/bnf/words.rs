//! Parts the symbols that a book prints with no blank between them, as in `TE'` and `aSb`.
//!
//! A word is parted only where nonterminals with a capital are in it, and all the rest is single letters
//! or known terminals. So `id`, `IF` and `while` stay whole.

use super::lines::{Kind, Line, Piece};
use crate::collections::{Set, group};
use crate::diagnostics::wording::{closest, quoted};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source, Span};

/// The most bytes of a word that is parted.
const LONGEST: usize = 64;
/// The most names that are compared with every nonterminal.
const MOST_SUSPECTS: usize = 100;

struct Vocabulary<'a> {
    nonterminals: &'a Set<String>,
    /// The words without a nonterminal, and the single letters beside one.
    terminals: Set<String>,
    /// Some word of the file has a nonterminal with a letter beside it.
    is_tight: bool,
    /// The terminals in angle brackets that may be misspelt nonterminals: the first that stand only once.
    suspects: Set<String>,
}

pub fn part(
    source: &Source,
    lines: &mut [Line],
    nonterminals: &Set<String>,
    diagnostics: &mut Diagnostics,
) {
    let angled = lines
        .iter()
        .flat_map(|line| &line.body)
        .filter(|piece| piece.kind == Kind::Angled && !nonterminals.contains(&piece.text));
    let lone = group(angled.map(|piece| (&piece.text, ())))
        .into_iter()
        .filter(|(_, uses)| uses.len() == 1);
    let suspects: Set<String> = lone.take(MOST_SUSPECTS).map(|(text, _)| text.clone()).collect();
    let mut vocabulary =
        Vocabulary { nonterminals, terminals: Set::default(), is_tight: false, suspects };
    for piece in lines.iter().flat_map(|line| &line.body).filter(|piece| piece.kind == Kind::Word) {
        let runs: Vec<&str> = vocabulary.runs(&piece.text);
        let is_whole: bool = runs.len() == 1;
        // In `T'` and `E1`, what follows the nonterminal may well be a part of a name.
        let is_numbered: bool =
            matches!(runs[..], [_, suffix] if suffix.starts_with(char::is_numeric));
        let is_lone_letter = |run: &str| run.chars().count() == 1 && run != "'" && !is_numbered;
        for run in runs.into_iter().filter(|run| is_whole || is_lone_letter(run)) {
            vocabulary.is_tight |= !is_whole && !nonterminals.contains(run);
            vocabulary.terminals.insert(run.to_owned());
        }
    }
    for line in lines {
        let pieces = std::mem::take(&mut line.body).into_iter();
        line.body =
            pieces.flat_map(|piece| vocabulary.pieces(source, piece, diagnostics)).collect();
    }
}

impl Vocabulary<'_> {
    /// `word` as its nonterminals and the runs between them, or whole if it has another capital.
    fn runs<'w>(&self, word: &'w str) -> Vec<&'w str> {
        let (mut runs, mut rest): (Vec<&str>, &str) = (Vec::new(), word);
        while !rest.is_empty() {
            let is_name =
                |&end: &usize| rest.get(..end).is_some_and(|name| self.nonterminals.contains(name));
            let length: Option<usize> = match rest.find(char::is_uppercase) {
                _ if word.len() > LONGEST || self.nonterminals.contains(word) => None,
                Some(0) => (1..=rest.len()).rev().find(is_name),
                capital => capital.or(Some(rest.len())),
            };
            let Some(length) = length else { return vec![word] };
            runs.push(&rest[..length]);
            rest = &rest[length..];
        }
        runs
    }

    fn is_known(&self, symbol: &str) -> bool {
        self.nonterminals.contains(symbol) || self.terminals.contains(symbol)
    }

    /// The letters of `run`, if each is a terminal.
    fn letters<'w>(&self, run: &'w str) -> Option<Vec<&'w str>> {
        let letters: Vec<&str> = run.split_inclusive(|_| true).collect();
        let is_terminal = |letter: &&str| {
            self.terminals.contains(*letter) && !self.nonterminals.contains(*letter)
        };
        letters.iter().all(is_terminal).then_some(letters)
    }

    /// None if `word` has nonterminals in it, and it is unclear what else.
    fn symbols<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        if self.nonterminals.contains(word) {
            return Some(vec![word]);
        }
        if word.contains('-') && word.split('-').all(|side| self.is_known(side)) {
            return Some(word.split('-').flat_map(|side| ["-", side]).skip(1).collect());
        }
        let runs: Vec<&str> = self.runs(word);
        let mut symbols: Vec<&str> = Vec::new();
        for run in &runs {
            let letters: Option<Vec<&str>> = self.letters(run).filter(|_| self.is_tight);
            symbols.extend(letters.or_else(|| self.is_known(run).then(|| vec![*run]))?);
        }
        Some(symbols)
    }

    fn pieces(&self, source: &Source, piece: Piece, diagnostics: &mut Diagnostics) -> Vec<Piece> {
        let Piece { kind, text, span } = &piece;
        let doubt = || {
            Diagnostic::warning(Code::Syntax, format!("`{text}` is read as one terminal")).at(*span)
        };
        let symbols: Vec<&str> = match kind {
            Kind::Word => self.symbols(text).unwrap_or_else(|| {
                let help = format!("put blanks between its symbols, or write `{}`", quoted(text));
                diagnostics.push(doubt().note("it has a nonterminal in it").help(help));
                vec![text]
            }),
            Kind::Angled if self.nonterminals.contains(text) => vec![text],
            Kind::Angled if self.nonterminals.contains(&text[1..text.len() - 1]) => {
                vec!["<", &text[1..text.len() - 1], ">"]
            }
            Kind::Angled => {
                let names = self.nonterminals.iter().map(String::as_str);
                let similar: Option<&str> =
                    self.suspects.contains(text).then(|| closest(text, names)).flatten();
                let is_slip = |name: &&str| strsim::osa_distance(text, name) * 6 <= text.len();
                diagnostics.extend(similar.filter(is_slip).map(|name| doubt().suggest(Some(name))));
                vec![text]
            }
            _ => vec![text],
        };
        if symbols.len() == 1 {
            return vec![piece];
        }
        // A piece's text has as many characters as its source, but not always as many bytes.
        let (mut written, mut start) = (source.slice(*span).chars(), span.start);
        let part = |symbol: &&str| {
            let length: usize =
                written.by_ref().take(symbol.chars().count()).map(char::len_utf8).sum();
            start += length;
            Piece {
                kind: Kind::Word,
                text: (*symbol).to_owned(),
                span: Span::new(start - length, start),
            }
        };
        symbols.iter().map(part).collect()
    }
}

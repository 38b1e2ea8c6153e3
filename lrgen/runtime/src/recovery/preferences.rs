//! Which of several equally cheap repairs a person most likely meant, if the grammar names rules.
//!
//! To the search, deleting a name is as good as inserting a comma. But people forget a comma more
//! often than they type a name for nothing. So each edit has a [`Sort`], judged by how its token
//! is spelled and by what the error message lists as expected. The ranks of a repair's sorts add up
//! to its *doubt*, and of the repairs that get equally far, the least doubtful wins.

use alloc::vec::Vec;

use lrgen_tables::{Outline, Tables, Terminals};

use super::search::Edit;
use super::spelling::{is_similar, is_word};
use crate::expectation::Survey;
use crate::values::unwrap;

/// The sorts of edits, the likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sort {
    /// Deletes a token that was typed twice.
    Repetition,
    /// Mends a misspelled token.
    Typo,
    /// Inserts a token that closes something, such as `)` or `end`. The next four insert too.
    Closer,
    /// A separator that the message lists, an indent or a dedent.
    Separator,
    /// A name, a number or the like, which stands for something that is missing.
    Placeholder,
    /// A literal such as `nil`, which may do the same.
    Constant,
    /// Any other token that the message lists.
    Listed,
    /// Deletes a literal.
    Stray,
    /// Inserts a `,` or a `;` that the message does not list.
    UnlistedSeparator,
    /// Deletes a name, a number or the like.
    Loss,
    /// Inserts any other token.
    Arbitrary,
}

impl Sort {
    /// Whether an edit of this sort is only a guess if another token would do as well.
    pub(super) fn is_doubtful(self, is_only_edit: bool) -> bool {
        match self {
            Self::Separator => !is_only_edit,
            Self::Constant | Self::Listed => true,
            _ => self > Self::Stray,
        }
    }
}

pub(super) struct Preferences<'a> {
    terminals: &'a Terminals<'a>,
    pub(super) outline: &'a Outline<'a>,
    pub(super) survey: &'a Survey,
    /// The terminals that may be inserted, the likeliest first.
    pub(super) insertable: Vec<u16>,
    /// The sort of inserting each terminal.
    insertions: Vec<Sort>,
    /// The terminals that look like the token that was rejected.
    replacements: Vec<u16>,
    /// Those that look like the word before it.
    respellings: Vec<u16>,
    /// The token that was rejected has the same text as the one before it.
    is_repeated: bool,
}

/// The text around an error.
pub(super) struct Surroundings<'a> {
    /// The text of the token that was rejected, if it is known.
    pub(super) found: &'a str,
    /// The source up to the end of the token before that one.
    pub(super) before: &'a [u8],
    /// That token, if it is a word that the parser can take back.
    pub(super) word: &'a str,
}

impl<'a> Preferences<'a> {
    pub(super) fn new(tables: &'a Tables<'a>, survey: &'a Survey, around: &Surroundings) -> Self {
        let (terminals, outline) = (&tables.terminals, unwrap(tables.outline));
        let insertions: Vec<Sort> = (0..)
            .take(terminals.names.len())
            .map(|id| insertion(terminals, outline, survey, terminals.token(id)))
            .collect();
        let mut insertable: Vec<u16> = tables.insertable.unwrap_or_default().to_vec();
        insertable.sort_by_key(|&terminal| insertions[usize::from(terminal)] as usize);
        let like = |text: &str| -> Vec<u16> {
            let spelling = |terminal: u16| outline.spellings[usize::from(terminal)];
            // A slip of the finger seldom makes another keyword: `end` was not meant to be `and`.
            let is_keyword: bool = is_word(text) && outline.spellings.contains(&text);
            let similar = insertable.iter().copied().filter(|&id| is_similar(text, spelling(id)));
            similar.filter(|_| !is_keyword).collect()
        };
        let (replacements, respellings): (Vec<u16>, Vec<u16>) =
            (like(around.found), like(around.word));
        let is_repeated: bool = !around.found.is_empty()
            && around.before.strip_suffix(around.found.as_bytes()).is_some_and(|rest| {
                !around.found.starts_with(char::is_alphanumeric)
                    || !rest.last().is_some_and(u8::is_ascii_alphanumeric)
            });
        Self {
            terminals,
            outline,
            survey,
            insertable,
            insertions,
            replacements,
            respellings,
            is_repeated,
        }
    }

    /// The edits that would mend a typo at the error, or right before it.
    pub(super) fn typos(&self) -> impl Iterator<Item = Edit> {
        let replacements = self.replacements.iter().map(|&terminal| Edit::Replace(terminal));
        replacements.chain(self.respellings.iter().map(|&terminal| Edit::Respell(terminal)))
    }

    /// The sort of each edit of a repair. One that changes nothing has none.
    pub(super) fn sorts(&self, edits: &[Edit]) -> impl Iterator<Item = Option<Sort>> {
        edits.iter().enumerate().map(|(index, &edit)| self.sort(edit, index == 0))
    }

    /// The lower this is, the likelier is a repair.
    pub(super) fn doubt(&self, edits: &[Edit]) -> usize {
        self.sorts(edits).flatten().map(|sort| sort as usize).sum()
    }

    fn sort(&self, edit: Edit, is_first: bool) -> Option<Sort> {
        Some(match edit {
            Edit::Keep => return None,
            Edit::Replace(_) | Edit::Respell(_) => Sort::Typo,
            Edit::Insert(terminal) => self.insertions[usize::from(terminal)],
            Edit::Delete(_) if is_first && self.is_repeated => Sort::Repetition,
            Edit::Delete(terminal) => match self.outline.spellings.get(usize::from(terminal)) {
                Some(&"") if !self.terminals.is_of_layout(terminal) => Sort::Loss,
                _ => Sort::Stray,
            },
        })
    }
}

/// The sort of inserting `terminal`. Its spelling is empty if its text varies, as a name's does.
fn insertion(terminals: &Terminals, outline: &Outline, survey: &Survey, terminal: u16) -> Sort {
    let is_listed: bool = survey.tokens[usize::from(terminal)];
    let spelling: &str = outline.spellings[usize::from(terminal)];
    // `>` and `|` close in some places, and are operators in the others.
    let only_closes: bool = is_word(spelling) || spelling.contains([')', ']', '}']);
    let is_rule_wanted: bool = !survey.tokens.contains(&true);
    match spelling {
        _ if outline.is_closer(terminal) && (is_listed || only_closes) => Sort::Closer,
        // Two statements seldom share a line by accident.
        _ if terminals.newline() == Some(terminal) => Sort::Listed,
        ";" if is_listed && !terminals.layout.is_empty() => Sort::Listed,
        _ if terminals.is_of_layout(terminal) => Sort::Separator,
        "," | ";" if is_listed => Sort::Separator,
        "," | ";" => Sort::UnlistedSeparator,
        "" => Sort::Placeholder,
        _ if is_rule_wanted && survey.rules_made_by(outline, terminal).next().is_some() => {
            Sort::Constant
        }
        _ if is_listed => Sort::Listed,
        _ => Sort::Arbitrary,
    }
}

//! What the manual says of guards, marks, modes and layout, written out. It shares nothing with lrgen.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::Range;

use super::marks::{Gap, Mark};
use super::patterns::Pattern;
use super::{
    BLOCK, CLOSE, Case, Condition, DEDENT, INDENT, NEWLINE, OPEN, OPEN_TAG, Rule, Switch, TOKENS,
};

const MARK: &[u8] = "\u{feff}".as_bytes();

/// A token, and its bytes. Those of a dedent are left out.
pub type Token = (usize, Range<usize>);

/// Why there is no next token.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    End,
    NoMatch,
    UnclosedToken,
    UnclosedComment,
    UnmatchedDedent,
    MixedIndentation,
    InvalidIndentation,
    UnclosedJoin,
}

/// The first error of a parse.
#[derive(Debug)]
pub struct Fault {
    pub tokens: Vec<Token>,
    pub found: Result<Token, (Stop, usize)>,
    /// The tokens that could have come, and `TOKENS` for the end of input.
    pub expected: Vec<usize>,
    pub is_at_end: bool,
    /// The lexer is in another mode than `Main`, or has one below it.
    pub is_in_mode: bool,
}

pub struct Parser<'a> {
    case: &'a Case,
    state: usize,
    /// Each closer that is due, with the state after it.
    open: Vec<(usize, usize)>,
    /// The mark on the state, which is for its first token.
    mark: Option<Mark>,
    pub tokens: Vec<Token>,
}

impl<'a> Parser<'a> {
    #[must_use]
    pub fn new(case: &'a Case) -> Self {
        Self { case, state: 0, open: Vec::new(), mark: None, tokens: Vec::new() }
    }

    /// What `token` is accepted as, after this `gap`.
    #[must_use]
    pub fn reading(&self, token: usize, gap: Gap) -> Option<usize> {
        let fits = |&token: &usize| match self.case.states[self.state].get(token) {
            None => self.open.is_empty(),
            Some(None) => self.open.last().is_some_and(|due| due.0 == token),
            Some(Some(edge)) => {
                self.case.is_made(token)
                    || Mark::allows(edge.mark, gap) && Mark::allows(self.mark, gap)
            }
        };
        [token].into_iter().chain(self.case.fallback(token)).find(fits)
    }

    /// Whether `token` is accepted after some gap.
    #[must_use]
    pub fn expects(&self, token: usize) -> bool {
        Gap::all().into_iter().any(|gap| self.reading(token, gap).is_some())
    }

    pub fn shift(&mut self, (token, span): Token) {
        if let Some(edge) = self.case.states[self.state][token] {
            self.open.extend(edge.nests);
            (self.state, self.mark) = (edge.next, edge.next_mark);
        } else if let Some((_, after)) = self.open.pop() {
            (self.state, self.mark) = (after, None);
        }
        self.tokens.push((token, span));
    }
}

/// With tabs as eight columns, and as one.
type Width = (usize, usize);

struct Mode {
    index: usize,
    /// The offset of the skip that has entered it, if one has.
    skip: Option<usize>,
    tag: Vec<u8>,
}

pub struct Lexer<'a> {
    case: &'a Case,
    text: Vec<u8>,
    pub offset: usize,
    /// The end of the last token that layout has not made.
    last_end: Option<usize>,
    /// The offsets of what repairs have taken out.
    deleted: Vec<usize>,
    /// The outermost mode, and then each that has been entered.
    modes: Vec<Mode>,
    brackets: usize,
    /// For each open block, the number of brackets around it.
    blocks: Vec<usize>,
    levels: Vec<Width>,
    queue: VecDeque<Token>,
    /// Where the line starts, if its indentation has not been looked at.
    new_line: Option<usize>,
    /// A line may stay so after its dedents, if their actions make a skip's condition true.
    is_line_empty: bool,
    /// Whether a line break would end the line.
    may_end: bool,
}

impl<'a> Lexer<'a> {
    #[must_use]
    pub fn new(case: &'a Case, text: &[u8]) -> Self {
        let offset: usize =
            if case.layout.is_some() && text.starts_with(MARK) { MARK.len() } else { 0 };
        let text: Vec<u8> =
            if case.is_caseless { text.to_ascii_lowercase() } else { text.to_vec() };
        let (last_end, deleted, brackets, blocks, levels, queue, may_end) = Default::default();
        Self {
            case,
            text,
            offset,
            last_end,
            deleted,
            modes: vec![Mode { index: case.first_mode, skip: None, tag: Vec::new() }],
            brackets,
            blocks,
            levels,
            queue,
            new_line: Some(offset),
            is_line_empty: true,
            may_end,
        }
    }

    fn rules(&self) -> &'a [Rule] {
        &self.case.modes[self.modes[self.modes.len() - 1].index]
    }

    /// What lies before the token that comes next.
    #[must_use]
    pub fn gap(&self) -> Gap {
        let kept = |end: usize| {
            (end..self.offset)
                .filter(|at| !self.deleted.contains(at))
                .map(|at| self.text[at])
                .collect()
        };
        Gap::before(&self.text, self.last_end.map(kept), self.offset)
    }

    /// The rule that wins, and the end of its text unless that is unclosed. `count` is None where
    /// there is no context.
    fn choose(
        &self,
        accepts: impl Fn(usize) -> bool,
        count: Option<usize>,
    ) -> Option<(&'a Rule, Option<usize>)> {
        let (rest, tag): (&[u8], &[u8]) =
            (&self.text[self.offset..], &self.modes[self.modes.len() - 1].tag);
        let takes_part = |rule: &&Rule| {
            let length: usize = rule.pattern.whole(rest, tag).unwrap_or(rest.len());
            let is_before = |next: &Pattern| next.longest(&rest[length..], tag).is_some();
            rule.pattern.longest(rest, tag).is_some()
                && Mark::allows(rule.mark, self.gap())
                && rule.before.as_ref().is_none_or(is_before)
                && (!rule.is_contextual || rule.token.is_some_and(&accepts))
                && !rule.not_before.as_ref().is_some_and(is_before)
                && rule.condition.is_none_or(|condition| match condition {
                    Condition::OddLength => length % 2 == 1,
                    Condition::EvenCount => count.is_some_and(|count| count % 2 == 0),
                })
        };
        let rank = |rule: &&Rule| {
            let is_regex =
                matches!(rule.pattern, Pattern::Regex(_) | Pattern::Tagged | Pattern::Recalling);
            (Reverse(rule.pattern.longest(rest, tag)), is_regex)
        };
        let rule: &Rule = self.rules().iter().filter(takes_part).min_by_key(rank)?;
        Some((rule, rule.pattern.whole(rest, tag).map(|length| self.offset + length)))
    }

    /// The next token. One of the text is not passed yet.
    ///
    /// # Errors
    ///
    /// If there is none, why, and at which offset.
    pub fn next(
        &mut self,
        parser: Option<&Parser>,
        has_context: bool,
    ) -> Result<Token, (Stop, usize)> {
        let count: Option<usize> = parser.filter(|_| has_context).map(|parser| parser.tokens.len());
        while self.queue.is_empty() {
            let gap: Gap = self.gap();
            let accepts =
                |token: usize| parser.is_none_or(|parser| parser.reading(token, gap).is_some());
            let start: usize = self.offset;
            if start == self.text.len() {
                if let Some(opener) = self.modes.iter().find_map(|mode| mode.skip) {
                    return Err((Stop::UnclosedComment, opener));
                }
                self.break_line(start..start, start, accepts(NEWLINE));
                self.queue.extend(self.levels.drain(..).map(|_| (DEDENT, 0..0)));
                return self.queue.pop_front().ok_or((Stop::End, start));
            }
            let is_skipped: bool =
                self.choose(|_| true, count).is_some_and(|(rule, _)| rule.token.is_none());
            if let Some(line) = self.new_line.take_if(|_| !is_skipped) {
                self.indent(line).map_err(|stop| (stop, line))?;
                continue;
            }
            let choice = self.choose(accepts, count);
            if choice.is_none()
                && start == 0
                && !self.case.reads_bytes
                && self.text.starts_with(MARK)
            {
                self.offset = MARK.len();
                continue;
            }
            // An error is about a whole token, even if the parser refuses that.
            let choice = choice.or_else(|| self.choose(|_| true, count));
            let (rule, end) = choice.ok_or((Stop::NoMatch, start))?;
            let end: usize = end.ok_or((Stop::UnclosedToken, start))?;
            if let Some(token) = rule.token {
                return Ok((token, start..end));
            }
            if rule.joins_lines && end == self.text.len() {
                return Err((Stop::UnclosedJoin, start));
            }
            self.offset = end;
            self.switch(rule.switch, Some(start));
            let has_no_width = |line: usize| {
                let before: &[u8] = &self.text[line..start];
                before.iter().all(|byte| b" \t\x0C".contains(byte))
                    && before.last().is_none_or(|&last| last == b'\x0C')
            };
            if rule.joins_lines && self.new_line.is_some_and(has_no_width) {
                self.new_line = Some(end);
            }
            for at in (start..end).filter(|_| !rule.joins_lines) {
                let length: usize = if self.text[at..].starts_with(b"\r\n") { 2 } else { 1 };
                if b"\r\n".contains(&self.text[at]) {
                    self.break_line(at..at + length, at + 1, accepts(NEWLINE));
                }
            }
        }
        self.queue.pop_front().ok_or((Stop::End, 0))
    }

    fn break_line(&mut self, span: Range<usize>, next_line: usize, is_accepted: bool) {
        if self.case.layout.is_none() || self.brackets > 0 {
            return;
        }
        if std::mem::take(&mut self.may_end) && (is_accepted || !self.case.has_contextual_newline())
        {
            self.queue.push_back((NEWLINE, span));
            self.is_line_empty = true;
        }
        self.new_line = self.is_line_empty.then_some(next_line);
    }

    fn indent(&mut self, line: usize) -> Result<(), Stop> {
        if !self.case.is_made(INDENT) {
            return Ok(());
        }
        let blanks = self.text[line..].iter().take_while(|byte| b" \t\x0C".contains(byte));
        if self.text[line..self.offset].get(blanks.clone().count()) == Some(&b'\x0B') {
            return Err(Stop::InvalidIndentation);
        }
        let width: Width = blanks.clone().fold((0, 0), |(wide, narrow), byte| match byte {
            b' ' => (wide + 1, narrow + 1),
            b'\t' => (wide / 8 * 8 + 8, narrow + 1),
            _ => (0, 0),
        });
        let innermost = |levels: &[Width]| levels.last().copied().unwrap_or_default();
        let outer: Width = innermost(&self.levels);
        if width.0 > outer.0 {
            self.levels.push(width);
            self.queue.push_back((INDENT, line..line + blanks.count()));
            return if width.1 > outer.1 { Ok(()) } else { Err(Stop::MixedIndentation) };
        }
        while self.levels.pop_if(|level| level.0 > width.0).is_some() {
            self.queue.push_back((DEDENT, 0..0));
        }
        match innermost(&self.levels) {
            level if level == width => Ok(()),
            level if level.0 == width.0 => Err(Stop::MixedIndentation),
            _ => Err(Stop::UnmatchedDedent),
        }
    }

    fn switch(&mut self, switch: Switch, skip: Option<usize>) {
        let depth: usize = self.modes.len();
        match switch {
            Switch::Stay => {}
            Switch::Push(index) => self.modes.push(Mode { index, skip, tag: Vec::new() }),
            Switch::To(index) => self.modes[depth - 1].index = index,
            Switch::Pop => self.modes.truncate(1.max(depth - 1)),
        }
    }

    /// Whether layout has made the token that `next` has just returned.
    #[must_use]
    pub fn has_made(&self, (token, span): &Token) -> bool {
        *token <= DEDENT && (*token != NEWLINE || self.text[span.clone()] != *b";")
    }

    /// Goes on as if the text up to `end` were not there.
    pub fn delete(&mut self, end: usize) {
        self.deleted.extend(self.offset..end);
        self.offset = end;
    }

    /// Goes on as if `token` stood in the text, and ended at `end`.
    pub fn pass(&mut self, token: usize, end: usize) {
        let rule: Option<&Rule> = self.rules().iter().find(|rule| rule.token == Some(token));
        self.switch(rule.map_or(Switch::Stay, |rule| rule.switch), None);
        if token == OPEN_TAG {
            let letters =
                self.text.get(self.offset + 1..end.saturating_sub(2)).unwrap_or_default().iter();
            let depth: usize = self.modes.len();
            self.modes[depth - 1].tag = letters.copied().filter(|&letter| letter != b'1').collect();
        }
        if end > self.offset {
            self.last_end = Some(end);
        }
        (self.offset, self.is_line_empty) = (end, false);
        if let Some(layout) = &self.case.layout {
            self.may_end = layout.after.is_empty() || layout.after.contains(&token);
            match token {
                OPEN if layout.has_brackets => self.brackets += 1,
                CLOSE => self.brackets = self.brackets.saturating_sub(1),
                _ if !layout.has_blocks => {}
                _ if token == BLOCK[0] => self.blocks.push(std::mem::take(&mut self.brackets)),
                _ if token == BLOCK[1] => {
                    self.brackets = self.blocks.pop().unwrap_or(self.brackets);
                }
                _ => {}
            }
        }
    }
}

/// What `tokens()` gives, up to the first thing that is no token.
#[must_use]
pub fn tokens(case: &Case, text: &[u8]) -> (Vec<Token>, (Stop, usize)) {
    let (mut lexer, mut tokens): (Lexer, Vec<Token>) = (Lexer::new(case, text), Vec::new());
    let mut parser: Option<Parser> = case.is_steered().then(|| Parser::new(case));
    loop {
        let mut token: Token = match lexer.next(parser.as_ref(), false) {
            Ok(token) => token,
            Err(stop) => return (tokens, stop),
        };
        let reading = parser.as_ref().and_then(|parser| parser.reading(token.0, lexer.gap()));
        // A soft keyword that is rejected has the effects of what it falls back to.
        let effect: usize =
            reading.or(parser.as_ref().and(case.fallback(token.0))).unwrap_or(token.0);
        token.0 = reading.unwrap_or(token.0);
        parser = parser.filter(|_| reading.is_some());
        if let Some(parser) = &mut parser {
            parser.shift(token.clone());
        }
        if !lexer.has_made(&token) {
            lexer.pass(effect, token.1.end);
        }
        tokens.push(token);
    }
}

/// The tokens of a valid input.
///
/// # Errors
///
/// The first, if it is not valid.
pub fn parse(case: &Case, text: &[u8]) -> Result<Vec<Token>, Fault> {
    let (mut lexer, mut parser) = (Lexer::new(case, text), Parser::new(case));
    loop {
        let found: Result<Token, (Stop, usize)> = lexer.next(Some(&parser), true);
        match &found {
            Ok(token) if parser.reading(token.0, lexer.gap()).is_some() => {
                let reading: usize = parser.reading(token.0, lexer.gap()).unwrap_or_default();
                if !lexer.has_made(token) {
                    lexer.pass(reading, token.1.end);
                }
                parser.shift((reading, token.1.clone()));
            }
            Err((Stop::End, _)) if parser.expects(TOKENS) => return Ok(parser.tokens),
            _ => {
                let is_expected =
                    |&token: &usize| (token == TOKENS || case.has(token)) && parser.expects(token);
                return Err(Fault {
                    expected: (0..=TOKENS).filter(is_expected).collect(),
                    is_at_end: lexer.offset == text.len()
                        || matches!(found, Err((Stop::UnclosedToken | Stop::UnclosedJoin, _))),
                    is_in_mode: lexer.modes[1..].iter().any(|mode| mode.index != 0),
                    tokens: parser.tokens,
                    found,
                });
            }
        }
    }
}

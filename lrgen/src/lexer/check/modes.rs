//! Tokens that a rule has where the lexer is in a mode without them, as the `"="` of
//! `Open "=" Close` if `Open` pushes a mode that has no `=`.
//!
//! Such a gap may be meant: a rule that serves several modes has alternatives that only some of them
//! can lex. A token's name stands for that token, wherever it is declared. A literal, though, says
//! that this text may stand here. So more is asked of a literal.

use super::mode_flow::{Flow, Gap};
use crate::collections::{Set, distinct, group};
use crate::diagnostics::wording::{list, quoted};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Source, Span};
use crate::grammar::characters::{first_characters, overlap};
use crate::grammar::{
    END, Grammar, LexRule, ModeSwitch, NonterminalKind, Production, Sets, Symbol, Terminal,
    TerminalId, camel_case, is_match,
};

struct Check<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    sets: &'a Sets,
    flow: &'a Flow,
    /// See [`Flow::is_nested`].
    is_nested: bool,
    /// The tokens that change the mode somewhere.
    switching: Set<TerminalId>,
    /// The tokens that push a mode somewhere.
    pushing: Set<TerminalId>,
}

pub fn tokens_outside(
    source: &Source,
    grammar: &Grammar,
    sets: &Sets,
    hidden: &[(usize, TerminalId)],
    diagnostics: &mut Diagnostics,
) {
    if grammar.modes.len() < 2 {
        return;
    }
    let flow: &Flow = &Flow::of(grammar, hidden);
    let tokens = |is_wanted: fn(ModeSwitch) -> bool| {
        let rules = grammar.lex_rules().filter(|rule| rule.switch.is_some_and(is_wanted));
        rules.filter_map(|rule| rule.terminal).collect()
    };
    let (switching, pushing) = (tokens(|_| true), tokens(|to| matches!(to, ModeSwitch::Push(_))));
    let check =
        Check { source, grammar, sets, flow, is_nested: flow.is_nested(), switching, pushing };
    let uses = flow.gaps.iter().map(|&gap| ((check.production(gap).span, gap.terminal), gap));
    for (found, gaps) in group(uses) {
        let is_dead: bool = !flow.lexed.contains(&found);
        let is_literal: bool = check.is_literal(found);
        let is_harmful = |&gap: &Gap| {
            if is_literal {
                is_dead || check.loses_literal(gap)
            } else {
                check.misreads(gap, is_dead)
            }
        };
        let harmful: Vec<Gap> = gaps.iter().copied().filter(is_harmful).collect();
        if !harmful.is_empty() {
            diagnostics.push(check.message(&harmful, true));
        } else if is_dead {
            diagnostics.push(check.message(&gaps, false));
        }
    }
}

impl Check<'_> {
    fn production(&self, gap: Gap) -> &Production {
        &self.grammar.productions[gap.production]
    }

    /// Whether the alternative writes the token as a literal. An inline rule or a template may have
    /// brought it in.
    fn is_literal(&self, (alternative, id): (Span, TerminalId)) -> bool {
        let terminal: &Terminal = &self.grammar.terminals[id];
        literal_in(alternative, terminal).is_some()
            || !terminal.literal_uses.is_empty() && self.name_in(alternative, terminal).is_none()
    }

    fn name_in(&self, alternative: Span, terminal: &Terminal) -> Option<Span> {
        let (text, name): (&str, &str) = (self.source.slice(alternative), &terminal.name);
        let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let is_whole = |&start: &usize| {
            !text[..start].ends_with(is_in_word)
                && !text[start + name.len()..].starts_with(is_in_word)
        };
        let start: usize = text.match_indices(name).map(|found| found.0).find(is_whole)?;
        let start: usize = alternative.start + start;
        (!name.starts_with('"')).then(|| Span::new(start, start + name.len()))
    }

    /// For a literal that some other mode lexes there. One that opens or closes a mode, or that is
    /// declared in just some modes besides `Main`, has been put there on purpose.
    fn loses_literal(&self, gap: Gap) -> bool {
        let is_misplaced: bool = match self.twin(gap) {
            Some(twin) => !self.siblings(gap).any(|next| next == Some(Symbol::Terminal(twin))),
            None => gap.mode == 0 || self.flow.has(0, gap.terminal),
        };
        self.is_nested && is_misplaced && !self.switching.contains(&gap.terminal)
            || self.is_dead_end(gap)
    }

    /// For a token that is written by its name: whether its text goes to another alternative, or
    /// the rule has pushed a mode and cannot be finished.
    fn misreads(&self, gap: Gap, is_dead: bool) -> bool {
        let before: &[Symbol] = &self.production(gap).symbols[..gap.index];
        let pushes = |symbol: &Symbol| symbol.terminal().is_some_and(|t| self.pushing.contains(&t));
        let may_follow = |id: TerminalId| id != END && self.flow.has(gap.mode, id);
        let can_go_on = |rule| self.sets.follow[rule].iter().any(may_follow);
        let is_stuck: bool = before.iter().any(pushes)
            && !before[gap.index - 1].nonterminal().is_some_and(can_go_on)
            && self.is_dead_end(gap);
        // A rule that lists the tokens of all modes, for `tokens()` alone, has its gaps in `Main`.
        is_stuck || is_dead && gap.mode != 0 && self.is_taken_by_sibling(gap)
    }

    /// What comes at the gap in each alternative that starts in the same way. None is its end.
    fn siblings(&self, gap: Gap) -> impl Iterator<Item = Option<Symbol>> {
        let Production { nonterminal, symbols, .. } = self.production(gap);
        let all = self.grammar.productions_of(*nonterminal);
        let rests = all.filter_map(move |other| other.symbols.strip_prefix(&symbols[..gap.index]));
        rests.map(|rest| rest.first().copied())
    }

    /// Whether the rule has begun, and can neither end at the gap nor go on in another way.
    fn is_dead_end(&self, gap: Gap) -> bool {
        let Production { nonterminal, symbols, .. } = self.production(gap);
        let before: &[Symbol] = &symbols[..gap.index];
        let is_list = |rule| self.grammar.nonterminals[rule].kind == NonterminalKind::List;
        let is_open = |next: Option<Symbol>| match next {
            None => true,
            Some(Symbol::Terminal(id)) => self.flow.has(gap.mode, id),
            Some(Symbol::Nonterminal(id)) => {
                self.sets.nullable.contains(id)
                    || self.sets.first[id].iter().any(|first| self.flow.has(gap.mode, first))
            }
        };
        let may_end: bool = before.iter().all(|&symbol| self.sets.is_nullable(symbol))
            || before == [Symbol::Nonterminal(*nonterminal)]
            // A flat list may yet come back to the right mode.
            || !self.is_nested && before[gap.index - 1].nonterminal().is_some_and(is_list);
        !may_end && !self.siblings(gap).any(is_open)
    }

    /// Whether the gap's mode has a token for the missing one's text, which fits there too.
    fn is_taken_by_sibling(&self, gap: Gap) -> bool {
        let Some(missing) = self.grammar.lex_rules().find(|r| r.terminal == Some(gap.terminal))
        else {
            return false;
        };
        let firsts = first_characters(&missing.hir, true);
        let has_text = |rule: &LexRule| match &self.grammar.terminals[gap.terminal].literal {
            _ if rule.is_literal => false,
            Some(text) => is_match(&rule.hir, text),
            None => overlap(&firsts, &first_characters(&rule.hir, true)),
        };
        let takers = self.grammar.modes[gap.mode].rules.iter().filter(|rule| has_text(rule));
        let mut takers = takers.filter_map(|rule| rule.terminal.map(Symbol::Terminal));
        takers.any(|taker| self.siblings(gap).any(|next| next == Some(taker)))
    }

    /// The token of the gap's mode that has the same fixed text as the missing one.
    fn twin(&self, gap: Gap) -> Option<TerminalId> {
        let text: &String = self.grammar.terminals[gap.terminal].literal.as_ref()?;
        let mut tokens = self.grammar.modes[gap.mode].rules.iter().filter_map(|rule| rule.terminal);
        tokens.find(|&id| {
            id != gap.terminal && self.grammar.terminals[id].literal.as_ref() == Some(text)
        })
    }

    /// The `gaps` are those of one token in one alternative.
    fn message(&self, gaps: &[Gap], is_harmful: bool) -> Diagnostic {
        let (grammar, gap): (&Grammar, Gap) = (self.grammar, gaps[0]);
        let (terminal, alternative) = (&grammar.terminals[gap.terminal], self.production(gap).span);
        let modes: Vec<usize> = distinct(gaps.iter().map(|gap| gap.mode));
        let names: String =
            list(modes.iter().map(|&mode| format!("`{}`", grammar.modes[mode].name)), "or");
        let place: String = match gap.mode {
            0 => "outside the modes".to_owned(),
            mode => format!("in `mode {}`", grammar.modes[mode].name),
        };
        let name: &str = &terminal.name;
        let help: String = match (self.twin(gap), terminal.literal.as_deref().map(quoted)) {
            (Some(twin), _) => format!(
                "there, this text is the token `{}`: write that, or give the two tokens one name",
                grammar.terminals[twin].name
            ),
            (None, Some(text)) if name.starts_with('"') => format!(
                "give it a name: declare `token {} = {text};` {place}, \
                 and the same wherever else it comes",
                camel_case(terminal.literal.as_deref().unwrap_or_default())
            ),
            (None, Some(text)) => format!("declare `token {name} = {text};` {place} too"),
            (None, None) => format!("declare `{name}` {place} too"),
        };
        let is_stuck: bool = self.switching.contains(&gap.terminal) && self.is_dead_end(gap);
        let span =
            literal_in(alternative, terminal).or_else(|| self.name_in(alternative, terminal));
        Diagnostic::error_if(
            is_harmful,
            Code::WrongMode,
            format!("the mode {names} cannot lex `{name}`"),
        )
        .label(span.unwrap_or(alternative), format!("here the lexer is in the mode {names}"))
        .maybe_help(is_stuck.then_some(
            "if a closing bracket has `#[pop]`, each of its opening brackets needs a `#[push]`",
        ))
        .help(help)
    }
}

/// Where the `alternative` writes the text of `terminal`.
fn literal_in(alternative: Span, terminal: &Terminal) -> Option<Span> {
    terminal.literal_uses.iter().copied().find(|span| alternative.range().contains(&span.start))
}

//! What each byte and each terminal means to the scanner.

use lrgen_tables::lexer::role::{CLOSES, CLOSES_BLOCK, ENDS_LINE, OPENS, OPENS_BLOCK};
use lrgen_tables::lexer::start::{
    BLANK, CONTINUES_FIRST_CLASS, FIRST_CLASS, HAS_RIVALS, KEYWORD, LINE_BREAK, LONG, MAY_SKIP,
    SURE_SKIP, TOKEN, WORD,
};

use super::characters::{code_points, first_characters};
use super::{ModePlan, Shortcut};
use crate::collections::Id;
use crate::grammar::{Grammar, Layout, LexRule};

/// Whether `rule` is a skip that may have line breaks which layout counts.
pub fn ends_lines(grammar: &Grammar, rule: &LexRule) -> bool {
    grammar.layout.is_some()
        && rule.terminal.is_none()
        && !rule.joins_lines
        && rule.may_break_line()
}

/// What each byte is where a token may start.
pub fn starts(grammar: &Grammar, plan: &ModePlan) -> [u32; 256] {
    let mut starts: [u32; 256] = [0; 256];
    let mut is_taken: [bool; 256] = [false; 256];
    let mut skips_lines: bool = false;
    let mut keywords: &[usize] = &plan.matcher.keywords.rules;
    for rule in &plan.all.rules {
        if keywords.first() == Some(&rule.number) {
            keywords = &keywords[1..];
            continue;
        }
        let flags: u32 = rule.terminal.map_or(MAY_SKIP, |_| 0)
            | match plan.matcher.index_of(rule.number) {
                None => HAS_RIVALS,
                Some(_) if plan.wide.binary_search(&rule.number).is_ok() => LONG,
                Some(_) => 0,
            };
        for byte in code_points(&first_characters(&rule.hir, true)) {
            (starts[byte], is_taken[byte]) = (starts[byte] | flags, true);
        }
        skips_lines |= ends_lines(grammar, rule) && rule.may_start_with('\n');
    }
    for &(byte, _) in &plan.matcher.keywords.trie[0].edges {
        starts[usize::from(byte)] |= KEYWORD;
        is_taken[usize::from(byte)] = true;
    }
    for &(byte, shortcut) in &plan.shortcuts {
        let entry: &mut u32 = &mut starts[usize::from(byte)];
        *entry = match shortcut {
            Shortcut::Token(rule) => token(rule).unwrap_or(*entry),
            Shortcut::Blank(rule) => {
                match plan.all.index_of(rule).map(|index| &plan.all.rules[index]) {
                    // A tree has each match of it as a token.
                    Some(skip) if skip.skip_name.is_some() => continue,
                    Some(skip) if b"\n\r".contains(&byte) && ends_lines(grammar, skip) => {
                        LINE_BREAK
                    }
                    _ if b"\n\r".contains(&byte) && grammar.gap_bits != 0 => BLANK | LINE_BREAK,
                    _ => BLANK,
                }
            }
        };
    }
    // Layout does not depend on the editor that saved the file, even if the skips forget these.
    for (byte, entry) in [(b'\r', LINE_BREAK), (b'\x0C', BLANK)] {
        if skips_lines && !is_taken[usize::from(byte)] {
            starts[usize::from(byte)] = entry;
        }
    }
    let mut add = |bytes: &[u8], bits: u32| {
        for &byte in bytes {
            starts[usize::from(byte)] |= bits;
        }
    };
    for prefix in &plan.prefixes.members {
        add(&[prefix.byte], token(prefix.rule).unwrap_or(0) | FIRST_CLASS << prefix.class);
    }
    for (class, bytes) in plan.prefixes.continuations.iter().enumerate() {
        add(bytes, CONTINUES_FIRST_CLASS << class);
    }
    add(&plan.sure_skips, SURE_SKIP);
    add(plan.words.as_ref().map_or(&[], |words| &words.starts), WORD);
    add(&plan.long_starts, LONG);
    starts
}

/// None if the entry of a byte has no room for the number of this `rule`.
fn token(rule: usize) -> Option<u32> {
    u32::try_from(rule + 1).ok().filter(|&bits| bits <= TOKEN)
}

/// The bytes at which a plain lexer asks the scanner: where a rival or a skip may start.
pub fn detours(grammar: &Grammar, plan: &ModePlan) -> Vec<u8> {
    let needs_scanner =
        |entry: u32| !plan.rivals.is_empty() && entry & (HAS_RIVALS | MAY_SKIP) != 0;
    let entries = (0..=u8::MAX).zip(starts(grammar, plan));
    entries.filter(|&(_, entry)| needs_scanner(entry)).map(|(byte, _)| byte).collect()
}

/// What each terminal means to `layout`.
pub fn roles(grammar: &Grammar, layout: &Layout) -> Vec<u8> {
    let all: u8 = if layout.after.is_empty() { ENDS_LINE } else { 0 };
    let mut roles: Vec<u8> = vec![all; grammar.terminals.len()];
    let brackets = layout.brackets.iter().flat_map(|pair| pair.iter().zip([OPENS, CLOSES]));
    let blocks = layout.blocks.iter().flat_map(|pair| pair.iter().zip([OPENS_BLOCK, CLOSES_BLOCK]));
    for (terminal, role) in
        layout.after.iter().map(|last| (last, ENDS_LINE)).chain(brackets).chain(blocks)
    {
        roles[terminal.index()] |= role;
    }
    grammar.terminals.ids().map(|id| roles[grammar.token(id).index()]).collect()
}

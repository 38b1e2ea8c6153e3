//! Finds the opener of a closer that is expected.

use alloc::vec;
use alloc::vec::Vec;

use super::chart::{Chart, Item};
use super::survey::Want;

/// Through how many rules it looks outwards, as from the body of a function to its keyword.
const MOST_LEVELS: usize = 8;
/// How many items it looks at on each of those levels.
const MOST_ITEMS: usize = 64;

/// The node on which the innermost opener lies, given the item that wants each terminal.
pub(super) fn find(chart: &mut Chart, wanted_by: &[Option<Want>]) -> Option<usize> {
    let outline = chart.outline;
    let wanted = (0..).zip(wanted_by).filter_map(|(terminal, want)| Some((terminal, (*want)?)));
    let closers = wanted.filter(|&(terminal, _)| outline.is_closer(terminal));
    closers.filter_map(|(closer, want)| of_closer(chart, closer, want)).max()
}

fn of_closer(chart: &mut Chart, closer: u16, (open, index): Want) -> Option<usize> {
    let symbols = |item: &Item| chart.outline.right_sides.row(item.production);
    let is_last: bool = index + 1 == symbols(&open.item).len();
    if let Some(node) = unmatched(chart, open.item, open.dot, closer) {
        return Some(node);
    }
    let mut items: Vec<Item> = if is_last { vec![open.item] } else { Vec::new() };
    for _ in 0..MOST_LEVELS {
        let goals: Vec<_> = items.iter().flat_map(|&item| chart.goals(item)).collect();
        items = goals.into_iter().flat_map(|goal| chart.parents(goal)).collect();
        // Anything that an outer item has after this one would be inside its pair.
        items.retain(|item| item.index + 1 == chart.outline.right_sides.row(item.production).len());
        items.truncate(MOST_ITEMS);
        if let Some(node) =
            items.iter().find_map(|&item| unmatched(chart, item, item.index, closer))
        {
            return Some(node);
        }
    }
    None
}

/// The node of the last opener before `dot` in `item` that has no `closer` yet.
fn unmatched(chart: &mut Chart, item: Item, dot: usize, closer: u16) -> Option<usize> {
    let outline = chart.outline;
    let mut opened: Vec<usize> = Vec::new();
    for (index, &symbol) in outline.right_sides.row(item.production)[..dot].iter().enumerate() {
        let is_matched: bool = symbol == closer && opened.pop().is_some();
        if !is_matched && outline.is_pair(symbol, closer) {
            opened.push(index);
        }
    }
    chart.beginnings(item, opened.pop()?).pop()
}

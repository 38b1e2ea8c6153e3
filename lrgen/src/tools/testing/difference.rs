//! Shows where two trees differ, in a few lines.

use similar::{Algorithm, ChangeTag, DiffOp, capture_diff_slices, group_diff_ops};

use super::sexp::{Node, Sexp};

/// The equal nodes that are shown on each side of a difference.
const CONTEXT: usize = 2;
/// The most nodes of each tree that are compared from the first difference on, since that takes quadratic time.
const WINDOW: usize = 1000;
/// The most nodes that are shown of one run that a tree has and the other lacks.
const LONGEST_RUN: usize = 6;
const MOST_LINES: usize = 20;

/// A line for each node: its line in the corpus, `-` if it is only `expected` or `+` if only `found`, and the node.
pub fn difference(expected: &Sexp, found: &Sexp, line_of: impl Fn(usize) -> usize) -> Vec<String> {
    let equal: usize =
        expected.nodes.iter().zip(&found.nodes).take_while(|(old, new)| old == new).count();
    let skipped: usize = equal.saturating_sub(CONTEXT);
    let [old, new]: [&[Node]; 2] =
        [expected, found].map(|tree| &tree.nodes[skipped..tree.nodes.len().min(skipped + WINDOW)]);
    let hunks: Vec<Vec<DiffOp>> =
        group_diff_ops(capture_diff_slices(Algorithm::Myers, old, new), CONTEXT);

    // None stands for nodes that are left out.
    let mut rows: Vec<Option<(ChangeTag, usize)>> = Vec::new();
    for hunk in &hunks {
        for operation in hunk {
            let (old, new) = (operation.old_range(), operation.new_range());
            let runs = match operation {
                DiffOp::Equal { .. } => vec![(ChangeTag::Equal, old)],
                _ => vec![(ChangeTag::Delete, old), (ChangeTag::Insert, new)],
            };
            for (tag, run) in runs {
                rows.extend(
                    run.clone().take(LONGEST_RUN).map(|index| Some((tag, skipped + index))),
                );
                rows.extend((run.len() > LONGEST_RUN).then_some(None));
            }
        }
        rows.push(None);
        // The ends of the windows differ even where the trees do not.
        if old.len().max(new.len()) == WINDOW {
            break;
        }
    }
    rows.dedup();
    if rows.len() > MOST_LINES {
        rows.splice(MOST_LINES.., [None]);
    } else if old.len().max(new.len()) < WINDOW {
        rows.pop();
    }

    let tree = |tag: ChangeTag| if tag == ChangeTag::Insert { found } else { expected };
    let depths = rows.iter().flatten().map(|&(tag, index)| tree(tag).nodes[index].depth);
    let margin: usize = depths.min().unwrap_or(0);
    let line = |row: &Option<(ChangeTag, usize)>| {
        let Some((tag, index)) = *row else { return format!("{:>8}", "...") };
        let number: String = if tag == ChangeTag::Insert {
            String::new()
        } else {
            line_of(expected.offsets[index]).to_string()
        };
        let text: String = tree(tag).line(index, margin);
        // Only a node's own bracket is shown, since the others change with its neighbours.
        let own: usize = text.trim_end_matches(')').len() + 1;
        format!("{number:>6} {tag} {}", &text[..own.min(text.len())])
    };
    rows.iter().map(line).collect()
}

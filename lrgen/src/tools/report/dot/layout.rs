//! Arranges a graph that is too large for `dot` to arrange.
//!
//! `dot` needs minutes for a thousand edges of an automaton, and a real language has many more. So
//! such a graph says where everything is, and Graphviz only draws it. The nodes stand in columns,
//! by their distance from a root. All lengths are in points, and y grows downwards until written.

use std::collections::VecDeque;

use super::graph::{Edge, Node};
use super::label::Label;

/// Upper bounds for Graphviz's 14-point monospaced text.
const CHARACTER_WIDTH: usize = 9;
const LINE_HEIGHT: usize = 17;
/// Around a label, and between two nodes of a column.
const MARGIN: usize = 20;
/// Between two columns, for edges to bend in.
const GAP: usize = 200;
const ARROW_LENGTH: usize = 10;

/// The box of each node.
pub struct Layout(Vec<Frame>);

#[derive(Clone, Copy, Default)]
struct Frame {
    left: usize,
    /// The y of its centre.
    middle: usize,
    width: usize,
    height: usize,
}

impl Layout {
    /// `nop2` is the engine that takes positions as given. Edges pass behind the filled nodes.
    pub const SETTINGS: &str =
        "layout=nop2; outputorder=edgesfirst; node [style=filled, fillcolor=white];";

    pub fn new(nodes: &[Node]) -> Self {
        // The labels of edges stand in front of their targets.
        let mut label_widths: Vec<usize> = vec![0; nodes.len()];
        for edge in nodes.iter().flat_map(|node| &node.edges) {
            let width: usize = edge.label.as_ref().map_or(0, |label| size(label).0);
            label_widths[edge.target] = label_widths[edge.target].max(width);
        }
        let mut frames: Vec<Frame> = vec![Frame::default(); nodes.len()];
        let mut right: usize = 0;
        for column in columns(nodes) {
            let labels: usize = column.iter().map(|&node| label_widths[node]).max().unwrap_or(0);
            let (left, mut top): (usize, usize) = (right + GAP + labels, 0);
            for node in column {
                let (width, height) = size(&nodes[node].label);
                frames[node] = Frame { left, middle: top + height / 2, width, height };
                top += height + MARGIN;
                right = right.max(left + width);
            }
        }
        Self(frames)
    }

    /// The attributes that position a node.
    pub fn node(&self, node: usize) -> String {
        let Frame { left, middle, width, height } = self.0[node];
        let (x, width, height) = (left + width / 2, inches(width), inches(height));
        format!("pos=\"{x},-{middle}\", width={width}, height={height}")
    }

    /// The attributes that route an edge, as one Bézier curve from the right side of its `origin`
    /// to the left side of its target.
    pub fn edge(&self, origin: usize, edge: &Edge) -> String {
        let (from, to): (Frame, Frame) = (self.0[origin], self.0[edge.target]);
        let (start, tip): (usize, usize) = (from.left + from.width, to.left);
        let (start_y, end_y): (usize, usize) = (from.middle, to.middle);
        let (leaving, arriving, end) = (start + GAP / 2, tip - GAP / 2, tip - ARROW_LENGTH);
        let curve: String = format!(
            "pos=\"e,{tip},-{end_y} {start},-{start_y} {leaving},-{start_y} {arriving},-{end_y} {end},-{end_y}\""
        );
        let Some(label) = &edge.label else { return curve };
        // Edges into one node have the same label, so theirs coincide and stay legible.
        let (x, y) = (end - size(label).0 / 2, end_y - LINE_HEIGHT / 2);
        format!("{curve}, lp=\"{x},-{y}\"")
    }
}

/// The width and the height, with margins.
fn size(label: &Label) -> (usize, usize) {
    let (columns, rows) = label.size();
    (columns * CHARACTER_WIDTH + MARGIN, rows * LINE_HEIGHT + MARGIN)
}

fn inches(points: usize) -> String {
    let hundredths: usize = points * 100 / 72;
    format!("{}.{:02}", hundredths / 100, hundredths % 100)
}

/// The nodes by their distance from a root, which is a node that no edge leads to.
fn columns(nodes: &[Node]) -> Vec<Vec<usize>> {
    let mut is_waiting: Vec<bool> = vec![false; nodes.len()];
    for edge in nodes.iter().flat_map(|node| &node.edges) {
        is_waiting[edge.target] = true;
    }
    let roots = (0..nodes.len()).filter(|&node| !is_waiting[node]);
    let mut queue: VecDeque<(usize, usize)> = roots.map(|root| (root, 0)).collect();
    let mut columns: Vec<Vec<usize>> = Vec::new();
    while let Some((node, distance)) = queue.pop_front() {
        columns.resize(distance + 1, Vec::new());
        columns[distance].push(node);
        for edge in &nodes[node].edges {
            if std::mem::take(&mut is_waiting[edge.target]) {
                queue.push_back((edge.target, distance + 1));
            }
        }
    }
    // A loop that was cut may have left states that no root leads to.
    columns.push((0..nodes.len()).filter(|&node| is_waiting[node]).collect());
    columns
}

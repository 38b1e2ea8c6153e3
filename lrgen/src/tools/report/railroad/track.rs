//! The parts of a railroad diagram, their sizes, and their SVG.
//!
//! Each part is entered on the left at the height 0, and left on the right at its `exit`, which is lower
//! only where a long row has been folded.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::Words;

// In pixels. `style.css` has the font that fits `LETTER`.
const LETTER: usize = 8;
const HALF_BOX: usize = 12;
const PADDING: usize = 9;
const RADIUS: usize = 8;
const GAP: usize = 12;
const LEADING: usize = 8;
/// The width that a choice or a loop adds to its parts.
pub const FRAME: usize = 4 * RADIUS;

#[derive(Clone, Default)]
pub struct Track {
    width: usize,
    /// How far it reaches above and below its entry.
    above: usize,
    below: usize,
    exit: usize,
    svg: String,
}

/// A quarter circle to the right or the left, and down or up. `turns_right` as a train would say.
fn bend(goes_right: bool, goes_down: bool, turns_right: bool) -> String {
    let sign = |is_positive: bool| if is_positive { "" } else { "-" };
    let (x, y, sweep) = (sign(goes_right), sign(goes_down), u8::from(turns_right));
    format!("a{RADIUS} {RADIUS} 0 0 {sweep} {x}{RADIUS} {y}{RADIUS}")
}

impl Track {
    /// A box of the CSS class `class`.
    pub fn station(words: &Words, class: &str) -> Self {
        let width: usize = LETTER * words.plain.width() + 2 * PADDING;
        let corner: usize = if class == "rule" { 2 } else { HALF_BOX };
        let svg: String = format!(
            r#"<g class="{class}"><rect y="-{HALF_BOX}" width="{width}" height="{}" rx="{corner}"/><text x="{}" y="4.5">{}</text></g>"#,
            2 * HALF_BOX,
            width / 2,
            words.markup
        );
        Self { width, above: HALF_BOX, below: HALF_BOX, exit: 0, svg }
    }

    /// A remark above the line.
    pub fn sign(words: &Words) -> Self {
        let width: usize = LETTER * words.plain.width();
        let svg = format!(
            r#"<path d="M0 0h{width}"/><text class="sign" x="{}" y="-5">{}</text>"#,
            width / 2,
            words.markup
        );
        Self { width, above: HALF_BOX + 4, svg, ..Self::default() }
    }

    fn place(&mut self, part: &Self, x: usize, y: usize) {
        if !part.svg.is_empty() {
            let _ = write!(self.svg, r#"<g transform="translate({x} {y})">{}</g>"#, part.svg);
        }
        self.above = self.above.max(part.above.saturating_sub(y));
        self.below = self.below.max(y + part.below);
    }

    fn draw(&mut self, path: &str) {
        let _ = write!(self.svg, r#"<path d="{path}"/>"#);
    }

    /// The `parts` one after another, in rows of at most about `room` pixels.
    pub fn sequence(parts: Vec<Self>, room: usize) -> Self {
        let mut rows: Vec<Self> = Vec::new();
        for part in parts.into_iter().filter(|part| part.width > 0) {
            match rows.last_mut() {
                Some(row) if row.width + GAP + part.width <= room => {
                    row.draw(&format!("M{} {}h{GAP}", row.width, row.exit));
                    row.place(&part, row.width + GAP, row.exit);
                    (row.width, row.exit) = (row.width + GAP + part.width, row.exit + part.exit);
                }
                _ => rows.push(part),
            }
        }
        if rows.len() <= 1 { rows.pop().unwrap_or_default() } else { Self::folded(&rows) }
    }

    /// After each row but the last, the line goes back to the left below it.
    fn folded(rows: &[Self]) -> Self {
        let right: usize = RADIUS + rows.iter().map(|row| row.width).max().unwrap_or(0);
        let (mut whole, mut y): (Self, usize) =
            (Self { width: right + 2 * RADIUS, ..Self::default() }, 0);
        whole.draw(&format!("M0 0h{RADIUS}"));
        for (index, row) in rows.iter().enumerate() {
            whole.place(row, RADIUS, y);
            whole.exit = y + row.exit;
            let start: String = format!("M{} {}", RADIUS + row.width, whole.exit);
            let Some(next) = rows.get(index + 1) else {
                whole.draw(&format!("{start}H{}", whole.width));
                break;
            };
            let back: usize = (y + row.below + LEADING).max(whole.exit + 2 * RADIUS);
            y = back + (next.above + LEADING).max(2 * RADIUS);
            let [out, west, down, east] = [
                bend(true, true, true),
                bend(false, true, true),
                bend(false, true, false),
                bend(true, true, false),
            ];
            whole.draw(&format!(
                "{start}H{right}{out}V{}{west}H{RADIUS}{down}V{}{east}",
                back - RADIUS,
                y - RADIUS
            ));
        }
        whole
    }

    /// One of the `ways`, which lie below one another.
    pub fn choice(mut ways: Vec<Self>) -> Self {
        if ways.len() <= 1 {
            return ways.pop().unwrap_or_default();
        }
        let right: usize = 2 * RADIUS + ways.iter().map(|way| way.width).max().unwrap_or(0);
        let mut whole = Self { width: right + 2 * RADIUS, exit: ways[0].exit, ..Self::default() };
        whole.place(&ways[0], 2 * RADIUS, 0);
        whole.draw(&format!(
            "M0 0h{}M{} {}H{}",
            2 * RADIUS,
            2 * RADIUS + ways[0].width,
            whole.exit,
            whole.width
        ));
        let [out, along, up, join] = [
            bend(true, true, true),
            bend(true, true, false),
            bend(true, false, false),
            bend(true, false, true),
        ];
        for way in &ways[1..] {
            let y: usize = (whole.below + LEADING + way.above).max(whole.exit + 2 * RADIUS);
            whole.place(way, 2 * RADIUS, y);
            whole.draw(&format!(
                "M0 0{out}V{}{along}M{} {}H{right}{up}V{}{join}",
                y - RADIUS,
                2 * RADIUS + way.width,
                y + way.exit,
                whole.exit + RADIUS
            ));
        }
        whole
    }

    pub fn optional(self) -> Self {
        Self::choice(vec![Self::default(), self])
    }

    /// `item` once or more, with `separator` on the way back. That must not be folded.
    pub fn repetition(item: &Self, separator: &Self) -> Self {
        let inside: usize = item.width.max(separator.width);
        let mut whole = Self { width: inside + FRAME, exit: item.exit, ..Self::default() };
        let y: usize = (item.below + LEADING + separator.above).max(item.exit + 2 * RADIUS);
        let [item_x, separator_x] =
            [item, separator].map(|part| 2 * RADIUS + (inside - part.width) / 2);
        whole.place(item, item_x, 0);
        whole.place(separator, separator_x, y);
        whole.draw(&format!("M0 0H{item_x}M{} {}H{}", item_x + item.width, item.exit, whole.width));
        let [out, west, up, join] = [
            bend(true, true, true),
            bend(false, true, true),
            bend(false, false, true),
            bend(true, false, true),
        ];
        whole.draw(&format!(
            "M{} {}{out}V{}{west}H{}M{separator_x} {y}H{}{up}V{RADIUS}{join}",
            2 * RADIUS + inside,
            item.exit,
            y - RADIUS,
            separator_x + separator.width,
            2 * RADIUS
        ));
        whole
    }

    /// The whole diagram, with a bar at each end.
    pub fn svg(&self, description: &str) -> String {
        let (top, end): (usize, usize) = (self.above.max(LEADING) + 2, GAP + self.width);
        let (width, height) = (end + GAP + 4, top + self.below.max(self.exit + LEADING) + 2);
        format!(
            r#"<svg width="{width}" height="{height}" viewBox="-2 -{top} {width} {height}" aria-label="{description}"><path d="M0 -7v14M0 0h{GAP}M{end} {}h{GAP}m0 -7v14"/><g transform="translate({GAP} 0)">{}</g></svg>"#,
            self.exit, self.svg
        )
    }
}

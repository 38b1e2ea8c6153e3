//! Finds `(?&Name)` and `\k<tag>` in a regex.

use std::ops::Range;

/// The ranges are bytes of the regex.
pub struct Reference {
    pub whole: Range<usize>,
    pub name: Range<usize>,
    /// The reference is a `\k<tag>`.
    pub is_recall: bool,
}

/// Those outside of classes, in order.
pub fn references(regex: &str) -> Vec<Reference> {
    let (mut found, mut offset, mut classes): (Vec<Reference>, usize, usize) = (Vec::new(), 0, 0);
    while let Some(character) = regex[offset..].chars().next() {
        if let Some(reference) = reference_at(regex, offset).filter(|_| classes == 0) {
            offset = reference.whole.end;
            found.push(reference);
            continue;
        }
        offset += character.len_utf8();
        match character {
            '\\' => offset += regex[offset..].chars().next().map_or(0, char::len_utf8),
            '[' => {
                classes += 1;
                // At the start of a class, a `]` is a member.
                offset += ["]", "^]"]
                    .iter()
                    .find(|&start| regex[offset..].starts_with(start))
                    .map_or(0, |start| start.len());
            }
            ']' => classes = classes.saturating_sub(1),
            _ => {}
        }
    }
    found
}

fn reference_at(regex: &str, offset: usize) -> Option<Reference> {
    let forms = [("(?&", ')', false), ("\\k<", '>', true)];
    let (opener, closer, is_recall) =
        forms.into_iter().find(|form| regex[offset..].starts_with(form.0))?;
    let start: usize = offset + opener.len();
    let end: usize =
        start + regex[start..].find(|letter: char| !letter.is_alphanumeric() && letter != '_')?;
    let reference = Reference { whole: offset..end + 1, name: start..end, is_recall };
    (end > start && regex[end..].starts_with(closer)).then_some(reference)
}

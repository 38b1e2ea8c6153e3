//! The Markdown in doc comments.

/// Joins `comments` as rustdoc does: without their marks, and without the indentation that all their
/// lines share. Plain comments are left out, and so are `//!` and `/*!`, which are about the file.
pub fn text<'a>(comments: impl Iterator<Item = &'a str>) -> String {
    let mut lines: Vec<String> = Vec::new();
    let is_plain = |comment: &str| comment.starts_with("////") || comment.starts_with("/***");
    let comments = comments.filter(|comment| comment.starts_with('/') && !is_plain(comment));
    for comment in comments.map(|comment| comment.replace('\t', "    ")) {
        lines.extend(comment.strip_prefix("///").map(|line| line.trim_end().to_owned()));
        if let Some(block) = comment.strip_prefix("/**").and_then(|rest| rest.strip_suffix("*/")) {
            lines.extend(block_lines(block.trim_end()));
        }
    }
    let indent = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let shared: usize = lines.iter().filter(|line| !line.is_empty()).map(indent).min().unwrap_or(0);
    let lines: Vec<&str> =
        lines.iter().map(|line| line.get(shared..).unwrap_or_default()).collect();
    lines.join("\n").trim_matches('\n').to_owned()
}

/// Without the stars, if each line after the first starts with one.
fn block_lines(block: &str) -> Vec<String> {
    let starless = |line: &str| line.trim_start().strip_prefix('*').map(str::to_owned);
    let others: Option<Vec<String>> = block.lines().skip(1).map(starless).collect();
    let others = others.unwrap_or_else(|| block.lines().skip(1).map(str::to_owned).collect());
    let lines = block.lines().take(1).map(str::to_owned).chain(others);
    lines.map(|line| line.trim_end().to_owned()).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn marks_and_shared_indentation_are_gone() {
        let text = |comments: &[&str]| super::text(comments.iter().copied());
        assert_eq!(text(&["/// One.\r", "///", "///     two", "//! File."]), "One.\n\n    two");
        assert_eq!(text(&["/** One.\r\n   * Two.\r\n   */"]), "One.\nTwo.");
        assert_eq!(text(&["//// Rule.", " ", "/**/", "/*** Rule. */", "// Plain."]), "");
        assert_eq!(text(&["/**\n  One.\n\n  * Two.\n*/"]), "One.\n\n* Two.");
    }
}

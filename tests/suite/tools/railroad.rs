//! `lrgen report --format railroad`.

use std::collections::BTreeSet;

use super::browser::drive_page;
use crate::support::{assert_has, lrgen, read};

const PYTHON: &str = "lrgen/examples/python-example/python.lr";

fn page(grammar: &str) -> String {
    lrgen("report", grammar, &["--format", "railroad"]).success()
}

#[test]
fn every_link_leads_to_a_rule_or_a_token_of_the_page() {
    for grammar in [read(PYTHON), "<a list> → <a list> E' | ε\nE' → id".to_owned()] {
        let page: String = page(&grammar);
        let values = |key: &str| {
            page.split(key)
                .skip(1)
                .map(|rest| rest.split('"').next().unwrap())
                .collect::<BTreeSet<&str>>()
        };
        let ids: BTreeSet<String> = values(" id=\"").iter().map(|id| format!("#{id}")).collect();
        assert!(
            values("href=\"").len() >= 2
                && values("href=\"").iter().all(|link| ids.contains(*link))
        );
        assert!(!["<script", "src=", "url(", "@import"].iter().any(|part| page.contains(part)));
    }
}

#[test]
fn rules_are_as_they_were_written_and_their_text_stays_text() {
    let page: String = page(
        r#"token Word = r"<w>";
        /// A <b>list</b> of `Word`.
        pub rule List { Pair<Word>, #[mistake("no")] "oops", "</svg><img>" error }
        rule Pair<X> {
            /// Twice.
            first:X "&\"" X => secret(),
            "<i>" if X == "flag",
        }"#,
    );
    assert_has(
        &page,
        &[
            "A &lt;b&gt;list&lt;/b&gt; of <code><a href=\"#Word\">Word</a></code>.",
            "<h2>Pair&lt;X&gt;</h2>",
            "<dd><p>Twice.</p></dd>",
            ">&amp;&quot;</text>",
            "if X is &quot;flag&quot;",
            "Used by <a href=\"#List\">",
        ],
    );
    assert!(!["oops", "secret", "<img", "<i>\"", "<w>"].iter().any(|part| page.contains(part)));
}

#[test]
#[ignore = "needs Chromium"]
fn in_a_browser_nothing_overlaps_or_is_cut_off() {
    let script: &str = "
        const box = (element) => element.getBoundingClientRect();
        const holds = (a, b) => a.left <= b.left && b.right <= a.right && a.top <= b.top && b.bottom <= a.bottom;
        const meets = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        for (const svg of document.querySelectorAll('svg')) {
            const [name, rects] = [svg.closest('section').id, [...svg.querySelectorAll('rect')]];
            if (box(svg).width > 900) say(name, 'is too wide');
            if (![...svg.querySelectorAll('rect, path')].every((part) => holds(box(svg), box(part)))) say(name, 'is cut off');
            if (!rects.every((rect) => holds(box(rect), box(rect.nextSibling)))) say(name, 'has text outside a box');
            if (rects.some((a) => rects.some((b) => a != b && meets(box(a), box(b))))) say(name, 'overlaps');
        }
        await click('#Statement svg a');
        say(document.querySelector(':target h2').textContent, count('svg') > 100);";
    let folded: String = format!(
        "rule _Long {{ ({0})+ Sep<({0}), \",\"> ({0} | Name)?, Name }}",
        "Name ".repeat(30)
    );
    assert_eq!(drive_page(&page(&(read(PYTHON) + &folded)), script), ["CompoundStmt | true"]);
}

//! The HTML report, driven in headless Chromium.

use std::fs;

use assert_cmd::Command;

use crate::support::{Outcome, lrgen, real_grammar};

const HELPERS: &str = "
    const text = (id) => document.getElementById(id).textContent.replace(/\\s+/g, ' ').trim();
    const count = (selector) => document.querySelectorAll(selector).length;
    const key = (key) => dispatchEvent(new KeyboardEvent('keydown', { key }));
    const click = (selector) => new Promise((done) => {
        addEventListener('hashchange', done);
        document.querySelector(selector).dispatchEvent(new MouseEvent('click', { bubbles: true }));
    });";

/// Opens the report, runs `script` in it, and returns the lines that it gives to `say`.
fn drive(grammar: &str, options: &[&str], script: &str) -> Vec<String> {
    drive_page(
        &lrgen("report", grammar, &[&["--format", "html"], options].concat()).success(),
        script,
    )
}

pub fn drive_page(page: &str, script: &str) -> Vec<String> {
    let driver = format!(
        "<script>(async () => {{ {HELPERS} const said = []; const say = (...words) => said.push(words.join(' | '));
         try {{ {script} }} catch (error) {{ say(error); }}
         document.body.textContent = ['@@', ...said, '@@'].join('\\n'); }})()</script></body>"
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    fs::write(&path, page.replace("</body>", &driver)).unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--no-sandbox",
        "--disable-background-networking",
        "--virtual-time-budget=5000",
        "--dump-dom",
    ]);
    let dom: String =
        Outcome::of(chromium.arg(format!("--user-data-dir={}", folder.path().display())).arg(path))
            .success();
    let said: String = dom.rsplit("@@").nth(1).unwrap().replace("&lt;", "<").replace("&gt;", ">");
    said.trim().lines().map(str::to_owned).collect()
}

#[test]
#[ignore = "needs Chromium"]
fn it_steps_through_a_parse_and_shows_a_state() {
    let grammar: &str = r#"pub rule E { E "+" T, T } rule T { "(" E ")", "n" }"#;
    let script: &str = "
        say(text('progress'), text('action'));
        key('ArrowRight'); key('ArrowRight'); document.getElementById('forward').click(); key('ArrowLeft');
        say(text('stack'), text('state-title'), document.querySelector('#table .current').textContent, count('#tree text'));
        key('End');
        say(text('action'), count('#tree text'));
        await click('#automaton a[href=\"#state-6\"]');
        say(text('state-title'), text('state').split('Kernel')[0]);
        Object.assign(document.getElementById('search'), { value: 'rule 3' }).dispatchEvent(new Event('input'));
        say(text('results'));";
    assert_eq!(
        drive(grammar, &["--input", "n+n"], script),
        [
            "step 1 of 8 | shift 4",
            "0 T 2 | State 2 | r2 | 2",
            "accept | 7",
            r#"State 6 | Shortest input"(" "n" "#,
            r#"rule 3: T → "(" E ")""#
        ]
    );
}

#[test]
#[ignore = "needs Chromium"]
fn tokens_stay_text() {
    let grammar: &str = r#"pub rule S { S S, "</script><img src=x><!--" "\"" }"#;
    let script: &str = "say(count('img'), text('grammar').includes('<' + '/script><img'), text('conflicts').includes('two trees'));";
    assert_eq!(
        drive(grammar, &["--input", "</script><img src=x><!--\""], script),
        ["0 | true | true"]
    );
}

#[test]
#[ignore = "needs Chromium and the real grammars"]
fn a_large_grammar_is_drawn_in_part() {
    let script: &str = "await click('#automaton a[href=\"#state-3\"]'); say(text('scope'), count('#automaton rect') < 20, count('*') < 20000);";
    assert_eq!(
        drive(&real_grammar("postgres.y"), &[], script),
        ["around state 3, of 6501 | true | true"]
    );
}

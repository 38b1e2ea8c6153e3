//! Hover, the outline and semantic colours.

use serde_json::{Value, json};

use super::client::Client;
use crate::support::assert_has;

const GRAMMAR: &str = r#"/// Digits.
token Number = r"[0-9]+";
mode Inner { skip Blank = " "; }
pub rule Sum -> u8 { Term, l:Sum Sign r:Term => l + r }
/// A *product*.
#[name("a term")]
/// Or less.
rule Term -> u8 { Pair<Number> => 1, "(" Sum ")" "!" => 2 }
#[inline]
rule Sign { "+", "`" }
rule Pair<X> { X "*" X }
rule _Unused { "?"* }
"#;

fn hover(client: &mut Client, place: &str) -> String {
    client.at("hover", "a.lr", place)["contents"]["value"].as_str().unwrap_or_default().to_owned()
}

#[test]
fn hover_has_the_type_the_docs_the_sets_and_an_example() {
    let mut client = Client::with_text(GRAMMAR);
    let term: &str = "```lrgen\nrule Term -> u8\n```\n\nA *product*.\nOr less.\n\n\
        **FIRST** `\"(\"`, `Number`\n\n**FOLLOW** `\")\"`, `\"+\"`, `` \"`\" ``, the end of input\n\n\
        **Shortest example** `Number * Number`";
    assert_eq!(hover(&mut client, "r:T^erm"), term);
    assert_has(
        &hover(&mut client, "^Sign r"),
        &["**FOLLOW** `\"(\"`, `Number`\n", "example** `+`"],
    );
    assert_has(&hover(&mut client, "^Pair<N"), &["rule Pair<X>", "**FIRST** `Number`\n"]);
    assert_has(
        &hover(&mut client, "^_Unused"),
        &["**FIRST** `\"?\"`", "no `pub` rule", "the empty input"],
    );
    assert_eq!(
        hover(&mut client, "<^Number"),
        "```lrgen\ntoken Number = r\"[0-9]+\";\n```\n\nDigits."
    );
    assert_eq!(hover(&mut client, "l + ^r"), "```lrgen\nr:Term\n```");
    assert_eq!(hover(&mut client, "-> ^u8"), "");

    client.replace("a.lr", "\"?\"* }", "Unknown, x:\"?\" => f(");
    client.replace("a.lr", " => l + r", "");
    assert_eq!(hover(&mut client, "r:T^erm"), term);
}

#[test]
fn the_outline_has_each_declaration_of_a_broken_file() {
    fn lines(symbols: &Value) -> Vec<String> {
        let line = |own: &Value| {
            let text = |key: &str| own[key].as_str().unwrap();
            [text("name"), text("detail"), &lines(&own["children"]).concat()]
                .join(" ")
                .trim_end()
                .to_owned()
        };
        symbols.as_array().unwrap().iter().map(line).collect()
    }
    let mut client = Client::with_text(&GRAMMAR.replace("l + r }", "f(l"));
    let symbols: Value = client.about("documentSymbol", "a.lr", json!({})).unwrap();
    assert_eq!(
        lines(&symbols),
        ["Number", "Inner  Blank", "Sum u8", "Term u8", "Sign", "Pair", "_Unused"]
    );
    assert_eq!(
        client.covered("a.lr", &symbols[4]["range"]),
        "#[inline]\nrule Sign { \"+\", \"`\" }"
    );
    assert_eq!(client.covered("a.lr", &symbols[4]["selectionRange"]), "Sign");
}

#[test]
fn colours_tell_rules_from_tokens_also_those_of_another_file() {
    let text: &str = "include \"b.lr\"; /* 😀\r\n é */ #[inline] rule A<X> { \"😀\" left:B X rule => f(left, 1\r\nrule rule { () }";
    let mut client = Client::with_files(&[("a.lr", text), ("b.lr", "token B;")]);
    let mut other = Client::start(&client.folder);
    let capabilities: Value = other
        .request("initialize", &json!({ "capabilities": super::client::capabilities() }))
        .unwrap()["capabilities"]
        .take();
    let types: &Value = &capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let mut paint = |text: &str| {
        client.replace("a.lr", &client.text("a.lr"), text);
        let data: Value =
            client.about("semanticTokens/full", "a.lr", json!({})).unwrap()["data"].take();
        let data: Vec<usize> = serde_json::from_value(data).unwrap();
        let (mut line, mut column, mut strokes) = (0, 0, Vec::new());
        for &[down, right, length, kind, _] in data.as_chunks().0 {
            (line, column) = (line + down, if down == 0 { column + right } else { right });
            let [start, end] =
                [column, column + length].map(|at| json!({ "line": line, "character": at }));
            let covered: String = client.covered("a.lr", &json!({ "start": start, "end": end }));
            strokes.push(format!("{covered}={}", types[kind].as_str().unwrap()));
        }
        strokes.join(" ")
    };
    let before_action: &str = "include=keyword \"b.lr\"=string /* 😀=comment  é */=comment inline=macro rule=keyword \
        A=function X=typeParameter \"😀\"=string left=parameter B=enumMember X=typeParameter rule=function";
    assert_eq!(
        paint(&text.replace(", 1", ", 1) }")),
        format!("{before_action} left=parameter rule=keyword rule=function")
    );
    assert!(
        paint(text).starts_with(before_action)
            && paint(text).ends_with("rule=keyword rule=function")
    );
}

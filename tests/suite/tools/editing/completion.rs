//! Completion, mostly in text that is broken, as it is while one types.

use serde_json::{Value, json};

use super::client::{Client, position};

const REST: &str = "
context(depth: u8);
/// Digits.
token Number = r\"[0-9]+\";
mode Inner { skip \" \"; }
precedence { level NEG; }
rule Atom<Own> -> u8 { other:\"(\" Own }";

/// Those that are offered at the `^` of `text`.
fn items(text: &str) -> (Client, Vec<Value>) {
    let mut client = Client::with_files(&[
        ("a.lr", &(text.replace('^', "") + "\ninclude \"b.lr\";")),
        ("b.lr", REST),
    ]);
    let params = json!({ "position": position(text, text.find('^').unwrap()) });
    let items: Value = client.about("completion", "a.lr", params).unwrap();
    (client, items.as_array().unwrap().clone())
}

#[test]
fn what_is_offered_fits_the_place() {
    for (text, some, none) in [
        ("^", "rule token precedence", "Atom"),
        ("rule S { () }\nto^", "token", "Atom"),
        ("#![tree]\n^", "token", "tree"),
        ("pub ^", "rule", "token"),
        ("rule S<X> { A^ }", "Atom Number S X Sep1 error \"(\"", "Own rule depth NEG Inner"),
        ("rule S {\n    x:Number ^", "Atom Number", "x rule"),
        ("rule S {\n    () => { 1 }\n    (Number ^\n}", "Atom", "span"),
        ("rule S {\n    x:Number => ^\n}", "x span depth", "other Atom"),
        ("rule S {\n    y:Atom => 1,\n    x:Number => f(^\n}", "x span depth", "y Atom"),
        ("rule S { x:Number => x.^ }", "", "x span"),
        ("rule S { x:Number do { ^ } Atom }", "x depth", "Atom"),
        ("rule S { \"^\" }", "\"(\"", "Atom"),
        ("rule S { #[^ }", "prec glr cfg", "inline"),
        ("rule S { #[prec(^)] () }", "NEG Number", "Atom"),
        ("#[^]\nrule S { () }", "inline name", "prec"),
        ("#[push(^", "Inner Main", "Atom"),
        ("#![^", "tree recover", "inline"),
        ("#![algorithm(^)]", "lalr ielr", "tree"),
        ("precedence { ^ }", "left nonassoc", "Number"),
        ("precedence { left ^ }", "Number \"(\"", "left Atom"),
        ("layout { ^ }", "newline brackets", "Number"),
        ("token A = r\"a\" ^", "not_before if", "rule"),
        ("token A = r\"a^\";", "", "\"(\" between"),
        ("// a^", "", "rule"),
    ] {
        let (_, items) = items(text);
        let has = |label: &str| items.iter().any(|item| item["label"] == label);
        assert!(
            some.split_whitespace().all(has) && !none.split(' ').any(has),
            "{text}: {items:#?}"
        );
    }
}

#[test]
fn an_item_has_its_docs_and_replaces_the_word_at_the_cursor() {
    let (mut client, items) = items("rule S { \"é\" Nu^m }");
    let item: &Value = items.iter().find(|item| item["label"] == "Number").unwrap();
    assert_eq!(
        json!([item["detail"], item["documentation"]["value"]]),
        json!(["token Number = r\"[0-9]+\";", "Digits."])
    );
    client.edit("a.lr", &json!([item["textEdit"]]));
    assert!(client.text("a.lr").starts_with("rule S { \"é\" Number }"));
}

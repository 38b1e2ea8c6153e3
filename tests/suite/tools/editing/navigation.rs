//! Definitions and references.

use serde_json::json;

use super::client::Client;

pub const FILES: [(&str, &str); 3] = [
    (
        "parts/rules.lr",
        "rule List<X> -> Vec<X> { X* }
rule Atom -> Atom { n:Number => Atom(n, depth), \"(\" Sum \")\" }
#[extend] rule Sum { #[prec(NEG)] \"-\" Atom, #[cfg(unix)] List<Atom> \"+\" }",
    ),
    (
        "calc.lr",
        "include \"parts/tokens.lr\";
include \"parts/rules.lr\";
context(depth: u8);
precedence { left Plus; level NEG; }
pub rule Sum -> Atom { Atom, l:Sum \"\\x2b\" Atom => l }",
    ),
    (
        "parts/tokens.lr",
        "token Plus = \"+\";
#[push(Inner)] token Number = r\"[0-9]+\";
mode Inner { #[pop] token Number = \"0\"; }",
    ),
];

#[test]
fn a_definition_is_found_in_any_file_of_the_grammar() {
    let mut client = Client::with_files(&FILES);
    for (file, place, expected) in [
        (0, "\"(\" S^um", "calc.lr:5 Sum"),
        (0, "rule ^Sum", "calc.lr:5 Sum"),
        (0, "n:Number^", "parts/tokens.lr:2 Number, parts/tokens.lr:3 Number"),
        (0, "prec(^NEG", "calc.lr:4 NEG"),
        (0, "{ ^X*", "parts/rules.lr:1 X"),
        (0, "Vec<^X", "parts/rules.lr:1 X"),
        (0, "(^n, depth", "parts/rules.lr:2 n"),
        (0, "n, ^depth", "calc.lr:3 depth"),
        (0, "List<^Atom", "parts/rules.lr:2 Atom"),
        (0, "=> ^Atom(", ""),
        (0, "-> ^Atom", ""),
        (1, "\"^\\x2b", "parts/tokens.lr:1 \"+\""),
        (1, "left ^Plus", "parts/tokens.lr:1 Plus"),
        (1, "parts/^rules", "parts/rules.lr:1 "),
        (2, "push(^Inner", "parts/tokens.lr:3 Inner"),
    ] {
        let found = client.at("definition", FILES[file].0, place);
        assert_eq!(client.places(&found).join(", "), expected, "{place}");
    }
}

#[test]
fn references_are_found_in_any_file_and_in_broken_text() {
    let mut client = Client::with_files(&FILES);
    let all =
        ["calc.lr:5", "calc.lr:5", "parts/rules.lr:2", "parts/rules.lr:3", "parts/rules.lr:3"];
    let expected = all.map(|place| format!("{place} Atom"));
    for (old, new) in [
        ("X*", "X*"),
        ("X* }", "X*"),
        ("depth)", "depth"),
        ("#[prec(NEG)]", "= \n"),
        ("rule Sum", "rul Sum"),
    ] {
        client.replace("parts/rules.lr", old, new);
        let found = client.at("references", "calc.lr", "{ ^Atom");
        let places: Vec<String> =
            client.places(&found).iter().map(|own| own.replace(":4", ":3")).collect();
        assert_eq!(places, expected, "{new}");
    }
    let position = client.position("calc.lr", "left ^Plus");
    let params = json!({ "position": position, "context": { "includeDeclaration": false } });
    let found = client.about("references", "calc.lr", params).unwrap();
    assert_eq!(client.places(&found), ["calc.lr:4 Plus"]);
}

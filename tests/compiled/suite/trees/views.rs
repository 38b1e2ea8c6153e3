//! The typed views, and the handles below them.

use lrgen_runtime::tree::{Node, Tree, View};
use lrgen_tests::trees::{brief, checked};

use crate::parsers::grammars::tree_items::nodes::{Expr, File, Function, Item};
use crate::parsers::grammars::tree_items::{SyntaxKind, tree_expr, tree_file};
use crate::parsers::grammars::{tree_blocks, tree_names};

const SOURCE: &str = "# top\nfn f(a, b) { a + /* é */ (b - 1) }\nconst c = 2; # end";

fn items<'t>(tree: &'t Tree<SyntaxKind>) -> Vec<Item<'t>> {
    File::cast(tree.root()).unwrap().items().collect()
}

#[test]
fn a_binding_is_a_method_that_gives_a_view_a_token_an_option_or_a_list() {
    let tree = checked(tree_file(SOURCE));
    let [Item::Function(function), Item::Constant(constant)] = items(&tree)[..] else { panic!() };
    assert_eq!((function.name().text(), function.name().span()), ("f", 9..10));
    assert_eq!(function.parameters().map(|name| name.text()).collect::<Vec<_>>(), ["a", "b"]);
    let Some(Expr::Sum(sum)) = function.body() else { panic!() };
    assert_eq!([sum.left().text(), sum.op().text(), sum.right().text()], ["a", "+", "(b - 1)"]);
    assert!(matches!(constant.value(), Expr::Number(token) if token.kind() == SyntaxKind::Number));
    assert_eq!((Function::cast(constant.node()), sum.parent()), (None, Some(function.node())));
    assert_eq!(both!(format!("{:#?}", tree_items::tree_file(SOURCE))), format!("{tree:#?}"));
}

#[test]
fn skipped_text_is_outside_spans_and_is_reached_from_tokens() {
    let tree = tree_file(SOURCE);
    assert_eq!(tree.root().text(), &SOURCE[6..SOURCE.len() - 6]);
    let (first, last) = (tree.root().first_token().unwrap(), tree.root().last_token().unwrap());
    let around = first.skipped_before().chain(last.skipped_after());
    let around: Vec<_> = around.map(|token| (token.kind(), token.text())).collect();
    let (blank, comment) = (SyntaxKind::Skipped, SyntaxKind::Comment);
    assert_eq!(around, [(blank, "\n"), (comment, "# top"), (blank, " "), (comment, "# end")]);
    let inner = tree.token_at(SOURCE.find('é').unwrap() + 1).unwrap();
    let kinds: Vec<SyntaxKind> = inner.ancestors().map(Node::kind).collect();
    assert_eq!(kinds, [SyntaxKind::Sum, SyntaxKind::Function, SyntaxKind::File]);
    assert_eq!((inner.text(), inner.is_skipped()), ("/* é */", true));
}

#[test]
fn a_tree_prints_with_its_fields_comments_and_flaws() {
    let tree = tree_file("const = @; # c");
    let wanted: &str = r##"File 0..10
  items: Constant 0..10
    Const 0..5 "const"
    name: Name 5..5 missing
    Eq 6..7 "="
    value: Error 8..9
      Invalid 8..9 "@"
    Semi 9..10 ";"
Comment 11..14 "# c""##;
    assert_eq!(format!("{tree:#?}"), wanted);
    assert_eq!(format!("{:?}", items(&tree)), "[Constant(Constant 0..10)]");
}

#[test]
fn a_field_is_found_by_its_place() {
    let tree = checked(tree_expr("+ b"));
    let Some(Expr::Sum(sum)) = Expr::cast(tree.root()) else { panic!("{tree:#?}") };
    assert!(sum.left().is_missing() && matches!(sum.left(), Expr::Error(_)));
    assert_eq!(sum.right().text(), "b");
}

#[test]
fn the_fields_of_what_is_missing_are_missing_too() {
    let tree = checked(tree_names::tree_option("? [ , <> ]", &[], ()));
    let node = tree.root().walk().find_map(tree_names::nodes::SyntaxKind::cast).unwrap();
    assert_eq!([node.first().is_missing(), node.second().is_missing()], [true, false]);
    assert!(node.first().clone().is_none());

    let tree = checked(tree_blocks::tree_file(b"def f()"));
    let definition = tree.root().walk().find_map(tree_blocks::nodes::Definition::cast).unwrap();
    assert!(definition.body().is_missing());
    assert_eq!((definition.body().span(), definition.body().statements().count()), (7..7, 0));
}

#[test]
fn a_required_field_of_a_missing_node_has_its_kind_and_its_parent() {
    let tree = checked(tree_names::tree_outer("", &[], ()));
    let token = tree_names::nodes::Outer::cast(tree.root()).unwrap().inner();
    let word = token.rt();
    assert!(tree.root().is_missing() && token.is_missing() && word.is_missing());
    assert_eq!(
        (word.kind(), word.field(), word.text()),
        (tree_names::SyntaxKind::WordToken, Some("rt"), "")
    );
    assert_eq!((word.parent(), word.next(), word.previous()), (Some(tree.root()), None, None));
}

#[test]
fn any_name_works_and_a_binding_hides_only_the_method_of_its_name() {
    use tree_names::{SyntaxKind, nodes};

    let tree = checked(tree_names::tree_option("if a <b> [c, d] e ! error", &[], ()));
    let root = nodes::Option::cast(tree.root()).unwrap();
    assert_eq!((root.span().unwrap().kind(), root.node().span()), (SyntaxKind::Error2, 0..25));
    let [nodes::Some::If(own), nodes::Some::Word(word), nodes::Some::Kind(kind)] =
        root.text().collect::<Vec<_>>()[..]
    else {
        panic!("{tree:#?}")
    };
    assert_eq!([own.r#type().text(), own.cast().clone().unwrap().rt().text()], ["a", "b"]);
    assert_eq!(own.node().map(|token| token.text()).collect::<Vec<_>>(), ["c", "d"]);
    assert_eq!(View::cast(View::node(own)), Some(own));
    let kinds = [own.first_token().unwrap().kind(), word.kind().kind(), kind.parent().kind()];
    assert_eq!(kinds, [SyntaxKind::IfToken, SyntaxKind::WordToken, SyntaxKind::ErrorToken]);
}

#[test]
fn a_tree_runs_no_action_and_its_conditions_see_the_context() {
    assert_eq!(both!(tree_names::parse_option("a ? [<>, <>]", &["a"], 7)), Ok(vec![7, 7]));
    assert_eq!(
        brief(tree_names::tree_option("a b", &["b"], ()).root()),
        "Option(Word(a) Target(b))"
    );
}

#[test]
fn threads_share_a_tree() {
    let tree = tree_file(SOURCE);
    let item: Item = items(&tree)[1];
    let text = std::thread::scope(|scope| scope.spawn(move || item.text()).join().unwrap());
    assert_eq!(text, "const c = 2;");
    assert_eq!(std::thread::spawn(move || tree.tokens().count()).join().unwrap(), 40);
}

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { loadTokenizer } = require("./tokenizer");

const raw = String.raw;
const tokenizer = loadTokenizer();

const RUST = "meta.embedded.rust";
const RULE = "entity.name.function.rule.lrgen";
const TOKEN = "entity.name.type.token.lrgen";
const SYMBOL = "entity.name.type.symbol.lrgen";
const BINDING = "variable.parameter.binding.lrgen";
const LITERAL = "string.quoted.double.lrgen";
const CONTROL = "keyword.control.lrgen";
const KEYWORD = "keyword.other.lrgen";
const ATTRIBUTE = "entity.other.attribute-name.lrgen";

/**
 * Checks that each piece of `marked` between « and » has its scope, and that nothing stays open.
 * @param {string} marked
 * @param {...string} expected One scope for each piece, or one for all.
 * @returns {Promise<void>}
 */
async function assertScopes(marked, ...expected) {
  const { scopesAt, depth } = (await tokenizer)(marked.replace(/[«»]/g, ""));
  const pieces = [...marked.matchAll(/«([^»]+)»/g)];
  assert.ok(pieces.length > 0 && [1, pieces.length].includes(expected.length));
  pieces.forEach(({ 1: piece, index }, number) => {
    const scope = expected[number] ?? expected[0];
    const start = index - 2 * number;
    for (const scopes of scopesAt.slice(start, start + piece.length)) {
      const message = `«${piece}» is ${scopes.join(" ")}, not ${scope}, in\n${marked}`;
      assert.ok(scopes.includes(scope), message);
      assert.equal(scopes.includes(RUST), scope.endsWith(".rust"), message);
    }
  });
  assert.equal(depth, 0, marked);
}

const CASES = {
  "a rule's head": [
    "«pub(in crate::a)» «rule» «List»<«X»> -> «Vec»<[X; 2]> { «X»«*» }",
    ...["storage.modifier.lrgen", "storage.type.lrgen", RULE, "entity.name.type.parameter.lrgen"],
    ...["entity.name.type.rust", SYMBOL, "keyword.operator.lrgen"],
  ],
  "a type with arrows and braces": [
    "rule A -> «Box<dyn Fn(u8) -> Row<{ N }, &'src str>>» { «B» }",
    ...[RUST, SYMBOL],
  ],
  bindings: ['rule A { «at»@«x»:B mut «r#type»:C «l»:^ («_»:D) «end»@";" }', BINDING],
  "patterns, but not groups": [
    'rule A { «(k, mut v)»:(«B» ")") «[a, _]»:C «(P { x: (y, z) })»:«D» («E» | (F)) }',
    ...[RUST, SYMBOL, RUST, RUST, SYMBOL, SYMBOL],
  ],
  "mid-rule actions": [
    "rule A { n:«do» -> «usize» «{ f('}') }» «B» «do» «{ g(); }» «C» }",
    ...[CONTROL, "entity.name.type.numeric.rust", RUST, SYMBOL, CONTROL, RUST, SYMBOL],
  ],
  conditions: ['rule A<K> { B «if» K != "a" | «"b"» => «1» }', CONTROL, LITERAL, RUST],
  "flags and insertion": [
    '«flags» «In»; layout { «insert» S «before» "}"; }\nrule A { B[+«In»] «if» !In, «OrKeyword»<C> }',
    ...["storage.type.lrgen", "entity.name.type.parameter.lrgen", KEYWORD, KEYWORD],
    ...["entity.name.type.parameter.lrgen", CONTROL, "support.function.template.lrgen"],
  ],
  "built-in symbols": [
    'rule A { «error» «SepEnd»<B, ","> }',
    ...["constant.language.error.lrgen", "support.function.template.lrgen"],
  ],
  "keywords as symbols": [
    "rule A { «rule» «token» «if» «do» «left» «skip» «with» «use» «else» «pub» «mode»,\n" +
      "«token» «B»,\n«context» («C»),\n«use» «D»,\n«#[glr]» E }",
    ...Array(17).fill(SYMBOL),
    "meta.attribute.lrgen",
  ],
  "keywords as names": [
    'rule «rule» { «if»:A «do»:B => {} «else»:C }\ntoken «if» = "if"; skip «with» = " ";',
    ...[RULE, BINDING, BINDING, BINDING, TOKEN, TOKEN],
  ],
  regexes: [
    raw`token A = «r"\\"»; token B = «r"\"»; skip «r##"a"#;}"##» not_before «r#"""#»;`,
    "string.regexp.lrgen",
  ],
  literals: [raw`rule A { «"\""» «"}"» «"//"» «"/*"» «"=>"» «"\\"» }`, LITERAL],
  guards: [
    'token A = "a" «with» «crate::f» «not_before» "b" «if» «x.any(|y| { y; z })» «not_before» "c";',
    ...[CONTROL, RUST, CONTROL, CONTROL, RUST, CONTROL],
  ],
  "patterns, tags and marks": [
    raw`«pattern» «D» = r"a"; token A = r"«(?&D)»«\k<t>»" if x «before» "b"; layout { «blocks» A B; }` +
      '\nrule R { A #[«adjacent»] «"("» }',
    ...["storage.type.lrgen", TOKEN, "variable.other.regexp.lrgen", "variable.other.regexp.lrgen"],
    ...[CONTROL, KEYWORD, ATTRIBUTE, LITERAL],
  ],
  delimiters: ['skip «nested»(«"/*"», "*/");', "support.function.pattern.lrgen", LITERAL],
  comments: [
    "«/* a /* b */ rule C { */» «/** d */» «/**/»\n«/// e»\n«//// f»\nrule «G» { H }",
    ...["comment.block.lrgen", "comment.block.documentation.lrgen", "comment.block.lrgen"],
    ...["comment.line.documentation.lrgen", "comment.line.double-slash.lrgen", RULE],
  ],
  attributes: [
    '#![«expect»(shift_reduce = «2»)] #[«name»(«"]"»)] token «A»;',
    ...[ATTRIBUTE, "constant.numeric.lrgen", ATTRIBUTE, LITERAL, TOKEN],
  ],
  modes: [
    'mode «Text»: «Main» {\n    #[«pop»] token «End» = "}";\n}',
    ...["entity.name.namespace.mode.lrgen", "entity.name.namespace.mode.lrgen", ATTRIBUTE, TOKEN],
  ],
  precedence: [
    'precedence { «left» "+" «right»; «level» «NEG» }',
    ...[KEYWORD, SYMBOL, KEYWORD, SYMBOL],
  ],
  layout: [
    'layout { «newline» «after» «after» ")"; «indent» «newline» D; }',
    ...[KEYWORD, SYMBOL, KEYWORD, KEYWORD, SYMBOL],
  ],
  "use, include, type and context": [
    'use «a::{b, c::*}»; «include» "a.lr"; type Error = «Box<dyn E>»;\n' +
      "context«<'a, T: Fn() -> u8>»(«x: &'a mut T») «where T: Copy»;",
    ...[RUST, KEYWORD, RUST, RUST, RUST, RUST],
  ],
  "extern tokens": [
    'extern «crate::T<\'src>» {\n  «"+"» = «T { a, .. }»,\n' +
      "  «N» -> «Map<u8, u8>» = «T::A(n)\n | T::B(n) if n < 2»,\n  «M» = «T::M» }",
    ...[RUST, LITERAL, RUST, TOKEN, RUST, RUST, TOKEN, RUST],
  ],
  "Rust's own scopes": [
    "rule A { B => «if» «f»(«1.5», «'}'») { «vec!»[«\"}\"»] } else { «g»::<&'«a» T>(«x») } }",
    ...["keyword.control.rust", "entity.name.function.rust", "constant.numeric.decimal.rust"],
    ...["string.quoted.single.char.rust", "entity.name.function.macro.rust"],
    ...["string.quoted.double.rust", "entity.name.function.rust"],
    ...["entity.name.type.lifetime.rust", "variable.other.rust"],
  ],
};

for (const [name, [marked, ...scopes]] of Object.entries(CASES)) {
  test(`colours ${name}`, () => assertScopes(marked, ...scopes));
}

const EXPRESSIONS = [
  "f((a, b), [c, d]).g(h(i), j)",
  "|a, b| a + b",
  "move |a: Map<K, V>, (b, c)| -> Map<K, V> { a }",
  "|| a | b || c",
  "a\n        | b",
  "Map::<A, Vec<B>>::new()",
  "x.collect::<Result<Vec<_>, fn(A) -> B>>()?",
  "<A as Into<B, C>>::into(a)",
  "p as *const Map<K, V>",
  "a < b",
  "MAX<b",
  "a << (b) <= (c)",
  "a > (b, c).0",
  raw`['}', '"', '\'', ',', b'{', '\u{7d}'][0]`,
  "'}'",
  "','",
  "f::<'a, 'b>(x)",
  raw`"}, \" {".len() + r#"", }"#.len() + br"\".len() + cr#"", "#.len()`,
  '"\nrule Inside { a string }\n"',
  "Point { x, y }.flip() + Point { x, y } * z",
  "m! { a, b }",
  "a /* , } */ + // , }\n b",
  "match a { _ => b }.c(d) + e",
  "{ a }?",
];

const BLOCKS = [
  "{ a, b }",
  "{ use a::b; fn f(x: u8) {} #[cfg(a)] let v: Vec<[u8; 2]> = a < (b); 'a: loop { break 'a } }",
  "if a { b } else if c < d { e } else { f }",
  "if let Point { x, y } = p { x } else { y }",
  "for Point { x, y } in all { f(x) }",
  "match a { 1 => '{', _ => \"}\" }",
  "match unsafe { a } { _ => b }",
  "'outer: loop { break 'outer }",
  "unsafe { a }",
];

for (const action of [...EXPRESSIONS, ...BLOCKS]) {
  test(`finds the end of ${JSON.stringify(action)}`, async () => {
    const separators = BLOCKS.includes(action) ? [", ", " ", "\n", " // }\n"] : [", ", ",\n"];
    for (const separator of separators) {
      const marked = `rule A { B => «${action}»${separator}(«C») => «${action}» } rule «D» { E }`;
      await assertScopes(marked, RUST, SYMBOL, RUST, RULE);
    }
  });
}

test("follows an action over lines", async () => {
  const actions = [
    "\n    => «{ a }»",
    "=> // }\n    «{ a }»",
    "=> «if a { b }»\n    «else { c }»",
    "=> «match a { _ => b }»\n    «.c(d, e)»,",
  ];
  for (const action of actions) {
    const inRust = [...action.matchAll(/«/g)].map(() => RUST);
    await assertScopes(`rule A {\n  B ${action}\n  «c»:C\n}`, ...inRust, BINDING);
  }
});

const UNCLOSED = [
  "rule A { B => f(g([a,",
  "rule A { B => { if a {\n}",
  "rule A { B => |a, ",
  "rule A { B => Vec::<",
  "rule A { B => { fn f( use a #[b '",
  "rule A { (B do {",
  'rule A { "b }',
  "rule A<X",
  "rule A -> Vec<(u8",
  "rule",
  'token A = r#"a";',
  'token A = "a" if f(',
  "#[name(",
  "use a::{b,",
  "context<T(a: u8",
  "extern T { A = T::A(",
  "extern T",
  "precedence { left A",
  "mode M { token A",
];

for (const text of UNCLOSED) {
  test(`recovers after ${JSON.stringify(text)}`, async () => {
    await assertScopes(`${text}\npub(crate) rule «Next» { «C» }`, RULE, SYMBOL);
    await assertScopes(`${text}\n#[«pop»] token «Next» = «"c"»;`, ATTRIBUTE, TOKEN, LITERAL);
  });
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function grammarsIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === "target" ? [] : grammarsIn(file);
    return file.endsWith(".lr") ? [file] : [];
  });
}

for (const folder of ["demo-calculator", "lrgen/examples", "tests/grammars", "tests/lints"]) {
  test(`colours the grammars in ${folder}`, async () => {
    const colour = await tokenizer;
    const files = grammarsIn(path.join(__dirname, "../../../..", folder));
    assert.ok(files.length > 0);
    for (const file of files) {
      const text = fs.readFileSync(file, "utf8");
      // Indented, no line is a place to recover at, so a region that stays open shows.
      for (const variant of [text, text.replace(/^/gm, " ")]) {
        const { scopesAt, depth } = colour(variant);
        assert.equal(depth, 0, file);
        const declarations = /(?<!\/\/.*)\brule\s+(?=[\w#]+\s*(?:[<{]|->))/g;
        const names = [...variant.matchAll(declarations)].map((at) => at.index + at[0].length);
        const isName = (offset) => scopesAt[offset]?.includes(RULE);
        const coloured = [...scopesAt.keys()].filter((at) => isName(at) && !isName(at - 1));
        assert.deepEqual(coloured, names, file);
      }
    }
  });
}

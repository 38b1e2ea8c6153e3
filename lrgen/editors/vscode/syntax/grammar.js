// The TextMate grammar of `.lr` files. It is code, since every region repeats one long regex.

const { NAME, VISIBILITY, groups, include, regex, region } = require("./notation");
const rust = require("./rust");

const KEYWORD = "keyword.other.lrgen";
const CONTROL = "keyword.control.lrgen";
const OPERATOR = "keyword.operator.lrgen";
const MODIFIER = "storage.modifier.lrgen";
const DECLARATION = "storage.type.lrgen";
const PUNCTUATION = "punctuation.separator.lrgen";
const BRACE = "punctuation.section.block.lrgen";
const BINDING = "variable.parameter.binding.lrgen";
const TOKEN_NAME = "entity.name.type.token.lrgen";
const MODE_NAME = "entity.name.namespace.mode.lrgen";
const TEMPLATE_PARAMETER = "entity.name.type.parameter.lrgen";
const ESCAPE = "constant.character.escape.lrgen";

/**
 * A declaration that ends at a `;`.
 * @param {string} begin
 * @param {string[]} scopes Those of the groups of `begin`.
 * @param {object[]} patterns
 * @returns {object}
 */
function statement(begin, scopes, patterns) {
  return region({
    begin,
    beginCaptures: groups(...scopes),
    end: regex`(;)|(?=\})`,
    endCaptures: groups(PUNCTUATION),
    patterns: [...include("comment"), ...patterns],
  });
}

/**
 * A declaration that ends with a body in braces.
 * @param {string} keyword
 * @param {object[]} head
 * @param {object[]} body
 * @returns {object}
 */
function block(keyword, head, body) {
  const braces = region({
    begin: regex`(\{)`,
    end: regex`(\})`,
    captures: groups(BRACE),
    patterns: [...include("comment", "attribute"), ...body],
  });
  return region({
    name: `meta.${keyword}.lrgen`,
    begin: regex`\b(${keyword})\b`,
    beginCaptures: groups(DECLARATION),
    end: regex`(?<=\})`,
    patterns: [...include("comment"), braces, ...head],
  });
}

/**
 * The Rust between an opener and the first `end` outside brackets.
 * @param {string} opener
 * @param {string} scope That of the opener.
 * @param {string} end
 * @returns {object}
 */
function rustAfter(opener, scope, end) {
  return region({
    begin: `(${opener})`,
    beginCaptures: groups(scope),
    end: `(?=${end})`,
    contentName: rust.EMBEDDED,
    patterns: include("rustExpression"),
  });
}

const lexical = {
  comment: {
    patterns: [
      // With the line break, or a `}` at the end would look like that of a block.
      { match: regex`//(?:/(?!/)|!).*\n?`, name: "comment.line.documentation.lrgen" },
      { match: regex`//.*\n?`, name: "comment.line.double-slash.lrgen" },
      {
        name: "comment.block.documentation.lrgen",
        begin: regex`/\*(?:\*(?![*/])|!)`,
        end: regex`\*/`,
        patterns: include("blockComment"),
      },
      ...include("blockComment"),
    ],
  },
  blockComment: {
    name: "comment.block.lrgen",
    begin: regex`/\*`,
    end: regex`\*/`,
    patterns: include("blockComment"),
  },
  string: {
    patterns: [
      region({
        name: "string.regexp.lrgen",
        begin: regex`\br(#*)"`,
        end: regex`"\1`,
        patterns: [
          { match: regex`\(\?&\w+\)|\(\?<\w+>|\\k<\w+>`, name: "variable.other.regexp.lrgen" },
          { match: regex`\\[^"]`, name: ESCAPE },
        ],
      }),
      region({
        name: "string.quoted.double.lrgen",
        begin: '"',
        end: '"',
        patterns: [{ match: regex`\\(?:x\h{2}|u\{[\h_]+\}|.)`, name: ESCAPE }],
      }),
    ],
  },
  attribute: region({
    name: "meta.attribute.lrgen",
    begin: regex`(#!?\[)\s*(${NAME})?`,
    beginCaptures: groups(
      "punctuation.definition.attribute.lrgen",
      "entity.other.attribute-name.lrgen",
    ),
    end: regex`(\])|(?=\})`,
    endCaptures: groups("punctuation.definition.attribute.lrgen"),
    patterns: [
      ...include("comment", "string"),
      { match: regex`\b\d\w*`, name: "constant.numeric.lrgen" },
      { match: NAME, name: "variable.other.argument.lrgen" },
    ],
  }),
  symbol: {
    patterns: [
      ...include("string"),
      { match: regex`\berror\b`, name: "constant.language.error.lrgen" },
      { match: regex`\b(?:Sep(?:1|End)?|OrKeyword)(?=\s*<)`, name: "support.function.template.lrgen" },
      { match: NAME, name: "entity.name.type.symbol.lrgen" },
      { match: "[,;]", name: PUNCTUATION },
    ],
  },
};

const alternatives = [
  ...include("action", "restOfAction", "valueType"),
  { match: regex`(${NAME})\s*([:@])`, captures: groups(BINDING, PUNCTUATION) },
  { match: regex`\bmut\b`, name: MODIFIER },
  { match: regex`\bdo(?=\s*(?:\{|->))`, name: CONTROL },
  {
    match: regex`\b(if)\s+(${NAME})\s*([=!]=)`,
    captures: groups(CONTROL, TEMPLATE_PARAMETER, OPERATOR),
  },
  { match: regex`\bif(?=\s*[!(]|\s+[[:upper:]]\w*\s*(?:[,}]|=>|&&|\|\||$))`, name: CONTROL },
  {
    match: regex`\[\s*[+~?][\s\w,+~?]*\]`,
    captures: { 0: { patterns: [{ match: "[+~?]", name: OPERATOR }, { match: NAME, name: TEMPLATE_PARAMETER }] } },
  },
  { ...rust.repository.rustBraces, name: rust.EMBEDDED },
  { ...rust.repository.rustSquares, name: rust.EMBEDDED },
  // Only the `:` after it tells a pattern from a group.
  {
    match: regex`(\((?:[^()"]|\g<1>)*+\))(?=\s*:)`,
    captures: { 0: { name: rust.EMBEDDED, patterns: include("rust") } },
  },
  { match: "[?*+|^$!&]", name: OPERATOR },
  ...include("symbol"),
];

const templateParameters = region({
  begin: "<",
  end: regex`>|(?=\{|->)`,
  patterns: [...include("comment"), { match: NAME, name: TEMPLATE_PARAMETER }],
});

const END_OF_GUARD = regex`[;}]|(?<![.:])\b(?:not_)?before\s*(?:r#*)?"`;
const tokenPattern = [
  ...include("string"),
  { match: "=", name: OPERATOR },
  { match: regex`\b(?:between|nested)(?=\s*\()`, name: "support.function.pattern.lrgen" },
  { match: regex`\b(?:not_)?before\b`, name: CONTROL },
  rustAfter(regex`\bwith\b`, CONTROL, regex`${END_OF_GUARD}|\bif\b`),
  rustAfter(regex`\bif\b`, CONTROL, END_OF_GUARD),
];

const externTokens = [
  ...include("valueType", "string"),
  rustAfter("=", OPERATOR, "[,}]"),
  { match: NAME, name: TOKEN_NAME },
  { match: ",", name: PUNCTUATION },
];

const precedenceLevel = statement(
  regex`\b(left|right|nonassoc|level)\b`,
  [KEYWORD],
  include("symbol"),
);

const layoutClauses = [
  statement(
    regex`\b(newline)\b(?:\s+(?!r#*")(${NAME}))?`,
    [KEYWORD, "entity.name.type.symbol.lrgen"],
    [{ match: regex`\bafter\b`, name: KEYWORD }, ...include("symbol")],
  ),
  statement(regex`\b(insert)\b`, [KEYWORD], [{ match: regex`\bbefore\b`, name: KEYWORD }, ...include("symbol")]),
  statement(regex`\b(indent|brackets|blocks|breaks)\b`, [KEYWORD], include("symbol")),
];

const contextParameters = rust.bracket(regex`\(`, regex`\)`, "attribute", "rustType");

const declarations = [
  { match: regex`\b${VISIBILITY}`, name: MODIFIER },
  block(
    "rule",
    [
      templateParameters,
      ...include("valueType"),
      { match: NAME, name: "entity.name.function.rule.lrgen" },
    ],
    alternatives,
  ),
  statement(regex`\b(token)\b\s*(${NAME})?`, [DECLARATION, TOKEN_NAME], tokenPattern),
  statement(regex`\b(skip)\b\s*(${NAME}(?=\s*=))?`, [DECLARATION, TOKEN_NAME], tokenPattern),
  statement(regex`\b(pattern)\b\s*(${NAME})?`, [DECLARATION, TOKEN_NAME], tokenPattern),
  statement(regex`\b(flags)\b`, [DECLARATION], [{ match: NAME, name: TEMPLATE_PARAMETER }]),
  // A mode holds declarations, so its braces need no region.
  {
    match: regex`\b(mode)\b\s*(${NAME})?(?:\s*(:)\s*(${NAME}))?`,
    captures: groups(DECLARATION, MODE_NAME, PUNCTUATION, MODE_NAME),
  },
  { match: "[{}]", name: BRACE },
  block("precedence", [], [precedenceLevel]),
  block("layout", [], layoutClauses),
  block("extern", [rust.embedded(regex`(?=\S)`, regex`(?=\{)`, "rustType")], externTokens),
  statement(regex`\b(include)\b`, [KEYWORD], include("string")),
  statement(regex`\b(use)\b`, [KEYWORD], [rust.embedded(regex`(?=\S)`, "(?=[;}])", "rust")]),
  statement(
    regex`\b(type)\b\s*(${NAME})?\s*(=)?`,
    [DECLARATION, "entity.name.type.lrgen", OPERATOR],
    [rust.embedded(regex`(?=\S)`, "(?=[;}])", "rustType")],
  ),
  statement(
    regex`\b(context)\b`,
    [DECLARATION],
    [
      { ...contextParameters, name: rust.EMBEDDED },
      { ...rust.repository.rustAngles, name: rust.EMBEDDED },
      rust.embedded(regex`(?=\bwhere\b)`, "(?=[;}])", "rustType"),
    ],
  ),
];

module.exports = {
  name: "lrgen",
  scopeName: "source.lrgen",
  patterns: [...include("comment", "attribute", "string"), ...declarations],
  repository: { ...lexical, ...rust.repository },
};

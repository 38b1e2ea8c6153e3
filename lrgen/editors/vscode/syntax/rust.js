// The rules that find where a piece of Rust ends.
//
// The regions of `source.rust` neither balance brackets nor give up, so one could run past the end
// of an action. Brackets are therefore matched here, and what might open such a region is handed
// over as a capture, which nothing outlasts.

const { NAME, groups, include, regex, region } = require("./notation");

const EMBEDDED = "meta.embedded.rust";
const AS_RUST = { 0: { patterns: [{ include: "source.rust" }] } };

const AFTER_OPERAND = regex`(?<=[\w)\]}"'?])(?<!\bmove)(?<!\breturn)(?<!\basync)`;
const STARTS_LIKE_BLOCK = regex`\{|\b(?:if|match|while|for|loop|unsafe|const)\b|'\w+\s*:`;
// No alternative starts so. The `}` was that of a pattern or an operand, or an `else` follows.
const GOES_ON_AFTER_BRACE = regex`\s*(?:[.?={|&]|(?:else|in)\b(?!\s*[:@]))`;

/**
 * @param {string} begin
 * @param {string} end
 * @param {...string} contents
 * @returns {object}
 */
function bracket(begin, end, ...contents) {
  return region({ begin, end, captures: AS_RUST, patterns: include(...contents) });
}

/**
 * @param {string} begin
 * @param {string} end
 * @param {...string} contents
 * @returns {object}
 */
function embedded(begin, end, ...contents) {
  return region({ name: EMBEDDED, begin, end, patterns: include(...contents) });
}

const repository = {
  rust: {
    patterns: [
      ...include("comment", "rustBraces", "rustParentheses", "rustSquares"),
      { ...bracket(regex`#!?\[`, regex`\]|(?=[)}])`, "rust"), name: "meta.attribute.rust" },
      { match: regex`${NAME}(?=::<[^()]*>\()`, name: "entity.name.function.rust" },
      { match: regex`(?:\bb)?'(?:[^'\\]|\\.[^']{0,8})'|'${NAME}`, captures: AS_RUST },
      { match: regex`\bc(?=r?#*")`, name: "string.quoted.double.rust" },
      { match: regex`(?!b?r#*"|b")${NAME}(?:!(?!=)|::)?|<[<=]?`, captures: AS_RUST },
      // Rust's rule for a comparison starts at a blank, and takes the bracket after the sign.
      { match: regex`[ \t]+|'` },
      { include: "source.rust" },
    ],
  },
  rustBraces: bracket(regex`\{`, regex`\}`, "rust"),
  rustParentheses: bracket(regex`(?:\b(?:r#)?\w+)?\(`, regex`\)|(?=[\]}])`, "rust"),
  rustSquares: bracket(regex`\[`, regex`\]|(?=[)}])`, "rust"),
  rustAngles: bracket("<", regex`>|(?=[;)\]}])`, "rustType"),
  rustType: { patterns: include("rustAngles", "rust") },

  // Outside brackets, only the commas of generics and of a closure's parameters end nothing.
  rustExpression: {
    patterns: [
      {
        match: regex`${AFTER_OPERAND}\s*(?:\|\|?|<[<=]?)|^\s*(?:\|\|?|<[<=]?)(?=\s)`,
        captures: AS_RUST,
      },
      bracket(regex`\b[A-Z]\w*[a-z]\w*<(?![<=])`, regex`>|(?=[;)\]}])`, "rustType"),
      bracket(regex`\|`, regex`\||(?=[;}])`, "rustType"),
      ...include("rustType"),
    ],
  },

  action: region({
    begin: "(=>)",
    beginCaptures: groups("keyword.operator.arrow.lrgen"),
    end: regex`(?<=\})|(?=[,}])`,
    patterns: [
      ...include("comment"),
      blockAction(STARTS_LIKE_BLOCK),
      embedded(regex`(?=\S)`, "(?=[,}])", "rustExpression"),
    ],
  }),
  // A regex sees one line, so an action ends at its block, and is taken up again if it goes on.
  restOfAction: {
    patterns: [
      blockAction(regex`\belse\s*(?:\{|if\b|$)`),
      embedded(regex`(?=\.)`, "(?=[,}])", "rustExpression"),
    ],
  },
  valueType: region({
    begin: "(->)",
    beginCaptures: groups("keyword.operator.arrow.lrgen"),
    end: "(?=[{}=,;])",
    contentName: EMBEDDED,
    patterns: include("rustType"),
  }),
};

/**
 * @param {string} start
 * @returns {object}
 */
function blockAction(start) {
  const end = regex`(?<=\})(?!${GOES_ON_AFTER_BRACE})|(?=[,}])`;
  return embedded(`(?=${start})`, end, "rustExpression");
}

module.exports = { EMBEDDED, bracket, embedded, repository };

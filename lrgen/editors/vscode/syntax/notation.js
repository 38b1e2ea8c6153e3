// What the rules of the TextMate grammar are written with. The regexes are Oniguruma's.

const regex = String.raw;

const NAME = regex`\b(?:r#)?[[:alpha:]_]\w*+`;
const VISIBILITY = regex`pub\b(?:\s*\([^()]*\))?`;

// More than the keyword is asked for, since a symbol or a variable may have the same name.
const DECLARATION = [
  regex`(?:${VISIBILITY}\s*)?rule\s+${NAME}\s*(?:[<{]|->|$)`,
  regex`(?:token|pattern)\s+${NAME}\s*[=;]`,
  regex`skip\s+(?:(?:r#*)?"|(?:between|nested)\s*\(|${NAME}\s*=(?![=>]))`,
  regex`flags\s+${NAME}\s*[,;]`,
  regex`mode\s+${NAME}\s*[:{]`,
  regex`(?:precedence|layout)\s*\{`,
  regex`context\s*(?:<|\(\s*(?:#|${NAME}\s*:(?!:)|$))`,
  regex`type\s+Error\s*=`,
  regex`include\s+"[^"]*"\s*;`,
  regex`extern\s+[\w(\[&:]`,
  regex`use\s+(?:::|\{|${NAME}\s*(?:::|;|as\b))`,
].join("|");

const DECLARATION_IN_COLUMN_0 = regex`^(?=(?:#\[.*?\]\s*)*(?:${DECLARATION}))`;

/**
 * @param {...string} names Of rules in the repository.
 * @returns {object[]}
 */
function include(...names) {
  return names.map((name) => ({ include: `#${name}` }));
}

/**
 * @param {...string} scopes One for each group of a regex.
 * @returns {object}
 */
function groups(...scopes) {
  return Object.fromEntries(scopes.map((name, index) => [index + 1, { name }]));
}

/**
 * Makes a `begin`/`end` rule give up at the next declaration, if it has been left open.
 * @param {{ begin: string, end: string }} rule
 * @returns {object}
 */
function region(rule) {
  return { ...rule, end: `${rule.end}|${DECLARATION_IN_COLUMN_0}` };
}

module.exports = { NAME, VISIBILITY, groups, include, regex, region };

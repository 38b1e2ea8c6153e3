// Colours text as VS Code does, with the built grammar and VS Code's grammar for Rust.

const fs = require("node:fs");
const path = require("node:path");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const manifest = require("../package.json");

const GRAMMARS = {
  "source.lrgen": manifest.contributes.grammars[0].path,
  "source.rust": "node_modules/tm-grammars/grammars/rust.json",
};

/** @typedef {{ scopesAt: string[][], depth: number }} Colouring Scopes by offset; open regions. */

/** @returns {Promise<(text: string) => Colouring>} */
async function loadTokenizer() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => require(path.join(__dirname, "..", GRAMMARS[scope])),
  });
  const grammar = await registry.loadGrammar("source.lrgen");
  return (text) => {
    const scopesAt = [];
    let stack = textmate.INITIAL;
    for (const line of text.split("\n")) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
      for (let column = 0; column <= line.length; column++) {
        scopesAt.push(tokens.findLast((token) => token.startIndex <= column).scopes);
      }
      stack = ruleStack;
    }
    return { scopesAt, depth: stack.depth - 1 };
  };
}

module.exports = { loadTokenizer };

// For each line `GOAL<tab>ORIGINAL<tab>PRINT` of the input, says whether acorn finds one tree in the two files.

const { readFileSync } = require("node:fs");
const acorn = require("acorn");

function shape(path, sourceType) {
  const tree = acorn.parse(readFileSync(path, "utf8"), { ecmaVersion: 2024, sourceType });
  const keep = (key, value) => (key === "start" || key === "end" ? undefined : typeof value === "bigint" ? `${value}` : value);
  return JSON.stringify(tree, keep);
}

for (const line of readFileSync(0, "utf8").trim().split("\n")) {
  const [goal, original, print] = line.split("\t");
  try {
    console.log(shape(original, goal) === shape(print, goal) ? "same" : `differs: ${original}`);
  } catch (error) {
    console.log(`${error.message}: ${original}`);
  }
}

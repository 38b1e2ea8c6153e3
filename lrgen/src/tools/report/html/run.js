// Steps through the parse of an input.

const MOST_SHOWN = 40;
const MOST_NODES = 400;
const LEVEL = 30;

/** The stack before step `index`: each entry has a state and, above the first, a tree. */
function stackBefore(index) {
  const { steps, words } = data.run;
  const stack = [{ state: steps[0].state }];
  steps.slice(0, index).forEach(({ rule, position }, done) => {
    const state = steps[done + 1].state;
    const { name } = symbols[states[state].symbol];
    const children = rule === null ? null : stack.splice(stack.length - rules[rule].right.length).map((entry) => entry.tree);
    stack.push({ state, tree: { text: children ? name : clipped(words[position]), children } });
  });
  return stack;
}

/** Draws the trees with their leaves in a row. Of large ones, only the upper levels fit. */
function drawForest(trees) {
  let [x, budget] = [8, MOST_NODES];
  const shapes = [];
  // A leaf is as wide as the widest of the labels that stand straight above it.
  const lay = (tree, above = 0) => {
    const width = Math.max(above, tree.text.length * LETTER + 14);
    const shown = (budget -= 1) > 0 ? (tree.children ?? []) : [];
    const children = shown.map((child) => lay(child, shown.length === 1 ? width : 0));
    const level = Math.max(tree.children ? 1 : 0, ...children.map((child) => child.level + 1));
    const middle = children.length ? (children[0].middle + children.at(-1).middle) / 2 : x + width / 2;
    x = Math.max(x, middle + width / 2);
    const edge = (child) => `M${middle},${-level * LEVEL + 4} L${child.middle},${(1 - level) * LEVEL - 11} V${-child.level * LEVEL - 11}`;
    for (const child of children) shapes.push(svg("path", { d: edge(child) }));
    shapes.push(svg("text", { x: middle, y: -level * LEVEL, "text-anchor": "middle", class: tree.children ? "" : "token" }, tree.text));
    return { middle, level };
  };
  const height = Math.max(0, ...trees.map((tree) => lay(tree).level)) * LEVEL + 24;
  const size = { viewBox: `0 ${8 - height} ${x + 8} ${height}`, height: Math.max(height * 0.75, Math.min(height, 186)) };
  show("tree", svg("svg", size, shapes));
}

function drawStep(index) {
  const { steps, words, error } = data.run;
  const step = steps[index];
  const isLast = index === steps.length - 1;
  const stack = stackBefore(index).slice(-MOST_SHOWN);
  const entry = ({ state, tree }) => [tree ? [symbolLink(states[state].symbol), " "] : [], stateLink(state), " "];
  const word = (at) => html("span", { class: at === step.position ? "current" : at < step.position ? "quiet" : "token" }, clipped(words[at]));
  show("progress", `step ${index + 1} of ${steps.length}`);
  show("stack", stack[0].tree ? "… " : "", stack.map(entry));
  show("words", spaced(range(Math.max(0, step.position - MOST_SHOWN / 2), Math.min(words.length, step.position + MOST_SHOWN)).map(word)));
  show("action", isLast && error ? html("span", { class: "bad" }, `error: ${error}`) : step.text);
  byId("first").disabled = byId("back").disabled = index === 0;
  byId("last").disabled = byId("forward").disabled = isLast;
  drawForest(stack.flatMap((each) => each.tree ?? []));
}

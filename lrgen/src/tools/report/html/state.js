// The pane of the chosen state: its items, its neighbours, and an input that reaches it.

function tokenList(set) {
  return limited(tokensOf(set), 12, (token) => [symbolLink(token), " "]);
}

function itemRow([rule, dot, set]) {
  return ruleRow(rule, dot, set === null ? [] : [quiet(" [ "), tokenList(set), quiet("]")]);
}

function drawState(id) {
  const state = states[id];
  const part = (title, content) => (content.length ? [html("h3", {}, title), html("div", {}, content)] : []);
  const successor = (target) => html("div", { class: "row" }, symbolLink(states[target].symbol), " → ", stateLink(target));
  const settlement = ([token, reason]) => html("div", {}, "on ", symbolLink(token), `: ${reason}`);
  const conflict = ([token]) => {
    const cause = data.conflicts.findIndex(({ cells }) => cells.some((cell) => cell[0] === id && cell[1] === token));
    return html("div", { class: "bad" }, html("a", { href: `#conflict-${cause}` }, `on ${symbols[token].name}`));
  };
  const input = shortestInput(id);
  show("state-title", `State ${id}`);
  show(
    "state",
    part("Shortest input", input.length ? spaced(input.map(symbolLink)) : [quiet("empty")]),
    part("Kernel", limited(state.kernel, 40, itemRow)),
    part("Closure", limited(closure(id), 12, itemRow)),
    part("Conflicts", state.conflicts.map(conflict)),
    part("Goes to", limited([...state.next].sort((a, b) => a - b), 12, successor)),
    part("Comes from", limited(predecessors[id], 40, (other) => [stateLink(other), " "])),
    part("Settled conflicts", limited(state.settled, 12, settlement)),
  );
}

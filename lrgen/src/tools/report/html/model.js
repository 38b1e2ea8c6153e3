// The data, what can be worked out from it, and the elements that every pane is made of.

const data = JSON.parse(document.getElementById("data").textContent);
const { symbols, rules, states } = data;
const END = 0;

const isTerminal = (symbol) => symbol < data.terminalCount;
/** The symbol that stands for all the instances which flags make of one. */
const written = (symbol) => symbols[symbol].written ?? symbol;
const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, index) => from + index);
const endLast = (a, b) => (a === END) - (b === END) || a - b;
const tokensOf = (set) => [...data.sets[set]].sort(endLast);

const predecessors = states.map(() => []);
states.forEach((state, id) => state.next.forEach((target) => predecessors[target].push(id)));

/** For each state, the one before it on the way by which the fewest tokens reach it. */
const shortestWays = (() => {
  const before = states.map(() => null);
  const length = states.map((_, id) => (id < data.startCount ? 0 : Infinity));
  const pending = range(0, data.startCount);
  for (const id of pending) {
    for (const target of states[id].next) {
      const longer = length[id] + (symbols[states[target].symbol].shortest?.length ?? 1);
      if (longer < length[target]) {
        [length[target], before[target]] = [longer, id];
        pending.push(target);
      }
    }
  }
  return before;
})();

function shortestInput(id) {
  const path = [];
  for (let state = id; shortestWays[state] !== null; state = shortestWays[state]) path.unshift(states[state].symbol);
  return path.flatMap((symbol) => symbols[symbol].shortest ?? [symbol]);
}

/** The items that a state's kernel predicts, each as a rule, a dot and a set of lookaheads. */
function closure(id) {
  const items = [...states[id].kernel];
  const seen = new Set();
  for (const [rule, dot] of items) {
    const next = rules[rule].right[dot];
    if (next === undefined || isTerminal(next) || seen.has(next)) continue;
    seen.add(next);
    for (const predicted of symbols[next].rules) items.push([predicted, 0, states[id].predicted[next]]);
  }
  return items.slice(states[id].kernel.length);
}

/** A state's row of the table: for each symbol, its entries as a text and the target of its link. */
function tableRow(id) {
  const state = states[id];
  const row = new Map();
  const reduce = (rule) => [`r${rules[rule].number}`, `#rule-${rule}`];
  for (const target of state.next) {
    const symbol = written(states[target].symbol);
    row.set(symbol, [...(row.get(symbol) ?? []), [isTerminal(symbol) ? `s${target}` : `${target}`, `#state-${target}`]]);
  }
  if (state.accepts) row.set(END, [["acc", `#state-${id}`]]);
  for (const [token, rivals] of state.conflicts) row.set(token, [...(row.get(token) ?? []), ...rivals.map(reduce)]);
  for (const [rule, set] of state.reductions) {
    for (const token of data.sets[set]) if (!row.has(token)) row.set(token, [reduce(rule)]);
  }
  return row;
}

function ruleText(rule, dot) {
  const words = rules[rule].right.map((symbol) => symbols[symbol].name);
  if (dot !== undefined) words.splice(dot, 0, "•");
  return `${symbols[rules[rule].left].name} → ${words.join(" ") || "ε"}`;
}

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(Infinity)) element.append(child);
  return element;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const SVG = "http://www.w3.org/2000/svg";
const svg = (tag, attributes, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);
const byId = (id) => document.getElementById(id);
const quiet = (...children) => html("span", { class: "quiet" }, children);
const spaced = (elements) => elements.map((element) => [element, " "]);
const stateLink = (id) => html("a", { href: `#state-${id}`, class: "state" }, `${id}`);
const symbolLink = (id) => html("a", { href: `#symbol-${written(id)}`, class: isTerminal(id) ? "token" : "" }, symbols[id].name);

function show(id, ...children) {
  byId(id).replaceChildren();
  fill(byId(id), {}, children);
}

function ruleRow(rule, dot, ...after) {
  const parts = rules[rule].right.map(symbolLink);
  if (dot !== undefined) parts.splice(dot, 0, html("span", { class: "dot" }, "•"));
  const number = html("a", { href: `#rule-${rule}`, class: "quiet" }, `${rules[rule].number}`.padStart(`${rules.length}`.length));
  return html("div", { class: "row" }, number, " ", symbolLink(rules[rule].left), " → ", parts.length ? spaced(parts) : "ε", after);
}

/** The first `most` of `items` as elements, and a button for the rest. */
function limited(items, most, draw) {
  if (items.length <= most) return items.map(draw);
  const button = html("button", {}, `${items.length - most} more`);
  button.onclick = () => button.replaceWith(html("span", {}, items.slice(most).map(draw)));
  return [items.slice(0, most).map(draw), button];
}

/** Scrolls only the pane, so that the page stays where it is. */
function reveal(element, pane) {
  if (!element) return;
  const [inner, outer] = [element.getBoundingClientRect(), pane.getBoundingClientRect()];
  const offset = (start, end, low, high) => (start < low || end > high ? (start + end - low - high) / 2 : 0);
  const isWide = inner.width > outer.width / 2;
  pane.scrollBy(isWide ? 0 : offset(inner.left, inner.right, outer.left, outer.right), offset(inner.top, inner.bottom, outer.top + 24, outer.bottom));
}

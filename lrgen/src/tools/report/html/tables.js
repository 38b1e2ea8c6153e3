// The panes of the grammar, its sets, the table and the conflicts.

const MOST_CELLS = 6000;
const WINDOW = 6;
const MOST_COLUMNS = 60;
const MOST_LINKED_RULES = 600;

const isNewNumber = (rule, index, order) => rules[rule].number === 0 || rules[rule].number !== rules[order[index - 1]].number;
const ruleOrder = [...rules.keys()].sort((a, b) => rules[a].number - rules[b].number).filter(isNewNumber);
const shownSymbols = range(0, symbols.length - data.startCount).filter((id) => written(id) === id);
const columnOrder = (a, b) => isTerminal(b) - isTerminal(a) || endLast(a, b);

function drawGrammar() {
  const isLong = rules.length > MOST_LINKED_RULES;
  const plain = (rule) => html("div", { class: "row" }, html("a", { href: `#rule-${rule}` }, quiet(`${rules[rule].number} `), ruleText(rule)));
  byId("grammar").classList.toggle("long", isLong);
  show("grammar", ruleOrder.map((rule) => fill(isLong ? plain(rule) : ruleRow(rule), { "data-rule": rule }, [])));
}

function markRules(marked) {
  const rows = [...byId("grammar").children];
  const numbers = new Set(marked.map((rule) => rules[rule].number).filter((number) => number > 0));
  const isMarked = (rule) => marked.includes(rule) || numbers.has(rules[rule].number);
  for (const row of rows) row.classList.toggle("chosen", isMarked(Number(row.dataset.rule)));
  reveal(byId("grammar").querySelector(".chosen"), byId("grammar"));
}

/** The sets of every symbol if they are few, with `chosen` first. */
function drawSets(chosen) {
  const entry = (id) => {
    const { nullable, first, follow } = symbols[id];
    const line = (title, set) => (set === undefined ? [] : html("div", {}, quiet(`${title} `), tokenList(set)));
    const heading = html("h3", {}, symbolLink(id), nullable ? " (nullable)" : "");
    return html("div", { class: id === chosen ? "chosen" : "" }, heading, line("FIRST ", first), line("FOLLOW", follow));
  };
  const order = shownSymbols.filter((id) => id !== END && id !== chosen).sort((a, b) => isTerminal(a) - isTerminal(b));
  show("sets", limited(chosen === undefined ? order : [chosen, ...order], 30, entry));
}

/** A large table shows the rows near `chosen`, and the columns in which that has an entry. */
function drawTable(chosen, current) {
  const isWhole = states.length * shownSymbols.length <= MOST_CELLS;
  const ids = isWhole ? range(0, states.length) : range(Math.max(0, chosen - WINDOW), Math.min(states.length, chosen + WINDOW + 1));
  const own = tableRow(chosen);
  const telling = (symbol) => (symbol === current ? 3 : own.get(symbol).length > 1 ? 2 : Number(!isTerminal(symbol)));
  const used = [...new Set([...own.keys(), current ?? END])].filter((symbol) => own.has(symbol) || symbol === current);
  const columns = (isWhole ? [...shownSymbols] : used.sort((a, b) => telling(b) - telling(a)).slice(0, MOST_COLUMNS)).sort(columnOrder);
  const row = (id) => {
    const entries = tableRow(id);
    const cell = (symbol) => {
      const links = (entries.get(symbol) ?? []).map(([text, href], index) => [index ? "/" : "", html("a", { href }, text)]);
      return html("td", { class: [links.length > 1 ? "bad" : "", id === chosen && symbol === current ? "current" : ""].join(" ") }, links);
    };
    return html("tr", { class: id === chosen ? "chosen" : "" }, html("th", {}, stateLink(id)), columns.map(cell));
  };
  const head = html("tr", {}, html("th", {}, "state"), columns.map((symbol) => html("th", {}, symbolLink(symbol))));
  show("window", isWhole ? "" : `near state ${chosen}, in ${columns.length} of the ${used.length} columns that it uses`);
  show("table", html("table", {}, html("thead", {}, head), html("tbody", {}, ids.map(row))));
  reveal(byId("table").querySelector(".current") ?? byId("table").querySelector(".chosen th"), byId("table"));
}

function drawConflicts() {
  const cause = ({ text, cells }, index) => {
    const links = limited([...new Set(cells.map(([state]) => state))], 30, (state) => [stateLink(state), " "]);
    return html("div", { "data-conflict": index }, html("p", {}, quiet("In state "), links), html("pre", {}, text));
  };
  byId("conflicts-pane").hidden = data.conflicts.length === 0;
  show("conflicts", data.conflicts.map(cause));
}

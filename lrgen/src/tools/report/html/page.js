// Ties the panes together. The address holds what is chosen, so every view can be linked to.

const MOST_RESULTS = 50;
let stepIndex = 0;

function chooseState(id, column) {
  drawAutomaton(id);
  drawState(id);
  drawTable(id, column);
  markRules(states[id].kernel.map(([rule]) => rule));
}

function chooseStep(index) {
  stepIndex = Math.max(0, Math.min(index, data.run.steps.length - 1));
  const { state, terminal } = data.run.steps[stepIndex];
  drawStep(stepIndex);
  chooseState(state, terminal);
}

const stateThatCompletes = (rule) =>
  states.findIndex((state) => state.kernel.some(([own, dot]) => own === rule && dot === rules[rule].right.length) || state.reductions.some(([own]) => own === rule));

function follow() {
  const [, kind, digits] = /^#(\w+)-(\d+)$/.exec(location.hash) ?? [];
  const id = Number(digits);
  byId("results").hidden = true;
  if (kind === "state" && states[id]) chooseState(id);
  if (kind === "step" && data.run) chooseStep(id - 1);
  if (kind === "rule" && rules[id]) {
    chooseState(Math.max(0, stateThatCompletes(id)));
    markRules([id]);
  }
  if (kind === "symbol" && symbols[id]) {
    drawSets(id);
    markRules(symbols[id].rules ?? [...rules.keys()].filter((rule) => rules[rule].right.includes(id)));
  }
  if (kind === "conflict") document.querySelector(`[data-conflict="${id}"]`)?.scrollIntoView();
}

function goToStep(index) {
  chooseStep(index);
  history.replaceState(null, "", `#step-${stepIndex + 1}`);
}

function search(query) {
  const wanted = query.trim().toLowerCase();
  const everything = [
    ...states.map((_, id) => [`#state-${id}`, `state ${id}`]),
    ...shownSymbols.map((id) => [`#symbol-${id}`, symbols[id].name]),
    ...ruleOrder.map((rule) => [`#rule-${rule}`, `rule ${rules[rule].number}: ${ruleText(rule)}`]),
    ...data.conflicts.map(({ title }, index) => [`#conflict-${index}`, title]),
  ];
  const found = everything.filter(([, text]) => text.toLowerCase().includes(wanted)).sort((a, b) => a[1].length - b[1].length);
  show("results", found.length ? found.slice(0, MOST_RESULTS).map(([href, text]) => html("a", { href }, text)) : quiet("Nothing matches."));
  byId("results").hidden = wanted === "";
}

const stepKeys = { Home: "first", ArrowLeft: "back", ArrowRight: "forward", End: "last" };

function press(event) {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "Escape") byId("results").hidden = true;
  if (event.target === byId("search")) {
    if (event.key === "Enter") byId("results").querySelector("a")?.click();
  } else if (event.key === "/") {
    byId("search").focus();
    event.preventDefault();
  } else if (data.run && stepKeys[event.key]) {
    byId(stepKeys[event.key]).click();
    event.preventDefault();
  }
}

document.title = `${data.name} · lrgen`;
show("name", data.name);
show("summary", data.summary);
show("classes", data.classes.map(([name, answer]) => html("li", { class: answer === "yes" ? "yes" : "" }, `${name}: ${answer}`)));
byId("run").hidden = !data.run;
byId("first").onclick = () => goToStep(0);
byId("back").onclick = () => goToStep(stepIndex - 1);
byId("forward").onclick = () => goToStep(stepIndex + 1);
byId("last").onclick = () => goToStep(Infinity);
byId("search").oninput = (event) => search(event.target.value);
byId("results").onclick = () => (byId("results").hidden = true);
addEventListener("keydown", press);
addEventListener("hashchange", follow);

drawGrammar();
drawSets();
drawConflicts();
if (data.run) chooseStep(0);
else chooseState(0);
follow();

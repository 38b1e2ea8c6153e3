// Draws the automaton in columns: all of a small one, or the neighbourhood of one state.

const MOST_DRAWN = 40;
const MOST_NEIGHBOURS = 9;
const MOST_LINES = 3;
const LETTER = 6.65;
const LINE = 15;
const [COLUMN_GAP, ROW_GAP, MARGIN] = [46, 16, 22];

function columnsByDistance() {
  const distance = states.map((_, id) => (id < data.startCount ? 0 : undefined));
  const columns = [range(0, data.startCount)];
  for (const column of columns) {
    const next = column.flatMap((id) => states[id].next).sort((a, b) => a - b);
    const fresh = next.filter((id) => distance[id] === undefined && (distance[id] = columns.length));
    if (fresh.length) columns.push(fresh);
  }
  return columns;
}

function columnsAround(id) {
  const after = states[id].next.filter((other) => other !== id).sort((a, b) => a - b).slice(0, MOST_NEIGHBOURS);
  const before = predecessors[id].filter((other) => other !== id && !after.includes(other)).slice(0, MOST_NEIGHBOURS);
  return [before, [id], after].filter((column) => column.length);
}

/** A long item keeps what is near its dot. */
function clipped(text) {
  const start = Math.max(0, Math.min(text.indexOf("•") - 22, text.length - 34));
  return (start > 0 ? "…" : "") + text.slice(start, start + 34) + (start + 34 < text.length ? "…" : "");
}

function measure(id) {
  const { kernel, symbol } = states[id];
  const lines = kernel.slice(0, MOST_LINES).map(([rule, dot]) => clipped(ruleText(rule, dot)));
  if (kernel.length > MOST_LINES) lines.push(`and ${kernel.length - MOST_LINES} more`);
  const heading = symbol === null ? "start" : `on ${clipped(symbols[symbol].name)}`;
  const letters = Math.max(heading.length + `${id} `.length, ...lines.map((line) => line.length));
  return { id, heading, lines, width: letters * LETTER + 16, height: (lines.length + 1) * LINE + 9 };
}

function place(columns) {
  const measured = columns.map((column) => column.map(measure));
  const heightOf = (column) => column.reduce((sum, box) => sum + box.height + ROW_GAP, -ROW_GAP);
  const height = Math.max(...measured.map(heightOf));
  let x = MARGIN;
  for (const column of measured) {
    const width = Math.max(...column.map((box) => box.width));
    let y = MARGIN + (height - heightOf(column)) / 2;
    for (const box of column) {
      Object.assign(box, { x, y, width });
      y += box.height + ROW_GAP;
    }
    x += width + COLUMN_GAP;
  }
  return { boxes: new Map(measured.flat().map((box) => [box.id, box])), width: x - COLUMN_GAP + 2 * MARGIN, height: height + 2 * MARGIN };
}

/** Forward edges end on the left of their target, and all others on its right. */
function curve(from, to) {
  const [fromY, toY] = [from.y + from.height / 2, to.y + to.height / 2];
  const [fromRight, toRight] = [from.x + from.width, to.x + to.width];
  const bend = COLUMN_GAP * 0.6;
  if (from === to) return `M${fromRight},${fromY - 14} c${bend},-12 ${bend},18 1,8`;
  if (from.x < to.x) return `M${fromRight},${fromY} C${fromRight + bend},${fromY} ${to.x - bend},${toY} ${to.x},${toY}`;
  const [startX, pull] = from.x === to.x ? [fromRight, bend] : [from.x, -bend];
  return `M${startX},${fromY + 8} C${startX + pull},${fromY + 8} ${toRight + bend},${toY + 8} ${toRight},${toY + 8}`;
}

function drawBox({ id, heading, lines, x, y, width, height }, chosen) {
  const classes = [id === chosen ? "chosen" : "", states[id].conflicts.length ? "bad" : ""].join(" ");
  const title = [svg("tspan", { class: "heading" }, `${id} `), svg("tspan", { class: "token" }, heading)];
  const texts = [title, ...lines].map((line, index) => svg("text", { x: x + 8, y: y + (index + 1) * LINE }, line));
  return svg("a", { href: `#state-${id}`, class: classes, "aria-label": `State ${id}` }, svg("rect", { x, y, width, height, rx: 6 }), texts);
}

function drawAutomaton(chosen) {
  const isWhole = states.length <= MOST_DRAWN;
  const { boxes, width, height } = place(isWhole ? columnsByDistance() : columnsAround(chosen));
  const edges = [...boxes.values()].flatMap((from) =>
    states[from.id].next.filter((target) => boxes.has(target)).flatMap((target) => {
      const isNear = from.id === chosen || target === chosen;
      const attributes = { d: curve(from, boxes.get(target)), class: isNear ? "near" : "far", "marker-end": "url(#arrow)" };
      return isNear || isWhole ? [svg("path", attributes)] : [];
    }),
  );
  const marker = { id: "arrow", refX: 8, refY: 4, markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse", orient: "auto" };
  const size = { viewBox: `0 0 ${width} ${height}`, style: `width: clamp(${width * 0.8}px, 100%, ${width}px)` };
  show("scope", isWhole ? "" : `around state ${chosen}, of ${states.length}`);
  show("automaton", svg("svg", size, svg("marker", marker, svg("path", { d: "M0,0 L8,4 L0,8 z" })), edges, [...boxes.values()].map((box) => drawBox(box, chosen))));
  reveal(byId("automaton").querySelector(".chosen"), byId("automaton"));
}

/* global Gantt, byId, clockText, followChart, showAnswers, showTrials */

/**
 * The types mirror view.go, where an empty list is null.
 * @typedef {{name: string, value: string}} Figure
 * @typedef {{lines: string[] | null, bad: boolean}} Message
 * @typedef {{plant: string, period: string, chart: Chart, figures: Figure[], troubles: {order: string, standing: string}[] | null,
 *   scrap: string[] | null, locked: string[] | null, answers: Answers}} PlanView
 * @typedef {{severity: string, sheet: string, cell: string, message: string}} Problem
 * @typedef {{step: number, revision: number, plan?: PlanView, empty: boolean, busy: string, progress: string[] | null,
 *   canUndo: boolean, canRedo: boolean, saved: boolean, outdated: boolean, problems: Problem[] | null, message: Message,
 *   trials?: Trials}} State
 * @typedef {{row: number, bar: Bar}} Chosen
 */

/** @type {Chart} */
const NO_CHART = { clock: [{ at: 0, wall: 0 }], frozen: 0, end: 0, shrunk: [], rows: [] };
/** A pointer must move this many pixels before a click is a drag. */
const DRAG = 4;

const part = (/** @type {string} */ id) => byId(id, HTMLElement);
const finder = byId("find", HTMLInputElement);
const gantt = new Gantt(part("chart"), NO_CHART);

/** @type {State | undefined} */
let state;
/** @type {Chosen | undefined} */
let chosen;
/** @type {{x: number, y: number, grip: number} | undefined} Where a bar was gripped, and how many minutes into it. */
let press;

// What the server says.

/** Users' text only ever becomes text nodes. @param {string} tag @param {string} text */
function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** @param {string} id @param {string[] | null | undefined} lines */
function showLines(id, lines) {
  part(id).replaceChildren(...(lines ?? []).map((line) => element("p", line)));
}

/** @param {string[] | null} lines */
function say(lines, className = "") {
  showLines("message", lines?.length ? lines : ["Drag a task to another place or machine. Click one to see its order's path."]);
  part("message").className = className;
}

/** @param {State} next */
function show(next) {
  if (state && next.step < state.step) return;
  if (next.revision !== state?.revision && (next.plan || next.empty)) showPlan(next.plan);
  state = next;
  const told = [...(next.message.lines ?? [])];
  if (next.outdated && !next.busy) told.push("The plan shown is from an earlier version of the workbook.");
  if (next.busy) say([`${next.busy}…`, ...(next.progress ?? []).reverse(), ...told], "busy");
  else say(told, next.message.bad ? "bad" : "");
  const problems = (next.problems ?? []).map((p) => element("p", [`${p.sheet} ${p.cell}`.trim(), p.message].filter(Boolean).join(": "), p.severity));
  part("problems").replaceChildren(...problems);
  part("problem-part").hidden = problems.length === 0;
  part("stop").hidden = !next.busy;
  part("save").textContent = next.saved ? "Saved" : "Save";
  showTrials(next.trials);
  enableButtons();
}

/** Buttons are not truly disabled, which would take the keyboard's focus away. */
function enableButtons() {
  /** @type {Record<string, boolean | undefined>} */
  const able = { undo: state?.canUndo, redo: state?.canRedo, lock: Boolean(chosen?.bar.tasks) };
  for (const button of document.querySelectorAll("[data-act]")) {
    button.ariaDisabled = String(!state || state.empty || state.busy !== "" || able[button.id] === false);
  }
  part("lock").textContent = chosen && gantt.locked(chosen.bar) ? "Unlock" : "Lock";
}

/** @param {PlanView | undefined} plan */
function showPlan(plan) {
  const first = gantt.chart === NO_CHART;
  const locked = new Set(plan?.locked);
  gantt.locked = (bar) => bar.tasks?.some((id) => locked.has(id)) ?? false;
  gantt.ghost = press = undefined;
  gantt.show(plan?.chart ?? NO_CHART);
  if (!plan) return;
  if (first) gantt.fit(24 * 60);
  document.title = `${plan.plant}: planning board`;
  part("plant").textContent = plan.plant;
  part("period").textContent = plan.period;
  const figures = byId("figures", HTMLTableElement);
  figures.replaceChildren();
  for (const { name, value } of plan.figures) figures.insertRow().append(element("td", name), element("td", value));
  showLines("scrap", plan.scrap);
  part("troubles").replaceChildren(...(plan.troubles ?? []).map(({ order, standing }) => {
    const button = element("button", `${order}: ${standing}`);
    button.onclick = () => chooseOrder(order);
    return button;
  }));
  showAnswers(plan);
  const task = chosen?.bar.tasks?.[0];
  choose(task ? allBars().find(({ bar }) => bar.tasks?.includes(task)) : undefined);
}

// Every request needs the key that is in the page's address.
const KEY = `key=${new URLSearchParams(location.search).get("key")}`;
const GONE = "The board cannot be reached. If rollplan has ended, start it again and open its new address.";

/** @param {string} action @param {object} fields */
async function act(action, fields = {}) {
  try {
    const body = JSON.stringify({ ...fields, revision: state?.revision });
    const response = await fetch(`/${action}?${KEY}`, { method: "POST", headers: { "Content-Type": "application/json" }, body });
    show(await response.json());
  } catch {
    say([GONE], "bad");
  }
}

/** Each question is held open until there is news, from this tab or another. */
async function listen() {
  const pause = (/** @type {number} */ ms) => new Promise((resolve) => setTimeout(resolve, ms));
  for (let lost = false; ; await pause(lost ? 2000 : 100)) {
    try {
      /** @type {State} */
      const next = await (await fetch(`/state?${KEY}&step=${lost ? 0 : (state?.step ?? 0)}&revision=${state?.revision ?? 0}`)).json();
      if (lost || next.step !== state?.step) show(next);
      lost = false;
    } catch {
      lost = true;
      say([GONE], "bad");
    }
  }
}

// Choosing and finding.

function allBars(of = gantt) {
  return of.chart.rows.flatMap(({ bars }, row) => bars.map((bar) => ({ row, bar })));
}

/** @param {Chosen | undefined} next */
function choose(next, orders = next?.bar.orders) {
  chosen = next;
  gantt.selected = next?.bar;
  light(orders);
  const hint = orders ? [] : ["Click a task."];
  showLines("facts", next ? [gantt.chart.rows[next.row].name, ...(next.bar.facts ?? [])] : hint);
  enableButtons();
  explain(orders?.[0]);
}

/** @param {string[] | undefined} orders */
function light(orders) {
  const wanted = finder.value.trim().toLowerCase();
  if (orders) gantt.lit = (bar) => bar.orders?.some((order) => orders.includes(order)) ?? false;
  else gantt.lit = wanted ? (bar) => matches(bar, wanted) : undefined;
  gantt.redraw();
}

/** @param {Bar} bar @param {string} wanted */
function matches(bar, wanted) {
  return [bar.label, bar.detail ?? "", ...(bar.orders ?? []), ...(bar.tasks ?? [])].some((text) => text.toLowerCase().includes(wanted));
}

let explaining = 0;

/** @param {string | undefined} order */
async function explain(order) {
  const turn = ++explaining;
  showLines("why", []);
  if (!order) return;
  const response = await fetch(`/order?${KEY}&name=${encodeURIComponent(order)}`).catch(() => undefined);
  /** @type {Message | undefined} */
  const answer = await response?.json();
  if (turn === explaining) showLines("why", answer?.lines);
}

/** @param {Chosen | undefined} next */
function goTo(next) {
  if (!next) return;
  choose(next);
  gantt.reveal(next.row, next.bar.begin);
}

/** An order that is not planned has no bar, but has a reason. @param {string} order */
function chooseOrder(order) {
  const first = allBars().filter(({ bar }) => bar.tasks && bar.orders?.includes(order)).sort((a, b) => a.bar.begin - b.bar.begin)[0];
  goTo(first);
  choose(first, [order]);
}

function findNext() {
  const found = allBars().filter(({ bar }) => matches(bar, finder.value.trim().toLowerCase()));
  if (found.length === 0) say([`Nothing on the chart matches "${finder.value}".`], "bad");
  goTo(found[(found.findIndex(({ bar }) => bar === chosen?.bar) + 1) % found.length]);
}

// Moving.

/** @param {Chosen | undefined} what */
function canMove(what) {
  return Boolean(what?.bar.tasks && gantt.chart.rows[what.row].machine);
}

/** @param {number} row @param {number} minute */
function moveGhost(row, minute) {
  if (!chosen || !gantt.chart.rows[row]?.machine) return;
  gantt.ghost = { row, minute: Math.max(0, Math.round(minute)), bar: chosen.bar };
  say([`To ${gantt.chart.rows[row].name}, ${clockText(gantt.chart, gantt.ghost.minute)}`], "busy");
  gantt.redraw();
}

/** The ghost stays until the answer. If the drop is refused, the bar is still where it was. */
async function drop() {
  const { ghost } = gantt;
  if (!ghost || !chosen) return;
  const machine = ghost.row === chosen.row ? "" : gantt.chart.rows[ghost.row].name;
  await act("drop", { tasks: chosen.bar.tasks, machine, minute: ghost.minute });
  gantt.ghost = undefined;
  // What the drop did to other orders matters more now than the path of this one.
  light(undefined);
}

function letGo() {
  if (gantt.ghost) say(null);
  else choose(undefined);
  gantt.ghost = press = undefined;
  gantt.redraw();
}

gantt.canvas.addEventListener("pointerdown", (event) => {
  const place = gantt.placeOf(event);
  if (event.button !== 0 || !place) return;
  choose(place.bar && { row: place.row, bar: place.bar });
  if (!place.bar || !canMove(chosen)) return;
  press = { x: event.clientX, y: event.clientY, grip: place.minute - place.bar.start };
  gantt.canvas.setPointerCapture(event.pointerId);
});

gantt.canvas.addEventListener("pointermove", (event) => {
  const place = gantt.placeOf(event);
  gantt.canvas.style.cursor = press ? "grabbing" : place?.bar?.tasks ? "grab" : "";
  if (!press || (!gantt.ghost && Math.hypot(event.clientX - press.x, event.clientY - press.y) < DRAG)) return;
  const box = gantt.frame.getBoundingClientRect();
  const beyond = (/** @type {number} */ at, /** @type {number} */ low, /** @type {number} */ high) => (at > high ? 12 : at < low ? -12 : 0);
  gantt.frame.scrollBy(beyond(event.clientX, box.left + gantt.left, box.right - 30), beyond(event.clientY, box.top + 40, box.bottom - 20));
  if (place) moveGhost(place.row, place.minute - press.grip);
});

gantt.canvas.addEventListener("pointerup", () => {
  if (press) drop();
  press = undefined;
});

gantt.canvas.addEventListener("pointercancel", letGo);

/** Left and right take the ghost past the next bar, and up and down to the next machine. @param {Place} ghost @param {number} across @param {number} down */
function stepGhost(ghost, across, down) {
  const others = gantt.chart.rows[ghost.row].bars.filter((bar) => bar.tasks && bar !== ghost.bar);
  let minute = ghost.minute;
  if (across > 0) minute = others.find((bar) => bar.start >= ghost.minute)?.end ?? minute + 60;
  if (across < 0) minute = others.filter((bar) => bar.start < ghost.minute).pop()?.start ?? minute - 60;
  moveGhost(ghost.row + down, minute);
  if (gantt.ghost) gantt.reveal(gantt.ghost.row, gantt.ghost.minute);
}

/** @param {number} across @param {number} down */
function stepChoice(across, down) {
  if (!chosen) return goTo(allBars()[0]);
  const { row, bar } = chosen;
  const { rows } = gantt.chart;
  const beside = rows[row].bars[rows[row].bars.indexOf(bar) + across];
  if (across) return goTo(beside && { row, bar: beside });
  let next = row + down;
  while (rows[next]?.bars.length === 0) next += down;
  const distance = (/** @type {Bar} */ other) => Math.abs(other.start - bar.start);
  return goTo(rows[next] && { row: next, bar: rows[next].bars.reduce((a, b) => (distance(b) < distance(a) ? b : a)) });
}

/** @param {number} across @param {number} down */
function step(across, down) {
  if (gantt.ghost) stepGhost(gantt.ghost, across, down);
  else stepChoice(across, down);
}

function pickUpOrDrop() {
  if (gantt.ghost) drop();
  else if (chosen && canMove(chosen)) moveGhost(chosen.row, chosen.bar.start);
}

/** @param {number} factor @param {number} [x] */
function zoom(factor, x) {
  gantt.zoom(factor, x);
  followChart();
}

const lock = () => act("lock", { tasks: chosen?.bar.tasks });

/** @type {Record<string, () => void>} */
const CHART_KEYS = {
  ArrowLeft: () => step(-1, 0), ArrowRight: () => step(1, 0), ArrowUp: () => step(0, -1), ArrowDown: () => step(0, 1),
  Enter: pickUpOrDrop, " ": pickUpOrDrop, Escape: letGo, l: lock, L: lock,
  "+": () => zoom(1.5), "=": () => zoom(1.5), "-": () => zoom(1 / 1.5), "/": () => finder.focus(),
};

gantt.frame.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !CHART_KEYS[event.key]) return;
  event.preventDefault();
  CHART_KEYS[event.key]();
});

document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.target instanceof HTMLInputElement || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  part(key === "y" || event.shiftKey ? "redo" : "undo").click();
});

gantt.frame.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return;
  event.preventDefault();
  zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, event.clientX - gantt.frame.getBoundingClientRect().left);
}, { passive: false });

// The buttons.

/** @param {string} id @param {() => void} run */
function onPress(id, run) {
  part(id).onclick = () => {
    if (part(id).ariaDisabled !== "true") run();
  };
}

const confirmation = byId("confirm", HTMLDialogElement);
for (const action of ["undo", "redo", "stop", "search", "save"]) onPress(action, () => act(action));
onPress("lock", lock);
onPress("ask-issue", () => confirmation.showModal());
onPress("keep", () => confirmation.close());
onPress("issue", () => {
  confirmation.close();
  say(["Issuing…"], "busy");
  act("issue");
});
onPress("zoom-in", () => zoom(1.5));
onPress("zoom-out", () => zoom(1 / 1.5));
onPress("zoom-all", () => zoom(0));

finder.oninput = () => choose(undefined);
finder.addEventListener("keydown", (event) => {
  if (event.key === "Enter") findNext();
  if (event.key === "ArrowDown") gantt.frame.focus();
});

// The cookie has the key now, and the address bar need not show it.
history.replaceState(null, "", "/");
enableButtons();
listen();

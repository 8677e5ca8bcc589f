/* global Gantt, KEY, NO_CHART, act, byId, element, gantt, onPress, part, showLines, wallAt */
/* exported followChart, showAnswers, showTrials */

/**
 * This script follows board.js, which calls showAnswers, showTrials and followChart.
 * The types mirror answers.go, trials.go and grids.go, where an empty list is null.
 * @typedef {{step: string, rows: string[][], text: string}} Entry
 * @typedef {{pins: Entry[] | null, unpinned: string, products: string[] | null, machines: string[] | null, bins: string[] | null,
 *   calendars: string[] | null}} Answers
 * @typedef {{text: string, mark?: string}} Cell
 * @typedef {{number: number, action: string, cells: Cell[], lines: string[] | null, entries: Entry[] | null, orders: string[] | null}} TrialRow
 * @typedef {{figures: string[] | null, rows: TrialRow[] | null, answered: number, first: number, pending: Entry[] | null}} Trials
 * @typedef {{title: string, note: string, head: string[], rows: Cell[][] | null}} Grid
 * @typedef {{chart?: Chart, stock: Grid[] | null, load: Grid[] | null}} Picture
 */

const PANES = ["what-if", "stock", "load"];
const question = byId("question", HTMLSelectElement);
const trialGantt = new Gantt(part("trial-chart"), NO_CHART);

/** @type {Trials | undefined} */
let trials;
/** The pane that is open, if any. */
let pane = "";
/** The number of the trial in view. The plan itself is 0. */
let viewed = 0;
/** @type {Set<number>} */
const ticked = new Set();
let latestAnswer = 0;
let picturing = 0;

// What the server says.

/** @param {PlanView} plan */
function showAnswers({ answers, chart }) {
  const options = (/** @type {string[] | null} */ names) => (names ?? []).map((name) => new Option(name, name));
  offer("products", options(answers.products));
  offer("machines", options(answers.machines));
  offer("equipment", [...options(answers.machines), ...options(answers.bins)]);
  offer("calendars", [new Option("All", ""), ...options(answers.calendars)]);
  part("overtime-choice").hidden = !answers.calendars;
  /** @type {Record<string, number>} */
  const minutes = { from: 0, to: 4 * 60, due: 7 * 24 * 60 };
  for (const input of part("questions").querySelectorAll("input")) {
    if (input.type === "datetime-local" && input.required) input.value ||= wallAt(chart, minutes[input.name]).toISOString().slice(0, 16);
  }
  part("pin-part").replaceChildren(element("h2", "To make your choices last"), ...entryViews(answers.pins), element("p", answers.unpinned));
  part("pin-part").hidden = !answers.pins && !answers.unpinned;
  view(0);
}

/** A list that has not changed keeps its choice. @param {string} id @param {HTMLOptionElement[]} options */
function offer(id, options) {
  const list = part(id);
  if (list.textContent !== options.map((o) => o.text).join("")) list.replaceChildren(...options);
}

/** @param {Trials | undefined} next */
function showTrials(next) {
  const before = trials;
  if (JSON.stringify(next) === JSON.stringify(before)) return;
  trials = next;
  part("pending-entries").replaceChildren(...entryViews(next?.pending));
  part("pending").hidden = !next?.pending;
  if (!next?.rows) ticked.clear();
  showFigures();
  // A trial covers the plan, so only an answer that has just come is shown unasked.
  const answered = next?.rows && before && next.answered > latestAnswer;
  latestAnswer = Math.max(latestAnswer, next?.answered ?? 0);
  if (answered) pane = "what-if";
  view(answered ? next.first : 0);
  part("trial-figures").querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
}

function showFigures() {
  const table = byId("trial-figures", HTMLTableElement);
  table.replaceChildren();
  table.insertRow().append(...["", "", ...(trials?.figures ?? [])].map((name) => element("th", name)));
  for (const { number, action, cells } of trials?.rows ?? []) {
    const row = table.insertRow();
    const tick = Object.assign(document.createElement("input"), { type: "checkbox", checked: ticked.has(number), ariaLabel: `Combine trial ${number}` });
    tick.onchange = () => (tick.checked ? ticked.add(number) : ticked.delete(number));
    row.insertCell().append(number > 0 ? tick : "");
    row.insertCell().append(Object.assign(element("button", number > 0 ? `${number}. ${action}` : action), { title: action }));
    row.append(...cells.map(cellView));
    row.dataset.trial = String(number);
    row.onclick = (event) => event.target === tick || view(number);
  }
  part("trial-list").hidden = !trials?.rows;
  part("no-trials").hidden = Boolean(trials?.rows);
}

/** @param {Cell} cell */
function cellView({ text, mark }) {
  return element("td", text, mark);
}

/** @param {Entry[] | null | undefined} entries */
function entryViews(entries) {
  return (entries ?? []).map(({ step, rows, text }) => {
    const [view, says, copy, frame] = [element("div", "", "entry"), element("p", step), element("button", "Copy"), element("div", "")];
    const table = document.createElement("table");
    for (const row of rows) table.insertRow().append(...row.map((value) => element("td", value)));
    copy.onclick = () => navigator.clipboard.writeText(text).then(() => (copy.textContent = "Copied"), () => getSelection()?.selectAllChildren(table));
    says.append(copy);
    frame.append(table);
    view.append(says, frame);
    return view;
  });
}

// What is in view.

/** Shows a trial, or with 0 the plan, on the chart and in the pane that is open. @param {number} number */
function view(number) {
  const row = trials?.rows?.find((r) => r.number === number && number !== 0);
  const title = number > 0 ? `Trial ${number}` : "The longer search";
  viewed = row ? number : 0;
  for (const name of PANES) {
    part(name).hidden = name !== pane;
    part(`show-${name}`).ariaExpanded = String(name === pane);
  }
  part("close-pane").hidden = pane === "";
  part("pane-of").textContent = pane === "stock" || pane === "load" ? (row ? title : "This plan") : "";
  for (const line of byId("trial-figures", HTMLTableElement).rows) line.classList.toggle("chosen", line.dataset.trial === String(viewed));
  part("trial-details").hidden = !row;
  part("trial-title").textContent = title;
  part("trial-banner").textContent = `${title}, which is not your plan. To go back, choose "This plan" under What if, or press Close.`;
  part("trial-action").textContent = row?.action ?? "";
  showLines("trial-lines", row?.lines);
  part("trial-entries").replaceChildren(...entryViews(row?.entries));
  showPicture(row);
}

/** @param {TrialRow | undefined} row */
async function showPicture(row) {
  const turn = ++picturing;
  if (!row) part("trial").hidden = true;
  if (!row && pane !== "stock" && pane !== "load") return;
  const response = await fetch(`/picture?${KEY}&trial=${viewed}`).catch(() => undefined);
  /** @type {Picture | undefined} */
  const picture = await response?.json();
  if (turn !== picturing || !picture) return;
  showGrids("stock", picture.stock, "No stock is followed here. A product is once it has a forecast, a Min stock, a Max stock or a Stock target.");
  showGrids("load", picture.load, "");
  if (!picture.chart) return;
  part("trial").hidden = false;
  const isNew = (/** @type {Bar} */ bar) => bar.orders?.some((order) => row?.orders?.includes(order)) ?? false;
  const first = picture.chart.rows.flatMap(({ bars }, at) => bars.filter(isNew).map((bar) => ({ at, bar }))).sort((a, b) => a.bar.begin - b.bar.begin)[0];
  trialGantt.lit = first && isNew;
  trialGantt.show(picture.chart);
  followChart();
  if (first) trialGantt.reveal(first.at, first.bar.begin);
}

/** @param {string} id @param {Grid[] | null} grids @param {string} ifNone */
function showGrids(id, grids, ifNone) {
  const views = (grids ?? []).map(({ title, note, head, rows }) => {
    const [view, table] = [element("section", ""), document.createElement("table")];
    table.insertRow().append(...head.map((name) => element("th", name)));
    for (const cells of rows ?? []) table.insertRow().append(...cells.map(cellView));
    view.append(element("h2", title), element("p", note), table);
    return view;
  });
  part(id).replaceChildren(...(grids ? views : [element("p", ifNone)]));
}

/** The trial covers the plan's chart, and shows the same hours and machines. */
function followChart() {
  if (part("trial").hidden) return;
  const { left, top, width, height } = gantt.frame.getBoundingClientRect();
  Object.assign(part("trial").style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
  trialGantt.scale = gantt.scale;
  trialGantt.layout();
  trialGantt.frame.scrollTo(gantt.frame.scrollLeft, gantt.frame.scrollTop);
}

new ResizeObserver(followChart).observe(gantt.frame);
trialGantt.frame.addEventListener("scroll", () => part("trial").hidden || gantt.frame.scrollTo(trialGantt.frame.scrollLeft, trialGantt.frame.scrollTop));

// The buttons and forms.

/** @param {string} name */
function openPane(name) {
  pane = name;
  view(name ? viewed : 0);
}

for (const name of PANES) onPress(`show-${name}`, () => openPane(name === pane ? "" : name));
onPress("close-pane", () => openPane(""));
onPress("advise", () => act("advise"));
onPress("clear-trials", () => act("clear-trials"));
onPress("combine", () => act("combine", { trials: [...ticked] }));
onPress("keep-trial", () => {
  act("keep-trial", { trials: [viewed] });
  openPane("");
});

// All else on the page is about the plan, so that is what must be in view for it.
document.addEventListener("focusin", ({ target }) => {
  if (viewed !== 0 && target instanceof Element && !target.closest('#answers, #stop, [id^="zoom"]')) view(0);
});

for (const form of part("questions").querySelectorAll("form")) {
  question.addEventListener("change", () => (form.hidden = form.id !== question.value));
  form.onsubmit = (event) => {
    event.preventDefault();
    const fields = Object.fromEntries(new FormData(form));
    act(form.id, { ...fields, quantity: Number(fields.quantity ?? 0), weeks: Number(fields.weeks ?? 0) });
  };
}

/* global Gantt, byId, chooseAgain, chooseOrder, chosen, followChart, letGo, showAnswers, showTrials */
/* exported forget, zoom */

/**
 * The types mirror view.go, where an empty list is null.
 * @typedef {{name: string, value: string}} Figure
 * @typedef {{lines: string[] | null, bad: boolean}} Message
 * @typedef {{plant: string, period: string, chart: Chart, figures: Figure[], troubles: {order: string, standing: string}[] | null,
 *   scrap: string[] | null, locked: string[] | null, pinned: Record<string, string>, flaws: string[] | null, answers: Answers}} PlanView
 * @typedef {{severity: string, sheet: string, cell: string, message: string}} Problem
 * @typedef {{step: number, revision: number, plan?: PlanView, empty: boolean, busy: string, progress: string[] | null,
 *   canUndo: boolean, canRedo: boolean, saved: boolean, outdated: boolean, problems: Problem[] | null, message: Message,
 *   inForce: boolean, behind: number, refused: boolean, canConfirm: boolean, trials?: Trials}} State
 */

/** @type {Chart} */
const NO_CHART = { clock: [{ at: 0, wall: 0 }], frozen: 0, end: 0, shrunk: [], rows: [] };
/** A message goes after this many milliseconds, unless it has gone with the planner's next step. */
const MESSAGE_LIFE = 60000;

const part = (/** @type {string} */ id) => byId(id, HTMLElement);
const gantt = new Gantt(part("chart"), NO_CHART);

/** @type {State | undefined} */
let state;
/** @type {PlanView | undefined} */
let shownPlan;
let messageTimer = 0;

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
  clearTimeout(messageTimer);
  if (lines?.length) messageTimer = setTimeout(forget, MESSAGE_LIFE);
}

/** Takes a message away, unless it is about something that is still going on. */
function forget() {
  if (!state?.busy && !gantt.ghost && part("message").textContent !== GONE) say(null);
}

/** @param {State} next */
function show(next) {
  if (state && next.step < state.step) return;
  if (next.revision !== state?.revision && (next.plan || next.empty)) showPlan(next.plan);
  state = next;
  const told = next.message.lines ?? [];
  if (next.busy) say([`${next.busy}…`, ...(next.progress ?? []).reverse(), ...told], "busy");
  else say(told, next.message.bad ? "bad" : "");
  showStanding(next);
  const problems = (next.problems ?? []).map((p) => element("p", [`${p.sheet} ${p.cell}`.trim(), p.message].filter(Boolean).join(": "), p.severity));
  part("problems").replaceChildren(...problems);
  part("problem-part").hidden = problems.length === 0;
  part("stop").hidden = !next.busy;
  part("save").textContent = next.saved ? "Saved" : "Save";
  showTrials(next.trials);
  enableButtons();
}

/** Shows what holds until the state changes, as a message does not. @param {State} now */
function showStanding(now) {
  part("standing").textContent = now.inForce ? "In force" : "Draft, not issued";
  part("standing").className = now.inForce ? "in-force" : "";
  part("standing").hidden = now.empty;
  const notices = [];
  if (now.refused) notices.push("The workbook cannot be planned. Mend its errors and save it.");
  if (now.outdated && !now.empty) notices.push("The plan shown is from an earlier version of the workbook.");
  const behind = now.behind > 0 && !now.outdated ? [`Plan start was over ${now.behind} h ago.`] : [];
  part("notice-text").textContent = [...notices, ...behind].join(" ");
  part("notice").hidden = now.busy !== "" || notices.length + behind.length === 0;
  part("move-on").hidden = behind.length === 0;
  part("confirm-losses").hidden = !now.canConfirm || now.busy !== "";
  showLines("flaws", [...notices, ...behind, ...(shownPlan?.flaws ?? [])]);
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
  gantt.pinned = (bar) => bar.tasks?.some((id) => plan && Object.hasOwn(plan.pinned, id)) ?? false;
  shownPlan = plan;
  letGo();
  gantt.show(plan?.chart ?? NO_CHART);
  gantt.canvas.hidden = !plan;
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
  chooseAgain();
}

// Every request needs the key that is in the page's address.
const KEY = `key=${new URLSearchParams(location.search).get("key")}`;
const GONE = "The board cannot be reached. If rollplan has ended, start it again and open its new address.";

/** @param {string} action @param {object} fields */
async function act(action, fields = {}) {
  try {
    const body = JSON.stringify({ ...fields, revision: state?.revision });
    const response = await fetch(`/${action}?${KEY}`, { method: "POST", headers: { "Content-Type": "application/json" }, body });
    /** @type {State} */
    const next = await response.json();
    // The news may have come first by listen(). A refusal is no new step.
    if (!response.ok || next.step !== state?.step) show(next);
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

// The buttons.

/** @param {number} factor @param {number} [x] */
function zoom(factor, x) {
  gantt.zoom(factor, x);
  followChart();
}

/** @param {string} id @param {() => void} run */
function onPress(id, run) {
  part(id).onclick = () => {
    if (part(id).ariaDisabled !== "true") run();
  };
}

const confirmation = byId("confirm", HTMLDialogElement);
for (const action of ["undo", "redo", "stop", "search", "save", "move-on"]) onPress(action, () => act(action));
onPress("confirm-losses", () => act("confirm"));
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

// The scripts that follow this one must have run.
queueMicrotask(() => {
  enableButtons();
  listen();
});

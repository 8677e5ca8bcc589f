/* global HEAD, ROW, act, chosen, clockText, finder, gantt, light, onPress, chooseAnew, say, stepChoice, zoom */
/* exported letGo */

/**
 * Where a bar was gripped: the point of the window, how far the chart was scrolled down, and how many minutes into the bar.
 * @typedef {{x: number, y: number, top: number, grip: number, slip: number}} Press
 */

/** A press that ends within so many pixels of where it began is no drag. */
const SLIP = { mouse: 10, finger: 16 };
/** A drag that comes within EDGE pixels of the chart's edge scrolls it by SCROLL. */
const [EDGE, SCROLL] = [24, 12];

/** @type {Press | undefined} */
let press;
/** The ghost stays until the server has answered a drop, and nothing else is moved meanwhile. */
let dropping = false;

/** @param {Chosen | undefined} what */
function canMove(what) {
  return Boolean(what?.bar.tasks && gantt.chart.rows[what.row].machine) && !dropping;
}

/** @param {number} row @param {number} minute */
function moveGhost(row, minute) {
  if (!chosen || !gantt.chart.rows[row]?.machine) return;
  gantt.ghost = { row, minute: Math.max(0, Math.round(minute)), bar: chosen.bar };
  say([`To ${gantt.chart.rows[row].name}, ${clockText(gantt.chart, gantt.ghost.minute)}`], "busy");
  gantt.redraw();
}

/** Puts back the bar that is picked up, if there is one. */
function letGo() {
  if (gantt.ghost) say(null);
  gantt.ghost = undefined;
  press = undefined;
  gantt.redraw();
}

async function drop() {
  const { ghost } = gantt;
  if (!ghost || !chosen || (ghost.row === chosen.row && ghost.minute === chosen.bar.start)) return letGo();
  const machine = ghost.row === chosen.row ? "" : gantt.chart.rows[ghost.row].name;
  [dropping, press] = [true, undefined];
  await act("drop", { tasks: chosen.bar.tasks, machine, minute: ghost.minute });
  [dropping, gantt.ghost] = [false, undefined];
  // What the drop did to other orders matters more now than the path of this one.
  return light(undefined);
}

// The pointer. A finger scrolls the chart and chooses by a tap, so it drags only the bar that is chosen.

/** @param {PointerEvent} event */
function pickUnder(event) {
  const place = gantt.placeOf(event);
  if (place) chooseAnew(place.bar && { row: place.row, bar: place.bar });
}

gantt.canvas.addEventListener("pointerdown", (event) => {
  if (event.button !== 0 || dropping) return;
  letGo();
  const finger = event.pointerType === "touch";
  if (!finger) pickUnder(event);
  const place = gantt.placeOf(event);
  if (!event.isPrimary || !place?.bar || place.bar !== chosen?.bar || !canMove(chosen)) return;
  press = { x: event.clientX, y: event.clientY, top: gantt.frame.scrollTop, grip: place.minute - place.bar.start, slip: finger ? SLIP.finger : SLIP.mouse };
  gantt.canvas.setPointerCapture(event.pointerId);
});

gantt.canvas.addEventListener("touchstart", (event) => {
  if (press) event.preventDefault();
}, { passive: false });

/** How far to scroll for a pointer that has travelled towards an edge. @param {number} at @param {number} travel @param {number} low @param {number} high */
function scrollFor(at, travel, low, high) {
  if (travel > ROW / 2 && at > high - EDGE) return SCROLL;
  return travel < -ROW / 2 && at < low + EDGE ? -SCROLL : 0;
}

gantt.canvas.addEventListener("pointermove", (event) => {
  gantt.canvas.style.cursor = press ? "grabbing" : gantt.placeOf(event)?.bar?.tasks ? "grab" : "";
  if (!press || !chosen) return;
  const { frame, canvas } = gantt;
  const [across, down, box] = [event.clientX - press.x, event.clientY - press.y, canvas.getBoundingClientRect()];
  if (!gantt.ghost && Math.hypot(across, down) < press.slip) return;
  frame.scrollBy(scrollFor(event.clientX, across, box.left + gantt.left, box.right), scrollFor(event.clientY, down, box.top + HEAD, box.bottom));
  // Rows are counted from the grip, so that a level drag stays in its row wherever the bar was gripped.
  const row = chosen.row + Math.round((down + frame.scrollTop - press.top) / ROW);
  const minute = gantt.minute(Math.max(gantt.left, event.clientX - box.left)) - press.grip;
  const home = row === chosen.row && Math.abs(gantt.x(minute) - gantt.x(chosen.bar.start)) < press.slip;
  moveGhost(row, home ? chosen.bar.start : minute);
});

gantt.canvas.addEventListener("pointerup", (event) => {
  if (press) drop();
  else if (event.pointerType === "touch" && !dropping) pickUnder(event);
});

gantt.canvas.addEventListener("pointercancel", () => dropping || letGo());

// The keyboard.

/** Left and right take the ghost past the next bar, and each undoes the other. @param {Place} ghost @param {Bar} bar @param {number} across */
function nextStop(ghost, bar, across) {
  const others = gantt.chart.rows[ghost.row].bars.filter((other) => other.tasks && other !== bar && other.start >= 0);
  const stops = [bar.start, ...others.map((other) => (other.start < bar.start ? other.start : other.end))].sort((a, b) => across * (a - b));
  const ahead = (/** @type {number} */ stop) => across * (stop - ghost.minute);
  // Beyond the first and the last bar it goes by the hour.
  const next = stops.find((stop) => ahead(stop) > 0);
  return next === undefined || ahead(stops[0]) > 60 ? ghost.minute + 60 * across : next;
}

/** @param {number} across @param {number} down */
function step(across, down) {
  const { ghost } = gantt;
  if (!ghost?.bar) return stepChoice(across, down);
  moveGhost(ghost.row + down, across ? nextStop(ghost, ghost.bar, across) : ghost.minute);
  return gantt.ghost && gantt.reveal(gantt.ghost.row, gantt.ghost.minute);
}

function pickUpOrDrop() {
  if (gantt.ghost) drop();
  else if (chosen && canMove(chosen)) moveGhost(chosen.row, chosen.bar.start);
}

const lock = () => act("lock", { tasks: chosen?.bar.tasks });
onPress("lock", lock);

/** @type {Record<string, () => void>} */
const CHART_KEYS = {
  ArrowLeft: () => step(-1, 0), ArrowRight: () => step(1, 0), ArrowUp: () => step(0, -1), ArrowDown: () => step(0, 1),
  Enter: pickUpOrDrop, " ": pickUpOrDrop, Escape: () => (gantt.ghost ? letGo() : chooseAnew(undefined)), l: lock, L: lock,
  "+": () => zoom(1.5), "=": () => zoom(1.5), "-": () => zoom(1 / 1.5), "/": () => finder.focus(),
};

gantt.frame.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !CHART_KEYS[event.key]) return;
  event.preventDefault();
  if (!dropping) CHART_KEYS[event.key]();
});

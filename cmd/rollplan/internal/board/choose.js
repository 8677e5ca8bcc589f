/* global KEY, byId, element, enableButtons, forget, gantt, letGo, part, say, showLines, shownPlan */
/* exported chooseAgain, chooseOrder, chooseAnew, stepChoice */

/** @typedef {{row: number, bar: Bar}} Chosen */

const finder = byId("find", HTMLInputElement);

/** @type {Chosen | undefined} */
let chosen;
/** @type {string | undefined} The order that is lit and explained. On a shared lot there is none until the planner says which. */
let followed;

function allBars(of = gantt) {
  return of.chart.rows.flatMap(({ bars }, row) => bars.map((bar) => ({ row, bar })));
}

/** A bar's order is its only one, or else the one that is being followed. @param {Chosen | undefined} next */
function orderOf(next) {
  const orders = next?.bar.orders ?? [];
  return orders.length === 1 ? orders[0] : orders.find((order) => order === followed);
}

/** @param {Chosen | undefined} next */
function choose(next, order = orderOf(next)) {
  if (next?.bar !== chosen?.bar) letGo();
  [chosen, followed] = [next, order];
  gantt.selected = next?.bar;
  const sharers = next?.bar.orders ?? [];
  light(order ? [order] : next?.bar.orders);
  const [title, ...facts] = next?.bar.facts ?? [];
  const pins = (next?.bar.tasks ?? []).map((id) => shownPlan?.pinned[id]).filter((pin) => typeof pin === "string");
  part("chosen-title").textContent = next ? `${gantt.chart.rows[next.row].name}: ${title ?? next.bar.label}` : order ? `Order ${order}` : "Click a task.";
  showLines("facts", [...new Set(pins), ...facts]);
  part("sharers").hidden = sharers.length < 2;
  part("sharers").replaceChildren("Follow: ", ...sharers.map((name) => {
    const button = element("button", name);
    button.ariaPressed = String(name === order);
    button.onclick = () => choose(next, name);
    return button;
  }));
  enableButtons();
  explain(order);
}

/** The planner's own choice, which ends what was said about their last step. @param {Chosen | undefined} next */
function chooseAnew(next, order = orderOf(next)) {
  forget();
  choose(next, order);
}

/** Finds the chosen task in a new plan. */
function chooseAgain() {
  const task = chosen?.bar.tasks?.[0];
  choose(task ? allBars().find(({ bar }) => bar.tasks?.includes(task)) : undefined);
}

/** @param {string[] | undefined} orders */
function light(orders) {
  const wanted = sought();
  if (orders) gantt.lit = (bar) => bar.orders?.some((order) => orders.includes(order)) ?? false;
  else gantt.lit = wanted ? (bar) => matches(bar, wanted) : undefined;
  gantt.redraw();
}

const sought = () => finder.value.trim().toLowerCase();

/** @param {Bar} bar @param {string} wanted */
function matches(bar, wanted) {
  return [bar.label, bar.detail ?? "", ...(bar.orders ?? []), ...(bar.tasks ?? [])].some((text) => text.toLowerCase().includes(wanted));
}

/** @param {string} order @returns {Promise<string[]>} */
async function askAbout(order) {
  const response = await fetch(`/order?${KEY}&name=${encodeURIComponent(order)}`).catch(() => undefined);
  /** @type {Message | undefined} */
  const answer = await response?.json();
  return answer?.lines ?? [];
}

let explaining = 0;

/** @param {string | undefined} order */
async function explain(order) {
  const turn = ++explaining;
  showLines("why", []);
  const lines = order ? await askAbout(order) : [];
  if (turn === explaining) showLines("why", lines);
}

/** @param {Chosen | undefined} next */
function goTo(next, order = orderOf(next)) {
  chooseAnew(next, order);
  if (next) gantt.reveal(next.row, next.bar.begin);
}

/** Returns the tasks of an order, the first first. @param {string} order */
function barsOf(order) {
  return allBars().filter(({ row, bar }) => gantt.chart.rows[row].machine && bar.orders?.includes(order)).sort((a, b) => a.bar.begin - b.bar.begin);
}

/** An order that is not planned has no bar, but has a reason. @param {string} order */
function chooseOrder(order) {
  goTo(barsOf(order)[0], order);
}

/** An order's whole name finds that order alone, even if it has no bar. */
async function findNext() {
  const [typed, wanted] = [finder.value.trim(), sought()];
  const named = allBars().flatMap(({ bar }) => bar.orders ?? []).find((order) => order.toLowerCase() === wanted);
  if (!named && (await askAbout(typed)).length > 0) return chooseAnew(undefined, typed);
  const found = named && barsOf(named).length > 0 ? barsOf(named) : allBars().filter(({ bar }) => matches(bar, wanted));
  if (found.length === 0) return say([`Nothing on the chart matches "${typed}".`], "bad");
  const next = found[(found.findIndex(({ bar }) => bar === chosen?.bar) + 1) % found.length];
  return goTo(next, named ?? next.bar.orders?.find((order) => order.toLowerCase().includes(wanted)));
}

/** @param {number} across @param {number} down */
function stepChoice(across, down) {
  if (!chosen) return goTo(allBars()[0]);
  const { row, bar } = chosen;
  const { rows } = gantt.chart;
  let next = row + down;
  while (down && rows[next]?.bars.length === 0) next += down;
  const bars = rows[next]?.bars ?? [];
  const distance = (/** @type {Bar} */ other) => Math.abs(other.start - bar.start);
  const found = across ? bars[bars.indexOf(bar) + across] : [...bars].sort((a, b) => distance(a) - distance(b))[0];
  return found && goTo({ row: next, bar: found });
}

finder.oninput = () => chooseAnew(undefined);
finder.addEventListener("keydown", (event) => {
  if (event.key === "Enter") findNext();
  if (event.key === "ArrowDown") gantt.frame.focus();
});

/* global Gantt, byId, clockText, minuteAt */

/** @type {Chart} */
const planChart = JSON.parse(byId("data", HTMLScriptElement).text);
const pick = byId("pick", HTMLSelectElement);
const lists = [...document.querySelectorAll("section.list")].filter((list) => list instanceof HTMLElement);
/** @type {Gantt | undefined} */
let pageGantt;

/** Marks what is now and next on each list. Before the plan starts, that is its first jobs. */
function markNow() {
  const minute = Math.floor(minuteAt(planChart, new Date()));
  const now = Math.max(0, minute);
  let remark = `By this device's clock it is ${clockText(planChart, minute)}.`;
  if (minute >= planChart.end) remark += " The jobs on this page are over: ask for the new plan.";
  if (minute < 0) remark += " The plan has not begun.";
  byId("clock", HTMLElement).textContent = remark;
  for (const list of lists) {
    const jobs = [...list.querySelectorAll("article")].map((job) => ({ job, begin: Number(job.dataset.begin), end: Number(job.dataset.end) }));
    // A run that is set up before a cleaning is listed after it, and then both are next.
    const soonest = Math.min(...jobs.map(({ begin }) => (begin > now ? begin : Infinity)));
    const next = jobs.findIndex(({ begin }) => begin === soonest);
    jobs.forEach(({ job, begin, end }, i) => {
      // Scrap stays in view: nothing says that it has been thrown away.
      const past = end <= now && begin < now && !job.classList.contains("scrap");
      job.classList.toggle("past", past);
      delete job.dataset.when;
      if (!past && begin <= now) job.dataset.when = now === minute ? "Now" : "First";
      else if (!past && (i <= next || begin === soonest)) job.dataset.when = "Next";
    });
  }
  if (pageGantt) {
    pageGantt.now = now === minute ? now : undefined;
    pageGantt.redraw();
  }
}

/** @param {boolean} drawn */
function showPart(drawn) {
  byId("show-chart", HTMLElement).setAttribute("aria-pressed", String(drawn));
  byId("drawing", HTMLElement).hidden = !drawn;
  byId("lists", HTMLElement).hidden = drawn;
  byId("lists", HTMLElement).classList.toggle("overview", pick.value === "all");
  for (const list of lists) list.hidden = pick.value !== "all" && list.id !== pick.value;
  if (drawn && !pageGantt) drawGantt();
}

function drawGantt() {
  const gantt = new Gantt(byId("chart", HTMLElement), planChart);
  pageGantt = gantt;
  markNow();
  gantt.fit(24 * 60);
  gantt.zoom(Math.max(1, 1 / gantt.scale), gantt.left);
  gantt.reveal(0, gantt.now ?? 0);
  gantt.canvas.addEventListener("click", (event) => {
    const place = gantt.placeOf(event);
    const orders = place?.bar?.orders;
    gantt.selected = place?.bar;
    gantt.lit = orders && ((bar) => bar.orders?.some((order) => orders.includes(order)) ?? false);
    if (place?.bar) byId("facts", HTMLElement).textContent = [planChart.rows[place.row].name, ...(place.bar.facts ?? [])].join("\n");
    gantt.redraw();
  });
  byId("zoom-in", HTMLElement).onclick = () => gantt.zoom(1.5);
  byId("zoom-out", HTMLElement).onclick = () => gantt.zoom(1 / 1.5);
}

/** The choice is kept by name, since tomorrow's page may number its lists otherwise. Some viewers allow no storage. @param {string} [title] */
function remember(title) {
  const key = `rollplan list of ${document.querySelector("h1")?.textContent}`;
  try {
    if (title) localStorage.setItem(key, title);
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** @param {string} id */
function pickList(id) {
  pick.value = id;
  remember(pick.selectedOptions[0].text);
  showPart(false);
  showNow();
}

function showNow() {
  document.querySelector(`#${pick.value} [data-when]`)?.scrollIntoView({ block: "center" });
}

document.body.classList.add("scripted");
byId("links", HTMLElement).hidden = true;
byId("controls", HTMLElement).hidden = false;
pick.onchange = () => pickList(pick.value);
byId("show-chart", HTMLElement).onclick = () => showPart(Boolean(byId("drawing", HTMLElement).hidden));
for (const list of lists) list.querySelector("h2")?.addEventListener("click", () => pickList(list.id));
markNow();
const lastPicked = lists.length === 1 ? lists[0].id : [...pick.options].find((option) => option.text === remember())?.value;
if (lastPicked) pick.value = lastPicked;
showPart(false);
if (pick.value !== "all") showNow();
setInterval(markNow, 30000);

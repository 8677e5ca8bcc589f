/* global Gantt, NO_CHART, act, allBars, byId, element, gantt, onPress, part, showLines, state, wallAt */
/* exported followChart, showAnswers, showTrials */

/**
 * The types mirror trials.go. This script follows board.js, which calls showAnswers, showTrials and followChart.
 * @typedef {{pins: string, products: string[] | null, calendars: string[] | null}} Answers
 * @typedef {{title: string, lines: string[] | null, columns: {title: string, figures: Figure[], chart?: Chart}[],
 *   order?: string, sheet?: string, paste?: string}} Trials
 */

const alternative = byId("alternative", HTMLSelectElement);
const trialGantt = new Gantt(part("trial-chart"), NO_CHART);

/** A list that has not changed keeps its choice. @param {string} id @param {HTMLOptionElement[]} options */
function offer(id, options) {
  const list = part(id);
  if (list.textContent !== options.map((o) => o.text).join("")) list.replaceChildren(...options);
}

/** @param {PlanView} plan */
function showAnswers(plan) {
  const rows = Object.assign(document.createElement("textarea"), { id: "pins", readOnly: true, wrap: "off", value: plan.answers.pins });
  part("pin-part").replaceChildren(element("h2", "To make your choices last"), element("p", "Paste these rows into the Pins sheet."), rows);
  part("pin-part").hidden = plan.answers.pins === "";
  offer("products", (plan.answers.products ?? []).map((name) => new Option(name, name)));
  offer("machines", [...new Set(plan.chart.rows.filter((row) => row.machine).map((row) => row.name))].map((name) => new Option(name, name)));
  offer("calendars", [new Option("All", ""), ...(plan.answers.calendars ?? []).map((name) => new Option(name, name))]);
  part("overtime-part").hidden = !plan.answers.calendars;
  for (const input of document.querySelectorAll("input")) {
    if (input.type === "datetime-local" && input.required) input.value ||= wallAt(plan.chart, input.name === "to" ? 240 : 0).toISOString().slice(0, 16);
  }
}

/** @param {string} id @param {Trials["columns"]} columns */
function showFigures(id, columns) {
  const table = byId(id, HTMLTableElement);
  table.replaceChildren();
  if (columns.length > 1) table.insertRow().append(element("td", ""), ...columns.map((c) => element("th", c.title)));
  columns[0].figures.forEach(({ name, value }, i) => {
    const cells = columns.map((c) => element("td", c.figures[i].value, c.figures[i].value === value ? "" : "differs"));
    table.insertRow().append(element("td", name), ...cells);
  });
}

/** @param {Trials | undefined} trial */
function showTrials(trial) {
  part("trial").hidden = !trial;
  const drawn = trial?.columns.filter((c) => c.chart) ?? [];
  offer("alternative", drawn.map((c) => new Option(c.title)));
  alternative.hidden = drawn.length < 2;
  if (!trial) return;
  part("trial-title").textContent = trial.title;
  showLines("trial-lines", trial.lines);
  showFigures("trial-figures", trial.columns);
  part("trial-offer").hidden = !trial.paste;
  part("trial-sheet").textContent = `Nothing is booked. To make it real, add this to your ${trial.sheet} sheet:`;
  byId("trial-paste", HTMLTextAreaElement).value = trial.paste ?? "";
  part("trial-chart").hidden = drawn.length === 0;
  trialGantt.scale = gantt.scale;
  trialGantt.show(drawn[alternative.selectedIndex]?.chart ?? NO_CHART);
  followChart();
  const rushed = allBars(trialGantt).find(({ bar }) => trial.order && bar.orders?.includes(trial.order));
  trialGantt.selected = rushed?.bar;
  if (rushed) trialGantt.reveal(rushed.row, rushed.bar.begin);
}

/** The trial shows the same hours and machines as the plan. */
function followChart() {
  if (trialGantt.scale !== gantt.scale) {
    trialGantt.scale = gantt.scale;
    trialGantt.layout();
  }
  trialGantt.frame.scrollTo(gantt.frame.scrollLeft, gantt.frame.scrollTop);
}

gantt.frame.addEventListener("scroll", followChart);
alternative.addEventListener("change", () => showTrials(state?.trials));
for (const action of ["advise", "close-trial"]) onPress(action, () => act(action));

for (const form of part("answers").querySelectorAll("form")) {
  form.onsubmit = (event) => {
    event.preventDefault();
    const fields = Object.fromEntries(new FormData(form));
    act(form.id, { ...fields, quantity: Number(fields.quantity ?? 0) });
  };
}

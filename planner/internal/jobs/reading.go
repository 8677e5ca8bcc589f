package jobs

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// Plan returns the tasks, flows, stock, unplanned lines and notes of a solution.
func (w *Work) Plan(s *solver.Solution) *model.Plan {
	r := &reading{Work: w, solution: s, plan: &model.Plan{Plant: w.Plant.Given, Notes: slices.Clone(w.notes)}}
	r.plan.Wear, r.plan.Mounts = w.state.Wear, w.state.Mounts
	r.readTasks()
	r.readFlows()
	r.readScrap()
	r.readStock()
	r.readPurchases()
	r.readUnplanned()
	return r.plan
}

type reading struct {
	*Work
	solution *solver.Solution
	plan     *model.Plan
	// spared has the cleared leftovers that stay as stock after all.
	spared []*supply
}

func (r *reading) placed(t *task) bool {
	return t == nil || r.solution.Tasks[t.number].Mode != none
}

func (r *reading) readTasks() {
	r.plan.Tasks = make([]model.Task, 0, len(r.tasks))
	for _, t := range r.tasks {
		if !r.placed(t) {
			continue
		}
		if t.Keep == solver.Fixed {
			r.plan.Tasks = append(r.plan.Tasks, r.fixedRow(t))
			continue
		}
		at := r.solution.Tasks[t.number]
		row := model.Task{
			ID: t.id, Product: r.product(t.product).Name, Step: r.stepOf(t).Number, Quantity: tidy(at.Quantity),
			Machine: r.Plant.Typed.Machines[r.modeOf(t).Machine].Name,
			Start:   r.Clock.Time(at.Start), End: r.Clock.Time(at.End),
		}
		if t.job.line != none {
			row.Order, row.Orders = r.Lines[r.lineOf(t)].Name, r.ordersOf(t)
		}
		if at.Begin < at.Start {
			row.SetupStart = r.Clock.Time(at.Begin)
		}
		r.plan.Tasks = append(r.plan.Tasks, row)
	}
	r.staff()
	settings := r.Plant.Typed.Settings
	for i := range r.plan.Tasks {
		if t := &r.plan.Tasks[i]; t.Status != model.Done && t.Status != model.Running {
			t.Status, t.Source = statusAt(settings, t.Begin()), model.Source{}
		}
	}
	r.plan.Tasks = byTime(r.plan.Tasks)
}

// byTime sorts positions, since rows are too large to be moved again and again.
func byTime(rows []model.Task) []model.Task {
	type key struct {
		start, end int64
		row        int
	}
	keys := make([]key, len(rows))
	for i := range rows {
		keys[i] = key{rows[i].Start.Unix(), rows[i].End.Unix(), i}
	}
	slices.SortFunc(keys, func(a, b key) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end), a.row-b.row)
	})
	sorted := slices.Grow([]model.Task(nil), len(rows))
	for _, k := range keys {
		sorted = append(sorted, rows[k.row])
	}
	return sorted
}

// fixedRow returns the row of a task that stays. New work may draw on its lot, for further orders.
func (r *reading) fixedRow(t *task) model.Task {
	row := *t.was
	for _, order := range r.ordersOf(t) {
		if len(row.Orders) == 0 {
			row.Orders = []string{row.Order}
		}
		if !slices.Contains(row.Orders, order) {
			row.Orders = append(slices.Clip(row.Orders), order)
		}
	}
	return row
}

func statusAt(s model.Settings, begin time.Time) model.Status {
	switch hours := begin.Sub(s.PlanStart).Hours(); {
	case hours < *s.FrozenHours:
		return model.Frozen
	case hours < 24*s.HorizonDays:
		return model.Provisional
	}
	return model.Later
}

// tidy removes the noise of float arithmetic, where that leaves a round figure.
func tidy(quantity float64) float64 {
	if round := math.Round(quantity*1e6) / 1e6; math.Abs(round-quantity) <= 1e-13*max(1, quantity) {
		return round
	}
	return quantity
}

// inTimeOrder returns the steps of an open shop's lot as they run, or a task alone.
func (r *reading) inTimeOrder(t *task) []*task {
	return slices.SortedStableFunc(slices.Values(withSiblings(t)), func(a, b *task) int {
		x, y := r.solution.Tasks[a.number], r.solution.Tasks[b.number]
		if x.Mode == none || y.Mode == none {
			return 0
		}
		// Of steps that take no time and share a minute, one with a Min wait can only be the first.
		waitA, waitB := r.stepOf(a).Modes[a.modes[x.Mode]].MinWait, r.stepOf(b).Modes[b.modes[y.Mode]].MinWait
		return cmp.Or(cmp.Compare(x.End, y.End), cmp.Compare(x.Start, y.Start), cmp.Compare(waitB, waitA))
	})
}

func (r *reading) addFlow(from, to *task, line, product int, passage solver.Passage) {
	if passage.Quantity <= noise {
		return
	}
	f := model.Flow{Product: r.product(product).Name, Quantity: tidy(passage.Quantity), Bin: r.Plant.BinName(passage.Bin)}
	if from != nil {
		f.From = from.id
	}
	if to != nil {
		f.To = to.id
		if to.job.line != none {
			f.Order = r.Lines[r.lineOf(to)].Name
		}
	}
	// A fresh plan delivers a line whole or not at all.
	if _, unplanned := r.unplanned[line]; line != none && (r.state.Rolled || !unplanned) {
		f.Order, f.Line = r.Lines[line].Name, r.Lines[line].Number
	}
	r.plan.Flows = append(r.plan.Flows, f)
	if to != nil && passage.Route > 0 && passage.Bin != none {
		r.plan.Moves = append(r.plan.Moves, r.Plant.Moves(f, passage.Route, r.Clock.Time(r.drawStart(to)))...)
	}
}

// drawStart is when a task begins to take its input: with its setup, if that makes waste.
func (r *reading) drawStart(t *task) int {
	at := r.solution.Tasks[t.number]
	if m := &r.Problem.Steps[t.Step].Modes[at.Mode]; r.Problem.Machines[m.Machine].SetupWaste && m.PerUnit > 0 {
		return at.Begin
	}
	return at.Start
}

func (r *reading) readFlows() {
	r.plan.Flows = slices.Grow(slices.Clone(r.state.History), len(r.links))
	sent, bins := make([]float64, len(r.tasks)), slices.Repeat([]int{none}, len(r.tasks))
	rests := map[*link]*supply{}
	for _, s := range r.stock.all() {
		rests[s.rest] = s
	}
	for i, l := range r.links {
		if l.product == none || !r.placed(l.from) || r.perishesUnused(l) {
			continue
		}
		if s := rests[l]; s != nil && s.fate != stays {
			if s.fate == leaves {
				r.addSurplus(l.from, l.product, solver.Passage{Bin: s.Bin, Quantity: s.left}, true)
			}
			continue
		}
		from, to, passage := l.from, l.to, r.solution.Links[i]
		if from != nil {
			steps := r.inTimeOrder(from)
			from = steps[len(steps)-1]
		}
		if to != nil {
			to = r.inTimeOrder(to)[0]
		}
		fixed := from != nil && from.Keep == solver.Fixed
		if from == nil || fixed {
			passage.Bin = l.Previous.Bin
		}
		if fixed && to == nil {
			passage.Quantity = l.Quantity
		}
		if !r.placed(to) {
			passage.Quantity = 0
		}
		r.addFlow(from, to, l.line, l.product, passage)
		switch {
		case from == nil:
		case fixed || l.CoProduct:
			if to != nil {
				r.addFlow(from, nil, none, l.product, solver.Passage{Bin: passage.Bin, Quantity: l.Quantity + l.Spare - passage.Quantity})
			}
		default:
			sent[from.number] += passage.Quantity
			if bins[from.number] == none && to != nil {
				bins[from.number] = passage.Bin
			}
		}
	}
	for _, t := range r.tasks {
		if t.Keep == solver.Fixed || !r.placed(t) {
			continue
		}
		quantity, steps := r.solution.Tasks[t.number].Quantity, r.inTimeOrder(t)
		if at := slices.Index(steps, t); at+1 < len(steps) {
			r.addFlow(t, steps[at+1], none, t.product, solver.Passage{Bin: none, Quantity: quantity})
		} else {
			r.addSurplus(t, t.product, solver.Passage{Bin: bins[t.number], Quantity: quantity - sent[t.number]}, t.Surplus > 0)
		}
	}
}

func (r *reading) readUnplanned() {
	for _, line := range slices.Sorted(maps.Keys(r.unplanned)) {
		l := &r.Lines[line]
		r.plan.Unplanned = append(r.plan.Unplanned, model.Unplanned{
			Order: l.Name, Line: l.Number, Product: l.Product, Quantity: tidy(r.rest[line]), Reason: r.unplanned[line],
			Untried: r.tried[line].untried,
		})
	}
	missed := map[int]float64{}
	for _, j := range r.jobs {
		if tasks := j.splits[0].tasks; j.line == none && !j.carried && !r.placed(tasks[0]) {
			missed[tasks[len(tasks)-1].product] += j.quantity
		}
	}
	for _, product := range slices.Sorted(maps.Keys(missed)) {
		r.plan.Notes = append(r.plan.Notes, targetMissed(r.product(product), missed[product], "The orders leave no room for it on the machines or in the bins."))
	}
}

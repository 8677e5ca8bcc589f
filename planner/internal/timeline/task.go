package timeline

import (
	"math/big"
	"slices"

	"github.com/rollplan/rollplan/planner/model"
)

// Task is a row of Schedule in the terms of the rules.
type Task struct {
	Row     *model.Task
	Index   int
	Product *Product
	// Order is nil for make-to-stock work, and for an order that does not exist.
	Order *Order
	// Lines are those of its order that its product goes into.
	Lines []*Line
	// Machine is nil if there is none of that name. Line is all that it occupies.
	Machine *Machine
	Line    []*Machine
	// Recipe is never nil: where the machine is not Allowed, it is the nearest thing to one.
	Recipe  *Recipe
	Allowed bool
	// Twin is an earlier task with the same id.
	Twin *Task

	// Timed reports that its times are in order and within reach. If not, they all count as 0.
	Timed bool
	// Fact marks done and running work that an earlier plan or the Progress sheet vouches for.
	Fact bool
	// Begin is the start of the setup, or Start. Leaves is when the lot leaves the machine.
	Begin, Start, End, Leaves int
	Setup, Run                Work
	// Draw is when it takes input, from DrawStart on: the run, and a setup that makes waste.
	Draw      Work
	DrawStart int
	// Minutes is how long its run should take.
	Minutes                     int
	Quantity, Throughput, Waste float64

	In, Out []*Flow
	// Load is nil if it has no machine or no times.
	Load          *Load
	OpensSequence bool
	// Finishes reports that no step is left after this one.
	Finishes bool
	// steps has a bit for each step of an Any order product that the lot has been through.
	steps *big.Int
}

func (tl *Timeline) addTasks(rows []model.Task) {
	tl.tasks = make(map[string]*Task, len(rows))
	tl.Tasks = make([]*Task, len(rows))
	for i := range rows {
		row := &rows[i]
		t := &Task{
			Row: row, Index: i, Product: tl.product(row.Product),
			Order: tl.orders[model.Key(row.Order)], Machine: tl.machines[model.Key(row.Machine)],
		}
		id := model.Key(row.ID)
		if t.Twin = tl.tasks[id]; t.Twin == nil {
			tl.tasks[id] = t
		}
		tl.findRecipe(t)
		tl.setTimes(t)
		t.setWork()
		tl.Tasks[i] = t
	}
}

func (tl *Timeline) findRecipe(t *Task) {
	if i, found := t.Product.StepIndex(t.Row.Step); found {
		recipes := t.Product.Steps[i].Recipes
		k := slices.IndexFunc(recipes, func(r *Recipe) bool { return slices.Contains(r.Machines, t.Machine) })
		t.Recipe, t.Allowed = recipes[max(0, k)], k >= 0
	} else {
		t.Recipe = tl.newRecipe(t.Product, model.Recipe{})
	}
	if t.Machine != nil {
		t.Line = t.Recipe.Line(t.Machine)
	}
}

func (tl *Timeline) setTimes(t *Task) {
	row := t.Row
	start, end := tl.Minute(row.Start), tl.Minute(row.End)
	begin := start
	if !row.SetupStart.IsZero() {
		begin = tl.Minute(row.SetupStart)
	}
	t.Timed = !row.Start.IsZero() && -reach <= begin && begin <= start && start <= end && end <= reach
	if t.Timed {
		t.Begin, t.Start, t.End, t.Leaves = begin, start, end, end
		t.Fact = begin <= 0 && (row.Status == model.Done || row.Status == model.Running) && tl.hasHistory(row)
	}
}

// hasHistory reports whether there is more than a task's own Status to say that it has begun.
func (tl *Timeline) hasHistory(row *model.Task) bool {
	return tl.Carried || tl.reported[model.Key(row.ID)] || tl.reported[model.Key(row.Order)]
}

func (t *Task) setWork() {
	r := t.Recipe
	if Usable(t.Row.Quantity) {
		t.Quantity = t.Row.Quantity
	}
	t.Throughput = t.Quantity / r.Yield
	t.Setup = NewWork(Open(Span{t.Begin, t.Start}, t.Line, r.Needs, r.SetupNeeds))
	t.Run = NewWork(Open(Span{t.Start, t.End}, t.Line, r.Needs))
	if t.Fact && t.Run.Minutes() == 0 && t.Start < t.End {
		// It was reported as worked, whatever the calendar says.
		t.Run = NewWork([]Span{{t.Start, t.End}})
	}
	t.Draw, t.DrawStart = t.Run, t.Start
	if t.Machine == nil {
		return
	}
	fixed, perUnit := r.Pace(t.Line)
	t.Minutes = wholeMinutes(fixed + perUnit*t.Throughput)
	if t.Machine.SetupWaste && perUnit > 0 && t.Setup.Minutes() > 0 {
		t.Waste = float64(t.Setup.Minutes()) / perUnit
		t.Draw, t.DrawStart = NewWork(slices.Concat(t.Setup.Spans, t.Run.Spans)), t.Begin
	}
}

// Over reports whether the task is a fact that lies wholly in the past. No task is not over.
func (t *Task) Over() bool {
	return t != nil && t.Fact && t.End <= 0
}

// Before returns the flows that bring the task's own product from the step before.
func (t *Task) Before() []*Flow {
	var own []*Flow
	for _, f := range t.In {
		if f.Source != nil && f.Product == t.Product {
			own = append(own, f)
		}
	}
	return own
}

// Inputs returns what the task draws for each unit of throughput (rule 3).
func (t *Task) Inputs() []Input {
	i, _ := t.Product.StepIndex(t.Row.Step)
	if len(t.Before()) > 0 || i > 0 && !t.Product.AnyOrder {
		return []Input{{t.Product, 1}}
	}
	return t.Product.Inputs
}

// Release returns the earliest start that its order allows, or -Forever.
func (t *Task) Release() int {
	if t.Order == nil {
		return -Forever
	}
	lines := t.Lines
	if len(lines) == 0 {
		lines = t.Order.Lines
	}
	release := Forever
	for _, l := range lines {
		release = min(release, l.Release)
	}
	return release
}

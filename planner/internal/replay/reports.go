package replay

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
)

// report is what the floor says of one task, or what follows from that for certain.
type report struct {
	// source is the row that it comes from, on a sheet.
	source model.Source
	sheet  string
	status model.ProgressStatus
	// made and scrapped are negative if they are not known.
	made, scrapped float64
	start, end     time.Time
	// soFar marks a quantity that is not said to be final, so that the rest is still to be made.
	soFar bool
	// exported marks a row of an export, which may not have been booked yet. implied marks no row of its own.
	exported, implied bool
}

func (r *report) begun() bool { return r != nil && r.status != model.ReportedNotStarted }

// row words where a report is.
func (r *report) row() string { return rowName(r.source, r.sheet) }

// doubt warns of a report that something else speaks against. It is believed all the same.
func (d *day) doubt(r *report, column, format string, args ...any) {
	d.problem(r.source, r.sheet, model.Warning, column, format, args...)
}

// readReports hands each row to its tasks. A row for a task beats one for its order, and a later row an earlier one.
func (d *day) readReports() {
	d.findLines()
	rows := d.newRows()
	byOrder := map[string][]*task{}
	for i := 0; i < len(d.tasks) && len(rows) > 0; i++ {
		for _, order := range d.tasks[i].orders() {
			byOrder[model.Key(order)] = append(byOrder[model.Key(order)], d.tasks[i])
		}
	}
	d.addUntracked(rows, byOrder)
	for _, row := range rows {
		if row.Task == "" && row.Order != "" {
			d.deal(row, d.tasksOfOrder(row, byOrder[model.Key(row.Order)]))
		}
	}
	for _, row := range rows {
		if row.Task != "" {
			d.deal(row, d.tasksOfID(row))
		} else if row.Order == "" {
			d.deal(row, d.tasksOfMachine(row))
		}
	}
	d.closeOrders()
	d.addInProgress()
}

// newRows returns the rows of Progress that the plan in force has not taken in. The others have had
// their effect, so the sheet needs no clearing.
func (d *day) newRows() []*model.Progress {
	known := map[[2]string][]*model.Progress{}
	name := func(row *model.Progress) [2]string { return [2]string{model.Key(row.Task), model.Key(row.Order)} }
	for i := 0; d.previous != nil && i < len(d.previous.Plant.Progress); i++ {
		old := &d.previous.Plant.Progress[i]
		known[name(old)] = append(known[name(old)], old)
	}
	var rows []*model.Progress
	for i := range d.plant.Typed.Progress {
		row := &d.plant.Typed.Progress[i]
		if row.Current && d.since < 0 || !slices.ContainsFunc(known[name(row)], func(old *model.Progress) bool { return sameReport(old, row) }) {
			rows = append(rows, row)
		}
	}
	if old := len(d.plant.Typed.Progress) - len(rows); old > 0 {
		d.notef(model.Note, "Progress has %s that the plan in force has taken in already. Work is taken to have gone on as that plan says. To report a further delay, change the row or add Downtime.", words.Count(old, "row"))
	}
	return rows
}

func sameReport(a, b *model.Progress) bool {
	return model.Key(a.Product) == model.Key(b.Product) && model.Key(a.Machine) == model.Key(b.Machine) && a.Status == b.Status &&
		a.Start.Equal(b.Start) && a.End.Equal(b.End) && index.Or(a.Step, -1) == index.Or(b.Step, -1) &&
		index.Or(a.Made, -1) == index.Or(b.Made, -1) && index.Or(a.Scrapped, -1) == index.Or(b.Scrapped, -1)
}

// statusOf fills in a blank status. A quantity alone says nothing of whether the work goes on.
func (d *day) statusOf(row *model.Progress) model.ProgressStatus {
	switch {
	case row.Status != "":
		return row.Status
	case !row.End.IsZero() && !row.End.After(d.clock.Start):
		return model.ReportedDone
	case !row.End.IsZero() || !row.Start.IsZero():
		return model.ReportedRunning
	}
	return ""
}

// due is how far a task should be by now, by the plan in force.
func (t *task) due() stage {
	switch {
	case t.before == nil:
		return open
	case t.before.Status == model.Done || t.planned.End <= 0 && t.planned.Start < 0:
		return done
	case t.before.Status == model.Running || t.planned.Start < 0:
		return running
	}
	return open
}

// tasksOfID returns the task that a row names and, where the row speaks for them too, those that make the rest of it.
func (d *day) tasksOfID(row *model.Progress) []*task {
	var tasks []*task
	for id := row.Task; d.task(id) != nil; id += "+" {
		tasks = append(tasks, d.task(id))
	}
	if len(tasks) == 0 {
		if batch := d.tasksOfBatch(row); len(batch) > 0 {
			return batch
		}
	}
	switch {
	case len(tasks) == 0 && d.previous == nil:
		d.problem(row.Source, "Progress", model.Warning, "Task", "This plan carries on from no other, so the row for task %s is ignored. Name the Order and the Step instead.", row.Task)
	case len(tasks) == 0:
		// Each hint reads every id, so a sheet full of old rows gets hints for the first only.
		const hints = 20
		var ids []string
		for i := 0; i < len(d.tasks) && len(d.state.Notes) < hints; i++ {
			ids = append(ids, d.tasks[i].ID)
		}
		d.problem(row.Source, "Progress", model.Warning, "Task", "The plan in force has no task %q, so this row is ignored.%s", row.Task, say.Hint(row.Task, ids))
	case d.statusOf(row) == model.ReportedDone && row.Made != nil && *row.Made <= tasks[0].Quantity+noise:
		return tasks[:1]
	case d.statusOf(row) != model.ReportedDone && row.Made == nil && len(tasks) > 1:
		return tasks[len(tasks)-1:]
	}
	return tasks
}

// tasksOfMachine returns what a machine was to be running, or else what it was to run last, or first.
func (d *day) tasksOfMachine(row *model.Progress) []*task {
	machine, product := d.plant.Expand(row.Machine)[0], d.plant.ProductNames.Find(row.Product)
	var found *task
	for _, t := range d.tasks {
		if t.Mode == nil || t.Mode.Machine != machine || product != none && d.plant.Products[t.Makes].Named != product || row.Step != nil && *row.Step != t.Step {
			continue
		}
		if found == nil || t.due() != open && t.planned.Start > found.planned.Start {
			found = t
		}
	}
	if found == nil {
		d.problem(row.Source, "Progress", model.Error, "Machine", "The plan in force has no such work on %s. Name the Order too, or list the work on In progress.", row.Machine)
		return nil
	}
	return []*task{found}
}

// tasksOfOrder returns those of an order's tasks that a row means. A quantity with no Step is that
// of finished product, and with no Product that of the ordered one. A Machine picks among them.
func (d *day) tasksOfOrder(row *model.Progress, tasks []*task) []*task {
	product := d.productOfRow(row)
	all := len(tasks)
	tasks = slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool {
		// That one order has not started says nothing of a lot that others share.
		if product == none && len(t.Orders) > 1 && d.statusOf(row) == model.ReportedNotStarted && all > 1 {
			return true
		}
		named := d.plant.Products[t.Makes].Named
		if row.Step != nil {
			return named != product || t.Step != *row.Step
		}
		return product != none && named != product
	})
	if row.Step != nil {
		return tasks
	}
	mayRunThere := func(t *task) bool { return d.mayRun(t, row.Machine) }
	if first := slices.IndexFunc(tasks, mayRunThere); first >= 0 {
		return slices.DeleteFunc(tasks, func(t *task) bool { return !mayRunThere(t) })
	}
	return slices.DeleteFunc(tasks, func(t *task) bool { return (row.Made != nil || row.Scrapped != nil) && !d.finishes(t) })
}

// mayRun reports that a task's recipe allows a machine, which may be blank.
func (d *day) mayRun(t *task, machine string) bool {
	machines := d.plant.Expand(machine)
	return len(machines) > 0 && t.Position != none && d.plant.Products[t.Makes].Steps[t.Position].ModeOn(machines[0]) != none
}

// productOfRow is the product that a row for an order is about, or None for all of them.
func (d *day) productOfRow(row *model.Progress) int {
	product := d.plant.ProductNames.Find(row.Product)
	if product != none || row.Step == nil && row.Made == nil && row.Scrapped == nil {
		return product
	}
	if d.ordered == nil {
		d.ordered = map[string][]int{}
		orders := slices.Concat(d.plant.Typed.Orders, d.plant.Typed.Closed)
		for _, l := range d.lines {
			if l.now == nil {
				orders = append(orders, *l.before)
			}
		}
		for _, o := range orders {
			if key, n := model.Key(o.Name), d.plant.Product(o.Product); !slices.Contains(d.ordered[key], n) {
				d.ordered[key] = append(d.ordered[key], n)
			}
		}
	}
	products := d.ordered[model.Key(row.Order)]
	if len(products) > 1 {
		d.problem(row.Source, "Progress", model.Error, "Product", "Order %s is for several products. Say which one this row is about.", row.Order)
	}
	if len(products) == 0 {
		return none
	}
	return products[0]
}

// deal hands a row's report to its tasks. The quantities fill one after the other.
func (d *day) deal(row *model.Progress, tasks []*task) {
	status, made, scrapped := d.statusOf(row), index.Or(row.Made, -1), index.Or(row.Scrapped, -1)
	if status == "" && made < 0 && scrapped <= 0 && row.Machine == "" {
		// That nothing is scrapped is no sign of work. It only takes back what was reported before.
		tasks = slices.DeleteFunc(tasks, func(t *task) bool { return scrapped < 0 || t.Scrapped == 0 })
	}
	if len(tasks) == 0 {
		return
	}
	if status != model.ReportedDone && status != model.ReportedNotStarted && made < 0 {
		tasks = underWay(tasks)
	}
	// With no word of its own, work that was to be running is taken to be, unless a typed quantity says how far it got.
	// A machine's counter is read while it runs, and so ends nothing.
	counter := row.Task == "" && row.Order == "" && made > 0
	goesOn := status == model.ReportedRunning || status == "" && (row.Current || counter || made < 0) && slices.ContainsFunc(tasks, func(t *task) bool { return t.due() == running })
	for _, t := range tasks {
		scrapped -= t.Scrapped
	}
	for i, t := range tasks {
		r := &report{source: row.Source, sheet: "Progress", status: status, made: -1, scrapped: t.Scrapped, exported: row.Current, soFar: status == ""}
		last := i == len(tasks)-1
		if row.Made != nil {
			others := d.forOthers(t, row)
			if r.made = min(made, t.Quantity-others); last {
				r.made = made
			}
			if made -= r.made; r.made > noise {
				r.made += others
			}
		}
		if row.Scrapped != nil {
			more := max(-t.Scrapped, scrapped)
			if !last {
				more = min(more, t.Quantity-max(0, r.made))
			}
			r.scrapped, scrapped = t.Scrapped+more, scrapped-more
		}
		readContents(r, t)
		goesOn = settleStatus(r, t, goesOn)
		if i == 0 {
			r.start = row.Start
		}
		if last || r.status == model.ReportedRunning {
			r.end = row.End
		}
		t.report = r
		if r.begun() && row.Machine != "" && (len(tasks) == 1 || t.before == nil || t.before.Status != model.Done) {
			machine := d.plant.Expand(row.Machine)[0]
			d.putOn(d.taskFor(t, machine), machine, r)
		}
		// Which vessel is being filled says nothing of its own run.
		if t.isFilling() && status == "" && made < 0 && row.Scrapped == nil {
			t.report = nil
		}
	}
}

// settleStatus goes by the quantities. It reports whether a later lot may still be the one that is running.
func settleStatus(r *report, t *task, goesOn bool) bool {
	lost := r.scrapped - t.Scrapped
	switch whole := t.Quantity - noise; {
	case r.made < 0 && r.status != "" && lost < whole:
	case r.status == model.ReportedRunning && t.inVessel() && lost < whole:
	case goesOn && max(0, r.made)+lost < whole:
		r.status = model.ReportedRunning
		return r.made < 0
	case r.made < 0 && t.due() == open && lost < whole:
		r.status = model.ReportedRunning
	case r.made >= 0 && r.made+r.scrapped <= noise:
		r.status = model.ReportedNotStarted
	default:
		r.status = model.ReportedDone
	}
	return goesOn
}

// putOn moves a reported task to the machine on which it really is, with its tools and its output.
func (d *day) putOn(t *task, machine int, r *report) {
	if t.Mode != nil && t.Mode.Machine == machine {
		return
	}
	d.timeAsPlanned(t)
	name := d.plant.Typed.Machines[machine].Name
	if t.before != nil {
		t.cause = fmt.Sprintf("%s says that task %s is on %s.", words.Capital(r.row()), t.ID, name)
	}
	if t.Position != none && d.plant.Products[t.Makes].Steps[t.Position].ModeOn(machine) == none {
		d.doubt(r, "Machine", "Task %s is taken to be on %s, as this row says, though Recipes does not allow that machine for %s. Correct the row, or add the machine to the recipe.",
			t.ID, name, t.Product)
	}
	t.Machine = name
	t.Mode = modeOf(d.plant, t.Makes, t.Position, &t.Task.Task)
	if !d.plant.Uses(t.Mode, &t.Task.Task) {
		t.Resources = nil
	}
}

// forOthers is how much of a shared lot is not for the order that a row names.
func (d *day) forOthers(t *task, row *model.Progress) float64 {
	if row.Task != "" || row.Order == "" || len(t.Orders) < 2 {
		return 0
	}
	others := t.Quantity
	for _, p := range t.out {
		own := p.taker != nil && model.Key(p.taker.Order) == model.Key(row.Order) || p.line != nil && model.Key(p.line.before.Name) == model.Key(row.Order)
		if own && p.product == t.Makes {
			others -= p.planned
		}
	}
	// A figure beyond the order's own share can only be that of the whole lot.
	if *row.Made > t.Quantity-others+noise {
		return 0
	}
	return others
}

// underWay picks the tasks that "running" means for a whole order or step: those that were to be
// running, or else the first that was not to be done yet, or else the last.
func underWay(tasks []*task) []*task {
	if now := slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return t.due() != running }); len(now) > 0 {
		return now
	}
	if next := slices.IndexFunc(tasks, func(t *task) bool { return t.due() == open }); next >= 0 {
		return tasks[next : next+1]
	}
	return []*task{slices.MaxFunc(tasks, func(a, b *task) int { return cmp.Compare(a.planned.End, b.planned.End) })}
}

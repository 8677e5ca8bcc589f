package carry

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
)

// report is what Progress says of one task, or what follows from it for certain.
type report struct {
	// row is the row of Progress that it comes from.
	row    *model.Progress
	status model.ProgressStatus
	// made is negative if it is not known.
	made       float64
	start, end time.Time
}

func (r *Roll) progressProblem(row *model.Progress, severity model.Severity, column, format string, args ...any) {
	source := row.Source
	source.Sheet = cmp.Or(source.Sheet, "Progress")
	problem := source.Problem(severity, column, fmt.Sprintf(format, args...))
	if severity == model.Error {
		r.errors = append(r.errors, problem)
	} else {
		r.notes = append(r.notes, problem)
	}
}

// applyProgress lets the floor's reports override the assumption. A row for a task beats one for
// its order, and a later row an earlier one.
func (r *Roll) applyProgress() {
	rows := r.newRows()
	if len(rows) == 0 {
		return
	}
	byOrder := map[string][]*task{}
	for _, t := range r.byStart() {
		for _, order := range t.orders() {
			byOrder[model.Key(order)] = append(byOrder[model.Key(order)], t)
		}
	}
	var unplanned []*model.Progress
	for _, row := range rows {
		if row.Task == "" {
			if tasks := r.tasksOfOrder(row, byOrder[model.Key(row.Order)]); len(tasks) > 0 {
				r.deal(row, tasks)
			} else {
				unplanned = append(unplanned, row)
			}
		}
	}
	for _, row := range rows {
		if row.Task != "" {
			r.deal(row, r.tasksOfID(row))
		}
	}
	r.applyReports()
	r.addReported(unplanned)
}

// newRows returns the rows of Progress that the earlier plan has not taken in. The others have had
// their effect, so the sheet needs no clearing.
func (r *Roll) newRows() []*model.Progress {
	known := map[string][]*model.Progress{}
	name := func(row *model.Progress) string { return model.Key(row.Task) + "\n" + model.Key(row.Order) }
	for i := 0; r.previous != nil && i < len(r.previous.Plant.Progress); i++ {
		old := &r.previous.Plant.Progress[i]
		known[name(old)] = append(known[name(old)], old)
	}
	var rows []*model.Progress
	for i := range r.plant.Typed.Progress {
		row := &r.plant.Typed.Progress[i]
		if row.Current || !slices.ContainsFunc(known[name(row)], func(old *model.Progress) bool { return sameReport(old, row) }) {
			rows = append(rows, row)
		}
	}
	if old := len(r.plant.Typed.Progress) - len(rows); old > 0 {
		r.notef(model.Note, "Progress has %s that the plan in force has taken in already. Work is taken to have gone on as that plan says. To report a further delay, change the row or add Downtime.", words.Count(old, "row"))
	}
	return rows
}

func sameReport(a, b *model.Progress) bool {
	return model.Key(a.Product) == model.Key(b.Product) && a.Status == b.Status && a.Start.Equal(b.Start) && a.End.Equal(b.End) &&
		index.Or(a.Step, -1) == index.Or(b.Step, -1) && index.Or(a.Made, -1) == index.Or(b.Made, -1)
}

// statusOf fills in a blank status. A quantity alone says nothing of whether the work goes on.
func (r *Roll) statusOf(row *model.Progress) model.ProgressStatus {
	switch {
	case row.Status != "":
		return row.Status
	case !row.End.IsZero() && !row.End.After(r.clock.Start):
		return model.ReportedDone
	case !row.End.IsZero() || !row.Start.IsZero():
		return model.ReportedRunning
	}
	return ""
}

// tasksOfID returns the task that a row names and, where the row speaks for them too, those that
// make the rest of it.
func (r *Roll) tasksOfID(row *model.Progress) []*task {
	var tasks []*task
	for id := row.Task; r.task(id) != nil; id += "+" {
		tasks = append(tasks, r.task(id))
	}
	switch {
	case len(tasks) == 0 && r.previous == nil:
		r.progressProblem(row, model.Warning, "Task", "This plan carries on from no other, so the row for task %s is ignored. Name the Order and the Step instead.", row.Task)
	case len(tasks) == 0:
		// Each hint reads every id, so a sheet full of old rows gets hints for the first only.
		const hints = 20
		var ids []string
		for i := 0; i < len(r.tasks) && len(r.notes) < hints; i++ {
			ids = append(ids, r.tasks[i].row.ID)
		}
		r.progressProblem(row, model.Warning, "Task", "The plan in force has no task %q, so this row is ignored.%s", row.Task, say.Hint(row.Task, ids))
	case r.statusOf(row) == model.ReportedDone && index.Or(row.Made, 0) <= tasks[0].row.Quantity+tolerance:
		return tasks[:1]
	case r.statusOf(row) == model.ReportedRunning && row.Made == nil:
		return tasks[len(tasks)-1:]
	}
	return tasks
}

// tasksOfOrder returns those of an order's tasks that a row means. A quantity with no Step is that
// of finished product, and with no Product that of the ordered one.
func (r *Roll) tasksOfOrder(row *model.Progress, tasks []*task) []*task {
	product := r.plant.ProductNames.Find(row.Product)
	if product == none && (row.Step != nil || row.Made != nil) {
		product = r.orderedProduct(row)
	}
	return slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool {
		// That one order has not started says nothing of a lot that others share.
		if product == none && len(t.row.Orders) > 1 && r.statusOf(row) == model.ReportedNotStarted && len(tasks) > 1 {
			return true
		}
		named := r.plant.Products[t.product].Named
		if row.Step != nil {
			return named != product || t.row.Step != *row.Step
		}
		return product != none && named != product || row.Made != nil && (r.steps(t) != nil || r.plant.Unfinished(t.product))
	})
}

func (r *Roll) orderedProduct(row *model.Progress) int {
	orders := r.plant.Typed.Orders
	if r.previous != nil && !slices.ContainsFunc(orders, func(o model.Order) bool { return model.Key(o.Name) == model.Key(row.Order) }) {
		orders = r.previous.Plant.Orders
	}
	product := none
	for _, o := range orders {
		if model.Key(o.Name) != model.Key(row.Order) {
			continue
		}
		if n := r.plant.Product(o.Product); product != none && n != product {
			r.progressProblem(row, model.Error, "Product", "Order %s is for several products. Say which one this row is about.", row.Order)
			break
		}
		product = r.plant.Product(o.Product)
	}
	return product
}

// deal hands a row's report to its tasks. The quantity made fills one after the other.
func (r *Roll) deal(row *model.Progress, tasks []*task) {
	status, left := r.statusOf(row), index.Or(row.Made, -1)
	if status == "" && row.Made == nil {
		return
	}
	if status == model.ReportedRunning && row.Made == nil && len(tasks) > 1 {
		tasks = underWay(tasks)
	}
	// An export gives only the quantity so far. Work that was to be running is taken to be.
	goesOn := status == model.ReportedRunning || row.Current && status == "" && slices.ContainsFunc(tasks, func(t *task) bool { return t.state == running })
	for i, t := range tasks {
		t.report = &report{row: row, status: status, made: -1}
		if row.Made != nil {
			others := r.forOthers(t, row)
			made := min(left, t.row.Quantity-others)
			if i == len(tasks)-1 {
				made = left
			}
			left -= made
			if made > tolerance {
				made += others
			}
			switch {
			case made < t.row.Quantity-tolerance && goesOn:
				goesOn, t.report.status = false, model.ReportedRunning
			case made <= tolerance:
				t.report.status = model.ReportedNotStarted
			default:
				t.report.status = model.ReportedDone
			}
			t.report.made = made
		}
		if i == 0 {
			t.report.start = row.Start
		}
		if i == len(tasks)-1 || t.report.status == model.ReportedRunning {
			t.report.end = row.End
		}
	}
}

// forOthers is how much of a shared lot is not for the order that a row names.
func (r *Roll) forOthers(t *task, row *model.Progress) float64 {
	if row.Task != "" || !r.shared(t) {
		return 0
	}
	others := t.row.Quantity
	for f := range live(t.out) {
		own := f.to != nil && model.Key(f.to.row.Order) == model.Key(row.Order) ||
			f.ordered != none && model.Key(r.previous.Plant.Orders[f.ordered].Name) == model.Key(row.Order)
		if own && f.product == t.product {
			others -= f.quantity
		}
	}
	// A figure beyond the order's own share can only be that of the whole lot.
	if *row.Made > t.row.Quantity-others+tolerance {
		return 0
	}
	return others
}

// underWay picks the tasks that "running" means for a whole order or step: those that were to be
// running, or else the last that was to be done if all were, or else the first if none was.
func underWay(tasks []*task) []*task {
	now := slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return t.state != running })
	switch {
	case len(now) > 0:
		return now
	case tasks[len(tasks)-1].state == done:
		return []*task{slices.MaxFunc(tasks, func(a, b *task) int { return cmp.Compare(a.end, b.end) })}
	case tasks[0].state == done:
		return nil
	}
	return tasks[:1]
}

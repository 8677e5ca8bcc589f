package roll

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/lots"
	"github.com/rollplan/rollplan/planner/internal/model"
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
	rows := r.plant.Typed.Progress
	if len(rows) == 0 {
		return
	}
	byOrder := map[string][]*task{}
	for _, t := range r.byStart() {
		byOrder[model.Key(t.row.Order)] = append(byOrder[model.Key(t.row.Order)], t)
	}
	var unplanned []*model.Progress
	for i := range rows {
		if row := &rows[i]; row.Task == "" {
			if tasks := r.tasksOfOrder(row, byOrder[model.Key(row.Order)]); len(tasks) > 0 {
				r.deal(row, tasks)
			} else {
				unplanned = append(unplanned, row)
			}
		}
	}
	for i := range rows {
		if row := &rows[i]; row.Task != "" {
			r.deal(row, r.tasksOfID(row))
		}
	}
	r.applyReports()
	r.addReported(unplanned)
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
		r.progressProblem(row, model.Warning, "Task", "The plan in force has no task %q, so this row is ignored.%s", row.Task, lots.Hint(row.Task, ids))
	case r.statusOf(row) == model.ReportedDone && index.Or(row.Made, 0) <= tasks[0].row.Quantity+crumb:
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
		if row.Step != nil {
			return t.product != product || t.row.Step != *row.Step
		}
		return product != none && t.product != product || row.Made != nil && r.steps(t) != nil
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
	goesOn := status == model.ReportedRunning
	for i, t := range tasks {
		t.report = &report{row: row, status: status, made: -1}
		if row.Made != nil {
			made := min(left, t.row.Quantity)
			if i == len(tasks)-1 {
				made = left
			}
			switch left -= made; {
			case made < t.row.Quantity-crumb && goesOn:
				goesOn = false
			case made <= crumb:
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

// applyReports goes upstream for what must have happened, and then downstream for what cannot have.
func (r *Roll) applyReports() {
	for _, t := range r.tasks {
		if t.report != nil && t.report.status == model.ReportedDone {
			r.finish(t)
		} else if t.report != nil && t.report.status == model.ReportedRunning {
			r.goOn(t)
		}
	}
	for _, t := range slices.Backward(r.tasks) {
		r.infer(t)
		if t.report == nil || t.report.status != model.ReportedDone || t.report.made < 0 {
			continue
		}
		if made := t.report.made; made < t.row.Quantity-crumb {
			cause := fmt.Sprintf("Task %s has made %s, not %s.", t.row.ID, r.amount(t.product, made), index.Number(t.row.Quantity))
			r.cut(t, made, t.end, cause, cause)
		} else if made > t.row.Quantity+crumb {
			r.addFlow(&flow{from: t, line: none, ordered: none, product: t.product, bin: none, quantity: made - t.row.Quantity})
			t.blame(fmt.Sprintf("Task %s has made more than was planned.", t.row.ID), "")
			t.row.Quantity = made
		}
	}
	for _, t := range r.tasks {
		if t.report != nil && t.report.status == model.ReportedNotStarted && (t.started() || t.begin < 0) {
			cause := fmt.Sprintf("Task %s was to begin on %s, but has not started.", t.row.ID, r.when(t.begin))
			r.unstart(t, cause, cause)
			r.release(t, cause)
		}
		if t.report != nil && t.state == running {
			r.holdMachine(t)
		}
	}
	r.passOnDelays()
}

func (r *Roll) minuteOr(t time.Time, otherwise int) int {
	if t.IsZero() {
		return otherwise
	}
	return r.clock.Minute(t)
}

// moveTo gives a task its real times. Its setup keeps its length.
func (t *task) moveTo(start, end int) {
	t.begin, t.start, t.end = start-(t.start-t.begin), start, end
}

func (r *Roll) finish(t *task) {
	length, end := t.end-t.start, t.end
	if !t.report.start.IsZero() {
		end = r.clock.Minute(t.report.start) + length
	}
	end = min(0, r.minuteOr(t.report.end, end))
	start := t.start
	if start >= end {
		start = end - length
	}
	t.moveTo(min(end, r.minuteOr(t.report.start, start)), end)
	t.state, t.share = done, 1
}

// goOn works out when a task that is reported running will end.
func (r *Roll) goOn(t *task) {
	const overdue = 15
	minutes := r.planned(t, t.start, t.end)
	if t.oldMode != nil && t.before.Status == model.Running {
		minutes = t.oldMode.WholeMinutes(t.row.Quantity)
	}
	start := min(0, r.minuteOr(t.report.start, t.start))
	left := minutes - working(r.hours, t.mode, start, 0)
	if t.report.made >= 0 {
		left = int(float64(minutes)*(1-t.report.made/t.row.Quantity) + 0.999)
	} else if t.state == running && start == t.start {
		left = r.planned(t, 0, t.end)
	}
	end := r.minuteOr(t.report.end, 0)
	if end <= 0 && left <= 0 {
		r.progressProblem(t.report.row, model.Warning, "Made", "Task %s is still running after its time, and is taken to need %d more minutes. Give Made, or the expected end.", t.row.ID, overdue)
		left = overdue
	}
	if end <= 0 {
		if end = left; t.mode != nil {
			end = r.hours.Add(t.mode, 0, left)
		}
	}
	if end != t.end {
		cause := fmt.Sprintf("Task %s is running and will end on %s, not on %s.", t.row.ID, r.when(end), r.when(t.end))
		t.blame(cause, cause)
	}
	t.moveTo(start, end)
	r.resume(t)
	t.share = 1 - float64(working(r.hours, t.mode, 0, end))/float64(max(1, working(r.hours, t.mode, start, end)))
	if t.report.made >= 0 {
		t.share = t.report.made / t.row.Quantity
	}
}

// infer reports a task as far on as the reports on the tasks that it feeds demand.
func (r *Roll) infer(t *task) {
	var witness *task
	sent, streams := 0.0, false
	for f := range live(t.out) {
		if f.to == nil || f.to.report == nil || !f.to.started() || f.to.report.status == model.ReportedNotStarted {
			continue
		}
		witness, streams = f.to, streams || f.to.state == running && f.to.overlaps()
		if sent += f.quantity + f.spare; f.product != t.product {
			sent = t.row.Quantity
		}
	}
	if witness == nil {
		return
	}
	if t.report != nil {
		if t.report.status == model.ReportedNotStarted {
			r.progressProblem(t.report.row, model.Error, "Status", "Task %s is not started, yet task %s, which it feeds, is. Correct one of the two.", t.row.ID, witness.row.ID)
		}
		return
	}
	t.report = &report{row: witness.report.row, status: model.ReportedDone, made: -1}
	made := r.plant.Products[t.product].RoundUp(sent)
	switch {
	case t.state == done:
	case t.state == running && (streams || made < t.row.Quantity-crumb && witness.overlaps()):
		t.report.status = model.ReportedRunning
	default:
		if !t.started() && t.divisible() && made < t.row.Quantity {
			t.report.made = made
		}
		r.finish(t)
	}
}

// holdMachine takes back the work that was assumed to have followed a running task on its machine.
func (r *Roll) holdMachine(t *task) {
	for _, other := range r.tasks {
		if other == t || other.report != nil || !other.started() || !shareMachine(t, other) {
			continue
		}
		if other.before.Start.Equal(t.before.Start) && other.before.End.Equal(t.before.End) {
			other.blame(because(t, "shares a load with"), t.root)
			other.moveTo(t.start, t.end)
			r.resume(other)
			other.share = t.share
		} else if other.state == running || other.start > t.start && other.before.Status != model.Done {
			cause := fmt.Sprintf("%s is still busy with task %s.", t.row.Machine, t.row.ID)
			r.unstart(other, cause, cause)
		}
	}
}

func shareMachine(a, b *task) bool {
	if a.mode == nil || b.mode == nil {
		return a.row.Machine != "" && model.Key(a.row.Machine) == model.Key(b.row.Machine)
	}
	return slices.ContainsFunc(a.mode.Machines(), func(m int) bool { return slices.Contains(b.mode.Machines(), m) })
}

// passOnDelays keeps started work behind the running work that feeds it.
func (r *Roll) passOnDelays() {
	for _, t := range r.tasks {
		for f := range live(t.in) {
			source := f.from
			if source == nil || source.state != running || source.cause == "" || !t.started() || t.report != nil && t.state == done {
				continue
			}
			switch {
			case !t.overlaps() && t.report == nil:
				r.unstart(t, because(source, "waits for"), source.root)
			case t.end < source.end:
				t.blame(because(source, "waits for"), source.root)
				t.end, t.share = source.end, min(progress(t, 0), source.share)
				r.resume(t)
				r.holdMachine(t)
			}
		}
	}
}

package carry

import (
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
)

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
		t.vouched = slices.ContainsFunc(t.out, func(f *flow) bool {
			return f.to != nil && (f.to.vouched || f.to.report != nil && f.to.report.status != model.ReportedNotStarted)
		})
	}
	for _, t := range slices.Backward(r.tasks) {
		r.infer(t)
		t.vouched = false
		if t.report == nil || t.report.status != model.ReportedDone || t.report.made < 0 {
			continue
		}
		if made := t.report.made; made < t.row.Quantity-tolerance {
			cause := fmt.Sprintf("Task %s has made %s, not %s.", t.row.ID, r.amount(t.product, made), say.Number(t.row.Quantity))
			// An export's quantity is only that so far, and says nothing of a lot that has moved on.
			t.short = !t.report.row.Current || t.report.row.Status == model.ReportedDone
			r.cut(t, made, t.end, cause, cause)
		} else if made > t.row.Quantity+tolerance {
			t.setCause(fmt.Sprintf("Task %s has made more than was planned.", t.row.ID), "")
			r.leave(t, t.product, none, made-t.row.Quantity).cause = t.cause
			for _, fork := range r.plant.Forks(t.product, t.row.Step) {
				r.leave(t, fork.Product, none, made-t.row.Quantity).cause = t.cause
			}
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
		end = left
		if t.mode != nil {
			end = r.hours.Add(t.mode, 0, left)
		}
	}
	if end != t.end {
		cause := fmt.Sprintf("Task %s is running and will end on %s, not on %s.", t.row.ID, r.when(end), r.when(t.end))
		t.setCause(cause, cause)
	} else if t.start > 0 {
		cause := fmt.Sprintf("Task %s is running, though it was not to start until %s.", t.row.ID, r.when(t.start))
		t.setCause(cause, cause)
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
		sent += f.quantity + f.spare
		if f.product != t.product || r.shared(t) {
			sent = t.row.Quantity
		}
	}
	if witness == nil {
		return
	}
	// A step that an export has not booked yet gives way to a report on a later one.
	if t.report != nil && (!t.report.row.Current || t.report.status != model.ReportedNotStarted) {
		if t.report.status == model.ReportedNotStarted {
			r.progressProblem(t.report.row, model.Error, "Status", "Task %s is not started, yet by %s task %s, which it feeds, is. Correct one of the two.",
				t.row.ID, rowName(witness.report.row.Source, "Progress"), witness.row.ID)
		}
		return
	}
	t.report = &report{row: witness.report.row, status: model.ReportedDone, made: -1}
	made := r.plant.Products[t.product].RoundUp(sent)
	switch {
	case t.state == done:
	case t.state == running && (streams || made < t.row.Quantity-tolerance && witness.overlaps()):
		t.report.status = model.ReportedRunning
	default:
		if !t.started() && t.divisible() && made < t.row.Quantity {
			t.report.made = made
		}
		r.finish(t)
	}
}

// holdMachine takes back the work that was assumed to have followed a running task on its machine, or with its people.
func (r *Roll) holdMachine(t *task) {
	for _, other := range r.tasks {
		if other == t || other.report != nil || !other.started() {
			continue
		}
		busy := r.rival(t, other)
		if busy == "" {
			continue
		}
		if shareMachine(t, other) && other.before.Start.Equal(t.before.Start) && other.before.End.Equal(t.before.End) {
			other.setCause(because(t, "shares a load with"), t.root)
			other.moveTo(t.start, t.end)
			r.resume(other)
			other.share = t.share
		} else if other.state == running || other.start > t.start && other.before.Status != model.Done {
			cause := fmt.Sprintf("%s is still busy with task %s.", busy, t.row.ID)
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
			case t.state == done && t.before != nil && t.row.Quantity < t.before.Quantity:
				// It was stopped, and so cannot have gone on.
			case t.past() && f.quantity <= source.share*source.row.Quantity+tolerance:
				// It has had all that it drew.
			case t.end < source.end:
				t.setCause(because(source, "waits for"), source.root)
				t.end, t.share = source.end, min(progress(t, 0), source.share)
				r.resume(t)
				r.holdMachine(t)
			}
		}
	}
}

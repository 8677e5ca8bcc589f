package resequence

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/schedule"
)

// waitsHelp reports whether a goal can gain from work that starts later than it could.
func waitsHelp(g objective.Goal) bool { return g == objective.Earliness || g == objective.TasksMoved }

// wanted is the start that the goals would like for an operation, or 0.
func (w *walker) wanted(v int32) int32 {
	if w.stage.Goal == objective.TasksMoved {
		if task := &w.Source.Problem.Tasks[w.Ops[v].Task]; objective.Movable(task) {
			return int32(max(0, min(task.Previous.Start, schedule.Forever)))
		}
		return 0
	}
	due := schedule.Forever
	for _, d := range w.Source.Ops[v].Deliveries {
		due = min(due, d.Due)
	}
	if due == schedule.Forever {
		return 0
	}
	hours := w.Mode(v).Hours.Run
	return int32(max(0, hours.Sub(due, hours.Between(int(w.At(v).Start), int(w.At(v).End)))))
}

// holdBack lets every operation wait for the start that it wants, as far as its slack goes.
func (w *walker) holdBack() {
	for v := range int32(w.Movable) {
		wanted := w.wanted(v)
		if w.stage.Goal == objective.Earliness {
			w.limits[v] = min(w.limits[v], w.dueLimit(v))
		} else if wanted > w.At(v).Start && wanted <= w.LatestStart(v) {
			w.SetHold(v, wanted)
		}
	}
	if w.stage.Goal == objective.Earliness {
		w.FindSlack(w.limits)
		for v := range int32(w.Movable) {
			if hold := min(w.wanted(v), w.LatestStart(v)); hold > w.At(v).Start {
				w.SetHold(v, hold)
			}
		}
	}
	if w.Retime(schedule.AnyDelay) && w.cost.try() <= 0 {
		w.keep(0)
		return
	}
	w.cost.undo()
	w.Undo()
}

// dueLimit is the latest end that makes none of an operation's deliveries late, or later.
func (w *walker) dueLimit(v int32) int32 {
	limit := schedule.Forever
	for _, d := range w.Source.Ops[v].Deliveries {
		limit = min(limit, d.Due)
	}
	return max(int32(limit), w.At(v).End)
}

// changeHold sends an operation, or its whole lot, to where it wants to be; holds it for as long as its
// slack allows; or lets it go.
func (w *walker) changeHold(v int32) bool {
	switch w.thread.Below(4) {
	case 0:
		w.SetHold(v, 0)
		return w.Was(v).Hold > 0
	case 1:
		w.SetHold(v, min(w.wanted(v), w.LatestStart(v)))
		return w.At(v).Hold != w.Was(v).Hold
	case 2:
		return w.sendHome(v)
	}
	const most = 64
	lot := w.lots[w.lotOf[v]]
	return len(lot) <= most && !slices.ContainsFunc(lot, func(u int32) bool { return w.wanted(u) > 0 && !w.sendHome(u) })
}

func (w *walker) sendHome(v int32) bool {
	start, choice := w.wanted(v), w.At(v).Choice
	if task := &w.Source.Problem.Tasks[w.Ops[v].Task]; w.stage.Goal == objective.TasksMoved && objective.Movable(task) {
		if task.Previous.Mode >= 0 && task.Previous.Mode < len(w.Ops[v].Choices) {
			choice = int32(task.Previous.Mode)
		}
	}
	if !w.Move(v, choice, w.NewLoad(), w.PlaceAt(start)) {
		return false
	}
	w.SetHold(v, start)
	return true
}

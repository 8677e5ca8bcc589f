package timetable

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// allowance is what a task is taken to need when the tasks that feed it are sized. They are
// placed first, before it is known whether it pays a setup, so this starts as a guess.
type allowance struct {
	yield, waste float64
}

func (b *booking) allowance() allowance {
	if b.spec.wastes {
		return allowance{b.spec.Yield, float64(b.setup) / b.spec.PerUnit}
	}
	return allowance{b.spec.Yield, 0}
}

// extra is how much more than its links' plain quantities a task draws to make a quantity.
func (tt *Timetable) extra(t int, quantity float64, a allowance) float64 {
	return quantity/a.yield + a.waste - tt.Problem.Tasks[t].Quantity/tt.tasks[t].bestYield
}

// carried is the quantity on a link when its sink is booked so.
func (tt *Timetable) carried(link *model.Link, sink *booking) float64 {
	if !tt.tasks[link.To].varies {
		return link.Quantity
	}
	return link.Quantity + link.Each*tt.extra(link.To, sink.quantity, sink.allowance())
}

// supplied reports that the sources that cannot make more, or only so much more, have enough for the slot.
func (tt *Timetable) supplied(t int, s *slot) bool {
	for _, i := range tt.tasks[t].in {
		link := &tt.Problem.Links[i]
		if (!tt.stretches(link) || link.Spare > 0) && tt.carried(link, &s.booking) > link.Quantity+link.Spare+10*tolerance {
			return tt.fail(t, model.ShortOfInput, i)
		}
	}
	return true
}

// guess expects a setup unless a machine that the task may take is left with its family.
func (tt *Timetable) guess(t, wished int) allowance {
	info := &tt.tasks[t]
	guess := allowance{yield: info.bestYield, waste: math.Inf(1)}
	for _, k := range info.allowed {
		if wished != none && k != wished {
			continue
		}
		b := booking{spec: &info.modes[k]}
		if m := b.spec.Machine; b.spec.wastes {
			b.setup = model.SetupMinutes(b.spec.machine, b.spec.Mode, tt.familyBefore(m, len(tt.queues[m])), info.opensCast)
		}
		if b.setup < model.Never {
			guess.waste = min(guess.waste, b.allowance().waste)
		}
	}
	if math.IsInf(guess.waste, 1) || info.castAfter != none {
		guess.waste = 0
	}
	return guess
}

// sizeLots sets each task's quantity to cover the allowances of the tasks that it feeds.
func (tt *Timetable) sizeLots(b *Block) {
	for _, t := range slices.Backward(b.Tasks) {
		task, lim := &tt.Problem.Tasks[t], &tt.limits[t]
		lim.quantity = task.Quantity
		if !tt.tasks[t].varies {
			continue
		}
		plain, more := 0.0, 0.0
		for _, i := range tt.tasks[t].out {
			link := &tt.Problem.Links[i]
			if link.CoProduct || link.To == none && link.Line == none && !tt.stored(link) {
				continue
			}
			plain += link.Quantity
			if tt.stretches(link) && tt.BlockOf[link.To] == tt.BlockOf[t] {
				sink := &tt.limits[link.To]
				more += link.Each * tt.extra(link.To, sink.quantity, sink.allowance)
			}
		}
		if needed := plain + more; more > tolerance && task.Whole {
			lim.quantity = max(task.Quantity, math.Ceil(needed-tolerance))
		} else if more > tolerance {
			lim.quantity = max(task.Quantity, needed)
		}
	}
}

// overdraws compares what a booking draws with what its sources were sized for:
// positive if it draws more, and negative if less.
func (tt *Timetable) overdraws(t int, b *booking) float64 {
	if !tt.tasks[t].varies || !slices.ContainsFunc(tt.tasks[t].in, func(i int) bool { return tt.stretches(&tt.Problem.Links[i]) }) {
		return 0
	}
	return tt.extra(t, b.quantity, b.allowance()) - tt.extra(t, b.quantity, tt.limits[t].allowance)
}

// surplus is the most that can be left of a source's output in the bin of one of its links.
func (tt *Timetable) surplus(i int, carried float64) float64 {
	from := tt.Problem.Links[i].From
	left := tt.at[from].quantity - carried
	for _, o := range tt.tasks[from].out {
		if other := &tt.Problem.Links[o]; o != i && !other.CoProduct && (other.To != none || other.Line != none) {
			left -= other.Quantity
		}
	}
	return max(0, left)
}

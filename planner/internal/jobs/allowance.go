package jobs

import (
	"fmt"
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/solver"
)

// removeAllowance takes the waste allowances of the earlier plan out of a task and its inputs,
// once those that it feeds have been done: the solver works them out again.
func (w *Work) removeAllowance(t *task, links []*link) {
	quantity, worst := 0.0, 0.0
	for _, l := range t.out {
		if !l.CoProduct {
			quantity, worst = quantity+l.Quantity, worst+l.Quantity+l.extra
			if l.to != nil && l.to.job == t.job {
				t.Lot = l.to.Lot
			}
		}
	}
	if t.Keep == solver.Fixed {
		return
	}
	if worst > quantity+noise && !w.state.Edited && w.outgrowsItsPlace(t, quantity, worst) {
		worst = t.holdToEarlierAllowances()
	}
	w.resize(t, quantity, worst)
	best, poorest, waste := 0.0, 1.0, 0.0
	for _, k := range t.modes {
		m := &w.stepOf(t).Modes[k]
		best, poorest, waste = max(best, m.Yield), min(poorest, m.Yield), max(waste, m.Waste)
	}
	plain := t.Quantity / best
	extra := max(0, t.worst/poorest+waste-plain)
	first := !slices.ContainsFunc(links, func(l *link) bool { return l.product == t.product })
	inputs := slices.DeleteFunc(w.inputs(t.product), func(in index.Input) bool { return !in.DrawnBy(t.step, first) })
	if !first {
		inputs = append(inputs, index.Input{Product: t.product, Each: 1})
	}
	for i, parts := range apportion(links, inputs, plain) {
		if lacks := spread(parts, &inputs[i], plain, extra); lacks > cellRounding {
			w.misfit(t, fmt.Sprintf("Its lot of %s needs more %s than was set aside for it.", w.product(t.product).Amount(t.Quantity), w.product(inputs[i].Product).Name))
		}
	}
}

// outgrowsItsPlace reports that a carried task could not cover the worst waste on its machine. It may
// have shared that with lots which are fixed now, or have been cut for fewer machines.
func (w *Work) outgrowsItsPlace(t *task, quantity, worst float64) bool {
	trial, own := *t, w.Plant.ModeOf(w.stepOf(t), t.was)
	return !w.sizeTask(&trial, quantity, worst, own) || !w.keepsMaxLot(&trial) || own != none && !slices.Contains(trial.modes, own)
}

// holdToEarlierAllowances lets a task cover no more waste than it did in the earlier plan, and
// returns the most that it then makes.
func (t *task) holdToEarlierAllowances() (worst float64) {
	for _, l := range t.out {
		if l.CoProduct {
			continue
		}
		if l.extra > 0 {
			l.extra = min(l.extra, max(0, l.Previous.Quantity-l.Quantity))
			l.holdToExtra()
		}
		worst += l.Quantity + l.extra
	}
	return worst
}

// holdToExtra limits how much more a link's source makes. The solver takes a Spare of 0 for no limit.
func (l *link) holdToExtra() { l.Spare = max(l.extra, noise) }

// cellRounding is how far quantities that were read from cells may fail to add up.
const cellRounding = 1e-3

// misfit marks a carried task that cannot go on as it was cut.
func (w *Work) misfit(t *task, reason string) {
	if t.origin != none {
		w.misfits = append(w.misfits, opening.Conflict{Task: t.id, Carried: true, Obstacle: solver.LoadTooLarge, Reason: reason})
	}
}

// resize gives a carried task the size that its users now need. One that could outgrow its Max lot
// is a misfit, to be cut afresh.
func (w *Work) resize(t *task, quantity, worst float64) {
	modes := t.modes
	fits := w.sizeTask(t, quantity, worst, w.Plant.ModeOf(w.stepOf(t), t.was))
	if !fits || !w.keepsMaxLot(t) {
		w.misfit(t, w.noSize(t))
	}
	if w.state.Edited {
		// The planner's choice of machine stands, for the verifier to judge.
		machine := w.Plant.MachineNames.Find(t.was.Machine)
		t.modes = slices.DeleteFunc(slices.Clone(modes), func(k int) bool {
			return machine != none && w.stepOf(t).Modes[k].Machine != machine && !slices.Contains(t.modes, k)
		})
	}
	if t.Surplus > 0 && math.Abs(t.Quantity-t.was.Quantity) > 1e-4 {
		loosen(t)
	}
}

func (w *Work) keepsMaxLot(t *task) bool {
	return !slices.ContainsFunc(t.modes, func(k int) bool { return t.worst > w.stepOf(t).Modes[k].MaxLot*(1+noise)+noise })
}

// part is so much of a link as serves one input.
type part struct {
	*link
	quantity float64
}

// apportion says which links bring each input. Flows do not tell, and one product may stand in for
// several. Each input takes its own product first and then its substitutes, those with the least
// choice first. What is over is an allowance.
func apportion(links []*link, inputs []index.Input, plain float64) [][]part {
	parts, lacks := make([][]part, len(inputs)), make([]float64, len(inputs))
	left := make([]float64, len(links))
	for k, l := range links {
		left[k] = l.Quantity
	}
	take := func(i int, products ...int) {
		for k, l := range links {
			quantity := min(left[k], lacks[i])
			if quantity <= 0 || !slices.Contains(products, l.product) {
				continue
			}
			left[k], lacks[i] = left[k]-quantity, lacks[i]-quantity
			if known := slices.IndexFunc(parts[i], func(p part) bool { return p.link == l }); known >= 0 {
				parts[i][known].quantity += quantity
			} else {
				parts[i] = append(parts[i], part{l, quantity})
			}
		}
	}
	turns := make([]int, len(inputs))
	for i, in := range inputs {
		turns[i], lacks[i] = i, in.Each*plain+in.PerLot
		take(i, in.Product)
	}
	slices.SortStableFunc(turns, func(i, j int) int { return len(inputs[i].Substitutes) - len(inputs[j].Substitutes) })
	for _, i := range turns {
		take(i, inputs[i].Substitutes...)
	}
	for _, i := range turns {
		lacks[i] = math.Inf(1)
		take(i, inputs[i].Options()...)
	}
	return parts
}

// spread shares a task's draw of one input among the links that bring it. Links from tasks that
// can make more carry the allowance, if there are any. It returns what the others cannot bring.
func spread(parts []part, in *index.Input, plain, extra float64) (lacks float64) {
	var flexible []part
	total, flexes := 0.0, 0.0
	for _, p := range parts {
		total += p.quantity
		if p.stretches() {
			flexible, flexes = append(flexible, p), flexes+p.quantity
		}
	}
	allowance := total - in.Each*plain - in.PerLot
	if flexes <= max(0, allowance)+noise {
		flexible, flexes, lacks = parts, total, -allowance
	}
	for _, p := range flexible {
		share := p.quantity / max(flexes, noise)
		p.Quantity -= share * allowance
		p.Each += share * in.Each
		p.extra += share * in.Each * extra
		if !p.stretches() {
			p.Spare += max(0, share*allowance)
		}
	}
	return lacks
}

// stretches reports that a carried link's source can still make more or less.
func (l *link) stretches() bool {
	return l.sharedBefore > 0 || l.from != nil && l.from.Keep != solver.Fixed && !l.CoProduct
}

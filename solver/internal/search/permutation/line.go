// Package permutation shortens the makespan of a flow shop in which one order of the jobs holds on every
// machine. That suits changeovers that depend on the order, and jobs that may not wait between their steps.
package permutation

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// roundWork is the work between two meetings of the threads.
const roundWork = 40_000_000

// Line is a shop's jobs. It leaves out calendars and resources, which whoever uses a plan must add.
type Line struct {
	shop *schedule.Shop
	jobs [][]int32
	// NoWait reports that each step follows the one before at once.
	NoWait   bool
	flexible bool
	// opening has when each machine is free, and what it is then set up for.
	opening []edge
}

// edge is a machine's state at a cut through the order: the length of the longest path that reaches the cut
// there, from the start or from the end, and the mode that it ran last or runs next.
type edge struct {
	length, family int32
	mode           *schedule.Mode
}

// New returns the line of a flow shop whose jobs are the given chains. It reports false if some cannot start at once.
func New(shop *schedule.Shop, chains [][]int32) (*Line, bool) {
	l := &Line{shop: shop, jobs: chains, NoWait: true}
	for v, op := range shop.Source.Ops {
		if op.Release > 0 {
			return nil, false
		}
		l.flexible = l.flexible || len(op.Choices) > 1
		for _, c := range shop.Ops[v].Choices {
			l.NoWait = l.NoWait && (len(op.In) == 0 || c.Mode.Source.MaxWait == c.Mode.Source.MinWait)
		}
	}
	for m, free := range shop.Source.Free {
		l.opening = append(l.opening, edge{length: int32(free), family: shop.Sequences[m].Family()})
	}
	return l, true
}

// order is a solution: the jobs in turn, and a choice for each operation.
type order struct {
	jobs, choices []int32
	length        int32
}

func (o *order) set(to *order) {
	o.jobs, o.choices, o.length = append(o.jobs[:0], to.jobs...), append(o.choices[:0], to.choices...), to.length
}

// walker is one thread's search.
type walker interface {
	// walk searches for a round, when a share of the cooling is over, and returns the best order that it has met.
	walk(th *runner.Thread, share float64) *order
	// restart goes on from an order.
	restart(from *order)
}

// Run searches from a plan's order of jobs. It passes each better plan to found, until that reports true.
func (l *Line) Run(r *runner.Runner, start schedule.Plan, found func(schedule.Plan) (solved bool)) {
	best := l.orderOf(start.Ops)
	walkers, results := make([]walker, len(r.Threads)), make([]*order, len(r.Threads))
	var distances [][]int32
	if l.NoWait && !l.flexible && len(l.jobs) <= mostInTour {
		distances = l.distances()
	}
	for i := range walkers {
		switch {
		case distances != nil:
			walkers[i] = newTour(l, distances)
		case len(l.jobs) == l.shop.Movable:
			walkers[i] = newStringRemover(l)
		default:
			walkers[i] = newInserter(l)
		}
		walkers[i].restart(best)
	}
	// A small line is searched through long before the time is up.
	const enough = 40_000
	jobs := float64(len(l.jobs))
	coolings := max(1, float64(int(r.Work()/(enough*jobs*jobs*float64(l.shop.Movable)))))
	solved := found(l.plan(best))
	for !solved && r.Round(1, min(roundWork, r.Work()/coolings/50), func(th *runner.Thread) {
		share := th.Spent() * coolings
		results[th.Index] = walkers[th.Index].walk(th, share-float64(int(share)))
	}) {
		if o := slices.MinFunc(results, func(a, b *order) int { return cmp.Compare(a.length, b.length) }); o.length < best.length {
			best.set(o)
			solved = found(l.plan(best))
		}
	}
}

func (l *Line) orderOf(plan []schedule.State) *order {
	o := &order{jobs: make([]int32, len(l.jobs)), choices: make([]int32, len(plan))}
	for j := range o.jobs {
		o.jobs[j] = int32(j)
	}
	slices.SortStableFunc(o.jobs, func(a, b int32) int { return cmp.Compare(plan[l.jobs[a][0]].Start, plan[l.jobs[b][0]].Start) })
	for v := range plan {
		o.choices[v] = plan[v].Choice
	}
	for _, at := range l.plan(o).Ops {
		o.length = max(o.length, at.End)
	}
	return o
}

func (l *Line) plan(o *order) schedule.Plan {
	plan, edges := make([]schedule.State, l.shop.Movable), slices.Clone(l.opening)
	for _, job := range o.jobs {
		steps := l.stepsOf(nil, job, o.choices)
		l.forwards(steps, edges)
		for i, v := range l.jobs[job] {
			end := edges[steps[i].Machine].length
			plan[v] = schedule.State{Choice: o.choices[v], Start: end - steps[i].Minutes, End: end}
		}
	}
	return schedule.Plan{Ops: plan}
}

// step is an operation in its choice, with its Min wait.
type step struct {
	schedule.Choice
	wait, family int32
}

func (l *Line) stepOf(v, choice int32) step {
	c := l.shop.Ops[v].Choices[choice]
	s := step{Choice: c, family: c.Mode.Family}
	if len(l.shop.Ops[v].In) > 0 {
		s.wait = int32(c.Mode.Source.MinWait)
	}
	return s
}

func (l *Line) stepsOf(steps []step, job int32, choices []int32) []step {
	for _, v := range l.jobs[job] {
		steps = append(steps, l.stepOf(v, choices[v]))
	}
	return steps
}

// option is a step that a job could take.
type option struct {
	step
	job, choice int32
	// rest is the least that the job takes after this operation.
	rest int32
}

// options lists those of each operation, the quickest first.
func (l *Line) options() [][]option {
	options := make([][]option, l.shop.Movable)
	for job, ops := range l.jobs {
		rest := int32(0)
		for _, v := range slices.Backward(ops) {
			for k := range int32(len(l.shop.Ops[v].Choices)) {
				options[v] = append(options[v], option{l.stepOf(v, k), int32(job), k, rest})
			}
			slices.SortStableFunc(options[v], func(a, b option) int { return cmp.Compare(a.Minutes, b.Minutes) })
			rest += options[v][0].Minutes
		}
	}
	return options
}

// forwards takes the heads of the machines past a job.
func (l *Line) forwards(steps []step, heads []edge) {
	time := int32(0)
	if l.NoWait {
		offset := int32(0)
		for i := range steps {
			s := &steps[i]
			e := &heads[s.Machine]
			time = max(time, e.length+s.Mode.SetupAfter(e.family)-offset-s.wait)
			offset += s.wait + s.Minutes
		}
	}
	for i := range steps {
		s := &steps[i]
		e := &heads[s.Machine]
		time = max(time+s.wait, e.length+s.Mode.SetupAfter(e.family)) + s.Minutes
		e.length, e.family = time, s.family
	}
}

// tail is the longest path from the end of an operation of a family, through what follows on its machine.
func (e *edge) tail(family int32) int32 {
	if e.mode == nil {
		return 0
	}
	return e.length + e.mode.SetupAfter(family)
}

// backwards is the mirror of forwards.
func (l *Line) backwards(steps []step, tails []edge) {
	time := int32(0)
	if l.NoWait {
		offset := int32(0)
		for i := len(steps) - 1; i >= 0; i-- {
			s := &steps[i]
			time = max(time, tails[s.Machine].tail(s.family)-offset)
			offset += s.wait + s.Minutes
		}
	}
	for i := len(steps) - 1; i >= 0; i-- {
		s := &steps[i]
		e := &tails[s.Machine]
		time = max(time, e.tail(s.family)) + s.Minutes
		e.length, e.mode = time, s.Mode
		time += s.wait
	}
}

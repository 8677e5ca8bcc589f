// Package flow searches hybrid flow shops by annealing the order in which jobs enter. Later stages take
// jobs as they arrive, each on the machine that ends it soonest (Ruiz and Vázquez-Rodríguez). For a makespan,
// the later half of the jobs is timed backwards from the end, so that the filling and the emptying of the
// line are searched alike and neither disturbs the other.
package flow

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
)

// Line is a shop whose jobs all pass its stages in one order. A job may skip stages.
type Line struct {
	shop   *jobshop.Shop
	jobs   [][]int32
	stages []stage
	// alike marks the operations at stages of like machines.
	alike []bool
}

// stage is a group of machines that share work.
type stage struct {
	machines []int32
	// visits has an entry for each job.
	visits []visit
	// alike says that every job comes here, can use every machine, and takes as long on each.
	alike bool
}

// visit is a job's operation at a stage, or none. It starts no sooner than date, and the next starts
// no sooner than lag after it.
type visit struct {
	op, time, date, lag int32
}

const none = -1

// Detect finds the stages of a flow shop.
func Detect(s *jobshop.Shop) (*Line, bool) {
	jobs, ok := s.Chains()
	if !ok || len(jobs) < 2 {
		return nil, false
	}
	group := groups(s)
	groupOf := func(v int32) int { return group[s.Choices[v][0].Machine] }
	before, used := make([][]int, len(group)), make([]bool, len(group))
	for v := range int32(s.Ops) {
		used[groupOf(v)] = true
		for _, a := range s.In[v] {
			before[groupOf(v)] = append(before[groupOf(v)], groupOf(a.Op))
		}
	}
	order, ok := model.Sorted(before, nil)
	order = slices.DeleteFunc(order, func(g int) bool { return !used[g] })
	// Jobs that have few stages in common make a job shop, even if they all go one way.
	if !ok || len(order)*len(jobs) > 2*s.Ops {
		return nil, false
	}
	l := &Line{s, jobs, make([]stage, len(order)), make([]bool, s.Ops)}
	stageOf := make([]*stage, len(group))
	for i, g := range order {
		l.stages[i].visits = slices.Repeat([]visit{{op: none}}, len(jobs))
		stageOf[g] = &l.stages[i]
	}
	for m, g := range group {
		if st := stageOf[g]; st != nil {
			st.machines = append(st.machines, int32(m))
		}
	}
	for j, ops := range jobs {
		for _, v := range ops {
			stageOf[groupOf(v)].visits[j] = visit{v, s.Choices[v][0].Time, s.Release[v], lag(s.Out[v])}
		}
	}
	for i := range l.stages {
		l.stages[i].alike = alike(s, &l.stages[i])
	}
	for v := range int32(s.Ops) {
		l.alike[v] = stageOf[groupOf(v)].alike
	}
	return l, true
}

// groups numbers the machines so that all the choices of an operation have one number.
func groups(s *jobshop.Shop) []int {
	sharing := model.NewPartition(len(s.Free))
	for _, choices := range s.Choices {
		for _, c := range choices[1:] {
			sharing.Join(int(c.Machine), int(choices[0].Machine))
		}
	}
	group := make([]int, len(s.Free))
	for m := range group {
		group[m] = sharing.Root(m)
	}
	return group
}

func alike(s *jobshop.Shop, st *stage) bool {
	for _, at := range st.visits {
		if at.op == none || len(s.Choices[at.op]) != len(st.machines) {
			return false
		}
		for k, c := range s.Choices[at.op] {
			if c.Time != at.time || c.Machine != st.machines[k] {
				return false
			}
		}
	}
	return true
}

func lag(arcs []jobshop.Arc) int32 {
	if len(arcs) == 0 {
		return 0
	}
	return arcs[0].Lag
}

// reversible reports whether the last jobs can be timed backwards from the end.
func (l *Line) reversible() bool {
	s := l.shop
	return s.Objective() == model.Makespan && slices.Max(s.Release) == 0 &&
		!slices.ContainsFunc(l.jobs, func(ops []int32) bool { return s.Tail[ops[len(ops)-1]] == 0 })
}

// reversed is the line from its last stage to its first.
func (l *Line) reversed() *Line {
	r := &Line{l.shop, l.jobs, slices.Clone(l.stages), l.alike}
	slices.Reverse(r.stages)
	for i := range r.stages {
		st := &r.stages[i]
		st.visits = slices.Clone(st.visits)
		for j, at := range st.visits {
			if at.op != none {
				st.visits[j].lag = lag(l.shop.In[at.op])
			}
		}
	}
	return r
}

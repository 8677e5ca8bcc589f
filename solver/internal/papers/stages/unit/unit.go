// Package unit has the exact algorithms of Mills (2002), chapter 5, for jobs of one length on
// identical parallel machines with processing sets.
package unit

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Problem divides each machine's time into slots of Length minutes, from minute 0.
type Problem struct {
	Machines, Length int
	Jobs             []Job
}

// Job takes one slot.
type Job struct {
	// Set is its processing set.
	Set []int
	// First is the first slot that it may take. The thesis has none later than 0, and only
	// matching allows for one.
	First int
	// Due is in minutes.
	Due    int
	Weight float64
}

// Sequences lists the jobs of each machine, in order.
type Sequences [][]int

// Solve returns an optimal schedule, by the algorithm of table 5.2. It returns nil for an objective
// that the chapter does not treat, and where matching would take too long.
func (p *Problem) Solve(objective model.Objective) Sequences {
	together := p.all(func(j Job) bool { return j.First == 0 })
	nested := together && p.nested()
	unweighted := p.all(func(j Job) bool { return j.Weight == p.Jobs[0].Weight })
	switch {
	case objective == model.Makespan && nested:
		return p.leastFlexibleJob()
	case objective == model.Makespan && together:
		return p.levelByFlow()
	case objective == model.WeightedFlowTime && nested && unweighted:
		return p.smallestSetFirst()
	case objective == model.LateOrders && nested && unweighted:
		return p.withJobs(p.onTime(p.bySetSize(), 0)) // SPS-List
	case objective == model.LateOrders && together && p.all(func(j Job) bool { return len(j.Set) == p.Machines }):
		return p.withJobs(p.onTime(p.byWeight(), 0)) // SW-List
	case objective == model.MaxLateness && nested:
		return p.leastLateness(p.allOnTimeByList)
	case p.tooLargeToMatch():
		return nil
	}
	return p.solveByMatching(objective)
}

func (p *Problem) all(holds func(Job) bool) bool {
	return !slices.ContainsFunc(p.Jobs, func(j Job) bool { return !holds(j) })
}

func (p *Problem) nested() bool {
	sets := make([][]int, len(p.Jobs))
	for j := range p.Jobs {
		sets[j] = p.Jobs[j].Set
	}
	return Nested(sets, p.Machines)
}

// Nested reports whether any two sets of machines are disjoint, or one holds the other.
func Nested(sets [][]int, machines int) bool {
	sets = slices.Clone(sets)
	slices.SortFunc(sets, func(a, b []int) int { return len(b) - len(a) })
	// Taken from the largest down, all machines of a set were last seen in the same one.
	lastIn := make([]int, machines)
	for i, set := range sets {
		outer := lastIn[set[0]]
		for _, m := range set {
			if lastIn[m] != outer {
				return false
			}
			lastIn[m] = i + 1
		}
	}
	return true
}

// slotsBy counts the slots that end by a time.
func (p *Problem) slotsBy(time, most int) int { return max(0, min(time/p.Length, most)) }

// leastLateness bisects on how much later all due times must be for no job to be late (section 5.9).
func (p *Problem) leastLateness(allOnTime func(allowance int) Sequences) Sequences {
	earliest := slices.MinFunc(p.Jobs, func(a, b Job) int { return a.Due - b.Due }).Due
	return least(p.Length-earliest, p.slots()*p.Length-earliest, allOnTime)
}

// least returns the schedule for the lowest value that has one. The value hi has.
func least(lo, hi int, schedule func(int) Sequences) Sequences {
	for lo < hi {
		if mid := lo + (hi-lo)/2; schedule(mid) != nil {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return schedule(hi)
}

// slots is the most that a machine can need.
func (p *Problem) slots() int {
	return len(p.Jobs) + slices.MaxFunc(p.Jobs, func(a, b Job) int { return a.First - b.First }).First
}

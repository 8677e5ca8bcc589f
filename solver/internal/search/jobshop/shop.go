// Package jobshop relaxes a shop to a flexible job shop, for the moves that need no more and are much the
// quicker for it. Time runs on the working clock of the usual calendar, a setup is as long as it usually
// is, and resources and maximum waits are left out. Whoever uses a plan times it by the shop's true rules.
package jobshop

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// Limit is the longest horizon for which sums of heads and tails fit 32 bits.
const Limit = 1 << 27

// Shop is a flexible job shop with any precedences. Searches share it and never change it.
type Shop struct {
	Source     *shop.Shop
	Objectives []model.Objective
	// Ops counts the operations, which are numbered in topological order.
	Ops     int
	Choices [][]Choice
	// Quickest has the quickest choice on each machine. Without resources, no other is of use.
	Quickest [][]int32
	In, Out  [][]Arc
	// An operation starts with its setup. Setup is the part of it that may be done before the input arrives.
	Setup, Release []int32
	// Clock turns times into those of this shop.
	Clock *timing.Calendar
	// Free is when each machine can start.
	Free []int32
	// Tail turns makespan and max lateness into one longest path: the greatest end plus tail
	// differs from the objective by a constant.
	Tail []int32
	// Ends lists the operations that have a delivery.
	Ends []int32
	// MeanTime is the mean of the operations' shortest times, and at least 1.
	MeanTime float64
	Flexible bool
	// SetupsVary reports that the order of the work changes the length of setups.
	SetupsVary bool
}

// Choice is a machine and an operation's time on it.
type Choice struct {
	Machine, Time int32
}

// Arc leads to the operation before or after.
type Arc struct {
	Op, Lag  int32
	Blocking bool
}

// Horizon is a time by which any plan without needless waits has ended.
func Horizon(s *shop.Shop) int {
	ready, work, longestChangeover := 0, 0, make([]int, len(s.Free))
	for m, free := range s.Free {
		ready = max(ready, free)
		for _, minutes := range s.Problem.Machines[m].Changeovers {
			longestChangeover[m] = max(longestChangeover[m], minutes)
		}
	}
	for i := range s.Ops {
		op := &s.Ops[i]
		longest, lag := 0, 0
		for _, c := range op.Choices {
			longest = max(longest, c.Minutes+c.Mode.Setup+s.Problem.Machines[c.Machine].Clearance+longestChangeover[c.Machine])
		}
		for _, a := range op.In {
			lag = max(lag, a.Lag)
		}
		ready, work = max(ready, op.Release), work+longest+lag
	}
	return ready + work
}

// New relaxes a shop whose Horizon is within Limit, for objectives of which the first is not setup time.
func New(source *shop.Shop, objectives []model.Objective) *Shop {
	n := len(source.Ops)
	s := &Shop{
		Source: source, Ops: n, Choices: make([][]Choice, n), In: make([][]Arc, n), Out: make([][]Arc, n),
		Release: make([]int32, n), Tail: make([]int32, n), Free: make([]int32, len(source.Free)),
		Quickest: make([][]int32, n), Setup: make([]int32, n), Clock: usualCalendar(source), Objectives: objectives,
	}
	for m, free := range source.Free {
		s.Free[m] = int32(s.Clock.Clock(free))
	}
	setups := newUsualSetups(source)
	for v := range source.Ops {
		s.addOp(int32(v), &source.Ops[v], setups)
		s.MeanTime += float64(s.Shortest(int32(v))) / float64(n)
	}
	s.MeanTime = max(1, s.MeanTime)
	s.SetupsVary = setups.vary
	s.addTails()
	return s
}

func (s *Shop) addOp(v int32, op *shop.Op, setups *usualSetups) {
	s.Flexible = s.Flexible || len(op.Choices) > 1
	s.Choices[v], s.Setup[v] = make([]Choice, len(op.Choices)), Limit
	for k, c := range op.Choices {
		setup := setups.of(c.Mode)
		s.Choices[v][k] = Choice{int32(c.Machine), int32(setup + c.Minutes)}
		s.Setup[v] = min(s.Setup[v], int32(setup))
	}
	s.Quickest[v] = quickest(s.Choices[v])
	s.Release[v] = max(0, int32(s.Clock.Clock(op.Release))-s.Setup[v])
	for _, a := range op.In {
		from := int32(a.From)
		// Several materials may pass between two operations, all with the same lag.
		if out := s.Out[from]; len(out) > 0 && out[len(out)-1].Op == v {
			continue
		}
		s.In[v] = append(s.In[v], Arc{from, int32(a.Lag) - s.Setup[v], a.Blocking})
		s.Out[from] = append(s.Out[from], Arc{v, int32(a.Lag) - s.Setup[v], a.Blocking})
	}
	if len(op.Deliveries) > 0 {
		s.Ends = append(s.Ends, v)
	}
}

func quickest(choices []Choice) []int32 {
	var list []int32
	for k, c := range choices {
		// The choices of one machine are mostly together, so its last is the one to look for.
		i := len(list) - 1
		for i >= 0 && choices[list[i]].Machine != c.Machine {
			i--
		}
		if i < 0 {
			list = append(list, int32(k))
		} else if c.Time < choices[list[i]].Time {
			list[i] = int32(k)
		}
	}
	return list
}

// addTails gives the most urgent delivery a whole horizon, so that a tail of 0 never counts.
func (s *Shop) addTails() {
	dues := make([]int, len(s.Ends))
	if len(dues) == 0 {
		return
	}
	if s.Objective() != model.Makespan {
		for i, v := range s.Ends {
			dues[i] = model.Forever
			for _, d := range s.Source.Ops[v].Deliveries {
				dues[i] = min(dues[i], s.Clock.Clock(d.Due))
			}
		}
	}
	top := slices.Min(dues) + Horizon(s.Source) + 1
	for i, v := range s.Ends {
		s.Tail[v] = int32(max(0, top-dues[i]))
	}
}

// Objective is the one that comes first.
func (s *Shop) Objective() model.Objective { return s.Objectives[0] }

// IsLongestPath reports whether an objective is the greatest end plus Tail.
func IsLongestPath(o model.Objective) bool { return o == model.Makespan || o == model.MaxLateness }

// Shortest is an operation's time on its fastest machine.
func (s *Shop) Shortest(v int32) int32 {
	shortest := int32(Limit)
	for _, c := range s.Choices[v] {
		shortest = min(shortest, c.Time)
	}
	return shortest
}

// Chains lists the operations of each job. It reports false if any operation joins or feeds several.
func (s *Shop) Chains() ([][]int32, bool) {
	var chains [][]int32
	for v := range s.Ops {
		if len(s.In[v]) > 1 || len(s.Out[v]) > 1 {
			return nil, false
		}
	}
	for first := range int32(s.Ops) {
		if len(s.In[first]) > 0 {
			continue
		}
		chain := []int32{first}
		for v := first; len(s.Out[v]) > 0; {
			v = s.Out[v][0].Op
			chain = append(chain, v)
		}
		chains = append(chains, chain)
	}
	return chains, true
}

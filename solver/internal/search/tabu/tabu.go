// Package tabu shortens the longest path of a flexible job shop by tabu search, with the block moves
// of Zhang, Li, Guan and Rao (N7) and the reassignments of Mastrolilli and Gambardella.
package tabu

import (
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
	"github.com/rollplan/rollplan/solver/internal/search/memetic"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

const (
	// A move may not be undone for tenure steps and up to spread more.
	tenure = 4
	spread = 6
	// An operation stays off a machine that it has left for so many steps and up to as many more.
	awayTenure = 6
	// stagnation is the most steps without a gain, for each operation of the shop.
	stagnation = 100
	// memoryBits sizes the table of forbidden pairs. Few are in force at once, so few collide.
	memoryBits = 14
)

// Search is the tabu search of one thread.
type Search struct {
	*jobshop.Graph
	thread *runner.Thread
	// until holds the step up to which a pair is forbidden.
	until          [1 << memoryBits]int32
	step, lastGain int32
	stagnation     int32
	length, load   int32
	path           []int32
	segments       []segment
	// The best move so far in this step, and a forbidden one in case there is no other.
	chosen, fallback move
	ties, forbidden  int
	work             int
	// evenTails says that all deliveries are equally urgent.
	evenTails bool

	bestLength, bestLoad  int32
	bestOrder, bestChoice []int32
}

// move puts an operation at a rank of the machine of a choice. Its score is the estimated
// longest path, and then the work that it adds.
type move struct {
	op, choice, rank int32
	score            int64
}

const noMove = 1 << 62

// StepWork is about the work of one step.
func StepWork(s *jobshop.Shop) float64 { return 600 + 3*float64(s.Ops) }

// New returns a search that has yet to Begin.
func New(s *jobshop.Shop, thread *runner.Thread) memetic.Walker {
	return &Search{
		Graph: jobshop.NewGraph(s), thread: thread, path: make([]int32, s.Ops), segments: make([]segment, s.Ops),
		bestOrder: make([]int32, s.Ops), bestChoice: make([]int32, s.Ops),
		evenTails: s.Objective() == model.Makespan,
	}
}

// Begin starts a walk, which ends when it has gained nothing for half of its work.
func (s *Search) Begin(from memetic.Seed) {
	s.Load(from.Order, from.Choice)
	clear(s.until[:])
	s.step, s.load = 0, 0
	s.stagnation = int32(max(50, min(from.Work/StepWork(s.Shop)/2, stagnation*float64(s.Shop.Ops))))
	for _, v := range s.Order {
		s.load += s.Heads.Links[v].Time
	}
	s.measure()
	s.keep()
}

// Walk goes on until the round is over, or until the walk is, which it reports.
func (s *Search) Walk() bool {
	for s.step-s.lastGain < s.stagnation {
		s.work = 200 + 2*s.Shop.Ops
		moved := s.advance()
		if !s.thread.Tick(s.work) || !moved {
			return !moved
		}
	}
	return true
}

// Best is the best plan of this walk, and its cost.
func (s *Search) Best() (jobshop.Plan, float64) {
	return s.Shop.Timed(s.bestOrder, s.bestChoice), float64(s.bestLength) + float64(s.bestLoad)/jobshop.Limit
}

func (s *Search) advance() bool {
	s.step++
	s.chosen.score, s.forbidden = noMove, 0
	s.weighMoves(s.criticalPath())
	m := s.chosen
	if m.score == noMove {
		if s.forbidden == 0 {
			return false
		}
		m = s.fallback
	}
	s.forbidUndoing(m)
	s.load += s.Shop.Choices[m.op][m.choice].Time - s.Heads.Links[m.op].Time
	from, to := s.Move(m.op, m.choice, m.rank)
	s.UpdateHeads(from)
	s.UpdateTails(to)
	s.measure()
	if s.length < s.bestLength || s.length == s.bestLength && s.load < s.bestLoad {
		s.keep()
	}
	return true
}

func (s *Search) measure() {
	length, end, tail := int32(0), s.Heads.Length, s.Shop.Tail
	for _, v := range s.Shop.Ends {
		length = max(length, end[v]+tail[v])
	}
	s.length = length
}

func (s *Search) keep() {
	s.bestLength, s.bestLoad, s.lastGain = s.length, s.load, s.step
	copy(s.bestOrder, s.Order)
	copy(s.bestChoice, s.Choice)
}

// criticalPath returns one of the longest paths, at random.
func (s *Search) criticalPath() []int32 {
	v, ties, end := int32(-1), 0, s.Heads.Length
	for _, last := range s.Shop.Ends {
		if end[last]+s.Shop.Tail[last] == s.length {
			if ties++; s.thread.Below(ties) == 0 {
				v = last
			}
		}
	}
	at := len(s.path)
	for v >= 0 {
		at--
		s.path[at] = v
		start, before := s.Start(v), s.Heads.Links[v].Machine
		v = s.Heads.Tight(v, start)
		if end[before] == start && s.IsOp(before) && (v < 0 || s.thread.Below(2) == 0) {
			v = before
		}
	}
	return s.path[at:]
}

// pair is where the table says whether a may go before b. A negative b stands for a choice of a.
func pair(a, b int32) uint32 {
	return (uint32(a)*0x9e3779b1 + uint32(b)*0x85ebca6b) >> (32 - memoryBits)
}

func (s *Search) forbidUndoing(m move) {
	v := m.op
	if m.choice != s.Choice[v] {
		s.until[pair(v, ^s.Choice[v])] = s.step + awayTenure + int32(s.thread.Below(awayTenure+1))
		return
	}
	until := s.step + tenure + int32(s.thread.Below(spread+1))
	ops := s.Sequences[s.Machine[v]]
	for i := s.Rank[v] + 1; i <= m.rank; i++ {
		s.until[pair(v, ops[i])] = until
	}
	for i := m.rank; i < s.Rank[v]; i++ {
		s.until[pair(ops[i], v)] = until
	}
}

func (s *Search) isForbidden(m move) bool {
	v := m.op
	if m.choice != s.Choice[v] {
		return s.until[pair(v, ^m.choice)] >= s.step
	}
	ops := s.Sequences[s.Machine[v]]
	for i := s.Rank[v] + 1; i <= m.rank; i++ {
		if s.until[pair(ops[i], v)] >= s.step {
			return true
		}
	}
	for i := m.rank; i < s.Rank[v]; i++ {
		if s.until[pair(v, ops[i])] >= s.step {
			return true
		}
	}
	return false
}

// consider weighs a move that makes no cycle and scores no worse than the chosen one.
func (s *Search) consider(m move) {
	if m.score >= score(s.bestLength, 0) && s.isForbidden(m) {
		if s.forbidden++; s.thread.Below(s.forbidden) == 0 {
			s.fallback = m
		}
		return
	}
	if m.score < s.chosen.score {
		s.ties = 0
	}
	if s.ties++; s.thread.Below(s.ties) == 0 {
		s.chosen = m
	}
}

func score(length, addedLoad int32) int64 { return int64(length)<<28 + int64(addedLoad) }

// Package critical anneals a flexible job shop for any objective. It moves operations on the longest
// paths to the orders that add to the cost (van Laarhoven, Aarts and Lenstra; Kreipl).
package critical

import (
	"github.com/rollplan/rollplan/solver/internal/search/flat"
	"github.com/rollplan/rollplan/solver/internal/search/memetic"
	"github.com/rollplan/rollplan/solver/internal/search/sequence"
	"github.com/rollplan/rollplan/solver/internal/search/team"
)

// Temperatures, in units of the cost.
const (
	hot  = 8
	warm = 3
	cold = 0.3
)

// For each operation of the shop, a walk takes at most longest steps. With fewer than shortest,
// it could not undo the harm of the full heat, and runs cooler.
const (
	longest  = 2000
	shortest = 50
)

// Search is the annealing of one thread.
type Search struct {
	*sequence.Graph
	thread      *team.Thread
	judge       flat.Judge
	now, best   flat.Score
	step, steps int
	from, heat  float64
	// movable lists the critical operations that wait for their machine or have another.
	movable, culprits []int32
	seen              []bool
	// ends holds the heads to go back to.
	ends                  []int32
	bestOrder, bestChoice []int32
}

// StepWork is about the work of one step.
func StepWork(s *flat.Shop) float64 { return 150 + 1.5*float64(s.Ops) }

// New returns a search that has yet to Begin.
func New(s *flat.Shop, thread *team.Thread) memetic.Walker {
	return &Search{
		Graph: sequence.New(s), thread: thread, judge: flat.NewJudge(s),
		movable: make([]int32, 0, s.Ops), seen: make([]bool, s.Ops), ends: make([]int32, s.Ops),
		bestOrder: make([]int32, s.Ops), bestChoice: make([]int32, s.Ops),
	}
}

// Begin starts a cooling.
func (s *Search) Begin(from memetic.Outset) {
	s.Load(from.Order, from.Choice)
	copy(s.ends, s.Heads.Length)
	s.step, s.steps = 0, int(max(50, min(from.Work/StepWork(s.Shop), longest*float64(s.Shop.Ops))))
	s.from = warm
	if from.Random {
		s.from = hot
	}
	s.now = s.judge.Score(s.Heads.Length)
	s.keep()
	s.findMovable()
}

// Walk goes on until the round is over, or until the cooling is, which it reports.
func (s *Search) Walk() bool {
	for work := int(StepWork(s.Shop)); s.step < s.steps && len(s.movable) > 0; {
		if s.step%64 == 0 {
			steps := float64(s.steps)
			s.heat = team.Cooled(s.from, cold, float64(s.step)/steps) * min(1, steps/float64(shortest*s.Shop.Ops))
		}
		s.step++
		s.try(s.movable[s.thread.Below(len(s.movable))])
		if !s.thread.Tick(work) {
			return false
		}
	}
	return true
}

// Best is the best plan of this walk, and its cost.
func (s *Search) Best() (flat.Plan, float64) {
	const tie = 1e-9
	return s.Shop.Timed(s.bestOrder, s.bestChoice), s.best.Value + tie*(s.best.Guide+s.best.Second)
}

func (s *Search) keep() {
	s.best = s.now
	copy(s.bestOrder, s.Order)
	copy(s.bestChoice, s.Choice)
}

func (s *Search) try(v int32) {
	v, choice, rank, ok := s.propose(v)
	if !ok {
		return
	}
	oldChoice, oldRank := s.Choice[v], s.Rank[v]
	from, _ := s.Move(v, choice, rank)
	s.UpdateHeads(from)
	next := s.judge.Score(s.Heads.Length)
	if loss := s.judge.Loss(next, s.now); loss > 0 && loss > s.thread.Allowance(s.heat) {
		s.Move(v, oldChoice, oldRank)
		copy(s.Heads.Length, s.ends)
		return
	}
	s.now = next
	copy(s.ends, s.Heads.Length)
	if next.Beats(s.best) {
		s.keep()
	}
	s.findMovable()
}

// findMovable follows the longest path back from each operation that adds to the cost.
func (s *Search) findMovable() {
	end := s.Heads.Length
	s.culprits = s.judge.First.Culprits(s.culprits[:0], end)
	if len(s.culprits) == 0 || s.thread.Below(4) == 0 {
		s.culprits = s.judge.Second.Culprits(s.culprits, end)
	}
	clear(s.seen)
	s.movable = s.movable[:0]
	for _, v := range s.culprits {
		for v >= 0 && !s.seen[v] {
			s.seen[v] = true
			if s.waits(v) {
				s.movable = append(s.movable, v)
				v = s.Heads.Links[v].Machine
				continue
			}
			if len(s.Shop.Choices[v]) > 1 {
				s.movable = append(s.movable, v)
			}
			v = s.Heads.Tight(v, s.Start(v))
		}
	}
}

// waits reports whether an operation starts just as the one before it on its machine ends.
func (s *Search) waits(v int32) bool {
	before := s.Heads.Links[v].Machine
	return s.IsOp(before) && s.Heads.Length[before] == s.Start(v)
}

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
	hot  = 1.5
	warm = 0.7
	cold = 0.1
)

// longest is the most steps of a walk, for each operation of the shop.
const longest = 2000

// Search is the annealing of one thread.
type Search struct {
	*sequence.Graph
	thread *team.Thread
	// first is the cost to lower, and second breaks its ties.
	first, second *flat.Cost
	now, best     score
	step, steps   int
	from, heat    float64
	// movable lists the critical operations that wait for their machine or have another.
	movable, culprits []int32
	seen              []bool
	// ends holds the heads to go back to.
	ends                  []int32
	bestOrder, bestChoice []int32
}

type score struct {
	value, guide, second float64
}

// StepWork is about the work of one step.
func StepWork(s *flat.Shop) float64 { return 150 + 1.5*float64(s.Ops) }

// New returns a search that has yet to Begin.
func New(s *flat.Shop, thread *team.Thread) memetic.Walker {
	search := &Search{
		Graph: sequence.New(s), thread: thread, first: flat.NewCost(s, s.Objective()),
		movable: make([]int32, 0, s.Ops), seen: make([]bool, s.Ops), ends: make([]int32, s.Ops),
		bestOrder: make([]int32, s.Ops), bestChoice: make([]int32, s.Ops),
	}
	if objectives := s.Source.Problem.Objectives; len(objectives) > 1 {
		search.second = flat.NewCost(s, objectives[1])
	}
	return search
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
	s.now = s.measure()
	s.keep()
	s.findMovable()
}

// Walk goes on until the round is over, or until the cooling is, which it reports.
func (s *Search) Walk() bool {
	for work := int(StepWork(s.Shop)); s.step < s.steps && len(s.movable) > 0; {
		if s.step%64 == 0 {
			s.heat = team.Cooled(s.from, cold, float64(s.step)/float64(s.steps))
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
	return s.Shop.Timed(s.bestOrder, s.bestChoice), s.best.value + tie*(s.best.guide+s.best.second)
}

func (s *Search) measure() score {
	var m score
	m.value, m.guide = s.first.Of(s.Heads.Length)
	if s.second != nil {
		m.second, _ = s.second.Of(s.Heads.Length)
	}
	return m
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
	next := s.measure()
	if !s.accepts(next) {
		s.Move(v, oldChoice, oldRank)
		copy(s.Heads.Length, s.ends)
		return
	}
	s.now = next
	copy(s.ends, s.Heads.Length)
	if next.value < s.best.value || next.value == s.best.value && next.second < s.best.second {
		s.keep()
	}
	s.findMovable()
}

func (s *Search) accepts(next score) bool {
	loss, cost := next.guide-s.now.guide, s.first
	if loss == 0 && s.second != nil {
		loss, cost = next.second-s.now.second, s.second
	}
	return loss <= 0 || loss < s.thread.Allowance(s.heat*cost.Unit)
}

// findMovable follows the longest path back from each operation that adds to the cost.
func (s *Search) findMovable() {
	end := s.Heads.Length
	s.culprits = s.first.Culprits(s.culprits[:0], end)
	if s.second != nil && (len(s.culprits) == 0 || s.thread.Below(4) == 0) {
		s.culprits = s.second.Culprits(s.culprits, end)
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

// Package reinsert removes a few whole jobs, puts each back where it fits best, and accepts the result as in
// annealing (the iterated greedy of Pranzo and Pacciarelli, with job insertion). It suits blocking, where most
// moves of one operation deadlock, and costs over many orders, where a job gains only if it gains all along its way.
package reinsert

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// style is how boldly a search moves: its temperatures, in units of the cost, and the most jobs that a step removes.
type style struct {
	hot, cold float64
	most      int
}

// styleFor is bolder where the cost adds up over orders, since one delay then counts for several.
func styleFor(o model.Objective) style {
	if jobshop.IsLongestPath(o) || o == model.MaxWeightedLateness {
		return style{hot: 0.5, cold: 0.1, most: 4}
	}
	return style{hot: 3.2, cold: 0.3, most: 6}
}

const (
	// slow is the work after which a step looks at the clock between its jobs.
	slow = 1_000_000
	// barring is the chance in 100 that the first job must go back differently.
	barring = 50
	// enough is the most work of one cooling, for the cube of the jobs and each operation.
	enough = 4000
)

// search is the state of one thread.
type search struct {
	*inserter
	style
	now, best           layout
	nowScore, bestScore jobshop.Score
	// nowCost is the inserter's cost of now.
	nowCost float64
	gained  bool
	// order lists the jobs; a step removes the first few. Until the first plan stands, built counts those placed.
	order []int32
	built int
}

// Run finds a valid plan of a shop whose jobs are chains, and improves it for the rest of the budget.
// The start need not be valid.
func Run(t *jobshop.Search, start jobshop.Plan) {
	s := t.Shop
	jobs, _ := s.Chains()
	first := newGraph(s, jobs)
	if s.Fits(start) {
		t.Offer(start)
	}
	first.adopt(start)
	t.Offer(first.plan())
	all := make([]*search, len(t.Threads))
	count := float64(len(jobs))
	coolings := max(1, float64(int(t.Work()/(enough*count*count*count*float64(s.Ops)))))
	for t.Round(1, func(th *runner.Thread) {
		if all[th.Index] == nil {
			all[th.Index] = newSearch(first, th)
		}
		share := th.Spent() * coolings
		all[th.Index].walk(share - float64(int(share)))
	}) {
		for _, one := range all {
			if one.gained {
				first.restore(&one.best)
				first.time()
				t.Offer(first.plan())
				one.gained = false
			}
		}
	}
	if one := all[0]; one != nil && one.built < len(jobs) {
		t.Offer(one.appendRest())
	}
}

// adopt takes the sequences of a plan or, if they deadlock, its order of jobs.
func (g *graph) adopt(p jobshop.Plan) {
	l := newLayout(g.shop)
	copy(l.choice, p.Choice)
	for _, v := range g.shop.Occupation(p) {
		m := g.shop.Choices[v][p.Choice[v]].Machine
		l.sequences[m] = append(l.sequences[m], v)
	}
	if g.restore(&l); g.time() {
		return
	}
	g.empty()
	for _, job := range p.ByStart(g.jobs) {
		g.append(job)
	}
	g.time()
}

func (g *graph) empty() {
	clear(g.placed)
	for m := range g.sequences {
		g.sequences[m] = g.sequences[m][:0]
	}
}

func newSearch(first *graph, th *runner.Thread) *search {
	s := &search{
		inserter: newInserter(newGraph(first.shop, first.jobs), th), now: newLayout(first.shop), best: newLayout(first.shop),
		style: styleFor(first.shop.Objective()), order: first.plan().ByStart(first.jobs),
	}
	s.now.set(&first.layout)
	s.restore(&s.now)
	s.time()
	s.nowCost, s.nowScore = s.cost(), s.scorer.Score(s.ends())
	s.bestScore = s.nowScore
	s.empty()
	s.time()
	return s
}

// walk searches for a round, when a share of a cooling is over.
func (s *search) walk(share float64) {
	temperature := runner.Cooled(s.hot, s.cold, share)
	for going := true; going; going = s.thread.Tick(s.work) {
		s.work = 200
		if s.built < len(s.order) {
			s.build()
		} else {
			s.step(s.thread.Allowance(temperature))
		}
	}
}

// build adds the next job to a first plan of the thread's own, which replaces the start if it is better.
func (s *search) build() {
	job := s.order[s.built]
	if !s.insert(job, math.Inf(1)) {
		if s.placed[job] {
			s.remove(job)
		}
		s.append(job)
		s.retime()
	}
	if s.built++; s.built == len(s.order) {
		s.weigh(0)
	}
}

// appendRest completes a first plan for which the budget was too short, with the remaining jobs last.
func (s *search) appendRest() jobshop.Plan {
	for _, job := range s.order[s.built:] {
		s.append(job)
	}
	s.time()
	return s.plan()
}

// step removes some jobs and puts them back, and keeps the result unless it loses more than is allowed.
func (s *search) step(allowed float64) {
	const tie = 1e-4
	limit := s.nowCost + allowed*s.scorer.First.Unit + tie
	s.restore(&s.now)
	jobs := s.order[:min(len(s.order), 1+s.thread.Below(s.most))]
	for i := range jobs {
		j := i + s.thread.Below(len(s.order)-i)
		s.order[i], s.order[j] = s.order[j], s.order[i]
	}
	for _, job := range jobs[1:] {
		s.remove(job)
	}
	if len(jobs) == 1 || s.thread.Below(100) < barring {
		v := s.jobs[jobs[0]][s.thread.Below(len(s.jobs[jobs[0]]))]
		s.barred, s.barredGap = v, gap{s.choice[v], int32(slices.Index(s.sequences[s.machine(v)], v))}
	}
	s.remove(jobs[0])
	ok := s.retime()
	for _, job := range jobs {
		ok = ok && (s.work < slow || s.thread.Spent() < 1) && s.insert(job, limit)
	}
	if s.barred = none; ok {
		s.weigh(allowed)
	}
}

func (s *search) weigh(allowed float64) {
	score := s.scorer.Score(s.ends())
	if score.Beats(s.bestScore) {
		s.best.set(&s.layout)
		s.bestScore, s.gained = score, true
	}
	if s.scorer.Loss(score, s.nowScore) <= allowed {
		s.now.set(&s.layout)
		s.nowCost, s.nowScore = s.cost(), score
	}
}

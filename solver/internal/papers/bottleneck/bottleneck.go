// Package bottleneck is the shifting bottleneck procedure of Adams, Balas and Zawack (1988), with
// the practical constraints of Schutten (1998) and the assembly shops and objectives of Asadathorn
// (1997), whose sections the comments name. It sequences the station that does the most harm,
// fixes that sequence in the graph, and goes on with the rest.
package bottleneck

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/builder"
	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/bottleneck/station"
	"github.com/rollplan/rollplan/solver/internal/papers/graph"
	"github.com/rollplan/rollplan/solver/internal/papers/window"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

const (
	// A shop of up to wholeOps operations is taken whole; a larger one in parts of partOps.
	wholeOps, partOps = 2500, 1000
	// Where each order is a sink, operations times orders may be wholeTails, and parts are half as large.
	wholeTails = 1_000_000
	// totalEffort is all the work of a run, in arcs and tasks visited: a few seconds.
	totalEffort = 400_000_000
	// timeShare leaves time for the timetable.
	timeShare = 0.85
	// firstPassShare is the share of the time by which every station should have a sequence.
	firstPassShare = 0.7
	// shortlist is how many of the stations that were worst are estimated again in a shop with many.
	shortlist = 20
)

// Solve returns a complete proposal, by a dispatching rule where that is better or time is short.
// An iteration is one sub-problem of the global re-optimisation.
func Solve(s *shop.Shop, o Options, b *budget.Budget) shop.Proposal {
	size := partSize(s)
	return window.Solve(s, window.Dispatch(s), size, b.Share(timeShare), func(part *shop.Shop, initial *builder.Builder, b *budget.Budget) shop.Proposal {
		r := newRun(part, o, b, totalEffort/window.Work(s, len(s.Ops), size)*len(part.Ops))
		r.solve()
		if r.bestValues == nil || model.Better(initial.Values(), r.bestValues) {
			return window.FallBack(initial)
		}
		return r.best
	})
}

func partSize(s *shop.Shop) int {
	switch objective := s.Objective(); {
	case objective != model.Makespan && objective != model.MaxLateness && len(s.Ops)*len(s.Orders) > wholeTails:
		return partOps / 2
	case len(s.Ops) > wholeOps:
		return partOps
	}
	return wholeOps
}

// run is the procedure at work on one shop.
type run struct {
	Options
	budget   *budget.Budget
	random   *rand.Rand
	graph    *graph.Graph
	goal     *station.Goal
	stations []*station.Station
	// done lists the stations that have been sequenced, the latest last. Each owns its selection in the graph.
	done []int
	// criticality is the cost of each station's latest estimate.
	criticality []float64
	// removing says that orders are given up, and alone is how late each is with nothing sequenced.
	removing bool
	alone    []int

	// used counts work against effort. Searches stop when the share of the time passes until.
	used, effort, iterations int
	until                    float64

	best       shop.Proposal
	bestValues []float64
}

func newRun(s *shop.Shop, o Options, b *budget.Budget, effort int) *run {
	r := &run{Options: o, budget: b, random: b.Rand(0), graph: graph.New(s), stations: station.Of(s), effort: effort}
	r.criticality = slices.Repeat([]float64{math.Inf(1)}, len(r.stations))
	objective := s.Objective()
	if objective == model.LateOrders {
		objective, r.removing = model.WeightedTardiness, o.LateOrders != Keep
	}
	r.goal = station.NewGoal(r.graph, objective)
	r.graph.Heads()
	r.alone = r.goal.Lateness(r.graph)
	return r
}

func (r *run) solve() {
	open := model.Indices(len(r.stations))
	for len(open) > 0 {
		if r.budget.Spent(0) >= 1 {
			return
		}
		r.until = firstPassShare * float64(len(r.done)+1) / float64(len(r.stations))
		open = r.fixBottleneck(open)
		if r.Reoptimise != Never && r.Reoptimise != Global {
			r.reoptimiseLocally()
		}
		if r.removing {
			r.removeLate()
		}
	}
	r.until = 1
	r.record()
	if r.Reoptimise != Never && r.Reoptimise != Local {
		r.reoptimiseGlobally()
	}
}

// fixBottleneck sequences the worst of the open stations, and returns the others.
func (r *run) fixBottleneck(open []int) []int {
	var worst *station.Problem
	at := 0
	for i, id := range open {
		// Short of time or effort the earlier estimates stand, but every station needs one.
		keepEstimate := i >= shortlist || r.late() || r.used > r.effort
		if i > 0 && (keepEstimate && !math.IsInf(r.criticality[id], 1) || r.budget.Spent(0) >= 1) {
			break
		}
		p, e := r.decompose(id), r.newEffort()
		if len(open) > 1 {
			e.Limit /= len(open)
			r.criticality[id] = p.Cost(r.estimate(p, e))
			r.used += e.Used
		}
		if worst == nil || r.criticality[id] > r.criticality[open[at]] {
			worst, at = p, i
		}
	}
	id := open[at]
	r.fix(id, r.solveProblem(worst))
	r.done = append(r.done, id)
	open = slices.Delete(open, at, at+1)
	slices.SortStableFunc(open, func(a, b int) int { return cmp.Compare(r.criticality[b], r.criticality[a]) })
	return open
}

func (r *run) decompose(id int) *station.Problem {
	r.used += len(r.graph.Head) * (20 + 4*len(r.goal.Sinks) + len(r.stations[id].Ops))
	return r.stations[id].Decompose(r.graph, r.goal)
}

func (r *run) solveProblem(p *station.Problem, earlier ...station.Sequence) *graph.Selection {
	e := r.newEffort()
	seq := r.sequence(p, e, earlier...)
	r.used += e.Used
	return p.Select(r.graph, seq)
}

// newEffort is a station's share for one sub-problem.
func (r *run) newEffort() *station.Effort {
	const visits = 12
	return &station.Effort{Limit: r.effort / (visits * len(r.stations)), Late: r.late}
}

func (r *run) late() bool { return r.budget.Spent(0) >= r.until }

// fix gives a station a selection, or none, in place of what it had.
func (r *run) fix(id int, sel *graph.Selection) {
	r.graph.Select(id, sel)
	r.graph.Heads()
}

func (r *run) cost() float64 { return r.goal.Cost(r.goal.Lateness(r.graph), r.graph.SetupMinutes()) }

// record keeps a complete schedule if it is the best so far by the shop's own objectives.
func (r *run) record() {
	if len(r.done) < len(r.stations) {
		return
	}
	if values := r.graph.Values(); r.bestValues == nil || model.Better(values, r.bestValues) {
		r.best, r.bestValues = r.graph.Proposal(), values
	}
}

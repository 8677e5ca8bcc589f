package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

// kind describes random shops.
type kind struct {
	jobs, stages int
	// parallel is the number of machines in a stage, and unlike gives each its own times.
	parallel int
	unlike   bool
	// flow sends all jobs through the stages in order.
	flow bool
	// blocking is the share of steps that block.
	blocking float64
	// assembly adds arcs between jobs.
	assembly bool
	// awkward adds releases, lags, zero times, busy machines, repeated or skipped stages,
	// orders of several lines, lines with no due time and deliveries from the middle of a job.
	awkward bool
}

type generator struct {
	kind
	*rand.Rand
	p *model.Problem
}

func (k kind) shop(seed uint64, objectives ...model.Objective) *shop.Shop {
	g := generator{k, rand.New(rand.NewPCG(seed, 1)), &model.Problem{Objectives: objectives}}
	g.p.Machines = make([]model.Machine, k.stages*k.parallel)
	for job := range k.jobs {
		g.addJob(job)
	}
	s := shop.New(g.p)
	for m := range s.Free {
		s.Free[m] = g.sometimes(60)
	}
	return s
}

// sometimes is 0, or in an awkward shop now and then a number up to most.
func (g generator) sometimes(most int) int {
	if g.awkward && g.IntN(4) == 0 {
		return 1 + g.IntN(most)
	}
	return 0
}

func (g generator) addJob(job int) {
	p := g.p
	if job == 0 || g.sometimes(1) == 0 {
		p.Orders = append(p.Orders, model.Order{Weight: float64(1+g.IntN(4)) / 2})
	}
	line := model.Line{Order: len(p.Orders) - 1, Due: g.IntN(40*(g.stages+g.jobs)) - g.sometimes(100), Splits: 1}
	if g.sometimes(2) == 1 {
		line.Due = model.Forever
	}
	p.Lines = append(p.Lines, line)
	first := len(p.Tasks)
	for i, stage := range g.route() {
		v := len(p.Tasks)
		p.Tasks = append(p.Tasks, model.Task{Line: job, Lot: job, Step: v, Quantity: 1, Release: g.sometimes(100)})
		p.Steps = append(p.Steps, g.step(stage))
		if i > 0 {
			p.Links = append(p.Links, model.Link{From: v - 1, To: v, Line: model.None})
		}
		if g.assembly && first > 0 && g.IntN(3) == 0 {
			p.Links = append(p.Links, model.Link{From: g.IntN(first), To: v, Line: model.None})
		}
	}
	last := len(p.Tasks) - 1
	p.Links = append(p.Links, model.Link{From: max(first, last-g.sometimes(1)), To: model.None, Line: job})
}

func (g generator) route() []int {
	route := g.Perm(g.stages)
	if g.flow {
		slices.Sort(route)
		return route[g.sometimes(1):]
	}
	for i := range route {
		route[i] = (route[i] + g.sometimes(2)) % g.stages
	}
	return route
}

func (g generator) step(stage int) model.Step {
	mode := model.Mode{Yield: 1, MinWait: g.sometimes(30), MaxWait: model.None}
	if g.Float64() < g.blocking {
		mode.Transfer = model.Blocking
	}
	var step model.Step
	for k := range g.parallel {
		if k == 0 || g.unlike {
			mode.Fixed = float64((1 + g.IntN(99)) * (1 - g.sometimes(1)))
		}
		mode.Machine = stage*g.parallel + k
		step.Modes = append(step.Modes, mode)
	}
	return step
}

func ends(s *shop.Shop, p shop.Proposal) []int {
	ends := make([]int, len(s.Ops))
	for v := range ends {
		ends[v] = p.Start[v] + s.Ops[v].Choices[p.Choice[v]].Minutes
	}
	return ends
}

func values(s *shop.Shop, p shop.Proposal) []float64 { return s.Values(ends(s, p), 0) }

func leaves(s *shop.Shop, p shop.Proposal, v int) int {
	leave := p.Start[v] + s.Ops[v].Choices[p.Choice[v]].Minutes
	for _, a := range s.Ops[v].Out {
		if a.Blocking {
			leave = max(leave, p.Start[a.To]-a.Lag)
		}
	}
	return leave
}

// fault names a rule that a proposal breaks, if any.
func fault(s *shop.Shop, p shop.Proposal) string {
	end := ends(s, p)
	for v, op := range s.Ops {
		machine := op.Choices[p.Choice[v]].Machine
		if p.Start[v] < max(op.Release, s.Free[machine]) {
			return "release"
		}
		for _, a := range op.In {
			if p.Start[v] < end[a.From]+a.Lag {
				return "precedence"
			}
		}
		for w := range v {
			if s.Ops[w].Choices[p.Choice[w]].Machine == machine && p.Start[v] < leaves(s, p, w) && p.Start[w] < leaves(s, p, v) {
				return "overlap"
			}
		}
	}
	return ""
}

// optimum tries every choice and every sequence of every machine.
func optimum(s *shop.Shop) float64 {
	p := shop.Proposal{Choice: make([]int, len(s.Ops)), Start: make([]int, len(s.Ops))}
	sequences, best := make([][]int, len(s.Free)), math.Inf(1)
	var place func(v int)
	place = func(v int) {
		if v == len(s.Ops) {
			if settle(s, p, sequences) {
				best = min(best, values(s, p)[0])
			}
			return
		}
		for k, c := range s.Ops[v].Choices {
			p.Choice[v] = k
			for i := range len(sequences[c.Machine]) + 1 {
				sequences[c.Machine] = slices.Insert(sequences[c.Machine], i, v)
				place(v + 1)
				sequences[c.Machine] = slices.Delete(sequences[c.Machine], i, i+1)
			}
		}
	}
	place(0)
	return best
}

// settle finds the earliest starts by Bellman-Ford, and reports false if there are none.
func settle(s *shop.Shop, p shop.Proposal, sequences [][]int) bool {
	clear(p.Start)
	for range len(s.Ops) + 1 {
		settled := true
		for m, ops := range sequences {
			free := s.Free[m]
			for _, v := range ops {
				start := max(free, s.Ops[v].Release)
				for _, a := range s.Ops[v].In {
					start = max(start, p.Start[a.From]+s.Ops[a.From].Choices[p.Choice[a.From]].Minutes+a.Lag)
				}
				settled = settled && start == p.Start[v]
				p.Start[v] = start
				free = leaves(s, p, v)
			}
		}
		if settled {
			return true
		}
	}
	return false
}

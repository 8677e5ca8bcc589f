package flow

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/jobshop"
)

// keptWeight is the share of their weight that the stages still to be timed are expected to keep.
const keptWeight = 0.9

// halves times an order of jobs from both ends.
type halves struct {
	*Line
	front, back *decoder
	// middle is the number of jobs that are timed forwards. With no back, that is all of them.
	middle int
	cost   *jobshop.Cost
	// The makespan alone is a rough thing to climb. The guide is a maximum over the stages with this
	// softness, in which a stage's longest machine has this weight against its mean.
	softness, evenness float64
	work               int
}

// timing is an order of jobs, and how long each half keeps each machine.
type timing struct {
	jobs, front, back []int32
	// weights has each stage's share of the guide.
	weights []float64
	// turns is empty while stages take jobs as they arrive. Otherwise it has a row for each stage that a half
	// comes to, with the order there of the front's jobs and then of the back's.
	turns        []int32
	value, guide float64
}

func (t *timing) set(to *timing) {
	t.jobs, t.value, t.guide = append(t.jobs[:0], to.jobs...), to.value, to.guide
	t.front, t.back = append(t.front[:0], to.front...), append(t.back[:0], to.back...)
	t.turns = append(t.turns[:0], to.turns...)
	t.weights = append(t.weights[:0], to.weights...)
}

func newHalves(l *Line) *halves {
	h := &halves{Line: l, front: newDecoder(l, false), middle: len(l.jobs), cost: jobshop.NewCost(l.shop, l.shop.Objective())}
	if l.reversible() {
		h.back, h.middle = newDecoder(l, true), len(l.jobs)/2
	}
	h.front.wantsEnds = h.back == nil
	return h
}

// time works out a timing afresh.
func (h *halves) time(t *timing) {
	h.timeFront(t)
	if h.back == nil {
		t.value, t.guide = h.cost.Of(h.front.end)
		return
	}
	h.back.enter(t.jobs[h.middle:])
	for i := range h.stages {
		h.back.pass(i, h.backTurns(t), t.back)
	}
	t.value, t.guide = 0, 0
	for i := range h.stages {
		t.guide = max(t.guide, h.meet(t, i))
	}
	sum := 0.0
	for i := range h.stages {
		sum += h.weigh(t, i)
	}
	h.normalise(t, sum)
}

func (h *halves) timeFront(t *timing) {
	h.front.enter(t.jobs[:h.middle])
	for i := range h.stages {
		h.front.pass(i, t.turns, t.front)
	}
	h.work += passWork(h.middle) * len(h.stages)
}

func (h *halves) backTurns(t *timing) []int32 { return t.turns[min(h.middle, len(t.turns)):] }

// fillTurns fills in the turns from the order of arrival, so that each can be changed.
func (h *halves) fillTurns(t *timing) {
	h.front.enter(t.jobs[:h.middle])
	h.back.enter(t.jobs[h.middle:])
	for i := range h.stages {
		h.front.pass(i, nil, t.front)
		h.back.pass(i, nil, t.back)
		for _, entry := range slices.Concat(h.front.queue, h.back.queue) {
			t.turns = append(t.turns, int32(entry))
		}
	}
}

// retime works out a timing whose jobs have changed between two places. It reports false, as early as
// that seems likely, if the guide rises by more than is allowed.
func (h *halves) retime(t *timing, from, to int, allowed float64) bool {
	if h.back == nil {
		limit := t.guide + allowed
		h.time(t)
		return t.guide <= limit
	}
	d, turns, free, jobs := h.back, h.backTurns(t), t.back, t.jobs[h.middle:]
	if to < h.middle {
		d, turns, free, jobs = h.front, t.turns, t.front, t.jobs[:h.middle]
	}
	if from < h.middle && to >= h.middle {
		h.timeFront(t)
	}
	d.enter(jobs)
	limit, sum, rest := math.Exp(allowed/h.softness), 0.0, 1.0
	t.value = 0
	for i := range h.stages {
		d.pass(i, turns, free)
		h.work += passWork(len(jobs))
		if d.backwards {
			i = len(h.stages) - 1 - i
		}
		rest -= t.weights[i]
		if sum += h.weigh(t, i); sum+keptWeight*rest > limit+1e-9 {
			return false
		}
	}
	if sum < 1e-9 {
		// The gain is so great that the weights have lost their precision.
		h.time(t)
		return true
	}
	h.normalise(t, sum)
	return true
}

// passWork is the work of taking so many jobs through a stage.
func passWork(jobs int) int { return 70 + 7*jobs }

// meet joins the halves at a stage, raises the makespan to suit, and returns the stage's length for the guide.
func (h *halves) meet(t *timing, index int) float64 {
	st := &h.stages[index]
	longest, sum := int32(0), 0
	for k, m := range st.machines {
		other := m
		if st.alike {
			other = st.machines[len(st.machines)-1-k]
		}
		length := t.front[m] + t.back[other]
		longest, sum = max(longest, length), sum+int(length)
	}
	t.value = max(t.value, float64(longest))
	mean := float64(sum) / float64(len(st.machines))
	return mean + h.evenness*(float64(longest)-mean)
}

// weigh sets a stage's weight against the guide as it was.
func (h *halves) weigh(t *timing, index int) float64 {
	t.weights[index] = math.Exp((h.meet(t, index) - t.guide) / h.softness)
	return t.weights[index]
}

// normalise moves the guide so that the weights, which have that sum, add up to 1.
func (h *halves) normalise(t *timing, sum float64) {
	t.guide += h.softness * math.Log(sum)
	for i := range t.weights {
		t.weights[i] /= sum
	}
}

// plan is the plan of a timing, with every operation as early as its order allows.
func (h *halves) plan(t *timing) jobshop.Plan {
	if h.back != nil {
		h.front.wantsEnds, h.back.wantsEnds = true, true
		defer func() { h.front.wantsEnds, h.back.wantsEnds = false, false }()
	}
	h.time(t)
	s, p := h.shop, h.shop.NewPlan()
	for i, job := range t.jobs {
		for _, v := range h.jobs[job] {
			if i < h.middle {
				p.Choice[v] = h.front.choice[v]
				p.Start[v] = h.front.end[v] - s.Choices[v][p.Choice[v]].Time
			} else {
				p.Choice[v], p.Start[v] = h.back.choice[v], int32(t.value)-h.back.end[v]
			}
		}
	}
	order, free := s.Order(p), slices.Clone(s.Free)
	for _, v := range order {
		if h.alike[v] {
			p.Choice[v] = jobshop.Soonest(s.Choices[v], free, 0)
			free[s.Choices[v][p.Choice[v]].Machine] = s.End(p, v)
		}
	}
	return s.Timed(order, p.Choice)
}

package station

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// state is the station with some loads placed. Its lists share one array, to be copied at once.
type state struct {
	p    *Problem
	data []int
	// By unit: when it is free, the task that it had last, and what it is set up for.
	free, holder, family []int
	// By task: its earliest start, how many unplaced tasks it waits for (-1 once placed itself),
	// and the task that set its start.
	ready, waits, cause []int
	// By sink: its lateness, and the task that set it.
	lateness, critical []int
	setup, ends        int
}

// slot is a place for a load; way is model.None if it has none.
type slot struct{ way, setup, start, end, cause int }

func newState(p *Problem) *state {
	s := p.stateOn(slices.Repeat([]int{model.None}, 3*len(p.units)+3*len(p.tasks)+2*len(p.lateness)))
	for unit, m := range p.units {
		if s.free[unit] = 0; m != model.None {
			s.free[unit], s.family[unit] = p.shop.Free[m], p.shop.Family[m]
		}
	}
	clear(s.waits)
	for i := range p.tasks {
		s.ready[i] = p.tasks[i].head
		for _, d := range p.tasks[i].before {
			s.waits[d.to]++
		}
	}
	copy(s.lateness, p.lateness)
	return s
}

func (p *Problem) stateOn(data []int) *state {
	s := &state{p: p, data: data}
	take := func(n int) (list []int) {
		list, data = data[:n], data[n:]
		return list
	}
	s.free, s.holder, s.family = take(len(p.units)), take(len(p.units)), take(len(p.units))
	s.ready, s.waits, s.cause = take(len(p.tasks)), take(len(p.tasks)), take(len(p.tasks))
	s.lateness, s.critical = take(len(p.lateness)), take(len(p.lateness))
	return s
}

func (s *state) clone() *state {
	c := s.p.stateOn(slices.Clone(s.data))
	c.setup, c.ends = s.setup, s.ends
	return c
}

func (s *state) copy(from *state) {
	copy(s.data, from.data)
	s.setup, s.ends = from.setup, from.ends
}

// run times a sequence from the start and returns its cost; +Inf if it breaks a delay.
func (s *state) run(seq Sequence) float64 {
	s.copy(s.p.empty)
	for _, load := range seq {
		if !s.add(load) {
			return math.Inf(1)
		}
	}
	return s.cost()
}

// cost breaks the goal's ties by the setups, and then by how soon the tasks end.
func (s *state) cost() float64 {
	const tieSetup, tieEnds = 1e-4, 1e-7
	return s.p.goal.Cost(s.lateness, s.setup) + tieSetup*float64(s.setup) + tieEnds*float64(s.ends)/float64(len(s.ready))
}

// add places a load where it ends first. It reports false if the load cannot come next.
func (s *state) add(load []int) bool {
	for _, task := range load {
		if s.waits[task] != 0 {
			return false
		}
	}
	at := s.earliest(load)
	if at.way != model.None {
		s.place(load, at)
	}
	return at.way != model.None
}

// earliest prefers, among equal ends, the shorter setup and then the unit that has waited least.
func (s *state) earliest(load []int) slot {
	best, ways := slot{way: model.None, end: math.MaxInt}, s.p.ways[load[0]]
	for k := range ways {
		if s.free[ways[k].unit]+ways[k].minutes > best.end {
			continue
		}
		at := s.slotOn(load, k)
		if at.way == model.None || at.end > best.end {
			continue
		}
		if at.end < best.end || at.setup < best.setup ||
			at.setup == best.setup && s.free[ways[k].unit] > s.free[ways[best.way].unit] {
			best = at
		}
	}
	return best
}

func (s *state) slotOn(load []int, k int) slot {
	w := &s.p.ways[load[0]][k]
	at, minutes := slot{way: k}, w.minutes
	if len(load) > 1 {
		if minutes = s.p.loadMinutes(load, w); minutes == model.None {
			return slot{way: model.None}
		}
	}
	if s.p.setups {
		at.setup = s.p.shop.Setup(s.p.Ops[load[0]], k, s.family[w.unit])
	}
	at.start, at.cause = s.begin(w)
	if w.hours == nil {
		at.start += at.setup
	} else {
		at.start = w.hours.Setup.Add(at.start, at.setup)
	}
	for _, task := range load {
		if s.ready[task] > at.start {
			at.start, at.cause = s.ready[task], s.cause[task]
		}
	}
	if at.end = at.start + minutes; w.hours != nil {
		_, at.start, at.end = w.hours.Fit(at.start, at.setup, minutes, w.noPause)
	}
	return at
}

// begin is when all the units of a way are free, and the task that frees the last.
func (s *state) begin(w *way) (at, cause int) {
	if at, cause = s.free[w.unit], s.holder[w.unit]; cause != model.None {
		at += w.lag
	}
	for _, pool := range w.also {
		if unit := s.firstFree(pool); s.free[unit] > at {
			at, cause = s.free[unit], s.holder[unit]
		}
	}
	return at, cause
}

func (s *state) firstFree(p pool) int {
	first := p.first
	for unit := first + 1; unit < p.end; unit++ {
		if s.free[unit] < s.free[first] {
			first = unit
		}
	}
	return first
}

func (s *state) place(load []int, at slot) {
	w := &s.p.ways[load[0]][at.way]
	s.hold(w.unit, load[0], at.end)
	for _, pool := range w.also {
		s.hold(s.firstFree(pool), load[0], at.end)
	}
	s.family[w.unit], s.setup, s.ends = w.family, s.setup+at.setup, s.ends+at.end*len(load)
	for _, i := range load {
		s.waits[i], s.cause[i] = -1, at.cause
		for _, d := range s.p.tasks[i].before {
			if s.waits[d.to]--; at.end+d.minutes > s.ready[d.to] {
				s.ready[d.to], s.cause[d.to] = at.end+d.minutes, i
			}
		}
		for _, t := range s.p.tasks[i].tails {
			if at.end+t.minutes > s.lateness[t.to] {
				s.lateness[t.to], s.critical[t.to] = at.end+t.minutes, i
			}
		}
	}
}

func (s *state) hold(unit, task, end int) {
	s.free[unit], s.holder[unit] = end+s.p.clearance(unit), task
}

func (st *Station) clearance(unit int) int {
	if m := st.units[unit]; m != model.None {
		return st.shop.Problem.Machines[m].Clearance
	}
	return 0
}

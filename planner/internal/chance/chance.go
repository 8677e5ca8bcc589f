package chance

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// A plan is replayed mostReplays times, or so often that about mostTasks tasks are timed in all.
const mostReplays, leastReplays, mostTasks = 200, 10, 300_000

const day = 24 * 60

// Chance is how an order line fares when times vary.
type Chance struct {
	// OnTime is the share of the replays in which it is ready by its Due.
	OnTime float64
	// DependsOn is the machine that has most often lost the time, where it was late. It may be blank.
	DependsOn string
}

// OfLines returns the chance of each line, or nil for one that is unplanned, is ready already or has no Due.
// The same plan gives the same figures.
func OfLines(tl *timeline.Timeline, plan *model.Plan) []*Chance {
	chances := make([]*Chance, len(tl.Lines))
	open := func(l *timeline.Line) bool { return l.Complete() && l.Ready > 0 && l.Due != timeline.Forever }
	if !slices.ContainsFunc(tl.Lines, open) {
		return chances
	}
	r, dice := newNetwork(tl).newReplay(), newDice(tl, plan)
	r.replanned = max(day, int(tl.Settings.HorizonDays*day))
	replays := max(leastReplays, min(mostReplays, mostTasks/max(1, len(tl.Tasks))))
	late, blamed := make([]int, len(tl.Lines)), make([]map[*timeline.Machine]int, len(tl.Lines))
	for range replays {
		r.play(dice.throw())
		for i, l := range tl.Lines {
			if ready := r.ready(l); ready.at > l.Due {
				if late[i]++; blamed[i] == nil {
					blamed[i] = map[*timeline.Machine]int{}
				}
				blamed[i][ready.machine]++
			}
		}
	}
	for i, l := range tl.Lines {
		if open(l) {
			chances[i] = &Chance{OnTime: float64(replays-late[i]) / float64(replays), DependsOn: mostBlamed(blamed[i])}
		}
	}
	return chances
}

func mostBlamed(blamed map[*timeline.Machine]int) (name string) {
	most := 0
	for m, times := range blamed {
		if m != nil && (times > most || times == most && m.Name < name) {
			name, most = m.Name, times
		}
	}
	return name
}

// dice vary the times of each machine.
type dice struct {
	*rand.Rand
	habits []habit
}

func newDice(tl *timeline.Timeline, plan *model.Plan) dice {
	d := dice{Rand: rand.New(rand.NewPCG(plan.Seed, 0))}
	for _, m := range tl.Machines {
		d.habits = append(d.habits, habitOf(m.Name, tl.Settings.Variation, plan.Paces))
	}
	return d
}

// throw returns the stretch of one replay. A machine may be off its recipes in all of its runs, which does not even
// out as the rest does. The more runs have been seen, the less of the variation is of that kind.
func (d dice) throw() func(*timeline.Task, bool) float64 {
	offset, own := make([]float64, len(d.habits)), make([]float64, len(d.habits))
	for m, h := range d.habits {
		common := 1 / (2 + h.runs)
		offset[m], own[m] = h.mean+h.spread*math.Sqrt(common)*d.NormFloat64(), h.spread*math.Sqrt(1-common)
	}
	return func(t *timeline.Task, setup bool) float64 {
		m := t.Machine.Index
		if setup {
			return math.Exp(d.habits[m].spread * d.NormFloat64())
		}
		return math.Exp(offset[m] + own[m]*d.NormFloat64())
	}
}

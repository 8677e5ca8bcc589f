package chance

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

const (
	// firstVariation holds until a machine has enoughRuns. It remembers about mostRuns.
	firstVariation       = 0.1
	enoughRuns, mostRuns = 8, 60
	// A run under shortestRun minutes says little, and one that is off by over farthest times is a stop or a slip of the pen.
	shortestRun, farthest = 10, 3.0
	// leastOffset is the least by which a machine must be off its recipes to be worth a word.
	leastOffset = 0.03
)

// Learn returns the paces of the plan in force, with the runs added whose start and end have been reported since.
func Learn(previous, plan *model.Plan) []model.Pace {
	paces := slices.Clone(previous.Paces)
	for _, t := range timedRuns(previous, plan) {
		ratio := math.Log(float64(t.Run.Minutes()) / float64(t.Minutes))
		if t.Minutes < shortestRun || math.Abs(ratio) > math.Log(farthest) {
			continue
		}
		i := paceOf(paces, t.Machine.Name)
		if i < 0 {
			i, paces = len(paces), append(paces, model.Pace{Machine: t.Machine.Name})
		}
		p := &paces[i]
		kept := min(1, (mostRuns-1)/p.Runs)
		p.Runs, p.Sum, p.Squares = kept*p.Runs+1, kept*p.Sum+ratio, kept*p.Squares+ratio*ratio
	}
	return paces
}

// timedRuns lists the runs that are newly done, with no scrap, between times that Progress gives.
func timedRuns(previous, plan *model.Plan) (runs []*timeline.Task) {
	starts, ends := map[int64]bool{}, map[int64]bool{}
	for _, row := range plan.Plant.Progress {
		if starts[row.Start.Unix()] = true; !row.End.IsZero() {
			ends[row.End.Unix()] = true
		}
	}
	if len(ends) == 0 {
		return nil
	}
	for _, row := range previous.Plant.Progress {
		starts[row.Start.Unix()] = true
	}
	known := map[string]bool{}
	for _, t := range previous.Tasks {
		known[model.Key(t.ID)] = t.Status == model.Done
	}
	for _, t := range timeline.New(plan).Tasks {
		timed := t.Reported && starts[t.Row.Start.Unix()] && ends[t.Row.End.Unix()]
		if timed && t.Over() && t.Allowed && head(t) == t && t.Row.Scrapped == 0 && !known[model.Key(t.Row.ID)] {
			runs = append(runs, t)
		}
	}
	return runs
}

func paceOf(paces []model.Pace, machine string) int {
	return slices.IndexFunc(paces, func(p model.Pace) bool { return model.Key(p.Machine) == model.Key(machine) })
}

// habit is the mean and the standard deviation of the logarithm of a machine's real over its planned times, from so many runs.
type habit struct{ mean, spread, runs float64 }

// learned reports false while a machine has too few runs.
func learned(paces []model.Pace, machine string) (habit, bool) {
	i := paceOf(paces, machine)
	if i < 0 || paces[i].Runs < enoughRuns {
		return habit{}, false
	}
	p := paces[i]
	mean := p.Sum / p.Runs
	return habit{mean, math.Sqrt(max(0, p.Squares-mean*p.Sum) / (p.Runs - 1)), p.Runs}, true
}

// habitOf goes by the setting Variation, or else by what has been learned.
func habitOf(machine string, variation *float64, paces []model.Pace) habit {
	if variation != nil {
		return habit{spread: *variation}
	}
	if h, known := learned(paces, machine); known {
		return h
	}
	return habit{spread: firstVariation}
}

// Overrun is the share by which a machine's work may well take longer than planned: what it is always off by, and two standard deviations.
func Overrun(machine string, variation *float64, paces []model.Pace) float64 {
	h := habitOf(machine, variation, paces)
	return max(0, math.Expm1(h.mean+2*h.spread))
}

// Offset is a machine that is always slower or faster than its recipes.
type Offset struct {
	Machine string
	Runs    int
	// Longer is the share by which its runs take longer, or below zero less long, and Variation how far they stray from that.
	Longer, Variation float64
}

// Offsets lists the machines that are off their recipes by more than chance explains.
func Offsets(tl *timeline.Timeline, paces []model.Pace) (offsets []Offset) {
	const standardErrors = 3
	for _, m := range tl.Machines {
		if h, known := learned(paces, m.Name); known && math.Abs(h.mean) >= max(leastOffset, standardErrors*h.spread/math.Sqrt(h.runs)) {
			offsets = append(offsets, Offset{m.Name, int(math.Round(h.runs)), math.Expm1(h.mean), h.spread})
		}
	}
	return offsets
}

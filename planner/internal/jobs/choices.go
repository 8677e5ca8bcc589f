package jobs

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/lotsizing"
	"github.com/rollplan/rollplan/solver"
)

// Choices are what the search has decided about the lots. The zero value leaves all to the maker.
type Choices struct {
	sharing     lotsizing.Sharing
	vessels     map[campaignKey]int
	substitutes map[use]int
	// reach is as in [lotsizing.Pool], for the demands that sharing leaves open.
	reach float64
	// starts are the times near which campaigns are to be tried, in place of where they were.
	starts map[campaignKey]int
	// recycleEarly has a line draw its own co-product as soon as a lot gives it, and fills the lots of the other lines.
	recycleEarly bool
	// mostTasks, if set, asks only whether the orders fit into so many tasks: no other splits, and no work for stock.
	mostTasks int
}

// Openings returns other ways to begin than with the fewest lots: with ever smaller urgent ones,
// and with a recycle loop that turns sooner.
func (w *Work) Openings() []Choices {
	var openings []Choices
	if w.Options() > 0 {
		openings = []Choices{{reach: 2}, {reach: 1}, {reach: 0.5}, {reach: 0.2}, {reach: 0.01}}
	}
	recycled := func(l *link) bool { return l.CoProduct && l.to != nil && l.from.job == l.to.job && l.to.origin == none }
	if slices.ContainsFunc(w.links, recycled) {
		openings = append(openings, Choices{recycleEarly: true})
	}
	return openings
}

// Regroups reports that the choices differ from the plain ones only in the number of lots.
func (c Choices) Regroups() bool { return !c.recycleEarly }

// Options counts the things that other choices could change: demands, and inputs with substitutes.
func (w *Work) Options() int {
	options := len(w.substitutable)
	for _, p := range w.pools {
		if len(p.Demands) > 1 || p.vessels > 1 {
			options += len(p.Demands)
		}
	}
	return options
}

// Vary returns the choices behind the work with one thing changed, or false if the change that it
// drew is of no use. The solution is the work's own.
func (w *Work) Vary(s *solver.Solution, random *rand.Rand) (Choices, bool) {
	c := Choices{
		sharing: lotsizing.Sharing{}, starts: map[campaignKey]int{},
		vessels: maps.Clone(w.choices.vessels), substitutes: maps.Clone(w.choices.substitutes), recycleEarly: w.choices.recycleEarly,
	}
	pick := random.IntN(w.Options())
	var chosen *pool
	for _, p := range w.pools {
		p.Record(c.sharing, p.campaigns)
		if chosen == nil && (len(p.Demands) > 1 || p.vessels > 1) {
			pick -= len(p.Demands)
			if pick < 0 {
				chosen = p
			}
		}
	}
	if chosen != nil {
		return c, w.varyPool(&c, chosen, s, random)
	}
	if c.substitutes == nil {
		c.substitutes = map[use]int{}
	}
	input := w.substitutable[pick]
	c.substitutes[input.use] = random.IntN(input.options)
	return c, true
}

// Of so many changes to a pool, one moves a campaign in time and one gives it other vessels.
const changesPerShift, changesPerVessel = 4, 12

func (w *Work) varyPool(c *Choices, p *pool, s *solver.Solution, random *rand.Rand) bool {
	starts := w.campaignStarts(p, s)
	key := campaignKey{p.material, p.campaigns[random.IntN(len(p.campaigns))].ID}
	switch {
	case p.vessels > 1 && (len(p.Demands) == 1 || random.IntN(changesPerVessel) == 0):
		if c.vessels == nil {
			c.vessels = map[campaignKey]int{}
		}
		c.vessels[key] = random.IntN(p.vessels+1) + mixedVessels
		return true
	case random.IntN(changesPerShift) == 0:
		c.starts[key] = starts[key.id] + int(random.NormFloat64()*float64(shiftInLots*p.Minutes))
		return true
	}
	late, pressed := w.lateDemands(p, s)
	campaigns, opened := p.Regroup(p.campaigns, late, pressed, random)
	if campaigns == nil {
		return false
	}
	p.Record(c.sharing, campaigns)
	if opened != nil {
		due := p.Demands[opened.Members[0]].Due
		latest := min(due-2*p.Minutes, slices.Max(slices.Collect(maps.Values(starts)))+shiftInLots*p.Minutes)
		c.starts[campaignKey{p.material, opened.ID}] = latest - int(random.ExpFloat64()*float64(shiftInLots*p.Minutes))
	}
	return true
}

// shiftInLots is about how far a campaign is moved, in the time of one of its lots.
const shiftInLots = 3

func (w *Work) campaignStarts(p *pool, s *solver.Solution) map[int]int {
	starts := map[int]int{}
	for _, j := range w.jobs {
		if j.campaign != nil && j.campaign.material == p.material {
			starts[j.campaign.id] = s.Tasks[j.splits[0].tasks[0].number].Start
		}
	}
	return starts
}

// lateDemands returns the positions of those of a pool's demands whose lines are late, or nearly,
// and reports whether any line at all is.
func (w *Work) lateDemands(p *pool, s *solver.Solution) (late []int, some bool) {
	ready := w.readyTimes(s)
	for line, at := range ready {
		some = some || at > 0 && at+w.Problem.SafetyMargin > w.Lines[line].Latest
	}
	for i, d := range p.Demands {
		if ready[d.Key.Line]+w.Problem.SafetyMargin > d.Due {
			late = append(late, i)
		}
	}
	return late, some
}

func (w *Work) readyTimes(s *solver.Solution) []int {
	ready := make([]int, len(w.Lines))
	for _, l := range w.links {
		if l.line != none && l.from != nil && s.Tasks[l.from.number].Mode != none {
			ready[l.line] = max(ready[l.line], s.Tasks[l.from.number].End)
		}
	}
	return ready
}

// Score compares solutions for different lots. Less is better, figure by figure.
type Score struct {
	// Goals are the lines given up, the pins and the Deadlines missed, the objectives and the surplus.
	Goals []float64
	// Tasks and Substitutions break ties.
	Tasks, Substitutions int
}

// CompareGoals is negative if a score has the better goals.
func (a Score) CompareGoals(b Score) int {
	return slices.CompareFunc(a.Goals, b.Goals, func(x, y float64) int {
		if math.Abs(x-y) <= 1e-6 {
			return 0
		}
		return cmp.Compare(x, y)
	})
}

// Compare is negative if a score is the better one.
func (a Score) Compare(b Score) int {
	return cmp.Or(a.CompareGoals(b), a.Substitutions-b.Substitutions, a.Tasks-b.Tasks)
}

// Score measures a complete solution of the work.
func (w *Work) Score(s *solver.Solution) Score {
	var score Score
	pins, deadlines, surplus := 0.0, 0.0, 0.0
	for _, t := range w.tasks {
		if at := s.Tasks[t.number]; at.Mode != none && t.job.line != none {
			score.Tasks++
			surplus += t.Surplus
			if t.Pinned && t.Keep != solver.Fixed && at.Start != t.Release {
				pins++
			}
		}
	}
	for line, ready := range w.readyTimes(s) {
		if l := &w.Lines[line]; l.Firm() && ready > l.Latest {
			deadlines++
		}
	}
	for _, option := range w.choices.substitutes {
		score.Substitutions += 1 + option
	}
	score.Goals = slices.Concat([]float64{float64(len(w.unplanned)), pins, deadlines}, s.Values, []float64{surplus})
	return score
}

// taskKey tells a task from the others from one build to the next.
type taskKey struct {
	// id is that of a carried task. Others go by their campaign or their line, and their place in it.
	id                 string
	campaign           campaignKey
	line, split, place int
}

func (w *Work) keyedTasks(yield func(taskKey, *task) bool) {
	for _, j := range w.jobs {
		for split, d := range j.splits {
			for place, t := range d.tasks {
				key := taskKey{line: j.line, split: split, place: place}
				if j.carried {
					key = taskKey{id: t.id}
				} else if j.campaign != nil {
					key = taskKey{campaign: j.campaign.campaignKey, place: place}
				}
				if !yield(key, t) {
					return
				}
			}
		}
	}
}

// StartLike sets the problem's Start, so that the solver sets out from a solution for other lots.
// A task that is new there goes where it was in the earlier plan, or else with the one before it.
func (w *Work) StartLike(other *Work, s *solver.Solution) {
	like := make(map[taskKey]*task, len(other.tasks))
	for key, t := range other.keyedTasks {
		like[key] = t
	}
	start, last := make([]solver.Placement, len(w.tasks)), 0
	for key, t := range w.keyedTasks {
		at, twin := solver.Placement{Mode: none, Start: last}, like[key]
		wished, moved := w.choices.starts[key.campaign]
		switch {
		case moved:
			at.Start = max(0, wished)
		case twin != nil && s.Tasks[twin.number].Mode != none:
			was := s.Tasks[twin.number]
			machine := other.Problem.Steps[twin.Step].Modes[was.Mode].Machine
			at.Start = was.Start
			at.Mode = slices.IndexFunc(w.Problem.Steps[t.Step].Modes, func(m solver.Mode) bool { return m.Machine == machine })
		case t.Keep != solver.New:
			at = t.Previous
		}
		start[t.number], last = at, at.Start
	}
	w.Problem.Start, w.choices.starts = start, nil
}

package anneal

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// A goal is one of the things that make a timetable better than another.
type goal uint8

const (
	pinsMissed goal = iota
	deadlinesMissed
	lateOrders
	maxLateness
	maxWeightedLateness
	weightedTardiness
	weightedFlowTime
	makespan
	setupTime
	tasksMoved
	taskCount
	goalCount
)

var goalOf = map[model.Objective]goal{
	model.LateOrders: lateOrders, model.MaxLateness: maxLateness, model.MaxWeightedLateness: maxWeightedLateness,
	model.WeightedTardiness: weightedTardiness, model.WeightedFlowTime: weightedFlowTime,
	model.Makespan: makespan, model.SetupTime: setupTime,
}

// score has the value of every goal.
type score [goalCount]float64

// judge compares timetables of one problem.
type judge struct {
	problem *model.Problem
	// goals are in order of importance. The first were asked for: pins, deadlines and the
	// objectives. The rest break ties: less tardiness, staying put, and fewer lots.
	goals []goal
	asked int
	// watched marks the problems whose tasks count for more than their deliveries.
	watched bool
	hasDue  bool
}

func newJudge(p *model.Problem) *judge {
	j := &judge{problem: p}
	pinned := slices.ContainsFunc(p.Tasks, func(t model.Task) bool { return t.Pinned })
	carried := slices.ContainsFunc(p.Tasks, movable)
	j.watched = pinned || carried
	j.hasDue = slices.ContainsFunc(p.Lines, func(l model.Line) bool { return !l.ToStock && l.Due != model.Forever })
	if pinned {
		j.goals = append(j.goals, pinsMissed)
	}
	if slices.ContainsFunc(p.Lines, func(l model.Line) bool { return l.Deadline }) {
		j.goals = append(j.goals, deadlinesMissed)
	}
	for _, objective := range p.Objectives {
		if g := goalOf[objective]; !slices.Contains(j.goals, g) && (j.hasDue || g > weightedTardiness) {
			j.goals = append(j.goals, g)
		}
	}
	j.asked = len(j.goals)
	// Neither a count nor a maximum cares how late the other late orders are; their customers do.
	if (slices.Contains(j.goals, lateOrders) || slices.Contains(j.goals, maxLateness)) && !slices.Contains(j.goals, weightedTardiness) {
		j.goals = append(j.goals, weightedTardiness)
	}
	if carried {
		j.goals = append(j.goals, tasksMoved)
	}
	if slices.ContainsFunc(p.Lines, func(l model.Line) bool { return l.Splits > 1 }) {
		j.goals = append(j.goals, taskCount)
	}
	return j
}

func movable(t model.Task) bool { return t.Keep == model.Near || t.Keep == model.Kept }

const noise = 1e-6

func (j *judge) better(a, b *score) bool {
	for _, g := range j.goals {
		if d := a[g] - b[g]; math.Abs(d) > noise {
			return d < 0
		}
	}
	// No one wants a setup that gains nothing, whatever the objectives.
	return a[setupTime] < b[setupTime]
}

// values lists a score by the problem's objectives.
func (j *judge) values(s *score) []float64 {
	values := make([]float64, len(j.problem.Objectives))
	for i, objective := range j.problem.Objectives {
		if v := s[goalOf[objective]]; !math.IsInf(v, 0) {
			values[i] = v
		}
	}
	return values
}

// opening scores a timetable with nothing in it but what is Fixed. Every task that can move
// counts as moved until it is placed.
func (j *judge) opening() (score, []model.Outcome) {
	s := score{maxLateness: math.Inf(-1), maxWeightedLateness: math.Inf(-1)}
	outcomes := model.Outcomes(j.problem)
	for i := range outcomes {
		s.add(&model.Outcome{Lateness: -model.Forever}, &outcomes[i])
	}
	for _, t := range j.problem.Tasks {
		if movable(t) {
			s[tasksMoved] += gone
		}
	}
	return s, outcomes
}

// add accounts for an order that has gone from one outcome to a later one.
func (s *score) add(was, is *model.Outcome) {
	if is.Lateness > 0 {
		if was.Lateness <= 0 {
			s[lateOrders] += is.Weight
		}
		s[weightedTardiness] += is.Weight * float64(is.Lateness-max(0, was.Lateness))
	}
	if is.Lateness != -model.Forever {
		s[maxLateness] = max(s[maxLateness], float64(is.Lateness))
		s[maxWeightedLateness] = max(s[maxWeightedLateness], is.Weight*float64(is.Lateness))
	}
	s[weightedFlowTime] += is.Weight * float64(max(0, is.Ready-is.Release)-max(0, was.Ready-is.Release))
	s[makespan] = max(s[makespan], float64(is.Ready))
}

// gone is what a task costs whose lot is no longer in the plan; a move costs from 1 up to this.
const gone = 2

// watch accounts for where a task was put, and returns the minutes by which it misses its pin.
func (s *score) watch(task *model.Task, at model.Placement) (missed int) {
	if task.Pinned && at.Start > task.Release {
		missed = at.Start - task.Release
		s[pinsMissed] += 1 + far(missed)
	}
	if movable(*task) {
		s[tasksMoved] -= gone
		if shift := at.Start - task.Previous.Start; shift != 0 || at.Mode != task.Previous.Mode {
			s[tasksMoved] += 1 + far(max(shift, -shift))
		}
	}
	return missed
}

// far grows from 0 towards 1 with a number of minutes.
func far(minutes int) float64 {
	const day = 24 * 60
	return float64(minutes) / float64(minutes+day)
}

// measure scores a solution. Deadlines count line by line.
func (j *judge) measure(sol *model.Solution, setup int) score {
	p := j.problem
	s, outcomes := j.opening()
	for t, at := range sol.Tasks {
		if at.Mode != model.None && p.Tasks[t].Keep != model.Fixed {
			s.watch(&p.Tasks[t], at)
			s[taskCount]++
		}
	}
	missed := make([]bool, len(p.Lines))
	for _, link := range p.Links {
		if link.Line == model.None || link.From == model.None || p.Lines[link.Line].ToStock {
			continue
		}
		if at := sol.Tasks[link.From]; at.Mode != model.None && p.Tasks[link.From].Keep != model.Fixed {
			s.deliver(&p.Lines[link.Line], at.End, &outcomes[p.Lines[link.Line].Order], &missed[link.Line])
		}
	}
	s[setupTime] = float64(setup)
	return s
}

func (s *score) deliver(line *model.Line, at int, order *model.Outcome, missed *bool) {
	was := *order
	order.Deliver(at, line.Due)
	s.add(&was, order)
	if line.Deadline && at > line.Due && !*missed {
		*missed = true
		s[deadlinesMissed]++
	}
}

// Candidate is a complete timetable.
type Candidate struct {
	Layout   *timetable.Layout
	Draft    *timetable.Draft
	Solution *model.Solution
	score    score
}

// Contest keeps the best of the timetables that it is shown.
type Contest struct {
	judge *judge
	// Best is nil until a complete timetable has been shown.
	Best *Candidate
}

// NewContest judges by a problem's pins, deadlines, objectives and earlier plan, in that order.
func NewContest(p *model.Problem) *Contest { return &Contest{judge: newJudge(p)} }

// Enter builds a draft, which it may change and keep. The timetable's problem may hold more tasks
// Fixed than the contest's. It returns the candidate, or else what fits nowhere.
func (c *Contest) Enter(tt *timetable.Timetable, d *timetable.Draft) (*Candidate, []model.Unplaced) {
	if unplaced := tt.Build(d); len(unplaced) > 0 {
		return nil, unplaced
	}
	candidate := &Candidate{Layout: tt.Layout, Draft: d, Solution: tt.Solution(d)}
	candidate.score = c.judge.measure(candidate.Solution, tt.Setup())
	if c.Best == nil || c.Better(candidate, c.Best) {
		c.Best = candidate
	}
	return candidate, nil
}

// Better reports whether one candidate of this contest beats another.
func (c *Contest) Better(a, b *Candidate) bool { return c.judge.better(&a.score, &b.score) }

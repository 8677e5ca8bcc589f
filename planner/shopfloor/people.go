package shopfloor

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// addPeople names the people and tools of each job, and gives each person a list.
func (p *Plan) addPeople() {
	lists := map[string]*List{}
	for _, r := range p.Resources {
		if r.Person {
			list := &List{Name: r.Name, Closed: r.Closed}
			lists[planner.Key(r.Name)], p.PeopleLists = list, append(p.PeopleLists, list)
		}
	}
	for _, machine := range p.MachineLists {
		for _, j := range machine.Jobs {
			needs := slices.DeleteFunc(needsOf(j), func(need planner.Assignment) bool { return p.isOver(j, need) })
			for _, need := range needs {
				if lists[planner.Key(need.Resource)] != nil {
					j.People = appendNew(j.People, p.needName(j, need))
				} else {
					j.Tools = appendNew(j.Tools, p.needName(j, need))
				}
			}
			// A run through machines in line is on each of their lists, but is one job for a person.
			if len(needs) == 0 || planner.Key(j.Tasks[0].Machine) != planner.Key(j.Machine) {
				continue
			}
			for _, need := range needs {
				if list := lists[planner.Key(need.Resource)]; list != nil {
					list.Jobs = append(list.Jobs, partOf(j, need))
				}
			}
		}
	}
}

// isOver reports that a person or a tool has left a running job by Plan start, as its setter has.
func (p *Plan) isOver(j *Job, need planner.Assignment) bool {
	return j.Begin.Before(p.Start) && !spanOf(j, need).To.After(p.Start)
}

// needsOf returns what a job uses. A setup need counts only where the job has a setup.
func needsOf(j *Job) []planner.Assignment {
	if len(j.Tasks) == 0 {
		return nil
	}
	t := j.Tasks[0]
	needs := slices.Clone(t.Resources)
	if needs == nil {
		for _, name := range t.Tools {
			needs = append(needs, planner.Assignment{Resource: name, Count: 1})
		}
		for _, name := range t.SetupTools {
			needs = append(needs, planner.Assignment{Resource: name, Count: 1, Setup: true})
		}
	}
	return slices.DeleteFunc(needs, func(need planner.Assignment) bool {
		span := spanOf(j, need)
		return !span.From.Before(span.To) && (need.Setup || j.Begin.Before(j.End))
	})
}

// spanOf is the part of a job for which a need is held.
func spanOf(j *Job, need planner.Assignment) planner.Span {
	span := planner.Span{From: j.Begin, To: j.End}
	if need.Setup && j.Kind == Run {
		span.To = j.Start
	}
	if need.From.After(span.From) {
		span.From = need.From
	}
	if !need.To.IsZero() && need.To.Before(span.To) {
		span.To = need.To
	}
	return span
}

func (p *Plan) needName(j *Job, need planner.Assignment) string {
	name := need.Resource
	if heads := math.Ceil(need.Count); heads > 1 {
		name = words.Amount(heads, name)
	}
	if need.Count != math.Ceil(need.Count) {
		name += " (shared)"
	}
	span := spanOf(j, need)
	switch {
	case span.From.After(j.Begin):
		return name + " (from " + p.when(span.From) + ")"
	case span.To.Equal(need.To) && span.To.Before(j.End):
		return name + " (until " + p.when(span.To) + ")"
	case need.Setup && j.Kind == Run:
		return name + " (setup)"
	}
	return name
}

// partOf cuts a job down to the time for which a person is on it.
func partOf(j *Job, need planner.Assignment) *Job {
	part, span := *j, spanOf(j, need)
	part.Setup, part.Work = within(j.Setup, span), within(j.Work, span)
	part.Begin, part.End, part.Leaves = span.From, span.To, span.To
	part.Remarks, part.Heads = slices.Clone(j.Remarks), cmp.Or(need.Count, 1)
	if span.From.After(j.Start) {
		part.Start = span.From
	}
	switch {
	case j.Kind == Run && !span.To.After(j.Start) && j.Begin.Before(j.Start):
		part.Start, part.SetupOnly, part.Remarks = span.From, true, []string{"setup only: " + j.Changeover}
	case span.To.Before(j.End):
		part.Remarks = append(part.Remarks, "hand it over at the end")
	}
	if span.From.After(j.Begin) {
		part.Remarks = append(part.Remarks, "take it over")
	}
	return &part
}

func within(spans []planner.Span, window planner.Span) []planner.Span {
	var inside []planner.Span
	for _, s := range spans {
		if window.From.After(s.From) {
			s.From = window.From
		}
		if window.To.Before(s.To) {
			s.To = window.To
		}
		if s.From.Before(s.To) {
			inside = append(inside, s)
		}
	}
	return inside
}

// Lanes shares the jobs that have a bar out among as few rows as keep them apart: a subcontractor, a
// pool, or one who tends two machines has several at once. There is always one row.
func Lanes(jobs []*Job) [][]*Job {
	lanes := [][]*Job{nil}
	for _, j := range jobs {
		if j.Kind != Run && j.Kind != Cleaning {
			continue
		}
		i := slices.IndexFunc(lanes, func(lane []*Job) bool { return len(lane) == 0 || !lane[len(lane)-1].Leaves.After(j.Begin) })
		if i < 0 {
			i, lanes = len(lanes), append(lanes, nil)
		}
		lanes[i] = append(lanes[i], j)
	}
	return lanes
}

// Staffing is a time in which a pool has so many people at work.
type Staffing struct {
	planner.Span
	People int
}

func (s Staffing) String() string { return fmt.Sprintf("%d at work", s.People) }

// PeopleRow is a row of a chart. It has the jobs of one who is at work, or else a head count.
type PeopleRow struct {
	Jobs      []*Job
	Staffings []Staffing
}

// PeopleRows has a row for each one at work on a list's jobs before a time. Where some jobs take only part of a
// person, more of them run at once than there are people, so there is one row that counts the heads.
func (l *List) PeopleRows(until time.Time) (rows []PeopleRow) {
	jobs := l.Until(until)
	if slices.ContainsFunc(jobs, func(j *Job) bool { return j.Heads != math.Ceil(j.Heads) }) {
		return []PeopleRow{{Staffings: staffingsOf(jobs)}}
	}
	for _, lane := range Lanes(jobs) {
		rows = append(rows, PeopleRow{Jobs: lane})
	}
	return rows
}

// staffingsOf counts the people that the jobs of a list take, from each change in that number to the next.
func staffingsOf(jobs []*Job) []Staffing {
	type event struct {
		at    time.Time
		heads float64
	}
	var events []event
	for _, j := range jobs {
		for _, s := range slices.Concat(j.Setup, j.Work) {
			events = append(events, event{s.From, j.Heads}, event{s.To, -j.Heads})
		}
	}
	slices.SortFunc(events, func(a, b event) int { return a.at.Compare(b.at) })
	var staffings []Staffing
	heads := 0.0
	for i := 1; i < len(events); i++ {
		heads += events[i-1].heads
		const rounding = 1e-6
		s, last := Staffing{planner.Span{From: events[i-1].at, To: events[i].at}, int(math.Ceil(heads - rounding))}, len(staffings)-1
		switch {
		case s.People <= 0 || !s.From.Before(s.To):
		case last >= 0 && staffings[last].People == s.People && staffings[last].To.Equal(s.From):
			staffings[last].To = s.To
		default:
			staffings = append(staffings, s)
		}
	}
	return staffings
}

package live

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

// Bands has the least chance on time of each band that a [Result] counts.
var Bands = [...]float64{0, 0.5, 0.8, 0.9}

// Share is a part of a count.
type Share struct{ Part, Of int }

func (s *Share) add(other Share) { s.Part, s.Of = s.Part+other.Part, s.Of+other.Of }

func (s *Share) count(in bool) {
	if s.Of++; in {
		s.Part++
	}
}

// Result is what came of the days that were played.
type Result struct {
	// Late counts among the orders that fell due.
	Late       Share
	SetupHours float64
	// Told counts the changes that the work lists told the floor of.
	Told int
	// Stayed counts the changeovers planned for the next day that kept their machine and their order overnight.
	Stayed Share
	// OnTime counts among the orders of each band, by the chance that they were given a day ahead.
	OnTime [len(Bands)]Share
	Sales  Sales
	// WrittenOff is what the plans have had thrown away, whatever the units.
	WrittenOff float64
	// Upsets counts each of [Upsets].
	Upsets [upsetKinds]int
	// Refused names the days on which a plan without a search stood in for one that the verifier refused.
	Refused []string
}

// Add adds another result.
func (r *Result) Add(other Result) {
	r.Late.add(other.Late)
	r.Stayed.add(other.Stayed)
	r.SetupHours, r.Told = r.SetupHours+other.SetupHours, r.Told+other.Told
	r.Sales.add(other.Sales)
	r.WrittenOff, r.Refused = r.WrittenOff+other.WrittenOff, append(r.Refused, other.Refused...)
	for i, times := range other.Upsets {
		r.Upsets[i] += times
	}
	for i := range r.OnTime {
		r.OnTime[i].add(other.OnTime[i])
	}
}

type scorer struct {
	Result
	// last is the report on the plan in force.
	last *planner.Report
	// chances has what each order was last given while its Due was a day or more away.
	chances map[string]float64
}

func newScorer() *scorer { return &scorer{chances: map[string]float64{}} }

func (s *scorer) morning(plan *planner.Plan, report *planner.Report, f *floor) {
	if s.last != nil {
		s.Stayed.add(stayed(s.last, report))
		s.countSetups(f)
		for _, list := range shopfloor.FromReport(plan, report).MachineLists {
			s.Told += len(list.Changes)
		}
	}
	s.last = report
	s.noteLosses(plan)
	least := map[string]float64{}
	for _, o := range report.Orders {
		if o.Due.Before(report.Start.AddDate(0, 0, 1)) {
			continue
		}
		// An order that is ready by then is no test of a chance.
		delete(s.chances, o.Name)
		if chance, known := least[o.Name]; o.Chance != nil && (!known || o.Chance.OnTime < chance) {
			least[o.Name] = o.Chance.OnTime
		}
	}
	for order, chance := range least {
		s.chances[order] = chance
	}
}

// noteLosses adds what is thrown away before the next plan can save it, and a plan that was refused.
func (s *scorer) noteLosses(plan *planner.Plan) {
	start := plan.Plant.Settings.PlanStart
	for _, scrap := range plan.Scrap {
		if !scrap.Lost && !scrap.At.After(start.AddDate(0, 0, 1)) {
			s.WrittenOff += scrap.Quantity
		}
	}
	for _, note := range plan.Notes {
		if fault, refused := strings.CutPrefix(note.Message, planner.Refused); refused {
			s.Refused = append(s.Refused, fmt.Sprintf("seed %d, %s:%s", plan.Seed, words.ShortTime(start), fault))
		}
	}
}

// countSetups adds those of the runs that have started since yesterday.
func (s *scorer) countSetups(f *floor) {
	started := map[string]bool{}
	for _, row := range f.plant.Progress {
		started[row.Task] = row.Status != planner.ReportedNotStarted
	}
	for _, t := range s.last.Tasks {
		if !started[t.ID] || t.Status == planner.Running || t.SetupStart.IsZero() {
			continue
		}
		for _, span := range t.Setup {
			s.SetupHours += span.To.Sub(span.From).Hours() * f.stretch(&t.Task, true)
		}
	}
}

// stayed looks for yesterday's changeovers of today in today's plan. On each machine it counts the most that are still in their order.
func stayed(yesterday, today *planner.Report) (share Share) {
	now := map[string]*planner.TaskReport{}
	for i, t := range today.Tasks {
		now[t.ID] = &today.Tasks[i]
	}
	// Each machine has the earliest last start of a rising sequence of each length.
	rising := map[string][]time.Time{}
	for _, t := range yesterday.Tasks {
		if t.SetupStart.Before(today.Start) || !t.SetupStart.Before(today.Start.AddDate(0, 0, 1)) {
			continue
		}
		share.Of++
		is := now[t.ID]
		if is == nil || is.Machine != t.Machine {
			continue
		}
		if at, _ := slices.BinarySearchFunc(rising[t.Machine], is.Start.Add(1), time.Time.Compare); at < len(rising[t.Machine]) {
			rising[t.Machine][at] = is.Start
		} else {
			rising[t.Machine] = append(rising[t.Machine], is.Start)
			share.Part++
		}
	}
	return share
}

// ship counts the orders that have gone in all their lines, and returns them.
func (s *scorer) ship(report *planner.Report) map[string]bool {
	gone, late := map[string]bool{}, map[string]bool{}
	for _, o := range report.Orders {
		all, known := gone[o.Name]
		gone[o.Name], late[o.Name] = (all || !known) && o.Stage == planner.StageShipped, late[o.Name] || o.Late
	}
	for order, all := range gone {
		if all {
			s.judge(order, late[order])
		}
	}
	return gone
}

func (s *scorer) judge(order string, late bool) {
	s.Late.count(late)
	if chance, given := s.chances[order]; given {
		band := len(Bands) - 1
		for Bands[band] > chance {
			band--
		}
		s.OnTime[band].count(!late)
	}
}

// close counts the orders that are overdue on the last morning as late.
func (s *scorer) close() Result {
	overdue := map[string]bool{}
	for _, o := range s.last.Orders {
		if shopfloor.NeedsDecision(o) && !o.Due.IsZero() && !o.Due.After(s.last.Start) && !overdue[o.Name] {
			overdue[o.Name] = true
			s.judge(o.Name, true)
		}
	}
	return s.Result
}

package whatif

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/report"
	"github.com/rollplan/rollplan/planner/internal/timeline"
	"github.com/rollplan/rollplan/planner/internal/verify"
)

const (
	// trialShare is the share of the time limit that one search of a trial takes.
	trialShare = 0.2
	// worthwhile is the least share of a time that counts as a difference.
	worthwhile = 0.05
	mostNames  = 8
)

// Trial is a verified plan for the plant with some proposals carried out.
type Trial struct {
	Proposals []*Proposal
	Plan      *model.Plan
	// promised trials were held to the dates of the base, and are measured against that.
	promised bool
}

// Action says all that the trial changes.
func (t *Trial) Action() string {
	var actions []string
	for _, p := range t.Proposals {
		actions = append(actions, p.Action)
	}
	return cmp.Or(strings.Join(actions, " "), "Search for longer, with nothing changed.")
}

// Study holds what the trials of one plan share. More search alone improves a plan, and a proposal must
// not get the credit. So the unchanged plant is searched first, each trial sets out from that plan,
// and the unchanged plant is searched on from it for as long.
type Study struct {
	Base
	// outset is the plan that trials set out from, and again the one that was searched on from it.
	outset, again *model.Plan
	// best is the best plan known for the unchanged plant.
	best *model.Plan
	// named has the keys of the names that proposals have been given.
	named map[string]bool
}

// NewStudy searches nothing yet.
func NewStudy(base Base) *Study { return &Study{Base: base, best: base.Plan, named: map[string]bool{}} }

// prepare searches the unchanged plant, unless that has been done.
func (s *Study) prepare(replan Replan) error {
	if s.again != nil {
		return nil
	}
	outset, err := s.search(replan, s.plant(), s.Plan, trialShare)
	if err != nil {
		return err
	}
	again, err := s.search(replan, s.plant(), outset, trialShare)
	if err != nil {
		return err
	}
	s.outset, s.again = outset, again
	s.consider(outset)
	s.consider(again)
	return nil
}

// search returns a plan whose plant is the one given, so that its settings are not those of a short search.
func (s *Study) search(replan Replan, plant *model.Plant, from *model.Plan, share float64) (*model.Plan, error) {
	plan, err := replan(plant, from, share)
	if err != nil {
		return nil, err
	}
	plant.Settings.Method = plan.Plant.Settings.Method
	return under(plant, plan), nil
}

func (s *Study) consider(plan *model.Plan) {
	if compareLateness(report.Measure(plan), report.Measure(s.best)) <= 0 {
		s.best = plan
	}
}

// Try plans with some proposals carried out.
func (s *Study) Try(replan Replan, proposals ...*Proposal) (*Trial, error) {
	return s.try(replan, trialShare, proposals...)
}

func (s *Study) try(replan Replan, share float64, proposals ...*Proposal) (*Trial, error) {
	if err := s.prepare(replan); err != nil {
		return nil, err
	}
	plan, err := s.search(replan, Apply(s.Plan.Plant, proposals...), s.outset, share)
	if err != nil {
		return nil, err
	}
	// A plan that does not need its proposals shows what the unchanged plant can do. A plan's own
	// stock has its deliveries in it, so the verifier would not miss those.
	sameDates := slices.EqualFunc(plan.Plant.Deliveries, s.Plan.Plant.Deliveries, func(a, b model.Delivery) bool { return a.Date.Equal(b.Date) })
	if plain := under(s.outset.Plant, plan); sameDates && len(verify.Plan(plain)) == 0 {
		s.consider(plain)
	}
	return &Trial{Proposals: proposals, Plan: plan}, nil
}

// Unchanged returns the best plan of the unchanged plant as a trial, or nil until that has been searched.
func (s *Study) Unchanged() *Trial {
	if s.again == nil {
		return nil
	}
	return &Trial{Plan: s.best}
}

// Verdict is what a trial gains and costs.
type Verdict struct {
	// With has the trial's figures, and Without those that they are measured against.
	With, Without model.KPIs
	// Effect words what it does to lateness, and names the orders.
	Effect string
	// searches are of the unchanged plant. How far they differ is the search's own spread.
	searches []model.KPIs
}

// Difference is by how much a figure is higher in the trial. It is zero within the search's own
// spread, and for a time within a twentieth.
func (v Verdict) Difference(of func(model.KPIs) float64, isTime bool) float64 {
	const rounding = 1e-3
	without := of(v.Without)
	least, most := without, without
	for _, k := range v.searches {
		least, most = min(least, of(k)), max(most, of(k))
	}
	spread := most - least + rounding
	if isTime {
		spread = max(spread, worthwhile*math.Abs(without))
	}
	if by := of(v.With) - without; math.Abs(by) > spread {
		return by
	}
	return 0
}

// lateness is the first difference in the figures that matter most.
func (v Verdict) lateness() float64 {
	return cmp.Or(
		v.Difference(func(k model.KPIs) float64 { return float64(k.UnplannedOrders) }, false),
		v.Difference(func(k model.KPIs) float64 { return float64(k.MissedDeadlines) }, false),
		v.Difference(func(k model.KPIs) float64 { return k.LateWeight }, false),
		v.Difference(func(k model.KPIs) float64 { return k.WeightedTardiness }, true))
}

// Helps reports that the trial is less late.
func (v Verdict) Helps() bool { return v.lateness() < 0 }

// Judge measures a trial against the best that is known so far of the unchanged plant.
func (s *Study) Judge(t *Trial) Verdict {
	// The unchanged plant gets the trial's due times, so that moving one is no gain in itself.
	dated := func(plan *model.Plan) *model.Plan {
		plant := *plan.Plant
		plant.Orders = t.Plan.Plant.Orders[:len(plant.Orders)]
		return under(&plant, plan)
	}
	against, v := s.Plan, Verdict{With: report.Measure(t.Plan)}
	if !t.promised && len(t.Proposals) > 0 {
		against, v.searches = dated(s.best), []model.KPIs{report.Measure(dated(s.outset)), report.Measure(dated(s.again))}
	}
	v.Without = report.Measure(against)
	v.Effect = v.describe(lateOrders(s.Plan), lateOrders(against), lateOrders(t.Plan))
	return v
}

// describe takes the late orders of the base, of the plan that the trial is measured against, and of the trial.
func (v Verdict) describe(base, without, with []string) string {
	text := "No difference in lateness."
	if v.lateness() != 0 {
		text = fmt.Sprintf("Late orders: %d instead of %d.", v.With.LateOrders, v.Without.LateOrders)
		if v.With.LateOrders == v.Without.LateOrders {
			text = fmt.Sprintf("Late orders: still %d.", v.With.LateOrders)
		}
		text += fmt.Sprintf(" Hours late in all, by weight: %.1f instead of %.1f.", v.With.WeightedTardiness/60, v.Without.WeightedTardiness/60)
		if v.With.MissedDeadlines != v.Without.MissedDeadlines {
			text += fmt.Sprintf(" Missed deadlines: %d instead of %d.", v.With.MissedDeadlines, v.Without.MissedDeadlines)
		}
		if v.With.UnplannedOrders != v.Without.UnplannedOrders {
			text += fmt.Sprintf(" Orders not planned: %d instead of %d.", v.With.UnplannedOrders, v.Without.UnplannedOrders)
		}
	} else if v.With.LateOrders > 0 || v.Without.LateOrders > 0 {
		text = "No difference in lateness, beyond what one search differs from another."
	}
	// An order that more search alone puts on time is not saved by the trial.
	saved := slices.DeleteFunc(except(base, with), func(name string) bool { return !slices.Contains(without, name) })
	if len(saved) > 0 && v.Helps() {
		text += " It saves " + words.Some(saved, mostNames) + "."
	}
	if lost := except(with, base); len(lost) > 0 {
		text += " Now late: " + words.Some(lost, mostNames) + "."
	}
	return words.Line(text)
}

// lateOrders names the orders that are late or not planned.
func lateOrders(plan *model.Plan) (names []string) {
	for _, o := range timeline.New(plan).Orders {
		if slices.ContainsFunc(o.Lines, func(l *timeline.Line) bool { return l.Late() || !l.Complete() }) {
			names = append(names, o.Name)
		}
	}
	return names
}

func except(names, others []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(others, name) })
}

func compareLateness(a, b model.KPIs) int {
	return cmp.Or(cmp.Compare(a.UnplannedOrders, b.UnplannedOrders), cmp.Compare(a.MissedDeadlines, b.MissedDeadlines),
		cmp.Compare(a.LateWeight, b.LateWeight), cmp.Compare(a.WeightedTardiness, b.WeightedTardiness))
}

// under returns a plan's tasks as a plan for another plant.
func under(plant *model.Plant, plan *model.Plan) *model.Plan {
	other := *plan
	other.Plant, other.Bound = plant, nil
	return &other
}

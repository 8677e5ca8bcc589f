package whatif

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// Proposal is a change that the planner could make to the workbook. It adds rows at the end of
// sheets and changes cells, and never removes a row.
type Proposal struct {
	// Action says all that it changes, in whole sentences.
	Action string
	// apply may change the rows of the plant, but not the lists within them.
	apply func(*model.Plant)
	// copies reports that it copies a calendar, and so must follow the proposals that add shifts to one.
	copies bool
	// spare, if set, returns the least of the proposal that is enough.
	spare func(enough func(*Proposal) bool) *Proposal
}

// Apply returns a copy of a plant with some proposals carried out.
func Apply(plant *model.Plant, proposals ...*Proposal) *model.Plant {
	p := *plant
	p.Orders, p.Machines, p.Shifts = slices.Clone(p.Orders), slices.Clone(p.Machines), slices.Clone(p.Shifts)
	p.Resources, p.Downtime, p.Deliveries = slices.Clone(p.Resources), slices.Clone(p.Downtime), slices.Clone(p.Deliveries)
	p.Recipes, p.Bins, p.Changeovers = slices.Clone(p.Recipes), slices.Clone(p.Bins), slices.Clone(p.Changeovers)
	for _, copies := range []bool{false, true} {
		for _, proposal := range proposals {
			if proposal.copies == copies {
				proposal.apply(&p)
			}
		}
	}
	return &p
}

// Breakdown stops a machine for a time.
func (s *Study) Breakdown(machine string, from, to time.Time) (*Proposal, error) {
	p := &Proposal{
		Action: fmt.Sprintf("%s is down from %s to %s.", machine, words.ShortTime(from), words.ShortTime(to)),
		apply: func(plant *model.Plant) {
			plant.Downtime = append(plant.Downtime, model.Downtime{Machines: []string{machine}, From: from, To: to})
		},
	}
	if len(timeline.New(s.Plan).Expand(machine)) == 0 {
		return nil, fmt.Errorf("there is no machine %q", machine)
	}
	return p, s.checkHours(p, from, to, machine+" is closed or down then anyway")
}

// Overtime adds a shift on one day to some calendars.
func (s *Study) Overtime(calendars []string, from, to time.Time) (*Proposal, error) {
	if to.After(from.AddDate(0, 0, 1)) {
		return nil, errors.New("a shift lasts 24 hours at most")
	}
	year, month, date := from.Date()
	p := &Proposal{
		Action: fmt.Sprintf("Work from %s to %s, with all machines and people on %s.", words.ShortTime(from), words.ShortTime(to), say.All(calendars)),
		apply: func(plant *model.Plant) {
			for _, name := range calendars {
				plant.Shifts = append(plant.Shifts, model.Shift{
					Calendar: name, Date: time.Date(year, month, date, 0, 0, 0, 0, from.Location()),
					From: from.Hour()*60 + from.Minute(), To: to.Hour()*60 + to.Minute(),
				})
			}
		},
	}
	return p, s.checkHours(p, from, to, "that shift adds no hours: its machines and people are at work then anyway, or down")
}

// checkHours refuses a proposal that changes nobody's working hours from Plan start on.
func (s *Study) checkHours(p *Proposal, from, to time.Time, why string) error {
	if !to.After(from) {
		return errors.New("the end must be after the start")
	}
	if !to.After(s.start()) {
		return fmt.Errorf("that is over by Plan start, %s, so it changes no hours", say.Time(s.start()))
	}
	open := func(plant *model.Plant) (minutes float64) {
		tl := timeline.New(&model.Plan{Plant: plant})
		window := timeline.Span{From: max(0, tl.Minute(from)), To: tl.Minute(to)}
		for _, m := range tl.Machines {
			minutes += float64(timeline.Within(timeline.Open(window, []*timeline.Machine{m}), window))
		}
		for _, r := range tl.Resources {
			for _, duty := range r.OnDuty(window) {
				minutes += duty.Units * float64(duty.To-duty.From)
			}
		}
		return minutes
	}
	if open(Apply(s.Plan.Plant, p)) == open(s.Plan.Plant) {
		return errors.New(why)
	}
	return nil
}

// mostWeeks is how often an order may repeat.
const mostWeeks = 52

// Weekly adds an order for each of so many weeks, the first with the Due given. Their names end in the week's number.
func (s *Study) Weekly(order model.Order, weeks int) (*Proposal, error) {
	if weeks < 2 || weeks > mostWeeks {
		return nil, fmt.Errorf("an order can repeat for 2 to %d weeks", mostWeeks)
	}
	if !order.Due.After(s.start()) {
		return nil, fmt.Errorf("the first order must be due after Plan start, %s", say.Time(s.start()))
	}
	taken, stem := s.orderNames(), cmp.Or(order.Name, "Weekly")
	orders := make([]model.Order, weeks)
	for week := range orders {
		orders[week] = order
		orders[week].Due = order.Due.AddDate(0, 0, 7*week)
		orders[week].Name = s.freeName(taken, func(n int) string { return fmt.Sprint(stem, " ", n) })
	}
	return &Proposal{
		Action: fmt.Sprintf("Take %s each week for %d weeks, the first due %s, as orders %s to %s.",
			s.amount(order), weeks, words.Due(order.Due), orders[0].Name, orders[weeks-1].Name),
		apply: func(plant *model.Plant) { plant.Orders = append(plant.Orders, orders...) },
	}, nil
}

// book adds an order that has been promised. It takes the place of another booking of the same enquiry.
func (s *Study) book(order model.Order) *Proposal {
	return &Proposal{
		Action: fmt.Sprintf("Take %s, due %s, as order %q with a Deadline.", s.amount(order), words.Due(order.Due), order.Name),
		apply: func(plant *model.Plant) {
			plant.Orders = append(slices.DeleteFunc(plant.Orders, func(o model.Order) bool { return o.Name == order.Name }), order)
		},
	}
}

func (s *Study) amount(order model.Order) string {
	unit := ""
	for _, p := range s.Plan.Plant.Products {
		if model.Key(p.Name) == model.Key(order.Product) {
			unit = p.Unit
		}
	}
	return words.Amount(order.Quantity, unit) + " of " + order.Product
}

// orderNames has the keys of the orders that the plant or the plan in force knows.
func (b Base) orderNames() map[string]bool {
	taken := map[string]bool{}
	for _, o := range slices.Concat(b.Plan.Plant.Orders, b.Plan.Plant.Closed) {
		taken[model.Key(o.Name)] = true
	}
	for _, name := range b.Plan.Retired {
		taken[model.Key(name)] = true
	}
	if b.Previous != nil {
		for _, t := range b.Previous.Tasks {
			taken[model.Key(t.Order)] = true
		}
	}
	return taken
}

// freeName returns the first name of a series that is not taken, and that no other proposal has, so that any can be combined.
func (s *Study) freeName(taken map[string]bool, nth func(n int) string) string {
	for n := 1; ; n++ {
		if key := model.Key(nth(n)); !taken[key] && !s.named[key] {
			s.named[key] = true
			return nth(n)
		}
	}
}

// Package jobs turns orders into the solver's problem, and its solution into tasks and flows.
//
// Each line of an order is netted against stock in order of urgency and cut into lots, level by
// level down its hierarchy. Work that is carried from an earlier plan is taken as it stands, and
// only the rest is made. Where the solver finds no room for a lot, [Maker.Mend] changes the way
// its line is cut, or gives the line up with a reason, and the problem is built again.
package jobs

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

const (
	none  = solver.None
	noise = index.Noise
)

// Line is a row of Orders.
type Line struct {
	*model.Order
	// Owner numbers its order, and Number counts that order's rows from 1.
	Owner, Number int
	Makes         int
	// Earliest and Latest are its release and its due time, in minutes.
	Earliest, Latest int

	cut   cut
	tried attempts
	// reason says why the line has been given up.
	reason string
}

// Maker makes the lots of one plant, and remembers what has been tried.
type Maker struct {
	Plant *index.Plant
	Clock index.Clock
	// Lines follow the rows of Orders.
	Lines []Line
	// Edited reports that the carried tasks are all the work, and that their machines beat any pins.
	Edited bool

	orders []solver.Order
	// rank is each product's place from the top of the hierarchy down.
	rank []int
	// lean marks scarce inputs of which no waste allowance is set aside before every order has
	// had its share. An entry that is false has been tried in vain.
	lean map[int]bool
	// stretch multiplies the horizon.
	stretch int
	// noTargets makes nothing for stock.
	noTargets bool
}

// NewMaker prepares to make lots for a plant that has passed validation.
func NewMaker(p *index.Plant, clock index.Clock) *Maker {
	m := &Maker{Plant: p, Clock: clock, lean: map[int]bool{}, stretch: 1}
	var names index.Names
	var rows []int
	for i := range p.Typed.Orders {
		o := &p.Typed.Orders[i]
		l := Line{Order: o, Owner: names.Add(o.Name), Makes: p.ProductNames.Find(o.Product), Latest: solver.Forever}
		if l.Owner == len(rows) {
			rows, m.orders = append(rows, 0), append(m.orders, solver.Order{})
		}
		rows[l.Owner]++
		l.Number = rows[l.Owner]
		m.orders[l.Owner].Weight = max(m.orders[l.Owner].Weight, index.Or(o.Weight, 1))
		if !o.Release.IsZero() {
			l.Earliest = max(0, clock.Minute(o.Release))
		}
		if !o.Due.IsZero() {
			l.Latest = clock.Minute(o.Due)
		}
		m.Lines = append(m.Lines, l)
	}
	return m
}

// GiveUp lists whatever the carried work leaves of a line as unplanned.
func (l *Line) GiveUp(reason string) { l.reason = reason }

// byUrgency lists the lines in the order in which they get stock.
func (m *Maker) byUrgency() []int {
	lines := make([]int, len(m.Lines))
	for i := range lines {
		lines[i] = i
	}
	firm := func(l *Line) int {
		if l.Deadline && l.Latest != solver.Forever {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(lines, func(i, j int) int {
		a, b := &m.Lines[i], &m.Lines[j]
		return cmp.Or(cmp.Compare(firm(a), firm(b)), cmp.Compare(a.Latest, b.Latest),
			cmp.Compare(m.orders[b.Owner].Weight, m.orders[a.Owner].Weight), cmp.Compare(a.Earliest, b.Earliest))
	})
	return lines
}

// Build makes the problem for the carried work and all that is still to make.
// Its error is a [model.InputError].
func (m *Maker) Build(carried *Carried) (*Work, error) {
	m.rank = make([]int, len(m.Plant.Products))
	for place, n := range m.Plant.TopDown() {
		m.rank[n] = place
	}
	var w *Work
	for known := -1; known != len(m.lean); {
		known, w = len(m.lean), newWork(m, carried)
		w.addCarried()
		for _, line := range m.byUrgency() {
			w.addLine(line)
		}
	}
	w.topUpSpares()
	w.addAlternatives()
	w.addStockTargets()
	if len(w.errors) == 0 {
		w.nameTasks()
		w.applyPins()
		w.keepPromises()
		w.commit()
		w.checkPins()
	}
	if len(w.errors) > 0 {
		return nil, &model.InputError{Problems: w.errors}
	}
	return w, nil
}

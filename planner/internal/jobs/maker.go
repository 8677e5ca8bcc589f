// Package jobs turns orders into the solver's problem, and its solution into tasks and flows.
//
// Each line of an order is netted against stock in order of urgency and cut into lots, level by
// level down its hierarchy. What several orders may share waits in a pool, and is made when all
// have asked. Work in the opening state is taken as it stands, and only the rest is made. Where the
// solver finds no room for a lot, [Work.Repair] changes the way that its line is cut, or gives the
// line up with a reason, and the problem is built again.
package jobs

import (
	"maps"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

const (
	none  = solver.None
	noise = index.Noise
)

// Maker makes the lots of one plant, and remembers what has been tried.
type Maker struct {
	*index.Demand
	// OutOfTime, if set, reports that the time for finding room is up. Any thread may call it.
	OutOfTime func() bool
	// tried follows the lines.
	tried []attempts
	// topDown lists the products from the top of the hierarchy down, and rank is each one's place.
	topDown, rank []int
	// scarce marks inputs of which no waste allowance is set aside before every order has had its
	// share. An entry that is false has been tried in vain.
	scarce map[int]bool
	// stretch multiplies the horizon.
	stretch int
	// noTargets makes nothing for stock.
	noTargets bool
	narrowing Narrowing
	// plainLots has the largest lot of each product in the first lots that found no room.
	plainLots map[int]float64
	// cleared has the bins whose leftovers are thrown away, since an order could not be made otherwise.
	cleared []int
}

// NewMaker prepares to make the lots for some orders.
func NewMaker(d *index.Demand) *Maker {
	return &Maker{Demand: d, tried: make([]attempts, len(d.Lines)), scarce: map[int]bool{}, plainLots: map[int]float64{}, stretch: 1}
}

// Clone returns a maker that can build at the same time as this one.
func (m *Maker) Clone() *Maker {
	clone := *m
	clone.tried, clone.scarce = slices.Clone(m.tried), maps.Clone(m.scarce)
	clone.plainLots = maps.Clone(m.plainLots)
	return &clone
}

// Build makes the problem for the work of a state and all that is still to make.
// Its error is a [model.InputError].
func (m *Maker) Build(state *opening.State, choices Choices) (*Work, error) {
	if len(m.rank) != len(m.Plant.Products) {
		m.topDown, m.rank = m.Plant.TopDown(), make([]int, len(m.Plant.Products))
		for place, n := range m.topDown {
			m.rank[n] = place
		}
	}
	w := m.addOrders(state, choices)
	w.topUpSpares()
	if choices.mostTasks == 0 {
		w.addAlternatives()
		w.addStockTargets()
	}
	if len(w.errors) == 0 {
		w.nameTasks()
		w.applyPins()
		if w.separatePinned() {
			return m.Build(state, choices)
		}
		w.keepPromises()
		w.commit()
		w.checkPins()
	}
	if len(w.errors) > 0 {
		return nil, &model.InputError{Problems: w.errors}
	}
	return w, nil
}

// addOrders makes the lots of all lines. It starts again whenever it learns something that the
// lines before should have known.
func (m *Maker) addOrders(state *opening.State, choices Choices) *Work {
	refused, reconsidered := map[int]string{}, map[int]int{}
	var unwanted map[int]float64
	for {
		known := len(m.scarce)
		w := newWork(m, state, choices)
		w.refused, w.reconsidered, w.unwanted = refused, reconsidered, unwanted
		w.addCarried()
		for _, line := range m.ByUrgency() {
			w.addLine(line)
		}
		w.addSharedLots()
		if (w.refusing || known != len(m.scarce)) && len(w.errors) == 0 {
			unwanted = nil
			continue
		}
		if unwanted != nil {
			return w
		}
		unwanted = w.unwantedCoProducts()
		if len(unwanted) == 0 {
			return w
		}
	}
}

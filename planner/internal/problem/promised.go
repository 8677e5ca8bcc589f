package problem

import (
	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/chance"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// HoldDates gives each line that the plan in force has late the date that it has there. A line with a new Due has none.
func (p *Problem) HoldDates(inForce *model.Plan) {
	if inForce == nil {
		return
	}
	was := timeline.New(inForce)
	for n, i := range p.lines {
		if i == none {
			continue
		}
		row := p.demand.Lines[i].Order
		order := was.Order(row.Name)
		if order == nil {
			continue
		}
		for _, l := range order.Lines {
			if l.Late() && l.Product == was.Product(row.Product) && l.Row.Due.Equal(row.Due) {
				p.Lines[n].Promised = max(p.Lines[n].Promised, p.clock.Minute(was.Time(l.Ready)))
			}
		}
	}
}

// ExpectOverruns tells the solver how far each machine may fall behind, by what the plan in force has learned.
func (p *Problem) ExpectOverruns(inForce *model.Plan) {
	var paces []model.Pace
	if inForce != nil {
		paces = inForce.Paces
	}
	for m := range p.Machines {
		p.Machines[m].Overrun = chance.Overrun(p.plant.Typed.Machines[m].Name, p.plant.Typed.Settings.Variation, paces)
	}
}

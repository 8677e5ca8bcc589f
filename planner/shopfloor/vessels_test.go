package shopfloor

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/planner"
)

// cellar brews for an hour from 07:00, ferments for two, and after an hour's wait packs for one.
func cellar() *planner.Plan {
	task := func(id, product string, step float64, machine, batch string, start, end int) planner.Task {
		return planner.Task{ID: id, Product: product, Step: step, Machine: machine, Batch: batch, Quantity: 30, Start: at(start), End: at(end), Status: planner.Frozen}
	}
	return &planner.Plan{
		Plant: &planner.Plant{
			Settings: planner.Settings{PlanStart: at(0)},
			Machines: []planner.Machine{{Name: "Brewhouse"}, {Name: "FV1", Vessel: true}, {Name: "Line"}},
			Products: []planner.Product{{Name: "Pale"}, {Name: "Keg", MadeFrom: "Pale"}},
			Recipes: []planner.Recipe{
				{Product: "Pale", Step: 1, Machines: []string{"Brewhouse"}, Fixed: new(60.0)}, {Product: "Pale", Step: 2, Machines: []string{"FV1"}, Fixed: new(120.0)},
				{Product: "Keg", Step: 1, Machines: []string{"Line"}, Fixed: new(60.0)},
			},
		},
		Tasks: []planner.Task{task("brew", "Pale", 1, "Brewhouse", "B1", 60, 120), task("ferment", "Pale", 2, "FV1", "B1", 120, 240), task("pack", "Keg", 1, "Line", "", 300, 360)},
		Flows: []planner.Flow{
			{From: "brew", To: "ferment", Product: "Pale", Quantity: 30}, {From: "ferment", To: "pack", Product: "Pale", Quantity: 30}, {From: "pack", Product: "Keg", Quantity: 30},
		},
	}
}

func TestTheListsNameTheTankAndTheBatch(t *testing.T) {
	p := Describe(cellar())
	brew, ferment, pack := p.MachineLists[0].Jobs[0], p.MachineLists[1].Jobs[0], p.MachineLists[2].Jobs[0]
	assert.Equal(t, "into FV1", brew.Route())
	assert.Equal(t, []string{"filled from Mon 07:00", "stays on until Mon 12:00"}, ferment.Remarks)
	assert.Equal(t, "from FV1", pack.Route())
	assert.Equal(t, []string{"uses B1"}, pack.Remarks)
	assert.Equal(t, byFamily, p.ColourBy, "work for stock has no order to be coloured by")
}

func TestAVesselIsLoadedForAsLongAsItIsTaken(t *testing.T) {
	p := Describe(cellar())
	assert.InDelta(t, 5.0/6, p.Machines[1].Use.Busy(), 1e-9)
	assert.Equal(t, "FV1", p.Workloads[1].Name)
	week := p.Workloads[1].Weeks[0]
	assert.Equal(t, []float64{300, 180}, []float64{week.Planned, week.Needed})
}

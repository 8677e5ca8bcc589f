package planner_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/planner"
)

func TestAdviseAPersonOrASkill(t *testing.T) {
	// Two presses and two jobs for the one who can work them, while another stands by.
	plant := pressShop([2]float64{3, 4}, [2]float64{3, 4})
	plant.Machines = append(plant.Machines, planner.Machine{Name: "Press 2", Rate: 1})
	plant.Recipes[0].Machines, plant.Recipes[0].Needs = []string{"Press", "Press 2"}, []string{"Pressing"}
	plant.Resources = []planner.Resource{{Name: "Operator A", Skills: []string{"Pressing"}}, {Name: "Operator B", Skills: []string{"Packing"}}}
	actions, _ := adviceFor(t, plant, briefly)
	assert.Subset(t, actions, []string{"Get one more person, with the skills of Operator A.", "Train Operator B in Pressing."})
}

func TestAdviseAnEarlierDelivery(t *testing.T) {
	plant := pressShop([2]float64{3, 48})
	plant.Products = []planner.Product{{Name: "Part", MadeFrom: "Sheet"}}
	plant.Deliveries = []planner.Delivery{{Product: "Sheet", Quantity: 3, Date: hoursOn(50), Reference: "PO 7"}}
	actions, late := adviceFor(t, plant, briefly)
	assert.Equal(t, []string{"Have the 3 of Sheet (PO 7) delivered by Sat 6 Mar 10:00 instead of Sun 7 Mar 10:00."}, actions)
	assert.Equal(t, []int{0}, late)
}

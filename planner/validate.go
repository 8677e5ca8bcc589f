package planner

import (
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/validate"
)

// Validate returns what is wrong or suspect across the cells and sheets of a plant: unknown names,
// missing times, cycles, and sizes beyond the limits. Only a problem of severity [Error] stops a plan.
func Validate(plant *Plant) []Problem {
	return validate.Plant(index.New(plant), Options{}.settle(plant.Settings).PlanStart)
}

package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rollplan/rollplan/solver"
)

// A rule of one's own: the critical ratio, which is the time left for each minute of work left.
// Pass the same function as the Rule of planner.Options to plan a workbook with it.
func ExampleRule() {
	criticalRatio := func(c solver.Candidate) float64 {
		return float64(c.Due-c.Now) / float64(max(1, c.Remaining))
	}

	// One machine, and three orders of one task each.
	problem := &solver.Problem{
		Machines:   []solver.Machine{{Family: solver.None}},
		Objectives: []solver.Objective{solver.MaxLateness},
	}
	for i, order := range []struct{ minutes, due int }{{10, 60}, {50, 75}, {20, 90}} {
		mode := solver.Mode{Machine: 0, Fixed: float64(order.minutes), Yield: 1, MaxWait: solver.None}
		problem.Steps = append(problem.Steps, solver.Step{Modes: []solver.Mode{mode}})
		problem.Orders = append(problem.Orders, solver.Order{Weight: 1})
		problem.Lines = append(problem.Lines, solver.Line{Order: i, Due: order.due, Splits: 1})
		problem.Tasks = append(problem.Tasks, solver.Task{Line: i, Lot: i, Step: i, Quantity: 1})
		problem.Links = append(problem.Links, solver.Link{From: i, To: solver.None, Line: i, Quantity: 1})
	}

	solution, err := solver.Solve(context.Background(), problem, solver.Options{Rule: criticalRatio})
	if err != nil {
		log.Fatal(err)
	}
	for i, task := range solution.Tasks {
		fmt.Printf("order %d runs from %d to %d\n", i, task.Start, task.End)
	}
	// Output:
	// order 0 runs from 50 to 60
	// order 1 runs from 0 to 50
	// order 2 runs from 60 to 80
}

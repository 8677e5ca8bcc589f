package dispatch

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Candidate is a task that waits for a machine that has come free. Times are minutes from the plan's start.
type Candidate struct {
	// Task and Machine are indices into the problem.
	Task, Machine int
	// Now is the time of the decision, and Ready is when the task joined the queue.
	Now, Ready int
	// Minutes is its run on this machine, and Setup the setup that it would need first.
	Minutes, Setup int
	// Remaining is Minutes and the longest chain of work that follows.
	Remaining int
	// Due is its order line's due time, and OperationDue the latest end that leaves time for
	// the work that follows. Both are Forever if there is none.
	Due, OperationDue int
	// Weight is its order's.
	Weight float64
	// MeanMinutes and MeanSetup are averages over all the tasks that the machine could run.
	MeanMinutes, MeanSetup float64
}

// Rule ranks the tasks in a queue: the lowest priority value runs first.
type Rule struct {
	Name     string
	Priority func(Candidate) float64
	// Static says that Priority reads neither Now nor Setup, so that a task is ranked only once.
	Static bool
	// Waits lets a machine take a task that has yet to arrive, and stand idle until it does.
	Waits bool
}

// Rules returns the built-in rules.
func Rules() []Rule {
	return []Rule{
		{Name: "edd", Static: true, Priority: func(c Candidate) float64 { return float64(c.Due) }},
		{Name: "operation-edd", Static: true, Priority: func(c Candidate) float64 { return float64(c.OperationDue) }},
		{Name: "spt", Static: true, Priority: func(c Candidate) float64 { return float64(c.Minutes) }},
		{Name: "lpt", Static: true, Priority: func(c Candidate) float64 { return -float64(c.Minutes) }},
		{Name: "wspt", Static: true, Priority: func(c Candidate) float64 { return -weightPerMinute(c) }},
		{Name: "fcfs", Static: true, Priority: func(c Candidate) float64 { return float64(c.Ready) }},
		// Now is the same for the whole queue, so the slack is ranked without it.
		{Name: "minimum-slack", Static: true, Priority: func(c Candidate) float64 { return float64(c.Due - c.Remaining) }},
		{Name: "atc", Priority: atc},
		{Name: "atcs", Priority: atcs},
	}
}

// Named returns one of the built-in rules.
func Named(name string) Rule {
	rules := Rules()
	return rules[slices.IndexFunc(rules, func(r Rule) bool { return r.Name == name })]
}

// weightPerMinute counts a run of no time as a short one.
func weightPerMinute(c Candidate) float64 { return c.Weight / max(0.5, float64(c.Minutes)) }

// atc is the apparent tardiness cost (Vepsalainen and Morton 1987), as a negated logarithm,
// which keeps tasks with much slack apart where the cost itself would round to zero.
func atc(c Candidate) float64 {
	const lookAhead = 2
	slack := model.Forever
	if c.OperationDue != model.Forever {
		slack = max(0, c.OperationDue-c.Minutes-c.Now)
	}
	return float64(slack)/(lookAhead*max(1, c.MeanMinutes)) - math.Log(weightPerMinute(c))
}

// atcs adds the setup term of Lee, Bhaskaran and Pinedo (1997).
func atcs(c Candidate) float64 {
	const setupScale = 0.5
	return atc(c) + float64(c.Setup)/(setupScale*max(1, c.MeanSetup))
}

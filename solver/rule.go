package solver

import "github.com/rollplan/rollplan/solver/internal/dispatch"

// Rule is a dispatching rule of one's own. Whenever a machine is free, the waiting task with the
// lowest value runs next; ties go to the task that comes first in the problem, and NaN goes last.
//
// The rule may be called many times for a task. In a queue of more than 64 tasks, only the best
// of each setup family is valued again at every decision, and the others every so often.
type Rule func(Candidate) float64

// Candidate is what a [Rule] knows of a waiting task. Times are minutes from the plan's start.
//
//   - Task, Machine: indices into the problem
//   - Now, Ready: the time of the decision, and when the task joined the queue
//   - Minutes, Setup: its run on this machine, and the setup that it would need first
//   - Remaining: Minutes and the longest chain of work that follows
//   - Due, OperationDue: its order line's due time, and the latest end that leaves time for the
//     work that follows; [Forever] if there is none
//   - Weight: its order's
//   - MeanMinutes, MeanSetup: averages over all the tasks that the machine could run
type Candidate = dispatch.Candidate

// Package opening holds the state of a plant at Plan start: what is done, running and frozen, what
// each machine is set up for, and every quantity with its place, its age and whom it is for.
// A fresh plan and one that carries on from another start from the same value.
package opening

import (
	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// None is a missing task, line or bin.
const None = solver.None

// State is what a plan starts from. Each task that is not Fixed has all of its inputs, and some
// use for its output.
type State struct {
	// Rolled reports that the stock is that of an earlier plan, not the typed one.
	Rolled bool
	// Edited reports that the tasks are all the work, and that their machines beat any pins.
	// Unmade then says why each line gets no more than they deliver.
	Edited bool
	Unmade map[int]string
	// Stock includes what Flows draw on it, and what has yet to arrive.
	Stock []Stock
	// Tasks are in order of start.
	Tasks []Task
	Flows []Flow
	// History has the flows that are over. They pass into the plan as they are.
	History []model.Flow
	// Dropped are the tasks that were not taken over. New tasks for the same work inherit their
	// ids and stay near their places.
	Dropped []Task
	// Retired has the ids of done tasks that are no longer listed. No new task gets one.
	Retired []string
	// Scrap is lost whatever is planned.
	Scrap []model.Scrap
	// Families has the family of each machine that has worked since its Set up for was typed.
	Families map[int]int
	// Wear and Mounts are what the done tasks have left.
	Wear   []model.Wear
	Mounts []model.Mount
	// Emptied has the last use of each bin that has been emptied.
	Emptied map[int]LastUse
	// Short marks the lines for which some task has made less than was planned.
	Short map[int]bool
	// LeftOut marks the lines that the earlier plan could not make.
	LeftOut map[int]bool
}

// Place is a product of one age, in a bin or, with None, outside.
type Place struct {
	Product, Bin int
	netting.Dates
}

// Stock is a quantity of a finished or bought-in product that no task in the plan has made.
type Stock struct {
	Place
	Quantity float64
}

// LastUse is the material that a bin held last, and until when.
type LastUse struct {
	Material, Until int
}

// mixed is the material of a bin that has to be cleaned before any other.
const mixed = solver.Forever

// And returns the last use of a bin after a further one. Two materials within one cleaning leave it fit for neither.
func (u LastUse) And(other LastUse, cleaning int) LastUse {
	if other.Until < u.Until {
		u, other = other, u
	}
	if u.Material != other.Material && u.Until+cleaning > 0 {
		other.Material = mixed
	}
	return other
}

// Task is a task of an earlier plan.
type Task struct {
	model.Task
	Keep solver.Keep
	// Line is the row of Orders that it works for, the most urgent if there are several, or None.
	Line int
	// Promised marks frozen work that has lost its place. It starts no sooner than it was to,
	// and as soon after as it can.
	Promised bool
	// After is the task that it follows back to back, or None.
	After int
	// Steps are the positions of the steps that its output has had, in order, or nil if that is finished.
	Steps []int
}

// Flow is a quantity on its way from a task, or from stock, to a task or a line. With neither it is free.
type Flow struct {
	From, To, Line int
	// Place has dates only for stock.
	Place
	// Material is the solver's number for it, which tells unfinished work from finished.
	Material int
	Quantity float64
	// Route is as in [solver.Passage].
	Route int
	// Owner is the line that has the first claim on it if it is free, or None.
	Owner int
	// Spare is the waste allowance that was made with it, and is cleared out with it.
	Spare float64
	// Surplus reports that it is free, and leaves its bin when the last draw on its lot ends.
	// Drawn reports that some draw on that lot is over.
	Surplus, Drawn bool
	// Cause says why it is free, if it was not meant to be.
	Cause string
	// Perishing reports that the task which it was for cannot start before it is too old, or that
	// the earlier plan was to throw it away.
	Perishing bool
	// Lot is positive if it has no source yet. Flows with the same Lot came from one in the earlier plan.
	Lot int
}

// Conflict is a task that cannot be placed from a state.
type Conflict struct {
	// Task is the id of the task, and Carried reports that it is one of the state's.
	Task    string
	Carried bool
	// Sources are the state's tasks that feed it and cannot move.
	Sources []string
	// From is the task at the other end of the flow at fault, if there is one.
	From string
	// Machines are those that can run it.
	Machines []int
	Obstacle solver.Obstacle
	// Reason says what stood in the way, in plain words.
	Reason string
}

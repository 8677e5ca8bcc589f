package replay

import (
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

// State is a plant at Plan start. Nothing changes it once it is made.
type State struct {
	// Carried reports that it comes from an earlier plan, so that the typed stock is not the stock.
	Carried bool
	// Begun has the done and running tasks that are still of interest, in order of start.
	Begun []Task
	// Lots are all that is on hand, in the making or on order.
	Lots []Lot
	// Open has the rest of the plan in force, to be booked again, and Allotments what it was to draw and deliver.
	Open       []Task
	Allotments []Allotment
	// Lines follow the demand's.
	Lines []Line
	// Families has what each machine is set up for, and Emptied the last use of each bin.
	Families []int
	Emptied  []LastUse

	// The rest passes into the plan as it is.
	History   []model.Flow
	Moves     []model.Move
	Shipments []model.Shipment
	Scrap     []model.Scrap
	Wear      []model.Wear
	Mounts    []model.Mount
	Notes     []model.Problem

	// Restocked has the materials of which there is more than the plan in force counted on.
	Restocked []int
	// Causes says, by the key of its id, why the day itself has changed a task. OrderCauses does so for the work of an order,
	// and StockCauses for a product of which there is less.
	Causes, OrderCauses, StockCauses map[string]string
	// UsedIDs and UsedBatches are the names that no new task may take.
	UsedIDs, UsedBatches []string
}

// IsQuiet reports that nothing has happened which bears on the open work of the plan in force.
func (s *State) IsQuiet() bool {
	return len(s.Causes)+len(s.StockCauses) == 0 && !slices.ContainsFunc(s.Open, func(t Task) bool { return s.OrderCauses[model.Key(t.Order)] != "" })
}

// Task is a task that has begun, or that is to be booked again.
type Task struct {
	model.Task
	// Makes is the branch or version that has its step, and Position that step's place in the route, or None if it has gone.
	Makes, Position int
	// Mode is nil for work on no machine that the plant has.
	Mode *index.Mode
	// Line is the most urgent line that it was for, or None.
	Line int
	// Firm marks an open task that is frozen. Withdrawn marks one whose orders have gone or shrunk.
	Firm, Withdrawn bool
	// Filled marks an open task whose vessel is being filled for it already.
	Filled bool
	// Remainder marks an open task that makes the rest of one that was cut short.
	Remainder bool
	// SetUp reports that the setup of an open task has gone on as planned until now.
	SetUp bool
	// Short marks an open task that goes on with a lot which has begun, whatever its size.
	Short bool
	// Left is when the lot of a done task left its machine, if that was after its end.
	Left int
	// Cast is positive and the same for tasks that were to run back to back.
	Cast int
}

// Lot is a quantity of one material, of one age, in one place.
type Lot struct {
	// Product is the branch, fork or version that it is. Steps has the positions of the steps that it has had, or is nil if it is finished.
	Product int
	Steps   []int
	// Quantity includes the Draws of running tasks.
	Quantity float64
	Draws    []Draw
	// Bin is None outside bins. Maker is one of the begun tasks, or None.
	Bin, Maker int
	// Made is when its making ended, or Unknown. It can be drawn from Arrives to Expires.
	Made, Arrives, Expires int
	// Blocks reports that it is still on its maker's machine, and InVessel that it keeps that until it has been drawn.
	Blocks, InVessel bool
	// Fixtures stay with it until the step at a position has ended.
	Fixtures      []int
	FixturesUntil int
	// Awaited reports that the plan in force had a task for it.
	Awaited bool
	// Spare is the part that it had none for.
	Spare float64
	// Cause says why it has lost its use, if it has.
	Cause string
}

// Unknown is the age of stock that has none.
const Unknown = -solver.Forever

// Draw is what a running task takes of a lot. One that has been moved on came From another bin.
type Draw struct {
	Task     int
	Quantity float64
	From     int
}

// Allotment is what the plan in force gave to an open task or a line.
type Allotment struct {
	// It comes from a Lot or From an open task, or with neither from loose stock.
	Lot, From int
	// It goes To an open task or to a Line, or with neither it was left over.
	To, Line int
	Material int
	Quantity float64
	Bin      int
}

// Line is what is known of a line beyond its row.
type Line struct {
	// Settled is how much of it has been shipped or, for a work order, made or begun.
	Settled float64
	// Short reports that work for it has come out short, so that the Shortfall tolerance applies.
	Short bool
}

// LastUse is the material that a bin held last, or None, and until when.
type LastUse struct {
	Material, Until int
}

// Material is the solver's number for a product after the steps at some positions, or with none for the finished product.
func Material(p *index.Product, steps []int) int {
	if steps == nil {
		return p.Material
	}
	return p.Steps[steps[len(steps)-1]].Material
}

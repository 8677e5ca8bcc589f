// Package replay works out the state of a plant at Plan start, from the plan in force and what has been reported since.
//
// It plays that plan forward. A task that is reported is as the floor says. Any other starts when it was to, or as
// soon after as its machine, its people, its bin and its input allow. A fresh plan starts from the same kind of state.
package replay

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/solver"
)

const (
	none    = solver.None
	forever = solver.Forever
	// noise is the largest difference between quantities that have been through a cell and still count as equal.
	noise = 1e-6
)

// day is one replay.
type day struct {
	demand *index.Demand
	plant  *index.Plant
	clock  index.Clock
	hours  index.Hours
	// previous is nil for a fresh plan. old and oldHours are its plant, and since its start.
	previous *model.Plan
	old      *index.Plant
	oldHours index.Hours
	since    int

	// tasks are in the order in which they were to start, each after those that feed it.
	tasks   []*task
	byID    map[string]*task
	parcels []*parcel
	lines   []*line
	linesOf map[string][]*line
	// ordered has the products of each order, once a report has asked.
	ordered map[string][]int
	// loose has the lots outside bins that no task of the plan made, by product.
	loose map[int][]*Lot
	// drawers has the running task behind each of the Draws of a lot.
	drawers map[*Lot][]*task
	// delivered marks the lots that a row of Deliveries stands for, as against purchases that are only assumed.
	delivered map[*Lot]bool

	shipments []shipment
	// periods has those of each product's forecast, once a count has asked.
	periods map[string][]index.Period
	// unused has how much of each material the plan in force had no use for.
	unused map[int]float64
	// These serve to write the state down.
	mentioned, fixturesListed map[*task]bool
	lotOfParcel               map[*parcel]int
	lastStart                 map[int]int

	state  *State
	errors []model.Problem
}

// task is a task of the plan in force, or one that only a report knows of.
type task struct {
	Task
	// before is its row in the plan in force, or nil.
	before  *model.Task
	in, out []*parcel
	// planned is its place in that plan, and minutes the working time of its run there.
	planned solver.Placement
	minutes int
	// waste is what its setup discards.
	waste  float64
	report *report
	// leader is the reported task whose load it shares.
	leader *task

	// The rest is what has become of it.
	stage             stage
	begin, start, end int
	// used is the share of its planned throughput that it takes, good or scrapped.
	used float64
	// stopped marks a task that has not made all that it has input for, and whose rest is still to be made.
	stopped bool
	// interrupted marks one that something has cut short on its machine.
	interrupted bool
	played      bool
	// promised marks frozen work, and what feeds that.
	promised bool
	cause    string
	rest     *task
	// number is its place among the state's begun or open tasks.
	number int
}

type stage uint8

const (
	open stage = iota
	running
	done
)

// parcel is a flow of the plan in force, or what that left in a bin.
type parcel struct {
	maker, taker *task
	line         *line
	product      int
	// planned is what it was to carry, have what there is or will be of that, and drawn what has been taken of it.
	planned, have, drawn float64
	bin                  int
	// moves take it on to further bins.
	moves []model.Move
	// made and expires are for stock in a bin.
	made, expires int
	// leaves is when it was to be taken out of its bin, or forever. If it is scrap, it is then thrown away.
	leaves int
	scrap  *model.Scrap
	// shipped marks what a line has had, which was ready at a time.
	shipped bool
	ready   int
	cause   string
}

// fromStore reports that a parcel comes from loose stock, of which no lot is set aside for it.
func (p *parcel) fromStore() bool { return p.maker == nil && p.bin == none }

// blocks reports that a parcel stays on its maker's machine until its task takes it.
func (p *parcel) blocks() bool {
	return p.taker != nil && p.taker.Mode != nil && (p.taker.Mode.Transfer == solver.Blocking || p.inVessel())
}

func (p *parcel) left() float64 { return p.have - p.drawn }

// Replay returns the state from which a demand is planned. Previous is nil for a fresh plan.
// What new counts show to have been sold is entered in the forecast, which [Input] has copied.
// Reports that cannot be true are returned as a [*model.InputError].
func Replay(demand *index.Demand, previous *model.Plan) (*State, error) {
	d := &day{
		demand: demand, plant: demand.Plant, clock: demand.Clock, previous: previous,
		byID: map[string]*task{}, linesOf: map[string][]*line{},
		loose: map[int][]*Lot{}, drawers: map[*Lot][]*task{}, delivered: map[*Lot]bool{}, unused: map[int]float64{},
		mentioned: map[*task]bool{}, fixturesListed: map[*task]bool{}, lotOfParcel: map[*parcel]int{},
		state: &State{
			Carried: previous != nil, Lines: make([]Line, len(demand.Lines)),
			Causes: map[string]string{}, OrderCauses: map[string]string{}, StockCauses: map[string]string{},
		},
	}
	if previous == nil {
		d.hours = d.plant.Hours(d.clock, d.period())
		d.addStock(d.plant.Stock(), 0)
	} else if err := d.load(); err != nil {
		return nil, err
	}
	d.readReports()
	d.reconcile()
	if len(d.errors) > 0 {
		return nil, &model.InputError{Problems: d.errors}
	}
	d.play()
	d.ship()
	d.recount()
	d.finish()
	if len(d.errors) > 0 {
		return nil, &model.InputError{Problems: d.errors}
	}
	return d.state, nil
}

// period covers all that can have begun, and the time that it can still take.
func (d *day) period() solver.Span {
	const margin = 60 * 24 * 60
	period := solver.Span{From: d.since, To: 0}
	for _, t := range d.tasks {
		if t.planned.Begin <= 0 {
			period.From, period.To = min(period.From, t.planned.Begin), max(period.To, t.planned.End)
		}
	}
	for _, p := range d.plant.Typed.Progress {
		period.From = min(period.From, d.minuteOr(p.Start, 0))
	}
	for _, w := range d.plant.Typed.InProgress {
		period.From = min(period.From, d.minuteOr(w.Started, 0))
	}
	return solver.Span{From: max(period.From, -index.MaxMinutes) - margin, To: 3*min(period.To, index.MaxMinutes) + 6*margin}
}

func (d *day) when(minute int) string { return say.Time(d.clock.Time(minute)) }

func (d *day) amount(product int, quantity float64) string {
	p := &d.plant.Products[product]
	return p.Amount(quantity) + " of " + p.Name
}

func (d *day) notef(severity model.Severity, format string, args ...any) {
	d.state.Notes = append(d.state.Notes, model.Problem{Severity: severity, Message: fmt.Sprintf(format, args...)})
}

// problem reports on a cell.
func (d *day) problem(source model.Source, sheet string, severity model.Severity, column, format string, args ...any) {
	source.Sheet = cmp.Or(source.Sheet, sheet)
	problem := source.Problem(severity, column, fmt.Sprintf(format, args...))
	if severity == model.Error {
		d.errors = append(d.errors, problem)
	} else if !slices.Contains(d.state.Notes, problem) {
		d.state.Notes = append(d.state.Notes, problem)
	}
}

// rowName words where a row is: "row 4 of Progress".
func rowName(source model.Source, sheet string) string {
	if source.Row == 0 {
		return "a row of " + cmp.Or(source.Sheet, sheet)
	}
	return fmt.Sprintf("row %d of %s", source.Row, cmp.Or(source.Sheet, sheet))
}

// working counts the minutes in which a mode can run between two times. Work on no machine runs in all of them.
func working(hours index.Hours, m *index.Mode, from, to int) int {
	if m == nil || from >= to {
		return max(0, to-from)
	}
	minutes := 0
	for _, s := range hours.Working(m, solver.Span{From: from, To: to}) {
		minutes += s.To - s.From
	}
	return minutes
}

// settingUp counts the minutes of a span in which a mode can be set up.
func settingUp(hours index.Hours, m *index.Mode, span solver.Span) (minutes int) {
	if m == nil {
		return span.To - span.From
	}
	for _, s := range hours.SettingUp(m, span) {
		minutes += s.To - s.From
	}
	return minutes
}

// after is when a task has had so many working minutes from a time.
func (d *day) after(t *task, from, minutes int) int {
	if t.Mode == nil {
		return from + minutes
	}
	return d.hours.Add(t.Mode, from, minutes)
}

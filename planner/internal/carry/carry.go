// Package carry makes the opening state: it carries an earlier plan, if there is one, forward to a
// new start.
//
// It reads that plan as a graph of tasks and flows, and works out what is done and running from
// Progress, Downtime and what can have happened. Then it takes out the least that it must. A task
// is released when its place is no longer possible, and dropped when its lot cannot go on as it was
// cut. What dropped tasks would have drawn is free again, for the new lots that package jobs makes.
package carry

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/netting"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

const (
	none = solver.None
	// tolerance is a quantity too small to carry over, such as what rounding in cells leaves.
	tolerance = 1e-6
	// rounding is how far sums of quantities from cells may be off.
	rounding = 1e-3
)

// Roll is an earlier plan, or none, as it stands at a new start.
type Roll struct {
	demand *index.Demand
	plant  *index.Plant
	// listed has the orders that are on Orders.
	listed index.Names
	clock  index.Clock
	hours  index.Hours
	// previous is nil in a fresh plan. old and oldHours are its plant's.
	previous *model.Plan
	old      *index.Plant
	oldHours index.Hours

	// tasks come after those that feed them.
	tasks []*task
	byID  map[string]*task
	flows []*flow
	// remainders stand for what is left of tasks that were cut short.
	remainders []*task
	// stock includes what the flows to done tasks have taken.
	stock stock
	// wasFree is how much of each product the earlier plan left unused.
	wasFree map[int]float64
	// causes says why a line has new lots.
	causes map[int]string
	// short marks the lines for which a task has made less than was planned.
	short map[int]bool
	// cleared has the material of the stock that left each bin for an order, when the earlier plan started.
	cleared map[int]int
	// scrap is lost whatever is planned.
	scrap []model.Scrap

	notes, errors []model.Problem
}

// state is how far a task has come, or else how firmly it holds its place.
type state uint8

const (
	done state = iota
	running
	frozen
	kept
	released
	dropped
)

type task struct {
	// row has the times and the quantity of the earlier plan, and before is that row itself.
	row    model.Task
	before *model.Task
	state  state
	// begin, start and end are minutes from the new start.
	begin, start, end int
	product, line     int
	// mode is nil if the plant no longer allows it, and oldMode is that of the earlier plan.
	mode, oldMode *index.Mode
	in, out       []*flow
	// after and next are its neighbours in a back-to-back sequence, and cast all such lots of its order.
	after, next *task
	cast        *cast
	report      *report
	// share is how much of a running task is made at the new start.
	share float64
	// cause says why it has changed, and root what began the chain of changes.
	cause, root string
	// vouched reports that it feeds work which Progress says has started, so it is never dropped for a short quantity.
	vouched bool
	// short reports that Progress has it end with less than was planned, or a step before it.
	short bool
	// due is its state by the earlier plan's times alone.
	due state
	// eased reports that room has been made for what it feeds.
	eased bool
	// pinned reports that a pin or a perishing input, not its earlier place, says where it should be.
	pinned bool
}

// cast is the lots of one order and step that run back to back, in order of start.
type cast struct {
	lots     []*task
	dropping bool
}

type flow struct {
	from, to *task
	// line is the row of Orders that it is delivered to, or none. ordered is the earlier plan's.
	line, ordered   int
	product, bin    int
	quantity, spare float64
	gone            bool
	// route counts the routes of its bin from 1, if it is moved on to other bins.
	route int
	// dates are those of the stock that it draws on.
	dates netting.Dates
	// A free flow may be for its owner, a line, and cause says why it is free if that was not planned.
	owner int
	cause string
	// surplus is to leave its bin with the last draw on its lot, and thrownAway was to be scrapped by now.
	surplus, thrownAway bool
	// perishing is as in [opening.Flow].
	perishing bool
}

func (t *task) started() bool { return t.state <= running }

func (t *task) fixed() bool { return t.state <= frozen }

func (t *task) wasFrozen() bool { return t.before != nil && t.before.Status == model.Frozen }

// orders returns the orders that the earlier plan had the task for.
func (t *task) orders() []string {
	if len(t.row.Orders) > 0 {
		return t.row.Orders
	}
	return []string{t.row.Order}
}

// overlaps reports that the task can draw its input while that is still being made.
func (t *task) overlaps() bool {
	m := cmp.Or(t.mode, t.oldMode)
	return m != nil && (m.Transfer == solver.Continuous || m.TransferBatch > 0)
}

// divisible reports that stopping the task leaves part of its lot made.
func (t *task) divisible() bool { return t.oldMode != nil && t.oldMode.PerUnit > 0 }

// free reports that nothing waits for the flow.
func (f *flow) free() bool { return f.to == nil && f.line == none && f.ordered == none }

// lineServed is the line that a flow goes to, itself or through its sink, or none.
func (f *flow) lineServed() int {
	if f.to != nil {
		return f.to.line
	}
	return f.line
}

// live yields the flows of a list that have not been taken out.
func live(flows []*flow) func(func(*flow) bool) {
	return func(yield func(*flow) bool) {
		for _, f := range flows {
			if !f.gone && !yield(f) {
				return
			}
		}
	}
}

// New carries an earlier plan, which may be nil, forward to the demand's start, by the plant's
// Progress and Pins. Its error is a [model.InputError].
func New(demand *index.Demand, previous *model.Plan) (*Roll, error) {
	r := load(demand, previous)
	steps := []func(){r.assume, r.applyProgress}
	if previous != nil {
		steps = append(steps,
			r.replayHours, r.pegStarted, r.freeze, r.interrupt, r.replayBins, r.clearOut, r.checkSetUpFor,
			r.followRecipes, r.followOrders, r.recount, r.followStock, r.followPins, r.releaseInvalid)
	}
	for _, step := range steps {
		if len(r.errors) == 0 {
			step()
		}
	}
	if len(r.errors) > 0 {
		return nil, &model.InputError{Problems: r.errors}
	}
	return r, nil
}

// assume takes the earlier plan at its word: what it finished is done, and what it began goes on.
func (r *Roll) assume() {
	for _, t := range r.tasks {
		begun := t.start < 0 || t.row.Status == model.Done || t.row.Status == model.Running && t.start <= 0
		switch {
		case begun && t.end <= 0:
			t.state, t.share = done, 1
		case begun:
			t.state, t.share = running, 1-float64(r.planned(t, 0, t.end))/float64(max(1, r.planned(t, t.start, t.end)))
		case t.wasFrozen() || t.begin < 0:
			t.state = frozen
		default:
			t.state = kept
		}
		t.due = t.state
	}
}

// assumed reports that nothing but the earlier plan's times says that the task has started.
func (t *task) assumed() bool {
	return t.started() && t.report == nil && t.before != nil && t.before.Status != model.Done && t.before.Status != model.Running
}

// since is the start of the earlier plan.
func (r *Roll) since() int { return r.clock.Minute(r.previous.Plant.Settings.PlanStart) }

// planned counts the working minutes that the earlier plan gave a task in a period.
func (r *Roll) planned(t *task, from, to int) int {
	return working(r.oldHours, t.oldMode, from, to)
}

func working(hours index.Hours, m *index.Mode, from, to int) int {
	if m == nil {
		return max(0, to-from)
	}
	minutes := 0
	for _, s := range hours.Working(m, solver.Span{From: from, To: to}) {
		minutes += s.To - s.From
	}
	return minutes
}

// freeze extends the frozen part to all that it rests on: the tasks that feed it, and those before
// them on their machines and mounted tools. Unfrozen work for stock is dropped, to be fitted in afresh.
func (r *Roll) freeze() {
	until := map[equipment]int{}
	for changed := true; changed; {
		changed = false
		for _, t := range slices.Backward(r.tasks) {
			feeds := slices.ContainsFunc(t.out, func(f *flow) bool { return !f.gone && f.to != nil && f.to.state == frozen })
			if t.state == kept && (feeds || r.finishesStockLot(t)) {
				t.state, changed = frozen, true
			}
			for _, e := range r.setUpWith(t) {
				last, some := until[e]
				if t.state == kept && some && t.start <= last {
					t.state, changed = frozen, true
				}
				if t.state == frozen && (!some || t.start > last) {
					until[e], changed = t.start, true
				}
			}
		}
	}
	for _, t := range r.tasks {
		if t.state == kept && t.row.Order == "" {
			r.drop(t, "Work for stock is fitted in after the orders.")
		}
	}
}

// finishesStockLot reports that a task for stock takes a lot which is fixed and cannot wait.
func (r *Roll) finishesStockLot(t *task) bool {
	return t.row.Order == "" && slices.ContainsFunc(t.in, func(f *flow) bool {
		return !f.gone && f.from != nil && f.from.fixed() && f.from.row.Order == "" && r.tight(f)
	})
}

func (r *Roll) task(id string) *task { return r.byID[model.Key(id)] }

func (r *Roll) register(t *task) { r.byID[model.Key(t.row.ID)] = t }

func (r *Roll) when(minute int) string { return say.Time(r.clock.Time(minute)) }

func (r *Roll) amount(product int, quantity float64) string {
	p := &r.plant.Products[product]
	return p.Amount(quantity) + " of " + p.Name
}

func (r *Roll) notef(severity model.Severity, format string, args ...any) {
	r.notes = append(r.notes, model.Problem{Severity: severity, Message: fmt.Sprintf(format, args...)})
}

package read

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// listsOperations reports a sheet with orders, their quantities, and the machines and times of their
// steps. Orders that merely have a column such as Line or Seq are not such a list.
func listsOperations(sheet *book.Sheet, operations *schema.Table) bool {
	h, _ := newMatcher(operations).firstHeader(sheet.Rows)
	if h == nil || h.find("Order") == nil || h.find("Quantity") == nil || h.find("Machines") == nil {
		return false
	}
	has := func(column string) bool { return h.find(column) != nil }
	timed := slices.ContainsFunc([]string{schema.BareRun, "Per unit", "Fixed", "Rate", "Setup", schema.WorkingDays}, has)
	return has("Total run") || timed && (has("Step") || has("Operation"))
}

// settleRun gives a bare run time the column that its unit or the setting says that it is.
func (r *reader) settleRun(h *header, sheet string) {
	p := h.find(schema.BareRun)
	if p == nil {
		return
	}
	isFor := r.runIsFor
	if _, bottom := splitUnit(p.unit); slices.Contains(lotWords[1:], schema.Fold(bottom)) {
		isFor = schema.ForOrder
	} else if bottom != "" {
		isFor = schema.ForPiece
	}
	column := map[string]string{schema.ForPiece: "Per unit", schema.ForOrder: "Total run"}[isFor]
	header := h.row.At(p.at)
	switch {
	case h.find("Per unit") != nil, h.find("Total run") != nil, h.find("Rate") != nil:
		h.others = append(h.others, other{Cell: header})
		h.places = slices.DeleteFunc(h.places, func(p place) bool { return p.Name == schema.BareRun })
	case column == "":
		r.say(planner.Error, sheet, book.Ref(p.at, h.row.Number), "Is %s the time for one piece, or for the whole order? Add the setting %q to Settings, with the value %s or %s.",
			header.Quoted(), schema.RunSetting, schema.ForPiece, schema.ForOrder)
		p.Column = h.table.Column("Total run") // so that no step is also said to lack a time
	default:
		p.Column = h.table.Column(column)
	}
}

func (r record) status() string {
	if p := r.find("Status"); p != nil {
		word, _ := p.Choose(r.At(p.at).String())
		return word
	}
	return ""
}

func (r record) orderKey() string { return planner.Key(r.cell("Order").String()) }

// openOperations leaves out cancelled steps, and the orders that have nothing left to do.
func (r *reader) openOperations(records []record) []record {
	records = r.openOrders(records, schema.OrderStatus)
	open := map[string]bool{}
	for _, rec := range records {
		word := rec.status()
		open[rec.orderKey()] = open[rec.orderKey()] || word != schema.Finished && word != schema.Cancelled
		if c := rec.cell("Status"); c.Kind != cell.Blank && (word == "" || word == schema.OnHold) {
			r.remark(planner.Warning, rec, rec.find("Status"), "status "+c.String(), "does not say done or cancelled, so the step is planned. The sheet Columns can say what it means")
		}
	}
	return slices.DeleteFunc(records, func(rec record) bool {
		switch {
		case !open[rec.orderKey()]:
			r.remark(planner.Note, rec, rec.find("Status"), "closed", "leaves nothing to do in order "+rec.cell("Order").String()+", so this row is left out")
		case rec.status() == schema.Cancelled:
			r.remark(planner.Note, rec, rec.find("Status"), "cancelled", "takes this step out of the plan")
		default:
			return false
		}
		return true
	})
}

// operation is a row of a list of operations.
type operation struct {
	record
	recipe planner.Recipe
	order  planner.Order
	report planner.Progress
}

// workOrder names the rows that make one order line.
type workOrder struct{ order, product string }

func workOrderOf(order, product string) workOrder {
	return workOrder{planner.Key(order), planner.Key(product)}
}

// addOperations turns a list of operations into recipes, orders and progress. Rows has what each record gave.
func (r *reader) addOperations(plant *planner.Plant, records []record, rows *planner.Plant) {
	var all [][]operation
	at := map[workOrder]int{}
	for i, rec := range records {
		key := workOrderOf(rows.Recipes[i].Order, rows.Recipes[i].Product)
		if _, seen := at[key]; !seen {
			at[key], all = len(all), append(all, nil)
		}
		all[at[key]] = append(all[at[key]], operation{rec, rows.Recipes[i], rows.Orders[i], rows.Progress[i]})
	}
	typed := map[workOrder]bool{}
	for _, o := range plant.Orders {
		typed[workOrderOf(o.Name, o.Product)] = true
	}
	r.checkParts(all)
	reports := newReporting(plant.Progress, all)
	for _, steps := range all {
		r.checkNumbered(steps)
		slices.SortStableFunc(steps, func(a, b operation) int { return cmp.Compare(a.recipe.Step, b.recipe.Step) })
		line := r.orderLine(steps)
		if typed[workOrderOf(line.Name, line.Product)] {
			r.once("typed", line.Source.Problem(planner.Note, "Order", "Order "+line.Name+" is on Orders too, which gives its quantity and dates."))
		} else {
			plant.Orders = append(plant.Orders, line)
		}
		for _, step := range steps {
			step.recipe.Exported = true
			plant.Recipes = append(plant.Recipes, step.recipe)
		}
		plant.Progress = append(plant.Progress, reports.of(steps)...)
	}
}

// checkParts warns of a work order whose route is cut in two by a slip in its part. The lines of
// a real order each start their own numbering.
func (r *reader) checkParts(all [][]operation) {
	first := map[string][]operation{}
	for _, steps := range all {
		other, seen := first[steps[0].orderKey()]
		if !seen {
			first[steps[0].orderKey()] = steps
		} else if other[0].recipe.Step != steps[0].recipe.Step {
			r.once("parts", steps[0].source().Problem(planner.Warning, "Product", fmt.Sprintf("Order %s has steps for both %s and %s, which are planned as two lines that do not wait for each other. Check the name.",
				steps[0].recipe.Order, quote(other[0].recipe.Product), quote(steps[0].recipe.Product))))
		}
	}
}

// checkNumbered refuses several operations with no numbers, of which only one would run.
func (r *reader) checkNumbered(steps []operation) {
	i := slices.IndexFunc(steps, func(s operation) bool { return empty(s.cell("Step"), schema.Number) })
	if i >= 0 && len(steps) > 1 {
		r.add(steps[i].source().Problem(planner.Error, "Step", "Step is missing, and order "+steps[i].recipe.Order+" has several operations. Number them in the order in which they run."))
	}
}

// orderLine returns the line that the steps of a work order make: the quantity of its last step, its
// latest Due and its earliest Release.
func (r *reader) orderLine(steps []operation) planner.Order {
	last := steps[len(steps)-1]
	line := last.order
	line.Name, line.Product = last.recipe.Order, last.recipe.Product
	for _, step := range steps {
		o := step.order
		if p := step.find("Quantity"); p != nil && o.Quantity != line.Quantity {
			r.remark(planner.Warning, step.record, p, "quantities", fmt.Sprintf("differs from the %s of the last step of order %s, which is what is planned. For scrap, give a Yield",
				cell.Digits(line.Quantity), line.Name))
		}
		if !o.Due.IsZero() && !line.Due.IsZero() && !o.Due.Equal(line.Due) {
			r.remark(planner.Note, step.record, step.find("Due"), "dues", "differs from that of another step of order "+line.Name+". The latest is the order's")
		}
		if o.Due.After(line.Due) {
			line.Due = o.Due
		}
		if !o.Release.IsZero() && (line.Release.IsZero() || o.Release.Before(line.Release)) {
			line.Release = o.Release
		}
		line.Customer, line.Weight, line.Deadline = cmp.Or(line.Customer, o.Customer), cmp.Or(line.Weight, o.Weight), line.Deadline || o.Deadline
	}
	return line
}

// reporting knows what a list of operations says about progress.
type reporting struct {
	// counts reports a list that has quantities done, so that a blank among them is none.
	counts bool
	// byStep reports a Status that differs within some order, and so is not the order's.
	byStep bool
	// typed has the rows of Progress by order. They beat the list.
	typed map[string][]planner.Progress
}

func newReporting(typed []planner.Progress, all [][]operation) reporting {
	r := reporting{typed: map[string][]planner.Progress{}}
	for _, p := range typed {
		r.typed[planner.Key(p.Order)] = append(r.typed[planner.Key(p.Order)], p)
	}
	for _, steps := range all {
		for _, step := range steps {
			r.counts = r.counts || step.report.Made != nil
			r.byStep = r.byStep || step.status() != steps[0].status()
		}
	}
	return r
}

// of returns the progress of a work order's steps, which are in order.
func (r reporting) of(steps []operation) []planner.Progress {
	var reports []planner.Progress
	begun := false
	for len(steps) > 0 {
		first := slices.IndexFunc(steps, func(s operation) bool { return s.recipe.Step == steps[len(steps)-1].recipe.Step })
		p := r.ofStep(steps[first:])
		steps = steps[:first]
		active := p.Status == planner.ReportedDone || p.Status == planner.ReportedRunning || p.Made != nil && *p.Made > 0 || !p.Start.IsZero() || !p.End.IsZero()
		// A step that nobody booked is no news where a later one has begun.
		if (active || !begun && (p.Made != nil || p.Status != "")) && !r.isTyped(p) {
			reports = append(reports, p)
		}
		begun = begun || active
	}
	slices.Reverse(reports)
	return reports
}

// ofStep returns the progress of one step. Alternatives may have a row each, and the furthest counts.
func (r reporting) ofStep(rows []operation) planner.Progress {
	made := func(o operation) float64 { return *cmp.Or(o.report.Made, new(0.0)) }
	row := slices.MaxFunc(rows, func(a, b operation) int { return cmp.Compare(made(a), made(b)) })
	p := row.report
	p.Current = true
	p.Order, p.Product, p.Step = row.recipe.Order, row.recipe.Product, new(row.recipe.Step)
	switch word := row.status(); {
	case word == schema.Finished:
		p.Status = planner.ReportedDone
		if made(row) == 0 {
			p.Made = nil
		}
	case r.byStep && word == schema.Started:
		p.Status = planner.ReportedRunning
	case made(row) > 0, !p.Start.IsZero(), !p.End.IsZero():
	case r.counts, r.byStep && word == schema.Open:
		p.Status, p.Made = planner.ReportedNotStarted, nil
	}
	return p
}

func (r reporting) isTyped(p planner.Progress) bool {
	return slices.ContainsFunc(r.typed[planner.Key(p.Order)], func(typed planner.Progress) bool {
		return (typed.Product == "" || planner.Key(typed.Product) == planner.Key(p.Product)) && (typed.Step == nil || *typed.Step == *p.Step)
	})
}

package carry

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/jobs"
	"github.com/rollplan/rollplan/planner/internal/verify"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// settle asks the verifier which of the tasks that keep their places no longer can, and releases
// those, until the rest stands.
func (r *Roll) settle() {
	const patience = 40
	for round := 0; r.repair(verify.Plan(r.standing())); round++ {
		for _, t := range r.tasks {
			if round == patience && t.state == kept {
				r.release(t, "")
			}
		}
	}
}

// standing is the plan of the tasks that keep their places.
func (r *Roll) standing() *model.Plan {
	plan := &model.Plan{Plant: r.plant.Typed, Previous: "earlier", Stock: r.freeStock()}
	stands := func(t *task) bool { return t == nil || t.state < released }
	for _, t := range r.tasks {
		if stands(t) {
			plan.Tasks = append(plan.Tasks, r.rowOf(t))
		}
	}
	// What waits in a bin for a released task is left to the solver, which knows when it can go.
	waiting := stock{}
	var left []model.Stock
	for f := range live(r.flows) {
		switch {
		case f.bin != none && f.to != nil && f.to.state == done:
		case f.bin != none && f.free() && f.from.state == done && r.finished(f):
			// As a flow it could pass for a surplus that is cleared out.
			left = append(left, model.Stock{Product: r.plant.Products[f.product].Name, Bin: r.plant.BinName(f.bin), Quantity: f.quantity})
		case stands(f.from) && stands(f.to):
			plan.Flows = append(plan.Flows, r.flowRows(f)...)
		case f.from == nil:
			waiting[f.place()] += f.quantity
		}
	}
	for i, s := range plan.Stock {
		plan.Stock[i].Quantity = max(0, s.Quantity-waiting[place{r.plant.Product(s.Product), r.plant.BinNames.Find(s.Bin)}])
	}
	plan.Stock = append(plan.Stock, left...)
	return plan
}

// repair takes out one task for each fault, and reports whether it took any. The material is
// accounted for elsewhere: part of a plan does not balance.
func (r *Roll) repair(faults []model.Fault) (changed bool) {
	for _, fault := range faults {
		if slices.Contains([]string{verify.Material, verify.Delivery, verify.Stock, verify.StepOrder, verify.BackToBack}, fault.Rule) {
			continue
		}
		t := r.culprit(fault)
		switch {
		case t == nil:
			continue
		case t.state == running:
			r.stop(t, 0, fault.Message)
		case fault.Rule == verify.LotSize:
			r.drop(t, fault.Message)
		default:
			r.release(t, r.causeOf(fault, t))
		}
		changed = true
	}
	return changed
}

// culprit picks the task of a fault that is least firm, or nil if the fault may be mended already.
func (r *Roll) culprit(fault model.Fault) *task {
	var culprit *task
	for _, id := range fault.Tasks {
		t := r.task(id)
		if t.state >= released {
			return nil
		}
		if t.state > running && (culprit == nil || t.state > culprit.state) || culprit == nil && t.state == running && fault.Rule == verify.BinOverfull {
			culprit = t
		}
	}
	return culprit
}

func (r *Roll) causeOf(fault model.Fault, t *task) string {
	if fault.Rule == verify.Setup {
		return fmt.Sprintf("Task %s needs another setup than before: the work ahead of it on %s, or the setup time, has changed.", t.row.ID, t.row.Machine)
	}
	if fault.Rule == verify.BinMixed {
		return fmt.Sprintf("Left as it was, task %s would cause this clash: %s", t.row.ID, fault.Message)
	}
	return fault.Message
}

// Ease makes room for work that the solver could not place, by giving up as little of the earlier
// plan as may help. It reports false if the earlier plan is not to blame.
func (r *Roll) Ease(snag jobs.Snag) bool {
	t := r.task(snag.Task)
	if snag.Carried && t.state == dropped {
		return true
	}
	cause := fmt.Sprintf("Task %s cannot go on as planned. %s", snag.Task, snag.Reason)
	eased := false
	if snag.Obstacle != solver.ShortOfInput && snag.Obstacle != solver.LoadTooLarge {
		eased = snag.Carried && r.breakCast(t) || r.easeSources(snag, cause)
	}
	switch {
	case eased:
	case snag.Carried:
		r.scrapPerished(t, snag)
		r.drop(t, cause)
	case snag.Obstacle == solver.ShortOfInput || !r.stopSources(snag, cause):
		return false
	}
	r.settle()
	return true
}

// breakCast lets a sequence start anew where fixed lots end.
func (r *Roll) breakCast(t *task) bool {
	if t.cast == nil {
		return false
	}
	for _, lot := range t.cast.lots {
		if lot.after != nil && lot.after.fixed() && !lot.fixed() && lot.state != dropped {
			r.release(lot, fmt.Sprintf("Task %s can no longer follow task %s without a gap.", lot.row.ID, lot.after.row.ID))
			lot.after.next, lot.after = nil, nil
			return true
		}
	}
	return false
}

// easeSources releases the frozen tasks that feed a snag. Where those have started, it releases the
// frozen tasks that could keep their lots from moving on.
func (r *Roll) easeSources(snag jobs.Snag, cause string) (eased bool) {
	for _, id := range snag.Sources {
		if source := r.task(id); source.state == frozen {
			r.release(source, cause)
			eased = true
		}
	}
	for _, id := range snag.Sources {
		if source := r.task(id); !eased && source.started() && !source.eased && r.previous != nil {
			source.eased, eased = true, r.releaseRivals(source, snag.Machines)
		}
	}
	return eased
}

func (r *Roll) releaseRivals(source *task, machines []int) (some bool) {
	cause := fmt.Sprintf("The lot of task %s is delayed, and has to move on first.", source.row.ID)
	inBin := func(f *flow) bool {
		return !f.gone && f.bin != none && slices.ContainsFunc(source.out, func(own *flow) bool { return !own.gone && own.bin == f.bin })
	}
	for _, t := range r.tasks {
		if t.state != frozen || t.mode == nil {
			continue
		}
		if slices.ContainsFunc(t.out, inBin) || shareMachine(t, source) || slices.ContainsFunc(t.mode.Machines(), func(m int) bool { return slices.Contains(machines, m) }) {
			r.release(t, cause)
			some = true
		}
	}
	return some
}

// stopSources stops the running tasks whose lots have nowhere to go.
func (r *Roll) stopSources(snag jobs.Snag, cause string) (some bool) {
	for _, id := range snag.Sources {
		if source := r.task(id); source.state == running && snag.Obstacle != solver.NoTime {
			r.stop(source, 0, cause)
			some = true
		}
	}
	return some
}

// scrapPerished writes off the lots that a task can no longer take within its Max wait.
func (r *Roll) scrapPerished(t *task, snag jobs.Snag) {
	if snag.Obstacle != solver.Expired || t.mode == nil || t.mode.MaxWait == none {
		return
	}
	for f := range live(t.in) {
		if f.from != nil && f.from.state == done && f.from.row.ID == snag.From {
			f.gone = true
			r.notef(model.Warning, "The %s from task %s cannot reach task %s within its Max wait of %d minutes. It is written off and made again.",
				r.amount(f.product, f.quantity), f.from.row.ID, t.row.ID, t.mode.MaxWait)
		}
	}
}

// Vacate drops the frozen tasks that would fill one of the bins with what no order waits for,
// or else writes off what would perish in one of them, rather than leave an order unplanned.
// It reports whether there were any.
func (r *Roll) Vacate(bins []int) (some bool) {
	for f := range live(r.flows) {
		if t := f.from; f.free() && t.state == frozen && !t.needed() && slices.Contains(bins, f.bin) {
			r.drop(t, fmt.Sprintf("Its output would stay in bin %s, which an order needs.", r.plant.BinName(f.bin)))
			some = true
		}
	}
	if some = some || r.clearPerishable(bins); some {
		r.settle()
	}
	return some
}

// Reject drops the carried tasks that a finished plan's faults name, so that their lots are cut
// afresh. It reports whether there were any.
func (r *Roll) Reject(faults []model.Fault) (some bool) {
	for _, fault := range faults {
		for _, id := range fault.Tasks {
			if t := r.task(id); t != nil && !t.started() && t.state != dropped {
				r.drop(t, fault.Message)
				some = true
				break
			}
		}
	}
	if some {
		r.settle()
	}
	return some
}

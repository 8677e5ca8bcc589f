package carry

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/internal/verify"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// releaseInvalid asks the verifier which of the tasks that keep their places no longer can, and releases
// those, until the rest stands.
func (r *Roll) releaseInvalid() {
	// Each round can disturb the next task on a machine. After so many, all unfrozen work is released.
	const mostRounds = 40
	for round := 0; ; round++ {
		r.separateLots()
		r.separateStock()
		if !r.repair(verify.Plan(r.standing())) {
			return
		}
		for _, t := range r.tasks {
			if round == mostRounds && t.state == kept {
				r.release(t, "")
			}
		}
	}
}

// standing is the plan of the tasks that keep their places.
func (r *Roll) standing() *model.Plan {
	plan := &model.Plan{Plant: r.plant.Given, Previous: "earlier", Wear: r.wear(), Mounts: r.mounts()}
	stands := func(t *task) bool { return t == nil || t.state < released }
	for _, t := range r.tasks {
		if stands(t) {
			plan.Tasks = append(plan.Tasks, r.rowOf(t))
		}
	}
	held := stock{}
	for _, s := range r.freeStock() {
		held[s.Place] = s.Quantity
	}
	drawn := stock{}
	for f := range live(r.flows) {
		switch {
		case f.free() && f.from.fixed() && f.bin != none:
			r.addLeftover(plan, f)
		case stands(f.from) && stands(f.to):
			plan.Flows = append(plan.Flows, r.flowRows(f)...)
			if f.route > 0 {
				plan.Moves = append(plan.Moves, r.plant.Moves(r.flowRows(f)[0], f.route, r.clock.Time(f.to.drawStart()))...)
			}
			if f.from == nil && (f.to == nil || f.to.state != done) {
				drawn[today(f.place())] += f.quantity
			}
		case f.from == nil:
			// What waits in a bin for a released task is left to the solver, which knows when it can go.
			held[today(f.place())] -= f.quantity
		}
	}
	for _, at := range held.places() {
		if at.UseBy(r.plant.Keeps(at.Product, nil)) < solver.Forever {
			held[at] = min(held[at], drawn[at])
		}
		if held[at] > tolerance {
			plan.Stock = append(plan.Stock, opening.Stock{Place: at, Quantity: held[at]}.Row(r.plant, r.clock))
		}
	}
	return plan
}

// addLeftover enters what fixed work leaves in a bin for nobody, unless it is to be cleared out.
func (r *Roll) addLeftover(plan *model.Plan, f *flow) {
	carried := r.flowOf(f, none, none)
	drawn := slices.ContainsFunc(f.from.out, func(draw *flow) bool {
		return !draw.gone && draw.to != nil && draw.place() == f.place() && draw.to.state != done
	})
	switch {
	case carried.Surplus && drawn && !slices.ContainsFunc(f.from.out, func(draw *flow) bool { return !draw.gone && draw.to != nil && draw.to.state < released }):
	case carried.Surplus && (drawn || carried.Drawn):
		plan.Flows = append(plan.Flows, r.flowRows(f)...)
	case r.keeps(f) != none || f.perishing:
		r.addStandingScrap(plan, f, max(0, f.from.end))
	case f.from.state == done:
		// It stays for good. As a flow it could pass for a surplus that is cleared out, and as stock for finished product.
		r.addStandingScrap(plan, f, index.MaxMinutes)
	default:
		plan.Flows = append(plan.Flows, r.flowRows(f)...)
	}
}

// addStandingScrap has a free flow take its bin until a minute.
func (r *Roll) addStandingScrap(plan *model.Plan, f *flow, until int) {
	plan.Scrap = append(plan.Scrap, model.Scrap{
		Product: r.plant.Products[f.product].Name, Quantity: f.quantity, Bin: r.plant.BinName(f.bin), At: r.clock.Time(until), Task: f.from.row.ID, Cause: "left over",
	})
}

// wholePlanRules do not hold for a part of a plan.
var wholePlanRules = []string{verify.Material, verify.Delivery, verify.Stock, verify.StepOrder, verify.BackToBack, verify.Pin, verify.FalseReason}

// repair takes out one task for each fault, and reports whether it took any.
func (r *Roll) repair(faults []model.Fault) (changed bool) {
	for _, fault := range faults {
		if slices.Contains(wholePlanRules, fault.Rule) {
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

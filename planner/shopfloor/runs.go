package shopfloor

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

func (p *Plan) addMachines() {
	shares := newSharer(p.Source, p.Tasks)
	changeovers := newChangeovers(p.Source.Plant)
	for _, m := range p.Machines {
		list := &List{Name: m.Name, Stage: m.Stage, Vessel: m.Vessel, Closed: m.Closed}
		before := p.lastOver(m)
		for _, load := range p.loads(m) {
			run := p.run(m.Name, load, shares)
			if run.Begin.Before(run.Start) {
				run.Changeover = changeovers.describe(m.Name, before, load[0])
			}
			if cleaning := takeCleaning(run); cleaning != nil && cleaning.End.After(p.Start) {
				list.Jobs = append(list.Jobs, cleaning)
			}
			list.Jobs, before = append(list.Jobs, run), load[0]
		}
		p.MachineLists = append(p.MachineLists, list)
	}
}

func (p *Plan) over(t *planner.TaskReport) bool {
	return t.Status == planner.Done && !t.Leaves.After(p.Start)
}

// lastOver returns the task that a machine has finished last, or nil.
func (p *Plan) lastOver(m planner.MachineReport) *planner.TaskReport {
	for _, i := range slices.Backward(m.Tasks) {
		if p.over(&p.Tasks[i]) {
			return &p.Tasks[i]
		}
	}
	return nil
}

// loads groups a machine's tasks: those that share an oven are one load.
func (p *Plan) loads(m planner.MachineReport) [][]*planner.TaskReport {
	var loads [][]*planner.TaskReport
	for _, i := range m.Tasks {
		t, last := &p.Tasks[i], len(loads)-1
		switch {
		case p.over(t):
		case t.Load > 0 && last >= 0 && loads[last][0].Load == t.Load:
			loads[last] = append(loads[last], t)
		default:
			loads = append(loads, []*planner.TaskReport{t})
		}
	}
	return loads
}

func (p *Plan) run(machine string, load []*planner.TaskReport, shares *sharer) *Job {
	first := load[0]
	j := &Job{
		Machine: machine, Tasks: load, Begin: first.Begin(), Start: first.Start, End: first.End, Leaves: first.End,
		Setup: first.Setup, Work: first.Run, Product: first.Product, Unit: first.Unit, Status: first.Status, Tint: p.tint(p.tintName(first)),
	}
	for _, t := range load {
		if planner.Key(t.Product) != planner.Key(first.Product) {
			j.Product = first.Family
		}
		if t.Unit != first.Unit {
			j.Unit = ""
		}
		if t.Leaves.After(j.Leaves) {
			j.Leaves = t.Leaves
		}
		j.Quantity, j.Late = j.Quantity+t.Quantity, j.Late || t.Late
		j.Shares = append(j.Shares, shares.of(t)...)
		j.FromBins, j.ToBins = appendNew(j.FromBins, slices.Concat(t.FromBins, t.FromVessels)...), appendNew(j.ToBins, slices.Concat(t.ToBins, t.ToVessels)...)
	}
	j.Remarks = p.remarks(j)
	return j
}

// takeCleaning makes a job of its own of a setup that is a cleaning.
func takeCleaning(run *Job) *Job {
	isCleaning := func(t *planner.TaskReport) bool { return t.Cleaning }
	if !run.Begin.Before(run.Start) || !slices.ContainsFunc(run.Tasks, isCleaning) {
		return nil
	}
	cleaning := &Job{
		Kind: Cleaning, Machine: run.Machine, Tasks: run.Tasks, Begin: run.Begin, Start: run.Begin, End: run.Start, Leaves: run.Start,
		Work: run.Setup, Status: run.Status, Chore: fmt.Sprintf("Clean %s, and set it up for %s", run.Machine, run.Product),
	}
	run.Begin, run.Setup = run.Start, nil
	return cleaning
}

func (p *Plan) remarks(j *Job) []string {
	var remarks []string
	if j.Late {
		remarks = append(remarks, "LATE order")
	}
	if len(j.Tasks) > 1 {
		remarks = append(remarks, fmt.Sprintf("one load of %d lots", len(j.Tasks)))
	}
	if line := j.Tasks[0].Machines; len(line) > 1 {
		others := slices.DeleteFunc(slices.Clone(line), func(m string) bool { return m == j.Machine })
		remarks = append(remarks, "in line with "+strings.Join(others, ", "))
	}
	waste, batches := 0.0, []string(nil)
	for _, t := range j.Tasks {
		waste, batches = waste+t.Waste, appendNew(batches, t.FromBatches...)
	}
	if batches != nil {
		remarks = append(remarks, "uses "+strings.Join(batches, ", "))
	}
	if from := j.Tasks[0].FilledFrom; from.After(p.Start) && from.Before(j.Start) {
		remarks = append(remarks, "filled from "+p.when(from))
	}
	if waste > 0 {
		remarks = append(remarks, "setup wastes "+words.Amount(waste, j.Unit))
	}
	if j.Leaves.After(j.End) {
		remarks = append(remarks, "stays on until "+p.when(j.Leaves))
	}
	if remark := clockChange(j.Start, j.End); remark != "" {
		remarks = append(remarks, remark)
	}
	return remarks
}

// clockChange warns where the wall clock would mislead.
func clockChange(start, end time.Time) string {
	_, atStart := start.Zone()
	_, atEnd := end.Zone()
	changed, _ := start.ZoneBounds()
	_, before := changed.Add(-time.Second).In(start.Location()).Zone()
	switch {
	case !changed.IsZero() && start.Sub(changed) < time.Duration(before-atStart)*time.Second:
		return "starts after the clocks go back"
	case atStart != atEnd:
		return "the clocks change during it"
	}
	return ""
}

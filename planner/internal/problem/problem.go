// Package problem states a plant, its demand and its state for the solver, and writes the solver's answer as a plan.
package problem

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/replay"
	"github.com/rollplan/rollplan/solver"
)

const none = solver.None

// Problem is the solver's problem, with what each of its parts stands for.
type Problem struct {
	*solver.Problem
	demand *index.Demand
	plant  *index.Plant
	clock  index.Clock
	state  *replay.State
	hours  index.Hours

	// steps has the product and the position of each of the plant's steps.
	steps []position
	// lines has the demand's line, or none, for each of the solver's, and lineOf the reverse.
	lines, lineOf []int
	// linesFor lists the lines that take each product from stock, by Due, and forecasts has its forecast by day.
	linesFor  [][]int
	forecasts [][]float64
	// tasks has the state's task for each of the solver's. begunAs and openAs are the reverse.
	tasks           []*replay.Task
	begunAs, openAs []int
	// pins has the row of each of the solver's pins.
	pins  []*model.Pin
	notes []model.Problem
	// left has the lines that are to stay unplanned, with their reasons.
	left map[int]model.Unplanned
}

type position struct {
	product, step int
}

// New states a problem. Pins that can be seen to be wrong are returned as a [*model.InputError].
func New(demand *index.Demand, state *replay.State) (*Problem, error) {
	settings := &demand.Plant.Typed.Settings
	p := &Problem{demand: demand, plant: demand.Plant, clock: demand.Clock, state: state, Problem: &solver.Problem{
		Orders: demand.Orders, Objectives: settings.Objectives, SafetyMargin: index.Or(settings.SafetyMargin, 60),
		Steady: settings.SteadyMinutes(), Quiet: state.IsQuiet(), Restocked: state.Restocked, MaxTasks: index.MaxTasks,
	}}
	p.addProducts()
	p.addLines()
	p.addStockLines()
	p.addEquipment()
	p.addTasks()
	p.addStock()
	p.addLinks()
	if state.Carried || len(state.Open) > 0 {
		p.allotStock()
	}
	if problems := p.addPins(); len(problems) > 0 {
		return nil, &model.InputError{Problems: problems}
	}
	return p, nil
}

func (p *Problem) addProducts() {
	p.Steps, p.steps = make([]solver.Step, p.plant.StepCount), make([]position, p.plant.StepCount)
	used := make([]bool, len(p.plant.Products))
	castGroups := map[castGroup]int{}
	for n := range p.plant.Products {
		from := &p.plant.Products[n]
		product := solver.Product{
			AnyOrder: from.AnyOrder, Grain: from.Grain, LotMultiple: from.LotMultiple, ShelfLife: from.ShelfLife,
			Unlimited: !from.Limited, LeadTime: index.Or(from.LeadTime, none), Versions: from.Versions, Partial: p.plant.Unfinished(n),
		}
		for i := range from.Steps {
			step := &from.Steps[i]
			product.Steps, p.steps[step.ID] = append(product.Steps, step.ID), position{n, i}
			p.Steps[step.ID] = solver.Step{Product: n, Shares: from.Shares(i, true), CastGroup: groupOf(step, castGroups)}
			for k := range step.Modes {
				p.Steps[step.ID].Modes = append(p.Steps[step.ID].Modes, p.mode(from, i, &step.Modes[k]))
			}
		}
		for _, in := range from.Inputs {
			input := solver.Input{Products: in.Options(), Each: in.Each, PerLot: in.PerLot, Step: none}
			if in.Step != none {
				input.Step = from.Steps[in.Step].ID
			}
			for _, part := range input.Products {
				used[part] = true
			}
			product.Inputs = append(product.Inputs, input)
		}
		p.Products = append(p.Products, product)
	}
	for n := range p.Products {
		p.Products[n].Intermediate = used[n] && !p.plant.IsOrdered(n)
	}
}

func (p *Problem) mode(product *index.Product, step int, from *index.Mode) solver.Mode {
	m := from.Mode
	m.MinLot, m.BackToBack = from.MinLot, from.Row.BackToBack
	most := from.MaxLot
	if longest := p.plant.LongestRun(from); longest < solver.Forever && m.PerUnit > 0 && float64(longest) > m.Fixed {
		most = min(most, (float64(longest)-m.Fixed)/m.PerUnit*m.Yield)
	}
	if !math.IsInf(most, 1) {
		m.MaxLot = most
	}
	for _, co := range from.CoProducts {
		m.CoProducts = append(m.CoProducts, solver.CoProduct{Product: co.Product, Share: cmp.Or(co.Share, 1-m.Yield)})
	}
	if until := from.Row.HoldUntil; until != nil && step != none && len(m.Needs) > 0 {
		m.HoldsFor = max(0, product.StepOf(*until)-step)
	}
	return m
}

// castGroup is the same for steps whose lots may run in one sequence.
type castGroup struct {
	machines      string
	family, limit int
	step          float64
}

func groupOf(step *index.Step, groups map[castGroup]int) int {
	first := &step.Modes[0]
	key := castGroup{family: first.Family, limit: first.Row.BackToBack, step: step.Number}
	var machines []rune
	for _, m := range step.Modes {
		if m.Family != key.family || m.Row.BackToBack != key.limit || key.limit == 0 {
			return 0
		}
		machines = append(machines, rune(m.Machine))
	}
	slices.Sort(machines)
	key.machines = string(slices.Compact(machines))
	if groups[key] == 0 {
		groups[key] = len(groups) + 1
	}
	return groups[key]
}

// addLines leaves out what has been shipped, or made for a work order.
func (p *Problem) addLines() {
	settings := &p.plant.Typed.Settings
	p.lineOf = slices.Repeat([]int{none}, len(p.demand.Lines))
	for i := range p.demand.Lines {
		from, known := &p.demand.Lines[i], p.state.Lines[i]
		line := solver.Line{
			Order: from.Owner, Product: from.Makes, Quantity: from.Quantity - known.Settled, Release: from.Earliest,
			Due: from.Latest, Deadline: from.Deadline, Reserved: from.Reserved,
		}
		product := &p.plant.Products[from.Makes]
		if known.Short || known.Settled > 0 {
			line.Tolerance = product.Tolerance(*settings) * from.Quantity
		}
		if line.Quantity <= index.Noise || known.Settled > 0 && line.Quantity <= line.Tolerance {
			continue
		}
		if early := cmp.Or(product.MaxEarly, settings.MaxEarly); early != nil && line.Due != solver.Forever {
			line.NotBefore = line.Due - *early
		}
		if product.NoSplit {
			line.Splits = 1
		}
		if from.For != "" {
			line.Kind = solver.WorkOrder
		}
		p.lineOf[i], p.lines, p.Lines = len(p.Lines), append(p.lines, i), append(p.Lines, line)
	}
	for n, i := range p.lines {
		for _, first := range p.demand.Lines[i].Follows {
			if p.lineOf[first] != none {
				p.Lines[n].After = append(p.Lines[n].After, p.lineOf[first])
			} else {
				p.Lines[n].Release = max(p.Lines[n].Release, p.readyAt(first))
			}
		}
	}
}

// readyAt is when the running work for a line that needs no more is over.
func (p *Problem) readyAt(line int) (at int) {
	for i := range p.state.Begun {
		if t := &p.state.Begun[i]; t.Line == line {
			at = max(at, p.clock.Minute(t.End))
		}
	}
	return at
}

// addEquipment gives the machines, resources and bins as the done work has left them.
func (p *Problem) addEquipment() {
	period := solver.Span{}
	for _, tasks := range [][]replay.Task{p.state.Begun, p.state.Open} {
		for i := range tasks {
			if p.clock.Minute(tasks[i].End) >= 0 {
				period.From = min(period.From, p.clock.Minute(tasks[i].Begin()))
			}
		}
	}
	p.Horizon = p.horizon()
	period.To = p.Horizon
	p.hours = p.plant.Hours(p.clock, period)
	p.Machines, p.Resources, p.Bins = slices.Clone(p.hours.Machines), slices.Clone(p.hours.Resources), slices.Clone(p.plant.Bins)
	for m, family := range p.state.Families {
		p.Machines[m].Family = family
	}
	for _, wear := range p.state.Wear {
		p.Machines[p.plant.MachineNames.Find(wear.Machine)].Wear = solver.Wear{Minutes: wear.Minutes, Lots: wear.Lots}
	}
	for _, mount := range p.state.Mounts {
		tool, _ := p.plant.GroupOf(&model.Assignment{Resource: mount.Tool})
		if p.Resources[tool].On = p.plant.MachineNames.Find(mount.Machine); mount.Away {
			p.Resources[tool].On = solver.Away
		}
	}
	for bin, use := range p.state.Emptied {
		p.Bins[bin].Last, p.Bins[bin].Emptied = use.Material, use.Until
	}
}

package problem

import (
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/replay"
	"github.com/rollplan/rollplan/solver"
)

// addTasks gives the solver the begun tasks that still bear on the plan, and all the open ones.
func (p *Problem) addTasks() {
	makes := make([]bool, len(p.state.Begun))
	for _, lot := range p.state.Lots {
		if lot.Maker != none {
			makes[lot.Maker] = true
		}
	}
	p.begunAs = slices.Repeat([]int{none}, len(p.state.Begun))
	for i := range p.state.Begun {
		if t := &p.state.Begun[i]; makes[i] || t.Cast > 0 || t.Status == model.Running || p.stillClears(t) {
			p.begunAs[i] = len(p.Tasks)
			p.addTask(t, p.begun(t), solver.Placement{})
		}
	}
	for i := range p.state.Open {
		t := &p.state.Open[i]
		p.openAs = append(p.openAs, len(p.Tasks))
		task, start := p.open(t)
		p.addTask(t, task, start)
	}
}

func (p *Problem) addTask(t *replay.Task, task solver.Task, start solver.Placement) {
	task.Line, task.Cast, task.Quantity = none, t.Cast, t.Quantity
	if t.Line != none {
		task.Line = p.lineOf[t.Line]
	}
	p.tasks, p.Tasks, p.Start = append(p.tasks, t), append(p.Tasks, task), append(p.Start, start)
}

// stillClears reports that a machine's Clearance after a done task is not over.
func (p *Problem) stillClears(t *replay.Task) bool {
	return t.Mode != nil && slices.ContainsFunc(t.Mode.Machines(), func(m int) bool {
		return max(p.clock.Minute(t.End), t.Left)+p.Machines[m].Clearance > 0
	})
}

func (p *Problem) placement(t *model.Task, mode int) solver.Placement {
	return solver.Placement{Mode: mode, Begin: p.clock.Minute(t.Begin()), Start: p.clock.Minute(t.Start), End: p.clock.Minute(t.End), Quantity: t.Quantity}
}

// begun gives a task that is a fact a step of its own, since it may be on any machine and with anyone.
func (p *Problem) begun(t *replay.Task) solver.Task {
	task := solver.Task{Step: len(p.Steps), Keep: solver.Fixed, Previous: p.placement(&t.Task, none), Left: t.Left}
	mode := solver.Mode{Yield: 1, MaxWait: none}
	if t.Mode != nil {
		task.Previous.Mode = 0
		mode = p.mode(&p.plant.Products[t.Makes], t.Position, t.Mode)
		if t.Resources != nil && !p.plant.Uses(t.Mode, &t.Task) {
			mode.Needs, mode.SetupNeeds = p.plant.Taken(&t.Task, false), p.plant.Taken(&t.Task, true)
		}
		mode.HoldsFor, mode.CoProducts = 0, nil
	}
	step := solver.Step{Product: t.Makes, Modes: []solver.Mode{mode}}
	if t.Position != none {
		step.Like = p.plant.Products[t.Makes].Steps[t.Position].ID + 1
	}
	p.Steps = append(p.Steps, step)
	return task
}

func (p *Problem) open(t *replay.Task) (task solver.Task, start solver.Placement) {
	product := &p.plant.Products[t.Makes]
	step := &product.Steps[t.Position]
	task = solver.Task{Step: step.ID, Keep: solver.Kept, Previous: p.placement(&t.Task, p.plant.ModeOf(step, &t.Task)), Withdrawn: t.Withdrawn, Edited: t.Edited}
	if product.AnyOrder {
		for _, number := range append(slices.Clip(t.Steps), step.Number) {
			if i := product.StepOf(number); i != none {
				task.Route = append(task.Route, product.Steps[i].ID)
			}
		}
	}
	task.Short, task.Filled = t.Short, t.Filled
	if start = task.Previous; start.Mode == none {
		start.Mode = 0
	}
	// An order's own steps end with it.
	if product.Order != "" && !slices.ContainsFunc(p.demand.Lines, func(l index.Line) bool { return model.Key(l.Name) == product.Order }) {
		start.Mode = none
	}
	if !t.SetUp && start.Begin < 0 {
		task.Previous.Begin = max(0, start.Start)
	}
	switch {
	case t.Firm && task.Previous.Mode != none:
		task.Keep, task.Release = solver.Frozen, p.releaseOf(t)
	case t.Remainder:
		task.Keep = solver.New
	}
	return task, start
}

// releaseOf is the earliest that the order which a task was for lets it start.
func (p *Problem) releaseOf(t *replay.Task) int {
	if t.Line != none && model.Key(p.demand.Lines[t.Line].Name) == model.Key(t.Order) {
		return p.demand.Lines[t.Line].Earliest
	}
	if i := slices.IndexFunc(p.demand.Lines, func(l index.Line) bool { return l.Earliest > 0 && model.Key(l.Name) == model.Key(t.Order) }); i >= 0 {
		return p.demand.Lines[i].Earliest
	}
	return 0
}

func (p *Problem) addStock() {
	for i := range p.state.Lots {
		lot := &p.state.Lots[i]
		product := &p.plant.Products[lot.Product]
		s := solver.Stock{
			Material: replay.Material(product, lot.Steps), Quantity: lot.Quantity, Bin: lot.Bin, Maker: none,
			Arrives: max(0, lot.Arrives), Expires: lot.Expires, Blocks: lot.Blocks, InVessel: lot.InVessel, Fixtures: lot.Fixtures, Awaited: lot.Awaited, Spare: lot.Spare,
		}
		if lot.Made != replay.Unknown && lot.Steps == nil && product.ShelfLife > 0 {
			s.Expires = min(s.Expires, lot.Made+product.ShelfLife)
		}
		if lot.Maker != none {
			s.Maker, s.Disposable = p.begunAs[lot.Maker], true
		}
		if len(lot.Fixtures) > 0 {
			s.FixturesUntil = product.Steps[lot.FixturesUntil].ID
		}
		for k := 0; k < len(lot.Steps) && product.AnyOrder; k++ {
			s.Route = append(s.Route, product.Steps[lot.Steps[k]].ID)
		}
		for _, draw := range lot.Draws {
			if isLoose(lot) {
				s.Quantity -= draw.Quantity
			} else {
				p.Links = append(p.Links, solver.Link{From: none, To: p.begunAs[draw.Task], Stock: i, Line: none, Material: s.Material, Quantity: draw.Quantity, Bin: lot.Bin})
			}
		}
		s.Quantity = max(0, s.Quantity)
		p.Stock = append(p.Stock, s)
	}
}

func isLoose(lot *replay.Lot) bool { return lot.Bin == none && lot.Maker == none }

func (p *Problem) addLinks() {
	taskOf := func(open int) int {
		if open == none {
			return none
		}
		return p.openAs[open]
	}
	for _, a := range p.state.Allotments {
		link := solver.Link{From: taskOf(a.From), To: taskOf(a.To), Stock: a.Lot, Line: none, Material: a.Material, Quantity: a.Quantity, Bin: a.Bin}
		if a.Line != none {
			link.Line = p.lineOf[a.Line]
		} else if a.To == none {
			link.Line = p.targetOf(a.Material)
		}
		p.Links = append(p.Links, link)
	}
}

// targetOf is the line for a material's Stock target, if that is all that its stock is made for, or none.
func (p *Problem) targetOf(material int) int {
	product := &p.plant.Products[p.productOf(material)]
	if lines := p.linesFor[p.productOf(material)]; material == product.Material && !product.Stocked && len(lines) > 0 && p.Lines[lines[len(lines)-1]].Kind == solver.StockTarget {
		return lines[len(lines)-1]
	}
	return none
}

// modeOf returns the plant's mode for one of the solver's.
func (p *Problem) modeOf(step, mode int) *index.Mode { return &p.stepAt(step).Modes[mode] }

func (p *Problem) stepAt(step int) *index.Step {
	at := p.steps[step]
	return &p.plant.Products[at.product].Steps[at.step]
}

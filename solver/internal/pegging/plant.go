package pegging

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// Plant is a problem with all that follows from it. Networks and timetables share it, and never change it.
type Plant struct {
	*model.Problem
	// Recipes follow the problem's steps.
	Recipes []Recipe
	// Fills lists the bins that each machine delivers into.
	Fills [][]int
	// Stores lists each product's stock outside bins that no listed task has made, by expiry and then arrival.
	Stores [][]int
	// Rank is each line's place in the order of urgency, and LinesOf lists each order's lines.
	Rank    []int
	LinesOf [][]int
	// FrozenTasks lists the given tasks that are Frozen.
	FrozenTasks []int
	// BinsOf lists the bins that each given task was to fill.
	BinsOf [][]int
	// HasRoom reports that some product has a Max stock.
	HasRoom bool
	// HasVessels reports that some lots are made in tanks that work.
	HasVessels bool

	// packs marks the products that may take all that is left of a batch.
	packs []bool
	// mains lists the steps that give each product as a co-product.
	mains [][]int
	// givenAt lists the given tasks of each step that may be made anew.
	givenAt  [][]int
	hasCasts bool
}

// Recipe is a step with its modes worked out.
type Recipe struct {
	*model.Step
	Modes []Mode
	// Route is the product's steps up to this one, and inputs is what it then draws.
	Route  []int
	inputs []Input
	// Stores reports that its lot may take a bin or keep a fixture, so that who draws on it matters to its booking.
	Stores bool
	// Shared reports that a lot may be made larger for another line. A batch in a vessel grows through the step that empties it.
	Shared bool
}

// Mode is a step on one machine, with one choice of resources.
type Mode struct {
	*model.Mode
	timing.Hours
	// Way is the first mode of the step that draws and gives the same. The timetable chooses among the modes of one way.
	Way int
	// Most is the largest quantity of one task.
	Most float64
	// Wastes reports that its setup discards input, and WorstWaste is the most that it can.
	Wastes     bool
	WorstWaste float64
	step       int
}

// Input is one thing that a task draws.
type Input struct {
	// Materials are in order of preference.
	Materials    []int
	Each, PerLot float64
	// Route is set for the task's own lot, and has the steps that this has had.
	Route []int
}

// NewPlant works out a problem that has passed its check.
func NewPlant(p *model.Problem) *Plant {
	plant := &Plant{
		Problem: p, Recipes: make([]Recipe, len(p.Steps)), Fills: make([][]int, len(p.Machines)),
		Stores: make([][]int, len(p.Products)), mains: make([][]int, len(p.Products)),
		givenAt: make([][]int, len(p.Steps)), LinesOf: make([][]int, len(p.Orders)),
	}
	for b := range p.Bins {
		for _, m := range p.Bins[b].FilledBy {
			plant.Fills[m] = append(plant.Fills[m], b)
		}
	}
	for step, hours := range timing.OfModes(p) {
		plant.addRecipe(step, hours)
	}
	for n := range p.Products {
		for i, step := range p.Products[n].Steps {
			r := &plant.Recipes[step]
			r.Route = p.Products[n].Steps[: i+1 : i+1]
			r.inputs = plant.findInputs(r.Route)
			if before := &plant.Recipes[r.Route[max(0, i-1)]]; plant.inVessels(before) && !plant.inVessels(r) && !p.Products[n].AnyOrder {
				before.Shared, r.Shared = false, before.Shares
			}
			for _, m := range r.Modes {
				for _, later := range p.Products[n].Steps[i:min(len(p.Products[n].Steps), i+m.HoldsFor)] {
					plant.Recipes[later].Stores = true
				}
			}
		}
	}
	for t := range p.Tasks {
		if task := &p.Tasks[t]; task.Keep != model.Fixed {
			plant.givenAt[task.Step] = append(plant.givenAt[task.Step], t)
		}
		if p.Tasks[t].Keep == model.Frozen {
			plant.FrozenTasks = append(plant.FrozenTasks, t)
		}
	}
	plant.BinsOf = make([][]int, len(p.Tasks))
	for _, link := range p.Links {
		if link.From != model.None && link.Bin != model.None && len(p.Bins) > 0 {
			plant.BinsOf[link.From] = append(plant.BinsOf[link.From], link.Bin)
		}
	}
	plant.HasRoom = slices.ContainsFunc(p.Products, func(product model.Product) bool { return product.Room != nil })
	plant.HasVessels = len(p.Products) > 0 && slices.ContainsFunc(p.Machines, func(m model.Machine) bool { return m.Vessel })
	plant.findPacks()
	plant.addStores()
	plant.rankLines()
	return plant
}

func (p *Plant) addRecipe(step int, hours []timing.Hours) {
	r := &p.Recipes[step]
	r.Step, r.Shared = &p.Steps[step], p.Steps[step].Shares
	r.Modes = make([]Mode, len(hours))
	for k := range hours {
		m := &r.Step.Modes[k]
		machine := &p.Machines[m.Machine]
		mode := Mode{Mode: m, Hours: hours[k], step: step, Most: cmp.Or(m.MaxLot, math.Inf(1))}
		mode.Way = slices.IndexFunc(r.Step.Modes, func(other model.Mode) bool {
			return alike(m, &other) && p.Machines[other.Machine].Vessel == machine.Vessel
		})
		if machine.BatchSize > 0 {
			mode.Most = min(mode.Most, machine.BatchSize)
		}
		if mode.Wastes = machine.SetupWaste && m.PerUnit > 0; mode.Wastes {
			mode.WorstWaste = float64(model.LongestSetup(machine, m)) / m.PerUnit
		}
		r.Modes[k] = mode
		r.Stores = r.Stores || m.HoldsFor > 0 || machine.Vessel || len(p.Fills[m.Machine])+len(p.Fills[model.Outlet(m, false)]) > 0
		p.hasCasts = p.hasCasts || m.BackToBack > 0
		for _, co := range m.CoProducts {
			if !slices.Contains(p.mains[co.Product], step) && !p.isVersion(r.Product) {
				p.mains[co.Product] = append(p.mains[co.Product], step)
			}
		}
	}
}

// isVersion reports that a product is made in one order's own way, and so for that order alone.
func (p *Plant) isVersion(product int) bool {
	return slices.ContainsFunc(p.Products, func(named model.Product) bool { return slices.Contains(named.Versions, product) })
}

func alike(a, b *model.Mode) bool {
	return a.Yield == b.Yield && a.BackToBack == b.BackToBack && a.HoldsFor == b.HoldsFor &&
		(a.Transfer == model.Blocking) == (b.Transfer == model.Blocking) && slices.Equal(a.CoProducts, b.CoProducts)
}

func (p *Plant) addStores() {
	for i := range p.Stock {
		if p.InStore(i) {
			product := model.ProductOf(p.Stock[i].Material)
			p.Stores[product] = append(p.Stores[product], i)
		}
	}
	for _, lots := range p.Stores {
		slices.SortStableFunc(lots, func(i, j int) int {
			return cmp.Or(cmp.Compare(p.Stock[i].Expires, p.Stock[j].Expires), cmp.Compare(p.Stock[i].Arrives, p.Stock[j].Arrives))
		})
	}
}

// InStore reports that a lot of stock is loose: nothing ties it to a task, so it is only part of a balance over time.
func (p *Plant) InStore(stock int) bool {
	s := &p.Stock[stock]
	return s.Bin == model.None && s.Maker == model.None && model.ProductOf(s.Material) != model.None
}

// rankLines puts Deadlines first and stock targets last, then goes by Due, Weight and Release. A distant Deadline
// for a product that is made to stock does not go first, or it would take the stock that today needs.
func (p *Plant) rankLines() {
	stocked := map[int]bool{}
	for _, l := range p.Lines {
		stocked[l.Product] = stocked[l.Product] || l.Days > 0
	}
	class := func(l *model.Line) int {
		switch {
		case l.Kind == model.StockTarget:
			return 2
		case l.Deadline && l.Due != model.Forever && !stocked[l.Product]:
			return 0
		}
		return 1
	}
	lines := model.Indices(len(p.Lines))
	slices.SortStableFunc(lines, func(i, j int) int {
		a, b := &p.Lines[i], &p.Lines[j]
		return cmp.Or(cmp.Compare(class(a), class(b)), cmp.Compare(a.Due, b.Due), cmp.Compare(p.Weight(j), p.Weight(i)),
			cmp.Compare(max(a.Kind, model.WorkOrder), max(b.Kind, model.WorkOrder)), cmp.Compare(a.Release, b.Release))
	})
	p.Rank = make([]int, len(lines))
	for rank, line := range lines {
		p.Rank[line] = rank
	}
	for line := range p.Lines {
		if order := p.Lines[line].Order; order != model.None {
			p.LinesOf[order] = append(p.LinesOf[order], line)
		}
	}
}

// Weight is that of a line's order, or 0.
func (p *Plant) Weight(line int) float64 {
	if order := p.Lines[line].Order; order != model.None {
		return p.Orders[order].Weight
	}
	return 0
}

func (p *Plant) productAt(step int) *model.Product { return &p.Products[p.Steps[step].Product] }

func last(route []int) int { return route[len(route)-1] }

// output is the material that the last step of a route gives.
func (p *Plant) output(route []int) int {
	step := last(route)
	if len(route) == len(p.productAt(step).Steps) {
		return model.Finished(p.Steps[step].Product)
	}
	return model.AfterStep(step)
}

// inputsOf returns what the last step of a route draws.
func (p *Plant) inputsOf(route []int) []Input {
	if r := &p.Recipes[last(route)]; !p.productAt(last(route)).AnyOrder {
		return r.inputs
	}
	return p.findInputs(route)
}

// findInputs leaves out what is at hand without limit, unless something may stand in for it.
func (p *Plant) findInputs(route []int) []Input {
	var inputs []Input
	if before := route[: len(route)-1 : len(route)-1]; len(before) > 0 {
		inputs = append(inputs, Input{Materials: []int{model.AfterStep(last(before))}, Each: 1, Route: before})
	}
	for _, in := range p.productAt(last(route)).Inputs {
		drawn := in.Step == last(route) || in.Step == model.None && len(route) == 1
		if !drawn || len(in.Products) == 1 && p.Products[in.Products[0]].Unlimited {
			continue
		}
		input := Input{Each: in.Each, PerLot: in.PerLot}
		for _, product := range in.Products {
			input.Materials = append(input.Materials, model.Finished(product))
		}
		inputs = append(inputs, input)
	}
	return inputs
}

// Takes reports whether a bin may hold a material.
func (p *Plant) Takes(bin, material int) bool {
	return !p.Bins[bin].Reserved || slices.Contains(p.Bins[bin].Materials, material)
}

// ShelfLife is how long a material keeps, or None.
func (p *Plant) ShelfLife(material int) int {
	if product := model.ProductOf(material); product != model.None && product < len(p.Products) && p.Products[product].ShelfLife > 0 {
		return p.Products[product].ShelfLife
	}
	return model.None
}

// EarliestFor is about when work for a line may start.
func (p *Plant) EarliestFor(line int) int {
	l := &p.Lines[line]
	if life := p.ShelfLife(model.Finished(l.Product)); life != model.None && l.Due != model.Forever {
		return max(l.Release, l.NotBefore, l.Room, l.Due-life)
	}
	return max(l.Release, l.NotBefore, l.Room)
}

// ties reports that a material cannot simply wait between two modes.
func (p *Plant) ties(from, to *Mode, material int) bool {
	return p.presses(from, to, material) || len(p.Fills[model.Outlet(from.Mode, false)]) > 0 ||
		p.Machines[from.Machine].Vessel || p.Machines[to.Machine].Vessel
}

// presses reports that a material spoils between two modes, or keeps a machine or a fixture while it waits.
func (p *Plant) presses(from, to *Mode, material int) bool {
	return to.MaxWait != model.None || to.Transfer == model.Blocking || p.ShelfLife(material) != model.None || from.HoldsFor > 0
}

// TakesAtOnce reports that a lot has nowhere to wait for a step: it blocks its machine, or is made into the step's vessel.
func (p *Plant) TakesAtOnce(step int) bool {
	m := &p.Steps[step].Modes[0]
	return m.Transfer == model.Blocking || p.Machines[m.Machine].Vessel
}

// staysWhole reports that a line may not be split, and that its half-made lots can wait for each other.
func (p *Plant) staysWhole(line int) bool {
	if line == model.None || p.Lines[line].Splits != 1 {
		return false
	}
	product := p.Lines[line].Product
	for _, step := range p.Products[product].Steps {
		for k := range p.Recipes[step].Modes {
			if m := &p.Recipes[step].Modes[k]; p.ties(m, m, model.Finished(product)) {
				return false
			}
		}
	}
	return true
}

// Fits reports that a mode's limits allow a quantity. A short lot runs on whatever its size.
func (m *Mode) Fits(quantity float64, short bool) bool {
	return !model.Exceeds(quantity, m.Most) && (short || !model.Exceeds(m.MinLot, quantity))
}

// WasteOf is what a setup of so many minutes discards.
func (m *Mode) WasteOf(setup int) float64 {
	if !m.Wastes {
		return 0
	}
	return float64(setup) / m.PerUnit
}

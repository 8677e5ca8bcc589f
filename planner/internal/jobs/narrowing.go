package jobs

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/lotsizing"
	"github.com/rollplan/rollplan/solver"
)

// Narrowing keeps steps to some of their machines, and products to smaller lots. Lots are cut to suit
// every machine of a step at once, so a line that has been given up may be made with fewer choices.
type Narrowing struct {
	modes map[stepKey][]int
	lots  map[int]float64
	// routes says with which of its orders of steps a product in Any order begins.
	routes map[int]int
	// only are the lines that are tried again, or nil for all that have been given up.
	only []int
	// afresh drops the repairs and the narrowings of the other lines, which may be in the way.
	afresh bool
	// Thorough asks for every repair of the lines that are tried again, and not just the first.
	Thorough bool
}

// mostCombinations of the kinds of machine on a route are tried.
const mostCombinations = 16

// Narrowings lists what is worth trying for the lines that have been given up.
func (w *Work) Narrowings() []Narrowing {
	var lines []int
	for _, line := range w.ByUrgency() {
		if w.unplanned[line] != "" && !w.tried[line].untried && !w.tried[line].hopeless {
			lines = append(lines, line)
		}
	}
	if len(lines) == 0 {
		return nil
	}
	list := w.secondTries(lines)
	offer := func(n Narrowing) {
		if n.Parts() > 0 && !slices.ContainsFunc(list, n.equal) {
			list = append(list, n)
		}
	}
	own := w.productsFor(lines)
	// The machines that have won one line may leave no room for the next.
	for _, within := range []Narrowing{w.narrowing, {}} {
		for _, modes := range combine(w.choicesOf(own, within, w.sameKind)) {
			offer(Narrowing{modes: modes})
		}
	}
	all, largest := w.withRivals(own)
	offer(Narrowing{modes: w.leanest(w.choicesOf(all, w.narrowing, w.sameKind))})
	for _, n := range w.randomNarrowings(lines, all, largest) {
		offer(n)
	}
	return list
}

// secondTries restrict nothing. What was in a line's way may have moved since, or have been given up with it.
func (w *Work) secondTries(lines []int) []Narrowing {
	var list []Narrowing
	repaired := 0
	for _, tried := range w.tried {
		if tried.last != "" {
			repaired++
		}
	}
	if w.state.Rolled && repaired > 0 {
		list = append(list, Narrowing{})
	}
	for _, line := range lines {
		if repaired > 1 && w.tried[line].crowdedOut || len(lines) > 1 && (w.refused[line] != "" || w.tried[line].unshared) {
			list = append(list, Narrowing{only: []int{line}})
		}
	}
	return list
}

// withRivals adds the products that the other lines make, and returns the largest lot of each.
func (w *Work) withRivals(products []int) (all []int, largest map[int]float64) {
	all, largest = slices.Clone(products), maps.Clone(w.plainLots)
	for _, t := range w.tasks {
		if t.origin != none {
			continue
		}
		if !slices.Contains(all, t.product) {
			all = append(all, t.product)
		}
		if _, failed := w.plainLots[t.product]; !failed {
			largest[t.product] = max(largest[t.product], t.Quantity)
		}
	}
	return all, largest
}

func (n Narrowing) equal(other Narrowing) bool {
	return n.afresh == other.afresh && slices.Equal(n.only, other.only) &&
		maps.EqualFunc(n.modes, other.modes, slices.Equal) && maps.Equal(n.lots, other.lots) && maps.Equal(n.routes, other.routes)
}

// productsFor returns all that goes into some lines.
func (w *Work) productsFor(lines []int) (products []int) {
	var visit func(n int)
	visit = func(n int) {
		if slices.Contains(products, n) {
			return
		}
		products = append(products, n)
		for _, main := range w.product(n).Mains {
			visit(main)
		}
		for _, in := range w.inputs(n) {
			for _, option := range in.Options() {
				visit(option)
			}
		}
	}
	for _, line := range lines {
		visit(w.Lines[line].Makes)
	}
	return products
}

// choice is a step with its modes, in groups of which a narrowing keeps one.
type choice struct {
	stepKey
	groups [][]int
}

func (w *Work) choicesOf(products []int, within Narrowing, alike func(p *index.Product, a, b *index.Mode) bool) []choice {
	var choices []choice
	for _, n := range products {
		p := w.product(n)
		for step := range p.Steps {
			key := stepKey{n, step}
			groups, _ := w.groupModes(key, within, func(a, b *index.Mode) bool { return alike(p, a, b) })
			if len(groups) > 1 {
				choices = append(choices, choice{key, groups})
			}
		}
	}
	return choices
}

// sameKind reports that lots are cut alike for two modes, and that neither keeps other work out.
func (w *Work) sameKind(p *index.Product, a, b *index.Mode) bool {
	switch {
	case a.Machine != b.Machine && (w.Plant.Machines[a.Machine].SetupWaste || w.Plant.Machines[b.Machine].SetupWaste) && a.Waste == 0:
		// One of them can make another step pay for a setup.
		return false
	case !a.Like(b), a.Yield != b.Yield, a.Waste != b.Waste, a.Fixed > 0 != (b.Fixed > 0):
		return false
	case a.Transfer != b.Transfer, a.TransferBatch != b.TransferBatch, a.MaxWait != b.MaxWait:
		return false
	case lotsizing.LimitsOf(w.Plant, p, a) != lotsizing.LimitsOf(w.Plant, p, b), w.Plant.LongestRun(a) != w.Plant.LongestRun(b):
		return false
	case !slices.Equal(w.Plant.Fills[a.Outlet()], w.Plant.Fills[b.Outlet()]):
		return false
	case a.Machine == b.Machine:
		return true
	}
	feedsOne := func(bin solver.Bin) bool {
		return slices.Contains(bin.Feeds, a.Machine) != slices.Contains(bin.Feeds, b.Machine)
	}
	return !slices.ContainsFunc(w.Plant.Bins, feedsOne) && !w.forbidsAny(a.Machine) && !w.forbidsAny(b.Machine)
}

func (w *Work) forbidsAny(machine int) bool {
	for _, minutes := range w.Plant.Machines[machine].Changeovers {
		if minutes >= solver.Never {
			return true
		}
	}
	return false
}

// combine returns every way to keep one group of each choice or, if those are too many, some of them.
func combine(choices []choice) []map[stepKey][]int {
	count, random := 1, rand.New(rand.NewPCG(0, 0))
	for _, c := range choices {
		count = min(mostCombinations+1, count*len(c.groups))
	}
	combinations := make([]map[stepKey][]int, min(count, mostCombinations))
	for i := range combinations {
		if count > mostCombinations {
			combinations[i] = pickAny(choices, random)
			continue
		}
		combinations[i] = map[stepKey][]int{}
		code := i
		for _, c := range choices {
			combinations[i][c.stepKey], code = c.groups[code%len(c.groups)], code/len(c.groups)
		}
	}
	return combinations
}

func pickAny(choices []choice, random *rand.Rand) map[stepKey][]int {
	modes := map[stepKey][]int{}
	for _, c := range choices {
		modes[c.stepKey] = c.groups[random.IntN(len(c.groups))]
	}
	return modes
}

// leanest keeps each step to the group that draws least.
func (w *Work) leanest(choices []choice) map[stepKey][]int {
	modes := map[stepKey][]int{}
	for _, c := range choices {
		step := &w.product(c.product).Steps[c.step]
		modes[c.stepKey] = slices.MinFunc(c.groups, func(x, y []int) int {
			a, b := &step.Modes[x[0]], &step.Modes[y[0]]
			return slices.Compare([]float64{-a.Yield, a.Waste, a.MinLot}, []float64{-b.Yield, b.Waste, b.MinLot})
		})
	}
	return modes
}

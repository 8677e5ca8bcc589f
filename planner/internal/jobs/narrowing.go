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
}

const (
	// mostCombinations of the kinds of machine on a route are tried, and then so many random narrowings.
	mostCombinations, randomNarrowings = 16, 6
)

// lotShares are the parts of its plain lot to which a product may be kept.
var lotShares = []float64{1. / 2, 1. / 5, 1. / 3}

// Narrowings lists what is worth trying for the lines that have been given up.
func (w *Work) Narrowings() []Narrowing {
	own, blocked := w.wantedProducts()
	if len(own) == 0 {
		return nil
	}
	var list []Narrowing
	offer := func(n Narrowing) {
		if len(n.modes)+len(n.lots) > 0 && !slices.ContainsFunc(list, n.equal) {
			list = append(list, n)
		}
	}
	if blocked && w.crowded() {
		// What has changed since the line's last try may have been in its way.
		list = append(list, Narrowing{})
	}
	random := rand.New(rand.NewPCG(uint64(len(w.unplanned)), 0))
	choices := w.choicesOf(own, w.sameKind)
	for _, modes := range combine(choices, random) {
		offer(Narrowing{modes: modes})
	}
	all, largest := slices.Clone(own), maps.Clone(w.plainLots)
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
	offer(Narrowing{modes: w.leanest(w.choicesOf(all, w.sameKind))})
	alike := w.sameKind
	if blocked {
		alike = func(_ *index.Product, a, b *index.Mode) bool { return a.Machine == b.Machine && a.Row == b.Row }
	}
	choices = w.choicesOf(all, alike)
	resize := blocked || slices.ContainsFunc(own, func(n int) bool { return len(w.product(n).Mains) > 0 })
	for try := range randomNarrowings {
		n := Narrowing{modes: pickAny(choices, random), lots: map[int]float64{}}
		for _, product := range all {
			if resize && largest[product] > 0 && !w.product(product).NoSplit && (try < len(lotShares) || random.IntN(2) == 0) {
				n.lots[product] = largest[product] * lotShares[try%len(lotShares)]
			}
		}
		offer(n)
	}
	return list
}

func (n Narrowing) equal(other Narrowing) bool {
	return maps.EqualFunc(n.modes, other.modes, slices.Equal) && maps.Equal(n.lots, other.lots)
}

// crowded reports that the plan has other work than that of one line which has been given up.
func (w *Work) crowded() bool { return len(w.tasks) > 0 || len(w.unplanned) > 1 || w.state.Rolled }

// wantedProducts returns all that goes into the lines which have been given up, and reports whether
// any of those was for want of room or time, and not of material.
func (w *Work) wantedProducts() (products []int, blocked bool) {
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
	for line := range w.Lines {
		if tried := &w.tried[line]; w.unplanned[line] != "" && !tried.untried && !tried.hopeless {
			visit(w.Lines[line].Makes)
			blocked = blocked || tried.reason != ""
		}
	}
	return products, blocked
}

// choice is a step with its modes, in groups of which a narrowing keeps one.
type choice struct {
	stepKey
	groups [][]int
}

func (w *Work) choicesOf(products []int, alike func(p *index.Product, a, b *index.Mode) bool) []choice {
	var choices []choice
	for _, n := range products {
		p := w.product(n)
		for step := range p.Steps {
			key := stepKey{n, step}
			groups, _ := w.groupModes(key, func(a, b *index.Mode) bool { return alike(p, a, b) })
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
	feedsOne := func(bin solver.Bin) bool { return slices.Contains(bin.Feeds, a.Machine) != slices.Contains(bin.Feeds, b.Machine) }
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
func combine(choices []choice, random *rand.Rand) []map[stepKey][]int {
	count := 1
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

// Narrowed returns a maker that keeps to a narrowing too, and tries the lines again that have been given up.
func (w *Work) Narrowed(n Narrowing) *Maker {
	m := w.Clone()
	m.narrowing = Narrowing{map[stepKey][]int{}, map[int]float64{}}
	for _, each := range []Narrowing{w.narrowing, n} {
		maps.Copy(m.narrowing.modes, each.modes)
		maps.Copy(m.narrowing.lots, each.lots)
	}
	for line := range w.unplanned {
		if tried := &m.tried[line]; !tried.untried && !tried.hopeless {
			*tried = attempts{}
		}
	}
	clear(m.scarce)
	return m
}

// Parts counts the steps and the products that a narrowing restricts.
func (n Narrowing) Parts() int { return len(n.modes) + len(n.lots) }

// Without returns the narrowing with one of its parts lifted. Those before it keep their numbers.
func (n Narrowing) Without(part int) Narrowing {
	wider := Narrowing{maps.Clone(n.modes), maps.Clone(n.lots)}
	if part >= len(n.modes) {
		delete(wider.lots, slices.Sorted(maps.Keys(n.lots))[part-len(n.modes)])
		return wider
	}
	steps := slices.SortedFunc(maps.Keys(n.modes), func(a, b stepKey) int {
		return slices.Compare([]int{a.product, a.step}, []int{b.product, b.step})
	})
	delete(wider.modes, steps[part])
	return wider
}

// Covers reports that the work makes every line that another does.
func (w *Work) Covers(other *Work) bool {
	for line := range w.unplanned {
		if other.unplanned[line] == "" {
			return false
		}
	}
	return true
}

// Unplanned counts the lines that have been given up.
func (w *Work) Unplanned() int { return len(w.unplanned) }

// Lacks reports that the line of a conflict is one that this work has given up.
func (w *Work) Lacks(c Conflict) bool { return w.unplanned[c.task.job.line] != "" }

// MayBeat reports that some line is still being tried which another work has given up.
func (w *Work) MayBeat(other *Work) bool {
	for line := range other.unplanned {
		if w.tried[line].reason == "" && !w.tried[line].hopeless {
			return true
		}
	}
	return false
}

// Abandon gives up the line of a conflict in new lots, with no further try.
func (w *Work) Abandon(c Conflict) {
	w.tried[c.task.job.line].reason = c.Reason
}

// KeepReasons gives the lines that have been given up again the reasons that they had before the narrowing.
func (w *Work) KeepReasons(before *Work) {
	for line := range w.unplanned {
		w.tried[line], w.unplanned[line] = before.tried[line], before.unplanned[line]
		if w.tried[line].reason == "" {
			w.tried[line].reason = before.unplanned[line]
		}
	}
}

// TimeUp says of the lines that have found no room that not everything has been tried for them.
func (w *Work) TimeUp() {
	for line := range w.unplanned {
		if tried := &w.tried[line]; tried.reason != "" && !tried.untried && !tried.hopeless {
			tried.reason, tried.untried = timeUp+tried.reason, true
			w.unplanned[line] = tried.reason
		}
	}
}

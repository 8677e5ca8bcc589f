package jobs

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/lotsizing"
	"github.com/rollplan/rollplan/solver"
)

// mixedVessels is the cut that fills machines of different sizes side by side.
const mixedVessels = -1

func (w *Work) limitsOf(product, step int, modes []int) []lotsizing.Limits {
	p := w.product(product)
	limits := make([]lotsizing.Limits, len(modes))
	for i, k := range modes {
		limits[i] = lotsizing.LimitsOf(w.Plant, p, &p.Steps[step].Modes[k])
	}
	return limits
}

// sizeTask gives a task the smallest size that yields a quantity, on the given mode if that can make
// it, and keeps the modes that can make that size. It reports false if Max lot allows none.
func (w *Work) sizeTask(t *task, quantity, worst float64, mode int) bool {
	p := w.product(t.product)
	t.Quantity, t.worst = max(quantity, p.RoundUp(quantity)), p.RoundUp(worst)
	limits := w.limitsOf(t.product, t.step, t.modes)
	size, fits := 0.0, false
	if own := slices.Index(t.modes, mode); own >= 0 {
		size, fits = lotsizing.Smallest(limits[own:own+1], t.Quantity, t.worst)
	}
	if !fits {
		size, fits = lotsizing.Smallest(limits, t.Quantity, t.worst)
	}
	if !fits {
		t.modes = modesFrom(t.modes, limits, t.Quantity)
		// The solver names a load that is too large for its ovens.
		return !slices.ContainsFunc(limits, func(l lotsizing.Limits) bool { return l.Size(t.Quantity, t.worst) > min(t.Quantity, l.Max)+noise })
	}
	if size > t.Quantity+noise {
		t.Surplus, t.Quantity, t.worst = 1-t.Quantity/size, size, max(size, t.worst)
	}
	var modes []int
	for i, l := range limits {
		if l.Admits(t.Quantity, t.worst) {
			modes = append(modes, t.modes[i])
		}
	}
	if len(modes) < len(t.modes) {
		t.modes = modes
	}
	return true
}

// modesFrom returns the modes whose Min lot a quantity reaches, or all if it reaches none.
func modesFrom(modes []int, limits []lotsizing.Limits, quantity float64) []int {
	var reached []int
	for i, l := range limits {
		if l.Min <= quantity+noise {
			reached = append(reached, modes[i])
		}
	}
	if reached == nil {
		return modes
	}
	return reached
}

func (w *Work) noSize(t *task) string {
	return fmt.Sprintf("No lot of %s that keeps Min lot, Lot multiple and Max lot on %s gives %s.",
		w.describe(t), w.machineNames(t, false), w.product(t.product).Amount(t.worst))
}

// measure works out the sizes of a stage's lots, once those that feed it have theirs.
func (c *cutter) measure(s *stage) {
	p := c.product(s.product)
	s.largest, s.multiple = math.Inf(1), p.LotMultiple
	if limit, narrowed := c.narrowing.lots[s.product]; narrowed {
		s.largest = limit
	}
	for _, o := range s.operations {
		c.measureOperation(s, o)
	}
	for _, f := range s.feeds {
		c.tieFeed(s, f)
		if f.follows {
			c.follow(s, f)
		}
	}
	s.largest = lotsizing.RoundDown(atLeastOne(p, max(s.largest, s.least)), p.LotMultiple)
}

func (c *cutter) measureOperation(s *stage, o operation) {
	p := c.product(s.product)
	limits := c.limitsOf(s.product, o.step, o.modes)
	largest, onMachine := make([]float64, len(limits)), map[int]float64{}
	for i, l := range limits {
		m := &p.Steps[o.step].Modes[o.modes[i]]
		largest[i] = min(l.Largest(), c.largestOn(m))
		onMachine[m.Machine] = max(onMachine[m.Machine], largest[i])
	}
	sizes := slices.Sorted(maps.Values(onMachine))
	slices.Reverse(sizes)
	distinct := slices.Compact(slices.Clone(sizes))
	if len(distinct) > 1 {
		s.vessels = sizes
	}
	chosen, least := distinct[min(max(0, c.cut.vessel), len(distinct)-1)], math.Inf(1)
	for i, l := range limits {
		if largest[i] <= chosen {
			least = min(least, l.Min)
		}
	}
	s.largest, s.least = min(s.largest, chosen), max(s.least, least)
	if limit, ok := c.cut.limits[stepKey{s.product, o.step}]; ok {
		s.largest = min(s.largest, limit)
	}
}

// follow cuts a stage's lots to what one lot of an input can feed.
func (c *cutter) follow(s *stage, f *feed) {
	p := c.product(s.product)
	fedBy := func(supply float64) float64 {
		return ((c.product(f.from.product).RoundDown(supply)-f.perLot)/f.each - s.waste) * s.worstYield
	}
	lot := fedBy(min(f.from.largest, f.passes))
	// Where waste would take most of a lot, it is better drawn from several.
	if f.each == 0 || lot <= noise || lot < s.waste/3 && f.tie < perishing && c.cut.pooling != chains {
		return
	}
	s.largest = min(s.largest, lot)
	if multiple := f.from.multiple / f.each * s.worstYield; s.multiple == 0 && multiple <= s.largest && p.RoundUp(multiple) <= multiple+noise {
		s.multiple = multiple
	}
	if s.vessels == nil && f.from.vessels != nil {
		f.from.followed = true
		for _, size := range f.from.vessels {
			s.vessels = append(s.vessels, atLeastOne(p, fedBy(size)))
		}
	}
}

// atLeastOne rounds a limit down to whole pieces, but not to none.
func atLeastOne(p *index.Product, limit float64) float64 {
	if p.Grain == index.Pieces {
		return max(1, p.RoundDown(limit))
	}
	return max(limit, 1e-6)
}

// largestOn is the most that the shifts, the cleanings and the bins for its co-products let one task make in a mode.
func (c *cutter) largestOn(m *index.Mode) float64 {
	largest := math.Inf(1)
	if longest := c.Plant.LongestRun(m); m.PerUnit > 0 && longest != solver.Forever && float64(longest) > m.Fixed {
		largest = (float64(longest) - m.Fixed) / m.PerUnit * m.Yield
	}
	for _, co := range m.CoProducts {
		if room, each := c.room(m.Machine, none, co.Product), co.Made(1, m.Yield); room > 0 && each > 0 {
			largest = min(largest, room/each)
		}
	}
	return largest
}

package randomplant

// Dice returns a number from 0 up to, but not including, n. Low numbers give plain plants, so
// that a failing case shrinks towards the few features that matter.
type Dice func(n int) int

func (d Dice) between(low, high int) int { return low + d(high-low+1) }

// oneIn is true once in n times.
func (d Dice) oneIn(n int) bool { return d(n) == n-1 }

func pick[T any](d Dice, choices ...T) T { return choices[d(len(choices))] }

// some picks up to most of the choices, and at least one.
func some(d Dice, most int, choices []string) []string {
	first, n := d(len(choices)), d.between(1, min(most, len(choices)))
	picked := make([]string, n)
	for i := range picked {
		picked[i] = choices[(first+i)%len(choices)]
	}
	return picked
}

// feature is a part of the workbook that a random plant may use.
type feature int

const (
	stages feature = iota
	rates
	speeds
	alternatives
	zeroTimes
	setups
	changeovers
	families
	setupWaste
	ovens
	clearance
	shifts
	timeZone
	downtime
	noPause
	tools
	inLine
	yields
	coProducts
	hierarchy
	components
	stock
	stockTargets
	maxLots
	anyOrder
	continuous
	blocking
	transferBatches
	minWaits
	maxWaits
	casts
	bins
	smallBins
	reservedBins
	conveyors
	releases
	weights
	deadlines
	orderLines
	featureCount
)

// mix is the features that one plant draws from. Leaving many out altogether finds more faults
// than having a little of everything (Groce and others, "Swarm testing", 2012).
type mix struct {
	Dice
	on [featureCount]bool
	// small halves the products and the orders. Most faults need few, and show much sooner there.
	small bool
}

func newMix(d Dice) mix {
	m, rarity := mix{Dice: d}, pick(d, 5, 3, 2)
	for f := range m.on {
		m.on[f] = d.oneIn(rarity)
	}
	return m
}

// rows returns how many rows a sheet gets, up to most.
func (m mix) rows(most int) int {
	if m.small {
		most = (most + 1) / 2
	}
	return m.between(1, most)
}

// uses decides whether one row has a feature.
func (m mix) uses(f feature) bool { return m.on[f] && m.oneIn(2) }

// seldom is [mix.uses] for features that exclude much else.
func (m mix) seldom(f feature) bool { return m.on[f] && m.oneIn(3) }

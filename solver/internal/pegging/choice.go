package pegging

// Choice says how a line gets what it lacks. The zero value takes what is there, shares no lot,
// and makes the fewest lots of equal size.
type Choice struct {
	// Near is about when the work is to run. It decides which stock is in time, and which lot to share.
	Near int
	// Share makes a lot of another order larger, where the product allows that.
	Share bool
	// KeepBatches spares what is in a vessel from that.
	KeepBatches bool
	// Seed, unless it is 0, picks the machine that each step's lots are sized for and the order of open-shop
	// steps. It also decides the chances below.
	Seed uint64
	// PassOver is the chance that a source is not used, and Substitute that a substitute comes first.
	PassOver, Substitute float64
	// Without has lots of stock that are not to be used.
	Without []int
	// Wait takes a delivery that comes too late for the line, in place of making the material.
	Wait bool
	Cut  Cut
	// Parts, if above 1, is the least number of lots.
	Parts int
	// NoWaste, with a Seed, sizes lots for machines that need no setup.
	NoWaste bool
	// Binds asks for a machine that the Seed picks for each new task, and not for the one that ends first.
	Binds bool
	// Smaller is the share by which lots stay under their limits.
	Smaller float64
}

// Cut is a way to divide a quantity into lots.
type Cut uint8

const (
	// Equal lots are all of one size, but a lot that is waiting for its next step goes on by itself.
	Equal Cut = iota
	// Merged is Equal, but draws on several lots where it can.
	Merged
	// Full lots are as large as their machines take, and the last has the rest.
	Full
	// ByRate gives each machine a lot that takes it as long as the others.
	ByRate
	// PartKit starts on the material that is there, and makes the rest when more has come.
	PartKit
	// Uneven lots have random sizes.
	Uneven
	// Cuts is the number of ways.
	Cuts
)

// pick returns a number below n, which is the same for one seed and key.
func (c *Choice) pick(key, n int) int {
	// The finaliser of SplitMix64.
	x := c.Seed + uint64(key+1)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return int((x ^ x>>31) >> 32 * uint64(n) >> 32)
}

// random returns the next number from 0 up to 1.
func (n *Network) random() float64 {
	const fineness = 1 << 20
	n.throws++
	return float64(n.choice.pick(-n.throws, fineness)) / fineness
}

func (n *Network) chance(p float64) bool { return p > 0 && n.random() < p }

// PickMode returns any mode that a task can take, by the seed of the last choice, or None.
func (n *Network) PickMode(id int) int {
	node := n.Node(id)
	modes := n.Recipes[node.Step].Modes
	first := n.seededMode(node.Step)
	if n.chance(0.25) {
		first = int(n.random() * float64(len(modes)))
	}
	for i := range modes {
		if k := (first + i) % len(modes); node.Allows(&modes[k]) {
			return k
		}
	}
	return none
}

package anneal

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/budget"
)

// chain is a walker's course through one goal.
type chain struct {
	*walker
	search     *search
	budget     *budget.Budget
	enough     int
	iterations int
	position   int
	stride     int
	sweepEnd   int
}

func (c *chain) progress() float64 {
	return max(c.budget.Spent(c.iterations), float64(c.iterations)/float64(c.enough))
}

func (c *chain) run(until float64, solved <-chan struct{}) {
	for progress := c.progress(); progress < until && !c.search.reached(&c.best, c.guide.goal); progress = c.progress() {
		select {
		case <-solved:
			return
		default:
		}
		temperature := c.guide.scale * cooling(progress)
		const tasksBetweenLooks = 500
		for look, tries := c.work+tasksBetweenLooks, 0; c.work < look && tries < 32; tries++ {
			c.step(temperature)
		}
	}
}

// cooling is the temperature in typical blocks. It ends with a quench, for the last few minutes.
func cooling(progress float64) float64 {
	const hot, cold, quench = 0.17, 0.04, 0.85
	if progress < quench {
		return hot * math.Pow(cold/hot, progress/quench)
	}
	return cold * math.Pow(0.02, (progress-quench)/(1-quench))
}

func (c *chain) step(temperature float64) {
	c.iterations++
	// Sweeping forwards lets one move reuse the blocks that were placed for the last.
	if c.position += c.random.IntN(2 + c.stride); c.position >= min(len(c.draft.Sequence), c.sweepEnd) {
		c.newSweep()
	}
	if !c.propose(c.position) || !c.try(temperature*c.random.ExpFloat64()) {
		return
	}
	if now := &c.tallies[len(c.draft.Sequence)].score; c.better(now, &c.best) {
		c.best, c.bestDraft = *now, c.draft.Clone()
		c.search.report(&c.best)
		c.retarget(false)
	}
}

// retarget aims the guide at the best value. A draft that a better one has left behind on an
// earlier goal is given up.
func (w *walker) retarget(changed bool) {
	g := w.guide.goal
	changed = changed || w.guide.best != w.best[g] && (g == makespan || g == maxLateness || g == maxWeightedLateness)
	w.guide.best = w.best[g]
	if w.breaksHeld(&w.tallies[len(w.draft.Sequence)].score) || changed && !w.reprice() {
		w.restart(w.bestDraft)
	}
}

func (w *walker) current() float64 { return w.cost(&w.tallies[len(w.draft.Sequence)]) }

// newSweep picks the positions to try next. In a long sequence a move near the start upsets all that
// follows and costs the most, so most sweeps cover only the end.
func (c *chain) newSweep() {
	const long = 300
	c.sweepEnd = c.lastThatCounts()
	length := c.sweepEnd
	if length > long && c.random.IntN(8) > 0 {
		length = long/8 + c.random.IntN(long)/2
	}
	c.position, c.stride = c.sweepEnd-length, length/100
}

// lastThatCounts is mostly the position after the last block that makes the goal worse, since no
// later one can help. Now and then it is the end, so that the rest keeps room for what is moved there.
func (w *walker) lastThatCounts() int {
	end, g := len(w.draft.Sequence), w.guide.goal
	if w.random.IntN(5) > 0 {
		for end > 1 && w.tallies[end].score[g] == w.tallies[end-1].score[g] {
			end--
		}
	}
	return end
}

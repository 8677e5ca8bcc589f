package insertion

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// walker is one thread of the search. It anneals the nodes of its plan from first on: its window.
type walker struct {
	*Plan
	*relations
	*runner.Thread
	first int
	// current is what the window costs, and lots how much of that the network does.
	current, lots float64
	// kept has the cost and the frontier before each position, as they were before the trial.
	kept []keptTally
	// outset has only the firm work. Sweeps start from it.
	outset *Plan
	// best is the best whole plan of this thread, if it has gained.
	best      *Plan
	bestScore Score
	gained    bool
	mix       mix
	counted   int
	stale     bool

	// These are looked for now and then: the lines that cost something or are unplanned, the tasks that are not where
	// the plan in force had them, and the supplies that have something left over in a bin, or that would spoil.
	costly, missing, moved, leftovers, spoiling []int
	// offered has the lines that moves may insert. While the walker is sweeping, others have yet to be.
	offered    []int
	sweeping   bool
	splitShare float64

	block, other, lines, positions []int
	rebatching                     bool
	wasUnplanned                   bool
}

type keptTally struct {
	cost     float64
	frontier int
}

// open books the list, and makes it the state that trials are measured against.
func (w *walker) open() {
	w.book(noLimit)
	w.commit()
	w.keep(0)
	w.survey()
}

func (w *walker) keep(from int) {
	w.kept = w.kept[:min(from, len(w.kept), len(w.list)+1)]
	for i := len(w.kept); i <= len(w.list); i++ {
		w.kept = append(w.kept, keptTally{w.tallies[i].cost, w.tallies[i].frontier})
	}
	w.lots, w.current = w.lotCost(), w.cost()
}

// survey finds what is worth moving.
func (w *walker) survey() {
	w.costly, w.missing, w.moved, w.leftovers, w.spoiling = w.costly[:0], w.missing[:0], w.moved[:0], w.leftovers[:0], w.spoiling[:0]
	for i := w.first; i < len(w.list); i++ {
		id := w.list[i]
		switch node := w.Node(id); {
		case node.Kind == pegging.Delivery && w.kept[i+1].cost > w.kept[i].cost+objective.Tolerance:
			w.costly = append(w.costly, id)
		case node.Kind == pegging.Task && node.Start != none && w.Slots.Items[id].Start != node.Start && node.Line != none:
			w.costly = append(w.costly, node.Line)
		case w.Keep(node) == model.Kept || w.Keep(node) == model.Frozen:
			if was, at := w.Tasks[node.Given].Previous, &w.Slots.Items[id]; was.Mode != at.Mode || was.Start != at.Start {
				w.moved = append(w.moved, id)
			}
		}
	}
	w.Work += 10 * (len(w.list) - w.first)
	for _, line := range w.offered {
		if !w.Node(line).Complete {
			w.missing = append(w.missing, line)
		}
	}
	if w.sweeping {
		return
	}
	for _, id := range w.list[:w.opening] {
		node := w.Node(id)
		if node.Kind != pegging.Supply || w.Link(w.Rest(id, node.Material)).Quantity == 0 {
			continue
		}
		stock := &w.Stock[node.Given]
		if stock.Disposable && (node.Discarded || stock.Expires != model.Forever || w.WaitsInVessel(id)) && (stock.Bin != none || stock.Blocks) {
			w.leftovers = append(w.leftovers, id)
		}
		if stock.Awaited && stock.Expires != model.Forever {
			w.spoiling = append(w.spoiling, id)
		}
	}
}

// anneal cools from one temperature to another while the thread's budget runs from one share to another.
func (w *walker) anneal(hot, cold, from, until float64, reached func(*Score) bool) {
	const coolEvery, surveyEvery = 8, 40
	temperature := hot
	for going, steps := true, 0; going; steps++ {
		if steps%coolEvery == 0 {
			temperature = runner.Cooled(hot, cold, max(0, w.Spent()-from)/(until-from))
		}
		w.step(temperature)
		if steps%surveyEvery == 0 && w.stale {
			w.book(noLimit)
			w.survey()
			w.stale = false
		}
		going = w.tick() && (!w.gained || !reached(&w.bestScore))
	}
}

func (w *walker) tick() bool {
	going := w.Tick(w.Work - w.counted)
	w.counted = w.Work
	return going
}

// step tries one move, and keeps it if it passes the Metropolis test.
func (w *walker) step(temperature float64) {
	began := w.Work
	w.Work += stepWork
	allowed := w.Allowance(temperature)
	m := w.mix.draw(&w.Rand)
	w.Greedy, w.SetupWeight = m.greedy, setupWeight
	gain := 0.0
	if m.propose(w) && w.relist() && w.passes(allowed) {
		from, before := w.trial.from, w.current
		w.commit()
		w.keep(from)
		w.stale, gain = true, max(0, before-w.current)
		w.noteGain()
	} else {
		w.rollback()
	}
	m.record(min(gain, w.scale), w.Work-began)
}

// passes books the trial, and reports whether it costs no more than is allowed. Most trials are refused a little
// behind the last node that changed, by how far they have fallen behind.
func (w *walker) passes(allowed float64) bool {
	lots := w.lotCost()
	w.trial.floor = max(0, w.trial.from-tieReach)
	limit := w.current + allowed - lots - w.guide.frontier*float64(w.kept[len(w.kept)-1].frontier) + w.slack(lots)
	if w.bookBut(min(len(w.list), w.trial.unchanged), limit) != fits {
		return false
	}
	if spared := len(w.list) - w.booked; !w.trial.differs && lots >= w.lots && w.loss(spared) >= 0 {
		return false
	}
	for ahead := lookAhead; min(len(w.list), w.trial.unchanged)-ahead > lookAhead/2; ahead *= 2 {
		spared := min(len(w.list), w.trial.unchanged) - ahead
		if w.bookBut(spared, limit) != fits || w.loss(spared) > allowed+lookMargin*w.scale {
			return false
		}
	}
	return w.book(limit) == fits && w.cost() <= w.current+allowed
}

// loss is about how much more the trial will cost than the plan does, once all but the last so many nodes are booked.
func (w *walker) loss(spared int) float64 {
	now, was := &w.tallies[max(0, len(w.list)-spared)], w.kept[max(0, len(w.kept)-1-spared)]
	return now.cost - was.cost + w.lotCost() - w.lots + w.steepness(spared)*float64(now.frontier-was.frontier)
}

// slack is the most that a trial may still gain by its frontier and its waste.
func (w *walker) slack(lots float64) float64 {
	if lots > w.lots && w.sweeping {
		return noLimit
	}
	return w.guide.frontier*4*w.scale + 0.1*w.scale
}

// steepness is about what a minute of the frontier costs the last so many nodes, and the lines to come.
func (w *walker) steepness(spared int) float64 {
	end := len(w.kept) - 1
	ahead := w.kept[end].cost - w.kept[max(0, end-spared)].cost
	return w.guide.frontier + min(steepest, steep*math.Sqrt(max(0, ahead)/w.scale))
}

// noteGain keeps a whole plan that is the best so far.
func (w *walker) noteGain() {
	if w.sweeping {
		return
	}
	if score := w.Score(); w.Better(&score, &w.bestScore) {
		w.best.CopyFrom(w.Plan)
		w.Work += copyWork * len(w.Nodes.Items)
		w.bestScore, w.gained = score, true
	}
}

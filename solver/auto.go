package solver

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/bound"
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/dispatch"
	"github.com/rollplan/rollplan/solver/internal/insertion"
	"github.com/rollplan/rollplan/solver/internal/objective"
	"github.com/rollplan/rollplan/solver/internal/papers/gjs"
	"github.com/rollplan/rollplan/solver/internal/schedule"
	"github.com/rollplan/rollplan/solver/internal/search"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

const (
	// manyOps is the size from which a change of dispatching rule gains more than single moves.
	manyOps = 1000
	// manyTasks is the size from which booking a plan once more is worth avoiding.
	manyTasks = 5000
	// trialShare is how much of the budget a search gets to show what it can do.
	trialShare = 0.03
	// A plan of fixed lots is polished at polishingHeat, unless it has only fewTasks.
	polishingHeat, fewTasks = 0.1, 30
)

// auto is the default method. Ruin and recreate works on any plant. The searches of fixed lots are far quicker where
// what they leave out does not bind, so each gets a short trial, and the one that does best gets the time.
func (r *run) auto() {
	if slices.ContainsFunc(r.plant.Tasks, func(t Task) bool { return t.Keep == Kept }) {
		r.mendPlanInForce()
	}
	if r.best.MakesToStock() {
		r.makeToStock()
	} else if !r.affords(r.budget) || !r.searchFixedLots() {
		r.improve(r.budget.Share(1), 1)
	}
	r.best.ExplainUnplanned()
	r.best.PackLeftovers()
	r.best.DelayPerishable()
	r.announce()
}

// makeToStock sees to the orders first. The searches of fixed lots know nothing of forecasts and floors, so
// they get a turn only while some order is late, and ruin and recreate keeps half of the time.
func (r *run) makeToStock() {
	if r.best.CostsOrders() {
		r.best.Improve(r.budget.Share(0.15), 1)
		r.putOrdersFirst()
	}
	if whole := r.budget; r.best.CostsOrders() && r.affords(whole) {
		r.budget = whole.Share(0.3)
		r.searchFixedLots()
		r.budget = whole
	}
	r.best.Improve(r.budget.Share(1), 1)
}

// affords reports that a budget is well above what it takes to set up a search of the plan.
func (r *run) affords(b *budget.Budget) bool {
	const leastTaskWork = 40_000
	return b.Work() >= leastTaskWork*float64(r.best.Costs.Tasks)
}

// improve runs ruin and recreate, unless the plan is so large that copying it for each thread would take the budget.
func (r *run) improve(b *budget.Budget, heat float64) {
	if r.best.Costs.Tasks < manyTasks || r.affords(b) {
		r.best.Improve(b, heat)
	}
}

// searchFixedLots reports false if there is no work that may be reshuffled.
func (r *run) searchFixedLots() bool {
	lots := r.fixLots()
	if r.best.LotsAreForced() {
		r.best.SetBounds(lots.bounds())
	}
	if len(lots.shop.Ops) == 0 || !r.best.MayRebuild() {
		return false
	}
	r.spare = r.best.Twin()
	// Where bins make proposals slow to book, those that ignore the bins are seldom worth it.
	if r.tryRules(lots, r.budget.Share(trialShare)) || len(r.plant.Bins) == 0 {
		r.tryDecompositions(lots)
	}
	r.race()
	return true
}

// mendPlanInForce makes few changes. If it still costs an order something, a fresh plan from the same state may do better.
func (r *run) mendPlanInForce() {
	if r.best.Mends() && r.best.MayReshuffle() && (r.best.Costs.Tasks < manyTasks || r.affords(r.budget)) {
		r.best.ImproveBeyondSteady(r.budget.Share(0.3))
	}
	if r.best.MayReshuffle() {
		r.improve(r.budget.Share(0.3), 1)
	}
	// A little more of the forecast on its day is not worth a whole new plan.
	if r.best.MayRebuild() && (!r.best.MakesToStock() || r.best.CostsOrders()) && len(r.plant.Products) > 0 && (r.best.Costs.Tasks < manyTasks || r.affords(r.budget.Share(0.2))) {
		fresh := r.begin(r.best.Blank(), insertion.OnlyFirm)
		fresh.Improve(r.quiet(0.2), 1)
		r.offer(fresh)
	}
}

// fixedLots is a plan, and its lots as the methods see them.
type fixedLots struct {
	*insertion.FixedLots
	plan *insertion.Plan
	shop *shop.Shop
}

func (r *run) fixLots() *fixedLots {
	lots := &fixedLots{FixedLots: r.best.FixedLots(false), plan: r.best.Twin()}
	lots.shop = shop.New(lots.Problem)
	return lots
}

// scheduleWork is about what it takes to build one schedule of the lots.
func (l *fixedLots) scheduleWork() int { return 2000 * len(l.shop.Ops) }

// inSchedules is a share of the budget for a method whose iteration builds a whole schedule.
func (r *run) inSchedules(lots *fixedLots, share float64) *budget.Budget {
	b := r.quiet(share)
	if b.Iterations > 0 {
		b.Iterations = max(1, int(b.Work())/lots.scheduleWork())
	}
	return b
}

func (l *fixedLots) bounds() objective.Score {
	bounds := objective.NewScorer(l.Problem).Bounds
	for _, o := range l.Objectives {
		if value, ok := bound.Of(l.shop, o); ok {
			bounds[objective.GoalOf(o)] = value
		}
	}
	return bounds
}

// follow books a proposal in the spare plan and offers that. It reports whether no rule stood in its way.
func (r *run) follow(lots *fixedLots, places []Placement) (faithful bool) {
	r.spare.CopyFrom(lots.plan)
	booked, faithful := r.spare.Follow(lots.FixedLots, places)
	if booked {
		r.offer(r.spare)
	}
	return faithful
}

// tryRules reports whether there was time for all of them.
func (r *run) tryRules(lots *fixedLots, b *budget.Budget) bool {
	for tried, rule := range dispatch.Rules() {
		if b.Spent(tried*lots.scheduleWork()/budget.IterationWork) >= 1 || r.over() {
			return len(lots.shop.Ops) >= manyTasks
		}
		r.follow(lots, lots.shop.Placements(dispatch.Run(lots.shop, rule), lots.Placements))
	}
	return true
}

// tryDecompositions gives the papers' methods a short turn. Which of them suits a plant that none
// of them models whole is quicker to try than to tell.
func (r *run) tryDecompositions(lots *fixedLots) {
	const turn, opWork = 0.01, 20_000_000
	s := lots.shop
	methods, ops := []string{"gjs", "shifting-bottleneck", "stages", "amcc"}, len(s.Ops)
	// The others take about as long whatever the budget, so a short search does without them.
	if ops >= manyTasks || r.budget.Work() < float64(opWork*ops) {
		methods = methods[:1]
	} else if schedule.Holds(s) {
		methods = methods[:2]
	}
	faithful := false
	for _, name := range methods {
		if !r.over() {
			faithful = r.follow(lots, s.Placements(findMethod(name).propose(s, Tuning{}, r.inSchedules(lots, turn)), lots.Placements)) || faithful
		}
	}
	const lotsInSeries = 4
	if series := ops >= manyTasks || ops >= manyOps && len(s.Jobs) >= lotsInSeries*len(s.Orders); !series || !faithful {
		return
	}
	// Annealing moves one lot at a time, and a change of rule moves hundreds. Where gjs ends
	// depends on its opening, so it gets two long turns.
	for i, share := range []float64{0.35, 0.55} {
		if !r.over() {
			b := r.inSchedules(lots, share)
			b.Seed += uint64(i+1) << 32
			r.follow(lots, s.Placements(gjs.Solve(s, 0, b), lots.Placements))
		}
	}
}

// sequencer is a search of fixed lots. It returns the places that it proposes.
type sequencer func(lots *fixedLots, b *budget.Budget) []Placement

func sequence(lots *fixedLots, b *budget.Budget) []Placement {
	return search.Sequence(lots.shop.Relaxed(), lots.Placements, lots.bounds(), b)
}

func reinsert(lots *fixedLots, b *budget.Budget) []Placement {
	return lots.shop.Placements(search.ReinsertBlocking(lots.shop, lots.Placements, b), lots.Placements)
}

// race finds the search that suits the plant, and runs it.
func (r *run) race() {
	if r.over() || !r.affords(r.budget.Share(1)) {
		return
	}
	lots := r.fixLots()
	if len(lots.shop.Ops) == 0 {
		return
	}
	forced := r.best.LotsAreForced()
	if forced && len(r.plant.Bins) == 0 && !slices.ContainsFunc(r.plant.Machines, func(m Machine) bool { return m.Vessel }) && schedule.Holds(lots.shop) {
		if r.follow(lots, sequence(lots, r.budget.Share(1))) {
			return
		}
	}
	sequencers := []sequencer{sequence}
	if search.Blocks(lots.shop) {
		sequencers = append(sequencers, reinsert)
	}
	rival := lots.plan.Twin()
	rival.Improve(r.budget.Share(trialShare), 1)
	r.offer(rival)
	var winner sequencer
	for _, s := range sequencers {
		before := r.best.Score()
		faithful := r.follow(lots, s(lots, r.quiet(trialShare)))
		if after := r.spare.Score(); r.best.Outdoes(&after, &before) || faithful && winner == nil && !r.best.Outdoes(&before, &after) {
			winner = s
		}
	}
	if winner == nil {
		r.improve(r.budget.Share(1), 1)
		return
	}
	share, heat := 0.8, polishingHeat
	if forced {
		share = 0.98
	} else if r.best.Costs.Tasks < fewTasks {
		// The sequences are soon at their best, and what is left to find is other lots.
		share, heat = 0.2, 1
	}
	if lots = r.fixLots(); !r.over() && len(lots.shop.Ops) > 0 {
		r.follow(lots, winner(lots, r.quiet(share)))
	}
	r.improve(r.budget.Share(r.rest(share)), heat)
}

// rest is the share of the budget that follows another. Time that has been used is gone, and iterations are not.
func (r *run) rest(share float64) float64 {
	if r.budget.Iterations > 0 {
		return 1 - share
	}
	return 1
}

// quiet is a share of the budget whose values are not announced: until the timetable has
// followed a proposal, they are only hopes.
func (r *run) quiet(share float64) *budget.Budget {
	b := r.budget.Share(share)
	b.Improved = func([]float64) {}
	return b
}

// over reports that the time is up, or that no plan can be better than the best so far.
func (r *run) over() bool { return r.budget.Spent(0) >= 1 || r.best.Solved() }

package jobs

import (
	"cmp"
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/lotsizing"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// sharedNeed waits for a lot that other lines may share.
type sharedNeed struct {
	need
	product, material int
	// job is the user's.
	job *job
	// before is as Lot in [opening.Flow], and bin is the one that it passed through then.
	before, bin int
}

// pool is the needs for one material, and the campaigns that meet them.
type pool struct {
	lotsizing.Pool
	product, material int
	needs             []sharedNeed
	campaigns         []lotsizing.Campaign
	// vessels counts the sizes of its machines.
	vessels int
}

// campaign is the lots that some lines share.
type campaign struct {
	campaignKey
	// lines are those that it serves, and release the latest of their Releases.
	lines   []int
	release int
}

type campaignKey struct{ material, id int }

// shares reports that the needs for a stage wait for those of other lines.
func (c *cutter) shares(s *stage, depth int) bool {
	if c.job.line == none || c.cut.alone || c.job.campaign != nil && depth == 0 {
		return false
	}
	// A lot for a line that follows another would hold back all who share it, and maybe that other.
	if c.job.campaign == nil && c.Lines[c.job.line].Follows != nil {
		return false
	}
	return c.product(s.product).Shares(s.operations[0].step, s.final)
}

// addSharedLots makes the lots for all needs that wait, from the top of the hierarchy down.
func (w *Work) addSharedLots() {
	for len(w.waiting) > 0 && len(w.errors) == 0 {
		first := slices.MinFunc(w.waiting, func(a, b sharedNeed) int {
			return cmp.Or(cmp.Compare(w.rank[a.product], w.rank[b.product]), cmp.Compare(w.stepsLeft(a), w.stepsLeft(b)))
		})
		p := &pool{product: first.product, material: first.material}
		var later []sharedNeed
		for _, n := range w.waiting {
			if n.material == p.material {
				p.needs = append(p.needs, n)
			} else {
				later = append(later, n)
			}
		}
		w.waiting = later
		w.describePool(p)
		p.campaigns = p.Campaigns(w.choices.sharing)
		w.pools = append(w.pools, p)
		for _, c := range p.campaigns {
			if len(w.errors) == 0 && !w.refusing {
				w.addCampaign(p, c)
			}
		}
	}
}

// stepsLeft counts the steps that a need's material has yet to have.
func (w *Work) stepsLeft(n sharedNeed) int {
	steps := w.product(n.product).Steps
	if i := slices.IndexFunc(steps, func(s index.Step) bool { return s.Material == n.material }); i >= 0 {
		return len(steps) - 1 - i
	}
	return 0
}

// poolCutter returns a cutter whose first stage makes a pool's material.
func (w *Work) poolCutter(j *job, p *pool, how cut) *cutter {
	c := w.newCutter(j, p.product, how)
	c.stages = c.stages[slices.IndexFunc(c.stages, func(s *stage) bool { return s.material == p.material }):]
	return c
}

// describePool works out what lot sizing needs to know of a pool.
func (w *Work) describePool(p *pool) {
	c := w.poolCutter(&job{line: none, campaign: &campaign{}}, p, cut{})
	s := c.stages[0]
	o := s.operations[0]
	first := &w.product(p.product).Steps[o.step].Modes[o.modes[0]]
	p.Limits, p.Largest, p.Life = w.limitsOf(p.product, o.step, o.modes), s.largest, c.window(s).Life
	p.Minutes = int(min(index.MaxMinutes, elapsed(first, s.least)))
	p.Reach = w.choices.reach
	p.SavesTime = first.Fixed > 0 || w.hasSetups(p.product)
	p.vessels = s.distinctVessels()
	for i := range p.needs {
		n := &p.needs[i]
		if n.For.feed == nil {
			n.For.feed = c.feedTo(n.For.to, n.Each)
		}
		p.Largest = min(p.Largest, max(s.least, n.For.feed.room))
		p.Demands = append(p.Demands, w.demandOf(n))
	}
}

// feedTo returns the feed from the cutter's first stage to a task, or to an order if that is nil.
func (c *cutter) feedTo(t *task, each float64) *feed {
	if t == nil {
		return direct()
	}
	f := &feed{from: c.stages[0], each: max(each, noise)}
	c.tieFeed(&stage{product: t.product, operations: []operation{{t.step, t.modes}}}, f)
	return f
}

func (w *Work) demandOf(n *sharedNeed) lotsizing.Demand {
	line, to := n.job.line, n.For.to
	if to == nil {
		line = n.For.line
	}
	l, counted := &w.Lines[line], [2]int{line, n.material}
	w.asked[counted]++
	d := lotsizing.Demand{
		Key: lotsizing.Key{Line: line, Material: n.material, Number: w.asked[counted]}, Quantity: n.Worst(),
		Ready: w.releaseOf(n), Due: l.Latest, Delivered: to == nil, Divisible: n.For.feed.tie == loose, Lot: n.before,
	}
	if to == nil {
		return d
	}
	d.Use = w.stepOf(to).Modes[to.modes[0]].Machine
	if w.choices.reach > 0 {
		d.Lot = 0
	}
	if !d.Divisible {
		d.Ready = max(d.Ready, w.backUp(to))
	}
	for _, in := range n.For.draft.links {
		// A lot that cannot wait is held back by all that its user waits for.
		if in.to == to && in.supply != nil && !d.Divisible {
			d.Ready = max(d.Ready, in.supply.Arrives)
		}
	}
	return d
}

// backUp is when the first of a task's machines is free of the downtime that it is in at Plan start.
func (w *Work) backUp(t *task) int {
	first := solver.Forever
	for _, machine := range w.machinesOf(t) {
		up := 0
		for _, d := range w.Plant.Typed.Downtime {
			if w.Clock.Minute(d.From) <= 0 && w.Clock.Minute(d.To) > up && slices.Contains(w.Plant.Expand(d.Machines...), machine) {
				up = w.Clock.Minute(d.To)
			}
		}
		first = min(first, up)
	}
	return first
}

func (w *Work) releaseOf(n *sharedNeed) int {
	if n.job.campaign != nil {
		return n.job.campaign.release
	}
	return w.Lines[n.job.line].Earliest
}

// addCampaign makes a job of the lots for some of a pool's needs. If they cannot be made, the least
// urgent of their lines is refused, and the build starts again.
func (w *Work) addCampaign(p *pool, chosen lotsizing.Campaign) {
	shared := &campaign{campaignKey: campaignKey{p.material, chosen.ID}}
	var needs []need
	for _, i := range chosen.Members {
		n := &p.needs[i]
		needs, shared.release = append(needs, n.need), max(shared.release, w.releaseOf(n))
		shared.lines = append(shared.lines, n.job.line)
		if n.job.campaign != nil {
			shared.lines = append(shared.lines, n.job.campaign.lines...)
		}
	}
	slices.SortFunc(shared.lines, w.CompareUrgency)
	shared.lines = slices.Compact(shared.lines)
	j := &job{line: shared.lines[0], bound: true, campaign: shared}
	c, d, failed := w.cutCampaign(j, p, needs)
	switch {
	case failed == nil:
		w.accept(j, c, d)
		keepBins(d, p, chosen)
	case failed.outOfTime:
		w.tried[j.line].giveUpBrokenOff(failed)
		w.refusing = true
	case failed.tooMany:
		w.refuse(w.Lines[j.line].Source, "Quantity", "order "+w.Lines[j.line].Name)
	default:
		w.refuseShared(shared.lines, failed)
	}
}

// cutCampaign cuts for the vessel that the search has chosen, or else for the least surplus.
func (w *Work) cutCampaign(j *job, p *pool, needs []need) (*cutter, *draft, *failure) {
	vessel, chosen := w.choices.vessels[j.campaign.campaignKey]
	if !chosen {
		vessel = w.leanestVessel(j, p, needs)
	}
	lengths := map[*draft]int{}
	for _, n := range needs {
		lengths[n.For.draft] = len(n.For.draft.links)
	}
	return w.withSubstitutes(cut{vessel: vessel, makeAllowance: true}, func(how cut) (*cutter, *draft, *failure) {
		// An attempt that was undone has left its links with the users.
		for d, length := range lengths {
			d.links = d.links[:length]
		}
		c := w.poolCutter(j, p, how)
		d, failed := c.meet(needs, false)
		return c, d, failed
	})
}

// leanestVessel returns the largest vessel among those whose lots make the least surplus.
func (w *Work) leanestVessel(j *job, p *pool, needs []need) int {
	best, least := 0, math.Inf(1)
	for vessel := 0; vessel < p.vessels && least > noise; vessel++ {
		c := w.poolCutter(j, p, cut{vessel: vessel})
		c.draft, c.made = &draft{}, 1
		lots, fits := c.divide(c.stages[0], needs, true)
		if surplus := lotsizing.Surplus(p.Limits, lots); fits && surplus < least-noise {
			best, least = vessel, surplus
		}
	}
	return best
}

// keepBins gives the draws on a campaign the bins that an earlier plan had them in.
func keepBins(d *draft, p *pool, chosen lotsizing.Campaign) {
	for _, i := range chosen.Members {
		n := &p.needs[i]
		for _, t := range d.tasks {
			for _, l := range t.out {
				if n.before > 0 && l.to != nil && l.to == n.For.to && !l.CoProduct {
					l.Previous = solver.Passage{Bin: n.bin, Quantity: l.Quantity}
				}
			}
		}
	}
}

func (w *Work) refuseShared(lines []int, failed *failure) {
	// What fails after the first refusal may fit when the build starts again.
	if w.refusing {
		return
	}
	w.refusing = true
	known := len(w.scarce)
	w.noteScarce(failed)
	if len(w.scarce) > known {
		return
	}
	for _, line := range slices.Backward(lines) {
		if w.refused[line] == "" {
			w.reconsiderRefused(line)
			w.refused[line] = failed.reason
			return
		}
	}
	// Only work that an earlier plan had cut is left, and that cannot be refused.
	w.errors = append(w.errors, model.Problem{Severity: model.Error, Message: failed.reason})
}

// reconsiderRefused gives the refused lines for a product another try, when a more urgent line is
// refused too and leaves the stock that it had.
func (w *Work) reconsiderRefused(line int) {
	hadStock := slices.ContainsFunc(w.jobs, func(j *job) bool {
		return j.line == line && slices.ContainsFunc(j.splits[0].links, func(l *link) bool { return l.supply != nil && l.to == nil })
	})
	for other := range w.refused {
		if hadStock && w.Lines[other].Makes == w.Lines[line].Makes && w.CompareUrgency(line, other) < 0 && w.refused[other] != "" && w.reconsidered[other] < mostRestarts {
			w.refused[other] = ""
			w.reconsidered[other]++
		}
	}
}

// keepsOrdersApart reports that the lots in hand are for several orders, which a stage's product does not combine.
func (c *cutter) keepsOrdersApart(s *stage) bool {
	if c.job.campaign == nil || !slices.ContainsFunc(c.job.campaign.lines, func(line int) bool { return c.Lines[line].Owner != c.Lines[c.job.line].Owner }) {
		return false
	}
	p := c.product(s.product)
	if p.CombineOrders != nil {
		return !*p.CombineOrders
	}
	return p.LotMultiple == 0 && !slices.ContainsFunc(p.Steps, func(step index.Step) bool {
		return slices.ContainsFunc(step.Modes, func(m index.Mode) bool { return m.MinLot > 0 })
	})
}

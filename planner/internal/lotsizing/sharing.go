package lotsizing

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver"
)

// Key names a demand from one build of the problem to the next.
type Key struct {
	// Line is the row of Orders, and Number counts that line's demands for the material.
	Line, Material, Number int
}

// Demand is what one task, or one line of an order, asks of a lot that may be shared.
type Demand struct {
	Key      Key
	Quantity float64
	// It holds its lot back until Ready, and is late after Due.
	Ready, Due int
	// Delivered reports that it goes to the order as it is, and Divisible that it may come from two lots.
	Delivered, Divisible bool
	// Lot is the campaign that an earlier plan had it in, counted from 1, or 0.
	Lot int
	// Use tells apart the demands that need a setup between them.
	Use int
}

// Pool is the demands for one material.
type Pool struct {
	Demands []Demand
	// Limits are those of the machines that can make it, and Largest is the most in any one lot.
	Limits  []Limits
	Largest float64
	// Minutes is about how long a lot takes, and Life how long it keeps, or solver.None.
	Minutes, Life int
	// SavesTime reports that one lot takes less time than two of half its size.
	SavesTime bool
	// Reach, if positive, keeps urgent lots small: one that has its least size takes no demand that
	// is due more than this share later than itself, counted from Plan start.
	Reach float64
}

// Campaign is demands that are made together: in one lot, or in several if they are Divisible.
type Campaign struct {
	// ID is positive, and stays the same while other demands join and leave.
	ID int
	// Members are positions in the pool's demands, most urgent first.
	Members []int
}

// Sharing assigns demands to campaigns, by their IDs.
type Sharing map[Key]int

// Campaigns groups a pool's demands as the sharing says, and otherwise as an earlier plan had them,
// unless one would now hold the others back for long. Each of the rest, most urgent first, joins a campaign that suits it or opens a new one.
func (p *Pool) Campaigns(s Sharing) []Campaign {
	order := make([]int, len(p.Demands))
	for i := range order {
		order[i] = i
	}
	urgency := func(a, b int) int { return cmp.Or(cmp.Compare(p.Demands[a].Due, p.Demands[b].Due), a-b) }
	slices.SortFunc(order, urgency)
	byID, next := map[int]*Campaign{}, 1
	var all []*Campaign
	var open []int
	add := func(id, demand int) {
		if byID[id] == nil {
			byID[id] = &Campaign{ID: id}
			all, next = append(all, byID[id]), max(next, id+1)
		}
		byID[id].Members = append(byID[id].Members, demand)
	}
	soonest := map[int]int{}
	for _, d := range p.Demands {
		if ready, known := soonest[d.Lot]; !known || d.Ready < ready {
			soonest[d.Lot] = d.Ready
		}
	}
	for _, i := range order {
		d := &p.Demands[i]
		switch {
		case s[d.Key] > 0:
			add(s[d.Key], i)
		case d.Lot > 0 && d.Ready <= soonest[d.Lot]+sameDay:
			add(d.Lot, i)
		default:
			open = append(open, i)
		}
	}
	for _, i := range open {
		id := next
		for _, c := range all[max(0, len(all)-lookBack):] {
			if p.suits(c.Members, i) {
				id = c.ID
				break
			}
		}
		add(id, i)
	}
	if p.Reach > 0 {
		p.absorbSmall(all)
	}
	var campaigns []Campaign
	for _, c := range all {
		if len(c.Members) > 0 {
			slices.SortFunc(c.Members, urgency)
			campaigns = append(campaigns, *c)
		}
	}
	slices.SortStableFunc(campaigns, func(a, b Campaign) int { return urgency(a.Members[0], b.Members[0]) })
	return campaigns
}

// absorbSmall moves the demands of each campaign that would make surplus into the one before, if they fit.
func (p *Pool) absorbSmall(all []*Campaign) {
	for i := len(all) - 1; i > 0; i-- {
		joined := slices.Concat(all[i-1].Members, all[i].Members)
		ready := func(m int) bool {
			return p.Demands[m].Ready > max(p.Demands[joined[0]].Ready, p.Demands[joined[0]].Due-2*p.Minutes)
		}
		if p.surplus(all[i].Members) > noise && p.fits(joined) && !slices.ContainsFunc(all[i].Members, ready) {
			all[i-1].Members, all[i].Members = joined, nil
		}
	}
}

const (
	// lookBack is how many of the latest campaigns a demand may join at first, which keeps large pools quick.
	lookBack = 16
	// sameDay is how close two due times are for one lot to serve both just to save time.
	sameDay = 24 * 60
)

// suits reports that a demand can join others at no evident cost in lateness, and for some gain.
func (p *Pool) suits(members []int, i int) bool {
	d, joined := &p.Demands[i], append(slices.Clip(members), i)
	ready, due, latest := 0, solver.Forever, d.Due
	for _, m := range members {
		ready, due, latest = max(ready, p.Demands[m].Ready), min(due, p.Demands[m].Due), max(latest, p.Demands[m].Due)
	}
	switch {
	case !p.fits(joined):
		return false
	case d.Ready > max(ready, due-2*p.Minutes), ready > max(d.Ready, d.Due-2*p.Minutes):
		return false
	case d.Delivered && p.Life != solver.None && latest != solver.Forever && latest-min(due, d.Due) > p.Life/2:
		return false
	case p.Reach > 0 && float64(d.Due) > (1+p.Reach)*float64(max(due, p.Minutes)) && p.surplus(members) <= noise:
		return false
	case p.surplus(joined) < p.surplus(members)+p.surplus([]int{i})-noise:
		return true
	}
	savesLot := Count(p.total(joined), p.Largest) < Count(p.total(members), p.Largest)+Count(d.Quantity, p.Largest)
	return p.SavesTime && savesLot && max(d.Due-due, due-d.Due) <= sameDay
}

func (p *Pool) total(members []int) float64 {
	total := 0.0
	for _, m := range members {
		total += p.Demands[m].Quantity
	}
	return total
}

// fits reports that demands can be one campaign.
func (p *Pool) fits(members []int) bool {
	whole := slices.ContainsFunc(members, func(m int) bool { return !p.Demands[m].Divisible })
	return len(members) < 2 || !whole || p.total(members) <= p.Largest+noise
}

// surplus is about what a campaign makes beyond its demands.
func (p *Pool) surplus(members []int) float64 {
	total := p.total(members)
	lots := Count(total, p.Largest)
	if size, ok := Smallest(p.Limits, total/lots, total/lots); ok && (lots == 1 || p.Limits[0].Multiple == 0) {
		return size*lots - total
	}
	return p.Limits[0].Raise(total) - total
}

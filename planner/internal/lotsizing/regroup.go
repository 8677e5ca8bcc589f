package lotsizing

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// Record notes the campaign of each of a pool's demands.
func (p *Pool) Record(s Sharing, campaigns []Campaign) {
	for _, c := range campaigns {
		for _, m := range c.Members {
			s[p.Demands[m].Key] = c.ID
		}
	}
}

const (
	// regroupTries is how many changes are drawn in search of one that is worth a timetable.
	regroupTries = 30
	// One in so many changes is tried although it adds a lot, a setup or surplus.
	changesPerGamble = 10
)

// Regroup returns two campaigns with some demands moved between them, and the one that is new, if any.
// Late lists the demands that would gain from an earlier lot, and pressed reports that some order
// is late, perhaps for a lot of this pool that is in its way. It returns nil if it finds no change.
func (p *Pool) Regroup(campaigns []Campaign, late []int, pressed bool, random *rand.Rand) (changed []Campaign, opened *Campaign) {
	forLate := len(late) > 0 && random.IntN(2) == 0
	gamble := forLate || pressed && random.IntN(2) == 0 || random.IntN(changesPerGamble) == 0
	for range regroupTries {
		demand := random.IntN(len(p.Demands))
		if forLate {
			demand = late[random.IntN(len(late))]
		} else if pressed {
			// The first lots are in the way of all others.
			early := campaigns[min(len(campaigns)-1, int(random.ExpFloat64()*float64(len(campaigns))/3))].Members
			demand = early[random.IntN(len(early))]
		}
		from := slices.IndexFunc(campaigns, func(c Campaign) bool { return slices.Contains(c.Members, demand) })
		// Campaigns are in order of urgency, and those near each other are the likely partners.
		to := from + (1+int(random.ExpFloat64()))*(2*random.IntN(2)-1)
		partner := Campaign{ID: 1 + slices.MaxFunc(campaigns, func(a, b Campaign) int { return a.ID - b.ID }).ID}
		opens := to < 0 || to >= len(campaigns) || gamble && random.IntN(4) == 0
		if !opens {
			partner = campaigns[to]
		}
		was := []Campaign{campaigns[from], partner}
		is := p.exchange(was, demand, random)
		if opens && len(is[0].Members) == 0 || !p.fits(is[0].Members) || !p.fits(is[1].Members) {
			continue
		}
		surplus, setups := p.costs(is)
		surplusBefore, setupsBefore := p.costs(was)
		if surplus > surplusBefore+noise && (!gamble || random.IntN(changesPerGamble) > 0) {
			continue
		}
		if setups > setupsBefore && surplus >= surplusBefore-noise && !gamble {
			continue
		}
		if opens {
			return is, &is[1]
		}
		return is, nil
	}
	return nil, nil
}

// exchange moves a demand, with some that are like it, from the first of two campaigns to the
// second, and now and then moves others back.
func (p *Pool) exchange(pair []Campaign, demand int, random *rand.Rand) []Campaign {
	going := p.like(pair[0].Members, demand, random)
	var coming []int
	if n := len(pair[1].Members); n > 0 && (random.IntN(3) == 0 || !p.fits(slices.Concat(going, pair[1].Members))) {
		coming = p.like(pair[1].Members, pair[1].Members[random.IntN(n)], random)
	}
	swapped := func(c Campaign, out, in []int) Campaign {
		c.Members = append(slices.DeleteFunc(slices.Clone(c.Members), func(m int) bool { return slices.Contains(out, m) }), in...)
		slices.SortFunc(c.Members, func(a, b int) int { return cmp.Or(cmp.Compare(p.Demands[a].Due, p.Demands[b].Due), a-b) })
		return c
	}
	return []Campaign{swapped(pair[0], going, coming), swapped(pair[1], coming, going)}
}

// like picks members that could move with one of them: none, those of its use, those that are due
// no later or no sooner, or all.
func (p *Pool) like(members []int, one int, random *rand.Rand) []int {
	d := &p.Demands[one]
	tests := []func(*Demand) bool{
		func(o *Demand) bool { return o == d },
		func(o *Demand) bool { return o.Use == d.Use },
		func(o *Demand) bool { return o.Use == d.Use },
		func(o *Demand) bool { return o.Due <= d.Due },
		func(o *Demand) bool { return o.Due >= d.Due },
		func(*Demand) bool { return true },
	}
	test := tests[random.IntN(len(tests))]
	return slices.DeleteFunc(slices.Clone(members), func(m int) bool { return !test(&p.Demands[m]) })
}

// costs returns the surplus of some campaigns, and about how many setups they take: one for each
// lot, and one for each of its uses.
func (p *Pool) costs(campaigns []Campaign) (surplus float64, setups int) {
	for _, c := range campaigns {
		if len(c.Members) == 0 {
			continue
		}
		uses := map[int]bool{}
		for _, m := range c.Members {
			uses[p.Demands[m].Use] = true
		}
		surplus += p.surplus(c.Members)
		setups += int(Count(p.total(c.Members), p.Largest)) + len(uses)
	}
	return surplus, setups
}

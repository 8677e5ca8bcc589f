package inventory

import (
	"cmp"
	"slices"
)

// Entries returns a bin's entries in order of time.
func (l *Ledger) Entries(bin int) []Entry {
	entries := slices.Concat(l.lists[2*bin], l.lists[2*bin+1])
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return entries
}

// At returns what is in a bin at a minute.
func (l *Ledger) At(bin, minute int) []Entry {
	return slices.DeleteFunc(l.Entries(bin), func(e Entry) bool { return e.From > minute || e.To <= minute })
}

// Occupancy is a time for which a bin holds one material without a break.
type Occupancy struct {
	Material, From, To int
	Entries            []Entry
}

// Occupancies returns a bin's occupancies in order of their starts. Each is of one material, even
// where the entries put two in the bin at once.
func (l *Ledger) Occupancies(bin int) []Occupancy {
	var all []Occupancy
	latest := map[int]int{}
	for _, e := range l.Entries(bin) {
		i, seen := latest[e.Material]
		if !seen || e.From >= all[i].To {
			i = len(all)
			latest[e.Material] = i
			all = append(all, Occupancy{Material: e.Material, From: e.From})
		}
		all[i].Entries = append(all[i].Entries, e)
		if len(all[i].Entries) == 1 || e.To > all[i].To {
			all[i].To = e.To
		}
	}
	return all
}

package timetable

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// routes says which bins lie between machines. Each list starts with the bins that have the
// fewest other uses, so that the versatile ones stay free.
type routes struct {
	// from lists the bins that each machine fills, and between those that also feed a second one.
	from    [][]int
	between [][][]int
}

func newRoutes(p *model.Problem) routes {
	r := routes{make([][]int, len(p.Machines)), make([][][]int, len(p.Machines))}
	order := make([]int, len(p.Bins))
	for b := range order {
		order[b] = b
	}
	slices.SortStableFunc(order, func(i, j int) int {
		a, b := &p.Bins[i], &p.Bins[j]
		return cmp.Or(cmp.Compare(len(a.FilledBy)*len(a.Feeds), len(b.FilledBy)*len(b.Feeds)), cmp.Compare(a.Capacity, b.Capacity))
	})
	for _, b := range order {
		for _, m := range p.Bins[b].FilledBy {
			r.from[m] = append(r.from[m], b)
		}
	}
	// Machines that fill the same bins share their lists: each place of an unlimited one is a machine.
	var distinct []int
	for m, bins := range r.from {
		if bins == nil {
			continue
		}
		if i := slices.IndexFunc(distinct, func(other int) bool { return slices.Equal(r.from[other], bins) }); i >= 0 {
			r.between[m] = r.between[distinct[i]]
			continue
		}
		distinct, r.between[m] = append(distinct, m), make([][]int, len(p.Machines))
		for _, b := range bins {
			for _, to := range p.Bins[b].Feeds {
				r.between[m][to] = append(r.between[m][to], b)
			}
		}
	}
	return r
}

// connecting lists the bins that one machine fills and another draws from.
func (r routes) connecting(from, to int) []int {
	if r.between[from] == nil {
		return nil
	}
	return r.between[from][to]
}

// outlet is the machine that a link's material leaves.
func outlet(w *modeSpec, link *model.Link) int { return model.Outlet(w.Mode, link) }

func takes(bin *model.Bin, material int) bool {
	return !bin.Reserved || slices.Contains(bin.Materials, material)
}

func (l *Layout) mayUseBin(link *model.Link) bool {
	switch {
	case len(l.Problem.Bins) == 0 || link.Line != none && link.From != none && !link.InBin:
		return false
	case l.given(link):
		return link.Previous.Bin != none
	}
	blended := link.To != none && slices.ContainsFunc(l.tasks[link.To].modes, func(w modeSpec) bool { return w.machine.Blends })
	return (link.Quantity > 0 || link.CoProduct) &&
		(blended || slices.ContainsFunc(l.tasks[link.From].modes, func(w modeSpec) bool { return l.routes.from[outlet(&w, link)] != nil }))
}

// needsBin reports that the link must pass through a bin between these two modes.
func (l *Layout) needsBin(link *model.Link, from, to *modeSpec) bool {
	return link.Quantity > 0 && (to.machine.Blends || to.Transfer != model.Blocking && l.routes.from[outlet(from, link)] != nil)
}

// boundForFloor reports that a Fixed task has yet to make a link's material, and has no bin for it.
func (l *Layout) boundForFloor(link *model.Link) bool {
	return link.From != none && l.given(link) && link.Previous.Bin == none && l.Problem.Tasks[link.From].Previous.End > 0
}

// pruneModes strikes out the modes that no bin or Feeds connects with any mode of a neighbour.
func (l *Layout) pruneModes(order []int) {
	p := l.Problem
	lines := slices.ContainsFunc(p.Machines, func(m model.Machine) bool { return m.Feeds != nil })
	for changed := len(p.Bins) > 0 || lines; changed; {
		changed = false
		for _, t := range order {
			for _, i := range l.tasks[t].in {
				link := &p.Links[i]
				if !l.fixed(t) && (l.mayUseBin(link) || l.boundForFloor(link) || !l.given(link) && model.FeedsFew(p, link)) {
					changed = l.pruneLink(i) || changed
				}
			}
		}
	}
}

func (l *Layout) pruneLink(i int) (changed bool) {
	link := &l.Problem.Links[i]
	sink := &l.tasks[link.To]
	obstacle := model.NoRoute
	if !l.mayUseBin(link) && !l.given(link) {
		obstacle = model.NotFed
	}
	keep := func(info *taskInfo, connected func(w *modeSpec) bool) {
		kept := slices.DeleteFunc(slices.Clone(info.allowed), func(k int) bool { return !connected(&info.modes[k]) })
		if len(kept) < len(info.allowed) {
			info.allowed, changed = kept, true
			info.obstacle = model.Unplaced{Task: link.To, Obstacle: obstacle, Link: i}
		}
	}
	if l.boundForFloor(link) {
		was := &l.Problem.Tasks[link.From].Previous
		keep(sink, func(w *modeSpec) bool {
			return !l.needsBin(link, &l.tasks[link.From].modes[was.Mode], w) || was.Start < 0 && !w.machine.Blends
		})
		return changed
	}
	if l.given(link) {
		keep(sink, func(w *modeSpec) bool { return slices.Contains(l.Problem.Bins[link.Previous.Bin].Feeds, w.Machine) })
		return changed
	}
	source := &l.tasks[link.From]
	if len(source.allowed) == 0 || len(sink.allowed) == 0 {
		return false
	}
	carries := func(from, to *modeSpec) bool {
		if !model.Feeds(l.Problem, link, from.Mode, to.Mode) {
			return false
		}
		ok, connected := l.carries(link, from, to)
		if connected {
			obstacle = model.BinTooSmall
		}
		return ok
	}
	keep(sink, func(to *modeSpec) bool {
		return slices.ContainsFunc(source.allowed, func(k int) bool { return carries(&source.modes[k], to) })
	})
	if len(sink.allowed) > 0 {
		keep(source, func(from *modeSpec) bool {
			return slices.ContainsFunc(sink.allowed, func(k int) bool { return carries(from, &sink.modes[k]) })
		})
	}
	return changed
}

// carries reports whether some bin could pass the link's lot between two modes, and whether any
// bin connects them at all.
func (l *Layout) carries(link *model.Link, from, to *modeSpec) (ok, connected bool) {
	if !l.needsBin(link, from, to) {
		return true, true
	}
	p := l.Problem
	least := link.Quantity
	if !link.CoProduct {
		filling := model.RunMinutes(from.Mode, p.Tasks[link.From].Quantity)
		drawing := model.RunMinutes(to.Mode, p.Tasks[link.To].Quantity)
		least = leastPeak(link.Quantity, filling, drawing, to)
		// Waste, pauses and oven loads change the two lengths: leave the judging to the placing.
		inexact := l.tasks[link.To].varies || from.Run != nil || to.Run != nil || from.machine.BatchSize+to.machine.BatchSize > 0
		if to.overlaps && inexact {
			least = 0
		}
	}
	for _, b := range l.routes.connecting(outlet(from, link), to.Machine) {
		if takes(&p.Bins[b], link.Material) {
			if connected = true; least <= p.Bins[b].Capacity+tolerance {
				return true, true
			}
		}
	}
	return false, connected
}

package timetable

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// stay is a lot in a bin. Lots of one material may share a bin while their peaks fit together.
type stay struct {
	from, to int
	material int
	peak     float64
	// source and sink are its tasks, or none.
	source, sink int
	// open marks a lot that waits for its sink: it stays for ever until that is placed.
	open bool
	// reach is the latest end of this stay and of those booked before it.
	reach int
}

// draw is a bin's turn on a conveyor.
type draw struct {
	from, to, bin int
	// reach is the latest end of this draw and of those booked before it.
	reach int
}

// addStay keeps the stays with no end apart from the rest, most of which are over long before any
// that is wanted.
func (tt *Timetable) addStay(bin int, s stay) {
	list := 2 * bin
	if s.to == forever {
		list++
	}
	stays := tt.stays[list]
	if s.reach = s.to; len(stays) > 0 {
		s.reach = max(s.to, stays[len(stays)-1].reach)
	}
	tt.trail = append(tt.trail, change{kind: stayed, where: int32(list), a: int32(len(stays))})
	tt.stays[list] = append(stays, s)
}

func (tt *Timetable) endless(bin int) []stay { return tt.stays[2*bin+1] }

func (tt *Timetable) addDraw(bin int, sink *booking) {
	for _, c := range tt.Problem.Bins[bin].Conveyors {
		draws, reach := tt.conveyors[c], sink.end
		if len(draws) > 0 {
			reach = max(reach, draws[len(draws)-1].reach)
		}
		tt.trail = append(tt.trail, change{kind: drawn, where: int32(c), a: int32(len(draws))})
		tt.conveyors[c] = append(draws, draw{sink.drawStart(), sink.end, bin, reach})
	}
}

// meets reports that a booked stay is in the bin at some time during a wanted one.
func (tt *Timetable) meets(booked, wanted *stay) bool {
	if booked.from >= wanted.to || wanted.from >= booked.to {
		return false
	}
	// An open stay gives way to the closed one that its sink books.
	return !booked.open || !tt.placed(booked.sink) && (wanted.open || booked.sink != wanted.sink)
}

// takenUntil is the earliest that filling could start for what is in the way of a stay:
// none if nothing is, and forever if starting later cannot help.
func (tt *Timetable) takenUntil(bin int, wanted *stay) int {
	until, total := none, wanted.peak
	tt.sharers = tt.sharers[:0]
	for _, stays := range tt.stays[2*bin : 2*bin+2] {
		for i := len(stays) - 1; i >= 0 && stays[i].reach > wanted.from; i-- {
			switch s := &stays[i]; {
			case !tt.meets(s, wanted):
			case s.material == wanted.material:
				tt.sharers, total = append(tt.sharers, s), total+s.peak
			default:
				until = max(until, endOf(s, wanted))
			}
		}
	}
	if capacity := tt.Problem.Bins[bin].Capacity + crumb; until == none && total > capacity {
		return fullUntil(tt.sharers, wanted, capacity-wanted.peak)
	}
	return until
}

// endOf is when a stay is out of the way. One that would move with the wanted one never is.
func endOf(s, wanted *stay) int {
	if s.sink != none && (s.sink == wanted.source || s.sink == wanted.sink) || s.source != none && s.source == wanted.source {
		return forever
	}
	return s.to
}

// fullUntil is when the first of some stays ends that together take more than room, or none if
// they never do.
func fullUntil(sharers []*stay, wanted *stay, room float64) int {
	until := none
	for _, entering := range sharers {
		at, level, first := max(entering.from, wanted.from), 0.0, forever
		for _, s := range sharers {
			if s.from <= at && at < s.to {
				level, first = level+s.peak, min(first, endOf(s, wanted))
			}
		}
		if level > room {
			if until = max(until, first); until == forever {
				break
			}
		}
	}
	return until
}

// conveyorBusyUntil is the earliest that a sink could begin to draw from a bin, or none if it can now.
func (tt *Timetable) conveyorBusyUntil(bin int, sink *booking) int {
	until := none
	for _, c := range tt.Problem.Bins[bin].Conveyors {
		draws := tt.conveyors[c]
		for i := len(draws) - 1; i >= 0 && draws[i].reach > sink.drawStart(); i-- {
			if d := &draws[i]; d.bin != bin && d.from < sink.end && sink.drawStart() < d.to {
				until = max(until, d.to)
			}
		}
	}
	return until
}

// passage is a link's way through a bin, with what has to give for it.
type passage struct {
	stay
	bin int
	// push is a later start for the source and delay a later draw for the sink, or none.
	push, delay int
}

// chooseBin finds the bin between a link's source and a slot of its sink that asks least of them.
func (tt *Timetable) chooseBin(i int, sink *booking) (best passage, ok bool) {
	p := tt.Problem
	link := &p.Links[i]
	source := &tt.at[link.From]
	quantity := tt.carried(link, sink)
	surplus := tt.surplus(i, quantity)
	wanted := stay{from: source.start, to: sink.end, material: link.Material, peak: peak(source, sink, quantity) + surplus, source: link.From, sink: link.To}
	least := leastPeak(quantity, source.minutes, sink.drawing(), sink.way) + surplus
	bins := tt.routes.between[outlet(source.way, link)][sink.way.Machine]
	previous := none
	if p.Tasks[link.To].Keep != model.New {
		previous = link.Previous.Bin
	}
	obstacle, bestCost := model.NoRoute, forever
	for _, bin := range bins {
		spec := &p.Bins[bin]
		if !takes(spec, link.Material) {
			continue
		}
		option := passage{stay: wanted, bin: bin, push: none, delay: none}
		if excess := wanted.peak - spec.Capacity; excess > crumb {
			if obstacle = max(obstacle, model.BinTooSmall); least > spec.Capacity+crumb {
				continue
			}
			option.push = startToFit(source, sink, excess/quantity)
			option.peak = spec.Capacity
		}
		obstacle = model.BinsTaken
		option.push = max(option.push, tt.takenUntil(bin, &option.stay))
		option.delay = tt.conveyorBusyUntil(bin, sink)
		if option.push >= forever || option.delay != none && tt.drawsOtherBin(link.To, bin) {
			continue
		}
		cost := max(0, option.push-source.start) + max(0, option.delay-sink.drawStart())
		if bin == previous && (cost == 0 || tt.keepBins) {
			return option, true
		}
		if cost < bestCost {
			if best, bestCost = option, cost; cost == 0 && previous == none {
				break
			}
		}
	}
	return best, bestCost < forever || tt.fail(link.To, obstacle, i)
}

// drawsOtherBin reports that a task being booked already draws from another bin on one of this
// bin's conveyors, which no delay can mend.
func (tt *Timetable) drawsOtherBin(t, bin int) bool {
	bins := tt.Problem.Bins
	return tt.placed(t) && slices.ContainsFunc(tt.tasks[t].in, func(i int) bool {
		other := tt.passages[i].Bin
		return other != none && other != bin &&
			slices.ContainsFunc(bins[other].Conveyors, func(c int) bool { return slices.Contains(bins[bin].Conveyors, c) })
	})
}

// startToFit is a start for the source that takes that share of the lot off its peak in the bin.
func startToFit(source, sink *booking, excess float64) int {
	run := source.way.Run
	start := max(source.start, run.Sub(sink.drawStart(), source.minutes))
	// Each minute later saves what the slower of the two moves in a minute.
	minutes := int(math.Ceil(excess*float64(max(source.minutes, sink.drawing())) - 1e-9))
	return run.Add(start, max(1, minutes))
}

// park finds a bin for output that no task draws yet. It returns a later start for the source, or none.
func (tt *Timetable) park(i int) (push int, ok bool) {
	p := tt.Problem
	link := &p.Links[i]
	source := &tt.at[link.From]
	tt.passages[i] = model.Passage{Bin: none, Quantity: tt.parkedQuantity(i)}
	bins := tt.routes.from[outlet(source.way, link)]
	wanted := stay{from: source.start, to: forever, material: link.Material, peak: tt.passages[i].Quantity, source: link.From, sink: link.To, open: link.To != none}
	// Blocking needs no bin, but what is set aside for waste may be left over.
	if bins == nil || wanted.peak <= crumb || link.To != none && link.Spare <= crumb && tt.alwaysBlocking(link.To) {
		return none, true
	}
	obstacle, best, bestPush, bestLoss := model.NoRoute, none, forever, forever
	for _, bin := range bins {
		spec := &p.Bins[bin]
		if !takes(spec, link.Material) || link.To != none && !tt.feeds(spec, link.To) {
			continue
		}
		if obstacle = max(obstacle, model.BinTooSmall); wanted.peak > spec.Capacity+crumb {
			continue
		}
		obstacle = model.BinsTaken
		until, loss := tt.takenUntil(bin, &wanted), 0
		// A bin that is lost for good matters more than a wait.
		if link.To == none && len(spec.Feeds) > 0 && !slices.ContainsFunc(tt.endless(bin), func(s stay) bool { return !s.open }) {
			loss = 1
		}
		if until < forever && (loss < bestLoss || loss == bestLoss && until < bestPush) {
			best, bestPush, bestLoss = bin, until, loss
		}
	}
	if best == none {
		return none, tt.fail(link.From, obstacle, i)
	}
	if bestPush == none {
		tt.passages[i].Bin = best
		tt.addStay(best, wanted)
	}
	return bestPush, true
}

// parkedQuantity is what a link to nowhere takes: all that is not spoken for. Any other takes
// what is set aside for its sink.
func (tt *Timetable) parkedQuantity(i int) float64 {
	link := &tt.Problem.Links[i]
	if link.To != none {
		return link.Quantity + link.Spare
	}
	source := &tt.at[link.From]
	left := source.quantity
	if link.CoProduct {
		left = source.quantity/source.way.Yield - source.quantity
	}
	for _, o := range tt.tasks[link.From].out {
		other := &tt.Problem.Links[o]
		switch {
		case o == i || other.CoProduct != link.CoProduct:
		case other.CoProduct || other.To == none:
			left -= other.Quantity + other.Spare
		default:
			left -= tt.passages[o].Quantity
		}
	}
	return max(0, left)
}

func (l *Layout) feeds(bin *model.Bin, t int) bool {
	info := &l.tasks[t]
	return slices.ContainsFunc(info.allowed, func(k int) bool { return slices.Contains(bin.Feeds, info.ways[k].Machine) })
}

func (l *Layout) alwaysBlocking(t int) bool {
	return !slices.ContainsFunc(l.tasks[t].ways, func(w way) bool { return w.Transfer != model.Blocking })
}

package timetable

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/internal/inventory"
	"github.com/rollplan/rollplan/solver/internal/model"
)

func (tt *Timetable) enter(bin int, e inventory.Entry) {
	tt.trail = append(tt.trail, change{kind: entered, where: int32(tt.bins.Add(bin, e))})
}

// passage is a link's time in a bin, with what has to move for it.
type passage struct {
	bin int
	// lot is what the link carries. The surplus of its source is part of that, or else has an
	// entry for the time by which this draw outlasts the others on the same lot.
	lot, surplus inventory.Entry
	// push is a later start for the source and delay a later draw for the sink, or none.
	push, delay int
}

// passageThrough returns the entries for a quantity that a link carries from its source to a sink.
func (tt *Timetable) passageThrough(bin, i int, sink *booking, quantity float64) passage {
	link := &tt.Problem.Links[i]
	source := &tt.at[link.From]
	p := passage{bin: bin, push: none, delay: none, lot: inventory.Entry{
		Material: link.Material, From: source.start, To: sink.end, Quantity: peak(source, sink, quantity), Source: link.From, Sink: link.To,
	}}
	if link.CoProduct {
		return p
	}
	surplus, drawnUntil := tt.surplus(i, quantity), tt.lastDraw(i, bin)
	if drawnUntil == none {
		p.lot.Quantity += surplus
	} else if drawnUntil < sink.end {
		p.surplus = p.lot
		p.surplus.Kind, p.surplus.From, p.surplus.Quantity = inventory.Surplus, drawnUntil, surplus
	}
	return p
}

// lastDraw is the end of the other draws from a bin on a link's lot that are booked, or none.
func (tt *Timetable) lastDraw(i, bin int) int {
	last, from := none, tt.Problem.Links[i].From
	if !tt.tasks[from].shared {
		return none
	}
	for _, o := range tt.tasks[from].out {
		if o != i && tt.drawnFrom(o) == bin {
			last = max(last, tt.at[tt.Problem.Links[o].To].end)
		}
	}
	return last
}

// drawnFrom is the bin from which a link is booked to be drawn, or none.
func (tt *Timetable) drawnFrom(i int) int {
	link := &tt.Problem.Links[i]
	if !isDraw(link) || tt.booked[i] == 0 {
		return none
	}
	return tt.passages[i].Bin
}

// takenUntil is as [inventory.Ledger.TakenUntil], for both entries of a passage.
func (tt *Timetable) takenUntil(p *passage) int {
	until := tt.bins.TakenUntil(p.bin, &p.lot)
	if until == none && p.surplus.Quantity > tolerance {
		both := p.surplus
		both.Quantity += p.lot.Quantity
		return tt.bins.TakenUntil(p.bin, &both)
	}
	return until
}

func (tt *Timetable) bookPassage(i int, p *passage, sink *booking) {
	tt.passages[i].Bin = p.bin
	tt.set(&tt.booked[i], 1)
	tt.enter(p.bin, p.lot)
	if p.surplus.Quantity > tolerance {
		tt.enter(p.bin, p.surplus)
	}
	tt.addDraw(p.bin, sink)
}

// checkBin takes a link from a task of the same block through a bin, if it needs one.
func (tt *Timetable) checkBin(i int, sink *booking, book bool) violation {
	link := &tt.Problem.Links[i]
	source := &tt.at[link.From]
	if !tt.needsBin(link, source.spec, sink.spec) {
		return violation{}
	}
	bins := tt.routes.connecting(outlet(source.spec, link), sink.spec.Machine)
	var p passage
	found := false
	// A lot that several tasks draw stays in one bin if it can.
	if tt.tasks[link.From].shared {
		own := tt.binOfLot(link.From)
		switch at := slices.Index(bins, own); {
		case own == none:
			p, found = tt.chooseBin(i, sink, bins, true)
		case at >= 0:
			p, found = tt.chooseBin(i, sink, bins[at:at+1], false)
			if (!found || p.push != none) && sink.end > tt.limits[link.From].drawnUntil {
				return violation{keepBinLonger, link.From, sink.end, i}
			}
			found = found && p.push == none
		}
	}
	if !found {
		p, found = tt.chooseBin(i, sink, bins, false)
	}
	switch {
	case !found:
		return violation{kind: infeasible, task: link.From}
	case p.delay != none:
		return drawLater(link.To, sink, p.delay)
	case p.push != none:
		return tt.demand(link.To, violation{startLater, link.From, p.push, i})
	}
	if book {
		tt.bookPassage(i, &p, sink)
	}
	return tt.checkOnward(i, p.bin, sink, book)
}

// binOfLot is the bin from which some draw on a task's lot is booked, or none.
func (tt *Timetable) binOfLot(t int) int {
	for _, i := range tt.tasks[t].out {
		if bin := tt.drawnFrom(i); bin != none {
			return bin
		}
	}
	return none
}

// chooseBin finds the bin that asks least of a link's source and of a slot of its sink. For the
// whole lot, it must have room for all that the source makes, for as long as that is known to stay.
func (tt *Timetable) chooseBin(i int, sink *booking, bins []int, wholeLot bool) (best passage, ok bool) {
	link := &tt.Problem.Links[i]
	source := &tt.at[link.From]
	quantity := tt.carried(link, sink)
	least := leastPeak(quantity, source.minutes, sink.drawing(), sink.spec) + tt.surplus(i, quantity)
	if wholeLot {
		least = source.quantity
	}
	previous := none
	if tt.Problem.Tasks[link.To].Keep != model.New {
		previous = link.Previous.Bin
	}
	obstacle, bestCost := model.NoRoute, forever
	var plain passage
	for n, bin := range bins {
		spec := &tt.Problem.Bins[bin]
		if n == 0 || tt.tasks[link.From].shared && !wholeLot {
			plain = tt.passageThrough(bin, i, sink, quantity)
		}
		if !takes(spec, link.Material) {
			continue
		}
		option := plain
		option.bin = bin
		obstacle = max(obstacle, model.BinTooSmall)
		excess := option.lot.Quantity - spec.Capacity
		if (excess > tolerance || wholeLot) && least > spec.Capacity+tolerance {
			continue
		}
		if excess > tolerance {
			option.push = startToFit(source, sink, excess/quantity)
			option.lot.Quantity = spec.Capacity
		}
		obstacle = model.BinsTaken
		wanted := option
		if wholeLot {
			wanted.lot.Quantity, wanted.lot.To = least, max(sink.end, tt.limits[link.From].drawnUntil)
		}
		option.push = max(option.push, tt.takenUntil(&wanted))
		option.delay = tt.conveyorBusyUntil(bin, sink)
		if option.push >= forever || option.delay != none && tt.drawsOtherBin(link.To, bin) {
			continue
		}
		cost := max(0, option.push-source.start) + max(0, option.delay-sink.drawStart())
		if len(spec.Routes) > 0 && isIndirect(spec, sink.spec.Machine) {
			// A move is work, and the lot must be whole before it.
			cost += 1 + max(0, source.end-sink.drawStart())
		}
		if bin == previous && (cost == 0 || tt.keepBins) {
			return option, true
		}
		if cost < bestCost {
			best, bestCost = option, cost
		}
		if cost == 0 && previous == none {
			break
		}
	}
	return best, bestCost < forever || tt.fail(link.To, obstacle, i)
}

// startToFit is a start for the source that takes that share of the lot off its peak in the bin.
func startToFit(source, sink *booking, excess float64) int {
	run := source.spec.Run
	start := max(source.start, run.Sub(sink.drawStart(), source.minutes))
	// Each minute later saves what the slower of the two moves in a minute.
	minutes := int(math.Ceil(excess*float64(max(source.minutes, sink.drawing())) - 1e-9))
	return run.Add(start, max(1, minutes))
}

package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/internal/inventory"
	"github.com/rollplan/rollplan/solver/internal/model"
)

// isIndirect reports that a bin reaches a machine only through other bins.
func isIndirect(bin *model.Bin, machine int) bool {
	return slices.ContainsFunc(bin.Routes, func(r model.Route) bool { return slices.Contains(r.Feeds, machine) })
}

// checkOnward takes a link from its bin through the further bins that lead to its sink, if any do.
func (tt *Timetable) checkOnward(i, bin int, sink *booking, book bool) violation {
	link, spec := &tt.Problem.Links[i], &tt.Problem.Bins[bin]
	if book {
		tt.passages[i].Route = 0
	}
	if !isIndirect(spec, sink.spec.Machine) {
		return violation{}
	}
	if made := tt.madeAt(link); sink.drawStart() < made {
		return drawLater(link.To, sink, made)
	}
	quantity, soonest, obstacle := tt.carried(link, sink), forever, model.NoRoute
	for n, route := range spec.Routes {
		if !slices.Contains(route.Feeds, sink.spec.Machine) || slices.ContainsFunc(route.Bins, func(b int) bool { return !takes(&tt.Problem.Bins[b], link.Material) }) {
			continue
		}
		obstacle = max(obstacle, model.BinTooSmall)
		if slices.ContainsFunc(route.Bins, func(b int) bool { return quantity > tt.Problem.Bins[b].Capacity+tolerance }) {
			continue
		}
		obstacle = model.BinsTaken
		until := tt.onwardTakenUntil(link, route, sink, quantity)
		if until == none && book {
			tt.bookOnward(i, bin, n+1, sink, quantity)
		}
		if until == none {
			return violation{}
		}
		soonest = min(soonest, until)
	}
	if soonest < forever {
		return drawLater(link.To, sink, soonest)
	}
	tt.fail(link.To, obstacle, i)
	return violation{kind: infeasible, task: link.From}
}

// onwardEntry is a lot in one bin of a route: for a minute, or in the last until it is drawn.
func onwardEntry(link *model.Link, route model.Route, hop int, sink *booking, quantity float64) inventory.Entry {
	e := inventory.Entry{Material: link.Material, From: sink.drawStart(), To: sink.drawStart() + 1, Quantity: quantity, Source: none, Sink: link.To}
	if hop == len(route.Bins)-1 {
		e.To = max(e.To, sink.end)
	}
	return e
}

func (tt *Timetable) onwardTakenUntil(link *model.Link, route model.Route, sink *booking, quantity float64) int {
	last := route.Bins[len(route.Bins)-1]
	until := tt.conveyorBusyUntil(last, sink)
	if until != none && tt.drawsOtherBin(link.To, last) {
		return forever
	}
	for hop, bin := range route.Bins {
		e := onwardEntry(link, route, hop, sink, quantity)
		until = max(until, tt.bins.TakenUntil(bin, &e))
	}
	return until
}

func (tt *Timetable) bookOnward(i, bin, number int, sink *booking, quantity float64) {
	route := tt.Problem.Bins[bin].Routes[number-1]
	tt.passages[i].Route = number
	for hop, b := range route.Bins {
		tt.enter(b, onwardEntry(&tt.Problem.Links[i], route, hop, sink, quantity))
	}
	tt.addDraw(route.Bins[len(route.Bins)-1], sink)
}

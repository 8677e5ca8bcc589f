package timetable

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
	"github.com/rollplan/rollplan/solver/internal/timing"
)

// A vessel has a ledger as a bin does, in which each lot is a material of its own. The lot stays from the start of the
// first run that fills the vessel to the end of the last that draws from it.

func (tt *Timetable) ledgerOf(vessel int) int { return len(tt.Bins) + tt.conveyorCount + vessel }

// filler is the task whose run fills a vessel through a link, or none. What comes from a bin, from stock or from
// another vessel goes in when the vessel's own run starts.
func (tt *Timetable) filler(l int) int {
	link := tt.Link(l)
	maker := tt.Maker(link)
	if maker == none || tt.at[maker].mode == nil || tt.at[maker].mode.machine.Vessel || tt.Passages.Items[l].Bin != none {
		return none
	}
	halfMade := model.ProductOf(link.Material) == none
	if !halfMade && (len(tt.Node(link.To).Route) > 1 || model.Ended(tt.givenOf(maker))) {
		return none
	}
	return maker
}

// givenOf is the task of the problem that a node is, or a blank one.
func (tt *Timetable) givenOf(id int) *model.Task {
	if given := tt.Node(id).Given; given != none {
		return &tt.Tasks[given]
	}
	return &model.Task{}
}

// filling returns the task that is the first to fill a vessel for another, or none, and when the last of them ends.
func (tt *Timetable) filling(id int) (first, end int) {
	first = none
	for _, l := range tt.Node(id).In {
		if filler := tt.filler(l); filler != none {
			if first == none || tt.at[filler].Start < tt.at[first].Start {
				first = filler
			}
			end = max(end, tt.at[filler].End)
		}
	}
	return first, end
}

// takenUntil is the earliest that a vessel can be taken for a slot that needs it from a time, or none if it is free then.
func (tt *Timetable) takenUntil(id int, s *Booking, from int) int {
	until := max(s.End, tt.limit(id).drawnUntil)
	for _, p := range tt.parcels {
		if p.taker != none && !p.coProduct && len(tt.Fills[s.mode.Machine]) == 0 {
			until = max(until, s.End+p.wait+tt.drawsFor(p.taker, p.drawing))
		}
	}
	from = max(0, from)
	stay := entry{from: int32(from), until: int32(until), material: int32(id), link: none}
	// A lot may stay where it is for its next step.
	for _, l := range tt.Node(id).In {
		if link := tt.Link(l); tt.inVessel(link.From) == s.mode.Machine {
			stay.link = int32(tt.Rest(link.From, link.Material))
		}
	}
	busy := tt.bins[tt.ledgerOf(s.mode.Machine)].busyUntil(stay)
	// Nothing is filled into a vessel that is down, or will be before its run starts.
	if first, _ := tt.filling(id); first != none && tt.Keep(tt.Node(first)) != model.Fixed {
		for _, stop := range timing.After(s.mode.machine.Stops, from) {
			if stop.From >= s.Start {
				break
			}
			busy = max(busy, stop.To)
		}
	}
	if opening := tt.openings[s.mode.Machine]; opening > from {
		return max(busy, opening)
	}
	return busy
}

// drawsFor is how many of its minutes a task draws from a vessel. Another vessel takes the lot at once.
func (tt *Timetable) drawsFor(id, minutes int) int {
	if tt.Machines[tt.Mode(tt.Node(id)).Machine].Vessel {
		return 0
	}
	return minutes
}

// vesselFreeFrom is a slot's own start if its vessel is free for it, once the runs that fill it are as late as they can be.
// Otherwise it is the next start that is worth trying.
func (tt *Timetable) vesselFreeFrom(id int, s *Booking) int {
	from := s.Begin
	first, end := tt.filling(id)
	fixed := first != none && !tt.movable(first)
	if fixed {
		from = min(from, tt.at[first].Start)
	} else if first != none {
		from = min(from, max(tt.at[first].Start, s.Start-s.mode.MinWait-tt.fillingTakes(id, first, end)))
	}
	switch busy := tt.takenUntil(id, s, from); {
	case busy == none:
		return s.Start
	case fixed && busy > tt.at[first].Start || busy >= forever:
		tt.failBlocked(s.mode.Machine)
		return forever
	default:
		return s.Start + max(1, busy-from)
	}
}

// fillingTakes is about the least time from the start of the first run that fills a vessel to the end of the last.
func (tt *Timetable) fillingTakes(id, first, end int) int {
	minutes := 0
	for _, l := range tt.Node(id).In {
		if filler := tt.filler(l); filler != none {
			minutes += tt.at[filler].minutes
		}
	}
	return min(minutes, end-tt.at[first].Start)
}

// fillWhenFree has the first run that fills a slot's vessel booked again, if the vessel is still taken when it starts.
func (tt *Timetable) fillWhenFree(id int, s *Booking) Outcome {
	first, _ := tt.filling(id)
	if first == none {
		return Outcome{}
	}
	busy := tt.takenUntil(id, s, tt.at[first].Start)
	if busy == none {
		return Outcome{}
	}
	tt.limit(first).start = busy
	return tt.again(first, model.CannotFollow, id, none)
}

// inVessel returns the vessel that a node's lot is in, or none.
func (tt *Timetable) inVessel(id int) int {
	if !tt.HasVessels || tt.Node(id).Kind == pegging.Store {
		return none
	}
	node, maker := tt.Node(id), id
	if node.Kind == pegging.Supply {
		if stock := &tt.Stock[node.Given]; !stock.InVessel {
			return none
		}
		maker = tt.NodeOf(tt.Stock[node.Given].Maker)
	}
	if m := tt.at[maker].mode; m != nil && m.machine.Vessel {
		return m.Machine
	}
	return none
}

// emptiedAt is when a lot has left its vessel, as far as that is known.
func (tt *Timetable) emptiedAt(id int) int {
	node, until := tt.Node(id), max(0, tt.at[id].End)
	for _, l := range node.Out {
		link := tt.Link(l)
		if link.To < len(tt.Lines) || link.Material != node.Material || tt.Passages.Items[l].Bin != none {
			continue
		}
		drawn := tt.drawnBy(link)
		if taker := tt.Node(link.To); drawn < forever && tt.Machines[tt.Mode(taker).Machine].Vessel {
			if drawn = tt.Slots.Items[link.To].Start; tt.Keep(taker) == model.Fixed {
				drawn = tt.Tasks[taker.Given].Previous.Start
			}
		}
		until = max(until, drawn)
	}
	return until
}

// takeVessel enters a lot in its vessel's ledger, for as long as it is expected to stay or else as long as it can.
func (tt *Timetable) takeVessel(id int) {
	vessel := tt.inVessel(id)
	if vessel == none {
		return
	}
	node, b := tt.Node(id), &tt.at[id]
	e := entry{from: -forever, until: int32(max(0, b.End)), material: int32(id), link: int32(tt.Rest(id, node.Material))}
	if node.Kind == pegging.Task {
		e.from = int32(b.Begin)
		if first, _ := tt.filling(id); first != none {
			e.from = min(e.from, int32(tt.at[first].Start))
		}
	}
	tt.stayInVessel(id, vessel, e)
}

func (tt *Timetable) stayInVessel(id, vessel int, e entry) {
	e.until = min(int32(tt.emptiedAt(id)), tt.bins[tt.ledgerOf(vessel)].freeUntil(e))
	tt.enterStay(tt.ledgerOf(vessel), e)
}

// emptyVessel ends the stay of a link's lot now that its taker is booked. With check, the lot is booked again if
// the vessel has been given to another too soon.
func (tt *Timetable) emptyVessel(l int, check bool) Outcome {
	link := tt.Link(l)
	id := link.From
	vessel := tt.inVessel(id)
	if vessel == none || link.Material != tt.Node(id).Material {
		return Outcome{}
	}
	e, taker := tt.withdraw(tt.ledgerOf(vessel), tt.Rest(id, link.Material)), &tt.at[link.To]
	e.until = int32(max(0, tt.at[id].End))
	if drawn := taker.Start + tt.drawsFor(link.To, taker.End-taker.Start); check && drawn > int(tt.bins[tt.ledgerOf(vessel)].freeUntil(e)) {
		if !tt.movable(id) && !tt.Yielding {
			return tt.stuck(model.CannotFollow, link.To, l)
		}
		tt.limit(id).drawnUntil = max(tt.limit(id).drawnUntil, drawn)
		return tt.again(id, model.CannotFollow, link.To, l)
	}
	tt.stayInVessel(id, vessel, e)
	return Outcome{}
}

// leavesRest reports that a task in a vessel has more of an unfinished lot over than rounding leaves.
func (tt *Timetable) leavesRest(id int) bool {
	node := tt.Node(id)
	if !tt.Machines[tt.Mode(node).Machine].Vessel || model.ProductOf(node.Material) != none {
		return false
	}
	blocks := slices.ContainsFunc(tt.NextSteps(id), func(next int) bool { return tt.Mode(tt.Node(next)).Transfer == model.Blocking })
	if len(tt.Fills[tt.Mode(node).Machine]) > 0 && !blocks {
		return false
	}
	left := tt.Link(tt.Rest(id, node.Material)).Quantity
	grain := tt.Products[tt.Steps[node.Step].Product].LotGrain()
	return left > 0 && !slices.ContainsFunc(tt.NextSteps(id), func(next int) bool { return left*tt.Mode(tt.Node(next)).Yield < grain })
}

// lacksVessel reports that a task's lot is made into a vessel, and that no task there takes it.
func (tt *Timetable) lacksVessel(id int) bool {
	node := tt.Node(id)
	if model.ProductOf(node.Material) != none || len(tt.NextSteps(id)) > 0 || len(tt.Fills[tt.Mode(node).Machine]) > 0 {
		return false
	}
	product := &tt.Products[tt.Steps[node.Step].Product]
	return !product.AnyOrder && tt.modes[product.Steps[len(node.Route)]][0].machine.Vessel
}

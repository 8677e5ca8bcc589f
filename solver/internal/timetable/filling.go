package timetable

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
)

// parcel is a link that needs a bin if its task's machine fills bins. Those of one material are next to each other.
type parcel struct {
	link, material int
	coProduct      bool
	// blendOnly reports that it needs a bin only where it is made in one.
	blendOnly bool
	// taker is the task that draws it, or none. It takes drawing minutes at least, and wait before that.
	taker, drawing, wait int
	overlaps             bool
	// stays reports that nothing takes it out again.
	stays bool
}

// assignment gives a link its bin, or its route on from that.
type assignment struct {
	link, bin, route int
}

// findParcels lists what a task's machine would have to deliver into bins (rule 7).
func (tt *Timetable) findParcels(id int) {
	node := tt.Node(id)
	tt.parcels = tt.parcels[:0]
	tt.asked++
	for _, r := range node.Out {
		rest := tt.Link(r)
		if rest.To != none {
			continue
		}
		drawn, delivered := false, false
		coProduct := rest.Material != node.Material && tt.IsCoProduct(rest)
		for _, l := range node.Out {
			link := tt.Link(l)
			if link.To == none || link.Material != rest.Material {
				continue
			}
			p := parcel{link: l, material: link.Material, coProduct: coProduct, taker: none, blendOnly: true}
			if to := tt.Node(link.To); to.Kind == pegging.Task && (tt.Mode(to).Transfer != model.Blocking || tt.Machines[tt.Mode(to).Machine].Blends) {
				p.taker, p.blendOnly, drawn = link.To, false, true
				tt.timeTaker(&p)
			} else {
				delivered = true
			}
			if !link.Ordered {
				tt.parcels = append(tt.parcels, p)
			}
		}
		p := parcel{link: r, material: rest.Material, coProduct: coProduct, taker: none}
		p.stays = coProduct || !drawn && !delivered && tt.waitsInBin(rest.Material)
		p.blendOnly = !drawn && !p.stays
		tt.parcels = append(tt.parcels, p)
	}
}

func (tt *Timetable) waitsInBin(material int) bool {
	product := model.ProductOf(material)
	return product == none || tt.Products[product].Intermediate
}

// timeTaker finds the least time for which a parcel's taker needs it in the bin.
func (tt *Timetable) timeTaker(p *parcel) {
	taker := tt.Node(p.taker)
	p.drawing, p.wait = forever, forever
	for k := range tt.modes[taker.Step] {
		if m := &tt.modes[taker.Step][k]; m.Way == taker.Way {
			p.drawing, p.wait = min(p.drawing, model.RunMinutes(m.Mode.Mode, taker.Quantity)), min(p.wait, m.MinWait)
			p.overlaps = p.overlaps || m.overlaps
		}
	}
}

// binsFreeFrom finds bins for all that a slot makes. It returns the slot's start if there are some, and otherwise the
// next start at which there may be.
func (tt *Timetable) binsFreeFrom(id int, s *Booking) int {
	start := s.Start
	for first := 0; first < len(tt.parcels) && start == s.Start; {
		end := first + 1
		for end < len(tt.parcels) && tt.parcels[end].material == tt.parcels[first].material {
			end++
		}
		start = tt.binsForLot(id, s, tt.parcels[first:end])
		first = end
	}
	return start
}

// binsForLot keeps the parcels of one material in one bin, unless no bin could ever take them all.
func (tt *Timetable) binsForLot(id int, s *Booking, all []parcel) int {
	var buffer [8]parcel
	parcels, bins := buffer[:0], tt.Fills[model.Outlet(s.mode.Mode.Mode, all[0].coProduct)]
	for _, p := range all {
		if len(bins) == 0 || p.blendOnly && !s.mode.machine.Blends || tt.Link(p.link).Quantity == 0 {
			tt.candidate = append(tt.candidate, assignment{link: p.link, bin: none})
		} else {
			parcels = append(parcels, p)
		}
	}
	if len(parcels) == 0 {
		return s.Start
	}
	until := tt.leastStay(id, s, parcels)
	start, possible := tt.binFor(id, s, parcels, bins, until)
	if possible || len(parcels) == 1 {
		return start
	}
	for i := range parcels {
		if start, _ = tt.binFor(id, s, parcels[i:i+1], bins, until); start != s.Start {
			return start
		}
	}
	return s.Start
}

// leastStay is the earliest that the last draw on a lot can end.
func (tt *Timetable) leastStay(id int, s *Booking, parcels []parcel) int {
	until := max(s.End, tt.limit(id).drawnUntil)
	for _, p := range parcels {
		switch {
		case p.taker == none:
		case p.overlaps:
			until = max(until, s.End+p.wait, max(s.Start+p.wait, tt.Slots.Items[p.taker].Hold)+p.drawing)
		default:
			until = max(until, max(s.End+p.wait, tt.Slots.Items[p.taker].Hold)+p.drawing)
		}
	}
	return until
}

// wishedBin is the bin that a link had, or none. Frozen work goes back to one that the floor was told of, as soon as it can.
func (tt *Timetable) wishedBin(id, link int, bins []int) int {
	had := tt.Passages.Items[link].Bin
	if node := tt.Node(id); tt.Frozen(node) && !slices.Contains(tt.BinsOf[node.Given], had) {
		if i := slices.IndexFunc(bins, func(bin int) bool { return slices.Contains(tt.BinsOf[node.Given], bin) }); i >= 0 {
			return bins[i]
		}
	}
	if !tt.sticks(id) {
		return none
	}
	return had
}

// binFor picks one bin for some parcels: the one that they had, or else the smallest, and of those the one that
// was emptied last. It reports whether any bin could ever take them.
func (tt *Timetable) binFor(id int, s *Booking, parcels []parcel, bins []int, until int) (start int, possible bool) {
	lim := tt.limit(id)
	stay := entry{from: int32(s.Start), until: int32(until), material: int32(parcels[0].material), link: none}
	whole, staying := 0.0, 0.0
	for i := range parcels {
		p := &parcels[i]
		quantity := tt.Link(p.link).Quantity
		stay.peak, whole = stay.peak+tt.leastPeak(s, p), whole+quantity
		if p.stays {
			staying += quantity
		}
	}
	if len(parcels) == 1 && parcels[0].overlaps {
		stay.peak = max(stay.peak, min(whole, lim.peak))
	}
	had := tt.wishedBin(id, parcels[0].link, bins)
	best, start := none, forever
	var least [3]float64
	cause := model.NoRoute
	for _, bin := range bins {
		l := &tt.bins[bin]
		tt.BinsTried++
		if !tt.connectsStill(bin, parcels) || slices.Contains(lim.bannedBins, bin) {
			continue
		}
		own := stay
		if len(tt.candidate) > 0 {
			own.peak += tt.assigned(bin, s, parcels[0].material)
		}
		if cause = max(cause, model.BinTooSmall); own.peak < 0 || model.Exceeds(own.peak, l.capacity) {
			continue
		}
		cause, possible = model.BinsTaken, true
		busy := l.busyUntil(own)
		if busy == none && staying > 0 {
			busy = l.busyUntil(entry{own.from, forever, own.material, none, staying})
		}
		if busy != none {
			start = min(start, max(busy, s.Start+1))
			continue
		}
		if bin == had {
			best = bin
			break
		}
		if rank := tt.rankBin(l, own, whole, staying > 0); best == none || slices.Compare(rank[:], least[:]) < 0 {
			best, least = bin, rank
		}
	}
	if best == none {
		if start >= forever {
			tt.failBins(cause, id, parcels[0].link, bins)
		}
		return start, possible && (start < forever || len(parcels) == 1)
	}
	for _, p := range parcels {
		tt.candidate = append(tt.candidate, assignment{link: p.link, bin: best})
	}
	return s.Start, true
}

// rankBin puts a bin that holds the whole lot before one that it only passes through. What stays joins its like.
func (tt *Timetable) rankBin(l *ledger, stay entry, whole float64, stays bool) [3]float64 {
	rank := [3]float64{1, l.capacity, math.Inf(1)}
	if model.Exceeds(whole, l.capacity) {
		rank[0], rank[1] = 2, -l.capacity
	}
	if before := l.lastUse(stay.from); before != nil {
		rank[2] = float64(stay.from - before.until)
		if stays && before.until >= forever {
			rank[0] = 0
		}
	}
	return rank
}

// assigned is the room that the other parcels of a slot take in a bin. It is -Inf if they are of another material.
func (tt *Timetable) assigned(bin int, s *Booking, material int) (room float64) {
	for _, a := range tt.candidate {
		if a.route != straight && tt.passedThrough(bin) {
			return math.Inf(-1)
		}
		i := slices.IndexFunc(tt.parcels, func(p parcel) bool { return p.link == a.link })
		switch {
		case a.bin != bin || i < 0:
		case tt.parcels[i].material != material:
			return math.Inf(-1)
		default:
			room += tt.leastPeak(s, &tt.parcels[i])
		}
	}
	return room
}

// connectsStill is connects, which it remembers while one task is placed.
func (tt *Timetable) connectsStill(bin int, parcels []parcel) bool {
	known, asked := &tt.connections[bin], connection{tt.asked, parcels[0].link, len(parcels), false}
	if known.asked != asked.asked || known.link != asked.link || known.parcels != asked.parcels {
		asked.connects = tt.connects(bin, parcels)
		*known = asked
	}
	return known.connects
}

type connection struct {
	asked, link, parcels int
	connects             bool
}

// connects reports that a bin takes some parcels, and feeds a machine of each of their takers.
func (tt *Timetable) connects(bin int, parcels []parcel) bool {
	if !tt.Takes(bin, parcels[0].material) {
		return false
	}
	for _, p := range parcels {
		if p.taker == none {
			continue
		}
		taker := tt.Node(p.taker)
		modes := tt.modes[taker.Step]
		if k := tt.Slots.Items[p.taker].Mode; tt.request.heedsTakers && tt.sticks(p.taker) && k < len(modes) {
			if !tt.feeds[bin][modes[k].Machine] {
				return false
			}
			continue
		}
		fed := false
		for k := 0; k < len(modes) && !fed; k++ {
			fed = tt.feeds[bin][modes[k].Machine] && taker.Allows(modes[k].Mode)
		}
		if !fed {
			return false
		}
	}
	return true
}

// mayIgnoreTakers frees a task's lot from the machines that its takers had, and reports whether that changes anything.
func (tt *Timetable) mayIgnoreTakers() bool {
	tt.request.heedsTakers = false
	tt.asked++
	return slices.ContainsFunc(tt.parcels, func(p parcel) bool { return p.taker != none && tt.sticks(p.taker) })
}

// leastPeak is the most of a parcel that lies in its bin when drawing follows filling as closely as it may and neither pauses.
func (tt *Timetable) leastPeak(s *Booking, p *parcel) float64 {
	quantity := tt.Link(p.link).Quantity
	if !p.overlaps || s.minutes == 0 {
		return quantity
	}
	taker, least := tt.Node(p.taker), quantity
	for k := range tt.modes[taker.Step] {
		if m := &tt.modes[taker.Step][k]; taker.Allows(m.Mode) {
			drawing := model.RunMinutes(m.Mode.Mode, taker.Quantity)
			least = min(least, leastPeak(quantity, s.minutes, drawing, m), leastPeak(quantity, s.minutes, drawing+int(taker.Waste*m.PerUnit+0.5), m))
		}
	}
	return least
}

// failBins notes why a link has no bin, and which leftover is in the way.
func (tt *Timetable) failBins(cause model.Cause, id, link int, bins []int) {
	if lim := tt.limit(id); len(lim.bannedBins)+len(lim.bannedModes) > 0 && cause == model.NoRoute {
		return
	}
	tt.fail(cause, link)
	tt.Obstacle.Source = tt.Node(id).Step
	least := math.Inf(1)
	for _, bin := range bins {
		for _, e := range tt.bins[bin].entries {
			if e.until < forever || e.link == none || cause != model.BinsTaken || !tt.Takes(bin, tt.Link(link).Material) {
				continue
			}
			left := tt.Link(int(e.link))
			if from := tt.Node(left.From); from.Kind == pegging.Supply && left.To == none && tt.Stock[from.Given].Disposable && left.Quantity < least {
				tt.Obstacle.Stock, least = from.Given, left.Quantity
			}
		}
	}
}

// fillBins enters what a task makes, or a supply holds, in its bins. A link that has yet to be drawn keeps its bin for as
// long as its taker is expected to need it, or else for as long as it can.
func (tt *Timetable) fillBins(id int) {
	node, b := tt.Node(id), &tt.at[id]
	for _, l := range node.Out {
		link, bin := tt.Link(l), tt.Passages.Items[l].Bin
		if bin == none || link.Quantity == 0 {
			continue
		}
		e := entry{from: int32(b.Start), until: int32(max(0, b.End)), material: int32(link.Material), link: int32(l), peak: link.Quantity}
		until := tt.Leaves(l)
		if link.To != none && tt.Node(link.To).Kind == pegging.Task && tt.Mode(tt.Node(link.To)).Transfer != model.Batch {
			e.peak = min(e.peak, tt.bins[bin].capacity)
		}
		if link.To != none && (tt.Frozen(tt.Node(link.To)) || tt.movable(id) && tt.isHeldAsItWas(link.To)) {
			e.peak = min(e.peak, max(tt.promisedPeak(link), tt.limit(id).peak))
		}
		if node.Kind == pegging.Task && !tt.stays(link) {
			until = min(until, int(tt.bins[bin].freeUntil(e)))
		}
		e.until = int32(until)
		tt.enterStay(bin, e)
	}
}

// isHeldAsItWas reports that a task asks for the place that the plan in force gave it.
func (tt *Timetable) isHeldAsItWas(id int) bool {
	node, slot := tt.Node(id), &tt.Slots.Items[id]
	if tt.Keep(node) != model.Kept {
		return false
	}
	was := &tt.Tasks[node.Given].Previous
	return was.Mode != none && slot.Mode == was.Mode && slot.Hold == was.Start
}

// promisedPeak is the most of a link that lies in its bin if its taker runs when it was to.
func (tt *Timetable) promisedPeak(link *pegging.Link) float64 {
	taker, maker := tt.Node(link.To), tt.Maker(link)
	was := tt.Tasks[taker.Given].Previous
	m := &tt.modes[taker.Step][was.Mode]
	if maker == none || tt.at[maker].mode == nil || !m.overlaps {
		return link.Quantity
	}
	drawing := Booking{mode: m, Slot: Slot{Begin: was.Begin, Start: was.Start, End: was.End}}
	drawing.setup, drawing.minutes = m.Hours.Setup.Between(was.Begin, was.Start), m.Run.Between(was.Start, was.End)
	return peak(&tt.at[maker], &drawing, link.Quantity)
}

// stays reports that a link is left over, and is not surplus that leaves with the last draw on its lot.
func (tt *Timetable) stays(link *pegging.Link) bool {
	if link.To != none {
		return false
	}
	from := tt.Node(link.From)
	if tt.Maker(link) == none || tt.IsCoProduct(link) {
		return true
	}
	taken := slices.ContainsFunc(from.Out, func(l int) bool {
		other := tt.Link(l)
		return other.To != none && other.Material == link.Material && !other.Ordered && (from.Kind == pegging.Task || tt.Node(other.To).Kind == pegging.Task)
	})
	return !taken && (from.Kind == pegging.Supply || tt.waitsInBin(link.Material))
}

// Leaves is when a link has left its bin, as far as that is known.
func (tt *Timetable) Leaves(l int) int {
	link := tt.Link(l)
	from, made := tt.Node(link.From), max(0, tt.at[link.From].End)
	switch {
	case link.To != none && tt.Node(link.To).Kind == pegging.Delivery:
		if from.Kind == pegging.Supply && tt.Lines[link.To].Order == none {
			// What counts towards a stock target stays where it is.
			return forever
		}
		return made
	case link.To != none:
		return tt.drawnBy(link)
	case from.Discarded:
		return made
	case tt.stays(link) && from.Kind == pegging.Supply:
		return max(made, tt.Stock[from.Given].Expires)
	case tt.stays(link):
		return forever
	}
	for _, other := range from.Out {
		if sibling := tt.Link(other); sibling.To != none && sibling.Material == link.Material && tt.Passages.Items[other].Bin != none {
			made = max(made, tt.Leaves(other))
		}
	}
	return made
}

// drawnBy is when a link's taker ends, or is expected to.
func (tt *Timetable) drawnBy(link *pegging.Link) int {
	switch taker := tt.Node(link.To); {
	case tt.at[link.To].Booked:
		return tt.at[link.To].End
	case tt.Keep(taker) == model.Fixed:
		return tt.Tasks[taker.Given].Previous.End
	case tt.expected(link):
		return max(tt.at[link.From].End, tt.Slots.Items[link.To].End, tt.limit(link.From).drawnUntil)
	}
	return forever
}

// expected reports that a link's taker is likely to be where it was. What cannot be booked again relies on that only for frozen work.
func (tt *Timetable) expected(link *pegging.Link) bool {
	slot := &tt.Slots.Items[link.To]
	return slot.Mode != none && slot.End > 0 && (tt.movable(link.From) || tt.Frozen(tt.Node(link.To)))
}

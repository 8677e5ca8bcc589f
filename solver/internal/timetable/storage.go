package timetable

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/internal/inventory"
	"github.com/rollplan/rollplan/solver/internal/model"
)

// storeOutputs finds bins for what a task makes for no task of its block.
func (tt *Timetable) storeOutputs(t int) violation {
	for _, i := range tt.tasks[t].out {
		if !tt.stored(&tt.Problem.Links[i]) {
			continue
		}
		if push, ok := tt.store(i); !ok {
			return violation{infeasible, t, 0, i}
		} else if push != none {
			return violation{startLater, t, push, i}
		}
	}
	return violation{}
}

// store finds a bin for output that no task draws yet. It returns a later start for the source, or none.
func (tt *Timetable) store(i int) (push int, ok bool) {
	p := tt.Problem
	link := &p.Links[i]
	source := &tt.at[link.From]
	tt.passages[i] = model.Passage{Bin: none, Quantity: tt.storedQuantity(i)}
	bins := tt.routes.from[outlet(source.spec, link)]
	wanted := storedEntry(link, source.start, tt.passages[i].Quantity)
	if link.InBin {
		wanted.Kind, wanted.To, wanted.Quantity = inventory.Drawn, source.end, source.quantity
	}
	// Blocking needs no bin, but what is set aside for waste may be left over.
	if bins == nil || wanted.Quantity <= tolerance || link.To != none && link.Spare <= tolerance && tt.alwaysBlocking(link.To) {
		return none, true
	}
	obstacle, best, bestPush, bestLoss := model.NoRoute, none, forever, forever
	for _, bin := range bins {
		spec := &p.Bins[bin]
		if !takes(spec, link.Material) || link.To != none && !tt.feeds(spec, link.To) {
			continue
		}
		if obstacle = max(obstacle, model.BinTooSmall); wanted.Quantity > spec.Capacity+tolerance {
			continue
		}
		obstacle = model.BinsTaken
		if link.InBin {
			// Each of a blend's deliveries is a part of the same contents.
			wanted.Quantity = link.Quantity
		}
		until, loss := tt.bins.TakenUntil(bin, &wanted), 0
		// A bin that is lost for good matters more than a wait.
		if link.To == none && len(spec.Feeds) > 0 && !tt.bins.HoldsStock(bin) {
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
		tt.enter(best, wanted)
	}
	return bestPush, true
}

// storedQuantity is what a link to nowhere takes: all that is not spoken for. Any other takes
// what is set aside for its sink.
func (tt *Timetable) storedQuantity(i int) float64 {
	link := &tt.Problem.Links[i]
	if link.To != none {
		return link.Quantity + link.Spare
	}
	source := &tt.at[link.From]
	left := source.quantity
	if link.Share > 0 {
		left = source.quantity / source.spec.Yield * link.Share
	} else if link.CoProduct && link.Share != none {
		left = source.quantity/source.spec.Yield - source.quantity
	}
	for _, o := range tt.tasks[link.From].out {
		other := &tt.Problem.Links[o]
		switch {
		case o == i || other.CoProduct != link.CoProduct || link.CoProduct && other.Material != link.Material:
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
	return slices.ContainsFunc(info.allowed, func(k int) bool { return slices.Contains(bin.Feeds, info.modes[k].Machine) })
}

func (l *Layout) alwaysBlocking(t int) bool {
	return !slices.ContainsFunc(l.tasks[t].modes, func(w modeSpec) bool { return w.Transfer != model.Blocking })
}

// checkStored books the draw of a lot that has been waiting in its bin.
func (tt *Timetable) checkStored(i int, sink *booking, book bool) violation {
	link, bin := &tt.Problem.Links[i], tt.passages[i].Bin
	refuse := func(obstacle model.Obstacle) violation {
		tt.fail(link.To, obstacle, i)
		return violation{kind: infeasible, task: link.From}
	}
	if bin == none {
		if link.From != none && tt.needsBin(link, tt.at[link.From].spec, sink.spec) && tt.at[link.From].end > 0 {
			return refuse(model.NoRoute)
		}
		return violation{}
	}
	spec := &tt.Problem.Bins[bin]
	if !slices.Contains(spec.Feeds, sink.spec.Machine) {
		return refuse(model.NoRoute)
	}
	if until := tt.conveyorBusyUntil(bin, sink); until != none {
		if tt.drawsOtherBin(link.To, bin) {
			return refuse(model.BinsTaken)
		}
		return drawLater(link.To, sink, until)
	}
	quantity := tt.carried(link, sink)
	p := tt.storedPassage(i, sink, quantity)
	// A Fixed lot was booked unchecked, and how long it would stay was not known then.
	if tt.given(link) {
		p.lot.From = max(0, p.lot.From)
		if tt.madeAt(link) <= 0 {
			// What is in the bin already is there, whatever its capacity.
			p.lot.Quantity = min(p.lot.Quantity, spec.Capacity)
		}
		if link.From != none && (p.lot.Quantity > spec.Capacity+10*tolerance || tt.takenUntil(&p) != none) {
			return refuse(model.BinsTaken)
		}
		if link.From == none && tt.meetsOtherMaterial(p) {
			return refuse(model.BinsTaken)
		}
	}
	if book {
		tt.bookStored(i, &p, sink, quantity)
	}
	return tt.checkOnward(i, bin, sink, book)
}

// meetsOtherMaterial reports that stock would still be in its bin when Fixed work fills that with something else.
func (tt *Timetable) meetsOtherMaterial(p passage) bool {
	p.lot.Quantity = math.Inf(-1)
	return tt.bins.TakenUntil(p.bin, &p.lot) > tt.Problem.Bins[p.bin].Cleaning
}

// storedPassage returns the entries of a waiting lot once its sink is known.
func (tt *Timetable) storedPassage(i int, sink *booking, quantity float64) passage {
	link, bin := &tt.Problem.Links[i], tt.passages[i].Bin
	if link.From != none {
		return tt.passageThrough(bin, i, sink, quantity)
	}
	return passage{bin: bin, lot: inventory.Entry{Material: link.Material, To: sink.end, Quantity: quantity, Source: none, Sink: link.To}}
}

// bookStored books a waiting lot's draw. Stock or co-product that was set aside in vain stays.
func (tt *Timetable) bookStored(i int, p *passage, sink *booking, quantity float64) {
	link := &tt.Problem.Links[i]
	tt.bookPassage(i, p, sink)
	left := link.Quantity + link.Spare - quantity
	if left > 10*tolerance && (link.From == none || link.CoProduct) {
		tt.enter(p.bin, stockEntry(link.Material, p.lot.From, left))
	}
}

func stockEntry(material, from int, quantity float64) inventory.Entry {
	return inventory.Entry{Kind: inventory.Stock, Material: material, From: from, To: forever, Quantity: quantity, Source: none, Sink: none}
}

// storedEntry is a quantity of a link that stays in its bin until its sink, if it has one, is booked.
func storedEntry(link *model.Link, from int, quantity float64) inventory.Entry {
	e := stockEntry(link.Material, from, quantity)
	e.Source, e.Sink = link.From, link.To
	if link.To != none {
		e.Kind = inventory.Waiting
	}
	return e
}

package carry

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/model"
)

// separateLots settles the bins in which two materials have come to lie still, as when a task that
// was reported running beside another's lot has since been stopped. The older was thrown away.
func (r *Roll) separateLots() {
	lying := make([][]*flow, len(r.plant.Bins))
	for f := range live(r.flows) {
		if f.bin != none && progress(f.from, 1) == 1 && waiting(f) && r.inBin(f) > tolerance && (f.from == nil || f.from.state == done) {
			lying[f.bin] = append(lying[f.bin], f)
		}
	}
	for bin, flows := range lying {
		lots := r.fillings(flows)
		for _, lot := range lots {
			if newest := lots[len(lots)-1]; lot.material != newest.material && newest.source != nil {
				r.noteMixing(bin, lot, newest.source)
				if r.writeOff(bin, lot, newest.source.start, fmt.Sprintf("Task %s has filled bin %s since.", newest.source.row.ID, r.plant.BinName(bin))) {
					// That drops the tasks that waited for it, and so frees their other lots as new flows.
					r.separateLots()
					return
				}
			}
		}
	}
}

// separateStock settles the bins that would hold both stock which nothing draws and the output of
// started work. Only a report can bring that about, and the older of the two must have been thrown away.
func (r *Roll) separateStock() {
	r.discardPutBack()
	free := r.undrawn()
	for f := range live(r.flows) {
		if f.from == nil && waiting(f) {
			free[f.place()] -= f.quantity
		}
	}
	for _, at := range free.places() {
		if at.Bin == none || free[at] <= tolerance {
			continue
		}
		others := slices.DeleteFunc(slices.Clone(r.flows), func(f *flow) bool {
			return f.gone || f.from == nil || !f.from.started() || r.binNow(f) != at.Bin ||
				r.material(f) == r.plant.Products[at.Product].Material || r.inBin(f) <= tolerance
		})
		for _, lot := range r.fillings(others) {
			if !lot.source.past() || !r.discardOlder(at, lot) {
				r.discardStock(at, free[at], lot.source)
				break
			}
		}
	}
}

// discardPutBack writes off the stock that a correction has put back into a bin which holds other stock by now.
func (r *Roll) discardPutBack() {
	for _, f := range r.flows {
		if f.from != nil || f.bin == none || !f.putBack() {
			continue
		}
		at, lying := f.place(), r.undrawn()
		places := lying.places()
		newer := slices.IndexFunc(places, func(other place) bool {
			return other.Bin == at.Bin && lying[other] > tolerance && r.plant.Products[other.Product].Material != r.material(f)
		})
		if newer < 0 || lying[at] <= tolerance {
			continue
		}
		cause := r.refilledWith(places[newer])
		for draw := range live(r.flows) {
			if draw.from == nil && draw.to != nil && draw.place() == at {
				r.drop(draw.to, cause)
			}
		}
		r.scrapStock(at, lying[at], r.since(), cause)
		r.notePutBack(r.amount(at.Product, lying[at]), places[newer])
	}
}

// discardOlder writes off what a correction has put back into a bin that has been filled since.
func (r *Roll) discardOlder(at place, lot *filling) bool {
	discarded := r.writeOff(at.Bin, lot, r.since(), r.refilledWith(at))
	if discarded {
		r.notePutBack(fmt.Sprintf("%s from task %s", r.amount(lot.flows[0].product, lot.there), lot.source.row.ID), at)
	}
	return discarded
}

func (r *Roll) refilledWith(newer place) string {
	return fmt.Sprintf("Bin %s has been filled with %s since.", r.plant.BinName(newer.Bin), r.plant.Products[newer.Product].Name)
}

func (r *Roll) notePutBack(what string, newer place) {
	r.notef(model.Warning, "By Progress, %s would still be in bin %s, which has been filled with %s since. It is taken to have been thrown away. If it was not, correct Progress.",
		what, r.plant.BinName(newer.Bin), r.plant.Products[newer.Product].Name)
}

func (r *Roll) discardStock(at place, quantity float64, filler *task) {
	bin := r.plant.BinName(at.Bin)
	r.scrapStock(at, quantity, filler.start, fmt.Sprintf("Task %s has filled bin %s since.", filler.row.ID, bin))
	r.notef(model.Warning, "Task %s has filled bin %s, but %s would still have been in it. That is taken to have been thrown away. If it was not, correct Progress.",
		filler.row.ID, bin, r.amount(at.Product, quantity))
}

// scrapStock writes off stock whose bin was refilled at a minute.
func (r *Roll) scrapStock(at place, quantity float64, refilled int, cause string) {
	r.stock[at] -= quantity
	r.scrap = append(r.scrap, model.Scrap{
		Product: r.plant.Products[at.Product].Name, Quantity: quantity, Bin: r.plant.BinName(at.Bin), At: r.goneBy(refilled), Cause: cause,
	})
}

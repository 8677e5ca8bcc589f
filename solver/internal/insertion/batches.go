package insertion

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pegging"
)

// findPackers lists, for each product that waits in a bin to be used, the lines that are made from it, the most urgent first.
func findPackers(p *pegging.Plant) [][]int {
	packers := make([][]int, len(p.Products))
	if !slices.ContainsFunc(p.Lines, func(l model.Line) bool { return l.Days > 0 }) {
		return packers
	}
	for _, line := range p.ByUrgency() {
		for i := 0; p.Lines[line].Kind <= model.Floor && p.Lines[line].Quantity > 0 && i < len(p.Products[p.Lines[line].Product].Inputs); i++ {
			bulk := p.Products[p.Lines[line].Product].Inputs[i].Products[0]
			if steps := p.Products[bulk].Steps; p.Products[bulk].Intermediate && len(steps) > 0 && p.Recipes[last(steps)].Stores {
				packers[bulk] = append(packers[bulk], line)
			}
		}
	}
	return packers
}

// packOut gives what a line's batch has over to later lines at once. Left for their turn, it would keep its tank for weeks.
func (p *Plan) packOut(line int) {
	const mostMisses = 8
	for i := 0; p.Lines[line].Quantity > 0 && i < len(p.Products[p.Lines[line].Product].Inputs); i++ {
		bulk, misses := p.Products[p.Lines[line].Product].Inputs[i].Products[0], 0
		for _, other := range p.packers[bulk] {
			if p.Node(other).Complete {
				continue
			}
			spare := p.Spare(bulk)
			if spare == 0 || misses == mostMisses {
				break
			}
			p.entersAt = len(p.list)
			choice := pegging.Choice{Near: p.front(), Share: true, KeepBatches: true}
			if _, fitted := p.tryLine(other, choice, false); fitted && p.Spare(bulk) <= spare && p.Lines[other].Room <= p.At(line).End && !p.LacksPart(other) {
				p.commit()
			} else {
				p.rollback()
				misses++
			}
		}
	}
}

// rebatch makes the batches of a product anew from some line on, now and then with those of another that competes for the vessels.
// A batch serves so many lines that no smaller move changes it.
func (w *walker) rebatch() bool {
	w.lines = w.lines[:0]
	for range 1 + w.Below(2) {
		line := w.anyLine()
		if line == none || w.Lines[line].Quantity == 0 {
			continue
		}
		for _, in := range w.Products[w.Lines[line].Product].Inputs {
			w.addPackers(w.packers[in.Products[0]], line)
		}
	}
	if len(w.lines) == 0 {
		return false
	}
	slices.SortFunc(w.lines, func(a, b int) int { return w.Rank[a] - w.Rank[b] })
	w.rebatching = true
	made := w.recreate(-w.Below(2)*w.reach(), false)
	w.rebatching = false
	return made
}

// addPackers adds those of some lines that are made no sooner than one is.
func (w *walker) addPackers(packers []int, line int) {
	const most = 60
	from := w.batchStart(line)
	for _, other := range packers {
		if len(w.lines) < most && (!w.Node(other).Complete || w.batchStart(other) >= from && w.batchStart(other) < model.Forever) {
			w.addLine(other)
		}
	}
}

// batchStart is when the first task for a line starts, or Forever.
func (w *walker) batchStart(line int) int {
	start := model.Forever
	for _, id := range w.Serving(line) {
		start = min(start, w.Slots.Items[id].Start)
	}
	return start
}

// PackLeftovers makes one run of each batch larger by what no line wants of it, unless that costs an order or the forecast.
// The search leaves that free, so that any line can have it.
func (p *Plan) PackLeftovers() {
	if !p.HasVessels || !p.MakesToStock() {
		return
	}
	p.Greedy = false
	for _, id := range slices.Clone(p.list) {
		for _, l := range slices.Backward(slices.Clone(p.Node(id).Out)) {
			if p.Node(id).Kind == pegging.Unused || p.Link(l).From != id || !p.Packs(p.Link(l)) {
				continue
			}
			before := p.Score()
			p.commit()
			if p.PackRest(l) && p.relist() && p.bookNoSooner() == fits {
				if after := p.Score(); p.compare(&after, &before, slices.Index(p.Goals, forecastLate)+1) <= 0 && after[floorLate] <= before[floorLate] {
					p.commit()
					break
				}
			}
			p.rollback()
		}
	}
}

package timetable

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// savingPlacings bounds the search for the order that saves most, at a few hundredths of a second.
const savingPlacings = 60_000

func expired(u model.Unplaced) bool { return u.Obstacle == model.Expired }

// perishable is what a block draws of material that is there already and does not keep.
type perishable struct {
	quantity float64
	// useBy is the latest start of the most urgent draw.
	useBy int
}

func (tt *Timetable) perishableOf(block int) perishable {
	p := perishable{useBy: forever}
	for _, t := range tt.Blocks[block].Tasks {
		for _, i := range tt.tasks[t].in {
			link := &tt.Problem.Links[i]
			wait := model.MaxWait(link, tt.tasks[t].modes[0].Mode)
			if wait != none && tt.given(link) {
				p.quantity += link.Quantity
				p.useBy = min(p.useBy, tt.madeAt(link)+wait)
			}
		}
	}
	return p
}

// orderPerishable returns the blocks that draw perishable material, in the order in which least of
// it is lost: earliest expiry first, improved by moving a block that is lost ahead of others.
func (tt *Timetable) orderPerishable(d *Draft, blocks []int) []int {
	draws := map[int]perishable{}
	order := []int{}
	for _, b := range blocks {
		if p := tt.perishableOf(b); p.useBy < forever {
			draws[b], order = p, append(order, b)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(draws[a].useBy, draws[b].useBy) })
	before := tt.blocksBefore()
	lose := func(order []int) (lost []int, quantity float64) {
		tt.Undo(0)
		withInputs, _ := model.Sorted(before, order)
		left, _ := tt.placeAll(&Draft{Wishes: slices.Clone(d.Wishes)}, withInputs)
		for _, b := range left {
			if p, perishes := draws[b]; perishes {
				lost, quantity = append(lost, b), quantity+p.quantity
			}
		}
		return lost, quantity
	}
	lost, least := lose(order)
	random := rand.New(rand.NewPCG(uint64(len(order)), 0))
	enough := tt.placings + savingPlacings
	for try := 0; len(lost) > 0 && try < 4*len(order)*len(order) && tt.placings < enough && !tt.interrupted(); try++ {
		from := random.IntN(len(order))
		if try%2 == 0 {
			from = slices.Index(order, lost[random.IntN(len(lost))])
		}
		trial := slices.Delete(slices.Clone(order), from, from+1)
		trial = slices.Insert(trial, random.IntN(len(order)), order[from])
		if l, quantity := lose(trial); quantity <= least {
			order, lost, least = trial, l, quantity
		}
	}
	return order
}

package timeline

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/planner/model"
)

// Place is a product in a bin or, with no Bin, outside.
type Place struct {
	Product *Product
	Bin     *Bin
}

// Material is what may share a bin: a product, finished or after one of its steps.
type Material struct {
	Product  *Product
	Finished bool
	Step     float64
}

// Material returns what the flow carries.
func (f *Flow) Material() Material {
	if f.Finished() {
		return Material{Product: f.Product, Finished: true}
	}
	return Material{Product: f.Product, Step: f.Source.Row.Step}
}

// FromStock reports whether the flow draws on what is free at Plan start.
func (f *Flow) FromStock() bool {
	return f.Source == nil && !f.Lost && !f.Sink.Over()
}

// addStock notes the free stock, and leaves in its bin what no flow takes of it.
func (tl *Timeline) addStock(plan *model.Plan) {
	tl.Stock = map[Place]float64{}
	var inBins []Place
	for _, s := range tl.freeStock(plan) {
		place := Place{tl.product(s.Product), tl.bins[model.Key(s.Bin)]}
		if !Usable(s.Quantity) || s.Bin != "" && place.Bin == nil {
			continue
		}
		if _, seen := tl.Stock[place]; !seen && place.Bin != nil {
			inBins = append(inBins, place)
		}
		tl.Stock[place] += s.Quantity
	}
	taken := map[Place]float64{}
	for _, f := range tl.Flows {
		if f.FromStock() {
			taken[Place{f.Product, f.Bin}] += f.Quantity
		}
	}
	for _, place := range inBins {
		if rest := tl.Stock[place] - taken[place]; rest > 1e-3 {
			stays := &Flow{Product: place.Product, Quantity: rest, Bin: place.Bin, Taken: Span{0, Forever}}
			place.Bin.Contents = append(place.Bin.Contents, stays)
		}
	}
}

func (tl *Timeline) freeStock(plan *model.Plan) []model.Stock {
	if tl.Carried || plan.Plant == nil {
		return plan.Stock
	}
	var stock []model.Stock
	for _, p := range plan.Plant.Products {
		if p.Stock != nil {
			stock = append(stock, model.Stock{Product: p.Name, Quantity: *p.Stock})
		}
	}
	for _, b := range plan.Plant.Bins {
		if b.Holds != "" {
			stock = append(stock, model.Stock{Product: b.Holds, Bin: b.Name, Quantity: b.Quantity})
		}
	}
	return stock
}

// fillBins lists what is in each bin from Plan start on.
func (tl *Timeline) fillBins() {
	for _, f := range tl.Flows {
		if f.Bin == nil || f.Lost || f.Source != nil && !f.Source.Timed || f.Sink != nil && !f.Sink.Timed {
			continue
		}
		if f.Source != nil {
			f.Taken.From = f.Source.Start
		}
		if f.Taken.To = f.emptied(); f.Taken.To > 0 && f.Taken.To >= f.Taken.From {
			f.Bin.Contents = append(f.Bin.Contents, f)
		}
	}
	for _, b := range tl.Bins {
		slices.SortStableFunc(b.Contents, func(f, g *Flow) int {
			return cmp.Or(cmp.Compare(f.Taken.From, g.Taken.From), cmp.Compare(f.Taken.To, g.Taken.To))
		})
	}
}

// emptied returns when the flow has left its bin.
func (f *Flow) emptied() int {
	switch {
	case f.Sink != nil:
		return f.Sink.End
	case f.Delivery:
		return f.Made()
	case f.Source != nil && f.Product == f.Source.Product:
		// A spare waste allowance is cleared out with the lot that it was made for.
		for _, mate := range f.Source.Out {
			if mate.Sink != nil && mate.Bin == f.Bin && mate.Product == f.Product {
				return mate.Sink.End
			}
		}
	}
	return Forever
}

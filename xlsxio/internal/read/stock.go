package read

import (
	"fmt"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// addCounts puts a stock list in the place of the stock that is typed on Products and Bins.
func (r *reader) addCounts(plant *planner.Plant, counts []schema.Count) {
	products, bins := map[string]int{}, map[string]*planner.Bin{}
	for i, p := range plant.Products {
		products[planner.Key(p.Name)] = i
	}
	for i, b := range plant.Bins {
		bins[planner.Key(b.Name)] = &plant.Bins[i]
	}
	// A product that is counted in bins alone has none outside them.
	counted, filled := map[string]bool{}, map[*planner.Bin]bool{}
	for _, c := range counts {
		key, bin := planner.Key(c.Product), bins[planner.Key(c.Bin)]
		if !r.names.isProduct(c.Product) && bin == nil {
			r.once("uncounted", c.Source.Problem(planner.Note, "Product", quote(c.Product)+" is on no other sheet, so its stock is not used."))
			continue
		}
		if _, listed := products[key]; !listed {
			products[key], plant.Products = len(plant.Products), append(plant.Products, planner.Product{Name: c.Product, Source: c.Source})
		}
		product := &plant.Products[products[key]]
		if !counted[key] {
			counted[key], product.Stock = true, new(0.0)
		}
		switch {
		case bin == nil:
			*product.Stock += c.Quantity
		case !filled[bin] || bin.Quantity == 0:
			filled[bin], bin.Holds, bin.Quantity = true, c.Product, c.Quantity
		case planner.Key(bin.Holds) == key:
			bin.Quantity += c.Quantity
		case c.Quantity > 0:
			r.add(c.Source.Problem(planner.Error, "Product", fmt.Sprintf("Bin %s is counted with both %s and %s in it. Correct one of the rows.", bin.Name, bin.Holds, c.Product)))
		}
	}
	for i := range plant.Bins {
		if bin := &plant.Bins[i]; !filled[bin] && counted[planner.Key(bin.Holds)] && bin.Quantity > 0 {
			r.add(bin.Source.Problem(planner.Warning, "Quantity", fmt.Sprintf("The stock counts have %s, but not in bin %s, so what is typed here is added to them. Clear it if they include it.", bin.Holds, bin.Name)))
		}
	}
}

package read

import (
	"cmp"
	"fmt"

	"github.com/rollplan/rollplan/internal/suggest"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// findCounted notes the products whose stock is counted, before any table is decoded.
func (r *reader) findCounted(in *input) {
	r.counted, r.wholeCount = map[string]bool{}, in.files[schema.StockSheet] != nil
	for _, rec := range in.records(schema.StockSheet) {
		r.counted[planner.Key(rec.cell("Product").String())] = true
	}
}

func (r *reader) isCounted(product string) bool {
	return r.wholeCount || r.counted[planner.Key(product)]
}

// decodeCounts appends each row. One that is blocked counts as none.
func (r *reader) decodeCounts(t *table) {
	for _, rec := range t.records {
		if !r.fillByStatus(t, rec, r.status(rec, t.Column("Status"))) {
			r.once("blocked", rec.source().Problem(planner.Note, "Status", "This row is blocked, and counts as none."))
			t.Column("Quantity").Set(schema.Value{})
		}
		t.Append(rec.source())
	}
	r.appendNone(t)
}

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
	var uncounted []string
	for _, name := range productNames(plant) {
		if !r.isCounted(name) {
			uncounted = append(uncounted, name)
		}
	}
	for _, c := range counts {
		key, bin := planner.Key(c.Product), bins[planner.Key(c.Bin)]
		if !r.names.isProduct(c.Product) && bin == nil {
			r.checkUnused(c, uncounted)
			continue
		}
		if _, listed := products[key]; !listed {
			products[key], plant.Products = len(plant.Products), append(plant.Products, planner.Product{Name: c.Product, Source: c.Source})
		}
		product := &plant.Products[products[key]]
		if product.Unlimited = product.Unlimited || c.Unlimited; product.Unlimited {
			product.Stock = nil
			continue
		}
		quantity := *cmp.Or(c.Quantity, new(0.0))
		if !counted[key] {
			counted[key], product.Stock = true, new(0.0)
		}
		switch {
		case bin == nil:
			*product.Stock += quantity
		case !filled[bin] || bin.Quantity == 0:
			filled[bin], bin.Holds, bin.Quantity = true, c.Product, quantity
		case planner.Key(bin.Holds) == key:
			bin.Quantity += quantity
		case quantity > 0:
			r.add(c.Source.Problem(planner.Error, "Product", fmt.Sprintf("Bin %s is counted with both %s and %s in it. Correct one of the rows.", bin.Name, bin.Holds, c.Product)))
		}
	}
	for i := range plant.Products {
		switch p := &plant.Products[i]; {
		case p.Unlimited:
		case counted[planner.Key(p.Name)]:
			*p.Stock = cell.Round(max(0, *p.Stock))
		case r.wholeCount:
			p.Stock = new(0.0)
		}
	}
	for i := range plant.Bins {
		plant.Bins[i].Quantity = max(0, plant.Bins[i].Quantity)
		if bin := &plant.Bins[i]; !filled[bin] && counted[planner.Key(bin.Holds)] && bin.Quantity > 0 {
			r.add(bin.Source.Problem(planner.Warning, "Quantity", fmt.Sprintf("The stock counts have %s, but not in bin %s, so what is typed here is added to them. Clear it if they include it.", bin.Holds, bin.Name)))
		}
	}
}

// checkUnused refuses a slip in the name of a product, which would otherwise stay unlimited.
func (r *reader) checkUnused(c schema.Count, uncounted []string) {
	if near, ok := suggest.Closest(c.Product, uncounted); ok && !suggest.InSeries(c.Product, near) {
		r.add(c.Source.Problem(planner.Error, "Product", fmt.Sprintf("%s is on no other sheet. Did you mean %q? If it is another product, give it a row on Products.", quote(c.Product), near)))
	} else {
		r.once("uncounted", c.Source.Problem(planner.Note, "Product", quote(c.Product)+" is on no other sheet, so its stock is not used."))
	}
}

// productNames lists the products that are described, made or drawn, with those on Products first.
func productNames(plant *planner.Plant) (names []string) {
	seen := map[string]bool{"": true}
	add := func(more ...string) {
		for _, name := range more {
			if key := planner.Key(name); !seen[key] {
				seen[key], names = true, append(names, name)
			}
		}
	}
	for _, p := range plant.Products {
		add(p.Name)
	}
	for _, p := range plant.Products {
		add(p.MadeFrom)
	}
	for _, c := range plant.Components {
		add(c.Component)
		add(c.Substitutes...)
	}
	for _, row := range plant.Recipes {
		add(row.Product)
		for _, co := range row.CoProducts {
			add(co.Product)
		}
	}
	return names
}

// ListOmitted gives a Stock of 0 to the products that a whole count omits and that have no row on
// Products. It follows validation, which tells a slip in a name by the lack of that row.
func ListOmitted(plant *planner.Plant) {
	if plant.Counted.IsZero() {
		return
	}
	for _, name := range productNames(plant)[len(plant.Products):] {
		plant.Products = append(plant.Products, planner.Product{Name: name, Stock: new(0.0)})
	}
}

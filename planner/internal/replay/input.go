package replay

import (
	"cmp"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
)

// Input returns a plant as it is planned, given the plan in force or nil. It also names the orders that it leaves out.
func Input(typed *model.Plant, previous *model.Plan, start time.Time) (plant *model.Plant, retired []string) {
	plant = new(*typed)
	if previous != nil {
		retired = retire(plant, previous, start)
		addFinishedSteps(plant, previous)
		keepLimited(plant, previous)
		KeepSold(plant, previous, index.Clock{Start: start})
	}
	findWorkOrders(plant, previous)
	return plant, retired
}

// remembered is how long a shipped order stays in the plan.
const remembered = 12 * 7 * 24 * time.Hour

// retire takes out the orders that were shipped long ago and are still listed, so that plans do not grow for ever.
func retire(plant *model.Plant, previous *model.Plan, start time.Time) (retired []string) {
	longAgo := start.Add(-remembered)
	missing, old := map[string]float64{}, map[string]bool{}
	products := map[string]model.Product{}
	for _, p := range previous.Plant.Products {
		products[model.Key(p.Name)] = p
	}
	for _, o := range previous.Plant.Orders {
		product := products[model.Key(o.Product)]
		missing[model.Key(o.Name)] += o.Quantity * (1 - product.Tolerance(previous.Plant.Settings))
	}
	for _, s := range previous.Shipments {
		if key := model.Key(s.Order); s.Ready.Before(longAgo) {
			missing[key] -= s.Quantity
			old[key] = missing[key] <= noise
		}
	}
	for _, name := range previous.Retired {
		old[model.Key(name)] = true
	}
	for _, o := range plant.Orders {
		if o.Due.IsZero() || !o.Due.Before(longAgo) {
			delete(old, model.Key(o.Name))
		}
	}
	isOld := func(name string) bool { return old[model.Key(name)] }
	for _, o := range plant.Orders {
		if isOld(o.Name) && (len(retired) == 0 || retired[len(retired)-1] != o.Name) {
			retired = append(retired, o.Name)
		}
	}
	if retired == nil {
		return nil
	}
	plant.Orders = slices.DeleteFunc(slices.Clone(plant.Orders), func(o model.Order) bool { return isOld(o.Name) })
	for i, o := range plant.Orders {
		plant.Orders[i].After = slices.DeleteFunc(slices.Clone(o.After), isOld)
	}
	plant.Recipes = slices.DeleteFunc(slices.Clone(plant.Recipes), func(r model.Recipe) bool { return isOld(r.Order) })
	plant.Progress = slices.DeleteFunc(slices.Clone(plant.Progress), func(p model.Progress) bool { return isOld(p.Order) })
	plant.Pins = slices.DeleteFunc(slices.Clone(plant.Pins), func(p model.Pin) bool { return isOld(p.Order) })
	return retired
}

// unlisted is the Reference of a delivery of nothing, which stands for rows that have left Deliveries.
const unlisted = "(no longer listed)"

// keepLimited keeps a product on Deliveries once its last row has gone. With no stock figure it would otherwise be unlimited.
func keepLimited(plant *model.Plant, previous *model.Plan) {
	var resolved *index.Plant
	var listed index.Names
	for _, row := range plant.Deliveries {
		listed.Add(row.Product)
	}
	for _, row := range previous.Plant.Deliveries {
		if listed.Find(row.Product) != none {
			continue
		}
		if listed.Add(row.Product); resolved == nil {
			resolved = index.New(plant)
		}
		if n := resolved.ProductNames.Find(row.Product); n != none && !resolved.Products[n].Limited && !resolved.Products[n].Unlimited {
			plant.Deliveries = append(slices.Clip(plant.Deliveries), model.Delivery{Product: row.Product, Reference: unlisted})
		}
	}
}

// addFinishedSteps reports the first steps that an export has left out since the plan in force as done: many ERPs list
// only the operations that are still open.
func addFinishedSteps(plant *model.Plant, previous *model.Plan) {
	first := map[lineKey]model.Recipe{}
	for _, row := range plant.Recipes {
		key := lineOf(row.Order, row.Product)
		if other, known := first[key]; row.Exported && (!known || row.Step < other.Step) {
			first[key] = row
		}
	}
	if len(first) == 0 {
		return
	}
	resolved := index.New(plant)
	plant.Recipes, plant.Progress = slices.Clip(plant.Recipes), slices.Clip(plant.Progress)
	for _, row := range previous.Plant.Recipes {
		open, listed := first[lineOf(row.Order, row.Product)]
		if !listed || row.Step >= open.Step || len(resolved.Expand(row.Machines...)) == 0 {
			continue
		}
		// Only its place in the route still counts.
		row.Source, row.Needs, row.SetupNeeds, row.HoldUntil = open.Source, nil, nil, nil
		plant.Recipes = append(plant.Recipes, row)
		plant.Progress = append(plant.Progress, model.Progress{
			Order: row.Order, Product: row.Product, Step: new(row.Step), Status: model.ReportedDone, Current: true, Source: open.Source,
		})
	}
}

// findWorkOrders gives each order of a list of operations a For, if another listed order needs its part or did so before.
func findWorkOrders(plant *model.Plant, previous *model.Plan) {
	exported, own := map[lineKey]bool{}, map[lineKey]bool{}
	for _, row := range plant.Recipes {
		own[lineOf(row.Order, row.Product)] = row.Order != ""
		exported[lineOf(row.Order, row.Product)] = exported[lineOf(row.Order, row.Product)] || row.Exported
	}
	if !slices.ContainsFunc(plant.Recipes, func(row model.Recipe) bool { return row.Exported }) {
		return
	}
	inputs := index.TypedInputs(plant)
	neededBy := map[string]string{}
	var need func(product, order string)
	need = func(product, order string) {
		if key := model.Key(product); neededBy[key] == "" {
			neededBy[key] = order
			for _, input := range inputs[key] {
				need(input, order)
			}
		}
	}
	for _, o := range plant.Orders {
		if !own[lineOf(o.Name, o.Product)] && o.For == "" {
			need(o.Product, o.Name)
		}
		for _, input := range inputs[model.Key(o.Product)] {
			need(input, o.Name)
		}
	}
	was := map[lineKey]string{}
	if previous != nil {
		for _, o := range previous.Plant.Orders {
			was[lineOf(o.Name, o.Product)] = o.For
		}
	}
	plant.Orders = slices.Clone(plant.Orders)
	for i := range plant.Orders {
		if o := &plant.Orders[i]; o.For == "" && exported[lineOf(o.Name, o.Product)] {
			o.For = cmp.Or(was[lineOf(o.Name, o.Product)], neededBy[model.Key(o.Product)])
		}
	}
}

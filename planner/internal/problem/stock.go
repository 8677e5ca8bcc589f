package problem

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

const day = 24 * 60

// addStockLines adds the lines that are no order's: each product's Min stock, its forecast and its Stock target.
// What is only bought in needs no line for the first two, since its purchases follow from its balance.
func (p *Problem) addStockLines() {
	p.forecasts, p.linesFor = p.demand.Forecasts(), make([][]int, len(p.Products))
	for i, l := range p.Lines {
		if l.Kind != solver.WorkOrder {
			p.linesFor[l.Product] = append(p.linesFor[l.Product], i)
		}
	}
	for n := range p.plant.Products {
		product, floor := &p.plant.Products[n], 0.0
		if product.Stocked && product.Made() {
			floor = product.RoundUp(product.MinStock)
			p.addStockLine(solver.Line{Kind: solver.Floor, Product: n, Quantity: floor, Due: p.clock.Midnight(0), Days: 1})
			p.addForecast(n)
		}
		if product.Limited {
			p.addStockLine(solver.Line{Kind: solver.StockTarget, Product: n, Quantity: product.StockTarget - floor, Due: solver.Forever})
		}
		slices.SortStableFunc(p.linesFor[n], func(a, b int) int { return cmp.Compare(p.Lines[a].Due, p.Lines[b].Due) })
		if product.MaxStock > 0 && product.Made() {
			p.findRoom(n)
		}
	}
}

func (p *Problem) addStockLine(l solver.Line) {
	if l.Order = none; l.Quantity > index.Noise {
		p.linesFor[l.Product] = append(p.linesFor[l.Product], len(p.Lines))
		p.lines, p.Lines = append(p.lines, none), append(p.Lines, l)
	}
}

// addForecast makes a line of each of the first days, and then of each week. Weeks end on Sunday, so that tomorrow's
// plan has the same ones. A line has fewer days if a week's goods would not keep, or would take up most of the store.
func (p *Problem) addForecast(n int) {
	const singleDays = 3
	product, daily := &p.plant.Products[n], p.forecasts[n]
	longest, most := 7, math.Inf(1)
	if product.ShelfLife > 0 {
		longest = product.ShelfLife / day / 4
	}
	if product.MaxStock > 0 {
		most = (product.MaxStock - product.MinStock) / 3
	}
	total, sum, lined := 0.0, 0.0, 0.0
	for _, quantity := range daily {
		total += quantity
	}
	for first, next := 0, 0; first < len(daily); first = next {
		if next++; daily[first] == 0 {
			continue
		}
		quantity := daily[first]
		for ; first >= singleDays && next < min(len(daily), first+longest) && !p.isMonday(next) && quantity+daily[next] <= most; next++ {
			quantity += daily[next]
		}
		sum += quantity
		// Whole numbers make better lots than sevenths do.
		upTo := min(math.Ceil(sum-index.Noise), product.RoundUp(tidy(total)))
		if product.Grain == solver.Measured && total < 100 {
			upTo = sum
		}
		line := solver.Line{Kind: solver.Forecast, Product: n, Quantity: upTo - lined, Due: p.clock.Midnight(first), Days: lasts(daily[first:next], quantity)}
		if product.ShelfLife > 0 {
			line.NotBefore = p.clock.Midnight(next-1) - product.ShelfLife
		}
		p.addStockLine(line)
		lined = upTo
	}
}

func (p *Problem) isMonday(days int) bool {
	return (p.clock.Start.Weekday()+time.Weekday(days))%7 == time.Monday
}

// lasts is the most days over which a quantity may be spread evenly, and never fall behind what some days need of it.
func lasts(daily []float64, quantity float64) int {
	days, sum := len(daily), 0.0
	for i, needed := range daily {
		sum += needed
		days = min(days, int(float64(i+1)*quantity/sum+index.Noise))
	}
	return days
}

// findRoom gives each line of a product the time by which enough has left for it to fit under Max stock, with all the
// lines before it. One that never fits waits for its last day.
func (p *Problem) findRoom(n int) {
	product := &p.plant.Products[n]
	leaving := p.forecastDraws(n)
	for _, i := range p.linesFor[n] {
		if l := &p.Lines[i]; l.Order != none && l.Due != solver.Forever {
			leaving = append(leaving, draw{at: l.Due, quantity: l.Quantity})
		}
	}
	slices.SortStableFunc(leaving, func(a, b draw) int { return cmp.Compare(a.at, b.at) })
	onHand := 0.0
	for i := range p.state.Lots {
		if lot := &p.state.Lots[i]; lot.Product == n && lot.Steps == nil {
			onHand += lot.Quantity
		}
	}
	store := &p.Products[n]
	store.Room = []solver.Room{{Quantity: product.MaxStock}}
	for i, d := range leaving {
		store.Room = append(store.Room, solver.Room{Quantity: store.Room[i].Quantity + d.quantity, From: max(0, d.at)})
	}
	ahead := 0.0
	for _, i := range p.linesFor[n] {
		l := &p.Lines[i]
		if l.Order != none && l.Due == solver.Forever {
			continue // it leaves when it is ready
		}
		l.Ahead, ahead = ahead, ahead+l.Quantity
		if l.Room = store.RoomFrom(ahead); l.Room >= l.Due {
			l.Room = lastLeaving(leaving, l.Due)
		}
		if l.Kind == solver.Floor {
			l.Room = 0
		}
		l.Anew, onHand = l.Room > 0 && onHand <= index.Noise, onHand-l.Quantity
	}
}

// lastLeaving is a day before a Due, or when the last goods leave before it if that is later.
func lastLeaving(leaving []draw, due int) (at int) {
	if i := sort.Search(len(leaving), func(i int) bool { return leaving[i].at >= due }); i > 0 {
		at = max(0, leaving[i-1].at)
	}
	if due == solver.Forever {
		return at
	}
	return max(at, due-day)
}

// forecastDraws has what a product's forecast takes at the end of each day.
func (p *Problem) forecastDraws(product int) (draws []draw) {
	for i, quantity := range p.forecasts[product] {
		if quantity > 0 {
			at := p.clock.Midnight(i)
			draws = append(draws, draw{at, at, quantity})
		}
	}
	return draws
}

// stockDraws has what is bought of a product for its own forecast and Min stock. A purchase is there when its day begins.
func (p *Problem) stockDraws(n int) []draw {
	product := &p.plant.Products[n]
	if !product.Stocked || product.Made() || !product.Limited || product.LeadTime == nil {
		return nil
	}
	draws := p.forecastDraws(n)
	for i := range draws {
		draws[i].at = max(0, draws[i].at-day)
	}
	return append(draws, draw{*product.LeadTime, *product.LeadTime, product.MinStock})
}

package problem

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

// A plan does not say which forecast its goods for stock are meant for. The next plan finds that again, by material
// and in order of Due, so that the work for stock is kept as it is.

// spare is goods that no order and no task has. Its link lacks a line.
type spare struct {
	solver.Link
	ready, expires int
}

// allotStock deals the spare goods of each product that is made to stock to its lines.
func (p *Problem) allotStock() {
	p.dropMissingStock()
	spares, has := p.spares(), make([]float64, len(p.Lines))
	for _, link := range p.Links {
		if link.Line != none {
			has[link.Line] += link.Quantity
		}
	}
	for n, lines := range p.linesFor {
		product := &p.plant.Products[n]
		if !product.Stocked || !product.Made() {
			continue
		}
		goods := spares[product.Material]
		slices.SortStableFunc(goods, func(a, b spare) int { return cmp.Compare(a.ready, b.ready) })
		for _, kind := range []solver.LineKind{solver.Shipped, solver.Forecast, solver.Floor, solver.StockTarget} {
			ahead := 0.0
			for _, i := range lines {
				if l := &p.Lines[i]; l.Kind > kind {
					ahead += l.Quantity
				} else if lacks := l.Quantity - has[i]; l.Kind == kind && lacks > l.Tolerance+index.Noise {
					p.allot(i, lacks, ahead, goods)
				}
			}
		}
		// What there is more of has found its use, so the orders need not look for it.
		if !slices.ContainsFunc(goods, func(s spare) bool { return s.From == none && s.Quantity > index.Noise }) {
			p.Restocked = slices.DeleteFunc(slices.Clone(p.Restocked), func(material int) bool { return material == product.Material })
		}
	}
}

// dropMissingStock takes from the orders for products that are made to stock what a count has shown is not there, so that they are dealt other goods.
func (p *Problem) dropMissingStock() {
	loose := map[int]float64{}
	for i, s := range p.Stock {
		if isLoose(&p.state.Lots[i]) {
			loose[s.Material] += s.Quantity
		}
	}
	for i := range p.Links {
		link := &p.Links[i]
		if link.From != none || link.Line == none || !p.plant.Products[p.Lines[link.Line].Product].Stocked || !p.plant.Products[p.Lines[link.Line].Product].Made() {
			continue
		}
		if link.Stock == none {
			link.Quantity = min(link.Quantity, loose[link.Material])
			loose[link.Material] -= link.Quantity
		} else {
			link.Quantity = min(link.Quantity, p.Stock[link.Stock].Quantity)
		}
	}
}

// allot gives a line the first goods after those for the lines ahead of it, which matter less and are due sooner.
// Within the horizon it takes theirs, if it would otherwise be late.
func (p *Problem) allot(line int, lacks, ahead float64, goods []spare) {
	l := &p.Lines[line]
	suits := func(s *spare) bool {
		if l.KeptUntil() > s.expires {
			return false
		}
		return l.Order == none || s.ready <= max(0, l.Due) &&
			(s.From == none || p.Steps[p.Tasks[s.From].Step].Shares && l.Release == 0 && l.NotBefore <= s.ready && l.After == nil)
	}
	if float64(l.Due) <= day*p.plant.Typed.Settings.HorizonDays {
		inTime := 0.0
		for i := range goods {
			if s := &goods[i]; suits(s) && s.ready <= max(0, l.Due) {
				inTime += s.Quantity
			}
		}
		ahead = min(ahead, max(0, inTime-lacks))
	}
	for i := range goods {
		s := &goods[i]
		if !suits(s) {
			continue
		}
		link, passed := s.Link, min(ahead, s.Quantity)
		if ahead, link.Line, link.Quantity = ahead-passed, line, min(lacks, s.Quantity-passed); link.Quantity > index.Noise {
			p.Links, s.Quantity, lacks = append(p.Links, link), s.Quantity-link.Quantity, lacks-link.Quantity
		}
	}
}

// spares lists, by material, what the links leave of the stock and of the open tasks.
func (p *Problem) spares() map[int][]spare {
	spares, taken, loose := map[int][]spare{}, make([]float64, len(p.Stock)), map[int]float64{}
	for _, link := range p.Links {
		switch free := link.To == none && link.Line == none; {
		case free && link.From != none:
			s := spare{link, p.Start[link.From].End, solver.Forever}
			if life := p.Products[p.productOf(link.Material)].ShelfLife; life > 0 {
				s.expires = s.ready + life
			}
			spares[link.Material] = append(spares[link.Material], s)
		case free || link.From != none:
		case link.Stock != none:
			taken[link.Stock] += link.Quantity
		default:
			loose[link.Material] += link.Quantity
		}
	}
	for i, s := range p.Stock {
		if isLoose(&p.state.Lots[i]) {
			share := min(loose[s.Material], s.Quantity)
			taken[i], loose[s.Material] = taken[i]+share, loose[s.Material]-share
		}
		link := solver.Link{From: none, To: none, Stock: i, Material: s.Material, Quantity: max(0, s.Quantity-taken[i]), Bin: s.Bin}
		spares[s.Material] = append(spares[s.Material], spare{link, s.Arrives, s.Expires})
	}
	return spares
}

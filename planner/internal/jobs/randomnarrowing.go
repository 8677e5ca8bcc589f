package jobs

import (
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
)

// So many narrowings are drawn for the lines that have found no room, and for those that are short of
// material. Where there is little to choose, most are alike.
const drawsForRoom, drawsForMaterial = 64, 16

// lotDivisors give the parts of its plain lot to which a product may be kept. The whole
// of it is a limit too, since it then has to hold the allowance for waste.
var lotDivisors = []float64{1, 1.5, 2, 3, 4, 5, 6, 8, 12}

// randomNarrowings keep each step to one row and machine, and some products to smaller lots. Half of
// them restrict all products, and the rest only those of the line that they are for.
func (w *Work) randomNarrowings(lines, all []int, largest map[int]float64) (list []Narrowing) {
	random, everyChoice := rand.New(rand.NewPCG(uint64(len(lines)), 0)), w.choicesOf(all, Narrowing{}, sameRow)
	draw := func(line int, resize bool) Narrowing {
		n := Narrowing{only: []int{line}, afresh: random.IntN(2) == 0, Thorough: true}
		products, choices := all, everyChoice
		if random.IntN(2) == 0 {
			products = w.productsFor(n.only)
			choices = w.choicesOf(products, w.standing(n), sameRow)
		}
		n.modes, n.routes = pickAny(choices, random), w.anyRoutes(products, random)
		if resize {
			n.lots = w.anyLots(products, largest, random)
		}
		return n
	}
	var roomless, short []int
	for _, line := range lines {
		// Smaller lots give more of a co-product, since each is rounded up.
		if w.tried[line].last != "" || w.drawsCoProduct(line) {
			roomless = append(roomless, line)
		} else {
			short = append(short, line)
		}
	}
	for i := 0; i < drawsForRoom && roomless != nil; i++ {
		list = append(list, draw(roomless[i%len(roomless)], true))
	}
	for i := 0; i < drawsForMaterial && short != nil; i++ {
		list = append(list, draw(short[i%len(short)], false))
	}
	return list
}

// anyLots keeps about half of some products to a part of their largest lots.
func (w *Work) anyLots(products []int, largest map[int]float64, random *rand.Rand) map[int]float64 {
	lots := map[int]float64{}
	for _, n := range products {
		if largest[n] > 0 && !w.product(n).NoSplit && random.IntN(2) == 0 {
			lots[n] = largest[n] / lotDivisors[random.IntN(len(lotDivisors))]
		}
	}
	return lots
}

// anyRoutes picks an order for the steps of some products, where that is free. Yields and waste make
// what a lot draws and gives depend on it.
func (w *Work) anyRoutes(products []int, random *rand.Rand) map[int]int {
	routes := map[int]int{}
	for _, n := range products {
		if p := w.product(n); p.AnyOrder && len(p.Steps) > 1 {
			routes[n] = random.IntN(routesOf(len(p.Steps)))
		}
	}
	return routes
}

func (w *Work) drawsCoProduct(line int) bool {
	return slices.ContainsFunc(w.productsFor([]int{line}), func(n int) bool { return len(w.product(n).Mains) > 0 })
}

func sameRow(_ *index.Product, a, b *index.Mode) bool {
	return a.Machine == b.Machine && a.Row == b.Row
}

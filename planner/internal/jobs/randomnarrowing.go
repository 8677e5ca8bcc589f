package jobs

import (
	"math/rand/v2"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
)

// randomDraws is how many narrowings are drawn. Where there is little to choose, most are alike.
const randomDraws = 64

// lotDivisors give the parts of its plain lot to which a product may be kept.
var lotDivisors = []float64{1.5, 2, 3, 4, 5, 6, 8, 12}

// randomNarrowings takes the lines in turn, and keeps each step to one row and machine, and some
// products to smaller lots. Half of them restrict all products, and the rest only the line's own.
func (w *Work) randomNarrowings(lines, all []int, largest map[int]float64) []Narrowing {
	// Only more of a co-product can make up for a shortage: each lot that is rounded up gives more.
	lines = slices.DeleteFunc(slices.Clone(lines), func(line int) bool { return w.tried[line].last == "" && !w.drawsCoProduct(line) })
	if len(lines) == 0 {
		return nil
	}
	random, everyChoice := rand.New(rand.NewPCG(uint64(len(lines)), 0)), w.choicesOf(all, Narrowing{}, sameRow)
	list := make([]Narrowing, randomDraws)
	for i := range list {
		line := lines[i%len(lines)]
		n := Narrowing{only: []int{line}, afresh: random.IntN(2) == 0, Thorough: true}
		products, choices := all, everyChoice
		if random.IntN(2) == 0 {
			products = w.productsFor(n.only)
			choices = w.choicesOf(products, w.standing(n), sameRow)
		}
		n.modes = pickAny(choices, random)
		if w.tried[line].sizeMatters || w.drawsCoProduct(line) {
			n.lots = w.anyLots(products, largest, random)
		}
		list[i] = n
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

func (w *Work) drawsCoProduct(line int) bool {
	return slices.ContainsFunc(w.productsFor([]int{line}), func(n int) bool { return len(w.product(n).Mains) > 0 })
}

func sameRow(_ *index.Product, a, b *index.Mode) bool {
	return a.Machine == b.Machine && a.Row == b.Row
}

package jobs

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// Work is a problem, and what its tasks and links stand for.
type Work struct {
	Problem *solver.Problem

	*Maker
	carried *Carried
	jobs    []*job
	// tasks and links follow the problem's.
	tasks []*task
	links []*link
	stock ledger
	// rest is how much of each line the carried work leaves to make, and started marks the lines
	// whose turn has come.
	rest    []float64
	started []bool
	// givers lists the lines that give each co-product, most urgent first.
	givers map[int][]int
	// size counts the tasks of all first splits.
	size int

	unplanned     map[int]string
	notes, errors []model.Problem
}

// job is a line of the problem: the carried tasks of an order's line, its new ones, or work for stock.
type job struct {
	// line is none for work that no order waits for.
	line   int
	splits []*draft
	// quantity is what each split makes.
	quantity float64
	// bound reports that its lots are tied to other work or to bins, and cannot be swapped for others.
	bound, carried bool
}

// draft is one way of cutting a job into lots.
type draft struct {
	tasks []*task
	links []*link
	lots  int
	// variants counts the routes that it could have taken instead.
	variants int
}

type task struct {
	solver.Task
	job *job
	id  string
	// step is a position in the product's steps, and modes are the positions of those allowed.
	product, step int
	modes         []int
	// worst is the quantity with the largest allowance for waste further on.
	worst float64
	// depth counts the stages from the end of its line.
	depth int
	// siblings are the steps of its lot that run in any order, itself included.
	siblings []*task
	out      []*link
	// was is its row in the earlier plan, and origin its place among the carried tasks, or none.
	was    *model.Task
	origin int
	// promised is as in [CarriedTask].
	promised bool
	pin      *pinning
	number   int
}

type link struct {
	solver.Link
	from, to *task
	// line is the line that it is delivered to, or none.
	line    int
	product int
	// supply is what it draws on, unless its source is made for it.
	supply *supply
	// extra is the most that waste and a poor yield can add to it.
	extra float64
}

func newWork(m *Maker, carried *Carried) *Work {
	w := &Work{
		Maker: m, carried: carried, stock: ledger{}, unplanned: map[int]string{},
		rest: make([]float64, len(m.Lines)), started: make([]bool, len(m.Lines)),
	}
	for i, l := range m.Lines {
		w.rest[i] = l.Quantity
	}
	return w
}

func (d *draft) link(l *link) *link {
	d.links = append(d.links, l)
	if l.from != nil {
		l.from.out = append(l.from.out, l)
	}
	return l
}

func (w *Work) product(n int) *index.Product { return &w.Plant.Products[n] }

func (w *Work) stepOf(t *task) *index.Step { return &w.product(t.product).Steps[t.step] }

// addLine makes the plain lots for what is left of a line, or lists it as unplanned.
func (w *Work) addLine(line int) {
	l := &w.Lines[line]
	if w.started[line] || len(w.errors) > 0 {
		return
	}
	w.started[line] = true
	if w.rest[line] <= min(1e-5, l.Quantity/2) {
		return
	}
	if l.reason != "" {
		w.unplanned[line] = l.reason
		return
	}
	j := &job{line: line}
	c := w.newCutter(j, l.Makes, l.cut)
	w.addGivers(c, w.rest[line])
	d, failed := c.run(w.rest[line], true)
	switch {
	case failed == nil:
		w.accept(j, c, d)
	case failed.tooMany:
		w.refuse(l.Source, "Quantity", "order "+l.Name)
	case failed.short == none && l.cut.variant+1 < c.variants:
		l.cut.variant++
		w.started[line] = false
		w.addLine(line)
	default:
		w.unplanned[line] = failed.reason
		if _, tried := w.lean[failed.short]; !tried && failed.short != none && failed.setAside+w.setAside(failed.short) >= failed.missing-noise {
			w.lean[failed.short] = true
		}
	}
}

func (w *Work) refuse(source model.Source, column, what string) {
	w.errors = append(w.errors, source.Problem(model.Error, column, fmt.Sprintf(
		"The lots for %s take the plan over the limit of %d tasks. Check the quantity, Max lot, Batch size and the bins, or plan fewer orders.",
		what, index.MaxTasks)))
}

// accept keeps a draft as the first split of its job.
func (w *Work) accept(j *job, c *cutter, d *draft) {
	j.splits, j.quantity = []*draft{d}, c.made
	w.jobs, w.size = append(w.jobs, j), w.size+len(d.tasks)
	for _, l := range d.links {
		if l.supply == nil {
			continue
		}
		if l.from != nil {
			j.bound, l.from.job.bound = true, true
		}
		j.bound = j.bound || l.to != nil && l.supply.bin != none
	}
}

// addGivers gives their turn first to the lines whose co-products a line can use, until there is enough.
func (w *Work) addGivers(c *cutter, quantity float64) {
	if !slices.ContainsFunc(c.stages, func(s *stage) bool { return len(w.product(s.product).Mains) > 0 }) {
		return
	}
	if w.givers == nil {
		w.findGivers()
	}
	gross := map[*stage]float64{c.stages[0]: quantity}
	for _, s := range c.stages {
		if s.final {
			w.awaitGivers(s, c.job.line, gross[s])
		}
		if short := gross[s] - w.stock.free(s.material); short > 0 {
			for _, f := range s.feeds {
				gross[f.from] += f.each * (short/s.worstYield + s.waste)
			}
		}
	}
}

func (w *Work) awaitGivers(s *stage, line int, quantity float64) {
	for _, giver := range w.givers[s.product] {
		// An order that can have its own lots does not wait for one that is released too late.
		if w.started[giver] || s.makeable() && w.Lines[giver].Earliest >= w.Lines[line].Latest && w.Lines[giver].Earliest > 0 {
			continue
		}
		if w.stock.free(s.material) >= quantity-noise {
			return
		}
		w.addLine(giver)
	}
}

func (w *Work) findGivers() {
	w.givers = map[int][]int{}
	gives := map[int][]int{}
	for _, line := range w.byUrgency() {
		product := w.Lines[line].Makes
		if _, known := gives[product]; !known {
			gives[product] = nil
			for _, s := range w.newCutter(&job{line: line}, product, cut{}).stages {
				if s.coProduct != none {
					gives[product] = append(gives[product], s.coProduct)
				}
			}
		}
		for _, co := range gives[product] {
			w.givers[co] = append(w.givers[co], line)
		}
	}
}

// drawn yields the links of first splits that draw on a supply.
func (w *Work) drawn(yield func(*link) bool) {
	for _, j := range w.jobs {
		for _, l := range j.splits[0].links {
			if l.supply != nil && !yield(l) {
				return
			}
		}
	}
}

// setAside is how much of a product is kept for waste that may not happen.
func (w *Work) setAside(product int) float64 {
	sum := 0.0
	for _, j := range w.jobs {
		sum += j.splits[0].setAside(product)
	}
	return sum
}

func (d *draft) setAside(product int) float64 {
	sum := 0.0
	for _, l := range d.links {
		if l.product == product {
			sum += l.Spare
		}
	}
	return sum
}

// topUpSpares hands what no order needs to the links that have less than their worst case.
func (w *Work) topUpSpares() {
	for l := range w.drawn {
		if more := min(l.extra-l.Spare, l.supply.left); more > noise {
			l.Spare, l.supply.left = l.Spare+more, l.supply.left-more
		}
	}
}

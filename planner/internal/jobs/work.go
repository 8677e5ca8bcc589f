package jobs

import (
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// Work is a problem, and what its tasks and links stand for.
type Work struct {
	Problem *solver.Problem

	*Maker
	state   *opening.State
	choices Choices
	jobs    []*job
	// tasks and links follow the problem's.
	tasks []*task
	links []*link
	stock supplies
	// waiting has the needs for lots that may be shared, and pools those that have been met.
	waiting []sharedNeed
	pools   []*pool
	asked   map[[2]int]int
	// refused says why the lots that a line was to share cannot be made.
	refused map[int]string
	// reconsidered counts how often each refusal has been taken back.
	reconsidered map[int]int
	// refusing reports that a shared lot has failed in this build.
	refusing bool
	// unwanted is how much of each co-product is left for substitutes to use up.
	unwanted map[int]float64
	// substitutable lists the inputs for which a line has a choice.
	substitutable []substitution
	// rest is how much of each line the carried work leaves to make, and started marks the lines
	// whose turn has come.
	rest    []float64
	started []bool
	// producers lists the lines that give each co-product, most urgent first.
	producers map[int][]int
	// size counts the tasks of all first splits, and sizes the new ones of each line.
	size  int
	sizes []int

	// misfits are the carried tasks that no longer keep the limits on their size.
	misfits []opening.Conflict

	unplanned     map[int]string
	notes, errors []model.Problem
}

// job is a line of the problem: the carried tasks of an order's line, its new ones, lots that
// several lines share, or work for stock.
type job struct {
	// line is the most urgent that it works for, or none if no order waits for it.
	line   int
	splits []*draft
	// quantity is what each split makes.
	quantity float64
	// bound reports that its lots are tied to other work or to bins, and cannot be swapped for others.
	bound, carried bool
	// campaign is set for shared lots.
	campaign *campaign
}

// draft is one way of cutting a job into lots.
type draft struct {
	tasks []*task
	links []*link
	lots  int
	// variants counts the routes that it could have taken instead.
	variants int
	// vessels is the most sizes of machine that one of its stages has.
	vessels int
	// shared are its needs for lots that other lines may share.
	shared []sharedNeed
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
	// followers wait for it, and draw nothing from it.
	followers []*task
	// was is its row in the earlier plan, and origin its place among the carried tasks, or none.
	was    *model.Task
	origin int
	// promised is as in [opening.Task].
	promised bool
	pin      *pinning
	number   int
	// lines is what linesOf has found.
	lines []int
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
	// number is its place among the problem's links.
	number int
	// toStock marks what a done task has left, which the plan lists as stock from now on.
	toStock bool
	// sharedBefore is as Lot in [opening.Flow].
	sharedBefore int
}

func newWork(m *Maker, state *opening.State, choices Choices) *Work {
	w := &Work{
		Maker: m, state: state, choices: choices, stock: supplies{}, asked: map[[2]int]int{}, unplanned: map[int]string{},
		rest: make([]float64, len(m.Lines)), started: make([]bool, len(m.Lines)), sizes: make([]int, len(m.Lines)),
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

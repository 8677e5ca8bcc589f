package index

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// Demand is a plant's orders, in minutes from Plan start.
type Demand struct {
	Plant *Plant
	Clock Clock
	// Lines follow the rows of Orders.
	Lines  []Line
	Orders []solver.Order
}

// Line is a row of Orders.
type Line struct {
	*model.Order
	// Owner numbers its order, and Number counts that order's rows from 1.
	Owner, Number int
	Makes         int
	// Earliest and Latest are its release and its due time.
	Earliest, Latest int
	// Follows has the lines that must be ready before it starts. Followed reports that it is one of those.
	Follows  []int
	Followed bool
}

// NewDemand resolves the orders of a plant that has passed validation.
func NewDemand(p *Plant, clock Clock) *Demand {
	d := &Demand{Plant: p, Clock: clock}
	var names Names
	var rows []int
	for i := range p.Typed.Orders {
		o := &p.Typed.Orders[i]
		l := Line{Order: o, Owner: names.Add(o.Name), Makes: p.ProductFor(o.Product, o.Name), Latest: solver.Forever}
		if l.Owner == len(rows) {
			rows, d.Orders = append(rows, 0), append(d.Orders, solver.Order{})
		}
		rows[l.Owner]++
		l.Number = rows[l.Owner]
		d.Orders[l.Owner].Weight = max(d.Orders[l.Owner].Weight, Or(o.Weight, 1))
		if !o.Release.IsZero() {
			l.Earliest = max(0, clock.Minute(o.Release))
		}
		if !o.Due.IsZero() {
			l.Latest = clock.Minute(o.Due)
		}
		d.Lines = append(d.Lines, l)
	}
	d.findSuccessions()
	return d
}

// findSuccessions lets the After of each row hold for its whole order.
func (d *Demand) findSuccessions() {
	linesOf := map[string][]int{}
	for i, l := range d.Lines {
		linesOf[model.Key(l.Name)] = append(linesOf[model.Key(l.Name)], i)
	}
	for _, l := range d.Lines {
		for _, name := range l.After {
			for _, first := range linesOf[model.Key(name)] {
				d.Lines[first].Followed = true
				for _, own := range linesOf[model.Key(l.Name)] {
					if follows := &d.Lines[own].Follows; !slices.Contains(*follows, first) {
						*follows = append(*follows, first)
					}
				}
			}
		}
	}
}

// Firm reports that the line may not be late.
func (l *Line) Firm() bool { return l.Deadline && l.Latest != solver.Forever }

// Prefix is how the ids of a line's tasks begin.
func (l *Line) Prefix() string {
	if l.Number > 1 {
		return fmt.Sprintf("%s.%d-", strings.TrimSpace(l.Name), l.Number)
	}
	return strings.TrimSpace(l.Name) + "-"
}

// CompareUrgency orders two lines: Deadlines first, then by Due, Weight and Release.
func (d *Demand) CompareUrgency(i, j int) int {
	a, b := &d.Lines[i], &d.Lines[j]
	if a.Firm() != b.Firm() {
		if a.Firm() {
			return -1
		}
		return 1
	}
	return cmp.Or(cmp.Compare(a.Latest, b.Latest), cmp.Compare(d.Orders[b.Owner].Weight, d.Orders[a.Owner].Weight),
		cmp.Compare(a.Earliest, b.Earliest), cmp.Compare(i, j))
}

// ByUrgency lists the lines in the order in which they get stock.
func (d *Demand) ByUrgency() []int {
	lines := make([]int, len(d.Lines))
	for i := range lines {
		lines[i] = i
	}
	slices.SortFunc(lines, d.CompareUrgency)
	return lines
}

// IsPinned reports that a row of Pins names a task.
func (p *Plant) IsPinned(id string) bool {
	return slices.ContainsFunc(p.Typed.Pins, func(pin model.Pin) bool { return model.Key(pin.Task) == model.Key(id) })
}

// PinnedWork returns those of an order's tasks that a pin on the order means. With no Product it
// means the ordered product, unless only another one has that step on that machine. With no Step it
// means the first that can run on the machine.
func PinnedWork[T any](d *Demand, pin *model.Pin, tasks []T, about func(T) (line, product, step int)) []T {
	machines := d.Plant.Expand(pin.Machine)
	var best []T
	bestScore := [3]int{}
	for _, t := range tasks {
		line, product, step := about(t)
		if step == None || pin.Product != "" && d.Plant.Products[product].Named != d.Plant.ProductNames.Find(pin.Product) {
			continue
		}
		s := &d.Plant.Products[product].Steps[step]
		if pin.Step != nil && *pin.Step != s.Number {
			continue
		}
		score := [3]int{1, 1, product<<16 + step}
		if slices.ContainsFunc(machines, func(machine int) bool { return s.ModeOn(machine) != None }) {
			score[0] = 0
		}
		if line != None && d.Lines[line].Makes == d.Plant.Products[product].Whole {
			score[1] = 0
		}
		if order := slices.Compare(score[:], bestScore[:]); best == nil || order < 0 {
			best, bestScore = []T{t}, score
		} else if order == 0 {
			best = append(best, t)
		}
	}
	return best
}

// CastKey is the same for the lots that run back to back.
type CastKey struct {
	order, machines string
	// product is None where lots of several products of one family join.
	product, family, limit int
	step                   float64
}

// CastOf returns the key of an order's lots at a step, in a mode. The products that the order asks
// for join one cast if they share a Family, the number of the step, its machines and its limit.
func (p *Plant) CastOf(order string, product int, step *Step, m *Mode) CastKey {
	key := CastKey{order: model.Key(order), product: product, family: None, limit: m.Row.BackToBack, step: step.Number}
	ordered := slices.ContainsFunc(p.Typed.Orders, func(o model.Order) bool {
		return model.Key(o.Name) == key.order && model.Key(o.Product) == model.Key(p.Products[product].Name)
	})
	var machines []int
	for _, other := range step.Modes {
		ordered = ordered && other.Family == m.Family && other.Row.BackToBack == m.Row.BackToBack
		machines = append(machines, other.Machine)
	}
	if ordered {
		slices.Sort(machines)
		key.product, key.family, key.machines = None, m.Family, fmt.Sprint(slices.Compact(machines))
	}
	return key
}

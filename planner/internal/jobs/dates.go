package jobs

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/solver"
)

// addDates holds each task and link to the Releases of its orders, to the arrival and the expiry of
// its stock, and to the Shelf life of what it carries.
func (w *Work) addDates() {
	for _, j := range w.jobs {
		for _, d := range j.splits {
			for _, l := range d.links {
				w.dateLink(l)
			}
			for _, t := range d.tasks {
				if j.campaign != nil {
					t.holdUntil(j.campaign.release)
				} else if t.was != nil && (j.carried || len(t.was.Orders) > 0) {
					w.holdForOrders(t)
				}
			}
		}
	}
}

// holdUntil sets the earliest start, unless a pin or the past has.
func (t *task) holdUntil(minute int) {
	if t.Keep == solver.Fixed || t.startPinned() {
		return
	}
	t.Release = max(t.Release, minute)
}

// holdForOrders keeps a carried lot until the Release of each of its lines. One that is pinned sooner is cut afresh.
func (w *Work) holdForOrders(t *task) {
	for _, line := range w.linesOf(t) {
		l := &w.Lines[line]
		t.holdUntil(l.Earliest)
		if line != t.job.line && t.Keep != solver.Fixed && t.startPinned() && t.Release < l.Earliest && !w.state.Edited {
			w.misfit(t, fmt.Sprintf("It is pinned before the Release of order %s, which shares its lot.", l.Name))
		}
	}
}

func (w *Work) dateLink(l *link) {
	life := none
	if p := w.product(l.product); l.Material == p.Material {
		life = p.Life()
	}
	switch {
	case l.from == nil && l.supply != nil:
		w.dateStock(l, life)
	case l.from == nil || life == none:
	case l.to != nil:
		l.Perishes, l.Life = true, life
	case l.line != none && w.Lines[l.line].Latest != solver.Forever && l.from.Keep != solver.Fixed:
		l.from.MinEnd = max(l.from.MinEnd, w.Lines[l.line].Latest-life)
	}
}

// dateStock also holds stock of a known age to the Max wait of the task that draws it.
func (w *Work) dateStock(l *link, life int) {
	l.Arrives = max(0, l.supply.Arrives)
	if l.to == nil || l.to.Keep == solver.Fixed {
		return
	}
	for _, t := range withSiblings(l.to) {
		t.holdUntil(l.Arrives)
	}
	useBy := l.supply.UseBy(life)
	for _, k := range l.to.modes {
		useBy = min(useBy, l.supply.UseBy(w.stepOf(l.to).Modes[k].MaxWait))
	}
	if useBy < solver.Forever {
		l.Perishes, l.Life = true, max(0, useBy)
	}
}

// linesOf returns the lines that a task's own product goes into, most urgent first.
func (w *Work) linesOf(t *task) []int {
	if t.lines != nil {
		return t.lines
	}
	t.lines = []int{}
	for _, l := range withSiblings(t)[len(withSiblings(t))-1].out {
		switch {
		case l.CoProduct:
		case l.line != none:
			t.lines = append(t.lines, l.line)
		case l.to != nil:
			t.lines = append(t.lines, w.linesOf(l.to)...)
		}
	}
	slices.SortFunc(t.lines, w.CompareUrgency)
	t.lines = slices.Compact(t.lines)
	return t.lines
}

// ordersOf returns the orders of a shared lot, its own first, or nil if it serves only one.
func (w *Work) ordersOf(t *task) []string {
	if t.job.line == none || t.job.campaign == nil && !t.job.carried {
		return nil
	}
	own := w.lineOf(t)
	orders, seen := []string{w.Lines[own].Name}, map[int]bool{w.Lines[own].Owner: true}
	for _, line := range w.linesOf(t) {
		if l := &w.Lines[line]; !seen[l.Owner] {
			orders, seen[l.Owner] = append(orders, l.Name), true
		}
	}
	if len(orders) == 1 {
		return nil
	}
	return orders
}

// lineOf returns the line that a task is listed for: in a campaign, the most urgent that it serves.
func (w *Work) lineOf(t *task) int {
	if t.job.campaign != nil && len(w.linesOf(t)) > 0 {
		return w.linesOf(t)[0]
	}
	return t.job.line
}

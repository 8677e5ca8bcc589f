package changes

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// bySearch is the cause of a move that nothing has forced.
const bySearch = "It was moved to make the plan better, or to make room."

// findRoot looks for a cause that lies in the task itself, and not in other work.
func (e *explainer) findRoot(was, t *timeline.Task) {
	if e.roots[t] = e.ownCause(was, t); e.roots[t] != "" {
		return
	}
	if purpose := e.goesAhead(was, t); purpose != "" {
		e.roots[t] = strings.TrimSpace(purpose + " " + e.ofOrders(t.Row))
	}
}

// ownCause is what the day or the input has done to a task, if anything.
func (e *explainer) ownCause(was, t *timeline.Task) string {
	cause := e.Tasks[model.Key(t.Row.ID)]
	if cause == "" && !timeline.Same(was.Quantity, t.Quantity) {
		cause = cmp.Or(e.otherLots(t.Product, t.Row.Order), e.ofOrders(was.Row), e.ofOrders(t.Row), e.upstream(was.In))
	}
	if cause == "" {
		cause = cmp.Or(e.pin(t), e.closure(was), e.lateMaterial(was, t), e.otherRecipe(was, t), e.otherHours(was))
	}
	if cause == "" && t.Release() > was.Start+e.shift {
		cause = e.ofOrders(t.Row)
	}
	return cause
}

func (e *explainer) whyChanged(was, t *timeline.Task) string {
	if e.roots[t] != "" {
		return e.roots[t]
	}
	for _, find := range []func(was, t *timeline.Task) (*timeline.Task, string){e.lateInput, e.onMachine, e.withResource, e.inBin, e.coupled, e.inTurn} {
		if other, how := find(was, t); how != "" {
			if e.roots[t], e.displaced[t] = e.roots[other], true; other == nil {
				e.roots[t] = how
			}
			return strings.TrimSpace(strings.TrimSpace(how+" "+e.roots[other]) + " " + e.goesElsewhere(was, t))
		}
	}
	if e.roots[t] = cmp.Or(e.ofOrders(t.Row), e.ofOrders(was.Row), e.upstream(was.In)); e.roots[t] != "" {
		return e.roots[t]
	}
	switch {
	case !timeline.Same(was.Quantity, t.Quantity):
		return "The work that draws on it needs another quantity."
	case t.Setup.Minutes() != was.Setup.Minutes() && model.Key(was.Row.Machine) == model.Key(t.Row.Machine) && (was.Start+e.shift == t.Start || was.Begin+e.shift >= t.Begin && was.Start+e.shift < t.Start):
		return "It needs another setup than before."
	case t.Start < was.Start+e.shift && slices.ContainsFunc(t.In, perishes):
		return "It runs sooner, so that its input is not too old."
	case t.Start == was.Start+e.shift && !slices.Equal(takersFromBins(was), takersFromBins(t)):
		return "Other work draws on its output now, so that takes another bin."
	}
	return cmp.Or(e.goesElsewhere(was, t), bySearch)
}

// takersFromBins lists the ids of the tasks that draw a task's output from bins.
func takersFromBins(t *timeline.Task) (ids []string) {
	for _, f := range t.Out {
		if f.Bin != nil && f.Sink != nil {
			ids = append(ids, f.Sink.Row.ID)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// perishes reports that a flow carries a lot which is there already, and cannot wait for ever.
func perishes(f *timeline.Flow) bool {
	return f.Source != nil && f.Source.Fact && (f.Sink.Recipe.MaxWait != nil || f.Product.ShelfLife > 0)
}

// oldPlace is when a task was to have its machine, in the minutes of the new plan.
func (e *explainer) oldPlace(was *timeline.Task) timeline.Span {
	return timeline.Span{From: was.Begin + e.shift, To: max(was.Leaves, was.Begin+1) + e.shift}
}

func overlap(a, b timeline.Span) bool { return a.From < b.To && b.From < a.To }

func (e *explainer) pin(t *timeline.Task) string {
	for _, pin := range e.plan.Plant.Pins {
		named := model.Key(pin.Task) == model.Key(t.Row.ID) || pin.Task == "" && model.Key(pin.Order) == model.Key(t.Row.Order)
		if named && (pin.Start.Equal(t.Row.Start) || pin.Start.IsZero() && slices.Contains(e.is.Expand(pin.Machine), t.Machine)) {
			return fmt.Sprintf("Task %s is pinned there.", t.Row.ID)
		}
	}
	return ""
}

// closure names the downtime that now lies in a task's old time.
func (e *explainer) closure(was *timeline.Task) string {
	newIn := func(rows, known []timeline.Downtime, state string) string {
		for _, d := range rows {
			same := func(k timeline.Downtime) bool { return k.From+e.shift == d.From && k.To+e.shift == d.To }
			if overlap(d.Span, e.oldPlace(was)) && !slices.ContainsFunc(known, same) {
				return say.Downtime(state, e.is.Time(d.From), e.is.Time(d.To), d.Reason)
			}
		}
		return ""
	}
	for _, old := range was.Line {
		machines := e.is.Expand(old.Name)
		if len(machines) == 0 {
			return fmt.Sprintf("%s is no longer on Machines.", old.Name)
		}
		if cause := newIn(machines[0].Downtime, old.Downtime, old.Name+" is down"); cause != "" {
			return cause
		}
	}
	for _, h := range was.Holds {
		r := e.is.Resource(h.Resource.Name)
		if r == nil {
			return fmt.Sprintf("%s is no longer on Resources.", h.Resource.Name)
		}
		if cause := newIn(r.Downtime, h.Resource.Downtime, r.Name+" is away"); cause != "" {
			return cause
		}
	}
	return ""
}

func (e *explainer) lateMaterial(was, t *timeline.Task) string {
	for _, f := range t.In {
		if f.Source == nil && f.Arrives > max(0, was.DrawStart+e.shift) {
			return fmt.Sprintf("Task %s waits for %s, which arrives on %s.", t.Row.ID, f.Product.Name, say.Time(e.is.Time(f.Arrives)))
		}
	}
	return ""
}

func (e *explainer) otherRecipe(was, t *timeline.Task) string {
	if was.Machine == nil || t.Machine == nil {
		return ""
	}
	switch same := model.Key(was.Machine.Name) == model.Key(t.Machine.Name); {
	case !same && !slices.ContainsFunc(e.is.Expand(was.Machine.Name), t.MayRunOn):
		return fmt.Sprintf("The recipe of %s no longer allows %s.", t.Product.Name, was.Machine.Name)
	case same && was.Minutes != t.Minutes && timeline.Same(was.Quantity, t.Quantity) && t.Machine.BatchSize == 0 && len(t.Step.Recipes) == 1:
		return fmt.Sprintf("The run time of task %s has changed.", t.Row.ID)
	}
	return ""
}

// otherHours says if a task's machine is no longer open as it was in its old time.
func (e *explainer) otherHours(was *timeline.Task) string {
	machines, span := e.is.Expand(was.Row.Machine), timeline.Span{From: max(was.Begin, -e.shift), To: was.End}
	if was.Machine == nil || len(machines) == 0 || span.From >= span.To {
		return ""
	}
	before := timeline.NewWork(timeline.Open(span, []*timeline.Machine{was.Machine}))
	now := timeline.NewWork(timeline.Open(timeline.Span{From: span.From + e.shift, To: span.To + e.shift}, machines[:1]))
	if before.Minutes() == now.Minutes() {
		return ""
	}
	return fmt.Sprintf("The working hours of %s have changed.", was.Machine.Name)
}

// The rest find the changed task that keeps another from its old place, and word how.

func (e *explainer) lateInput(was, t *timeline.Task) (*timeline.Task, string) {
	for _, f := range t.In {
		if f.Source == nil || t.Start <= was.Start+e.shift || f.Source.End+t.Recipe.MinWait <= was.Start+e.shift {
			continue
		}
		sameSource := slices.ContainsFunc(was.In, func(g *timeline.Flow) bool { return g.Source != nil && g.Source.Row.ID == f.Source.Row.ID })
		if !sameSource || e.endsLater(f.Source) {
			return f.Source, fmt.Sprintf("It waits for its input from task %s.", f.Source.Row.ID)
		}
	}
	return nil, ""
}

func (e *explainer) onMachine(was, t *timeline.Task) (*timeline.Task, string) {
	old := e.oldPlace(was)
	// Its setup may be longer now.
	old.From = min(old.From, was.Start+e.shift-(t.Start-t.Begin))
	for _, machine := range was.Line {
		for _, m := range e.is.Expand(machine.Name) {
			first, _ := slices.BinarySearchFunc(m.Loads, old.From, func(l *timeline.Load, at int) int { return cmp.Compare(l.Leaves+m.Clearance, at+1) })
			for _, load := range m.Loads[first:] {
				if head := load.Tasks[0]; head.Begin >= old.To+m.Clearance || m.Unlimited {
					break
				} else if load != t.Load && e.hasChanged(head) {
					return head, fmt.Sprintf("%s is busy with task %s.", m.Name, head.Row.ID)
				}
			}
		}
	}
	return nil, ""
}

func (e *explainer) withResource(was, t *timeline.Task) (*timeline.Task, string) {
	for _, had := range was.Holds {
		r := e.is.Resource(had.Resource.Name)
		old := timeline.Span{From: had.From + e.shift, To: had.To + e.shift}
		end, _ := slices.BinarySearchFunc(r.Holds, old.To, func(h timeline.Hold, at int) int { return cmp.Compare(h.From, at) })
		inUse := had.Count
		var holder *timeline.Task
		for _, h := range r.Holds[max(0, end-looks):end] {
			if h.Task != t && overlap(h.Span, old) {
				if inUse += h.Count; e.hasChanged(h.Task) {
					holder = h.Task
				}
			}
		}
		if holder != nil && inUse > float64(r.Count) {
			return holder, fmt.Sprintf("%s is busy with task %s.", r.Name, holder.Row.ID)
		}
	}
	return nil, ""
}

// looks bounds how far back a long queue is searched.
const looks = 100

func (e *explainer) inBin(was, t *timeline.Task) (*timeline.Task, string) {
	for _, had := range was.Out {
		if had.Bin == nil || e.is.Bin(had.Bin.Name) == nil {
			continue
		}
		b := e.is.Bin(had.Bin.Name)
		gaveUp := !slices.ContainsFunc(t.Out, func(f *timeline.Flow) bool { return f.Bin == b })
		old := timeline.Span{From: had.Taken.From + e.shift - b.Cleaning, To: had.Taken.To + e.shift + b.Cleaning}
		end, _ := slices.BinarySearchFunc(b.Contents, old.To, func(f *timeline.Flow, at int) int { return cmp.Compare(f.Taken.From, at) })
		for _, f := range b.Contents[max(0, end-looks):end] {
			alike := f.Product == e.is.Product(had.Product.Name) && f.Material().Step == had.Material().Step
			// A lot that was there at Plan start, and that no task was yet to draw, kept its bin from the frozen work.
			unclaimed := gaveUp && f.Taken.From <= 0 && f.Taken.To > 0 && f.Sink != nil && e.was.Task(f.Sink.Row.ID) == nil
			if f.Source == t || !overlap(f.Taken, old) && !unclaimed || alike && (b.Capacity == nil || f.Quantity+had.Quantity <= *b.Capacity) {
				continue
			}
			switch {
			case f.Sink == nil && !f.Delivery:
				return nil, fmt.Sprintf("Bin %s holds %s that is left over.", b.Name, f.Product.Name)
			case f.Sink != nil && f.Sink != t && (!alike || gaveUp || e.hasChanged(f.Sink)):
				return f.Sink, fmt.Sprintf("Bin %s holds %s for task %s.", b.Name, f.Product.Name, f.Sink.Row.ID)
			}
		}
	}
	return nil, ""
}

// coupled finds a changed task that one must stay close to: a bin, a Max wait, a Shelf life or blocking ties them.
func (e *explainer) coupled(_, t *timeline.Task) (*timeline.Task, string) {
	tied := func(f *timeline.Flow) bool {
		r := f.Sink.Recipe
		return f.Bin != nil || r.MaxWait != nil || r.Transfer == model.Blocking || r.BackToBack > 0 || f.Product.ShelfLife > 0
	}
	for _, f := range t.In {
		if f.Source != nil && e.isForced(f.Source) && tied(f) {
			return f.Source, fmt.Sprintf("It goes with task %s, which feeds it.", f.Source.Row.ID)
		}
	}
	for _, f := range t.Out {
		if f.Sink != nil && e.isForced(f.Sink) && tied(f) {
			return f.Sink, fmt.Sprintf("It goes with task %s, which draws on it.", f.Sink.Row.ID)
		}
	}
	return nil, ""
}

// inTurn finds the delayed task that one has followed on its machine, and still does.
func (e *explainer) inTurn(was, t *timeline.Task) (*timeline.Task, string) {
	if t.Load == nil || t.Machine.Unlimited || t.Start <= was.Start+e.shift {
		return nil, ""
	}
	next, _ := slices.BinarySearchFunc(t.Machine.Loads, t.Start, func(l *timeline.Load, at int) int { return cmp.Compare(l.Tasks[0].Start, at) })
	if next == 0 {
		return nil, ""
	}
	ahead := t.Machine.Loads[next-1].Tasks[0]
	// The rest of a task that was cut short has that task's turn.
	if before := e.was.Task(strings.TrimRight(ahead.Row.ID, "+")); before == nil || before.Start > was.Start || !e.endsLater(ahead) || ahead.Leaves <= was.Begin+e.shift {
		return nil, ""
	}
	return ahead, fmt.Sprintf("It keeps its turn on %s, behind task %s.", t.Machine.Name, ahead.Row.ID)
}

func (e *explainer) endsLater(t *timeline.Task) bool {
	was := e.was.Task(t.Row.ID)
	return was == nil || t.Leaves > was.Leaves+e.shift
}

// isForced reports that a task has changed for a cause that is known.
func (e *explainer) isForced(t *timeline.Task) bool { return e.roots[t] != "" || e.displaced[t] }

func (e *explainer) hasChanged(t *timeline.Task) bool {
	return e.isForced(t) || e.endsLater(t) || t.Begin != e.was.Task(t.Row.ID).Begin+e.shift
}

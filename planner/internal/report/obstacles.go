package report

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// obstacle is something that keeps tasks from starting, with the times at which it does.
type obstacle struct {
	kind  obstacleKind
	name  string
	times timeline.Work
	// uses say who or what is behind the times, in order of start.
	uses []use
	need *timeline.Need
}

type obstacleKind int

const (
	inUse obstacleKind = iota
	outsideShifts
	downtime
	absence
	setupTime
	cleaning
	// unavailable is a need for which too few are on duty and free.
	unavailable
	unexplained
)

// use is labelled with an order, blank for stock, or with the reason for downtime.
type use struct {
	timeline.Span
	label string
}

// obstacles works out each obstacle when it is first asked for.
type obstacles struct {
	*analysis
	known map[obstacleKey]*obstacle
}

type obstacleKey struct {
	kind obstacleKind
	name string
	// A bin stands in the way of each material differently, and a conveyor of each bin.
	bin      *timeline.Bin
	material timeline.Material
	tool     *timeline.Resource
	need     *timeline.Need
}

func newObstacles(a *analysis) *obstacles {
	return &obstacles{a, map[obstacleKey]*obstacle{}}
}

// get returns an obstacle. Unless fill sets its times, they are those of its uses.
func (o *obstacles) get(key obstacleKey, fill func(*obstacle)) *obstacle {
	if known := o.known[key]; known != nil {
		return known
	}
	found := &obstacle{kind: key.kind, name: key.name}
	fill(found)
	slices.SortStableFunc(found.uses, func(u, v use) int { return cmp.Compare(u.From, v.From) })
	spans := found.times.Spans
	if spans == nil {
		for _, u := range found.uses {
			spans = append(spans, u.Span)
		}
	}
	found.times = timeline.NewWork(timeline.Merge(spans))
	o.known[key] = found
	return found
}

// named returns an obstacle that has no times of its own.
func (o *obstacles) named(kind obstacleKind, name string) *obstacle {
	return o.get(obstacleKey{kind: kind, name: name}, func(*obstacle) {})
}

// before returns what can stand in a task's way, in the order in which it is blamed.
func (o *obstacles) before(t *timeline.Task) []*obstacle {
	var all []*obstacle
	// While a tool or a person that it cannot do without is away, a free machine would not have helped.
	for _, need := range needsOf(t) {
		if len(need.Resources) == 1 {
			all = append(all, o.absent(need.Resources[0]))
		}
	}
	for _, m := range t.Line {
		if !m.Unlimited {
			all = append(all, o.machine(m))
		}
	}
	all = append(all, o.closures(t)...)
	for _, need := range needsOf(t) {
		all = append(all, o.need(need))
	}
	for _, f := range t.Out {
		if f.Bin != nil {
			all = append(all, o.bin(f))
		}
	}
	for _, f := range t.In {
		if f.Bin != nil {
			for _, name := range f.Bin.Conveyors {
				all = append(all, o.conveyor(name, f.Bin))
			}
		}
	}
	return all
}

func needsOf(t *timeline.Task) []*timeline.Need {
	if t.Begin == t.Start {
		return t.Recipe.Needs
	}
	return slices.Concat(t.Recipe.Needs, t.Recipe.SetupNeeds)
}

func (o *obstacles) closures(t *timeline.Task) []*obstacle {
	var all []*obstacle
	for _, m := range t.Line {
		all = append(all, o.get(obstacleKey{kind: downtime, name: m.Name}, func(found *obstacle) {
			for _, d := range m.Downtime {
				found.uses = append(found.uses, use{d.Span, d.Reason})
			}
		}), o.get(obstacleKey{kind: outsideShifts, name: m.Name}, func(found *obstacle) {
			found.times.Spans = o.closed(m)
		}))
	}
	for _, need := range needsOf(t) {
		if len(need.Resources) == 1 {
			all = append(all, o.away(need.Resources[0])...)
		}
	}
	return all
}

// pauses returns what can stop a task that has begun.
func (o *obstacles) pauses(t *timeline.Task) []*obstacle {
	all := o.closures(t)
	for _, h := range t.Holds {
		all = append(all, o.away(h.Resource)...)
	}
	return all
}

func (o *obstacles) absent(r *timeline.Resource) *obstacle {
	return o.get(obstacleKey{kind: absence, name: r.Name, tool: r}, func(found *obstacle) {
		for _, d := range r.Downtime {
			found.uses = append(found.uses, use{d.Span, d.Reason})
		}
	})
}

func (o *obstacles) away(r *timeline.Resource) []*obstacle {
	return []*obstacle{o.absent(r), o.get(obstacleKey{kind: outsideShifts, name: r.Name, tool: r}, func(found *obstacle) {
		found.times.Spans = timeline.Subtract([]timeline.Span{o.period()}, timeline.Open(o.period(), nil, []*timeline.Resource{r}))
	})}
}

func labelOf(t *timeline.Task) string {
	if t.Order != nil {
		return t.Order.Name
	}
	return t.Row.Order
}

func (o *obstacles) machine(m *timeline.Machine) *obstacle {
	return o.get(obstacleKey{kind: inUse, name: m.Name}, func(found *obstacle) {
		for _, load := range m.Loads {
			for _, t := range load.Tasks {
				found.uses = append(found.uses, use{timeline.Span{From: t.Begin, To: t.Leaves + m.Clearance}, labelOf(t)})
			}
		}
	})
}

// need stands in the way while too few who can meet it are on duty and free.
func (o *obstacles) need(need *timeline.Need) *obstacle {
	return o.get(obstacleKey{kind: unavailable, name: need.Name, need: need}, func(found *obstacle) {
		var enough []timeline.Amount
		for _, r := range need.Resources {
			free := r.OnDuty(o.period())
			for _, h := range r.Holds {
				free = append(free, timeline.Amount{Span: h.Span, Units: -h.Count})
				found.uses = append(found.uses, use{h.Span, labelOf(h.Task)})
			}
			// Each is counted alone, since one who is held while off duty takes nothing from another.
			unit := min(1, need.Count)
			for n := unit; n <= min(need.Count, float64(r.Count)); n += unit {
				for _, s := range timeline.AtLeast(free, n) {
					enough = append(enough, timeline.Amount{Span: s, Units: unit})
				}
			}
		}
		found.need = need
		found.times.Spans = append([]timeline.Span{}, timeline.Subtract([]timeline.Span{o.period()}, timeline.AtLeast(enough, need.Count))...)
	})
}

// bin stands in a flow's way while it holds another material or, if it can be full, anything.
func (o *obstacles) bin(f *timeline.Flow) *obstacle {
	key := obstacleKey{kind: inUse, name: "bin " + f.Bin.Name, bin: f.Bin}
	if f.Bin.Capacity == nil {
		key.material = f.Material()
	}
	return o.get(key, func(found *obstacle) {
		for _, g := range f.Bin.Contents {
			if g.Material() != key.material {
				found.uses = append(found.uses, use{timeline.Span{From: g.Taken.From, To: g.Taken.To + f.Bin.Cleaning}, orderOf(g)})
			}
		}
	})
}

func (o *obstacles) conveyor(name string, own *timeline.Bin) *obstacle {
	same := func(other string) bool { return model.Key(other) == model.Key(name) }
	return o.get(obstacleKey{kind: inUse, name: "conveyor " + name, bin: own}, func(found *obstacle) {
		for _, b := range o.Bins {
			if b == own || !slices.ContainsFunc(b.Conveyors, same) {
				continue
			}
			for _, f := range b.Contents {
				if f.Sink != nil && !f.MovedOut() {
					found.uses = append(found.uses, use{timeline.Span{From: f.Sink.DrawStart, To: f.Sink.End}, labelOf(f.Sink)})
				}
			}
		}
	})
}

package timeline

import (
	"fmt"
	"slices"
	"strings"
)

// Hours says when tasks could work if they ran at other times, on the same machines. Whoever has the skill and is there takes over.
type Hours struct {
	window Span
	known  map[string]*Work
}

// NewHours covers a window.
func NewHours(window Span) *Hours { return &Hours{window, map[string]*Work{}} }

// Of returns the hours for a part of a task: its setup or its run. Tasks that keep the same hours share them.
func (h *Hours) Of(t *Task, part Span) *Work {
	var key strings.Builder
	for _, m := range t.Line {
		key.WriteString(m.key + "\n")
	}
	var needs []*Need
	for _, hold := range t.Holds {
		if need := hold.need(); hold.To > part.From && hold.From < part.To && !slices.Contains(needs, need) {
			needs = append(needs, need)
			fmt.Fprintf(&key, "%p\n", need)
		}
	}
	if known := h.known[key.String()]; known != nil {
		return known
	}
	open := Open(h.window, t.Line)
	for _, need := range needs {
		if need != nil {
			open = intersect(open, need.onDuty(h.window))
		}
	}
	// Beyond the window all time counts, so that any work has an end.
	work := NewWork(Merge(append(open, Span{h.window.To, Forever})))
	h.known[key.String()] = &work
	return &work
}

// need is the item of its task's recipe that a hold meets. It is nil for what was reported in its place.
func (h Hold) need() *Need {
	needs := h.Task.Recipe.Needs
	if h.Setup {
		needs = h.Task.Recipe.SetupNeeds
	}
	if i := slices.IndexFunc(needs, func(n *Need) bool { return slices.Contains(n.Resources, h.Resource) }); i >= 0 {
		return needs[i]
	}
	return nil
}

// onDuty is when enough are there to meet a need.
func (n *Need) onDuty(window Span) []Span {
	var there []Amount
	for _, r := range n.Resources {
		there = append(there, r.OnDuty(window)...)
	}
	return AtLeast(there, n.Count)
}

// Crew is the units of a resource among which a hold has its pick.
type Crew struct {
	resource *Resource
	shifts   *calendar
}

// Crew returns a hold's crew, and how many of it are there at once.
func (h Hold) Crew() (crew Crew, units int) {
	together := map[*calendar]int{}
	for _, c := range h.Resource.crews {
		if h.shifts == nil || h.shifts == c.shifts {
			together[c.shifts] += c.count
			units = max(units, together[c.shifts])
		}
	}
	return Crew{h.Resource, h.shifts}, units
}

// After returns when so many minutes have been worked from a moment.
func (w Work) After(from, minutes int) int {
	if minutes <= 0 {
		return from
	}
	total := int(w.DoneBy(float64(from))) + minutes
	i, _ := slices.BinarySearch(w.done[:len(w.done)-1], total)
	return w.Spans[i].To - w.done[i] + total
}

// Unbroken returns the first moment from another at which so many minutes can be worked without a break.
func (w Work) Unbroken(from, minutes int) int {
	for _, s := range Touching(w.Spans, Span{from, Forever}) {
		if start := max(from, s.From); start+minutes <= s.To {
			return start
		}
	}
	return from
}

package gantt

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner"
)

// lane has the owner of each slot of a row, or nil for idle time.
type lane []*Bar

// allot shares the slots out among a row's bars. A span gets the slots that it mostly covers. Work
// too short for that takes a slot from a longer neighbour, or else shares one: it is never lost.
func (a axis) allot(bars []Bar) lane {
	l := make(lane, a.slots)
	type sliver struct {
		bar  *Bar
		slot int
	}
	var slivers []sliver
	for _, background := range []bool{true, false} {
		for i := range bars {
			b := &bars[i]
			if b.background() != background {
				continue
			}
			if slot := a.paint(l, b); slot >= 0 && !background {
				slivers = append(slivers, sliver{b, slot})
			}
		}
	}
	for _, s := range slivers {
		if s.bar.Kind == Work {
			l.squeeze(s.bar, s.slot)
		}
	}
	for _, s := range slivers {
		// A short setup or wait is shown where that costs no work its label.
		if owner := l[s.slot]; s.bar.Kind != Work && (owner == nil || owner.background() || l.length(s.slot) > 4) {
			l[s.slot] = s.bar
		}
	}
	return l
}

// paint gives a bar its slots. If it is on the axis and yet gets none, paint returns the slot that
// it lies in, and otherwise -1.
func (a axis) paint(l lane, b *Bar) int {
	home, painted := -1, false
	for _, span := range b.Spans {
		if !a.shows(span) {
			continue
		}
		for slot := max(0, a.edge(span.From)); slot < min(a.slots, a.edge(span.To)); slot++ {
			l[slot], painted = b, true
		}
		middle := math.Floor((a.position(span.From) + a.position(span.To)) / 2)
		home = max(0, min(a.slots-1, int(middle)))
	}
	if painted {
		return -1
	}
	return home
}

func (a axis) shows(s planner.Span) bool {
	return s.From.Before(a.at(a.slots)) && (s.To.After(a.at(0)) || !s.From.Before(a.at(0)))
}

// squeeze finds room at a slot for a short piece of work.
func (l lane) squeeze(b *Bar, slot int) {
	owner := l[slot]
	if owner == nil || owner.Kind != Work || l.length(slot) > 1 {
		l[slot] = b
		return
	}
	shared := *owner
	shared.Late, shared.Details = owner.Late || b.Late, nil
	shared.Names = slices.Clone(owner.Names)
	for _, name := range b.Names {
		if !slices.Contains(shared.Names, name) {
			shared.Names = append(shared.Names, name)
		}
	}
	l[slot] = &shared
}

// length counts the slots in a row around slot that have its owner.
func (l lane) length(slot int) int {
	first := slot
	for first > 0 && l[first-1] == l[slot] {
		first--
	}
	return l.end(slot) - first
}

// end is the first slot after slot that has another owner.
func (l lane) end(slot int) int {
	end := slot + 1
	for end < len(l) && l[end] == l[slot] {
		end++
	}
	return end
}

func (l lane) hasWork() bool {
	return slices.ContainsFunc(l, func(b *Bar) bool { return b != nil && !b.background() })
}

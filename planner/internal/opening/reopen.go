package opening

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/solver"
)

// Reopen returns the state without the lots that may be shared and are not yet fixed, so that their
// orders can be grouped anew. The tasks that they feed stay, and wait for a source. It returns nil
// if there are no such lots.
func (s *State) Reopen(d *index.Demand) *State {
	gone := s.reopened(d)
	if !slices.Contains(gone, true) {
		return nil
	}
	open := *s
	open.Tasks, open.Flows, open.Dropped = nil, nil, slices.Clone(s.Dropped)
	numbers := map[int]int{None: None}
	for i, t := range s.Tasks {
		if gone[i] {
			numbers[i], open.Dropped = None, append(open.Dropped, t)
			continue
		}
		t.After = numbers[t.After]
		numbers[i], open.Tasks = len(open.Tasks), append(open.Tasks, t)
	}
	for _, f := range s.Flows {
		free := f.To == None && f.Line == None
		if f.To != None && gone[f.To] || f.From != None && gone[f.From] && free {
			continue
		}
		if f.From != None && gone[f.From] {
			f.Lot = f.From + 1
		}
		f.From, f.To = numbers[f.From], numbers[f.To]
		open.Flows = append(open.Flows, f)
	}
	return &open
}

// reopened marks the shareable lots that can be made anew, with all that feeds them: those that rest
// on nothing fixed, and on whose co-products nothing rests.
func (s *State) reopened(d *index.Demand) []bool {
	p := d.Plant
	inputs, outputs := make([][]*Flow, len(s.Tasks)), make([][]*Flow, len(s.Tasks))
	for i := range s.Flows {
		f := &s.Flows[i]
		if f.To != None {
			inputs[f.To] = append(inputs[f.To], f)
		}
		if f.From != None && (f.To != None || f.Line != None) {
			outputs[f.From] = append(outputs[f.From], f)
		}
	}
	gone := make([]bool, len(s.Tasks))
	var mark func(int)
	mark = func(t int) {
		if t != None && !gone[t] {
			gone[t] = true
			for _, f := range inputs[t] {
				mark(f.From)
			}
		}
	}
	shareable := make([]bool, len(s.Tasks))
	for i, t := range s.Tasks {
		product := &p.Products[p.ProductOf(&t.Task)]
		step := product.StepOf(t.Step)
		shareable[i] = step != None && product.Shares(step, t.Steps == nil)
		if shareable[i] && t.Keep != solver.Fixed {
			mark(i)
		}
	}
	stays := func(i int) bool {
		t := &s.Tasks[i]
		return t.Keep == solver.Fixed || t.Line == None || p.IsPinned(t.ID) || d.Lines[t.Line].Follows != nil ||
			slices.ContainsFunc(inputs[i], func(f *Flow) bool { return f.From != None && !gone[f.From] }) ||
			slices.ContainsFunc(outputs[i], func(f *Flow) bool {
				return f.Product != p.ProductOf(&t.Task) || !shareable[i] && (f.To == None || !gone[f.To])
			})
	}
	for changed := true; changed; {
		changed = false
		for i := range gone {
			if gone[i] && stays(i) {
				gone[i], changed = false, true
			}
		}
	}
	return gone
}

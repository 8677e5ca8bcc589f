package jobs

import (
	"fmt"
	"strings"

	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// nameTasks gives each new task its id: the order, a letter for the lot and the task's place in
// it, as in SO-4100-A2. A task that takes over from a dropped one inherits that id instead.
func (w *Work) nameTasks() {
	used := map[string]bool{}
	type work struct {
		line, product int
		step          float64
	}
	dropped := map[work][]*CarriedTask{}
	for _, t := range w.carried.Tasks {
		used[stem(t.ID)] = true
	}
	for i := range w.carried.Dropped {
		t := &w.carried.Dropped[i]
		used[stem(t.ID)] = true
		if t.Line != none || t.Order == "" {
			key := work{t.Line, w.Plant.ProductNames.Find(t.Product), t.Step}
			dropped[key] = append(dropped[key], t)
		}
	}
	next := map[string]int{}
	for _, j := range w.jobs {
		if j.carried {
			continue
		}
		stems, prefix := map[int]string{}, w.prefix(j)
		for _, d := range j.splits {
			inherited, places := map[work]int{}, map[int]int{}
			for _, t := range d.tasks {
				places[t.Lot]++
				key := work{j.line, t.product, w.stepOf(t).Number}
				if i := inherited[key]; i < len(dropped[key]) {
					was := dropped[key][i]
					t.was, t.id, t.Keep, t.promised, inherited[key] = &was.Task, was.ID, solver.Near, was.Promised, i+1
					continue
				}
				for stems[t.Lot] == "" {
					if candidate := prefix + letters(next[prefix]); !used[model.Key(candidate)] {
						stems[t.Lot], used[model.Key(candidate)] = candidate, true
					}
					next[prefix]++
				}
				t.id = fmt.Sprint(stems[t.Lot], places[t.Lot])
			}
			for key, n := range inherited {
				if j.line == none {
					dropped[key] = dropped[key][n:]
				}
			}
		}
	}
}

func (w *Work) prefix(j *job) string {
	if j.line == none {
		return "Stock-"
	}
	return w.Lines[j.line].Prefix()
}

// Prefix is how the ids of a line's tasks begin.
func (l *Line) Prefix() string {
	if l.Number > 1 {
		return fmt.Sprintf("%s.%d-", strings.TrimSpace(l.Name), l.Number)
	}
	return strings.TrimSpace(l.Name) + "-"
}

// stem is the part of an id that names the lot.
func stem(id string) string {
	return model.Key(strings.TrimRight(id, "0123456789+"))
}

// letters counts as spreadsheet columns do: A, B, ... Z, AA.
func letters(n int) string {
	name := ""
	for n++; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}

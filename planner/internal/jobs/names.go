package jobs

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner/internal/opening"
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
	dropped := map[work][]*opening.Task{}
	for _, t := range w.state.Tasks {
		used[stem(t.ID)] = true
	}
	for _, id := range w.state.Retired {
		used[stem(id)] = true
	}
	for i := range w.state.Dropped {
		t := &w.state.Dropped[i]
		used[stem(t.ID)] = true
		if t.Line != none || t.Order == "" {
			key := work{t.Line, w.Plant.ProductOf(&t.Task), t.Step}
			dropped[key] = append(dropped[key], t)
		}
	}
	w.inheritShared()
	taken := map[string]bool{}
	for _, j := range w.jobs {
		for _, t := range j.splits[0].tasks {
			taken[t.id] = true
		}
	}
	for key, tasks := range dropped {
		dropped[key] = slices.DeleteFunc(tasks, func(t *opening.Task) bool { return taken[t.ID] })
	}
	next := map[string]int{}
	for _, j := range w.jobs {
		if j.carried {
			continue
		}
		stems, prefix, most := map[int]string{}, w.prefix(j), map[work]int{}
		for _, d := range j.splits {
			inherited, places := map[work]int{}, map[int]int{}
			for _, t := range d.tasks {
				places[t.Lot]++
				if t.id != "" {
					continue
				}
				key := work{j.line, t.product, w.stepOf(t).Number}
				if i := inherited[key]; i < len(dropped[key]) {
					t.inherit(dropped[key][i])
					inherited[key]++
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
				most[key] = max(most[key], n)
			}
		}
		for key, n := range most {
			dropped[key] = dropped[key][n:]
		}
	}
}

func (t *task) inherit(was *opening.Task) {
	t.was, t.id, t.Keep, t.promised = &was.Task, was.ID, solver.Near, was.Promised
}

// inheritShared gives each new shared lot the id of the dropped one that served most of its orders.
func (w *Work) inheritShared() {
	type heir struct {
		t      *task
		was    *opening.Task
		orders int
	}
	byOrder := map[string][]*opening.Task{}
	for i := range w.state.Dropped {
		was := &w.state.Dropped[i]
		for _, order := range append([]string{was.Order}, was.Orders[min(1, len(was.Orders)):]...) {
			byOrder[model.Key(order)] = append(byOrder[model.Key(order)], was)
		}
	}
	var heirs []heir
	for _, j := range w.jobs {
		if j.campaign == nil || len(byOrder) == 0 {
			continue
		}
		for _, t := range j.splits[0].tasks {
			own := len(heirs)
			for _, line := range j.campaign.lines {
				for _, was := range byOrder[model.Key(w.Lines[line].Name)] {
					if w.Plant.ProductOf(&was.Task) != t.product || was.Step != w.stepOf(t).Number {
						continue
					}
					if i := slices.IndexFunc(heirs[own:], func(h heir) bool { return h.was == was }); i >= 0 {
						heirs[own+i].orders++
					} else {
						heirs = append(heirs, heir{t, was, 1})
					}
				}
			}
		}
	}
	slices.SortStableFunc(heirs, func(a, b heir) int { return b.orders - a.orders })
	taken := map[*opening.Task]bool{}
	for _, h := range heirs {
		if h.t.id == "" && !taken[h.was] {
			h.t.inherit(h.was)
			taken[h.was] = true
		}
	}
}

func (w *Work) prefix(j *job) string {
	if j.line == none {
		return "Stock-"
	}
	return w.Lines[j.line].Prefix()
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

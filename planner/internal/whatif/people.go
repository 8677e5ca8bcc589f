package whatif

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// demand is the share of its time that a resource is held, until the last late order is ready.
func (t trouble) demand(r *timeline.Resource) float64 {
	window := timeline.Span{To: t.timeline.Minute(t.until)}
	held, there := 0.0, 0.0
	for _, h := range r.Holds {
		// A fixture is held between the steps too.
		minutes := max(0, min(h.To, window.To)-max(h.From, 0))
		if h.Task.Recipe.HoldUntil == nil {
			minutes = timeline.Within(slices.Concat(h.Task.Setup.Spans, h.Task.Run.Spans), timeline.Span{From: max(h.From, 0), To: min(h.To, window.To)})
		}
		held += h.Count * float64(minutes)
	}
	for _, duty := range r.OnDuty(window) {
		there += duty.Units * float64(duty.To-duty.From)
	}
	return held / max(1, there)
}

// oneMore adds a unit to the rows of Resources that are most in demand: a tool, or a person on a shift.
func (t trouble) oneMore() []*Proposal {
	rows, demand := t.Plan.Plant.Resources, map[string]float64{}
	for _, r := range t.timeline.Resources {
		demand[model.Key(r.Name)] = t.demand(r)
	}
	var remedies []*Proposal
	for _, i := range likeliest(len(rows), func(i int) float64 { return demand[model.Key(rows[i].Name)] }) {
		row := rows[i]
		count := index.Or(row.Count, 1)
		shift := ""
		if row.Calendar != "" {
			shift = " on the shift " + row.Calendar
		}
		action := fmt.Sprintf("Get one more %s%s: %d instead of %d.", row.Name, shift, count+1, count)
		if len(row.Skills) > 0 && count == 1 {
			action = fmt.Sprintf("Get one more person%s, with the skills of %s.", shift, row.Name)
		}
		remedies = append(remedies, &Proposal{Action: action, apply: func(plant *model.Plant) { plant.Resources[i].Count = new(count + 1) }})
	}
	return remedies
}

// training gives the skills that the late orders need, and whose holders are busiest, to the person
// with the most time to spare.
func (t trouble) training() []*Proposal {
	skills := t.skillsOfLateOrders()
	var remedies []*Proposal
	for _, i := range likeliest(len(skills), func(i int) float64 {
		sum := 0.0
		for _, r := range skills[i].Resources {
			sum += t.demand(r)
		}
		return sum / float64(len(skills[i].Resources))
	}) {
		skill := skills[i]
		learner := t.learner(skill)
		if learner == nil {
			continue
		}
		remedies = append(remedies, &Proposal{
			Action: fmt.Sprintf("Train %s in %s.", learner.Name, skill.Name),
			apply: func(plant *model.Plant) {
				for k, row := range plant.Resources {
					if model.Key(row.Name) == model.Key(learner.Name) {
						plant.Resources[k].Skills = append(slices.Clip(row.Skills), skill.Name)
					}
				}
			},
		})
	}
	return remedies
}

func (t trouble) skillsOfLateOrders() []*timeline.Need {
	unseen := map[string]bool{}
	for _, row := range t.Plan.Plant.Resources {
		for _, skill := range row.Skills {
			unseen[model.Key(skill)] = true
		}
	}
	var skills []*timeline.Need
	for _, task := range t.lateTasks() {
		for _, need := range slices.Concat(task.Recipe.Needs, task.Recipe.SetupNeeds) {
			if key := model.Key(need.Name); unseen[key] {
				skills, unseen[key] = append(skills, need), false
			}
		}
	}
	return skills
}

// learner returns the least busy of those who have other skills, or nil.
func (t trouble) learner(skill *timeline.Need) *timeline.Resource {
	var best *timeline.Resource
	for _, r := range t.timeline.Resources {
		skilled := slices.ContainsFunc(t.Plan.Plant.Resources, func(row model.Resource) bool {
			return model.Key(row.Name) == model.Key(r.Name) && len(row.Skills) > 0 && !row.Mounted
		})
		if skilled && !slices.Contains(skill.Resources, r) && (best == nil || t.demand(r) < t.demand(best)) {
			best = r
		}
	}
	return best
}

package search

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/shop"
	"github.com/rollplan/rollplan/solver/internal/timetable"
)

// mostPlacings bounds the work of DelayPerishable, which comes after the search's time.
const mostPlacings = 100_000

// DelayPerishable makes whatever may not wait for ever as late as it can without moving other work or
// costing anything, so that a delay further on does not spoil it.
func (s *Search) DelayPerishable(plain *shop.Shop) {
	if plain.Features&shop.MaxWaits == 0 {
		return
	}
	best := s.Best
	p := best.Layout.Problem
	waiting := waitingTasks(p, best.Solution)
	if len(waiting) == 0 {
		return
	}
	table := timetable.New(best.Layout)
	d := table.Follow(best.Solution.Splits, best.Solution.Tasks, 0)
	if best.Draft != nil {
		d.Sequence = slices.Clone(best.Draft.Sequence)
	}
	for _, t := range waiting[:min(len(waiting), mostPlacings/len(p.Tasks))] {
		at := best.Solution.Tasks[t]
		hours := plain.Hours[p.Tasks[t].Step][at.Mode].Run
		latest := hours.Sub(latestEnd(p, best.Solution, t), hours.Between(at.Start, at.End))
		// People, pauses and setups may allow only part of the way.
		for _, start := range []int{latest, (at.Start + latest) / 2} {
			if start <= at.Start {
				break
			}
			trial := d.Clone()
			trial.Wishes[t].Hold = int32(start)
			c, _ := s.Enter(table, trial)
			if c != nil && !s.Scorer.Better(&best.Score, &c.Score) && onlyDelayed(best.Solution, c.Solution, t) {
				best, d = c, trial
				break
			}
		}
	}
	s.Best = s.BetterOf(best, s.Best)
}

// waitingTasks lists the tasks whose output may not wait for ever for the next, the latest first.
func waitingTasks(p *model.Problem, s *model.Solution) []int {
	var tasks []int
	for i := range p.Links {
		l := &p.Links[i]
		if l.From == model.None || l.To == model.None || l.After || p.Tasks[l.From].Keep == model.Fixed || s.Tasks[l.To].Mode == model.None {
			continue
		}
		if wait := model.MaxWait(l, modeOf(p, s, l.To)); wait > 0 {
			tasks = append(tasks, l.From)
		}
	}
	slices.SortFunc(tasks, func(a, b int) int { return cmp.Or(cmp.Compare(s.Tasks[b].Start, s.Tasks[a].Start), cmp.Compare(a, b)) })
	return slices.Compact(tasks)
}

func modeOf(p *model.Problem, s *model.Solution, t int) *model.Mode {
	return &p.Steps[p.Tasks[t].Step].Modes[s.Tasks[t].Mode]
}

// latestEnd is when a task must end for those that it feeds, and for the next on its machine.
func latestEnd(p *model.Problem, s *model.Solution, t int) int {
	end, machine := model.Forever, modeOf(p, s, t).Machine
	for _, l := range p.Links {
		if l.From == t && l.To != model.None && s.Tasks[l.To].Mode != model.None {
			end = min(end, s.Tasks[l.To].Start-modeOf(p, s, l.To).MinWait)
		}
	}
	for other, at := range s.Tasks {
		if at.Mode != model.None && at.Start > s.Tasks[t].Start && modeOf(p, s, other).Machine == machine {
			end = min(end, at.Begin-p.Machines[machine].Clearance)
		}
	}
	return end
}

func onlyDelayed(was, is *model.Solution, delayed int) bool {
	for t, at := range is.Tasks {
		if t != delayed && at != was.Tasks[t] {
			return false
		}
	}
	return is.Tasks[delayed].Start > was.Tasks[delayed].Start
}

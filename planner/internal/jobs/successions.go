package jobs

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/internal/opening"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// addForerunners gives their turn first to the lines that a line follows. If one of them is
// unplanned, it returns the reason why this one is too.
func (w *Work) addForerunners(line int) string {
	for _, first := range w.Lines[line].Follows {
		w.addLine(first)
	}
	return w.lostForerunner(w.Lines[line].Follows)
}

func (w *Work) lostForerunner(lines []int) string {
	for _, first := range lines {
		if _, unplanned := w.unplanned[first]; unplanned {
			return fmt.Sprintf("It comes After order %s, which is not planned.", w.Lines[first].Name)
		}
	}
	return ""
}

// comesAfter reports that a line of a job follows one that shares a campaign, directly or not.
// Shared lots are cut last, when the lots of such a line are on offer already.
func (w *Work) comesAfter(j, shared *job) bool {
	if shared.campaign == nil || j.line == none {
		return false
	}
	lines := []int{j.line}
	if j.campaign != nil {
		lines = slices.Clone(j.campaign.lines)
	}
	for i := 0; i < len(lines); i++ {
		for _, first := range w.Lines[lines[i]].Follows {
			if slices.Contains(shared.campaign.lines, first) {
				return true
			}
			if !slices.Contains(lines, first) {
				lines = append(lines, first)
			}
		}
	}
	return false
}

// forerunners lists the lines that a task's own lines follow.
func (w *Work) forerunners(t *task) []int {
	if t.job.line == none {
		return nil
	}
	follows := slices.Clone(w.Lines[t.job.line].Follows)
	for _, line := range w.linesOf(t) {
		follows = append(follows, w.Lines[line].Follows...)
	}
	slices.Sort(follows)
	return slices.Compact(follows)
}

// Stranded returns a conflict for each carried task that has not begun and follows an order that
// is no longer planned, or has no size that keeps its limits.
func (w *Work) Stranded() []opening.Conflict {
	conflicts := slices.Clone(w.misfits)
	for _, t := range w.tasks[:len(w.state.Tasks)] {
		reason := w.lostForerunner(w.forerunners(t))
		if reason != "" && t.Previous.Start >= 0 && t.was.Status != model.Running && t.was.Status != model.Done {
			conflicts = append(conflicts, opening.Conflict{Task: t.id, Carried: true, Obstacle: solver.CannotFollow, Reason: reason})
		}
	}
	return conflicts
}

// addSuccessions makes the first tasks of each line wait for the deliveries of the lines that it follows.
func (w *Work) addSuccessions() {
	if !slices.ContainsFunc(w.Lines, func(l index.Line) bool { return l.Followed }) {
		return
	}
	deliveries, fed := map[int][]*link{}, map[*task]bool{}
	for _, l := range w.links {
		if l.line != none {
			deliveries[l.line] = append(deliveries[l.line], l)
		}
		if l.from != nil && l.to != nil && l.from.job == l.to.job && l.from.Keep != solver.Fixed && !l.CoProduct {
			fed[l.to] = true
		}
	}
	first := len(w.links)
	for _, t := range w.tasks {
		if t.Keep == solver.Fixed || fed[t] {
			continue
		}
		lines := w.forerunners(t)
		if len(lines) == 0 {
			continue
		}
		behind := w.behind(t, nil)
		for _, line := range lines {
			for _, l := range deliveries[line] {
				w.await(t, l, behind)
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for _, l := range w.links[first:] {
			if l.to.Keep == solver.Kept && (l.from.Keep < solver.Kept || l.from.Previous.End > l.to.Previous.Start) {
				loosen(l.to)
				changed = true
			}
		}
	}
}

func (w *Work) await(t *task, delivery *link, behind map[*task]bool) {
	switch source := delivery.from; {
	case source == nil:
		t.holdUntil(delivery.Arrives)
	case source.ended():
	case behind[source]:
		w.misfit(t, "It would feed the order that it has to follow.")
	default:
		w.addPrecedence(source, t, false)
	}
}

func (t *task) ended() bool { return t.Keep == solver.Fixed && t.Previous.End <= 0 }

func (w *Work) addPrecedence(from, to *task, holds bool) {
	l := &link{from: from, to: to, line: none, product: none, number: len(w.links), Link: solver.Link{
		From: from.number, To: to.number, Line: none, After: true, Holds: holds, Previous: solver.Passage{Bin: none},
	}}
	w.links, w.Problem.Links = append(w.links, l), append(w.Problem.Links, l.Link)
	from.followers = append(from.followers, to)
}

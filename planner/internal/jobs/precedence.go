package jobs

import "slices"

// behind returns a task and all that have to start after it, so that it cannot wait for them.
// The drafted tasks are those that are in no job yet.
func (w *Work) behind(first *task, drafted []*task) map[*task]bool {
	seen, inCast := map[*task]bool{}, map[*task]bool{}
	for queue := []*task{first}; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		if t == nil || seen[t] {
			continue
		}
		seen[t] = true
		queue = append(queue, slices.Concat(t.siblings, t.followers)...)
		for _, l := range t.out {
			queue = append(queue, l.to)
		}
		if w.isCast(t) && !inCast[t] {
			for _, later := range w.castAfter(t, drafted) {
				inCast[later], queue = true, append(queue, later)
			}
		}
	}
	return seen
}

// castAfter returns the lots that run back to back after a task or, before the sequences are formed, may come to.
func (w *Work) castAfter(t *task, drafted []*task) []*task {
	if t.Cast > 0 {
		return slices.DeleteFunc(slices.Clone(w.tasks[t.number+1:]), func(other *task) bool { return other.Cast != t.Cast })
	}
	var tasks []*task
	for _, j := range w.jobs {
		if j.campaign != nil || t.job.campaign != nil || w.orderOf(j.line) == w.orderOf(t.job.line) {
			tasks = append(tasks, j.splits[0].tasks...)
		}
	}
	tasks = append(tasks, drafted...)
	later := slices.DeleteFunc(slices.Clone(tasks[slices.Index(tasks, t)+1:]), func(other *task) bool { return !w.isCast(other) })
	if slices.Contains(drafted, t) {
		// The later lots of its draft may not have their own place in the cast yet.
		for _, other := range drafted {
			if other.Lot > t.Lot || other.Lot == t.Lot && t.feedsStepOf(other) {
				later = append(later, other)
			}
		}
	}
	return later
}

// feedsStepOf reports that a task feeds another, or some other lot of that step.
func (t *task) feedsStepOf(other *task) bool {
	return slices.ContainsFunc(t.out, func(l *link) bool {
		return l.to != nil && !l.CoProduct && l.to.product == other.product && l.to.step == other.step
	})
}

// orderOf returns the name of a line's order, or blank for none.
func (w *Work) orderOf(line int) string {
	if line == none {
		return ""
	}
	return w.Lines[line].Name
}

package permutation

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// Temperatures are in typical operations, and a step takes out up to mostRemoved jobs. They were measured on
// flow shops with changeovers.
const insertHot, insertCold, mostRemoved = 0.15, 0.02, 4

// inserter takes a few jobs out and puts each back where it fits best (the iterated greedy of Ruiz and
// Stützle). Heads and tails at each cut price all places in one pass, as Taillard showed.
type inserter struct {
	*Line
	now, kept, best order
	// steps has those of each job in its present choices, and options each operation's choices.
	steps   [][]step
	options [][]option
	// heads has a row of machines after each number of first jobs, and tails before each number of last ones.
	// The first knownHeads and knownTails rows are up to date.
	heads, tails           []edge
	knownHeads, knownTails int
	removed                []int32
	work                   int

	// These are for the job that is being put back: the cut in hand, and the choices on the way and at best.
	head, tail     []edge
	trying, chosen []int32
	bound          int32
	nodes          int
}

func newInserter(l *Line) *inserter {
	rows := (len(l.jobs) + 1) * len(l.opening)
	in := &inserter{
		Line: l, steps: make([][]step, len(l.jobs)), options: l.options(),
		heads: make([]edge, rows), tails: make([]edge, rows), trying: make([]int32, l.shop.Movable), chosen: make([]int32, l.shop.Movable),
	}
	copy(in.heads, l.opening)
	return in
}

func (in *inserter) restart(from *order) {
	in.now.set(from)
	in.kept.set(from)
	in.best.set(from)
	in.knownHeads, in.knownTails = 1, 1
	for job := range in.steps {
		in.steps[job] = in.stepsOf(in.steps[job][:0], int32(job), from.choices)
	}
}

func (in *inserter) walk(th *runner.Thread, share float64) *order {
	temperature := in.shop.MeanMinutes * runner.Cooled(insertHot, insertCold, share)
	for going := true; going; going = th.Tick(in.work) {
		in.work = 100
		in.step(th, in.kept.length+int32(th.Allowance(temperature)))
	}
	return &in.best
}

// step rebuilds part of the order, and keeps the result unless it is longer than a limit.
func (in *inserter) step(th *runner.Thread, limit int32) {
	count := min(len(in.jobs), 1+th.Below(mostRemoved))
	at, apart := th.Below(len(in.jobs)), th.Below(2) == 0
	in.removed = in.removed[:0]
	for range count {
		if apart {
			at = th.Below(len(in.now.jobs))
		}
		at = min(at, len(in.now.jobs)-1)
		in.removed = append(in.removed, in.now.jobs[at])
		in.now.jobs = slices.Delete(in.now.jobs, at, at+1)
		in.changedAt(at, at)
	}
	th.Shuffle(in.removed)
	barred := -1
	if count == 1 && !in.flexible {
		barred = at
	}
	for _, job := range in.removed {
		if !in.insert(th, job, barred, limit) {
			in.restore()
			return
		}
	}
	in.kept.set(&in.now)
	if in.now.length < in.best.length {
		in.best.set(&in.now)
	}
}

// changedAt forgets the heads behind one place and the tails before another.
func (in *inserter) changedAt(from, to int) {
	in.knownHeads, in.knownTails = min(in.knownHeads, from+1), min(in.knownTails, len(in.now.jobs)-to+1)
}

func (in *inserter) restore() {
	now, kept := in.now.jobs, in.kept.jobs
	from, to := 0, len(now)
	for from < len(now) && now[from] == kept[from] {
		from++
	}
	for to > from && now[to-1] == kept[to-1+len(kept)-len(now)] {
		to--
	}
	for i, job := range now {
		if in.flexible && slices.Contains(in.removed, job) {
			from, to = min(from, i), max(to, i+1)
		}
	}
	in.changedAt(from, to)
	in.now.set(&in.kept)
	for _, job := range in.removed {
		in.steps[job] = in.stepsOf(in.steps[job][:0], job, in.now.choices)
	}
	in.work += len(in.now.choices) / 4
}

func (in *inserter) row(rows []edge, i int) []edge { return rows[i*len(in.opening):][:len(in.opening)] }

func (in *inserter) findEdges() {
	jobs := in.now.jobs
	for ; in.knownHeads <= len(jobs); in.knownHeads++ {
		row := in.row(in.heads, in.knownHeads)
		copy(row, in.row(in.heads, in.knownHeads-1))
		in.forwards(in.steps[jobs[in.knownHeads-1]], row)
		in.work += 6 * len(row)
	}
	for ; in.knownTails <= len(jobs); in.knownTails++ {
		row := in.row(in.tails, in.knownTails)
		copy(row, in.row(in.tails, in.knownTails-1))
		in.backwards(in.steps[jobs[len(jobs)-in.knownTails]], row)
		in.work += 6 * len(row)
	}
}

// insert puts a job where the longest path through it is shortest. It reports false if the order is then
// longer than a limit.
func (in *inserter) insert(th *runner.Thread, job int32, barred int, limit int32) bool {
	in.findEdges()
	count, ops, best := len(in.now.jobs), in.jobs[job], -1
	in.bound = limit + 1
	// Ties go to the first place that is tried, so that is a random one.
	at := th.Below(count + 1)
	for range count + 1 {
		if at++; at > count {
			at = 0
		}
		if at == barred {
			continue
		}
		bound := in.bound
		in.head, in.tail, in.nodes = in.row(in.heads, at), in.row(in.tails, count-at), 0
		in.branch(ops, 0, 0, 0, 0)
		in.work += 6 * in.nodes
		if in.bound < bound {
			best = at
		}
	}
	if best < 0 {
		return false
	}
	for i, v := range ops {
		in.now.choices[v] = in.chosen[i]
	}
	in.steps[job] = in.stepsOf(in.steps[job][:0], job, in.now.choices)
	in.now.jobs = slices.Insert(in.now.jobs, best, job)
	in.changedAt(best, best+1)
	in.now.length = in.lengthAt(best, job)
	return in.now.length <= limit
}

// lengthAt is the makespan, given the heads before a job's place and the tails behind it.
func (in *inserter) lengthAt(at int, job int32) int32 {
	heads, tails := in.row(in.heads, at+1), in.row(in.tails, len(in.now.jobs)-at-1)
	copy(heads, in.row(in.heads, at))
	in.forwards(in.steps[job], heads)
	in.knownHeads = at + 2
	length := int32(0)
	for m := range heads {
		length = max(length, heads[m].length+tails[m].tail(heads[m].family))
	}
	return length
}

// branch chooses machines from an operation on. The job starts at start, and has come as far as offset
// after it. The longest path that leaves it is through longer than start.
func (in *inserter) branch(ops []int32, i int, start, offset, through int32) {
	const mostNodes = 400
	for ; i < len(ops); i++ {
		options := in.options[ops[i]]
		if len(options) > 1 {
			for k := 0; k < len(options) && in.nodes < mostNodes; k++ {
				if s, o, t := in.take(&options[k], start, offset, through); s+t < in.bound {
					in.trying[i] = options[k].choice
					in.branch(ops, i+1, s, o, t)
				}
			}
			return
		}
		start, offset, through = in.take(&options[0], start, offset, through)
		if start+through >= in.bound {
			return
		}
		in.trying[i] = 0
	}
	in.bound = start + through
	copy(in.chosen, in.trying[:len(ops)])
}

func (in *inserter) take(o *option, start, offset, through int32) (_, _, _ int32) {
	in.nodes++
	head := &in.head[o.Machine]
	free := head.length + o.Mode.SetupAfter(head.family)
	offset += o.wait
	if in.NoWait {
		start = max(start, free-offset)
	} else {
		offset = max(offset, free)
	}
	offset += o.Minutes
	return start, offset, max(through, offset+max(o.rest, in.tail[o.Machine].tail(o.family)))
}

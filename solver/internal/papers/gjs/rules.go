package gjs

// rule resolves a conflict. The first six are those of table 2.
type rule uint8

const (
	earliestCompletion rule = iota
	earliestStart
	longestWait
	longestRemaining
	longestJob
	random
	// earliestDue joins them when the objective looks at due times, which the paper's does not.
	earliestDue
)

// rules returns those that suit the objective, the likeliest to do well alone first.
func (l *layout) rules() []rule {
	all := []rule{earliestDue, earliestStart, earliestCompletion, longestWait, longestRemaining, longestJob, random}
	if l.makespan {
		return all[1:]
	}
	return all
}

// window is the rule of one time window. Its seed draws an order of the jobs, which is the random
// rule and breaks the ties of the others. With a seed of 0 the more urgent class wins.
type window struct {
	rule rule
	seed uint64
}

// priority is least for the candidate that the window's rule prefers.
func (w window) priority(c *candidate, k *class) int64 {
	var key int
	switch w.rule {
	case earliestCompletion:
		key = c.slot.End
	case earliestStart:
		key = c.slot.Start
	case longestWait:
		key = c.ready - c.slot.Start
	case longestRemaining:
		key = -k.remaining
	case longestJob:
		key = -k.total
	case earliestDue:
		key = k.due
	}
	// Multiply-shift hashing gives a job the same rank at each of its steps.
	const tieBits = 16
	return int64(key)<<tieBits + int64(w.seed*k.lot>>(64-tieBits))
}

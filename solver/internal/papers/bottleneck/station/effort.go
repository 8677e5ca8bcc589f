package station

// Effort bounds a search by its own count of work, so that the result does not depend on the
// clock unless time runs out.
type Effort struct {
	Used, Limit int
	// Late is asked now and then, and ends the search.
	Late func() bool

	asked int
}

// spend counts work and reports whether more may follow.
func (e *Effort) spend(work int) bool {
	const between = 20_000
	e.Used += work
	if e.Used-e.asked > between {
		e.asked = e.Used
		if e.Late() {
			e.Limit = 0
		}
	}
	return e.left() > 0
}

func (e *Effort) left() int { return e.Limit - e.Used }

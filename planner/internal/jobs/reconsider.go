package jobs

// mostRestarts bounds how often a line that was given up starts again for more stock.
const mostRestarts = 3

// stockSeen is the stock that a line was tried with.
type stockSeen struct {
	// free is what was left of each of its materials. It is never changed, since makers share it.
	free     map[int]float64
	restarts int
}

// stockFor returns what is free now of all that a line can be made from.
func (w *Work) stockFor(line int) stockSeen {
	seen := stockSeen{free: map[int]float64{}}
	for _, stage := range w.newCutter(&job{line: line}, w.Lines[line].Makes, w.tried[line].cut).stages {
		seen.free[stage.material] = w.stock.free(stage.material)
	}
	return seen
}

// reconsider starts a line that has been given up again, if a more urgent one has left it more stock
// since its last try, or if a late delivery could stand in for a shared lot that cannot be made.
func (w *Work) reconsider(line int) {
	tried := &w.tried[line]
	if w.refused[line] != "" && !tried.cut.patient && w.awaitsDelivery() {
		tried.cut.patient, w.refused[line] = true, ""
	}
	if tried.reason == "" && !tried.cut.oneSource || tried.untried || tried.settled {
		return
	}
	now := w.stockFor(line)
	now.restarts = tried.seen.restarts
	switch {
	case tried.reason == "":
		tried.seen = now
	case now.exceeds(tried.seen) && now.restarts < mostRestarts:
		now.restarts++
		*tried = attempts{seen: now}
	}
}

func (s stockSeen) exceeds(other stockSeen) bool {
	for material, free := range s.free {
		if free > other.free[material]+noise {
			return true
		}
	}
	return false
}

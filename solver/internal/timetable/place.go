package timetable

import "github.com/rollplan/rollplan/solver/internal/model"

// Wish steers the placing of one task.
type Wish struct {
	// Mode is the mode to take, or none for the one that ends first.
	Mode int32
	// Hold is a time before which the run does not start.
	Hold int32
}

// limit is what has been learned about a task while its block is placed.
type limit struct {
	start, end, leave int
	// drawnUntil is how long its lot is known to need its bin.
	drawnUntil int
	mode       int
	quantity   float64
	allowance  allowance
	last       push
}

// Place books a block whose Before blocks are placed, and reports whether it found room.
// The result depends only on the timetable and the wishes, which are by task.
func (tt *Timetable) Place(block int, wishes []Wish) bool {
	b := &tt.Blocks[block]
	mark := tt.Mark()
	tt.obstacle = model.Unplaced{Task: none}
	tt.lengthened = tt.lengthened[:0]
	tt.startOver(b, wishes)
	if !tt.fit(b) {
		return false
	}
	if !b.varies || !tt.trimAllowances(b, wishes) {
		return true
	}
	tt.Undo(mark)
	if tt.fit(b) {
		return true
	}
	tt.startOver(b, wishes)
	return tt.fit(b)
}

func (tt *Timetable) startOver(b *Block, wishes []Wish) {
	for _, t := range b.Tasks {
		lim := tt.resetLimit(t, wishes[t])
		if tt.tasks[t].varies {
			lim.allowance = tt.guess(t, lim.mode)
		} else {
			lim.allowance = allowance{yield: tt.tasks[t].bestYield}
		}
	}
}

func (tt *Timetable) resetLimit(t int, wish Wish) *limit {
	info, lim := &tt.tasks[t], &tt.limits[t]
	task := &tt.Problem.Tasks[t]
	lim.start, lim.end = max(0, task.Release, int(wish.Hold)), task.MinEnd
	lim.leave, lim.drawnUntil = 0, 0
	lim.mode = int(wish.Mode)
	clear(tt.notBefore[info.firstMode : info.firstMode+len(info.modes)])
	return lim
}

// trimAllowances prepares to place a block again on the same machines, without the allowances for
// setups that did not happen. It reports whether there were any.
func (tt *Timetable) trimAllowances(b *Block, wishes []Wish) bool {
	spare := false
	for _, t := range b.Tasks {
		spare = spare || tt.overdraws(t, &tt.at[t]) < -tolerance
	}
	if spare {
		for _, t := range b.Tasks {
			tt.resetLimit(t, Wish{int32(tt.at[t].mode), wishes[t].Hold}).allowance = tt.at[t].allowance()
		}
	}
	return spare
}

// fit places the tasks of a block in turn, going back to one whenever it has to move.
// Limits only ever tighten, so it ends.
func (tt *Timetable) fit(b *Block) bool {
	tt.marks = append(tt.marks[:0], tt.Mark())
	tt.sizeLots(b)
	retries := tt.retryLimitFor(b)
	for rank := 0; rank < len(b.Tasks); {
		t := b.Tasks[rank]
		tt.placings++
		s, resize := tt.placeTask(t)
		if s.kind != satisfied {
			tt.accelerate(t, &s, &retries)
		}
		switch {
		case resize:
			tt.sizeLots(b)
			rank = 0
		case s.kind == satisfied:
			rank++
			tt.marks = append(tt.marks[:rank], tt.Mark())
			continue
		case tt.tighten(t, s) && tt.mayRetry(&retries, s.time, rank-tt.tasks[s.task].rank):
			rank = tt.tasks[s.task].rank
		default:
			tt.explain(t, s)
			tt.Undo(tt.marks[0])
			return false
		}
		tt.Undo(tt.marks[rank])
	}
	return true
}

// tighten tightens the limits of the violating task, and reports false if it cannot move.
func (tt *Timetable) tighten(t int, s violation) bool {
	if s.task == none || tt.BlockOf[s.task] != tt.BlockOf[t] || !tt.placed(s.task) {
		return false
	}
	lim := &tt.limits[s.task]
	start := &tt.notBefore[tt.tasks[s.task].firstMode+tt.at[s.task].mode]
	switch s.kind {
	case startLater:
		*start = max(s.time, tt.at[s.task].start+1)
	case endLater:
		lim.end = s.time
	case leaveLater:
		lim.leave = s.time
	case keepBinLonger:
		lim.drawnUntil = s.time
	default:
		*start = forever
	}
	return true
}

// placeTask books a task in its best slot. The caller undoes what is left of a failed attempt.
// It asks for a resize if the task draws more than its sources were sized for.
func (tt *Timetable) placeTask(t int) (s violation, resize bool) {
	info := &tt.tasks[t]
	if info.coupled {
		tt.releaseSources(t)
	}
	var best slot
	if refusal, ok := tt.chooseSlot(t, &best); !ok {
		return refusal, false
	}
	if info.varies && tt.overdraws(t, &best.booking) > tolerance {
		a, needed := &tt.limits[t].allowance, best.allowance()
		a.yield, a.waste = min(a.yield, needed.yield), max(a.waste, needed.waste)
		return violation{}, true
	}
	if s = tt.checkCast(t, &best.booking); s.kind != satisfied {
		return s, false
	}
	if s = tt.checkLoad(t, &best); s.kind != satisfied {
		return s, false
	}
	tt.occupy(t, &best)
	if info.coupled {
		s = tt.checkInputs(t, &tt.at[t], true)
	}
	if s.kind == satisfied && info.stores {
		s = tt.storeOutputs(t)
	}
	return s, false
}

// chooseSlot finds the mode in which a task is likely to end first; among equals, the one with the
// least setup, and then the least idle time before it. If there is none, the violation names a source
// that might do better on another machine.
func (tt *Timetable) chooseSlot(t int, best *slot) (violation, bool) {
	info, wished := &tt.tasks[t], tt.limits[t].mode
	refusal := violation{kind: infeasible, task: none, link: none}
	bestEnd, bestIdle := forever, 0
	var s slot
	for _, k := range info.allowed {
		if wished != none && k != wished || info.castAfter != none && info.modes[k].Machine != tt.at[info.castAfter].spec.Machine {
			continue
		}
		if !tt.earliest(t, k, bestEnd, &s) {
			continue
		}
		end := s.end
		if info.coupled && wished == none && len(info.allowed) > 1 {
			v := tt.checkInputs(t, &s.booking, false)
			if v.kind == infeasible {
				refusal = v
				continue
			}
			end = tt.endUnder(v, t, &s)
		}
		idle := tt.idleBefore(&s)
		if end < bestEnd || end == bestEnd && (s.setup < best.setup || s.setup == best.setup && idle < bestIdle) {
			*best, bestEnd, bestIdle = s, end, idle
		}
	}
	if bestEnd == forever && refusal.task == none && info.castAfter != none {
		refusal.task = info.castAfter
	}
	return refusal, bestEnd < forever
}

// endUnder estimates the end of a slot once a violation has been met.
func (tt *Timetable) endUnder(v violation, t int, s *slot) int {
	switch {
	case v.kind != startLater:
		return s.end
	case v.task == t:
		return s.end + v.time - s.start
	}
	source := &tt.at[v.task]
	if s.spec.overlaps {
		return max(s.end, v.time+max(source.minutes, s.drawing()))
	}
	return max(s.end, v.time+source.minutes+s.minutes)
}

func (tt *Timetable) idleBefore(s *slot) int {
	if s.position == 0 {
		return s.begin
	}
	return s.begin - tt.at[tt.queues[s.spec.Machine][s.position-1]].leave
}

// fail notes what stood in a task's way, in case nothing else works. It returns false.
func (tt *Timetable) fail(t int, obstacle model.Obstacle, link int) bool {
	tt.obstacle = model.Unplaced{Task: t, Obstacle: obstacle, Link: link}
	return false
}

// explain settles the obstacle of a block that has been given up at task t.
func (tt *Timetable) explain(t int, s violation) {
	switch {
	case s.kind == startLater && s.link != none && !tt.Problem.Links[s.link].Holds:
		tt.fail(t, model.BinTooSmall, s.link)
	case s.kind != infeasible:
		tt.fail(t, model.CannotFollow, s.link)
	case len(tt.tasks[t].allowed) == 0:
		tt.obstacle = tt.tasks[t].obstacle
	case tt.obstacle.Task == none:
		tt.fail(t, model.NoTime, none)
	}
}

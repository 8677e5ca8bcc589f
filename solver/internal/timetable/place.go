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
	mode              int
	quantity          float64
	allowance         allowance
	last              push
}

// Place books a block whose Before blocks are placed, and reports whether it found room.
// The result depends only on the timetable and the wishes, which are by task.
func (tt *Timetable) Place(block int, wishes []Wish) bool {
	b := &tt.Blocks[block]
	mark := tt.Mark()
	tt.obstacle = model.Unplaced{Task: none}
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
	lim.start, lim.end, lim.leave = max(0, tt.Problem.Tasks[t].Release, int(wish.Hold)), 0, 0
	lim.mode = int(wish.Mode)
	clear(tt.notBefore[info.firstMode : info.firstMode+len(info.ways)])
	return lim
}

// trimAllowances prepares to place a block again on the same machines, without the allowances for
// setups that did not happen. It reports whether there were any.
func (tt *Timetable) trimAllowances(b *Block, wishes []Wish) bool {
	spare := false
	for _, t := range b.Tasks {
		spare = spare || tt.overdraws(t, &tt.at[t]) < -crumb
	}
	if spare {
		for _, t := range b.Tasks {
			tt.resetLimit(t, Wish{int32(tt.at[t].mode), wishes[t].Hold}).allowance = tt.at[t].allowance()
		}
	}
	return spare
}

// fit places the tasks of a block in turn, going back to one whenever it has to give way.
// Limits only ever tighten, so it ends.
func (tt *Timetable) fit(b *Block) bool {
	tt.marks = append(tt.marks[:0], tt.Mark())
	tt.sizeLots(b)
	patience := tt.patienceFor(b)
	for rank := 0; rank < len(b.Tasks); {
		t := b.Tasks[rank]
		tt.placings++
		s, resize := tt.placeTask(t)
		if s.kind != easy {
			tt.hurry(t, &s, &patience)
		}
		switch {
		case resize:
			tt.sizeLots(b)
			rank = 0
		case s.kind == easy:
			rank++
			tt.marks = append(tt.marks[:rank], tt.Mark())
			continue
		case tt.giveWay(t, s) && patience.allows(s.time, rank-tt.tasks[s.task].rank):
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

// giveWay tightens the limits of the strained task, and reports false if it has none to give.
func (tt *Timetable) giveWay(t int, s strain) bool {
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
	default:
		*start = forever
	}
	return true
}

// placeTask books a task in its best slot. The caller undoes what is left of a failed attempt.
// It asks for a resize if the task draws more than its sources were sized for.
func (tt *Timetable) placeTask(t int) (s strain, resize bool) {
	info := &tt.tasks[t]
	if info.tied {
		tt.releaseSources(t)
	}
	var best slot
	if refusal, ok := tt.chooseSlot(t, &best); !ok {
		return refusal, false
	}
	if info.varies && tt.overdraws(t, &best.booking) > crumb {
		a, needed := &tt.limits[t].allowance, best.allowance()
		a.yield, a.waste = min(a.yield, needed.yield), max(a.waste, needed.waste)
		return strain{}, true
	}
	if s = tt.tieCast(t, &best.booking); s.kind != easy {
		return s, false
	}
	if s = tt.tieLoad(t, &best); s.kind != easy {
		return s, false
	}
	tt.occupy(t, &best)
	if info.tied {
		s = tt.tieInputs(t, &tt.at[t], true)
	}
	if s.kind == easy && info.parks {
		s = tt.parkOutputs(t)
	}
	return s, false
}

// chooseSlot finds the mode in which a task is likely to end first; among equals, the one with the
// least setup, and then the least idle time before it. If there is none, the strain names a source
// that might do better on another machine.
func (tt *Timetable) chooseSlot(t int, best *slot) (strain, bool) {
	info, wished := &tt.tasks[t], tt.limits[t].mode
	refusal := strain{kind: broken, task: none, link: none}
	bestEnd, bestIdle := forever, 0
	var s slot
	for _, k := range info.allowed {
		if wished != none && k != wished || info.castAfter != none && info.ways[k].Machine != tt.at[info.castAfter].way.Machine {
			continue
		}
		if !tt.earliest(t, k, bestEnd, &s) {
			continue
		}
		end := s.end
		if info.tied && wished == none && len(info.allowed) > 1 {
			tie := tt.tieInputs(t, &s.booking, false)
			if tie.kind == broken {
				refusal = tie
				continue
			}
			end = tt.endUnder(tie, t, &s)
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

// endUnder estimates the end of a slot once a strain has been met.
func (tt *Timetable) endUnder(tie strain, t int, s *slot) int {
	switch {
	case tie.kind != startLater:
		return s.end
	case tie.task == t:
		return s.end + tie.time - s.start
	}
	source := &tt.at[tie.task]
	if overlaps(s.way) {
		return max(s.end, tie.time+max(source.minutes, s.drawing()))
	}
	return max(s.end, tie.time+source.minutes+s.minutes)
}

func (tt *Timetable) idleBefore(s *slot) int {
	if s.position == 0 {
		return s.begin
	}
	return s.begin - tt.at[tt.queues[s.way.Machine][s.position-1]].leave
}

// fail notes what stood in a task's way, in case nothing else works. It returns false.
func (tt *Timetable) fail(t int, obstacle model.Obstacle, link int) bool {
	tt.obstacle = model.Unplaced{Task: t, Obstacle: obstacle, Link: link}
	return false
}

// explain settles the obstacle of a block that has been given up at task t.
func (tt *Timetable) explain(t int, s strain) {
	switch {
	case s.kind == startLater && s.link != none:
		tt.fail(t, model.BinTooSmall, s.link)
	case s.kind != broken:
		tt.fail(t, model.CannotFollow, s.link)
	case len(tt.tasks[t].allowed) == 0:
		tt.obstacle = tt.tasks[t].stuck
	case tt.obstacle.Task == none:
		tt.fail(t, model.NoTime, none)
	}
}

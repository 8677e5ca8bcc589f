package timetable

// patience tells when pushing has become a chase: past all other work, one place is like another,
// or with calendars one week is.
type patience struct {
	beyond, tries, work int
	// furthest is the highest rank that has been tried, and stride the longest hurried push.
	furthest, stride int
}

func (tt *Timetable) patienceFor(b *Block) patience {
	p := patience{beyond: tt.latest, work: 50_000 + 1000*len(b.Tasks), stride: forever / 4}
	for _, t := range b.Tasks {
		p.beyond, tt.limits[t].last = max(p.beyond, tt.limits[t].start), push{}
	}
	p.beyond += b.reach
	if b.pauses {
		const fortnight = 14 * 24 * 60
		p.beyond, p.tries = p.beyond+fortnight, 100+10*len(b.Tasks)
		p.stride = 4 * 60
	}
	return p
}

func (p *patience) allows(time, undone int) bool {
	if p.work -= 1 + undone; time > p.beyond {
		p.tries--
	}
	return p.work >= 0 && p.tries >= 0
}

// push is a strain as the task that caused it remembers it.
type push struct {
	task, minutes, furthest int
	repeats                 int
}

// hurry lengthens a push that task t has asked for again and again with no progress between.
// Everything then moves along together, and nothing changes until it reaches other surroundings.
func (tt *Timetable) hurry(t int, s *strain, p *patience) {
	if s.task == none || s.kind == broken {
		return
	}
	now := tt.at[s.task].start
	if s.kind != startLater {
		now = tt.at[s.task].end
	}
	p.furthest = max(p.furthest, tt.tasks[t].rank)
	last := &tt.limits[t].last
	if this := (push{s.task, s.time - now, p.furthest, last.repeats}); this != *last {
		*last = this
		last.repeats = 0
		return
	}
	const unhurried = 4
	if last.repeats++; last.repeats > unhurried {
		s.time += min(p.stride, max(1, last.minutes)<<min(20, last.repeats-unhurried))
	}
}

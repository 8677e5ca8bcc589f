package timetable

// The limits on retries trade the time to give up on a block against missing a rare place for it.
const (
	// A block may cost this many placings, and so many more for each of its tasks.
	placingsPerBlock, placingsPerTask = 10_000, 300
	// With calendars, a block is tried for this long after all other work, and this often beyond that.
	calendarPeriod                      = 7 * 24 * 60
	lateTriesPerBlock, lateTriesPerTask = 30, 5
	// longestStride keeps a lengthened push from skipping a shift.
	longestStride = 4 * 60
	// plainPushes is how often a push repeats before it is lengthened.
	plainPushes = 4
	// interruptEvery is the number of placings that are taken back between two looks at Interrupt.
	interruptEvery = 1024
)

// retryLimit ends the pushing of a block that never fits. After all other work one time is like
// another, or with calendars one week is, so further pushes would only repeat themselves.
type retryLimit struct {
	// lateTries is how many more pushes may go past the time late.
	late, lateTries int
	// placings is what is left to spend, and unchecked what has been spent since the last look at Interrupt.
	placings, unchecked int
	// furthest is the highest rank that has been tried, and stride the longest lengthened push.
	furthest, stride int
}

func (tt *Timetable) retryLimitFor(b *Block) retryLimit {
	r := retryLimit{late: tt.latest, placings: placingsPerBlock + placingsPerTask*len(b.Tasks), stride: forever / 4}
	for _, t := range b.Tasks {
		lim := &tt.limits[t]
		r.late = max(r.late, lim.start, lim.end, tt.arrival(t))
		lim.last = push{}
	}
	r.late += b.span
	if b.pauses {
		r.late += calendarPeriod
		r.lateTries = lateTriesPerBlock + lateTriesPerTask*len(b.Tasks)
		r.stride = longestStride
	}
	return r
}

// arrival is when the last of a task's stock is there.
func (l *Layout) arrival(t int) int {
	at := 0
	for _, i := range l.tasks[t].in {
		at = max(at, l.Problem.Links[i].Arrives)
	}
	return at
}

// mayRetry accounts for a push to a time that takes back so many tasks.
func (tt *Timetable) mayRetry(r *retryLimit, time, undone int) bool {
	r.placings -= 1 + undone
	r.unchecked += 1 + undone
	if time > r.late {
		r.lateTries--
	}
	if r.unchecked >= interruptEvery {
		r.unchecked = 0
		if tt.interrupted() {
			return false
		}
	}
	return r.placings >= 0 && r.lateTries >= 0
}

func (l *Layout) interrupted() bool { return l.Interrupt != nil && l.Interrupt() }

// push is the last violation that a task has caused.
type push struct {
	task, minutes, furthest int
	repeats                 int
}

// accelerate lengthens a push that task t has asked for again and again with no progress between.
// The whole block then moves along together, and nothing changes until it meets other bookings.
func (tt *Timetable) accelerate(t int, v *violation, r *retryLimit) {
	if v.task == none || v.kind == infeasible || v.kind == keepBinLonger {
		return
	}
	now := tt.at[v.task].start
	if v.kind != startLater {
		now = tt.at[v.task].end
	}
	r.furthest = max(r.furthest, tt.tasks[t].rank)
	last := &tt.limits[t].last
	this := push{v.task, v.time - now, r.furthest, last.repeats}
	if this != *last {
		*last = this
		last.repeats = 0
		return
	}
	last.repeats++
	if last.repeats > plainPushes {
		v.time += min(r.stride, max(1, last.minutes)<<min(20, last.repeats-plainPushes))
	}
}

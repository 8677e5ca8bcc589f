package jobshop

// several in place of an operation says that a Link's arcs must be read from the shop.
const several = -1

// Link is what an operation waits for in one direction. Most wait for one operation or one date,
// which the link holds in place.
type Link struct {
	job, lag int32
	// Machine is the neighbour on the machine. A number of Ops or more stands for the machine's end.
	Machine int32
	Time    int32
}

// Side is the graph read forwards or backwards.
type Side struct {
	Links []Link
	// Length is the longest path up to and including each operation: forwards its end,
	// backwards its time and tail.
	Length []int32
	arcs   [][]Arc
}

// newSide adds a node for each machine's end, and a last one of length 0 for dates to hang on.
func newSide(arcs [][]Arc, dates []int32, machines int) Side {
	nodes := len(arcs) + machines + 1
	s := Side{make([]Link, nodes), make([]int32, nodes), arcs}
	for v, list := range arcs {
		switch {
		case len(list) == 0:
			s.Links[v] = Link{job: int32(nodes - 1), lag: dates[v]}
		case len(list) == 1 && dates[v] <= dates[list[0].Op]:
			s.Links[v] = Link{job: list[0].Op, lag: list[0].Lag}
		default:
			s.Links[v] = Link{job: several, lag: dates[v]}
		}
	}
	return s
}

// Job is the longest path that reaches an operation other than through its machine.
func (s *Side) Job(v int32) int32 {
	l := &s.Links[v]
	if l.job != several {
		return s.Length[l.job] + l.lag
	}
	length := l.lag
	for _, a := range s.arcs[v] {
		length = max(length, s.Length[a.Op]+a.Lag)
	}
	return length
}

func (s *Side) forwards(order []int32) {
	links := s.Links
	length := s.Length[:len(links)]
	for _, v := range order {
		l := &links[v]
		if job := uint(l.job); job < uint(len(length)) {
			length[v] = max(length[job]+l.lag, length[l.Machine]) + l.Time
		} else {
			length[v] = max(s.Job(v), length[l.Machine]) + l.Time
		}
	}
}

func (s *Side) backwards(order []int32) {
	links := s.Links
	length := s.Length[:len(links)]
	for i := len(order) - 1; i >= 0; i-- {
		v := order[i]
		l := &links[v]
		if job := uint(l.job); job < uint(len(length)) {
			length[v] = max(length[job]+l.lag, length[l.Machine]) + l.Time
		} else {
			length[v] = max(s.Job(v), length[l.Machine]) + l.Time
		}
	}
}

// follows reports whether an operation waits directly for a marked one.
func (s *Side) follows(v int32, marked []bool) bool {
	l := &s.Links[v]
	if l.job != several {
		return marked[l.job] || marked[l.Machine]
	}
	for _, a := range s.arcs[v] {
		if marked[a.Op] {
			return true
		}
	}
	return marked[l.Machine]
}

// Tight is the operation, other than its machine neighbour, that makes v wait until a time; or -1.
func (s *Side) Tight(v, time int32) int32 {
	l := &s.Links[v]
	if l.job != several {
		if int(l.job) < len(s.arcs) && s.Length[l.job]+l.lag == time {
			return l.job
		}
		return -1
	}
	for _, a := range s.arcs[v] {
		if s.Length[a.Op]+a.Lag == time {
			return a.Op
		}
	}
	return -1
}

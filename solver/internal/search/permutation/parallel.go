package permutation

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/search/runner"
)

// These were measured on unlike parallel machines with changeovers. Temperatures are in typical operations.
const (
	stringsHot, stringsCold = 2.5, 0.32
	// A step takes a string of up to longestString jobs from each of up to mostStrings machines.
	mostStrings, longestString = 4, 3
	// A minute by which a machine fails to beat the best counts as overrunWeight minutes of work.
	overrunWeight = 5
)

// stringRemover searches a line of one stage. It takes strings of jobs from a few machines and puts each job
// back where it costs least (Christiaens and Vanden Berghe). Machines do not wait for each other, so each
// place is priced in constant time.
type stringRemover struct {
	*Line
	options [][]option
	// queues and lengths are by machine. kept has the queues of the machines that a step has touched, as they were.
	queues, kept [][]option
	lengths      []int32
	touched      []int32
	removed      []int32
	best         order
	work         int
}

func newStringRemover(l *Line) *stringRemover {
	machines := len(l.opening)
	return &stringRemover{
		Line: l, options: l.options(), queues: make([][]option, machines), kept: make([][]option, machines), lengths: make([]int32, machines),
	}
}

func (s *stringRemover) restart(from *order) {
	s.best.set(from)
	for _, job := range from.jobs {
		v := s.jobs[job][0]
		o := option{step: s.stepOf(v, from.choices[v]), job: job, choice: from.choices[v]}
		s.queues[o.Machine] = append(s.queues[o.Machine], o)
	}
	for m := range int32(len(s.queues)) {
		s.measure(m)
	}
}

func (s *stringRemover) measure(m int32) {
	length, family := s.opening[m].length, s.opening[m].family
	for i := range s.queues[m] {
		o := &s.queues[m][i]
		length, family = length+o.Mode.SetupAfter(family)+o.Minutes, o.family
	}
	s.lengths[m] = length
	s.work += 4 * len(s.queues[m])
}

// costOf is what a machine's length adds to the guide.
func (s *stringRemover) costOf(length int32) int {
	return int(length) + overrunWeight*int(max(0, length-s.best.length+1))
}

func (s *stringRemover) cost() (sum int) {
	for _, length := range s.lengths {
		sum += s.costOf(length)
	}
	return sum
}

func (s *stringRemover) walk(th *runner.Thread, share float64) *order {
	temperature := s.shop.MeanMinutes * runner.Cooled(stringsHot, stringsCold, share)
	for going := true; going; going = th.Tick(s.work) {
		s.work = 100
		limit := s.cost() + int(th.Allowance(temperature))
		s.ruin(th)
		if s.recreate(th, limit) {
			s.noteBest()
			continue
		}
		for _, m := range s.touched {
			s.queues[m], s.kept[m] = s.kept[m], s.queues[m]
			s.measure(m)
		}
	}
	return &s.best
}

func (s *stringRemover) touch(m int32) {
	if !slices.Contains(s.touched, m) {
		s.touched, s.kept[m] = append(s.touched, m), append(s.kept[m][:0], s.queues[m]...)
	}
}

// ruin goes from machine to machine, each time to one that is quick at a job that has been taken out.
func (s *stringRemover) ruin(th *runner.Thread) {
	s.touched, s.removed = s.touched[:0], s.removed[:0]
	m := int32(th.Below(len(s.queues)))
	if th.Below(2) == 0 {
		m = int32(slices.Index(s.lengths, slices.Max(s.lengths)))
	}
	for range 1 + th.Below(mostStrings) {
		if len(s.queues[m]) > 0 {
			s.touch(m)
			count := 1 + th.Below(min(longestString, len(s.queues[m])))
			from := th.Below(len(s.queues[m]) - count + 1)
			for _, o := range s.queues[m][from : from+count] {
				s.removed = append(s.removed, o.job)
			}
			s.queues[m] = slices.Delete(s.queues[m], from, from+count)
			s.measure(m)
		}
		if len(s.removed) > 0 {
			options := s.options[s.jobs[s.removed[th.Below(len(s.removed))]][0]]
			m = options[th.Below(1+th.Below(1+th.Below(len(options))))].Machine
		}
	}
	th.Shuffle(s.removed)
}

// recreate reports false if the cost passes a limit.
func (s *stringRemover) recreate(th *runner.Thread, limit int) bool {
	cost := s.cost()
	for _, job := range s.removed {
		cost += int(s.options[s.jobs[job][0]][0].Minutes)
	}
	for _, job := range s.removed {
		options := s.options[s.jobs[job][0]]
		cost -= int(options[0].Minutes)
		var best *option
		place, least := 0, limit-cost+1
		for k := 0; k < len(options) && int(options[k].Minutes) < least+int(s.shop.MeanMinutes); k++ {
			o := &options[k]
			at, added := s.cheapest(th, o)
			if rise := s.costOf(s.lengths[o.Machine]+added) - s.costOf(s.lengths[o.Machine]); rise < least {
				best, place, least = o, at, rise
			}
		}
		if best == nil {
			return false
		}
		s.touch(best.Machine)
		s.queues[best.Machine] = slices.Insert(s.queues[best.Machine], place, *best)
		s.measure(best.Machine)
		cost += least
	}
	return true
}

// cheapest returns the place on its machine at which an option adds least, and what it adds.
func (s *stringRemover) cheapest(th *runner.Thread, o *option) (place int, added int32) {
	queue, family := s.queues[o.Machine], s.opening[o.Machine].family
	// Overlooking a place now and then keeps a job from always going back to where it was.
	overlooked := th.Below(8 * (len(queue) + 1))
	added = 1 << 28
	for i := range len(queue) + 1 {
		setups := o.Mode.SetupAfter(family)
		if i < len(queue) {
			next := queue[i].Mode
			setups, family = setups+next.SetupAfter(o.family)-next.SetupAfter(family), queue[i].family
		}
		if setups < added && i != overlooked {
			place, added = i, setups
		}
	}
	s.work += 15 + 6*len(queue)
	return place, added + o.Minutes
}

func (s *stringRemover) noteBest() {
	length := slices.Max(s.lengths)
	if length >= s.best.length {
		return
	}
	s.best.jobs, s.best.length = s.best.jobs[:0], length
	for _, queue := range s.queues {
		for _, o := range queue {
			s.best.jobs, s.best.choices[s.jobs[o.job][0]] = append(s.best.jobs, o.job), o.choice
		}
	}
}

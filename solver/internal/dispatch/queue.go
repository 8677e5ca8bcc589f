package dispatch

import (
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/pq"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

const (
	// maxClasses bounds the work of one decision. Further kinds of work share classes.
	maxClasses = 128
	// A rule that reads the clock ranks a short queue whole at each decision. Of a longer one it
	// ranks the classes' heads, and the rest as often as rankedPerTask for each task booked allows.
	shortQueue, rankedPerTask = 64, 24
)

// queue is the work in front of one machine. Items are operations, tagged with their choice.
// Those that another machine has taken are dropped when they surface.
type queue struct {
	// arriving is keyed by the time of arrival.
	arriving pq.Queue
	// classes are keyed by priority. The tasks of a class need the same setup and tools, so that
	// its head speaks for them all.
	classes []pq.Queue
	classOf map[needs]int
	// wake is the time of the next decision, and allowance how many tasks may be ranked at it.
	wake, allowance        int
	meanMinutes, meanSetup float64
}

type needs struct{ family, tools int }

func newQueues(s *shop.Shop) []queue {
	queues := make([]queue, len(s.Problem.Machines))
	count, family := make([]float64, len(queues)), slices.Clone(s.Family)
	changes := make([]float64, len(queues))
	for i := range s.Ops {
		for k, c := range s.Ops[i].Choices {
			q := &queues[c.Machine]
			count[c.Machine]++
			q.meanMinutes += float64(c.Minutes)
			if setup := s.Setup(i, k, family[c.Machine]); setup > 0 {
				q.meanSetup += float64(setup)
				changes[c.Machine]++
			}
			family[c.Machine] = c.Mode.Family
		}
	}
	for m := range queues {
		q := &queues[m]
		q.meanMinutes /= max(1, count[m])
		q.meanSetup /= max(1, changes[m])
		q.wake, q.classOf = never, map[needs]int{}
	}
	return queues
}

func (q *queue) class(machine *model.Machine, mode *model.Mode) *pq.Queue {
	var k needs
	if mode.Setup > 0 || len(machine.Changeovers) > 0 || machine.BatchSize > 0 {
		k.family = mode.Family + 2
	}
	for _, list := range [][]int{mode.Needs, mode.SetupNeeds, mode.InLine} {
		for _, r := range list {
			k.tools = 1021*k.tools + r + 1
		}
	}
	i, ok := q.classOf[k]
	if !ok {
		i = len(q.classOf) % maxClasses
		q.classOf[k] = i
		if i == len(q.classes) {
			q.classes = append(q.classes, nil)
		}
	}
	return &q.classes[i]
}

// dueForRanking reports whether the whole queue is to be ranked now.
func (q *queue) dueForRanking() bool {
	waiting := 0
	for _, class := range q.classes {
		waiting += len(class)
	}
	if waiting > max(shortQueue, q.allowance) {
		return false
	}
	q.allowance = 0
	return true
}

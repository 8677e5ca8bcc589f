package unit

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
	"github.com/rollplan/rollplan/solver/internal/papers/stages/maxflow"
)

// tooLargeToMatch keeps one matching to about a tenth of a second.
func (p *Problem) tooLargeToMatch() bool {
	const mostPairs, mostSteps = 4e5, 1e8
	pairs := float64(len(p.Jobs)) * float64(p.Machines) * float64(p.slots())
	return pairs > mostPairs || pairs*float64(len(p.Jobs)) > mostSteps
}

func (p *Problem) solveByMatching(objective model.Objective) Sequences {
	switch objective {
	case model.Makespan:
		return least(1, p.slots(), func(slots int) Sequences { return p.matchWithin(func(Job) int { return slots }) })
	case model.MaxLateness:
		slots := p.slots()
		return p.leastLateness(func(allowance int) Sequences {
			return p.matchWithin(func(j Job) int { return p.slotsBy(j.Due+allowance, slots) })
		})
	case model.WeightedFlowTime:
		return p.cheapestMatching(func(_ *Job, end int) int { return end })
	case model.WeightedTardiness:
		return p.cheapestMatching(func(j *Job, end int) int { return max(0, end-j.Due) })
	case model.LateOrders:
		return p.cheapestMatching(func(j *Job, end int) int { return min(1, max(0, end-j.Due)) })
	}
	return nil
}

// levelByFlow finds the fewest jobs a machine with which all can flow to their sets (section 5.3.2).
func (p *Problem) levelByFlow() Sequences {
	return least((len(p.Jobs)+p.Machines-1)/p.Machines, len(p.Jobs), func(most int) Sequences {
		return p.assign(p.Machines, most, func(j Job) []int { return j.Set })
	})
}

// matchWithin gives each job a slot among the first so many, or returns nil.
func (p *Problem) matchWithin(slotsOf func(Job) int) Sequences {
	slots := p.slots()
	holders := p.assign(p.Machines*slots, 1, func(j Job) (places []int) {
		for t := j.First; t < slotsOf(j); t++ {
			for _, m := range j.Set {
				places = append(places, m*slots+t)
			}
		}
		// A job with as many places as there are jobs always finds one of them free.
		return places[:min(len(places), len(p.Jobs))]
	})
	if holders == nil {
		return nil
	}
	sequences := make(Sequences, p.Machines)
	for m := range sequences {
		sequences[m] = slices.Concat(holders[m*slots : (m+1)*slots]...)
	}
	return sequences
}

// assign returns the jobs of each place, with no more than room in one; or nil if some job finds none.
func (p *Problem) assign(places, room int, placesOf func(Job) []int) [][]int {
	type option struct{ arc, job, place int }
	var options []option
	net := maxflow.New()
	firstJob, firstPlace := net.Nodes(len(p.Jobs)), net.Nodes(places)
	for j, job := range p.Jobs {
		net.Arc(maxflow.Source, firstJob+j, 1)
		for _, place := range placesOf(job) {
			options = append(options, option{net.Arc(firstJob+j, firstPlace+place, 1), j, place})
		}
	}
	for place := range places {
		net.Arc(firstPlace+place, maxflow.Sink, int64(room))
	}
	if net.Maximise() < int64(len(p.Jobs)) {
		return nil
	}
	holders := make([][]int, places)
	for _, o := range options {
		if net.Flow(o.arc) > 0 {
			holders[o.place] = append(holders[o.place], o.job)
		}
	}
	return holders
}

// cheapestMatching matches jobs to slots for the least weighted penalty (sections 5.5 to 5.8).
func (p *Problem) cheapestMatching(penalty func(j *Job, end int) int) Sequences {
	slots := p.slots()
	costs := make([][]float64, len(p.Jobs))
	for j := range costs {
		job := &p.Jobs[j]
		costs[j] = slices.Repeat([]float64{math.Inf(1)}, p.Machines*slots)
		for _, m := range job.Set {
			for t := job.First; t < slots; t++ {
				costs[j][t*p.Machines+m] = job.Weight * float64(penalty(job, (t+1)*p.Length))
			}
		}
	}
	table := make([][]int, p.Machines)
	for place, j := range hungarian(costs) {
		table[place%p.Machines] = append(table[place%p.Machines], j)
	}
	return closeGaps(table)
}

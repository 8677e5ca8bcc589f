package unit

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

func (p *Problem) sorted(compare func(a, b Job) int) []int {
	order := model.Indices(len(p.Jobs))
	slices.SortStableFunc(order, func(a, b int) int { return compare(p.Jobs[a], p.Jobs[b]) })
	return order
}

func (p *Problem) bySetSize() []int {
	return p.sorted(func(a, b Job) int { return len(a.Set) - len(b.Set) })
}

func (p *Problem) byWeight() []int {
	return p.sorted(func(a, b Job) int { return cmp.Compare(b.Weight, a.Weight) })
}

// leastFlexibleJob gives each free machine the job with the smallest set that it can run (section 5.3.1).
func (p *Problem) leastFlexibleJob() Sequences {
	able, sequences := make([][]int, p.Machines), make(Sequences, p.Machines)
	for _, j := range p.bySetSize() {
		for _, m := range p.Jobs[j].Set {
			able[m] = append(able[m], j)
		}
	}
	placed := make([]bool, len(p.Jobs))
	for left := len(p.Jobs); left > 0; {
		for m := range able {
			for len(able[m]) > 0 && placed[able[m][0]] {
				able[m] = able[m][1:]
			}
			if len(able[m]) > 0 {
				sequences[m], placed[able[m][0]] = append(sequences[m], able[m][0]), true
				left--
			}
		}
	}
	return sequences
}

// smallestSetFirst is SPSF (section 5.4.2).
func (p *Problem) smallestSetFirst() Sequences {
	return p.withJobs(make(Sequences, p.Machines), p.bySetSize())
}

// withJobs appends each job to the shortest sequence of its set.
func (p *Problem) withJobs(sequences Sequences, jobs []int) Sequences {
	for _, j := range jobs {
		m := slices.MinFunc(p.Jobs[j].Set, func(a, b int) int { return len(sequences[a]) - len(sequences[b]) })
		sequences[m] = append(sequences[m], j)
	}
	return sequences
}

// onTime gives each job in turn the latest free slot of its set in which it is at most the
// allowance late: step 2 of SPS-List (section 5.7.1) and of SW-List (section 5.8.1).
func (p *Problem) onTime(order []int, allowance int) (sequences Sequences, late []int) {
	// Slots count from 1 here. A taken slot joins the one before it, so that a root is free.
	free, table := make([]model.Partition, p.Machines), make([][]int, p.Machines)
	for m := range free {
		free[m], table[m] = model.NewPartition(len(p.Jobs)+1), slices.Repeat([]int{model.None}, len(p.Jobs))
	}
	for _, j := range order {
		due := p.slotsBy(p.Jobs[j].Due+allowance, len(p.Jobs))
		m := slices.MaxFunc(p.Jobs[j].Set, func(a, b int) int { return free[a].Root(due) - free[b].Root(due) })
		if slot := free[m].Root(due); slot > 0 {
			table[m][slot-1] = j
			free[m].Join(slot-1, slot)
		} else {
			late = append(late, j)
		}
	}
	return closeGaps(table), late
}

func (p *Problem) allOnTimeByList(allowance int) Sequences {
	if sequences, late := p.onTime(p.bySetSize(), allowance); len(late) == 0 {
		return sequences
	}
	return nil
}

// closeGaps turns each machine's slots, which hold a job or model.None, into its sequence.
func closeGaps(table [][]int) Sequences {
	for m := range table {
		table[m] = slices.DeleteFunc(table[m], func(j int) bool { return j == model.None })
	}
	return table
}

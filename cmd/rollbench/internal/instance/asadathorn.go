package instance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/solver"
)

// Asadathorn is a class of the assembly shops of Asadathorn (1997), section 7.5.
type Asadathorn struct {
	Jobs, Ops int
	// Singles, Pairs and Ovens count the workstations: of one machine, of two like machines,
	// and of one machine that takes two lots at once.
	Singles, Pairs, Ovens int
	// Heavy is the high load: longer times and tighter due dates.
	Heavy bool
	// Setups adds changeovers of 0 to 15 minutes.
	Setups bool
}

// Generate draws a shop. The thesis does not say which time a due date is a multiple of, nor how
// many families there are: here they are the job's longest path, as in its example 3-1, and three.
func (c Asadathorn) Generate(r *rand.Rand) (*planner.Plant, error) {
	const latestRelease, heaviest, ovenSize = 170, 5, 2
	in := &Instance{Objective: solver.WeightedTardiness}
	stations := make([][]int, c.Singles+c.Pairs+c.Ovens)
	for s := range stations {
		for n := 0; n < 1 || n < 2 && s >= c.Singles && s < c.Singles+c.Pairs; n++ {
			stations[s], in.Stages = append(stations[s], len(in.Stages)), append(in.Stages, s)
		}
	}
	releases := make([]int, c.Jobs)
	for j := range releases {
		slack := 1.3 + 0.3*r.Float64()
		if c.Heavy {
			slack = 1.3 + 0.1*r.Float64()
		}
		releases[j] = r.IntN(latestRelease + 1)
		due := releases[j] + int(math.Round(slack*float64(c.addTree(in, stations, r))))
		in.Jobs = append(in.Jobs, Job{Due: due, Weight: float64(1 + r.IntN(heaviest))})
	}
	plant, err := in.Plant()
	if err != nil {
		return nil, err
	}
	for j, release := range releases {
		plant.Orders[j].Release = planStart.Add(time.Duration(release) * time.Minute)
	}
	for m := len(in.Stages) - c.Ovens; m < len(in.Stages); m++ {
		plant.Machines[m].BatchSize = ovenSize
	}
	c.addFamilies(plant, r)
	return plant, nil
}

// addTree appends the operations of a job, one in five an assembly, and returns its longest path.
func (c Asadathorn) addTree(in *Instance, stations [][]int, r *rand.Rand) int {
	type branch struct{ op, path int }
	var open []branch
	parts := c.Ops/5 + 1
	joins := r.Perm(c.Ops - parts)
	for i := range c.Ops {
		minutes := 3 + r.IntN(8)
		if c.Heavy {
			minutes = 5 + r.IntN(11)
		}
		op, path := Op{Job: len(in.Jobs)}, 0
		for _, m := range stations[r.IntN(len(stations))] {
			op.Choices = append(op.Choices, Choice{m, minutes})
		}
		for n := 0; i >= parts && (n < 1 || n < 2 && joins[i-parts] < parts-1); n++ {
			k := r.IntN(len(open))
			op.After, path = append(op.After, open[k].op), max(path, open[k].path)
			open = append(open[:k], open[k+1:]...)
		}
		open, in.Ops = append(open, branch{len(in.Ops), path + minutes}), append(in.Ops, op)
	}
	return open[0].path
}

func (c Asadathorn) addFamilies(plant *planner.Plant, r *rand.Rand) {
	const longestSetup = 15
	families := 1
	if c.Setups {
		families = 3
	}
	name := func(family int) string { return fmt.Sprintf("F%d", family+1) }
	for i := range plant.Recipes {
		plant.Recipes[i].Family = name(r.IntN(families))
	}
	for _, m := range plant.Machines {
		for pair := range families * families {
			if from, to := pair/families, pair%families; from != to {
				plant.Changeovers = append(plant.Changeovers, planner.Changeover{
					Machines: []string{m.Name}, From: name(from), To: name(to), Minutes: r.IntN(longestSetup + 1),
				})
			}
		}
	}
}

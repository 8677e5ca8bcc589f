package timetable

import (
	"math/rand/v2"
	"slices"
)

const (
	// A block is tried with so many choices of one mode for each step, and then with so many of one for each task.
	triesByStep, triesByTask = 48, 4
	// The tries may cost this many placings, and so many more for each of its tasks.
	triedPlacings, triedPlacingsPerTask = 3000, 60
)

// placeOnAnyModes places a block that does not fit as wished: with no wishes, or else on any machines that work.
// It leaves the wishes that worked.
func (tt *Timetable) placeOnAnyModes(block int, wishes []Wish) bool {
	tasks := tt.Blocks[block].Tasks
	if slices.ContainsFunc(tasks, func(t int) bool { return len(tt.tasks[t].allowed) == 0 }) {
		return false
	}
	original, wished := make([]Wish, len(tasks)), false
	for i, t := range tasks {
		original[i], wished = wishes[t], wished || wishes[t] != Wish{Mode: none}
		wishes[t] = Wish{Mode: none}
	}
	if wished && tt.Place(block, wishes) {
		return true
	}
	obstacle := tt.obstacle
	if len(tasks) > 1 && tt.tryModes(block, wishes) {
		return true
	}
	for i, t := range tasks {
		wishes[t] = original[i]
	}
	tt.obstacle = obstacle
	return false
}

// tryModes gives all lots of a step one mode, in each combination if there are few, and then mixes them.
func (tt *Timetable) tryModes(block int, wishes []Wish) bool {
	var choosing, steps []int
	combinations := 1
	for _, t := range tt.Blocks[block].Tasks {
		info, step := &tt.tasks[t], tt.Problem.Tasks[t].Step
		if len(info.allowed) == 1 || info.castAfter != none {
			continue
		}
		choosing = append(choosing, t)
		if !slices.Contains(steps, step) {
			steps, combinations = append(steps, step), min(triesByStep+1, combinations*len(info.allowed))
		}
	}
	byStep := min(combinations, triesByStep)
	tries := byStep
	if len(choosing) > len(steps) {
		tries += triesByTask
	}
	enough := tt.placings + triedPlacings + triedPlacingsPerTask*len(tt.Blocks[block].Tasks)
	random := rand.New(rand.NewPCG(uint64(len(choosing)), 0))
	picks := make([]int, len(steps))
	for try := 0; len(choosing) > 0 && try < tries && tt.placings < enough && !tt.interrupted(); try++ {
		code := try
		for i := range picks {
			picks[i] = none
		}
		for _, t := range choosing {
			allowed, pick := tt.tasks[t].allowed, &picks[slices.Index(steps, tt.Problem.Tasks[t].Step)]
			switch {
			case try >= byStep, *pick == none && combinations > triesByStep:
				*pick = random.IntN(len(allowed))
			case *pick == none:
				*pick, code = code%len(allowed), code/len(allowed)
			}
			wishes[t].Mode = int32(allowed[*pick%len(allowed)])
		}
		if tt.Place(block, wishes) {
			return true
		}
	}
	return false
}

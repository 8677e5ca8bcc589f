package instance

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rollplan/rollplan/solver"
)

// Read reads a .txt (job shop), .fjs (flexible), .hfs (hybrid flow shop) or .dag (assembly) file
// as the variant plain, blocking or tardiness-1.3.
func Read(path, variant string) (*Instance, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	in, err := parse(filepath.Ext(path), string(text))
	if err == nil {
		err = in.applyVariant(variant)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return in, nil
}

func parse(format, text string) (*Instance, error) {
	r := &reader{words: strings.Fields(text)}
	in := &Instance{Objective: solver.Makespan}
	switch format {
	case ".txt":
		r.jobShop(in)
	case ".fjs":
		r.flexibleShop(in)
	case ".hfs":
		r.hybridFlowShop(in)
	case ".dag":
		r.assemblyShop(in)
	default:
		return nil, fmt.Errorf("unknown format %q: it is .txt, .fjs, .hfs or .dag", format)
	}
	if r.err == nil && r.next < len(r.words) {
		r.err = fmt.Errorf("%d numbers are left over", len(r.words)-r.next)
	}
	return in, r.err
}

// reader keeps its first error, and from then on reads the least value that is allowed.
type reader struct {
	words []string
	next  int
	err   error
}

func (r *reader) word() string {
	if r.err == nil && r.next == len(r.words) {
		r.err = errors.New("the file ends too soon")
	}
	if r.err != nil {
		return ""
	}
	r.next++
	return r.words[r.next-1]
}

func (r *reader) number(what string, least, most int) int {
	word := r.word()
	n, err := strconv.Atoi(word)
	if r.err == nil && (err != nil || n < least || n > most) {
		r.err = fmt.Errorf("number %d is %q, but %s is from %d to %d", r.next, word, what, least, most)
	}
	if r.err != nil {
		return least
	}
	return n
}

func (r *reader) count(what string) int { return r.number("a count of "+what, 1, 100_000) }

func (r *reader) minutes() int { return r.number("a time", 0, 1_000_000) }

func (r *reader) loneMachines(in *Instance) {
	for m := range r.count("machines") {
		in.Stages = append(in.Stages, m)
	}
}

// choices reads so many pairs of a machine, numbered from first, and a time.
func (r *reader) choices(in *Instance, pairs, first int) []Choice {
	var choices []Choice
	for range pairs {
		choices = append(choices, Choice{r.number("a machine", first, first+len(in.Stages)-1) - first, r.minutes()})
	}
	return choices
}

func (r *reader) jobs(in *Instance, jobs int, route func() [][]Choice) {
	for j := 0; j < jobs && r.err == nil; j++ {
		in.AddJob(route())
	}
}

func (r *reader) jobShop(in *Instance) {
	jobs := r.count("jobs")
	r.loneMachines(in)
	r.jobs(in, jobs, func() [][]Choice {
		return slices.Collect(slices.Chunk(r.choices(in, len(in.Stages), 0), 1))
	})
}

func (r *reader) flexibleShop(in *Instance) {
	jobs := r.count("jobs")
	r.loneMachines(in)
	r.word() // the mean number of choices
	r.jobs(in, jobs, func() (route [][]Choice) {
		for range r.count("operations") {
			route = append(route, r.choices(in, r.count("choices"), 1))
		}
		return route
	})
}

func (r *reader) hybridFlowShop(in *Instance) {
	jobs, stages := r.count("jobs"), r.count("stages")
	for stage := range stages {
		in.Stages = append(in.Stages, slices.Repeat([]int{stage}, r.number("a count of machines", 1, 1000))...)
	}
	r.jobs(in, jobs, func() [][]Choice {
		route, minutes := make([][]Choice, stages), 0
		for m, stage := range in.Stages {
			if route[stage] == nil {
				minutes = r.minutes()
			}
			route[stage] = append(route[stage], Choice{m, minutes})
		}
		return route
	})
}

func (r *reader) assemblyShop(in *Instance) {
	in.Ops = make([]Op, r.count("operations"))
	arcs := r.number("a count of arcs", 0, 1_000_000)
	r.loneMachines(in)
	for range arcs {
		from, to := r.number("an operation", 0, len(in.Ops)-1), r.number("an operation", 0, len(in.Ops)-1)
		in.Ops[to].After = append(in.Ops[to].After, from)
	}
	for i := range in.Ops {
		in.Ops[i].Choices = r.choices(in, r.count("choices"), 0)
	}
	in.findJobs()
}

// findJobs makes a job of each set of operations that precedences join.
func (in *Instance) findJobs() {
	next, seen := in.successors(), make([]bool, len(in.Ops))
	var join func(int)
	join = func(i int) {
		seen[i], in.Ops[i].Job = true, len(in.Jobs)
		for _, other := range slices.Concat(in.Ops[i].After, next[i]) {
			if !seen[other] {
				join(other)
			}
		}
	}
	for i := range in.Ops {
		if !seen[i] {
			join(i)
			in.Jobs = append(in.Jobs, Job{Due: solver.Forever, Weight: 1})
		}
	}
}

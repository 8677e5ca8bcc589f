package shopfloor

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
)

// Job is a row of a work list, and a bar. A shared lot is one job, and so is an oven's load.
type Job struct {
	Kind Kind
	// Machine is the one on whose list it is.
	Machine string
	// Tasks are those of a run: several for a load. A cleaning has those of the run that it is for.
	Tasks []*planner.TaskReport
	// Begin is the start of the setup, or Start. Leaves is after End while the lot blocks the machine.
	Begin, Start, End, Leaves time.Time
	// Setup and Work are the spans in which it really works, without breaks and nights.
	Setup, Work []planner.Span
	// Product is the family for a load of several products, whose Unit may then be blank.
	Product, Unit string
	Quantity      float64
	// Shares say whom a run is for.
	Shares []Share
	// The bins that a run draws from and fills include vessels.
	FromBins, ToBins, People, Tools []string
	// Changeover says what comes off the machine in the setup, and what goes on.
	Changeover string
	// SetupOnly marks a job on the list of one who leaves when the run starts.
	SetupOnly bool
	// Heads is how many of a pool the job takes, on the pool's own list.
	Heads float64
	// Chore says what to do, for every kind but a run.
	Chore string
	// Cause says why material is scrapped.
	Cause   string
	Remarks []string
	Status  planner.Status
	Late    bool
	// Tint is an index in [Tints].
	Tint int
}

// Kind is what sort of work a job is.
type Kind int

// The kinds of job. Of two that begin together, the later kind is listed first.
const (
	Run Kind = iota
	Cleaning
	BinCleaning
	Move
	Scrap
)

// Share is the part of a run that is for one order, or for stock if Order is blank.
type Share struct {
	Order    string
	Task     *planner.TaskReport
	Quantity float64
}

// Name is the share's order, or else its lot's Batch, or "Stock".
func (s Share) Name() string { return OrderName(&planner.Task{Order: s.Order, Batch: s.Task.Batch}) }

// OrderName names the order of a task. Work for none goes by its Batch, or is "Stock".
func OrderName(t *planner.Task) string { return cmp.Or(t.Order, t.Batch, "Stock") }

// LotName is the name by which the floor knows a task: its Batch, which outlasts any order that it is allotted to, or else its [OrderName].
func LotName(t *planner.Task) string { return cmp.Or(t.Batch, OrderName(t)) }

// Batch names the lots of a run that have names.
func (j *Job) Batch() string {
	var names []string
	for _, t := range j.Tasks {
		if t.Batch != "" {
			names = appendNew(names, t.Batch)
		}
	}
	return strings.Join(names, ", ")
}

// Orders names those that a run is for, each once.
func (j *Job) Orders() []string {
	var names []string
	for _, s := range j.Shares {
		names = appendNew(names, s.Name())
	}
	return names
}

// Shared reports whether a run has several shares, to be listed beneath it. Those of a named batch are only counted,
// and so are those of one lot for a setter, or for one who tends several machines.
func (j *Job) Shared() bool {
	tended := j.Heads > 0 && j.Heads < 1
	return len(j.Shares) > 1 && !j.SetupOnly && (len(j.Tasks) > 1 || j.Batch() == "" && !tended)
}

// Firm reports whether the job is running or frozen.
func (j *Job) Firm() bool { return firm(j.Status) }

func firm(s planner.Status) bool { return s == planner.Frozen || s == planner.Running }

// What says in a few words what is to be done: "Base A (Mix 7), 12 t", or the chore.
func (j *Job) What() string {
	if j.Kind != Run {
		return j.Chore
	}
	what := j.Product
	if batch := j.Batch(); batch != "" {
		what += " (" + batch + ")"
	}
	what += ", " + words.Amount(j.Quantity, j.Unit)
	if operation := j.Tasks[0].Operation; operation != "" {
		what += ": " + operation
	}
	return what
}

// Lot says how much a run makes for whom, where its product is named already: "Mix 7, 12 t for A".
func (j *Job) Lot() string {
	return strings.TrimPrefix(j.Batch()+", "+words.Amount(j.Quantity, j.Unit)+" for "+j.Whom(), ", ")
}

// Route says which bins a run draws from and fills: "from T1, into T2".
func (j *Job) Route() string {
	var parts []string
	if j.Kind == Run && len(j.FromBins) > 0 {
		parts = append(parts, "from "+binNames(j.FromBins...))
	}
	if j.Kind == Run && len(j.ToBins) > 0 {
		parts = append(parts, "into "+binNames(j.ToBins...))
	}
	return strings.Join(parts, ", ")
}

// binNames calls a bin that has only a number a bin.
func binNames(bins ...string) string {
	names := slices.Clone(bins)
	for i, name := range names {
		if name != "" && strings.Trim(name, "0123456789") == "" {
			names[i] = "bin " + name
		}
	}
	return strings.Join(names, " and ")
}

func appendNew(names []string, more ...string) []string {
	for _, name := range more {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Whom names the one order that a run is for, or counts them.
func (j *Job) Whom() string {
	var names []string
	for _, s := range j.Shares {
		if s.Order != "" {
			names = appendNew(names, s.Order)
		}
	}
	switch len(names) {
	case 0:
		return "stock"
	case 1:
		return names[0]
	}
	return words.Count(len(names), "order")
}

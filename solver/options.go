package solver

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// Options say how to solve. The zero value is the default method with its default limits.
type Options struct {
	// Method is one of [Methods]. Case does not matter, and spaces may stand for hyphens.
	Method string
	// TimeLimit bounds the search unless Iterations does.
	TimeLimit time.Duration
	// Iterations bounds each thread, in the method's own steps. The same Iterations, Seed and
	// Threads give the same solution.
	Iterations int
	Seed       uint64
	// Threads is how many cores the search may use; 0 is all.
	Threads int
	// Rule, if set, dispatches in place of Method.
	Rule   Rule
	Tuning Tuning
	// NoBound spares the work of finding a lower bound.
	NoBound bool
	// NoSearch keeps the tasks where they set out from, and only inserts the lines that they leave short.
	NoSearch bool
	// Improved, if set, hears the objective values of each better solution.
	Improved func(values []float64)
}

// Check reports an unknown method, a negative limit or a tuning value that no method takes.
func (o Options) Check() error {
	switch {
	case o.Rule == nil && !o.isAuto() && findMethod(o.Method) == nil:
		return fmt.Errorf("unknown method %q: choose one of %s", o.Method, strings.Join(Methods(), ", "))
	case o.TimeLimit < 0:
		return errors.New("the time limit cannot be negative")
	case o.Iterations < 0:
		return errors.New("the number of iterations cannot be negative")
	case o.Threads < 0:
		return errors.New("the number of threads cannot be negative")
	}
	return o.Tuning.check()
}

// isAuto reports whether the options ask for the default method.
func (o Options) isAuto() bool {
	name := canonical(o.Method)
	return o.Rule == nil && (name == "" || name == autoMethod)
}

// canonical spells a name in lower case, with hyphens between its words.
func canonical(name string) string {
	return strings.Join(strings.Fields(strings.ToLower(strings.ReplaceAll(name, "_", " "))), "-")
}

package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner/internal/index"
	"github.com/rollplan/rollplan/planner/model"
	"github.com/rollplan/rollplan/solver"
)

// Objective returns an objective as the solver spells it.
func Objective(typed model.Objective) model.Objective {
	return model.Objective(model.Key(strings.NewReplacer("-", " ", "_", " ").Replace(string(typed))))
}

func (c *checker) settings() {
	s := &c.Typed.Settings
	r := c.row("Settings", s.Source)
	r.within("Horizon", s.HorizonDays, index.MaxMinutes/(24*60))
	r.within("Frozen", index.Or(s.FrozenHours, 0), index.MaxMinutes/60)
	r.within("Time limit", s.TimeLimit.Seconds(), 7*24*3600)
	objectives := solver.ObjectiveNames()
	for _, o := range s.Objectives {
		if !slices.Contains(objectives, string(Objective(o))) {
			r.errorf("Objective", "%q is not an objective. %s", o, c.choose(string(o), "Objective", objectives))
		}
	}
	if (solver.Options{Method: s.Method}).Check() != nil {
		r.errorf("Method", "%q is not a method. %s", s.Method, c.choose(s.Method, "Method", solver.Methods()))
	}
}

func (c *checker) choose(typed, kind string, choices []string) string {
	if hint := c.hint(typed, kind, choices); hint != "" {
		return fmt.Sprintf("Did you mean %q?", hint)
	}
	return "Choose from: " + strings.Join(choices, ", ") + "."
}

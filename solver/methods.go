package solver

import (
	"github.com/rollplan/rollplan/solver/internal/budget"
	"github.com/rollplan/rollplan/solver/internal/dispatch"
	"github.com/rollplan/rollplan/solver/internal/papers/amcc"
	"github.com/rollplan/rollplan/solver/internal/papers/bottleneck"
	"github.com/rollplan/rollplan/solver/internal/papers/gjs"
	"github.com/rollplan/rollplan/solver/internal/papers/stages"
	"github.com/rollplan/rollplan/solver/internal/shop"
)

const autoMethod = "auto"

type method struct {
	name    string
	propose func(*shop.Shop, Tuning, *budget.Budget) shop.Proposal
}

// namedMethods returns every method but auto.
func namedMethods() []method {
	methods := []method{
		{"stages", func(s *shop.Shop, t Tuning, b *budget.Budget) shop.Proposal {
			return stages.Solve(s, t.stages(), b)
		}},
		{"shifting-bottleneck", func(s *shop.Shop, t Tuning, b *budget.Budget) shop.Proposal {
			return bottleneck.Solve(s, t.bottleneck(), b)
		}},
		{"amcc", func(s *shop.Shop, t Tuning, b *budget.Budget) shop.Proposal { return amcc.Solve(s, t.tieBreak(), b) }},
		{"gjs", func(s *shop.Shop, t Tuning, b *budget.Budget) shop.Proposal { return gjs.Solve(s, t.Windows, b) }},
	}
	for _, rule := range dispatch.Rules() {
		methods = append(methods, method{rule.Name, func(s *shop.Shop, _ Tuning, _ *budget.Budget) shop.Proposal {
			return dispatch.Run(s, rule)
		}})
	}
	return methods
}

// Methods returns the names that [Options.Method] takes, the default first.
func Methods() []string {
	names := []string{autoMethod}
	for _, m := range namedMethods() {
		names = append(names, m.name)
	}
	return names
}

func findMethod(name string) *method {
	for _, m := range namedMethods() {
		if m.name == canonical(name) {
			return &m
		}
	}
	return nil
}

// propose runs the options' own rule, or else their method, which is known and is not auto.
func propose(s *shop.Shop, o Options, b *budget.Budget) shop.Proposal {
	if o.Rule != nil {
		return dispatch.Run(s, dispatch.Rule{Priority: o.Rule})
	}
	return findMethod(o.Method).propose(s, o.Tuning, b)
}

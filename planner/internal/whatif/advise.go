package whatif

import (
	"slices"

	"github.com/rollplan/rollplan/planner/internal/report"
	"github.com/rollplan/rollplan/planner/internal/verify"
)

// Advise returns the trials of the remedies that help, the best first. They are for the orders that
// more search alone leaves late. With an error, they are those tried until then.
func (s *Study) Advise(replan Replan) (trials []*Trial, err error) {
	if err := s.prepare(replan); err != nil {
		return nil, err
	}
	remedies := remediesFor(Base{s.outset, s.Previous})
	for _, r := range remedies {
		var t *Trial
		if t, err = s.try(replan, min(trialShare, 1/float64(len(remedies))), r); err != nil {
			break
		}
		trials = append(trials, t)
	}
	trials = slices.DeleteFunc(trials, func(t *Trial) bool { return !s.Judge(t).Helps() })
	for _, t := range trials {
		s.narrow(t)
	}
	slices.SortStableFunc(trials, func(a, b *Trial) int { return compareLateness(report.Measure(a.Plan), report.Measure(b.Plan)) })
	return trials, err
}

// narrow leaves out of a remedy the parts that its plan does not use.
func (s *Study) narrow(t *Trial) {
	if spare := t.Proposals[0].spare; spare != nil {
		planWith := func(p *Proposal) *Trial {
			return &Trial{Proposals: []*Proposal{p}, Plan: under(Apply(s.outset.Plant, p), t.Plan)}
		}
		*t = *planWith(spare(func(p *Proposal) bool { return len(verify.Plan(planWith(p).Plan)) == 0 }))
	}
}

package whatif

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/internal/model"
)

func TestDifferenceWithinTheSpreadIsNone(t *testing.T) {
	late := func(minutes float64) model.KPIs { return model.KPIs{WeightedTardiness: minutes} }
	for _, c := range []struct{ with, otherSearch, want float64 }{
		{900, 1150, 0}, {1100, 1150, 0}, {800, 1150, -200}, {1200, 1150, 200},
		{960, 1000, 0}, {900, 1000, -100},
	} {
		v := Verdict{With: late(c.with), Without: late(1000), searches: []model.KPIs{late(c.otherSearch)}}
		assert.InDelta(t, c.want, v.lateness(), 0, "%+v", c)
	}
}

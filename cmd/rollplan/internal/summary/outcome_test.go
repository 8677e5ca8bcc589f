package summary

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/planner"
)

func TestOutcome(t *testing.T) {
	assert.Equal(t, "There are no orders.", Outcome(&planner.Report{}))
	assert.Equal(t, "There are no orders. 99% of the forecast is there on its day.", Outcome(&planner.Report{Forecast: 1000, KPIs: planner.KPIs{ForecastShort: 1}}))
	assert.Equal(t, "2 of 5 orders on time, 2 late (by 1 h at most), 1 not planned, 1 deadline missed.",
		Outcome(&planner.Report{KPIs: planner.KPIs{Orders: 5, LateOrders: 2, UnplannedOrders: 1, MissedDeadlines: 1, MaxLateness: 60}}))
}

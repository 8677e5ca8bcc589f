package words

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/planner"
)

func TestMinutes(t *testing.T) {
	for m, want := range map[int]string{0: "0 min", 59: "59 min", 120: "2 h", 1501: "25 h 1 min", -90: "-1 h 30 min"} {
		assert.Equal(t, want, Minutes(m))
	}
}

func TestLineDropsBreaksAndControlCodes(t *testing.T) {
	assert.Equal(t, "Crème a [2J b", Line(" Crème\r\na\x1b[2J\u2028b\x00"))
}

func TestAtMostLeavesTheListAlone(t *testing.T) {
	lines := []string{"a", "b", "c", "d"}
	assert.Equal(t, []string{"a", "b", "and 2 more"}, AtMost(2, lines))
	assert.Equal(t, []string{"a", "b", "c", "d"}, AtMost(3, lines))
}

func TestOutcome(t *testing.T) {
	assert.Equal(t, "There are no orders.", Outcome(planner.KPIs{}))
	assert.Equal(t, "2 of 5 orders on time, 2 late (by 1 h at most), 1 not planned, 1 deadline missed.",
		Outcome(planner.KPIs{Orders: 5, LateOrders: 2, UnplannedOrders: 1, MissedDeadlines: 1, MaxLateness: 60}))
}

package timetable

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
)

func needing(m model.Mode, resources ...int) model.Mode {
	m.Needs = resources
	return m
}

func TestALotInAGapCountsTowardsTheCleaningOfThoseAfterIt(t *testing.T) {
	p := newPlant(1)
	p.Machines[0].CleanAfter, p.Machines[0].Cleaning = model.Wear{Lots: 2}, 30
	p.Tasks[p.lot(1, fixedOn(0, 10))].Release = 100
	p.lot(1, fixedOn(0, 10))
	p.lot(1, fixedOn(0, 10))
	p.lot(1, fixedOn(0, 10))
	// Without the cleanings before the third and the fourth lot, the first would be the third in a row.
	assert.Equal(t, [][2]int{{100, 110}, {0, 10}, {40, 50}, {80, 90}}, runs(p.solve(t)))
}

func TestARunLongerThanTheCleaningLimitFitsNowhere(t *testing.T) {
	p := newPlant(1)
	p.Machines[0].CleanAfter, p.Machines[0].Cleaning = model.Wear{Minutes: 60}, 30
	p.lot(1, fixedOn(0, 61))
	_, unplaced := p.build()
	require.Len(t, unplaced, 1)
	assert.Equal(t, model.RunTooLong, unplaced[0].Obstacle)
}

func TestAMouldIsNotTakenAwayFromBetweenTwoRuns(t *testing.T) {
	p := newPlant(2)
	p.Resources = []model.Resource{{Count: 1, Mounted: true, On: 1}}
	p.Machines[0].Family, p.Machines[1].Family = 0, 0
	on := func(machine int) model.Mode {
		m := needing(fixedOn(machine, 10), 0)
		m.Setup = 5
		return m
	}
	p.lot(1, on(0))
	p.Tasks[p.lot(1, on(0))].Release = 100
	p.lot(1, on(1))
	assert.Equal(t, [][2]int{{5, 15}, {100, 110}, {115, 125}}, runs(p.solve(t)))
}

func TestAFixtureStaysWithItsLot(t *testing.T) {
	p := newPlant(2)
	p.Resources = []model.Resource{{Count: 1}}
	for range 2 {
		first := p.lot(1, needing(fixedOn(0, 10), 0), fixedOn(1, 60))
		p.Links = append(p.Links, model.Link{From: first, To: first + 1, Line: none, After: true, Holds: true, Previous: model.Passage{Bin: none}})
	}
	assert.Equal(t, [][2]int{{0, 10}, {10, 70}, {70, 80}, {80, 140}}, runs(p.solve(t)))

	// The second lot is on the fixture already, so it goes first.
	p.Tasks[2].Keep, p.Tasks[2].Previous = model.Fixed, model.Placement{Begin: -20, Start: -20, End: -10}
	assert.Equal(t, [][2]int{{60, 70}, {70, 130}, {-20, -10}, {0, 60}}, runs(p.solve(t)))
}

func TestALotStaysOnItsLine(t *testing.T) {
	p := newPlant(4)
	p.Machines[0].Feeds, p.Machines[1].Feeds = []int{2}, []int{3}
	p.lot(1, fixedOn(0, 10), fixedOn(2, 50))
	p.Steps[0].Modes = append(p.Steps[0].Modes, fixedOn(1, 20))
	p.Steps[1].Modes = append(p.Steps[1].Modes, fixedOn(3, 45))
	assert.Equal(t, [][2]int{{0, 10}, {10, 60}}, runs(p.solve(t)))

	p.Steps[0].Modes, p.Steps[1].Modes = p.Steps[0].Modes[:1], p.Steps[1].Modes[1:]
	_, unplaced := p.build()
	require.Len(t, unplaced, 1)
	assert.Equal(t, model.NotFed, unplaced[0].Obstacle)
}

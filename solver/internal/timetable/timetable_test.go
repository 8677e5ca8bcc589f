package timetable

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/solver/internal/model"
)

func TestSmallBinHoldsBackTheSource(t *testing.T) {
	// 12 t at 6 t/h into 5 t, drawn at 4 t/h from minute 120: filling may start 15 minutes before.
	p := newPlant(2)
	p.Machines[1].Closed = []model.Span{{From: 0, To: 120}}
	p.bin(5, 0, 1)
	p.lot(12, flowingOn(0, 6), flowingOn(1, 4))
	assert.Equal(t, [][2]int{{105, 225}, {120, 300}}, runs(p.solve(t)))
}

func TestBinIsNotRefilledWhileItsLotWaits(t *testing.T) {
	p := newPlant(2)
	p.bin(10, 0, 1)
	p.lot(10, fixedOn(0, 10), fixedOn(1, 50))
	p.lot(10, fixedOn(0, 10), fixedOn(1, 50))
	assert.Equal(t, [][2]int{{0, 10}, {10, 60}, {60, 70}, {70, 120}}, runs(p.solve(t)))
}

func TestSurplusOfAFixedTaskKeepsItsBinUnlessItGoesOutWithALot(t *testing.T) {
	for name, c := range map[string]struct {
		bin     int
		toStock bool
		room    bool
	}{
		"lot in the same bin": {bin: 0, room: true},
		"lot on the release":  {bin: none},
		"lot for stock":       {bin: 0, toStock: true},
	} {
		p := newPlant(2)
		p.bin(10, 0, 1)
		done := p.lot(2, fixedOn(0, 10), fixedOn(1, 10))
		p.Tasks[done].Keep, p.Tasks[done].Previous = model.Fixed, model.Placement{Begin: -10, Start: -10}
		p.Lines[0].ToStock = c.toStock
		lot := &p.Links[slices.IndexFunc(p.Links, func(l model.Link) bool { return l.From == done })]
		lot.Previous.Bin = c.bin
		p.Links = append(p.Links, model.Link{From: done, To: none, Line: none, Material: lot.Material, Quantity: 6})
		material, first := lot.Material, len(p.Links)
		p.lot(6, fixedOn(0, 10), fixedOn(1, 10))
		for i := first; i < len(p.Links); i++ {
			p.Links[i].Material = material
		}
		_, unplaced := p.build()
		assert.Equal(t, c.room, len(unplaced) == 0, name)
	}
}

func TestNoAllowanceForASetupThatDoesNotHappen(t *testing.T) {
	p := newPlant(2)
	p.Machines[1].SetupWaste = true
	packer := flowingOn(1, 2)
	packer.Setup = 30
	first, second := p.lot(10, flowingOn(0, 2), packer), p.lot(10, flowingOn(0, 2), packer)
	s := p.solve(t)
	assert.InDelta(t, 11, s.Tasks[first].Quantity, 1e-9)
	assert.InDelta(t, 10, s.Tasks[second].Quantity, 1e-9)
}

func TestFillingAGapChangesTheNextSetup(t *testing.T) {
	// The second lot goes in before the first, which is of its family and so needs no setup any more.
	p := newPlant(1)
	mode := fixedOn(0, 20)
	mode.Setup = 10
	p.Tasks[p.lot(1, mode)].Release = 30
	p.lot(1, mode)
	s := p.solve(t)
	assert.Equal(t, [][2]int{{30, 50}, {10, 30}}, runs(s))
	assert.Equal(t, 30, s.Tasks[0].Begin)
}

func TestCastStartsLateEnoughToRunWithoutAGap(t *testing.T) {
	p := newPlant(2)
	caster := fixedOn(1, 50)
	caster.Setup = 60
	for range 3 {
		p.Tasks[p.lot(1, fixedOn(0, 70), caster)+1].Cast = 1
	}
	assert.Equal(t, [][2]int{{0, 70}, {110, 160}, {70, 140}, {160, 210}, {140, 210}, {210, 260}}, runs(p.solve(t)))
}

func TestObstacles(t *testing.T) {
	for want, change := range map[model.Obstacle]func(*plant){
		model.NoRoute:      func(p *plant) { p.bin(10, 0, 2) },
		model.BinTooSmall:  func(p *plant) { p.bin(9, 0, 1) },
		model.BinsTaken:    func(p *plant) { p.bin(10, 0, 1); p.Bins[0].Leftover, p.Bins[0].Material = 1, 99 },
		model.NoTime:       func(p *plant) { p.Horizon = 15 },
		model.LoadTooLarge: func(p *plant) { p.Machines[1].BatchSize = 9 },
		model.CannotFollow: func(p *plant) { p.Steps[1].Modes[0].MinWait, p.Steps[1].Modes[0].MaxWait = 5, 4 },
	} {
		p := newPlant(3)
		p.lot(10, fixedOn(0, 10), fixedOn(1, 10))
		change(p)
		_, unplaced := p.build()
		require.Len(t, unplaced, 1)
		assert.Equal(t, want, unplaced[0].Obstacle)
	}
}

func TestFixedLotBlocksItsMachineUntilItMovesOn(t *testing.T) {
	p := newPlant(2)
	next := fixedOn(1, 10)
	next.Transfer = model.Blocking
	p.lot(1, fixedOn(0, 10))
	held := p.lot(1, fixedOn(0, 10), next)
	p.Tasks[held].Keep, p.Tasks[held].Previous = model.Fixed, model.Placement{Begin: -5, Start: -5, End: 5}
	p.Tasks[held+1].Release = 40
	assert.Equal(t, [][2]int{{40, 50}, {-5, 5}, {40, 50}}, runs(p.solve(t)))
}

func TestFixedLotMovesOnToTheMachineThatItBlocks(t *testing.T) {
	p := newPlant(1)
	next := fixedOn(0, 10)
	next.Transfer = model.Blocking
	p.lot(1, fixedOn(0, 10), next)
	p.Tasks[0].Keep, p.Tasks[0].Previous = model.Fixed, model.Placement{Begin: -5, Start: -5, End: 5}
	assert.Equal(t, [][2]int{{-5, 5}, {5, 15}}, runs(p.solve(t)))
}

func TestRunningTaskKeepsItsMachineWhateverIsReportedBesideIt(t *testing.T) {
	inLine := fixedOn(1, 10)
	inLine.InLine = []int{0}
	for _, mode := range []model.Mode{fixedOn(0, 10), inLine} {
		for _, start := range []int{-5, 0} {
			p := newPlant(2)
			running, done, next := p.lot(1, fixedOn(0, 40)), p.lot(1, mode), p.lot(1, fixedOn(0, 10))
			p.Tasks[running].Keep, p.Tasks[running].Previous = model.Fixed, model.Placement{Begin: -20, Start: -20, End: 20}
			p.Tasks[done].Keep, p.Tasks[done].Previous = model.Fixed, model.Placement{Begin: start, Start: start}
			assert.Equal(t, 20, p.solve(t).Tasks[next].Start)
		}
	}
}

func TestChaseIsGivenUpInFewPushes(t *testing.T) {
	// The second task must follow the first at once, but the machine needs a minute between them.
	p := newPlant(1)
	p.Machines[0].Clearance = 1
	next := fixedOn(0, 5000)
	next.MaxWait = 0
	p.lot(1, fixedOn(0, 5000), next)
	tt := New(NewLayout(&p.Problem))
	require.False(t, tt.Place(0, tt.NewDraft().Wishes))
	assert.Equal(t, model.CannotFollow, tt.obstacle.Obstacle)
	assert.Less(t, tt.placings, 100)
}

func TestTasksOfNoLengthDoNotShareAnInstantIfTheirOrderMatters(t *testing.T) {
	p := newPlant(1)
	second := fixedOn(0, 0)
	second.Setup = 5
	p.lot(1, fixedOn(0, 0))
	p.lot(1, second)
	s := p.solve(t)
	assert.NotEqual(t, s.Tasks[0].Start, s.Tasks[1].Start)
}

func TestLotThatHasOverfilledItsBinCanStillBeDrawn(t *testing.T) {
	p := newPlant(2)
	p.bin(4, 1, 0)
	p.lot(5, fixedOn(1, 10), fixedOn(0, 10))
	p.Tasks[0].Keep, p.Tasks[0].Previous = model.Fixed, model.Placement{Begin: -10, Start: -10}
	p.Links[0].Previous.Bin = 0
	assert.Equal(t, [][2]int{{-10, 0}, {0, 10}}, runs(p.solve(t)))
}

func TestRetimeKeepsTheOrderAndClosesGaps(t *testing.T) {
	p := newPlant(2)
	p.lot(1, fixedOn(0, 10), fixedOn(1, 10))
	p.lot(1, fixedOn(0, 30), fixedOn(1, 5))
	for task, start := range []int{0, 300, 100, 200} {
		p.Tasks[task].Keep, p.Tasks[task].Previous = model.Near, model.Placement{Start: start}
	}
	assert.Equal(t, [][2]int{{0, 10}, {45, 55}, {10, 40}, {40, 45}}, runs(Retime(&p.Problem)))
}

// The search relies on this: a timetable depends on the blocks placed, not on what was undone.
func TestUndoLeavesNoTrace(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 20 {
		l := NewLayout(&randomMill(random, 12).Problem)
		tt, d := New(l), l.ByDueDate()
		require.Empty(t, tt.Build(d))
		want := tt.Solution(d)
		tt.Undo(0)
		for i, b := range d.Sequence {
			mark, detour := tt.Mark(), slices.Clone(d.Sequence[i:])
			random.Shuffle(len(detour), func(i, j int) { detour[i], detour[j] = detour[j], detour[i] })
			for _, other := range detour {
				require.True(t, tt.Place(other, d.Wishes))
			}
			tt.Undo(mark)
			require.True(t, tt.Place(b, d.Wishes))
		}
		require.Equal(t, want, tt.Solution(d))
	}
}

func BenchmarkPlace(b *testing.B) {
	l := NewLayout(&randomMill(rand.New(rand.NewPCG(3, 3)), 50).Problem)
	tt, d := New(l), l.ByDueDate()
	require.Empty(b, tt.Build(d))
	b.ReportAllocs()
	for b.Loop() {
		tt.Undo(0)
		for _, block := range d.Sequence {
			tt.Place(block, d.Wishes)
		}
	}
}

package timing

import (
	"math"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Run is the working minutes of a task.
type Run struct {
	Calendar            *Calendar
	Start, End, Minutes int
}

// Overlaps reports that a mode can draw input before its source has ended.
func Overlaps(m *model.Mode) bool {
	return m.Transfer == model.Continuous || m.Transfer == model.Batch && m.TransferBatch > 0
}

// ReadyAt is the earliest that a mode can begin to draw a quantity from a source, evenly over
// so many minutes of its calendar, and never get ahead of what has been released.
func ReadyAt(source Run, m *model.Mode, hours *Calendar, drawing int, quantity float64) int {
	switch {
	case !Overlaps(m) || source.Minutes == 0 || drawing == 0 || quantity <= 0:
		return source.End + m.MinWait
	case m.Transfer == model.Continuous && source.Calendar == nil && hours == nil:
		return max(source.Start, source.End-drawing) + m.MinWait
	}
	// Both curves are straight between the times at which either calendar opens or closes,
	// so it is enough to keep behind at those.
	f := follower{source: source, hours: hours, minWait: m.MinWait, drawing: float64(drawing), clock: -model.Forever}
	if m.Transfer != model.Continuous {
		f.portion = min(1, m.TransferBatch/quantity)
	}
	f.keepBehind(source.Start)
	f.keepBehind(source.End)
	for _, s := range source.Calendar.Closed(source.Start) {
		if s.From >= source.End {
			break
		}
		f.keepBehind(s.To)
	}
	for _, s := range hours.Closed(source.Start + m.MinWait) {
		if s.From >= source.End+m.MinWait {
			break
		}
		f.keepBehind(max(source.Start, s.From-m.MinWait))
	}
	return max(hours.First(f.clock), source.Start+m.MinWait)
}

// follower finds the earliest reading of the sink's working clock at which it may start to draw.
type follower struct {
	source  Run
	hours   *Calendar
	minWait int
	drawing float64
	// portion is the share of the lot in one transfer batch; 0 for continuous flow.
	portion float64
	clock   int
}

func (f *follower) keepBehind(t int) {
	made := f.source.Calendar.Share(f.source.Start, f.source.Minutes, t)
	if f.portion == 0 {
		f.require(float64(t), made)
		return
	}
	last := math.Ceil(1/f.portion - 1e-9)
	near := math.Floor(made / f.portion)
	for k := max(1, near-1); k <= min(last, near+1); k++ {
		// Until portion k is released, only those before it may have been drawn.
		worked := min(1, k*f.portion) * float64(f.source.Minutes)
		whole := math.Ceil(worked - 1e-9)
		released := float64(f.source.Calendar.Add(f.source.Start, int(whole))) - (whole - worked)
		f.require(released, (k-1)*f.portion)
	}
}

// require makes sure that at most that share is drawn by Min wait after t.
func (f *follower) require(t, drawn float64) {
	minute := math.Floor(t)
	at := int(minute) + f.minWait
	clock := float64(f.hours.Clock(at))
	if t > minute {
		clock += (t - minute) * float64(f.hours.Between(at, at+1))
	}
	f.clock = max(f.clock, int(math.Ceil(clock-f.drawing*drawn-1e-9)))
}

// Share is the part of so many working minutes from start that has passed by t.
func (c *Calendar) Share(start, minutes, t int) float64 {
	if t <= start {
		return 0
	}
	return min(1, float64(c.Between(start, t))/float64(minutes))
}

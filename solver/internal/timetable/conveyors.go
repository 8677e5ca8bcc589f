package timetable

import "slices"

// draw is a bin's turn on a conveyor.
type draw struct {
	from, to, bin int
	// latest is the latest end of this draw and of those booked before it.
	latest int
}

func (tt *Timetable) addDraw(bin int, sink *booking) {
	for _, c := range tt.Problem.Bins[bin].Conveyors {
		draws, latest := tt.conveyors[c], sink.end
		if len(draws) > 0 {
			latest = max(latest, draws[len(draws)-1].latest)
		}
		tt.trail = append(tt.trail, change{kind: drawn, where: int32(c), a: int32(len(draws))})
		tt.conveyors[c] = append(draws, draw{sink.drawStart(), sink.end, bin, latest})
	}
}

// conveyorBusyUntil is the earliest that a sink could begin to draw from a bin, or none if it can now.
func (tt *Timetable) conveyorBusyUntil(bin int, sink *booking) int {
	until := none
	for _, c := range tt.Problem.Bins[bin].Conveyors {
		draws := tt.conveyors[c]
		for i := len(draws) - 1; i >= 0 && draws[i].latest > sink.drawStart(); i-- {
			if d := &draws[i]; d.bin != bin && d.from < sink.end && sink.drawStart() < d.to {
				until = max(until, d.to)
			}
		}
	}
	return until
}

// drawsOtherBin reports that a task being booked already draws from another bin on one of this
// bin's conveyors, which no delay can mend.
func (tt *Timetable) drawsOtherBin(t, bin int) bool {
	bins := tt.Problem.Bins
	return tt.placed(t) && slices.ContainsFunc(tt.tasks[t].in, func(i int) bool {
		other := tt.passages[i].Bin
		return other != none && other != bin &&
			slices.ContainsFunc(bins[other].Conveyors, func(c int) bool { return slices.Contains(bins[bin].Conveyors, c) })
	})
}

func drawLater(t int, sink *booking, from int) violation {
	return violation{kind: startLater, task: t, time: sink.spec.Hours.Setup.Add(from, sink.drawing()-sink.minutes)}
}

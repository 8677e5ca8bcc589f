package timeline

import (
	"cmp"
	"slices"
)

// Level is how much is in a bin at a minute. The level changes evenly from one to the next;
// where it jumps there are two for the same minute.
type Level struct {
	At       int
	Quantity float64
}

// change is a jump in a bin's level, or a bend in it.
type change struct {
	at          int
	jump, slope float64
	// flows counts those that arrive or leave.
	flows int
}

// Levels follows the level that the flows make in their bin, in order of time (rules 4 and 7).
func Levels(flows []*Flow) []Level {
	var changes []change
	for _, f := range flows {
		changes = f.appendChanges(changes)
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	var levels []Level
	var now change
	for i, c := range changes {
		if i == 0 || c.at > now.at {
			now.jump += now.slope * float64(c.at-now.at)
			now.at = c.at
			levels = append(levels, Level{now.at, now.jump})
		}
		now.jump, now.slope, now.flows = now.jump+c.jump, now.slope+c.slope, now.flows+c.flows
		if i+1 < len(changes) && changes[i+1].at == c.at {
			continue
		}
		if now.flows == 0 {
			// Float noise does not outlast an empty bin.
			now.jump, now.slope = 0, 0
		}
		levels = append(levels, Level{now.at, now.jump})
	}
	return levels
}

func (f *Flow) appendChanges(changes []change) []change {
	var fill, draw Work
	if f.Source != nil && !f.MovedIn {
		fill = f.Source.Run
	}
	if f.Sink != nil && !f.MovedOut() {
		draw = f.Sink.Draw
	}
	opening := 0.0
	if fill.Minutes() == 0 {
		opening = f.Quantity
	}
	changes, filled := appendRamps(changes, fill, f.Quantity, f.Taken)
	changes, drawn := appendRamps(changes, draw, -f.Quantity, f.Taken)
	left := opening + filled + drawn
	changes = append(changes, change{at: f.Taken.From, jump: opening, flows: 1})
	if f.Taken.To < Forever {
		changes = append(changes, change{at: f.Taken.To, jump: -left, flows: -1})
	}
	return changes
}

// appendRamps spreads a quantity evenly over work, and returns how much of it has moved by the
// end of the window.
func appendRamps(changes []change, w Work, quantity float64, window Span) ([]change, float64) {
	if w.Minutes() == 0 {
		return changes, 0
	}
	slope := quantity / float64(w.Minutes())
	if early := w.Share(float64(window.From)); early > 0 {
		changes = append(changes, change{at: window.From, jump: quantity * early})
	}
	for _, s := range Touching(w.Spans, window) {
		changes = append(changes,
			change{at: max(s.From, window.From), slope: slope}, change{at: min(s.To, window.To), slope: -slope})
	}
	return changes, quantity * w.Share(float64(window.To))
}

package timeline

import (
	"cmp"
	"slices"
	"sort"
)

// Forever is later than any time in a plan.
const Forever = 1 << 30

// Span is the minutes from From up to, but not including, To. Minute 0 is Plan start.
type Span struct {
	From, To int
}

// Work is the working minutes of a run or a setup: spans in order, with breaks between them.
type Work struct {
	Spans []Span
	// done has the minutes worked by the end of each span.
	done []int
}

// NewWork makes work of sorted spans.
func NewWork(spans []Span) Work {
	w, total := Work{Spans: spans, done: make([]int, len(spans))}, 0
	for i, s := range spans {
		total += s.To - s.From
		w.done[i] = total
	}
	return w
}

// Minutes is the length of the work without its breaks.
func (w Work) Minutes() int {
	if len(w.done) == 0 {
		return 0
	}
	return w.done[len(w.done)-1]
}

// DoneBy is the minutes that are worked by a moment.
func (w Work) DoneBy(at float64) float64 {
	i := sort.Search(len(w.Spans), func(i int) bool { return float64(w.Spans[i].To) > at })
	if i == len(w.Spans) {
		return float64(w.Minutes())
	}
	s := w.Spans[i]
	return float64(w.done[i]-s.To) + max(at, float64(s.From))
}

// Share is the part of the work that is done by a moment. The work must have some length.
func (w Work) Share(at float64) float64 {
	return w.DoneBy(at) / float64(w.Minutes())
}

// Reaches is the first moment by which a part of the work is done. The work must have some length.
func (w Work) Reaches(part float64) float64 {
	minutes := part * float64(w.Minutes())
	i := sort.Search(len(w.Spans)-1, func(i int) bool { return float64(w.done[i])+1e-9 >= minutes })
	return float64(w.Spans[i].To-w.done[i]) + minutes
}

// Within counts the minutes of sorted spans that lie in a window.
func Within(spans []Span, window Span) int {
	minutes := 0
	for _, s := range Touching(spans, window) {
		minutes += max(0, min(s.To, window.To)-max(s.From, window.From))
	}
	return minutes
}

// Touching returns those of the sorted spans that end after the window starts and start before it ends.
func Touching(spans []Span, window Span) []Span {
	spans = spans[sort.Search(len(spans), func(i int) bool { return spans[i].To > window.From }):]
	return spans[:sort.Search(len(spans), func(i int) bool { return spans[i].From >= window.To })]
}

// intersect returns the time that is in both lists of sorted spans.
func intersect(a, b []Span) []Span {
	var both []Span
	for _, s := range a {
		for _, t := range Touching(b, s) {
			both = append(both, Span{max(s.From, t.From), min(s.To, t.To)})
		}
	}
	return both
}

// Subtract returns the time that is in the first list of sorted spans and not in the second.
func Subtract(a, b []Span) []Span {
	var rest []Span
	for _, s := range a {
		for _, t := range Touching(b, s) {
			if s.From < t.From {
				rest = append(rest, Span{s.From, t.From})
			}
			s.From = t.To
		}
		if s.From < s.To {
			rest = append(rest, s)
		}
	}
	return rest
}

// Merge sorts spans in place, drops the empty ones, and joins those that overlap or meet.
func Merge(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	merged := spans[:0]
	for _, s := range spans {
		switch last := len(merged) - 1; {
		case s.From >= s.To:
		case last >= 0 && s.From <= merged[last].To:
			merged[last].To = max(merged[last].To, s.To)
		default:
			merged = append(merged, s)
		}
	}
	return merged
}

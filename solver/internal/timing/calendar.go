// Package timing counts working minutes, and has the one rule for the earliest start of a task.
package timing

import (
	"cmp"
	"slices"

	"github.com/rollplan/rollplan/solver/internal/model"
)

// Calendar is open outside its closed spans. A nil Calendar is always open.
type Calendar struct {
	closed []model.Span
	// worked has the working clock at each closed span, and lost the closed minutes up to its end.
	worked, lost []int
	// index has, for the start of each hour or so, the first closed span that ends later.
	index []int32
}

// New returns the calendar that is closed whenever any of the lists says so.
func New(lists ...[]model.Span) *Calendar {
	closed := Merge(lists...)
	if len(closed) == 0 {
		return nil
	}
	c := &Calendar{closed: closed, worked: make([]int, 0, len(closed)), lost: make([]int, 0, len(closed)), index: make([]int32, 0, indexSize)}
	lost := 0
	for _, s := range closed {
		c.worked = append(c.worked, s.From-lost)
		lost += s.To - s.From
		c.lost = append(c.lost, lost)
	}
	i := 0
	for t := 0; len(c.index) < indexSize && t < closed[len(closed)-1].To; t += 1 << indexShift {
		for closed[i].To <= t {
			i++
		}
		c.index = append(c.index, int32(i))
	}
	return c
}

// The index covers the first three months, in which nearly all work lies.
const indexShift, indexSize = 6, 2048

// next is the first closed span that ends after t, or the number of spans.
func (c *Calendar) next(t int) int {
	if uint(t>>indexShift) >= uint(len(c.index)) {
		return len(c.closed) - len(After(c.closed, t))
	}
	i := int(c.index[t>>indexShift])
	for i < len(c.closed) && c.closed[i].To <= t {
		i++
	}
	return i
}

// Equal reports whether two calendars are closed at the same times.
func (c *Calendar) Equal(other *Calendar) bool {
	return c == other || c != nil && other != nil && slices.Equal(c.closed, other.closed)
}

// Merge returns the union of spans, sorted.
func Merge(lists ...[]model.Span) []model.Span {
	all := slices.Concat(lists...)
	slices.SortFunc(all, func(a, b model.Span) int { return cmp.Compare(a.From, b.From) })
	merged := all[:0]
	for _, s := range all {
		if n := len(merged); n > 0 && s.From <= merged[n-1].To {
			merged[n-1].To = max(merged[n-1].To, s.To)
		} else if s.From < s.To {
			merged = append(merged, s)
		}
	}
	return merged
}

// After returns the spans that end after t.
func After(spans []model.Span, t int) []model.Span {
	lo, hi := 0, len(spans)
	// Plans live at the start of a long calendar, so gallop before bisecting.
	for step := 8; lo+step < hi; step *= 4 {
		if spans[lo+step].To > t {
			hi = lo + step
			break
		}
		lo += step
	}
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); spans[mid].To > t {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	return spans[lo:]
}

// Closed returns the closed spans that end after t.
func (c *Calendar) Closed(t int) []model.Span {
	if c == nil {
		return nil
	}
	return c.closed[c.next(t):]
}

// Clock reads a clock that runs only in working minutes.
func (c *Calendar) Clock(t int) int {
	if c == nil {
		return t
	}
	return c.clock(t)
}

func (c *Calendar) clock(t int) int {
	i := c.next(t)
	switch {
	case i < len(c.closed) && c.closed[i].From <= t:
		return c.worked[i]
	case i == 0:
		return t
	}
	return t - c.lost[i-1]
}

// First is the earliest time at which the working clock reads w: where work ends.
func (c *Calendar) First(w int) int {
	if c == nil {
		return w
	}
	return c.first(w)
}

func (c *Calendar) first(w int) int {
	lo, hi := 0, len(c.worked)
	if hi > 32 && c.worked[32] >= w {
		hi = 32
	}
	for lo < hi {
		if mid := int(uint(lo+hi) >> 1); c.worked[mid] >= w {
			hi = mid
		} else {
			lo = mid + 1
		}
	}
	if lo == 0 {
		return w
	}
	return w + c.lost[lo-1]
}

// Last is the latest time at which the working clock reads w: where work starts.
func (c *Calendar) Last(w int) int {
	if c == nil {
		return w
	}
	return c.first(w+1) - 1
}

// Open is the first working minute at or after t.
func (c *Calendar) Open(t int) int {
	if c == nil {
		return t
	}
	if i := c.next(t); i < len(c.closed) && c.closed[i].From <= t {
		return c.closed[i].To
	}
	return t
}

// Add is the time at which so many working minutes from t have passed.
func (c *Calendar) Add(t, minutes int) int {
	if c == nil || minutes == 0 {
		return t + minutes
	}
	// Most work ends within a few pauses, which are quicker to step over than to search for.
	const few = 4
	first := c.next(t)
	for i := first; i < first+few && minutes > 0; i++ {
		if i == len(c.closed) || t+minutes <= c.closed[i].From {
			return t + minutes
		}
		minutes -= max(0, c.closed[i].From-t)
		t = c.closed[i].To
	}
	return c.first(c.clock(t) + minutes)
}

// Sub is the latest time from which so many working minutes pass by t.
func (c *Calendar) Sub(t, minutes int) int {
	if c == nil || minutes == 0 {
		return t - minutes
	}
	if i := c.next(t - minutes); minutes > 0 && (i == len(c.closed) || t <= c.closed[i].From) {
		return t - minutes
	}
	return c.Last(c.clock(t) - minutes)
}

// Between counts the working minutes from one time to another.
func (c *Calendar) Between(from, to int) int {
	return c.Clock(to) - c.Clock(from)
}

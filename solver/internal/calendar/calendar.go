// Package calendar counts working minutes.
package calendar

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
}

// New returns the calendar that is closed whenever any of the lists says so.
func New(lists ...[]model.Span) *Calendar {
	closed := Merge(lists...)
	if len(closed) == 0 {
		return nil
	}
	c := &Calendar{closed: closed}
	lost := 0
	for _, s := range closed {
		c.worked = append(c.worked, s.From-lost)
		lost += s.To - s.From
		c.lost = append(c.lost, lost)
	}
	return c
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
	return After(c.closed, t)
}

// Clock reads a clock that runs only in working minutes.
func (c *Calendar) Clock(t int) int {
	if c == nil {
		return t
	}
	return c.clock(t)
}

func (c *Calendar) clock(t int) int {
	i := len(c.closed) - len(After(c.closed, t))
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
	if rest := After(c.closed, t); len(rest) > 0 && rest[0].From <= t {
		return rest[0].To
	}
	return t
}

// Add is the time at which so many working minutes from t have passed.
func (c *Calendar) Add(t, minutes int) int {
	if c == nil || minutes == 0 {
		return t + minutes
	}
	return c.first(c.clock(t) + minutes)
}

// Sub is the latest time from which so many working minutes pass by t.
func (c *Calendar) Sub(t, minutes int) int {
	if c == nil || minutes == 0 {
		return t - minutes
	}
	return c.Last(c.clock(t) - minutes)
}

// Between counts the working minutes from one time to another.
func (c *Calendar) Between(from, to int) int {
	return c.Clock(to) - c.Clock(from)
}

package style

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// Value is what a cell holds: text, a number, a time or nothing. It is never a formula.
type Value struct {
	kind kind
	text string
	// number has the seconds since 1970 on the wall clock for a time.
	number float64
}

type kind uint8

const (
	blank kind = iota
	text
	number
	moment
)

// Blank is an empty cell.
var Blank Value

// Text is a value that stays text, whatever it looks like.
func Text(s string) Value {
	if s == "" {
		return Blank
	}
	return Value{kind: text, text: s}
}

// Number is a numeric value, or blank if it is not finite.
func Number(n float64) Value {
	if math.IsNaN(n) || math.IsInf(n, 0) {
		return Blank
	}
	return Value{kind: number, number: n}
}

// Count is a whole number.
func Count(n int) Value { return Number(float64(n)) }

// Time is a date cell that shows the wall clock of t, or blank if t is zero.
func Time(t time.Time) Value {
	if t.IsZero() {
		return Blank
	}
	_, offset := t.Zone()
	return Value{kind: moment, number: float64(t.Unix() + int64(offset))}
}

// layouts turns a date format into its widest example. A date that does not fit shows as ####.
var layouts = strings.NewReplacer("ddd", "Wed", "mmm", "Sept", "yyyy", "2000", "hh:mm", "00:00", "d", "00")

// shown is about what the value looks like in a format, for measuring it.
func (v Value) shown(format string) string {
	switch v.kind {
	case number:
		if format == "" {
			return strconv.FormatFloat(v.number, 'f', -1, 64)
		}
		return strconv.FormatFloat(v.number, 'f', 2, 64) + ","
	case moment:
		return layouts.Replace(format)
	default:
		return v.text
	}
}

// raw is the value as the stream writer takes it.
func (v Value) raw() any {
	switch v.kind {
	case text:
		return v.text
	case number:
		return v.number
	case moment:
		return time.Unix(int64(v.number), 0).UTC()
	default:
		return nil
	}
}

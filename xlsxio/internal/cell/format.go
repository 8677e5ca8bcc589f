package cell

import (
	"regexp"
	"strings"
)

// Shows is the way a number format presents its number.
type Shows uint8

// The ways. ShowsClock wraps round at 24 hours, and ShowsElapsed does not.
const (
	ShowsNumber Shows = iota
	ShowsPercent
	ShowsDate
	ShowsDateTime
	ShowsClock
	ShowsElapsed
)

// A format marks a time in the hour that is repeated when the clocks go back. The mark is part of
// the cell, so it is seen, moves with a sort, and counts for nothing once the time is edited out
// of that hour.
const (
	FirstPass  = "(1st)"
	SecondPass = "(2nd)"
)

// Format is what a cell's style says about its meaning.
type Format struct {
	Shows Shows
	// Zeros is the width to which a format such as 00000 pads a whole number.
	Zeros int
	// Label is text that the format shows beside the number, such as a unit.
	Label    string
	Struck   bool
	Date1904 bool
}

// Temporal reports a format that shows a date or a time.
func (f Format) Temporal() bool { return f.Shows >= ShowsDate }

var (
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].`)
	elapsed  = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	brackets = regexp.MustCompile(`\[[^\]]*\]|general|am/pm`)
)

// BuiltInFormat interprets a number format that has an id and no code (ECMA-376, 18.8.30).
func BuiltInFormat(id int) Format {
	switch {
	case id == 9, id == 10:
		return Format{Shows: ShowsPercent}
	case id == 22:
		return Format{Shows: ShowsDateTime}
	case id == 46:
		return Format{Shows: ShowsElapsed}
	case id >= 18 && id <= 21, id == 32, id == 33, id == 45, id == 47:
		return Format{Shows: ShowsClock}
	case id >= 14 && id <= 17, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return Format{Shows: ShowsDate}
	}
	return Format{}
}

// CustomFormat interprets a number format's code, by its section for positive numbers.
func CustomFormat(code string) Format {
	var f Format
	code = strings.ToLower(code)
	end := 0
	for _, at := range literals.FindAllStringIndex(code, -1) {
		if strings.Contains(code[end:at[0]], ";") {
			break
		}
		if l := code[at[0]:at[1]]; l[0] == '"' || l[0] == '\\' {
			f.Label += strings.Trim(l, `"\`)
		}
		end = at[1]
	}
	f.Label = strings.TrimSpace(f.Label)
	code, _, _ = strings.Cut(literals.ReplaceAllString(code, ""), ";")
	if elapsed.MatchString(code) {
		f.Shows = ShowsElapsed
		return f
	}
	code = strings.TrimSpace(brackets.ReplaceAllString(code, ""))
	date, clock := strings.ContainsAny(code, "yd"), strings.ContainsAny(code, "hs")
	switch {
	case date && clock:
		f.Shows = ShowsDateTime
	case clock:
		f.Shows = ShowsClock
	case date, strings.Contains(code, "m"):
		f.Shows = ShowsDate
	case strings.Contains(code, "%"):
		f.Shows = ShowsPercent
	case strings.Trim(code, "0") == "":
		f.Zeros = len(code)
	}
	return f
}

// Package words puts times, durations and counts the way a planner says them.
package words

import (
	"fmt"
	"strings"
	"time"
	"unicode"
)

// Time names the weekday and the month, so that it reads the same in every country.
func Time(t time.Time) string { return t.Format("Mon 2 Jan 2006 15:04") }

// Minutes gives a duration in hours and minutes.
func Minutes(m int) string {
	switch {
	case m < 0:
		return "-" + Minutes(-m)
	case m < 60:
		return fmt.Sprintf("%d min", m)
	case m%60 == 0:
		return fmt.Sprintf("%d h", m/60)
	}
	return fmt.Sprintf("%d h %d min", m/60, m%60)
}

// Count gives a number with its noun, in the plural if need be.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Line keeps text from a cell on one line, and free of codes that a terminal or a mail header would obey.
func Line(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r)
	}), " ")
}

// AtMost cuts a list to n lines, and a last one that counts the rest.
func AtMost(n int, lines []string) []string {
	if len(lines) <= n+1 {
		return lines
	}
	return append(lines[:n:n], fmt.Sprintf("and %d more", len(lines)-n))
}

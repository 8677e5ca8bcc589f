package style

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Padding is the room in pixels that a cell needs besides its text.
const Padding = 6

// indent is in pixels.
const indent = 10

// Width estimates in pixels how wide one line of text is. It errs on the wide side.
func (l Look) Width(text string) float64 {
	ems := 0.0
	for _, r := range text {
		if int(r) < len(asciiEms) {
			ems += asciiEms[r]
		} else {
			ems += em(r)
		}
	}
	if l.Bold {
		ems *= 1.07
	}
	return ems * l.Points() * 96 / 72
}

var asciiEms = func() (ems [unicode.MaxASCII + 1]float64) {
	for r := range ems {
		ems[r] = em(rune(r))
	}
	return ems
}()

// em is about the width of a character in Arial, as a share of the font's size.
func em(r rune) float64 {
	switch {
	case strings.ContainsRune(" !',./:;I[]fijlt|", r):
		return 0.28
	case strings.ContainsRune("()-r", r):
		return 0.34
	case strings.ContainsRune("%@MWmw…—", r):
		return 0.96
	case unicode.IsUpper(r):
		return 0.74
	case r < 0x300:
		return 0.57
	case unicode.Is(unicode.Mn, r):
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 1.05
	}
	return 0.65
}

// Lines counts the lines that text takes when it is wrapped in a cell of so many pixels.
func (l Look) Lines(text string, pixels float64) int {
	if l.Indent {
		pixels -= indent
	}
	room, space, lines := max(pixels-Padding, 1), l.Width(" "), 0
	for paragraph := range strings.SplitSeq(text, "\n") {
		lines++
		used := 0.0
		for word := range strings.FieldsSeq(paragraph) {
			w := l.Width(word)
			if used > 0 && used+w > room {
				lines, used = lines+1, 0
			}
			for ; w > room; w -= room {
				lines++
			}
			used += w + space
		}
	}
	return lines
}

// LineHeight is the height of a line of text in points.
func (l Look) LineHeight() float64 { return l.Points() * 1.3 }

// Shorten makes text fit a width by cutting out its middle: names that are alike tend to differ at
// their ends. It returns "" if not even the last character fits.
func (l Look) Shorten(text string, pixels float64) string {
	if l.Width(text) <= pixels {
		return text
	}
	runes := []rune(text)
	const mostRunes = 200
	for keep := min(len(runes)-1, mostRunes); keep > 0; keep-- {
		tail := min(keep, max(4, keep/2))
		if short := string(runes[:keep-tail]) + "…" + string(runes[len(runes)-tail:]); l.Width(short) <= pixels {
			return short
		}
	}
	return ""
}

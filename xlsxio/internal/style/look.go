// Package style has the one palette of every workbook, and lays sheets out in memory before it
// streams them into a file.
package style

import (
	"cmp"

	"github.com/xuri/excelize/v2"
)

// Colour is red, green and blue in hexadecimal.
type Colour string

// The palette.
const (
	Black     Colour = "1A1A1A"
	White     Colour = "FFFFFF"
	Navy      Colour = "1F3A5F"
	Blue      Colour = "2F6DB5"
	PaleBlue  Colour = "DFEAF6"
	Slate     Colour = "55606E"
	Grey      Colour = "A9B0B9"
	LightGrey Colour = "D9DDE2"
	PaleGrey  Colour = "F3F5F7"
	Red       Colour = "B3141C"
	PaleRed   Colour = "FCE4E2"
	Amber     Colour = "E89B1C"
	PaleAmber Colour = "FFF5D9"
	Green     Colour = "1E6B3A"
	PaleGreen Colour = "E1F2E4"
	Teal      Colour = "0B7A85"
)

// Number formats.
const (
	DateTime = `ddd d mmm hh:mm`
	FullTime = `ddd d mmm yyyy hh:mm`
	Whole    = `#,##0`
	Tenths   = `#,##0.0`
	Percent  = `0%`
)

// Align is where text sits across its cell. By default text is on the left and numbers on the right.
type Align string

// The alignments.
const (
	Left   Align = "left"
	Centre Align = "center"
	Right  Align = "right"
)

// Stroke is a kind of line, by its number in the file format. Zero is no line.
type Stroke int

// The strokes.
const (
	Thin   Stroke = 1
	Medium Stroke = 2
	Dashed Stroke = 3
	Thick  Stroke = 5
)

// Line is one edge of a cell.
type Line struct {
	Stroke Stroke
	Colour Colour
}

// Edges are the lines around a cell.
type Edges struct{ Left, Right, Top, Bottom Line }

// Box has the same line on every side.
func Box(l Line) Edges { return Edges{l, l, l, l} }

// Look is how a cell is shown. The zero Look is black 10 pt text on nothing.
type Look struct {
	Fill, Ink Colour
	// Size is in points.
	Size               float64
	Bold, Italic, Wrap bool
	// Upright turns the text to read from bottom to top.
	Upright bool
	// Top puts the text at the top of the cell, and Indent a little way in from its left.
	Top, Indent bool
	Align       Align
	Format      string
	Edges       Edges
}

// The looks that sheets share.
var (
	Title   = Look{Size: 16, Bold: true, Ink: Navy}
	Heading = Look{Size: 12, Bold: true, Ink: Navy}
	Remark  = Look{Ink: Slate}
	Header  = Look{Bold: true, Ink: White, Fill: Navy, Wrap: true}
	Rule    = Line{Thin, LightGrey}
)

// Points is the size of the text.
func (l Look) Points() float64 { return cmp.Or(l.Size, 10) }

// Style is the look in the terms of excelize.
func (l Look) Style() *excelize.Style {
	s := &excelize.Style{
		Font:      &excelize.Font{Family: "Arial", Size: l.Points(), Bold: l.Bold, Italic: l.Italic, Color: string(cmp.Or(l.Ink, Black))},
		Alignment: &excelize.Alignment{Horizontal: string(l.Align), Vertical: "center", WrapText: l.Wrap},
	}
	if l.Upright {
		s.Alignment.TextRotation = 90
	}
	if l.Top {
		s.Alignment.Vertical = "top"
	}
	if l.Indent {
		s.Alignment.Horizontal, s.Alignment.Indent = string(Left), 1
	}
	if l.Format != "" {
		s.CustomNumFmt = &l.Format
		// A figure or a date that is too wide for its cell would show as ####.
		s.Alignment.ShrinkToFit = !l.Wrap && l.Format != "@"
	}
	if l.Fill != "" {
		s.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{string(l.Fill)}}
	}
	sides := [...]string{"left", "right", "top", "bottom"}
	for i, line := range [...]Line{l.Edges.Left, l.Edges.Right, l.Edges.Top, l.Edges.Bottom} {
		if line.Stroke != 0 {
			s.Border = append(s.Border, excelize.Border{Type: sides[i], Color: string(line.Colour), Style: int(line.Stroke)})
		}
	}
	return s
}

// SetDefaultFont gives a new workbook the font of its cells. Column widths count digits of that font,
// and a program that lacks the usual one would lay every page out wider.
func SetDefaultFont(f *excelize.File) error {
	if err := f.SetDefaultFont("Arial"); err != nil {
		return err
	}
	f.Styles.Fonts.Font[0].Sz.Val = new(Look{}.Points())
	return nil
}

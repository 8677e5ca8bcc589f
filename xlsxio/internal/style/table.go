package style

import (
	"cmp"
	"slices"
	"strings"
)

// Table is a header row with rows under it.
type Table struct {
	Columns []Column
	Rows    []Row
	// RowHeight is the least height of a row.
	RowHeight float64
	// Filtered gives it the sheet's filter buttons.
	Filtered bool
}

// Column is a column of a table.
type Column struct {
	Title string
	Look  Look
	// Least and Most limit its width. Text that is wider than Most wraps.
	Least, Most float64
	// Optional columns are left out when they are empty.
	Optional bool
	// Across is how many more of the sheet's columns it takes. It then leaves their widths alone.
	Across int
}

// Row is a row of a table. Its Ink, Fill, Bold and Format override those of the columns.
type Row struct {
	Values    []Value
	Ink, Fill Colour
	Bold      bool
	Format    string
	// Band makes the row a heading across the table, which NewPage puts at the top of a page.
	Band    string
	NewPage bool
}

// Add appends a plain row.
func (t *Table) Add(values ...Value) { t.Rows = append(t.Rows, Row{Values: values}) }

// Fit widens the sheet's columns for a table, and returns the last column that it takes.
func (s *Sheet) Fit(t Table) int {
	at := 0
	for _, i := range t.shown() {
		c := t.Columns[i]
		at += 1 + c.Across
		if c.Across == 0 {
			s.Widen(at, at, t.width(i))
		}
	}
	return at
}

// Table appends a table that [Sheet.Fit] has made room for, and returns its area, header included.
func (s *Sheet) Table(t Table) Area {
	shown := t.shown()
	area := Area{Top: s.AddRow(0), Left: 1}
	for _, i := range shown {
		c, look := t.Columns[i], Header
		look.Align = c.Look.Align
		if t.Filtered && look.Align == Right {
			look.Align = Centre // The filter button would hide it.
		}
		s.Span(area.Top, area.Right+1, area.Right+1+c.Across, Text(c.Title), look)
		area.Right += 1 + c.Across
	}
	for _, r := range t.Rows {
		n := s.AddRow(0)
		if r.NewPage {
			s.BreakAbove(n)
		}
		if r.Band != "" {
			s.band(n, area.Right, r.Band)
			continue
		}
		s.tableRow(n, t, r, shown)
	}
	area.Bottom = s.Rows()
	if t.Filtered {
		s.Filter(area)
	}
	return area
}

// band is not merged, since merged cells stop sorting and pasting.
func (s *Sheet) band(row, last int, text string) {
	look := Look{Size: 14, Bold: true, Ink: Navy, Fill: PaleBlue}
	s.Put(row, 1, Text(text), look)
	for c := 2; c <= last; c++ {
		s.Put(row, c, Blank, look)
	}
}

func (s *Sheet) tableRow(n int, t Table, r Row, shown []int) {
	at := 1
	for _, i := range shown {
		c, v := t.Columns[i], r.value(i)
		l := c.Look
		l.Ink, l.Fill, l.Bold = cmp.Or(r.Ink, l.Ink), cmp.Or(r.Fill, l.Fill), l.Bold || r.Bold
		l.Edges.Bottom = cmp.Or(l.Edges.Bottom, Rule)
		l.Wrap, l.Format = v.kind == text, cmp.Or(r.Format, l.Format)
		s.Span(n, at, at+c.Across, v, l)
		at += 1 + c.Across
	}
	if t.RowHeight > 0 {
		s.rows[n-1].height = max(t.RowHeight, s.Height(n, n))
	}
}

func (r Row) value(column int) Value {
	if column >= len(r.Values) {
		return Blank
	}
	return r.Values[column]
}

func (t Table) shown() []int {
	var shown []int
	for i, c := range t.Columns {
		if !c.Optional || slices.ContainsFunc(t.Rows, func(r Row) bool { return r.value(i).kind != blank }) {
			shown = append(shown, i)
		}
	}
	return shown
}

func (t Table) width(column int) float64 {
	const usualMost, air, button = 220, 8, 16
	c, width := t.Columns[column], 0.0
	for word := range strings.FieldsSeq(c.Title) {
		width = max(width, Header.Width(word))
	}
	if t.Filtered {
		width += button
	}
	for _, r := range t.Rows {
		l := c.Look
		l.Bold = l.Bold || r.Bold
		width = max(width, l.Width(r.value(column).shown(cmp.Or(r.Format, l.Format))))
	}
	return max(c.Least, min(width+Padding+air, cmp.Or(c.Most, usualMost)))
}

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
	// Detail makes it a low, grey row that belongs to the one above.
	Detail bool
	// Band makes the row a heading across the table, which NewPage puts at the top of a page.
	Band    string
	NewPage bool
}

// Add appends a plain row.
func (t *Table) Add(values ...Value) { t.Rows = append(t.Rows, Row{Values: values}) }

// Fit widens the sheet's columns for a table, and returns the last column that it takes.
func (s *Sheet) Fit(t Table) int {
	at := 0
	for _, c := range t.shown() {
		at += 1 + c.Across
		if c.Across == 0 {
			s.Widen(at, at, t.width(c))
		}
	}
	return at
}

// Table appends a table that [Sheet.Fit] has made room for, and returns its area, header included.
func (s *Sheet) Table(t Table) Area {
	shown := t.shown()
	area := Area{Top: s.AddRow(0), Left: 1}
	for _, c := range shown {
		look := Header
		look.Align, look.Indent, look.Top = c.Look.Align, c.Look.Indent, t.Filtered
		s.Span(area.Top, area.Right+1, area.Right+1+c.Across, Text(c.Title), look)
		area.Right += 1 + c.Across
	}
	if t.Filtered {
		const button = 14 // The buttons get a line under the titles, which they would hide.
		s.rows[area.Top-1].height = s.Height(area.Top, area.Top) + button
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

// MoreRows appends rows to the table that was drawn last, which has no optional columns.
func (s *Sheet) MoreRows(t Table, rows ...Row) {
	for _, r := range rows {
		s.tableRow(s.AddRow(0), t, r, t.shown())
	}
}

// band is not merged, since merged cells stop sorting and pasting.
func (s *Sheet) band(row, last int, text string) {
	look := Look{Size: 14, Bold: true, Ink: Navy, Fill: PaleBlue}
	s.Put(row, 1, Text(text), look)
	for c := 2; c <= last; c++ {
		s.Put(row, c, Blank, look)
	}
}

func (s *Sheet) tableRow(n int, t Table, r Row, shown []shownColumn) {
	at := 1
	for _, c := range shown {
		v, l := r.value(c.index), c.Look
		l.Ink, l.Fill, l.Bold = cmp.Or(r.Ink, l.Ink), cmp.Or(r.Fill, l.Fill), l.Bold || r.Bold
		l.Edges.Bottom = cmp.Or(l.Edges.Bottom, Rule)
		l.Wrap, l.Format = v.kind == text, cmp.Or(r.Format, l.Format)
		if r.Detail {
			l.Ink, l.Bold, l.Size = Slate, false, 9
		}
		s.Span(n, at, at+c.Across, v, l)
		at += 1 + c.Across
	}
	if t.RowHeight > 0 && !r.Detail {
		s.rows[n-1].height = max(t.RowHeight, s.Height(n, n))
	}
}

func (r Row) value(column int) Value {
	if column >= len(r.Values) {
		return Blank
	}
	return r.Values[column]
}

// shownColumn is a column that is not left out, with the index of its values.
type shownColumn struct {
	Column
	index int
}

func (t Table) shown() []shownColumn {
	var shown []shownColumn
	for i, c := range t.Columns {
		if c.Optional && !slices.ContainsFunc(t.Rows, func(r Row) bool { return r.value(i).kind != blank }) {
			continue
		}
		if len(shown) > 0 && shown[len(shown)-1].Look.Align == Right && cmp.Or(c.Look.Align, Left) == Left {
			c.Look.Indent = true // Otherwise it would run into the figures before it.
		}
		shown = append(shown, shownColumn{c, i})
	}
	return shown
}

func (t Table) width(c shownColumn) float64 {
	const usualMost, air, shortTitle = 220, 6, 80
	width := 0.0
	for word := range strings.FieldsSeq(c.Title) {
		width = max(width, Header.Width(word))
	}
	if whole := Header.Width(c.Title); whole < shortTitle {
		width = whole
	}
	for _, r := range t.Rows {
		l := c.Look
		l.Bold = l.Bold || r.Bold
		width = max(width, l.Width(r.value(c.index).shown(cmp.Or(r.Format, l.Format))))
	}
	if c.Look.Indent {
		width += indent
	}
	return max(c.Least, min(width+Padding+air, cmp.Or(c.Most, usualMost)))
}

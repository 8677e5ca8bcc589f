package style

import (
	"math"

	"github.com/xuri/excelize/v2"
)

// Book adds sheets to a file.
type Book struct {
	file *excelize.File
	// Footer is printed at the foot of every page.
	Footer string
	// Rename, if set, gives the name under which a sheet is stored.
	Rename func(name string) string

	looks []Look
	index map[Look]int32
	// styles has the file's number for the looks, as far as they have been written.
	styles []int
}

// NewBook returns a book that writes into f.
func NewBook(f *excelize.File) *Book {
	return &Book{file: f, looks: []Look{{}}, index: map[Look]int32{}, styles: []int{0}}
}

// Sheet starts a sheet. Nothing reaches the file before [Sheet.Flush].
func (b *Book) Sheet(name string) *Sheet {
	if b.Rename != nil {
		name = b.Rename(name)
	}
	return &Sheet{book: b, name: name}
}

// look numbers the distinct looks from 1.
func (b *Book) look(l Look) int32 {
	i, ok := b.index[l]
	if !ok {
		i = int32(len(b.looks))
		b.looks, b.index[l] = append(b.looks, l), i
	}
	return i
}

// Sheet is a sheet being laid out. Rows and columns count from 1. Widths are pixels and heights points.
type Sheet struct {
	// HeadRows and HeadColumns stay in view on the screen, and are printed on every page.
	HeadRows, HeadColumns int
	// PageWidth, if set, is how many pixels are printed across a page. Otherwise all columns are.
	PageWidth float64
	// OnePage shrinks the print to one page, if it would take more.
	OnePage bool

	book                    *Book
	name                    string
	rows                    []row
	widths                  []float64
	merges                  []Area
	filter                  Area
	rowBreaks, columnBreaks []int
	charts                  []Chart
}

type row struct {
	cells  []cell
	height float64
}

type cell struct {
	value Value
	// look is 0 for a cell that is not written.
	look int32
	// across is how many more columns are merged into it.
	across int32
}

// Area is a block of cells, with both ends included.
type Area struct{ Top, Left, Bottom, Right int }

// Rows is the number of the last row in use.
func (s *Sheet) Rows() int { return len(s.rows) }

// Columns is the number of the last column that has a width.
func (s *Sheet) Columns() int { return len(s.widths) }

// AddRow appends a row and returns its number. With a height of 0 it is as tall as its text.
func (s *Sheet) AddRow(height float64) int {
	s.rows = append(s.rows, row{height: height})
	return len(s.rows)
}

// Put fills a cell of a row that has been added.
func (s *Sheet) Put(row, column int, v Value, l Look) { s.Span(row, column, column, v, l) }

// Span fills the columns from first to last of a row as one merged cell. Spans must not overlap.
func (s *Sheet) Span(row, first, last int, v Value, l Look) {
	r, look := &s.rows[row-1], s.lookAt(row, first, &l)
	if r.cells == nil && row > 1 {
		r.cells = make([]cell, 0, len(s.rows[row-2].cells))
	}
	if missing := last - len(r.cells); missing > 0 {
		r.cells = append(r.cells, make([]cell, missing)...)
	}
	r.cells[first-1] = cell{v, look, int32(last - first)}
	// Excel draws the border of a merged cell from the cells that it covers.
	for c := first; c < last; c++ {
		r.cells[c] = cell{look: look}
	}
	if last > first {
		s.merges = append(s.merges, Area{row, first, row, last})
	}
}

// lookAt numbers the look of a cell. It is mostly that of the cell above, which is quicker to tell.
func (s *Sheet) lookAt(row, column int, l *Look) int32 {
	if row > 1 && column <= len(s.rows[row-2].cells) {
		if above := s.rows[row-2].cells[column-1].look; above != 0 && s.book.looks[above] == *l {
			return above
		}
	}
	return s.book.look(*l)
}

// Paragraph appends a row of wrapped text across the columns from 1 to last.
func (s *Sheet) Paragraph(last int, text string, l Look) {
	l.Wrap = true
	s.Span(s.AddRow(0), 1, last, Text(text), l)
}

// Widen makes the columns from first to last at least so wide.
func (s *Sheet) Widen(first, last int, pixels float64) {
	for len(s.widths) < last {
		s.widths = append(s.widths, 0)
	}
	for c := first - 1; c < last; c++ {
		s.widths[c] = max(s.widths[c], math.Ceil(pixels))
	}
}

// Width is that of the columns from first to last together.
func (s *Sheet) Width(first, last int) float64 {
	sum := 0.0
	for c := first - 1; c < min(last, len(s.widths)); c++ {
		sum += s.widths[c]
	}
	return sum
}

// Height is that of the rows from first to last together, given the widths so far.
func (s *Sheet) Height(first, last int) float64 {
	sum := 0.0
	for _, r := range s.rows[first-1 : last] {
		sum += s.height(r)
	}
	return sum
}

func (s *Sheet) height(r row) float64 {
	if r.height > 0 {
		return min(r.height, excelize.MaxRowHeight)
	}
	const air = 5
	height := Look{}.LineHeight()
	for i, c := range r.cells {
		if c.value.kind == blank {
			continue
		}
		l, lines := s.book.looks[c.look], 1
		if l.Wrap {
			lines = l.Lines(c.value.text, s.Width(i+1, i+1+int(c.across)))
		}
		height = max(height, float64(lines)*l.LineHeight())
	}
	return min(math.Ceil(height+air), excelize.MaxRowHeight)
}

// Filter puts filter buttons on the top row of an area.
func (s *Sheet) Filter(a Area) { s.filter = a }

// BreakAbove starts a new printed page at a row.
func (s *Sheet) BreakAbove(row int) { s.rowBreaks = append(s.rowBreaks, row) }

// BreakBefore starts a new printed page at a column. It needs a PageWidth.
func (s *Sheet) BreakBefore(column int) { s.columnBreaks = append(s.columnBreaks, column) }

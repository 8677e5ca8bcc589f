package read

import (
	"slices"

	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// Layout is where the tables of a workbook were found, by their names, so that rows can be made to fit them.
type Layout struct {
	Sheets map[string]*Sheet
	// Mark is the decimal mark, if the workbook shows one.
	Mark cell.Mark
}

// Sheet is where one table is.
type Sheet struct {
	// Name is that of the sheet, or of the export.
	Name string
	// HeaderRow is 0 unless it is a list on a sheet: it is an export, or a grid.
	HeaderRow int
	// Rows and Width are the last row and the last column that have anything in them.
	Rows  int
	Width int32
	// Needs has, by column, what a row must have there not to be left out by the sheet Columns.
	Needs map[int32]string

	places []place
	names  names
	units  units
}

// extent is the last header of a list, and how far its sheet is filled.
type extent struct {
	header *header
	rows   int
	width  int32
}

func extentOf(sheet *book.Sheet, h *header) extent {
	e := extent{header: h}
	for _, row := range sheet.Rows {
		if e.rows = row.Number; len(row.Cells) > 0 {
			e.width = max(e.width, row.Cells[len(row.Cells)-1].Column)
		}
	}
	return e
}

func (r *reader) layOut(in *input) Layout {
	l := Layout{Sheets: map[string]*Sheet{}, Mark: r.set.mark}
	for _, t := range in.tables {
		switch h := t.extent.header; {
		case t.exported:
		case h != nil:
			s := &Sheet{
				Name: h.sheet, HeaderRow: h.row.Number, Rows: t.extent.rows, Width: t.extent.width, Needs: map[int32]string{},
				places: h.places, names: r.names, units: r.units,
			}
			for _, test := range h.tests {
				if test.negated && test.outcome == schema.LeaveOut {
					s.Needs[test.at] = test.value.String()
				}
			}
			l.Sheets[t.Name] = s
		case len(t.records) > 0:
			l.Sheets[t.Name] = &Sheet{Name: t.records[0].sheet}
		}
	}
	for name, f := range in.files {
		if f != nil && name != schema.ProgressSheet {
			l.Sheets[name] = &Sheet{Name: f.Name}
		}
	}
	return l
}

// Column returns where a column is, counted from 1, or 0 if the sheet lacks it.
func (s *Sheet) Column(name string) int32 {
	if p := (&layout{places: s.places}).find(name); p != nil {
		return p.at
	}
	return 0
}

// Worth is what a 1 in a column is read as for a product, given the unit in its header. It is 0 if a bare number is not read.
func (s *Sheet) Worth(column, product string) float64 {
	l := &layout{places: s.places}
	p := l.find(column)
	if p == nil || p.unit == "" {
		return 1
	}
	row := book.Row{Cells: []cell.Cell{{Kind: cell.Number, Number: 1, Column: p.at}}}
	if of := l.find(p.Of); of != nil {
		row.Cells = append(row.Cells, cell.Cell{Kind: cell.Text, Text: product, Column: of.at})
		slices.SortFunc(row.Cells, func(a, b cell.Cell) int { return int(a.Column - b.Column) })
	}
	r := &reader{names: s.names, units: s.units}
	read := r.amount
	if p.Kind == schema.Duration {
		read = r.duration
	}
	worth, err := read(record{row, l}, p, cell.Point)
	if err != nil {
		return 0
	}
	return worth
}

// Package read turns the sheets of a workbook, as planners really keep them, into a plant or a plan.
//
// It finds each table's sheet, header and rows; surveys all cells for what settles an ambiguous
// one (the order of dates, the decimal mark, the names in use); and then decodes them. What could
// mean two things is an error, and what is assumed or left out is a remark.
package read

import (
	"slices"
	"time"

	"golang.org/x/text/encoding"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// MaxRows is the most filled rows on a sheet of the input.
const MaxRows = 200_000

type reader struct {
	Log
	// ownCopy reports sheets that rollplan wrote, in which every row is a record as it stands.
	ownCopy bool
	// inResults reports that the sheets being read are Schedule and Flows.
	inResults bool
	zone      *time.Location
	// encoding is that of the exports, if Settings names one.
	encoding encoding.Encoding
	// set has the conventions that Settings gives, and used those in force.
	set, used conventions
	// days has the columns in which a time of 00:00 is no time.
	days  map[*schema.Column]bool
	names names
	// runIsFor is the setting for a bare run time.
	runIsFor string
	// ignoredSheets has the keys of the sheets that Columns says are not to be read.
	ignoredSheets map[string]bool
	conditions    []*condition
	// counted has the keys of the products on Stock counts, and wholeCount reports a Stock file.
	counted    map[string]bool
	wholeCount bool
	units      units
	found      Layout
}

// table is a table as it was found.
type table struct {
	*schema.Table
	// leftOut has the rows that are struck through, or that Columns leaves out.
	records, leftOut []record
	// values has what was read in each place of the current record.
	values []schema.Value
	// exported tables come from a file of their own, whose separator may imply a decimal mark.
	exported bool
	mark     cell.Mark
	extent   extent
}

// record is a row of data, with the header that it is under.
type record struct {
	book.Row
	*layout
}

// layout says where a table's columns are.
type layout struct {
	sheet  string
	places []place
	// refs is the Cells of each row's source.
	refs map[string]string
	// planned has, in a pasted work list, the column of the planned time beside each actual one.
	planned map[string]int32
	tests   []test
	// unread has the headers that name no column, unless the planner has said to pass them over.
	unread []cell.Cell
	// ofGrid reports that each record is one cell of a grid of dates.
	ofGrid bool
}

// place is a column as a header names it.
type place struct {
	*schema.Column
	at int32
	// unit is what the header says after the name.
	unit string
}

func (r record) source() planner.Source {
	return planner.Source{Sheet: r.sheet, Row: r.Number, Cells: r.refs}
}

// find returns the place of a column, or nil if the header lacks it.
func (l *layout) find(column string) *place {
	for i := range l.places {
		if l.places[i].Name == column {
			return &l.places[i]
		}
	}
	return nil
}

// cell returns the row's cell in a column. It is blank if the header lacks that column.
func (r record) cell(column string) cell.Cell {
	if p := r.find(column); p != nil {
		if c := r.At(p.at); !c.Dash() {
			return c
		}
	}
	return cell.Cell{}
}

// value returns what was read in a column of the current record, whether or not the plant keeps it.
func (t *table) value(rec record, column string) schema.Value {
	if i := slices.IndexFunc(rec.places, func(p place) bool { return p.Name == column }); i >= 0 {
		return t.values[i]
	}
	return schema.Value{Blank: true}
}

// decodeTables decodes tables that were typed by the same hands, and so share their conventions.
func (r *reader) decodeTables(tables []*table) {
	r.inferConventions(tables)
	for _, t := range tables {
		r.decode(t)
	}
}

package xlsxio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/read"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
	"github.com/rollplan/rollplan/xlsxio/internal/tables"
)

// Layout is where a workbook has its sheets and columns. The zero value is a workbook that has none.
type Layout struct{ found read.Layout }

// Entry is something for the planner to paste into the workbook.
type Entry struct {
	// Table is the sheet's name in the workbook reference, and Sheet what the workbook or the export calls it.
	Table string `json:"-"`
	Sheet string `json:"sheet"`
	// Cell is where the first value goes. It is blank for a grid or an export, whose Rows then begin with a header.
	Cell string     `json:"cell"`
	Rows [][]string `json:"rows"`
	// Step tells the planner what to do with them.
	Step string `json:"step"`
}

// Text gives the rows as a spreadsheet takes them from the clipboard. A space, which names ignore,
// keeps a name from being taken for a formula or for quoted text.
func (e Entry) Text() string {
	var lines []string
	for _, row := range e.Rows {
		cells := make([]string, len(row))
		for i, text := range row {
			cells[i] = words.Line(text)
			if strings.IndexAny(cells[i], `=+-@"`) == 0 {
				cells[i] = " " + cells[i]
			}
		}
		lines = append(lines, strings.Join(cells, "\t"))
	}
	return strings.Join(lines, "\n")
}

// Entries returns what turns the workbook of one plant into that of another, which has changed cells
// and rows added at the end of its sheets. They fit the workbook's own columns and units.
func (l Layout) Entries(was, is *planner.Plant) []Entry {
	open := func(p *planner.Plant) []*schema.Table {
		plant := *p
		plant.Closed = nil
		return schema.Input(&plant)
	}
	var entries []Entry
	before := open(was)
	for i, t := range open(is) {
		if t.Name != schema.SettingsSheet {
			p := &pasting{Table: t, sheet: l.found.Sheets[t.Name], typing: tables.Typing{Zone: is.Settings.TimeZone, Mark: l.found.Mark, Worth: 1}}
			entries = append(entries, p.entries(before[i])...)
		}
	}
	return entries
}

// pasting gathers the entries of one table.
type pasting struct {
	*schema.Table
	// sheet is nil if the workbook lacks the table.
	sheet  *read.Sheet
	typing tables.Typing
	// headers names the columns that the sheet must be given, after its last.
	headers []string
}

func (p *pasting) entries(was *schema.Table) []Entry {
	var changes []Entry
	var loose, added []int
	for n := range p.Len() {
		if n >= was.Len() {
			added = append(added, n)
		} else if columns := p.changedColumns(was, n); len(columns) > 0 && p.isList() && p.Source().Sheet == p.sheet.Name {
			changes = append(changes, p.changedCells(columns)...)
		} else if len(columns) > 0 {
			loose = append(loose, n)
		}
	}
	entries := joinCells(changes)
	if len(loose) > 0 {
		was.Load(loose[0])
		name := cmp.Or(was.Source().Sheet, p.Name)
		entries = append(entries, Entry{p.Name, name, "", p.withHeader(loose), "In " + name + ", change these by hand to read:"})
	}
	if len(added) > 0 {
		entries = append(entries, p.addedRows(added))
	}
	if len(p.headers) > 0 {
		at := book.Ref(p.sheet.Width+1, p.sheet.HeaderRow)
		entries = slices.Insert(entries, 0, Entry{p.Name, p.sheet.Name, at, [][]string{p.headers}, fmt.Sprintf("On %s, add this header at %s:", p.sheet.Name, at)})
	}
	return entries
}

func (p *pasting) isList() bool { return p.sheet != nil && p.sheet.HeaderRow > 0 }

// changedColumns makes a record current in both tables.
func (p *pasting) changedColumns(was *schema.Table, n int) (columns []*schema.Column) {
	p.Load(n)
	was.Load(n)
	for i := range min(len(p.Columns), len(was.Columns)) {
		if c := &p.Columns[i]; p.typing.Text(c) != p.typing.Text(&was.Columns[i]) {
			columns = append(columns, c)
		}
	}
	return columns
}

func (p *pasting) changedCells(columns []*schema.Column) (entries []Entry) {
	for _, c := range columns {
		at := p.Source().Cell(c.Name)
		if at == "" {
			at = book.Ref(p.place(c), p.Source().Row)
		}
		entries = append(entries, Entry{p.Name, p.sheet.Name, at, [][]string{{p.text(c)}}, c.Name})
	}
	return entries
}

// joinCells makes one entry of the cells that follow each other down a column. Their Steps name their columns.
func joinCells(cells []Entry) (entries []Entry) {
	split := func(ref string) (column string, row int) {
		column = strings.TrimRight(ref, "0123456789")
		_, _ = fmt.Sscan(ref[len(column):], &row) // A reference ends in its row.
		return column, row
	}
	slices.SortStableFunc(cells, func(a, b Entry) int { return cmp.Compare(a.Step, b.Step) })
	// The machines or bins of a range share their cells.
	for _, c := range slices.CompactFunc(cells, func(a, b Entry) bool { return a.Cell == b.Cell }) {
		if n := len(entries) - 1; n >= 0 {
			if column, row := split(entries[n].Cell); c.Cell == fmt.Sprint(column, row+len(entries[n].Rows)) {
				entries[n].Rows = append(entries[n].Rows, c.Rows...)
				continue
			}
		}
		c.Step = fmt.Sprintf("On %s, paste over %s at %s:", c.Sheet, c.Step, c.Cell)
		entries = append(entries, c)
	}
	return entries
}

func (p *pasting) addedRows(records []int) Entry {
	if p.sheet == nil {
		return Entry{p.Name, p.Name, "A1", p.withHeader(records), fmt.Sprintf("Add a sheet %s if there is none, and paste at A1:", p.Name)}
	}
	if !p.isList() {
		return Entry{p.Name, p.sheet.Name, "", p.withHeader(records), fmt.Sprintf("%s has no place to paste rows. Enter this there, or where it comes from:", p.sheet.Name)}
	}
	var rows [][]string
	for _, n := range records {
		var row []string
		put := func(column int32, text string) {
			row = append(row, make([]string, max(0, int(column)-len(row)))...)
			row[column-1] = text
		}
		for column, text := range p.sheet.Needs {
			put(column, text)
		}
		p.Load(n)
		for i := range p.Columns {
			if c := &p.Columns[i]; !c.Get().Blank {
				put(p.place(c), p.text(c))
			}
		}
		rows = append(rows, row)
	}
	at := book.Ref(1, p.sheet.Rows+1)
	return Entry{p.Name, p.sheet.Name, at, rows, fmt.Sprintf("On %s, paste at %s:", p.sheet.Name, at)}
}

// own names the sheet's column for one of the table's: another may stand in its place.
func (p *pasting) own(c *schema.Column) string {
	if p.sheet.Column(c.Name) == 0 && p.sheet.Column(c.Or) != 0 {
		return c.Or
	}
	return c.Name
}

// place returns where a column is on the sheet, and adds one that it lacks.
func (p *pasting) place(c *schema.Column) int32 {
	if at := p.sheet.Column(p.own(c)); at != 0 {
		return at
	}
	if !slices.Contains(p.headers, c.Header()) {
		p.headers = append(p.headers, c.Header())
	}
	return p.sheet.Width + 1 + int32(slices.Index(p.headers, c.Header()))
}

// text is a value of the current record, in the unit of the sheet's column.
func (p *pasting) text(c *schema.Column) string {
	typing, product := p.typing, ""
	if of := p.Column(c.Of); of != nil {
		product = of.Get().Text
	}
	typing.Worth = p.sheet.Worth(p.own(c), product)
	return typing.Text(c)
}

// withHeader gives some records under a header of the columns that they use.
func (p *pasting) withHeader(records []int) [][]string {
	rows := make([][]string, len(records)+1)
	for i := range p.Columns {
		c, cells := &p.Columns[i], []string{}
		for _, n := range records {
			p.Load(n)
			cells = append(cells, p.typing.Text(c))
		}
		if slices.ContainsFunc(cells, func(text string) bool { return text != "" }) {
			for row, text := range slices.Insert(cells, 0, c.Header()) {
				rows[row] = append(rows[row], text)
			}
		}
	}
	return rows
}

// Differences names the sheets on which two plants differ in what is planned. The order of the rows
// does not count, nor does text that is only shown, such as a Customer or a Reason.
func Differences(a, b *planner.Plant) (sheets []string) {
	content := func(t *schema.Table, typing tables.Typing) (rows []string) {
		for n := range t.Len() {
			t.Load(n)
			var row []string
			for i := range t.Columns {
				if c := &t.Columns[i]; c.Kind != schema.Text || t.Name == schema.SettingsSheet {
					row = append(row, planner.Key(typing.Text(c)))
				}
			}
			rows = append(rows, strings.Join(row, "\t"))
		}
		slices.Sort(rows)
		return rows
	}
	others := schema.Input(b)
	for i, t := range schema.Input(a) {
		if typing := (tables.Typing{Zone: a.Settings.TimeZone, Worth: 1}); !slices.Equal(content(t, typing), content(others[i], typing)) {
			sheets = append(sheets, t.Name)
		}
	}
	return sheets
}

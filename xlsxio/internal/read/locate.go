package read

import (
	"math"
	"slices"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// HeaderRows is how many filled rows from the top a header is looked for.
const HeaderRows = 100

// locate finds the records of a table on its sheet.
func (r *reader) locate(t *table, sheet *book.Sheet) {
	switch {
	case len(sheet.Rows) == 0:
	case t.Name == schema.SettingsSheet:
		r.locateSettings(t, sheet)
	case t.Name == schema.ChangeoversSheet && r.locateGrids(t, sheet):
	case dateColumns[t.Name] != "" && r.locateDateGrids(t, sheet):
	case t.Name == schema.ForecastSheet:
		r.locateRows(t, sheet)
		firstDays(t)
	default:
		r.locateRows(t, sheet)
	}
}

// locateRows reads a sheet as blocks of rows, each under a header of its own.
func (r *reader) locateRows(t *table, sheet *book.Sheet) {
	m, rows := newMatcher(t.Table), sheet.Rows
	h, at := m.firstHeader(rows)
	if t.mayBeOwn(sheet, h) {
		r.say(planner.Warning, sheet.Name, "", "This sheet is not read. If it is meant as %s, give it the %s.", t.Name, requiredColumns(t.Table))
		return
	}
	if h == nil {
		r.noHeader(t, sheet)
		return
	}
	r.checkAbove(h, sheet.Name, rows[:at])
	for _, b := range m.blocks(h, rows[at+1:]) {
		m.preferFilled(b.header, b.rows)
		b.numberByOperation(b.rows)
		r.settleRun(b.header, sheet.Name)
		r.addTests(b.header)
		workCentre, first := b.takeWorkCentre(), len(t.records)
		b.settle(sheet.Name)
		if len(r.errors) < MaxProblems {
			r.checkHeader(b.header, b.rows)
		}
		r.addRows(t, b.header, b.rows)
		b.fallBackOn(workCentre, t.records[first:])
		t.extent = extentOf(sheet, b.header)
	}
}

// mayBeOwn reports a sheet that lacks the columns of the table that it is named for, and that may
// have nothing to do with the plan, as one called Tools or Maintenance may.
func (t *table) mayBeOwn(sheet *book.Sheet, h *header) bool {
	if t.Required || t.exported || t.Name == schema.ChangeoversSheet || t.Name == schema.HolidaysSheet || t.OwnSheets[planner.Key(sheet.Name)] || h != nil && h.missing() == nil {
		return false
	}
	return schema.HasFolded(t.Aliases, schema.FoldSheet(sheet.Name))
}

// block is a header with the rows under it.
type block struct {
	*header
	rows []book.Row
}

// blocks parts the rows after the first header at each header that differs from the one before.
func (m *matcher) blocks(h *header, rows []book.Row) []block {
	var blocks []block
	for h != nil {
		if len(rows) > 0 {
			if joined := m.join(h, rows[0]); joined != nil {
				h, rows = joined, rows[1:]
			}
		}
		next, end := m.nextHeader(h, rows)
		switch n := len(blocks); {
		case n > 0 && slices.EqualFunc(blocks[n-1].row.Cells, h.row.Cells, sameText):
			blocks[n-1].rows = append(blocks[n-1].rows, rows[:end]...)
		case end > 0, next == nil && n == 0:
			blocks = append(blocks, block{h, slices.Clip(rows[:end])})
		}
		h, rows = next, rows[min(end+1, len(rows)):]
	}
	return blocks
}

func sameText(a, b cell.Cell) bool { return a.Column == b.Column && a.Text == b.Text }

func (r *reader) noHeader(t *table, sheet *book.Sheet) {
	if len(sheet.Rows) == 1 && len(sheet.Rows[0].Cells) == 1 && !t.Required && !sheet.Rows[0].Cells[0].IsDate() {
		r.say(planner.Note, sheet.Name, rowRef(sheet.Rows[0]), "The sheet has no table, only %s.", sheet.Rows[0].Cells[0].Quoted())
		return
	}
	r.nameless = r.nameless || t.Name != schema.OrdersSheet
	own := ""
	if !t.Required && !t.exported {
		own = " If the sheet is your own, put # in front of its name."
	}
	r.say(planner.Error, sheet.Name, rowRef(sheet.Rows[0]), "No header is found. Put a row with the %s above the data, or say on the sheet Columns what your headers mean.%s", requiredColumns(t.Table), own)
}

// firstHeader returns the first row that is plainly a header, or else the one most like it.
// A title may name a column too, so a row with one name is the last resort.
func (m *matcher) firstHeader(rows []book.Row) (best *header, at int) {
	most := 0
	for i, row := range rows[:min(len(rows), HeaderRows)] {
		h := m.header(row)
		if len(h.missing()) == 0 && len(h.places) >= 2 && h.plain() && (h.named >= 2 || !h.isData(rows[:i])) {
			return h, i
		}
		if h.isDateGrid() && most < math.MaxInt {
			best, at, most = h, i, math.MaxInt
		}
		if h.isData(rows[:i]) {
			continue
		}
		score := 8*len(h.places) + 2*h.named
		for _, o := range h.others[:min(len(h.others), 30)] {
			if near, sure := h.nearMiss(o.Cell); sure && near.Use == schema.Required {
				score += 4
			}
		}
		if score > 0 && i+1 < len(rows) && rows[i+1].Number == row.Number+1 && len(rows[i+1].Cells) <= len(row.Cells) {
			score++
		}
		if len(h.places) == 1 && row.At(h.places[0].at).Text == h.places[0].Name {
			score += 2
		}
		if score > most {
			best, at, most = h, i, score
		}
	}
	return best, at
}

// isData reports a row that is a record, although some value in it is also the name of a column:
// it has numbers or dates, or it carries on the table above it and has no column by its own name.
func (h *header) isData(above []book.Row) bool {
	if h.hasValues() {
		return true
	}
	alike := 0
	for _, row := range slices.Backward(above) {
		if row.Number != h.row.Number-alike-1 || !slices.EqualFunc(row.Cells, h.row.Cells, sameColumn) {
			break
		}
		alike++
	}
	// One row above may be a title, if this one is mostly names of columns.
	return h.named == 0 && (alike > 1 || alike == 1 && len(h.others) >= len(h.places))
}

func sameColumn(a, b cell.Cell) bool { return a.Column == b.Column }

// hasValues reports numbers or dates in a row that names too few columns to be a header with weeks across it.
func (h *header) hasValues() bool {
	const plainly = 3
	return len(h.places) < plainly && h.named < 2 && slices.ContainsFunc(h.others, func(o other) bool {
		_, unit, err := o.Amount(cell.Point)
		return o.Kind == cell.Number || err == nil && unit == "" || o.IsDate()
	})
}

// plain reports that no label in the row is followed by a colon, as in "Order: | A-1 | Product:".
func (h *header) plain() bool {
	return !slices.ContainsFunc(h.places, func(p place) bool {
		text := h.row.At(p.at).Text
		return text[len(text)-1] == ':' && len(h.others) > 0
	})
}

// nextHeader finds where the header is repeated, perhaps with its columns in another order.
// Without one, it returns the number of rows.
func (m *matcher) nextHeader(h *header, rows []book.Row) (*header, int) {
	if len(h.places) == 0 {
		return nil, len(rows)
	}
	// A header is known by its leading column, which spares a match for every cell of the sheet.
	lead := h.places[0]
	if i := slices.IndexFunc(h.places, func(p place) bool { return p.Use == schema.Required }); i >= 0 {
		lead = h.places[i]
	}
	names := []string{planner.Key(h.row.At(lead.at).Text), planner.Key(lead.Name)}
	if !slices.ContainsFunc(m.table.Columns, func(c schema.Column) bool { return c.Use == schema.Required }) {
		names = append(names, "task", "order", "machine")
	}
	for i, row := range rows {
		if !slices.ContainsFunc(row.Cells, func(c cell.Cell) bool { return c.Kind == cell.Text && slices.Contains(names, planner.Key(c.Text)) }) {
			continue
		}
		next := m.header(row)
		if len(next.missing()) <= len(h.missing()) && len(next.places) >= min(2, len(h.places)) && !next.hasValues() {
			return next, i
		}
	}
	return nil, len(rows)
}

// checkAbove finds data above the header, where a sort that took the header along leaves it.
func (r *reader) checkAbove(h *header, sheet string, rows []book.Row) {
	for _, row := range rows {
		filled, numbers, complete := 0, 0, true
		for _, p := range h.places {
			c := row.At(p.at)
			if c.Kind == cell.Blank {
				complete = complete && p.Use != schema.Required
				continue
			}
			if _, _, err := c.Amount(cell.Point); p.Kind > schema.List && (err == nil || c.Kind == cell.Number) {
				numbers++
			}
			filled++
		}
		if complete && filled >= 3 && numbers > 0 {
			severity := planner.Warning // it may be an export's title
			if slices.ContainsFunc(row.Cells, func(c cell.Cell) bool { return c.Kind == cell.Text && r.names.isEquipmentOrProduct(c.Text) }) {
				severity = planner.Error
			}
			r.once("above", planner.Problem{Severity: severity, Sheet: sheet, Cell: rowRef(row),
				Message: "This row looks like data, but it is above the header and is not read. Move it below the header, or delete it."})
		}
	}
}

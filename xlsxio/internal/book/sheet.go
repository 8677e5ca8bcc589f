package book

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rollplan/rollplan/xlsxio/internal/cell"
)

// The size of a worksheet.
const (
	lastColumn = 16384
	LastRow    = 1 << 20
)

// Sheet reads a sheet whole. More filled rows than the limit are an error.
func (b *Book) Sheet(tab Tab, limit int) (*Sheet, error) {
	s, err := b.parse(tab, &sheetParser{limit: limit, tags: math.MaxInt})
	if err == nil && len(s.Rows) > limit {
		return nil, tooManyRows(tab.Name, limit)
	}
	return s, err
}

func tooManyRows(sheet string, limit int) error {
	return tooLarge(fmt.Sprintf("%d filled rows in %s", limit, sheet))
}

// Head reads the first filled rows of a sheet, as far as they are near its top.
func (b *Book) Head(tab Tab, rows int) (*Sheet, error) {
	return b.parse(tab, &sheetParser{limit: rows - 1, tags: 20_000})
}

func (b *Book) parse(tab Tab, p *sheetParser) (*Sheet, error) {
	p.book = b
	if err := b.walk(tab.part, visitor{start: p.start, text: p.text, end: p.end}); err != nil {
		return nil, err
	}
	slices.SortStableFunc(p.rows, func(a, b Row) int { return cmp.Compare(a.Number, b.Number) })
	s := &Sheet{Name: tab.Name, Rows: p.rows}
	return s, b.merge(s, p.merges)
}

type sheetParser struct {
	book *Book
	// It stops after more filled rows than limit, or after so many tags.
	limit, tags int
	rows        []Row
	merges      []area

	row Row
	// The cell that is open.
	column                 int32
	kind, style            string
	value, inline, formula []byte
	hasFormula             bool
}

func (p *sheetParser) start(name, parent string, a attributes) error {
	switch p.tags--; {
	case p.tags < 0:
		return errEnough
	case name == "c" && parent == "row":
		p.column++
		if ref := a.get("r"); ref != "" {
			column, _, ok := parseRef(ref)
			if !ok {
				return fmt.Errorf("%q is not a cell", ref)
			}
			p.column = column
		}
		p.kind, p.style = a.get("t"), a.get("s")
		p.value, p.inline, p.formula, p.hasFormula = p.value[:0], p.inline[:0], p.formula[:0], false
	case name == "f":
		p.hasFormula = true
	case name == "row" && parent == "sheetData":
		p.row = Row{Number: p.row.Number + 1, Hidden: a.flag("hidden"), Cells: p.row.Cells[:0]}
		p.column = 0
		if r := a.get("r"); r != "" {
			p.row.Number, _ = strconv.Atoi(r)
		}
		if p.row.Number < 1 || p.row.Number > LastRow {
			return fmt.Errorf("%q is not a row", a.get("r"))
		}
	case name == "mergeCell":
		if m, ok := parseArea(a.get("ref")); ok {
			p.merges = append(p.merges, m)
		}
		return p.book.spend(1, 0)
	}
	return nil
}

func (p *sheetParser) text(name, parent string, s []byte) error {
	switch {
	case name == "v" && parent == "c":
		p.value = append(p.value, s...)
	case name == "t" && (parent == "is" || parent == "r"):
		p.inline = append(p.inline, s...)
	case name == "f":
		p.formula = append(p.formula[:0], s...)
	}
	if len(p.value)+len(p.inline) > longestToken {
		return tooLarge("1 MB for one cell or tag")
	}
	return nil
}

func (p *sheetParser) end(name string) error {
	switch {
	case name == "c" && (len(p.value)+len(p.inline) > 0 || p.hasFormula):
		c, err := p.cell()
		if err != nil || c.Kind == cell.Blank {
			return err
		}
		if len(p.row.Cells) == lastColumn {
			return fmt.Errorf("row %d has too many cells", p.row.Number)
		}
		p.row.Cells = append(p.row.Cells, c)
		return p.book.spend(1, len(c.Text))
	case name == "row" && len(p.row.Cells) > 0:
		row := p.row
		row.Cells = slices.Clone(row.Cells)
		slices.SortStableFunc(row.Cells, func(a, b cell.Cell) int { return cmp.Compare(a.Column, b.Column) })
		if p.rows, p.row.Cells = append(p.rows, row), p.row.Cells[:0]; len(p.rows) > p.limit {
			return errEnough
		}
	}
	return nil
}

func (p *sheetParser) cell() (cell.Cell, error) {
	style, _ := strconv.Atoi(p.style)
	if style < 0 || style >= len(p.book.formats) {
		style = 0
	}
	c, ok := p.stored(p.book.formats[style])
	if !ok {
		return c, fmt.Errorf("cell %s holds %.20q", Ref(p.column, p.row.Number), p.value)
	}
	if c.Column = p.column; c.Style == nil {
		c.Style = p.book.formats[style]
	}
	c.Sum = bytes.HasPrefix(p.formula, []byte("SUM(")) || bytes.HasPrefix(p.formula, []byte("SUBTOTAL("))
	return c, nil
}

func (p *sheetParser) stored(format *cell.Format) (cell.Cell, bool) {
	value := string(p.value)
	switch {
	case len(p.inline) > 0 && (p.kind == "inlineStr" || value == ""): // some exporters store both
		return cell.OfText(unescape(string(p.inline))), true
	case p.kind == "str", p.kind == "inlineStr":
		return cell.OfText(unescape(value)), true
	case value == "":
		return cell.Cell{Kind: cell.Unsaved}, true
	case p.kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || i < 0 || i >= len(p.book.strings) {
			return cell.Cell{}, false
		}
		return cell.OfText(p.book.strings[i]), true
	case p.kind == "e":
		return cell.Cell{Kind: cell.Error, Text: value}, true
	case p.kind == "b" && (value == "1" || value == "true"):
		return cell.Cell{Kind: cell.Bool, Text: "TRUE"}, true
	case p.kind == "b":
		return cell.Cell{Kind: cell.Bool, Text: "FALSE"}, true
	case p.kind == "d":
		return isoCell(value, *format), true
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return cell.OfText(value), true
	}
	return cell.Cell{Kind: cell.Number, Number: x}, true
}

// isoCell turns a date as Strict workbooks store it into a serial, so that its format counts as
// for any other. A time or a duration alone stays text, which the parsers read.
func isoCell(value string, format cell.Format) cell.Cell {
	value = strings.TrimSuffix(value, "Z")
	t, err := time.Parse("2006-01-02T15:04:05", value)
	if err != nil {
		return cell.OfText(value)
	}
	serial := cell.Serial(t.Round(time.Second), false)
	if t.Year() < 1900 {
		serial -= math.Floor(serial)
	}
	if format.Date1904 = false; !format.Temporal() {
		format.Shows = cell.ShowsDateTime
	}
	return cell.Cell{Kind: cell.Number, Number: serial, Style: &format}
}

func parseRef(ref string) (column int32, row int, ok bool) {
	i := 0
	ref = strings.ToUpper(ref)
	for ; i < len(ref) && i < 3 && ref[i] >= 'A' && ref[i] <= 'Z'; i++ {
		column = column*26 + int32(ref[i]-'A'+1)
	}
	row, err := strconv.Atoi(ref[i:])
	return column, row, err == nil && column >= 1 && column <= lastColumn && row >= 1 && row <= LastRow
}

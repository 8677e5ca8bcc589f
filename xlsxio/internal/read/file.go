package read

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// File is an export of orders.
type File struct {
	// Name stands for the sheet in messages.
	Name string
	Data []byte
}

// FileError says why an export cannot be read at all.
type FileError struct{ error }

// readFile reads a table from an export. Its conventions are its own, unless Settings gives them.
func (r *reader) readFile(t *table, f *File) error {
	locate := r.locateCSV
	if book.IsWorkbook(f.Data) {
		locate = r.locateWorkbook
	}
	mark, err := locate(t, f)
	if err != nil {
		return &FileError{err}
	}
	r.names.collect(t)
	r.units.collect(t)
	r.inferConventions([]*table{t})
	r.used.mark = cmp.Or(r.used.mark, mark)
	r.decode(t)
	return nil
}

// locateWorkbook finds the table in an export that is a workbook: on its sheet, or on the only one.
func (r *reader) locateWorkbook(t *table, f *File) (cell.Mark, error) {
	b, err := book.Open(f.Data)
	if err != nil {
		return 0, err
	}
	tab, ok := r.findTab(b.Tabs, t.Table)
	if !ok && len(b.Tabs) > 1 {
		return 0, errors.New("it has several sheets and none is named Orders. Rename the one to read")
	} else if !ok {
		tab = b.Tabs[0]
	}
	sheet, err := b.Sheet(tab, MaxRows)
	if err != nil {
		return 0, err
	}
	sheet.Name = f.Name
	return 0, r.locateExport(t, sheet)
}

func (r *reader) locateExport(t *table, sheet *book.Sheet) error {
	if len(sheet.Rows) == 0 {
		return errors.New("it is empty. Export the orders again, with their header")
	}
	r.locate(t, sheet)
	return nil
}

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([,;\t|])"?\r?\n`)

// locateCSV returns the decimal mark that the file's separator implies, if it implies one.
func (r *reader) locateCSV(t *table, f *File) (cell.Mark, error) {
	decoded := book.Decode(f.Data, r.knownProducts)
	text := strings.TrimRight(decoded.Text, "\x1a\x00")
	if strings.Contains(text, "\x00") {
		return 0, errors.New("it is not a text file. Export the orders as CSV")
	}
	if decoded.Guess != "" {
		r.say(planner.Note, f.Name, "", "The file does not say what its encoding is, and is read as %s. If letters look wrong, export it as UTF-8.", decoded.Guess)
	}
	separator := bestSeparator(t.Table, text)
	if m := separatorLine.FindStringSubmatch(text); m != nil {
		separator, text = rune(m[1][0]), "\n"+text[len(m[0]):]
	}
	sheet, widths, err := book.CSV(f.Name, text, separator, MaxRows)
	if err == nil {
		err = r.locateExport(t, sheet)
	}
	if err != nil {
		return 0, err
	}
	r.checkWidths(t, sheet, widths)
	if separator == ',' {
		return cell.Point, nil
	}
	return 0, nil
}

// knownProducts counts the products with letters outside ASCII that a text names.
func (r *reader) knownProducts(text string) int {
	found := 0
	for field := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(book.Separators+"\"\r\n", c) }) {
		if strings.ContainsFunc(field, func(c rune) bool { return c > 0x7f }) && r.names.has(schema.ProductNames, field) {
			found++
		}
	}
	return found
}

// bestSeparator returns the separator under which the top of the file has the fullest header.
func bestSeparator(s *schema.Table, text string) rune {
	best, most := ',', 0
	for _, separator := range book.Separators {
		head, _, _ := book.CSV("", text[:min(len(text), 1<<16)], separator, HeaderRows) // a cut row is no header
		if h, _ := newMatcher(s).firstHeader(head.Rows); h != nil && len(h.places) > most {
			best, most = separator, len(h.places)
		}
	}
	return best
}

// checkWidths finds the rows whose values have slipped out of their columns, as an unquoted 1,5
// does in a file with commas, and a last row that is cut short.
func (r *reader) checkWidths(t *table, sheet *book.Sheet, widths []int) {
	_, at := newMatcher(t.Table).firstHeader(sheet.Rows)
	want, width := widths[at], map[int]int{}
	for i, row := range sheet.Rows {
		width[row.Number] = widths[i]
	}
	uniform := func(records []record, n int) bool {
		return !slices.ContainsFunc(records, func(rec record) bool { return width[rec.Number] != n })
	}
	if len(t.records) == 0 {
		return
	}
	last := len(t.records) - 1
	even := uniform(t.records, width[t.records[0].Number])
	for i, rec := range t.records {
		switch n := width[rec.Number]; {
		case int(rec.Cells[len(rec.Cells)-1].Column) > want, n > want && !even:
			r.say(planner.Error, sheet.Name, rowRef(rec.Row), "This line has %d values and the header has %d, so some are in the wrong column. Put quotes round any value that has the separator in it.", n, want)
		case i == last && i > 0 && n < want && uniform(t.records[:last], want):
			r.say(planner.Warning, sheet.Name, rowRef(rec.Row), "The last line has %d values and the others have %d. Check that the file is not cut short.", n, want)
		}
	}
}

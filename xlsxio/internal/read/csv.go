package read

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([,;\t|])"?\r?\n`)

// locateCSV finds the table in a text file.
func (r *reader) locateCSV(t *table, f *File, candidates []*schema.Table) error {
	widest := candidates[len(candidates)-1]
	decoded := book.Decode(f.Data, func(text string) int { return r.knownNames(widest, text) })
	text := strings.TrimRight(decoded.Text, "\x1a\x00")
	if strings.Contains(text, "\x00") {
		return errors.New("it is not a text file. Export it as CSV")
	}
	if decoded.Guess != "" {
		r.say(planner.Note, f.Name, "", "The file does not say what its encoding is, and is read as %s. If letters look wrong, export it as UTF-8.", decoded.Guess)
	}
	separator := bestSeparator(widest, text)
	if m := separatorLine.FindStringSubmatch(text); m != nil {
		separator, text = rune(m[1][0]), "\n"+text[len(m[0]):]
	}
	sheet, widths, err := book.CSV(f.Name, text, separator, MaxRows)
	if err == nil {
		err = r.locateExport(t, sheet, candidates)
	}
	if err != nil {
		return err
	}
	r.checkWidths(t, sheet, widths)
	if separator == ',' {
		t.mark = cell.Point
	}
	return nil
}

// knownNames counts the names and own headers with letters outside ASCII that a text has.
func (r *reader) knownNames(s *schema.Table, text string) int {
	found := 0
	for field := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(book.Separators+"\"\r\n", c) }) {
		if strings.ContainsFunc(field, func(c rune) bool { return c > 0x7f }) && (r.names.isEquipmentOrProduct(field) || s.OwnHeaders[planner.Key(field)] != "") {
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

package style

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/internal/together"
)

// The printed page is A4, in landscape. Margins are inches, and the rest points.
const (
	paperA4     = 9
	sideMargin  = 0.4
	footMargin  = 0.6
	pageAcross  = 842 - 2*sideMargin*72
	pageDown    = 595 - (sideMargin+footMargin)*72
	pointsPerPx = 0.75
)

const (
	// pixelsPerUnit converts to the unit of column widths: a digit of the default font.
	pixelsPerUnit = 7
	// mostBreaks is Excel's limit on manual page breaks.
	mostBreaks = 1023
)

// PageHeight is how many points of rows are sure to fit a page that shows so many pixels across.
func PageHeight(pixels float64) float64 {
	const safety = 0.95
	return safety * pageDown / scale(pixels)
}

func scale(pixels float64) float64 { return min(1, pageAcross/(pixels*pointsPerPx)) }

// Flush writes the sheet into the file. It cannot be changed afterwards.
func (s *Sheet) Flush() error { return Flush(s) }

// Flush writes sheets of one file into it, in the given order. Their rows are written side by side.
func Flush(sheets ...*Sheet) error {
	streams, failures := make([]*excelize.StreamWriter, len(sheets)), make([]error, len(sheets))
	for i, s := range sheets {
		var err error
		if streams[i], err = s.begin(); err != nil {
			return fmt.Errorf("sheet %s: %w", s.name, err)
		}
	}
	var writers []func()
	for i, s := range sheets {
		writers = append(writers, func() { failures[i] = s.writeRows(streams[i]) })
	}
	together.Run(writers...)
	for i, s := range sheets {
		if err := cmp.Or(failures[i], s.writeMerges(streams[i]), streams[i].Flush()); err != nil {
			return fmt.Errorf("sheet %s: %w", s.name, err)
		}
	}
	return nil
}

// begin does all that changes the file as a whole.
func (s *Sheet) begin() (*excelize.StreamWriter, error) {
	f := s.book.file
	if _, err := f.NewSheet(s.name); err != nil {
		return nil, err
	}
	// The stream writer keeps only what is set before it starts, and a filter wipes the print set-up.
	if err := cmp.Or(s.addCharts(), s.setView(), s.setPrint(), s.setPrintTitles(), s.book.addStyles()); err != nil {
		return nil, err
	}
	return f.NewStreamWriter(s.name)
}

func (s *Sheet) setView() error {
	f, columns := s.book.file, max(1, len(s.widths))
	for _, r := range s.rows {
		columns = max(columns, len(r.cells))
	}
	err := cmp.Or(
		f.SetSheetDimension(s.name, Area{1, 1, max(1, len(s.rows)), columns}.String()),
		f.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		s.setWidths(), s.freeze())
	if s.filter.Bottom > s.filter.Top {
		err = cmp.Or(err, f.AutoFilter(s.name, s.filter.String(), nil))
	}
	return err
}

// setWidths goes from right to left: a stream lists the last width first, and Excel wants them in order.
func (s *Sheet) setWidths() error {
	for last := len(s.widths) - 1; last >= 0; {
		first := last
		for first > 0 && s.widths[first-1] == s.widths[last] {
			first--
		}
		width := min(s.widths[first]/pixelsPerUnit, excelize.MaxColumnWidth)
		if err := s.book.file.SetColWidth(s.name, letters(first+1), letters(last+1), width); err != nil {
			return err
		}
		last = first - 1
	}
	return nil
}

func (s *Sheet) freeze() error {
	pane := "bottomRight"
	switch {
	case s.HeadRows == 0 && s.HeadColumns == 0:
		return nil
	case s.HeadColumns == 0:
		pane = "bottomLeft"
	case s.HeadRows == 0:
		pane = "topRight"
	}
	corner := ref(s.HeadRows+1, s.HeadColumns+1)
	return s.book.file.SetPanes(s.name, &excelize.Panes{
		Freeze: true, XSplit: s.HeadColumns, YSplit: s.HeadRows, TopLeftCell: corner, ActivePane: pane,
		Selection: []excelize.Selection{{SQRef: corner, ActiveCell: corner, Pane: pane}},
	})
}

func (s *Sheet) setPrint() error {
	f := s.book.file
	layout := excelize.PageLayoutOptions{Size: new(paperA4), Orientation: new("landscape")}
	if s.PageWidth > 0 {
		const safety = 93
		layout.AdjustTo = new(uint(max(10, safety*scale(s.PageWidth))))
	} else {
		layout.FitToWidth, layout.FitToHeight = new(1), new(0)
	}
	if s.OnePage {
		layout.FitToHeight = new(1)
	}
	// An ampersand starts a code in a footer, and a footer holds 255 characters in all.
	footer := strings.ReplaceAll(fmt.Sprintf("%.110s", strings.Join(strings.Fields(s.book.Footer), " ")), "&", "&&")
	err := cmp.Or(
		f.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(s.PageWidth == 0)}),
		f.SetPageLayout(s.name, &layout),
		f.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{
			Left: new(sideMargin), Right: new(sideMargin), Top: new(sideMargin), Bottom: new(footMargin),
			Header: new(sideMargin / 2), Footer: new(footMargin / 2),
		}),
		f.SetHeaderFooter(s.name, &excelize.HeaderFooterOptions{OddFooter: "&L" + footer + "&R&A, page &P"}))
	for _, row := range s.rowBreaks[:min(len(s.rowBreaks), mostBreaks)] {
		err = cmp.Or(err, f.InsertPageBreak(s.name, ref(row, 1)))
	}
	for _, column := range s.columnBreaks {
		err = cmp.Or(err, f.InsertPageBreak(s.name, ref(1, column)))
	}
	return err
}

func (s *Sheet) setPrintTitles() error {
	var titles []string
	if s.HeadColumns > 0 && s.PageWidth > 0 {
		titles = append(titles, fmt.Sprintf("'%s'!$A:$%s", s.name, letters(s.HeadColumns)))
	}
	if s.HeadRows > 0 {
		titles = append(titles, fmt.Sprintf("'%s'!$1:$%d", s.name, s.HeadRows))
	}
	if titles == nil {
		return nil
	}
	return s.book.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: strings.Join(titles, ","), Scope: s.name})
}

func (s *Sheet) writeRows(w *excelize.StreamWriter) error {
	var values []any
	var cells []excelize.Cell
	for i, r := range s.rows {
		values, cells = values[:0], slices.Grow(cells[:0], len(r.cells))
		for _, c := range r.cells {
			if c.look == 0 {
				values = append(values, nil)
				continue
			}
			cells = append(cells, excelize.Cell{StyleID: s.book.styles[c.look], Value: c.value.raw()})
			values = append(values, &cells[len(cells)-1])
		}
		if err := w.SetRow(ref(i+1, 1), values, excelize.RowOpts{Height: s.height(r)}); err != nil {
			return err
		}
		s.rows[i].cells = nil
	}
	return nil
}

func (s *Sheet) writeMerges(w *excelize.StreamWriter) error {
	for _, a := range s.merges {
		if err := w.MergeCell(ref(a.Top, a.Left), ref(a.Bottom, a.Right)); err != nil {
			return err
		}
	}
	return nil
}

func (b *Book) addStyles() error {
	for _, l := range b.looks[len(b.styles):] {
		id, err := b.file.NewStyle(l.Style())
		if err != nil {
			return err
		}
		b.styles = append(b.styles, id)
	}
	return nil
}

func (a Area) String() string { return ref(a.Top, a.Left) + ":" + ref(a.Bottom, a.Right) }

func ref(row, column int) string { return letters(column) + strconv.Itoa(row) }

// letters names a column. One that is out of range gives a reference that excelize refuses.
func letters(column int) string {
	name, _ := excelize.ColumnNumberToName(column)
	return name
}

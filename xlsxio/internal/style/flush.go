package style

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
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
func (s *Sheet) Flush() error {
	f := s.book.file
	if _, err := f.NewSheet(s.name); err != nil {
		return err
	}
	// The stream writer keeps only what is set before it starts, and a filter wipes the print set-up.
	if err := cmp.Or(s.addCharts(), s.setView(), s.setPrint(), s.setPrintTitles()); err != nil {
		return fmt.Errorf("sheet %s: %w", s.name, err)
	}
	w, err := f.NewStreamWriter(s.name)
	if err != nil {
		return err
	}
	if err := cmp.Or(s.writeRows(w), s.writeMerges(w), w.Flush()); err != nil {
		return fmt.Errorf("sheet %s: %w", s.name, err)
	}
	return nil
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
	for i, r := range s.rows {
		values = values[:0]
		for _, c := range r.cells {
			if c.look == 0 {
				values = append(values, nil)
				continue
			}
			id, err := s.book.style(c.look)
			if err != nil {
				return err
			}
			values = append(values, excelize.Cell{StyleID: id, Value: c.value.raw()})
		}
		if err := w.SetRow(ref(i+1, 1), values, excelize.RowOpts{Height: s.height(r)}); err != nil {
			return err
		}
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

func (b *Book) style(look int) (id int, err error) {
	id, ok := b.styles[look]
	if !ok {
		id, err = b.file.NewStyle(b.looks[look].Style())
		b.styles[look] = id
	}
	return id, err
}

func (a Area) String() string { return ref(a.Top, a.Left) + ":" + ref(a.Bottom, a.Right) }

func ref(row, column int) string { return fmt.Sprint(letters(column), row) }

// letters names a column. One that is out of range gives a reference that excelize refuses.
func letters(column int) string {
	name, _ := excelize.ColumnNumberToName(column)
	return name
}

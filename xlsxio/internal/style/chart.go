package style

import (
	"encoding/xml"
	"fmt"
	"html"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Chart is a native bar chart of cells of its own sheet.
type Chart struct {
	Title string
	// Over are the cells that it covers.
	Over Area
	// Names are the cells that name the bars.
	Names  Area
	Series []Series
	// Stacked puts the series end to end. Otherwise they are side by side, with their values.
	Stacked bool
	Format  string
}

// Series is a row or column of values, and the cell that names it.
type Series struct {
	NameRow, NameColumn int
	Values              Area
	Colour              Colour
}

func (s Series) name() Area { return Area{s.NameRow, s.NameColumn, s.NameRow, s.NameColumn} }

// Chart adds a chart to the sheet.
func (s *Sheet) Chart(c Chart) { s.charts = append(s.charts, c) }

// excelize anchors a chart to the cells under its size in pixels. Charts are added while all cells
// still have the same plain size, so that they cover the cells meant whatever those grow to.
const (
	plainColumn, plainRow = 64, 20
	plainRowPoints        = 17.0
)

func (s *Sheet) addCharts() error {
	f := s.book.file
	if err := f.SetSheetProps(s.name, &excelize.SheetPropsOptions{DefaultRowHeight: new(plainRowPoints)}); err != nil {
		return err
	}
	for _, c := range s.charts {
		earlier := map[any]bool{}
		for part := range f.Pkg.Range {
			earlier[part] = true
		}
		if err := f.AddChart(s.name, ref(c.Over.Top, c.Over.Left), s.native(c)); err != nil {
			return err
		}
		for part, content := range f.Pkg.Range {
			if text, ok := content.([]byte); ok && !earlier[part] {
				f.Pkg.Store(part, []byte(s.caches(c).Replace(string(text))))
			}
		}
	}
	return nil
}

// caches puts the values of its cells into a chart's XML, which excelize does not. Viewers that
// do not calculate draw from them.
func (s *Sheet) caches(c Chart) *strings.Replacer {
	var pairs []string
	cache := func(a Area, empty, start, end string) {
		formula, values := "<f>"+html.EscapeString(s.absolute(a))+"</f>", s.values(a)
		var points strings.Builder
		for i, v := range values {
			fmt.Fprintf(&points, `<pt idx="%d"><v>`, i)
			_ = xml.EscapeText(&points, []byte(v.shown(""))) // A builder does not fail.
			points.WriteString("</v></pt>")
		}
		pairs = append(pairs, formula+empty, fmt.Sprintf(`%s%s<ptCount val="%d"/>%s%s`, formula, start, len(values), &points, end))
	}
	cache(c.Names, "</strRef>", "<strCache>", "</strCache></strRef>")
	for _, series := range c.Series {
		cache(series.name(), "</strRef>", "<strCache>", "</strCache></strRef>")
		cache(series.Values, "<numCache><formatCode></formatCode></numCache>", "<numCache><formatCode>General</formatCode>", "</numCache>")
	}
	return strings.NewReplacer(pairs...)
}

func (s *Sheet) native(c Chart) *excelize.Chart {
	const gap = 4
	font := excelize.Font{Family: "Arial", Size: 9, Color: string(Black)}
	format := excelize.ChartNumFmt{CustomNumFmt: c.Format}
	chart := &excelize.Chart{
		Type:       excelize.Bar,
		Dimension:  excelize.ChartDimension{Width: uint((c.Over.Right-c.Over.Left+1)*plainColumn - gap), Height: uint((c.Over.Bottom-c.Over.Top+1)*plainRow - gap)},
		Format:     excelize.GraphicOptions{AltText: c.Title, OffsetX: gap, OffsetY: gap},
		Title:      excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: c.Title, Font: &excelize.Font{Family: "Arial", Size: 10, Bold: true, Color: string(Navy)}}}},
		Legend:     excelize.ChartLegend{Position: "bottom", Font: &font},
		VaryColors: new(false),
		GapWidth:   new(uint(50)),
		XAxis:      excelize.ChartAxis{ReverseOrder: true, TickLabelSkip: 1, Font: font, TickLabelPosition: excelize.ChartTickLabelLow},
		YAxis:      excelize.ChartAxis{MajorGridLines: c.Stacked, None: !c.Stacked, Font: font, NumFmt: format},
		PlotArea:   excelize.ChartPlotArea{ShowVal: !c.Stacked, NumFmt: format},
	}
	if c.Stacked {
		chart.Type = excelize.BarStacked
	}
	if len(c.Series) == 1 {
		chart.Legend.Position = "none"
	}
	least, most := 0.0, 0.0
	for _, series := range c.Series {
		chart.Series = append(chart.Series, excelize.ChartSeries{
			Name:       s.absolute(series.name()),
			Categories: s.absolute(c.Names),
			Values:     s.absolute(series.Values),
			Fill:       excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{string(series.Colour)}},
			DataLabel:  excelize.ChartDataLabel{Font: font},
		})
		for _, v := range s.values(series.Values) {
			least, most = min(least, v.number), max(most, v.number)
		}
	}
	// Bars start from zero, or small differences would look large. Their values need room at the end.
	room := 0.35 * (most - least)
	chart.YAxis.Minimum = new(0.0)
	if least < 0 {
		chart.YAxis.Minimum = new(least - room)
	}
	if !c.Stacked && most > 0 {
		chart.YAxis.Maximum = new(most + room)
	}
	return chart
}

func (s *Sheet) absolute(a Area) string {
	from := fmt.Sprintf("'%s'!$%s$%d", s.name, letters(a.Left), a.Top)
	if a.Bottom == a.Top && a.Right == a.Left {
		return from
	}
	return fmt.Sprintf("%s:$%s$%d", from, letters(a.Right), a.Bottom)
}

func (s *Sheet) values(a Area) []Value {
	var values []Value
	for _, r := range s.rows[a.Top-1 : a.Bottom] {
		for _, c := range r.cells[a.Left-1 : a.Right] {
			values = append(values, c.value)
		}
	}
	return values
}

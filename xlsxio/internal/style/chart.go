package style

import (
	"fmt"

	"github.com/xuri/excelize/v2"
)

// Chart is a native bar chart of cells of its own sheet.
type Chart struct {
	Title string
	// Row and Column are its top left cell. Width is pixels and Height points.
	Row, Column   int
	Width, Height float64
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

func (s *Sheet) addCharts() error {
	for _, c := range s.charts {
		if err := s.book.file.AddChart(s.name, ref(c.Row, c.Column), s.native(c)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sheet) native(c Chart) *excelize.Chart {
	font := excelize.Font{Family: "Arial", Size: 9, Color: string(Black)}
	format := excelize.ChartNumFmt{CustomNumFmt: c.Format}
	chart := &excelize.Chart{
		Type:       excelize.Bar,
		Dimension:  excelize.ChartDimension{Width: uint(c.Width), Height: uint(c.Height / pointsPerPx)},
		Format:     excelize.GraphicOptions{AltText: c.Title},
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
	least := 0.0
	for _, series := range c.Series {
		chart.Series = append(chart.Series, excelize.ChartSeries{
			Name:       s.absolute(series.name()),
			Categories: s.absolute(c.Names),
			Values:     s.absolute(series.Values),
			Fill:       excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{string(series.Colour)}},
			DataLabel:  excelize.ChartDataLabel{Font: font},
		})
		for _, v := range s.values(series.Values) {
			least = min(least, v.number)
		}
	}
	if least == 0 {
		// Bars that do not start from zero make small differences look large.
		chart.YAxis.Minimum = &least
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

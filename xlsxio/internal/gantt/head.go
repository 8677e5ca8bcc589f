package gantt

import (
	"fmt"
	"math"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// The heights of the rows above the bars, in points.
const (
	titleHeight, keyHeight, gapHeight, bandHeight = 26, 16, 5, 16
	headHeight                                    = titleHeight + keyHeight + gapHeight + 4*bandHeight
)

// head draws the title, the legend and the clock.
func (p *painter) head(title string) {
	s := p.sheet
	last := p.column(p.across - 1)
	s.Span(s.AddRow(titleHeight), p.column(0), last, style.Text(style.Title.Shorten(oneLine(title), pageSlots*slotWidth-style.Padding)), style.Title)
	remark := fmt.Sprintf("%s Times are drawn to the nearest %s.", p.chart.Remark, slotName(p.slot))
	if p.at(p.slots).Sub(p.at(0)) > time.Duration(p.slots)*p.slot {
		remark += " Hours when the plant is closed take one column."
	}
	if p.clocksChange() {
		remark += " The clocks change in this period."
	}
	s.Span(s.AddRow(bandHeight), p.column(0), last, style.Text(remark), style.Remark)
	p.legend(s.AddRow(keyHeight))
	s.AddRow(gapHeight)
	p.firmness(s.AddRow(bandHeight))
	p.dates(s.AddRow(bandHeight))
	p.clock(s.AddRow(bandHeight))
	for i, header := range p.chart.Headers {
		s.Put(s.Rows()-1, i+1, style.Blank, style.Header)
		s.Put(s.Rows(), i+1, style.Text(header), style.Header)
	}
	p.top = s.Rows() + 1
}

func slotName(slot time.Duration) string {
	switch {
	case slot == time.Minute:
		return "minute"
	case slot <= time.Hour:
		return fmt.Sprint(slot.Minutes(), " minutes")
	}
	return fmt.Sprint(slot.Hours(), " hours")
}

func (p *painter) legend(row int) {
	at := p.column(0)
	put := func(text string, look style.Look, air float64) {
		slots := int(math.Ceil((look.Width(text) + air) / p.width))
		if at+slots > p.column(p.across) {
			return
		}
		p.sheet.Span(row, at, at+slots-1, style.Text(text), look)
		at += slots
	}
	for _, key := range p.chart.Legend {
		text, look := key.Sample.label(pageSlots*slotWidth, keyHeight/pointsPerPixel)
		put(text, look, style.Padding)
		put(" "+key.Meaning, style.Look{Size: 9}, slotWidth)
	}
}

// firmness says which part is frozen.
func (p *painter) firmness(row int) {
	for slot := 0; slot < p.slots; {
		end := p.cut(slot, p.slots)
		look, texts := style.Look{Bold: true, Ink: style.Slate, Fill: style.PaleGrey}, []string{"Provisional: may still change", "Provisional"}
		if slot < p.frozen {
			look.Ink, look.Fill = style.White, style.Blue
			texts = []string{"FROZEN until " + words.ShortTime(p.chart.FrozenEnd), "FROZEN"}
		}
		p.band(row, slot, end, look, texts...)
		slot = end
	}
}

func (p *painter) dates(row int) {
	look := style.Look{Bold: true, Ink: style.White, Fill: style.Navy}
	look.Edges.Left = style.Line{Stroke: style.Medium, Colour: style.White}
	// Long horizons have too few slots to name each day.
	layouts := []string{"Monday 2 January 2006", "Mon 2 Jan", "2 Jan", "2"}
	if p.slot > 6*time.Hour {
		layouts = []string{"January 2006", "Jan 2006", "Jan"}
	}
	for slot := 0; slot < p.slots; {
		t, end := p.at(slot), slot+1
		for end < p.slots && p.at(end).Format(layouts[0]) == t.Format(layouts[0]) {
			end++
		}
		end = p.cut(slot, end)
		texts := make([]string, len(layouts))
		for i, layout := range layouts {
			texts[i] = t.Format(layout)
		}
		p.band(row, slot, end, look, texts...)
		slot = end
	}
}

func (p *painter) clock(row int) {
	for slot := 0; slot < p.slots; {
		end := slot + 1
		for end < p.slots && !p.ticks[end] {
			end++
		}
		end = p.cut(slot, end)
		look := style.Look{Size: 9, Fill: style.PaleBlue, Edges: style.Edges{Left: rowLine, Bottom: groupLine}}
		switch {
		case p.shrunk(slot):
			look.Fill = style.LightGrey
			p.band(row, slot, end, look, "…")
		case p.slot > 6*time.Hour:
			p.band(row, slot, end, look, p.at(slot).Format("2"))
		default:
			p.band(row, slot, end, look, p.at(slot).Format("15:04"))
		}
		slot = end
	}
}

// band fills some slots with the first of the texts that fits.
func (p *painter) band(row, first, end int, look style.Look, texts ...string) {
	p.span(row, first, end, (&Bar{Names: texts}).word(look, float64(end-first)*p.width), look)
}

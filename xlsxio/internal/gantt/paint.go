package gantt

import (
	"math"

	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// painter draws one stretch of a chart at the end of a sheet.
type painter struct {
	axis
	chart *Chart
	sheet *style.Sheet
	// left counts the columns that name the rows.
	left int
	// across is how many slots a page shows, and width the pixels of each.
	across int
	width  float64
	// frozen is the slot at which the frozen part ends. It may lie off the axis.
	frozen int
	ticks  []bool
	cuts   map[int]bool
	// top is the first row under the last head.
	top int
}

var nameLook = style.Look{Bold: true, Wrap: true, Fill: style.PaleGrey}

// newPainter widens the columns of a chart that has too few to fill a page.
func (c *Chart) newPainter(s *style.Sheet, a axis, columns int) *painter {
	const widestName = 170
	left := len(c.Headers)
	for i, header := range c.Headers {
		width := nameLook.Width(header)
		for _, r := range c.Rows {
			width = max(width, nameLook.Width(r.Labels[i]))
		}
		s.Widen(i+1, i+1, min(widestName, width+2*style.Padding))
	}
	columns = max(columns, leastSlots)
	p := &painter{
		axis: a, chart: c, sheet: s, left: left, across: min(columns, pageSlots), frozen: a.edge(c.FrozenEnd), ticks: a.ticks(),
		width: max(slotWidth, math.Floor(pageSlots*slotWidth/float64(columns))),
	}
	s.Widen(left+1, left+columns, p.width)
	if !c.FrozenEnd.After(c.From) {
		p.frozen = -1
	}
	return p
}

func (p *painter) column(slot int) int { return p.left + 1 + slot }

// height is that of a row: lower if it has no work, and taller if its names wrap.
func (p *painter) height(row int, l lane, usual float64) float64 {
	if !l.hasWork() {
		usual = idleHeight
	}
	for i, label := range p.chart.Rows[row].Labels {
		usual = max(usual, float64(nameLook.Lines(label, p.sheet.Width(i+1, i+1)))*nameLook.LineHeight()+2)
	}
	return usual
}

// levelHeight is what a row needs above it for its levels.
func (p *painter) levelHeight() float64 {
	if p.chart.ShowsLevels {
		return levelSteps * p.stepHeight()
	}
	return 0
}

func (p *painter) row(i int, l lane, usual float64) {
	if p.chart.ShowsLevels {
		p.levels(i, l)
	}
	height := p.height(i, l, usual)
	row, floor := p.sheet.AddRow(height), rowLine
	if i+1 == len(p.chart.Rows) || p.chart.startsGroup(i+1) {
		floor = groupLine
	}
	p.names(row, i, floor)
	for slot := 0; slot < p.slots; {
		end, text, look := slot+1, "", style.Look{}
		if b := l[slot]; b != nil {
			end = p.cut(slot, l.end(slot))
			text, look = b.label(float64(end-slot)*p.width, height/pointsPerPixel)
		} else if p.ticks[slot] && (slot == 0 || l[slot-1] == nil) {
			look.Edges.Left = style.Rule
		}
		if look.Edges.Bottom.Stroke < floor.Stroke {
			look.Edges.Bottom = floor
		}
		p.span(row, slot, end, text, look)
		slot = end
	}
}

// names fills the columns on the left. A group is named once on each page.
func (p *painter) names(row, i int, floor style.Line) {
	r := p.chart.Rows[i]
	for c, label := range r.Labels {
		look := nameLook
		look.Edges.Bottom = floor
		if c == 0 && r.Group != "" && label == r.Group {
			look.Ink, look.Fill = style.Navy, style.PaleBlue
			if floor != groupLine {
				look.Edges.Bottom = style.Line{}
			}
			if !p.chart.startsGroup(i) && row != p.top {
				label = ""
			}
		}
		p.sheet.Put(row, c+1, style.Text(label), look)
	}
}

// cut shortens a run of slots to end at the frozen line or the edge of a page.
func (p *painter) cut(first, end int) int {
	for slot := first + 1; slot < end; slot++ {
		if slot == p.frozen || p.cuts[slot] {
			return slot
		}
	}
	return end
}

// span fills the slots from first up to end, with the frozen line if they touch it.
func (p *painter) span(row, first, end int, text string, look style.Look) {
	if first == p.frozen && first > 0 {
		look.Edges.Left = frozenLine
	}
	if end == p.frozen {
		look.Edges.Right = frozenLine
	}
	p.sheet.Span(row, p.column(first), p.column(end-1), style.Text(text), look)
}

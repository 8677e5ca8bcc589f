package gantt

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

const (
	// slotWidth is the least width of a slot in pixels: just room for a label turned upright.
	slotWidth = 15
	// leastSlots keeps a very short plan from having very wide columns.
	leastSlots = 48
	// The heights of rows are points. A row with no work is kept low. Rows grow to fillHeight to fill
	// a page, and to uprightHeight for the sake of their labels.
	idleHeight, leastHeight, uprightHeight, fillHeight = 15, 30, 48, 150
	// mostPages is how many days are laid out for print.
	mostPages = 14
)

// Continuous draws the chart as one unbroken band, with its names and its clock kept in view.
func (c *Chart) Continuous(s *style.Sheet) {
	a := newAxis(c.busy(), c.screenSlot(), c.Closed)
	p := c.newPainter(s, a, a.slots)
	p.cuts = p.printCuts()
	p.head(c.Title)
	s.HeadRows, s.HeadColumns = s.Rows(), p.left
	s.PageWidth = s.Width(1, p.left) + (pageSlots+spareSlots)*slotWidth
	lanes, room := p.lanes(), roomForRows(s.PageWidth)
	height := p.usualHeight(lanes, room)
	for n, rows := range p.paginate(lanes, height, room) {
		if n > 0 {
			s.BreakAbove(s.Rows() + 1)
		}
		for _, i := range rows {
			p.row(i, lanes[i], height)
		}
	}
	if c.Footnote != "" {
		s.Span(s.AddRow(0), p.column(0), p.column(p.across-1), style.Text(c.Footnote), style.Look{Wrap: true})
	}
}

// printCuts breaks the printed band into pages, and returns the slots at which they begin. Bars
// are cut there too, so that each page has their labels.
func (p *painter) printCuts() map[int]bool {
	cuts := map[int]bool{}
	for slot := pageSlots; slot < p.slots-spareSlots; slot += pageSlots {
		cuts[slot] = true
		p.sheet.BreakBefore(p.column(slot))
	}
	return cuts
}

// Daily draws the chart a day at a time, each on its own printed page, or pages if the rows need more.
func (c *Chart) Daily(s *style.Sheet) {
	all := c.days()
	days := all[:min(len(all), mostPages)]
	slot, columns := c.pageSlot(days...), 0
	axes := make([]axis, len(days))
	for n, period := range days {
		axes[n] = newAxis(period, slot, c.Closed)
		columns = max(columns, axes[n].slots)
	}
	s.HeadColumns = len(c.Headers)
	for n, a := range axes {
		title := fmt.Sprintf("%s, day %d: %s to %s", c.Title, n+1, words.ShortTime(a.at(0)), words.ShortTime(a.at(a.slots)))
		c.newPainter(s, a, columns).day(title)
	}
	if len(all) > mostPages {
		s.Put(s.AddRow(0), 1, style.Text(fmt.Sprintf("Only the first %d days are laid out for print.", mostPages)), style.Remark)
	}
}

func (p *painter) day(title string) {
	lanes := p.lanes()
	if !slices.ContainsFunc(lanes, lane.hasWork) && p.sheet.Rows() > 0 {
		p.sheet.Put(p.sheet.AddRow(0), 1, style.Text(title+": no work"), style.Heading)
		return
	}
	room := roomForRows(p.sheet.Width(1, p.sheet.Columns()))
	height := p.usualHeight(lanes, room)
	pages := p.paginate(lanes, height, room)
	for n, rows := range pages {
		if p.sheet.Rows() > 0 {
			p.sheet.BreakAbove(p.sheet.Rows() + 1)
		}
		if len(pages) > 1 {
			p.head(fmt.Sprintf("%s (part %d of %d)", title, n+1, len(pages)))
		} else {
			p.head(title)
		}
		for _, i := range rows {
			p.row(i, lanes[i], height)
		}
	}
}

func (p *painter) lanes() []lane {
	lanes := make([]lane, len(p.chart.Rows))
	for i, r := range p.chart.Rows {
		lanes[i] = p.allot(r.Bars)
	}
	return lanes
}

// roomForRows leaves out the head, and two lines for notes.
func roomForRows(pagePixels float64) float64 {
	return style.PageHeight(pagePixels) - headHeight - 2*idleHeight
}

// usualHeight makes the rows fill the page, unless they would be too low and so need several pages anyway.
func (p *painter) usualHeight(lanes []lane, room float64) float64 {
	busy := 0
	for i, l := range lanes {
		room -= p.levelHeight()
		if l.hasWork() {
			busy++
		} else {
			room -= p.height(i, l, 0)
		}
	}
	height := min(fillHeight, math.Floor(room/float64(max(1, busy))))
	switch {
	case height < leastHeight:
		return p.chart.rowHeight(p.slot)
	case p.chart.ShowsLevels:
		return min(height, uprightHeight)
	}
	return height
}

// paginate shares the rows out among pages, and keeps a group together if a page can hold it.
func (p *painter) paginate(lanes []lane, height, room float64) [][]int {
	rows, pages, used := p.chart.Rows, [][]int{nil}, 0.0
	for i := range rows {
		own := p.height(i, lanes[i], height) + p.levelHeight()
		need := own
		if p.chart.startsGroup(i) {
			for j := i + 1; j < len(rows) && !p.chart.startsGroup(j); j++ {
				need += p.height(j, lanes[j], height) + p.levelHeight()
			}
		}
		if need > room {
			need = own
		}
		if used > 0 && used+need > room {
			pages, used = append(pages, nil), 0
		}
		pages[len(pages)-1], used = append(pages[len(pages)-1], i), used+own
	}
	return pages
}

func (c *Chart) startsGroup(row int) bool {
	return row == 0 || c.Rows[row].Group != c.Rows[row-1].Group
}

// rowHeight is tall enough, within limits, for nearly every name that is wider than its bar to stand upright.
func (c *Chart) rowHeight(slot time.Duration) float64 {
	needs := []float64{0}
	for _, r := range c.Rows {
		for _, b := range r.Bars {
			if b.Kind != Work || len(b.Names) == 0 || len(b.Spans) == 0 {
				continue
			}
			need := style.Look{Size: smallText, Bold: b.Late}.Width(b.mark()+b.Names[0]) + style.Padding
			if need <= float64(b.Spans[0].To.Sub(b.Spans[0].From)/slot)*slotWidth {
				need = 0
			}
			needs = append(needs, need)
		}
	}
	slices.Sort(needs)
	return max(leastHeight, min(uprightHeight, math.Ceil(needs[len(needs)*95/100]*pointsPerPixel)))
}

const pointsPerPixel = 0.75

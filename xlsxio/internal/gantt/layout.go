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
	// slotWidth is in pixels: just room for a label turned upright.
	slotWidth = 15
	// The heights of rows are points. A row with no work is kept low.
	leastHeight, mostHeight, idleHeight = 30, 48, 15
	// mostPages is how many days are laid out for print.
	mostPages = 14
)

// Continuous draws the chart as one unbroken band, with its names and its clock kept in view.
func (c *Chart) Continuous(s *style.Sheet) {
	a := c.axis(c.screenSlot())
	p := c.newPainter(s, a, max(a.slots, pageSlots))
	p.cuts = p.printCuts()
	p.head(c.Title)
	s.HeadRows, s.HeadColumns = s.Rows(), p.left
	s.PageWidth = s.Width(1, p.left) + (pageSlots+4)*slotWidth
	height := c.rowHeight(a.slot)
	for i := range c.Rows {
		p.row(i, a.allot(c.Rows[i].Bars), height)
	}
	if c.Footnote != "" {
		s.Span(s.AddRow(0), p.column(0), p.column(pageSlots-1), style.Text(c.Footnote), style.Look{Wrap: true})
	}
}

// printCuts breaks the printed band into pages, and returns the slots at which they begin. Bars
// are cut there too, so that each page has their labels.
func (p *painter) printCuts() map[int]bool {
	cuts := map[int]bool{}
	for slot := pageSlots; slot < p.slots-1; slot += pageSlots {
		cuts[slot] = true
		p.sheet.BreakBefore(p.column(slot))
	}
	return cuts
}

// Daily draws the chart a day at a time, each on its own printed page, or pages if the rows need more.
func (c *Chart) Daily(s *style.Sheet) {
	days := c.axis(pageSlot(c.busy())).days()
	columns := pageSlots
	for _, a := range days {
		columns = max(columns, a.slots)
	}
	s.HeadColumns = len(c.Headers)
	days = slices.DeleteFunc(days, func(a axis) bool { return a.from.After(c.From) && !a.from.Before(c.busy().To) })
	for n, a := range days[:min(len(days), mostPages)] {
		title := fmt.Sprintf("%s, day %d: %s to %s", c.Title, n+1, words.ShortTime(a.from), words.ShortTime(a.at(a.slots)))
		c.newPainter(s, a, columns).day(title)
	}
	if len(days) > mostPages {
		s.Put(s.AddRow(0), 1, style.Text(fmt.Sprintf("Only the first %d days are laid out for print.", mostPages)), style.Remark)
	}
}

func (p *painter) day(title string) {
	lanes, busy := make([]lane, len(p.chart.Rows)), 0
	for i, r := range p.chart.Rows {
		if lanes[i] = p.allot(r.Bars); lanes[i].hasWork() {
			busy++
		}
	}
	if busy == 0 && p.sheet.Rows() > 0 {
		p.sheet.Put(p.sheet.AddRow(0), 1, style.Text(title+": no work"), style.Heading)
		return
	}
	room := style.PageHeight(p.sheet.Width(1, p.sheet.Columns())) - headHeight - 2*idleHeight
	// Rows fill the page, unless they would be too low and so need several pages anyway.
	height := min(mostHeight, math.Floor((room-float64(len(lanes)-busy)*idleHeight)/float64(max(1, busy))))
	if height < leastHeight {
		height = p.chart.rowHeight(p.slot)
	}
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

// paginate shares the rows out among pages, and keeps a group together if a page can hold it.
func (p *painter) paginate(lanes []lane, height, room float64) [][]int {
	rows, pages, used := p.chart.Rows, [][]int{nil}, 0.0
	for i := range rows {
		own := p.height(i, lanes[i], height)
		need := own
		if p.chart.startsGroup(i) {
			for j := i + 1; j < len(rows) && !p.chart.startsGroup(j); j++ {
				need += p.height(j, lanes[j], height)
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
	return max(leastHeight, min(mostHeight, math.Ceil(needs[len(needs)*95/100]*pointsPerPixel)))
}

const pointsPerPixel = 0.75

package gantt

import (
	"math"
	"time"

	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// A level is drawn as a column of thin cells over its bar. Their heights are points.
const levelSteps, leastStepHeight, mostStepHeight = 8, 3, 12

// stepHeight makes the levels of a few bins fill the page.
func (p *painter) stepHeight() float64 {
	each := roomForRows(p.sheet.PageWidth)/float64(len(p.chart.Rows)) - uprightHeight
	return max(leastStepHeight, min(mostStepHeight, math.Floor(each/levelSteps)))
}

// Level is how full a bin is at a time, from 0 to 1. It changes evenly until the next.
type Level struct {
	At   time.Time
	Fill float64
}

// fullest is the highest level of a bar from one time to another.
func (b *Bar) fullest(from, to time.Time) float64 {
	most := 0.0
	for i := 1; i < len(b.Levels); i++ {
		first, next := b.Levels[i-1], b.Levels[i]
		if !next.At.After(from) || !first.At.Before(to) || !first.At.Before(next.At) {
			continue
		}
		for _, t := range []time.Time{from, to} {
			way := max(0, min(1, float64(t.Sub(first.At))/float64(next.At.Sub(first.At))))
			most = max(most, first.Fill+way*(next.Fill-first.Fill))
		}
	}
	return most
}

// levels draws how full a row is in each slot. The least amount shows as one step.
func (p *painter) levels(i int, l lane) {
	const noise = 1e-6
	steps := make([]int, p.slots)
	for slot, b := range l {
		if b != nil {
			steps[slot] = int(math.Ceil(levelSteps*b.fullest(p.at(slot), p.at(slot+1)) - noise))
		}
	}
	for step := levelSteps; step > 0; step-- {
		row := p.sheet.AddRow(p.stepHeight())
		for c := range p.chart.Rows[i].Labels {
			p.sheet.Put(row, c+1, style.Blank, nameLook)
		}
		for slot, b := range l {
			look := style.Look{Size: 1}
			if steps[slot] >= step {
				look.Fill = b.look().Fill
			} else if p.ticks[slot] {
				look.Edges.Left = style.Rule
			}
			if steps[slot] == step {
				look.Edges.Top = style.Line{Stroke: style.Thin, Colour: style.Slate}
			}
			p.span(row, slot, slot+1, "", look)
		}
	}
}

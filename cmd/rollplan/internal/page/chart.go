package page

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

// Chart is what gantt.js draws. Its times are minutes from Plan start.
type Chart struct {
	// Clock has the wall clock at Plan start, and again at each clock change.
	Clock []Reading `json:"clock"`
	// Instant is Plan start in Unix minutes. It is left out if the plant has no time zone.
	Instant int64 `json:"instant,omitempty"`
	Frozen  int   `json:"frozen"`
	End     int   `json:"end"`
	// Shrunk are the closed times that are drawn narrow.
	Shrunk []Span `json:"shrunk"`
	Rows   []Row  `json:"rows"`
}

// Reading says that at a minute of the plan the wall clock shows a time, given as if it were UTC, in Unix minutes.
type Reading struct {
	At   int   `json:"at"`
	Wall int64 `json:"wall"`
}

// Span is a first minute, and the one after the last.
type Span [2]int

// Row is a machine, a person or a bin.
type Row struct {
	Group string `json:"group"`
	Name  string `json:"name"`
	// Machine reports that it is one.
	Machine bool   `json:"machine"`
	Closed  []Span `json:"closed"`
	// Bars are in order of Begin.
	Bars []Bar `json:"bars"`
}

// Bar is a job, downtime, or material in a bin.
type Bar struct {
	// Kind is "run", "cleaning", "down" or "material".
	Kind   string `json:"kind"`
	Begin  int    `json:"begin"`
	Start  int    `json:"start"`
	End    int    `json:"end"`
	Leaves int    `json:"leaves"`
	// Pauses are the breaks and nights within it.
	Pauses []Span `json:"pauses,omitempty"`
	Label  string `json:"label"`
	Detail string `json:"detail,omitempty"`
	// Facts say the rest, a line each.
	Facts  []string       `json:"facts,omitempty"`
	Colour string         `json:"colour,omitempty"`
	Late   bool           `json:"late,omitempty"`
	Status planner.Status `json:"status,omitempty"`
	Orders []string       `json:"orders,omitempty"`
	Tasks  []string       `json:"tasks,omitempty"`
	// Levels are minutes, each with how full the bin is then, from 0 to 1.
	Levels [][2]float64 `json:"levels,omitempty"`
}

// NewChart draws the machines, people and bins of a plan, as far as a time.
func NewChart(p *shopfloor.Plan, until time.Time) *Chart {
	d := drawing{p, until}
	c := &Chart{Clock: d.clock(), Frozen: d.minute(p.FrozenEnd), End: d.minute(until), Shrunk: d.spans(p.Closed()), Rows: []Row{}}
	if p.Source.Plant.Settings.TimeZone != nil {
		c.Instant = p.Start.Unix() / 60
	}
	for _, l := range p.MachineLists {
		for _, jobs := range shopfloor.Lanes(l.Until(until)) {
			row := d.row(l, jobs, false)
			row.Group, row.Machine = l.Stage, true
			c.Rows = append(c.Rows, row)
		}
	}
	for _, l := range p.PeopleLists {
		for _, row := range d.peopleRows(l) {
			row.Group = "People"
			c.Rows = append(c.Rows, row)
		}
	}
	for _, b := range p.Bins {
		if row := d.binRow(b); len(row.Bars) > 0 {
			c.Rows = append(c.Rows, row)
		}
	}
	return c
}

type drawing struct {
	*shopfloor.Plan
	until time.Time
}

func (d drawing) minute(t time.Time) int { return int((t.Unix() - d.Start.Unix()) / 60) }

func (d drawing) clock() []Reading {
	var readings []Reading
	for t := d.Start; !t.IsZero() && !t.After(d.until); _, t = t.ZoneBounds() {
		_, offset := t.Zone()
		readings = append(readings, Reading{d.minute(t), (t.Unix() + int64(offset)) / 60})
	}
	return readings
}

func (d drawing) spans(spans []planner.Span) []Span {
	shown := []Span{}
	for _, s := range spans {
		if s.To.After(d.Start) && s.From.Before(d.until) {
			shown = append(shown, Span{max(0, d.minute(s.From)), min(d.minute(s.To), d.minute(d.until))})
		}
	}
	return shown
}

func (d drawing) row(l *shopfloor.List, jobs []*shopfloor.Job, ofPerson bool) Row {
	row := Row{Name: l.Name, Bars: []Bar{}}
	var closed []planner.Span
	for _, c := range l.Closed {
		if !c.Downtime {
			closed = append(closed, c.Span)
		} else if c.To.After(d.Start) && c.From.Before(d.until) {
			bar := d.bar("down", c.Span, stopWord(ofPerson))
			bar.Detail, bar.Facts = c.Reason, []string{period(c.From, c.To)}
			row.Bars = append(row.Bars, bar)
		}
	}
	row.Closed = d.spans(closed)
	for _, j := range jobs {
		row.Bars = append(row.Bars, d.jobBar(j, ofPerson))
	}
	slices.SortStableFunc(row.Bars, func(a, b Bar) int { return a.Begin - b.Begin })
	return row
}

func (d drawing) peopleRows(l *shopfloor.List) (rows []Row) {
	for _, people := range l.PeopleRows(d.until) {
		row := d.row(l, people.Jobs, true)
		for _, s := range people.Staffings {
			bar := d.bar("run", s.Span, s.String())
			bar.Colour, bar.Facts = "#"+shopfloor.Tints[0], []string{s.String(), period(s.From, s.To)}
			row.Bars = append(row.Bars, bar)
		}
		slices.SortStableFunc(row.Bars, func(a, b Bar) int { return a.Begin - b.Begin })
		rows = append(rows, row)
	}
	return rows
}

func (d drawing) bar(kind string, s planner.Span, label string) Bar {
	from, to := d.minute(s.From), d.minute(s.To)
	return Bar{Kind: kind, Begin: from, Start: from, End: to, Leaves: to, Label: label}
}

func (d drawing) jobBar(j *shopfloor.Job, ofPerson bool) Bar {
	card := newCard(j, ofPerson, d.Start)
	b := d.bar("run", planner.Span{From: j.Start, To: j.End}, j.Whom())
	b.Begin, b.Leaves, b.Status, b.Late = d.minute(j.Begin), d.minute(j.Leaves), j.Status, j.Late
	b.Facts = slices.Concat([]string{card.Title, period(j.Start, j.End)}, card.Facts, card.Shares)
	worked := slices.Concat(j.Setup, j.Work)
	for i := 1; i < len(worked); i++ {
		if from, to := d.minute(worked[i-1].To), d.minute(worked[i].From); from < to {
			b.Pauses = append(b.Pauses, Span{from, to})
		}
	}
	if j.Kind == shopfloor.Cleaning {
		b.Kind, b.Label = "cleaning", "Cleaning"
		return b
	}
	b.Detail, b.Colour, b.Orders = j.What(), "#"+shopfloor.Tints[j.Tint], j.Orders()
	switch {
	case ofPerson:
		b.Label, b.Detail = j.Machine, j.Whom()+", "+j.Product
	case d.ColourBy != shopfloor.ByOrder:
		b.Label, b.Detail = j.Product, j.Lot()
	}
	for _, t := range j.Tasks {
		b.Tasks = append(b.Tasks, t.ID)
	}
	return b
}

func (d drawing) binRow(bin planner.BinReport) Row {
	row := Row{Group: "Bins", Name: bin.Name, Closed: []Span{}}
	for _, h := range bin.Holdings {
		if !h.From.Before(d.until) {
			break
		}
		b := d.bar("material", h.Span, h.Product)
		b.Colour, b.Orders, b.Detail = "#"+shopfloor.Tints[d.MaterialTint(h.Product)], h.Orders, "peak "+words.Amount(h.Peak, h.Unit)
		b.Detail = cmp.Or(d.ScrapIn(bin.Name, h), b.Detail)
		b.Facts = []string{h.Product + ", " + b.Detail, period(h.From, h.To), "For " + cmp.Or(strings.Join(h.Orders, ", "), "stock")}
		for _, level := range h.Levels {
			b.Levels = append(b.Levels, [2]float64{float64(d.minute(level.At)), words.Rounded(shopfloor.Fill(bin, level.Quantity))})
		}
		row.Bars = append(row.Bars, b)
	}
	return row
}

package whatif

import (
	"fmt"
	"slices"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// earlierDeliveries brings forward the deliveries that late orders draw on, by as many days as
// those are late.
func (t trouble) earlierDeliveries() []remedy {
	type arrival struct {
		product *timeline.Product
		at      int
	}
	lateness := map[arrival]int{}
	for _, f := range t.timeline.Flows {
		if f.Arrives <= 0 {
			continue
		}
		lines := []*timeline.Line{f.Line}
		if f.Sink != nil {
			lines = f.Sink.Lines
		}
		for _, l := range lines {
			if key := (arrival{f.Product, f.Arrives}); l != nil && l.Late() {
				lateness[key] = max(lateness[key], l.Ready-l.Due)
			}
		}
	}
	rows := t.Plan.Plant.Deliveries
	late := func(i int) int {
		return lateness[arrival{t.timeline.Product(rows[i].Product), t.timeline.Minute(rows[i].Date)}]
	}
	var remedies []remedy
	for _, i := range likeliest(len(rows), func(i int) float64 { return float64(late(i)) }) {
		plant, was := t.plant(), rows[i]
		date := was.Date.AddDate(0, 0, -(late(i)+day-1)/day)
		if date.Before(t.start()) {
			date = t.start()
		}
		plant.Deliveries = slices.Clone(rows)
		plant.Deliveries[i].Date = date
		what := words.Amount(was.Quantity, t.timeline.Product(was.Product).Unit) + " of " + was.Product
		if was.Reference != "" {
			what += " (" + was.Reference + ")"
		}
		remedies = append(remedies, remedy{fmt.Sprintf("Have the %s delivered by %s instead of %s.", what, words.ShortTime(date), words.ShortTime(was.Date)), plant})
	}
	return remedies
}

package whatif

import (
	"fmt"

	"github.com/rollplan/rollplan/internal/model"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// earlierDeliveries brings forward the deliveries that late orders draw on, by as many days as
// those are late.
func (t trouble) earlierDeliveries() []*Proposal {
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
	var remedies []*Proposal
	for _, i := range likeliest(len(rows), func(i int) float64 { return float64(late(i)) }) {
		was := rows[i]
		date := was.Date.AddDate(0, 0, -(late(i)+day-1)/day)
		if date.Before(t.start()) {
			date = t.start()
		}
		what := words.Amount(was.Quantity, t.timeline.Product(was.Product).Unit) + " of " + was.Product
		if was.Reference != "" {
			what += " (" + was.Reference + ")"
		}
		remedies = append(remedies, &Proposal{
			Action: fmt.Sprintf("Have the %s delivered by %s instead of %s.", what, words.ShortTime(date), words.ShortTime(was.Date)),
			apply:  func(plant *model.Plant) { plant.Deliveries[i].Date = date },
		})
	}
	return remedies
}

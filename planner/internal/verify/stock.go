package verify

import (
	"fmt"
	"strings"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// checkStock names each flow that takes stock which is not there, not yet, or no longer good.
func (c *checker) checkStock() {
	for _, f := range c.Flows {
		place := timeline.Place{Product: f.Product, Bin: f.Bin}
		if f.Missing <= timeline.Slack(max(f.Quantity, c.Stock[place]))/10+1e-4 {
			continue
		}
		where := "outside bins"
		if f.Bin != nil {
			where = "in bin " + f.Bin.Name
		}
		c.blameFlow(Stock, f, fmt.Sprintf("lacks %s: the stock %s is %s%s", timeline.SayQuantity(f.Missing, f.Product.Unit),
			where, timeline.SayQuantity(c.Stock[place], f.Product.Unit), c.whyShort(place)))
	}
}

func (c *checker) whyShort(place timeline.Place) string {
	for _, s := range c.Supplies {
		switch {
		case s.Place != place || s.Left <= timeline.Slack(s.Quantity):
		case s.Expires != timeline.Forever:
			return fmt.Sprintf(", and what is left of it is good from %s to %s", c.Say(s.Arrives), c.Say(s.Expires))
		default:
			return ", and more arrives only at " + c.Say(s.Arrives)
		}
	}
	return ", and other work takes the rest"
}

// checkShelfLife holds what tasks make to its life, up to its use or to the Due of its order.
func (c *checker) checkShelfLife() {
	for _, f := range c.Flows {
		life := f.Product.ShelfLife
		if life <= 0 || f.Source == nil || !f.Source.Timed || !f.Finished() {
			continue
		}
		var used int
		switch {
		case f.Sink != nil && !f.Sink.Fact:
			used = f.Sink.DrawStart
		case f.Line != nil && f.Line.Due > 0 && f.Line.Due != timeline.Forever:
			used = f.Line.Due
		default:
			continue
		}
		if age := used - f.Source.End; age > life {
			c.blameFlow(ShelfLife, f, fmt.Sprintf("is %s old at %s, but its Shelf life is %s", words.Minutes(age), c.Say(used), words.Minutes(life)))
		}
	}
}

// checkScrap sees that each write-off says what, where and why.
func (c *checker) checkScrap() {
	for _, f := range c.Scrap {
		var lacks string
		switch row := f.Scrap; {
		case !timeline.Usable(row.Quantity):
			lacks = "a quantity"
		case strings.TrimSpace(row.Cause) == "":
			lacks = "a cause"
		case row.Bin != "" && row.At.IsZero():
			lacks = "a time to empty bin " + row.Bin
		default:
			continue
		}
		c.record(BadRow, 0, fmt.Sprintf("The scrap of %s lacks %s.", f.Product.Name, lacks), f.Source)
	}
}

package tables

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// Typing is how values are to be typed into a planner's column.
type Typing struct {
	Zone *time.Location
	Mark cell.Mark
	// Worth is what a 1 in the column is read as. With 0, a duration is given with its unit.
	Worth float64
}

// Text returns a column of the current record as text that is read back as the same value.
func (y Typing) Text(c *schema.Column) string {
	v := c.Get()
	number := func(x float64) string {
		if y.Mark == cell.Comma {
			return strings.ReplaceAll(cell.Digits(x), ".", ",")
		}
		return cell.Digits(x)
	}
	if v.Blank || v.Never || v.Text != "" {
		return contentOf(c, y.Zone).shown
	}
	switch {
	case c.Kind == schema.Date:
		return y.moment(v.Time, c.EndOfDay)
	case c.Kind == schema.Days && !v.Time.IsZero():
		return v.Time.Format(time.DateOnly)
	case c.Kind == schema.Clock:
		return fmt.Sprintf("%02d:%02d", int(v.Number)/60%24, int(v.Number)%60)
	case c.Kind == schema.Share:
		return number(100*v.Number) + "%"
	case c.Kind == schema.Duration && (y.Worth != 1 || c.Long):
		return number(v.Number*c.Unit.Minutes()) + " min"
	case c.Kind == schema.Quantity, c.Kind == schema.Rate, c.Kind == schema.Duration, c.Kind == schema.Number:
		return number(v.Number / cmp.Or(y.Worth, 1))
	}
	return contentOf(c, y.Zone).shown
}

func (y Typing) moment(t time.Time, endOfDay bool) string {
	zone := cmp.Or(y.Zone, t.Location())
	wall := cell.Wall(t.In(zone))
	if endOfDay && wall.Hour()+wall.Minute() == 0 {
		return wall.AddDate(0, 0, -1).Format(time.DateOnly)
	}
	text := wall.Format("2006-01-02 15:04")
	if both := cell.Instants(wall, zone); len(both) == 2 && t.Equal(both[1]) {
		text += " " + cell.SecondPass
	}
	return text
}

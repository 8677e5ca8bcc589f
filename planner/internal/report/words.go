package report

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner/internal/say"
	"github.com/rollplan/rollplan/planner/internal/timeline"
)

// say puts a wait of an order into a sentence.
func (w *wait) say(own *timeline.Order) string {
	long := words.Minutes(w.minutes)
	switch w.kind {
	case inUse:
		return fmt.Sprintf("It waits %s for %s%s.", long, w.name, w.behind(own))
	case outsideShifts:
		return fmt.Sprintf("It waits %s while %s is off shift.", long, w.name)
	case downtime:
		return fmt.Sprintf("It waits %s for downtime on %s%s.", long, w.name, w.reason())
	case setupTime:
		return fmt.Sprintf("Setting up %s takes %s.", w.name, long)
	}
	return fmt.Sprintf("It stands for %s in gaps that the plan does not use.", long)
}

// users returns the labels of those who stand in the way, the longest first.
func (w *wait) users() []string {
	var labels []string
	minutes := map[string]int{}
	for _, window := range w.windows {
		end := sort.Search(len(w.uses), func(i int) bool { return w.uses[i].From >= window.To })
		for _, u := range w.uses[max(0, end-looks):end] {
			if overlap := min(u.To, window.To) - max(u.From, window.From); overlap > 0 {
				if minutes[u.label] == 0 {
					labels = append(labels, u.label)
				}
				minutes[u.label] += overlap
			}
		}
	}
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Compare(minutes[b], minutes[a]) })
	return labels
}

func (w *wait) reason() string {
	reasons := slices.DeleteFunc(w.users(), func(reason string) bool { return reason == "" })
	if len(reasons) == 0 {
		return ""
	}
	return " (" + list(reasons) + ")"
}

func (w *wait) behind(own *timeline.Order) string {
	var orders, parts []string
	for _, label := range w.users() {
		switch label {
		case own.Name:
			parts = append(parts, "other lots of its own")
		case "":
			parts = append(parts, "stock")
		default:
			orders = append(orders, label)
		}
	}
	if len(orders) == 1 {
		parts = slices.Insert(parts, 0, "order "+orders[0])
	} else if len(orders) > 1 {
		parts = slices.Insert(parts, 0, "orders "+list(orders))
	}
	if len(parts) == 0 {
		return ""
	}
	return ", behind " + strings.Join(parts, ", and ")
}

// list joins the first few names: "A, B and C", or "A, B, C and others".
func list(names []string) string {
	const most = 3
	if len(names) > most {
		names = append(names[:most:most], "others")
	}
	return say.All(names)
}

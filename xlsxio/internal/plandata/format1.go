package plandata

import (
	"strings"

	"github.com/rollplan/rollplan/planner"
)

// format1 has Go's field names. They are exported, and so stay as they were.
type format1 struct {
	Plan     planner.Plan
	Settings planner.Settings
	Zone     string
	Remarks  []planner.Problem
	Plant    *planner.Plant
}

func (f *format1) data() (*Data, error) {
	zone, err := loadZone(f.Zone)
	f.Settings.TimeZone = zone
	for i, u := range f.Plan.Unplanned {
		f.Plan.Unplanned[i].Untried = strings.HasPrefix(u.Reason, "The edited plan does not deliver it.")
	}
	return &Data{plan: f.Plan, settings: f.Settings, remarks: f.Remarks, Plant: f.Plant}, err
}

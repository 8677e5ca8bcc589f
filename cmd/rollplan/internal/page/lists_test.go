package page

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
)

func TestAJobThatIsUnderWayAsksForNoSetup(t *testing.T) {
	at := func(hour int) time.Time { return time.Date(2027, 3, 1, hour, 0, 0, 0, time.UTC) }
	j := &shopfloor.Job{Tasks: []*planner.TaskReport{{}}, Begin: at(6), Start: at(7), End: at(12), Changeover: "M1 off, M2 on"}
	assert.Equal(t, []string{"Set up from 06:00: M1 off, M2 on"}, newCard(j, false, at(6)).Facts)
	assert.Equal(t, []string{"Under way"}, newCard(j, false, at(8)).Facts)
}

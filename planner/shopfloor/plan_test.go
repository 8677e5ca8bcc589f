package shopfloor

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
)

// at is so many minutes after Monday 1 March 2027, 06:00.
func at(minute int) time.Time { return time.Date(2027, 3, 1, 6, minute, 0, 0, time.UTC) }

// kitchen cooks one lot for two orders, after a cleaning. The late cook takes over at 07:00.
//
//	Kettle  clean 0-30, cook 30-90 into the tank
//	Filler  A 90-120, B 120-130
func kitchen() *planner.Plan {
	shift := func(name string, from, to int) planner.Shift {
		return planner.Shift{Calendar: name, Days: []time.Weekday{0, 1, 2, 3, 4, 5, 6}, From: from * 60, To: to * 60}
	}
	fill := func(order string, quantity float64, start, end int) planner.Task {
		return planner.Task{
			ID: order, Order: order, Product: "Jar", Step: 1, Machine: "Filler", Quantity: quantity, Start: at(start), End: at(end), Status: planner.Frozen,
		}
	}
	return &planner.Plan{
		Plant: &planner.Plant{
			Settings:  planner.Settings{PlanStart: at(0)},
			Machines:  []planner.Machine{{Name: "Kettle", Stage: "Cooking", Cleaning: 30, CleanAfterLots: 1, Calendar: "Day"}, {Name: "Filler", Rate: 600, Calendar: "Day"}},
			Products:  []planner.Product{{Name: "Sauce", Unit: "kg"}, {Name: "Jar", MadeFrom: "Sauce"}, {Name: "Mayo", Unit: "kg"}},
			Bins:      []planner.Bin{{Name: "7", FilledBy: []string{"Kettle"}, Feeds: []string{"Filler"}}},
			Shifts:    []planner.Shift{shift("Day", 6, 14), shift("Early", 6, 7), shift("Late", 7, 14)},
			Resources: []planner.Resource{{Name: "Cook A", Calendar: "Early"}, {Name: "Cook B", Calendar: "Late"}, {Name: "Paddle", Mounted: true}},
			Orders:    []planner.Order{{Name: "A", Product: "Jar", Quantity: 300}, {Name: "B", Product: "Jar", Quantity: 100}},
			Recipes: []planner.Recipe{
				{Product: "Sauce", Step: 1, Machines: []string{"Kettle"}, Fixed: new(60.0)}, {Product: "Jar", Step: 1, Machines: []string{"Filler"}},
			},
		},
		Tasks: []planner.Task{{
			ID: "cook", Order: "A", Orders: []string{"A", "B"}, Product: "Sauce", Step: 1, Machine: "Kettle", Quantity: 500,
			SetupStart: at(0), Start: at(30), End: at(90), Status: planner.Frozen, Cleaning: true,
			Resources: []planner.Assignment{
				{Resource: "Cook A", Count: 1, To: at(60)}, {Resource: "Cook B", Count: 1, From: at(60)}, {Resource: "Paddle", Count: 2},
			},
		}, fill("A", 300, 90, 120), fill("B", 100, 120, 130)},
		Flows: []planner.Flow{
			{From: "cook", To: "A", Order: "A", Product: "Sauce", Quantity: 300, Bin: "7"},
			{From: "cook", To: "B", Order: "B", Product: "Sauce", Quantity: 100, Bin: "7"},
			{From: "cook", Product: "Sauce", Quantity: 100, Bin: "7"},
			{From: "A", Order: "A", Product: "Jar", Quantity: 300}, {From: "B", Order: "B", Product: "Jar", Quantity: 100},
		},
	}
}

func listed(l *List) []string {
	var lines []string
	for _, j := range l.Jobs {
		lines = append(lines, fmt.Sprintf("%s-%s %s", j.Begin.Format("15:04"), j.End.Format("15:04"), j.What()))
	}
	return lines
}

func TestASharedLotIsOneJobWithItsOrdersBeneath(t *testing.T) {
	p := Describe(kitchen())
	kettle := p.MachineLists[0]
	assert.Equal(t, []string{"06:00-06:30 Clean Kettle, and set it up for Sauce", "06:30-07:30 Sauce, 500 kg"}, listed(kettle))
	cook := kettle.Jobs[1]
	task := cook.Tasks[0]
	assert.Equal(t, []Share{{"A", task, 300}, {"B", task, 100}, {"", task, 100}}, cook.Shares)
	assert.Equal(t, "2 orders into bin 7", cook.Whom()+" "+cook.Route())
	assert.Equal(t, byFamily, p.ColourBy)
	assert.Equal(t, p.MachineLists[1].Jobs[0].Tint, p.MachineLists[1].Jobs[1].Tint)
}

func TestEachPersonHasTheirPartOfAJob(t *testing.T) {
	p := Describe(kitchen())
	cook := p.MachineLists[0].Jobs[1]
	assert.Equal(t, []string{"Cook A (until Mon 07:00)", "Cook B (from Mon 07:00)"}, cook.People)
	assert.Equal(t, []string{"2 Paddle"}, cook.Tools)
	require.Len(t, p.PeopleLists, 2, "a tool has no list")
	assert.Equal(t, []string{"06:00-06:30 Clean Kettle, and set it up for Sauce", "06:30-07:00 Sauce, 500 kg"}, listed(p.PeopleLists[0]))
	assert.Equal(t, []string{"07:00-07:30 Sauce, 500 kg"}, listed(p.PeopleLists[1]))
	assert.Len(t, Lanes(append(p.PeopleLists[0].Jobs, cook)), 2)
}

func TestAnAbsenceKeepsItsReason(t *testing.T) {
	plan := kitchen()
	plan.Plant.Downtime = []planner.Downtime{{Machines: []string{"cook b"}, From: at(200), To: at(600), Reason: "training"}}
	closed := Describe(plan).PeopleLists[1].Closed
	assert.Equal(t, planner.Closure{Span: planner.Span{From: at(200), To: at(600)}, Downtime: true, Reason: "training"}, closed[1])
	assert.Equal(t, at(600), closed[2].From)
}

func TestScrapIsOnTheListOfWhoeverFillsTheBinNext(t *testing.T) {
	plan := kitchen()
	mayo := planner.Scrap{Product: "Mayo", Quantity: 40, Bin: "7", At: at(30), Cause: "It is too old."}
	plan.Scrap = []planner.Scrap{mayo, mayo, {Product: "Jar", Quantity: 3, Cause: "It has expired."}}
	p := Describe(plan)
	assert.Equal(t, "06:30-06:30 Empty bin 7: scrap 80 kg of Mayo", listed(p.MachineLists[0])[1])
	assert.Equal(t, []string{"06:00-06:00 Scrap 3 of Jar"}, listed(p.Lists()[2]))
	assert.Equal(t, "3, 80 kg", Total(p.Scrap))
	assert.Equal(t, []string{"Empty bin 7: scrap 80 kg of Mayo, by Mon 1 Mar 06:30. It is too old."}, p.Only([]string{"cooking"}).ScrapLines())
	assert.Len(t, p.Only([]string{"Filler"}).Scrap, 1, "it draws from that bin")
}

func TestScrapThatHasGoneIsOnNoList(t *testing.T) {
	plan := kitchen()
	plan.Scrap = []planner.Scrap{{Product: "Mayo", Quantity: 40, Bin: "7", At: at(-30), Cause: "The bin has been filled since."}}
	p := Describe(plan)
	for _, l := range p.Lists() {
		assert.NotContains(t, strings.Join(listed(l), " "), "Mayo")
	}
	assert.Equal(t, []string{"Nothing to do: 40 kg of Mayo is taken to have been thrown away, by Mon 1 Mar 05:30. The bin has been filled since."}, p.ScrapLines())
}

func TestAMachineIsToldThatItsRunningJobIsCutShort(t *testing.T) {
	for end, want := range map[int][]string{-10: nil, 60: {"Cut short: A (Jar), with 4 of 10 made."}} {
		plan := kitchen()
		before, after := plan.Tasks[1], plan.Tasks[1]
		before.Quantity, before.End = 10, at(end)
		after.Quantity, after.End, after.Status = 4, at(-30), planner.Done
		plan.Changes = []planner.Change{{Before: &before, After: &after, Frozen: true}}
		assert.Equal(t, want, Describe(plan).MachineLists[1].Changes)
	}
}

func TestAJobThatIsWhollyLostIsToldAsScrapped(t *testing.T) {
	plan := kitchen()
	before, after := plan.Tasks[1], plan.Tasks[1]
	before.Quantity, before.End = 10, at(60)
	after.Quantity, after.Scrapped, after.End, after.Status = 0, 10, at(-30), planner.Done
	plan.Changes = []planner.Change{{Before: &before, After: &after, Frozen: true}}
	assert.Equal(t, []string{"Scrapped: A (Jar), all 10."}, Describe(plan).MachineLists[1].Changes)
}

func TestMovesAndBinCleaningsAreOnTheLists(t *testing.T) {
	plan := kitchen()
	plan.Plant.Bins[0].Cleaning = 20
	plan.Previous = "yesterday.xlsx"
	plan.Stock = []planner.Stock{{Product: "Mayo", Bin: "7", Quantity: 5}}
	plan.Tasks = append(plan.Tasks, planner.Task{ID: "use", Product: "Jar", Step: 1, Machine: "Filler", Quantity: 5, Start: at(0), End: at(5)})
	plan.Flows = append(plan.Flows, planner.Flow{To: "use", Product: "Mayo", Quantity: 5, Bin: "7"})
	surplus := planner.Move{Product: "Sauce", Quantity: 50, From: "7", At: at(130), Maker: "cook"}
	plan.Moves = []planner.Move{surplus, surplus}
	kettle := listed(Describe(plan).MachineLists[0])
	cleaning := slices.Index(kettle, "06:05-06:25 Clean bin 7 after Mayo, for Sauce at Mon 06:30")
	cook := slices.IndexFunc(kettle, func(line string) bool { return strings.Contains(line, "-07:30 ") })
	assert.True(t, 0 <= cleaning && cleaning < cook, "the bin is cleaned before it is filled: %q", kettle)
	assert.Contains(t, kettle, "08:10-08:10 Move 100 kg of Sauce from bin 7 to stock")
}

func TestOnlyWhatTheFloorMustActOnIsToldToIt(t *testing.T) {
	plan := kitchen()
	was := func(task int, status planner.Status, edit func(*planner.Task)) planner.Change {
		before := plan.Tasks[task]
		before.Status = status
		edit(&before)
		return planner.Change{Before: &before, After: &plan.Tasks[task], Frozen: true, Cause: "The kettle was down."}
	}
	plan.Changes = []planner.Change{
		was(0, planner.Frozen, func(t *planner.Task) { t.Start, t.Resources = at(0), t.Resources[:1] }),
		was(1, planner.Provisional, func(t *planner.Task) { t.Start = at(0) }),
		was(2, planner.Provisional, func(t *planner.Task) { t.Machine = "Kettle" }),
		{After: &plan.Tasks[1]},
	}
	p := Describe(plan)
	assert.Equal(t, "Moved away: B (Jar) to Filler. Later: A (Sauce) at Mon 06:30.", strings.Join(p.MachineLists[0].Changes, " "))
	assert.Equal(t, []string{"Moved here: B (Jar) at Mon 08:00."}, p.MachineLists[1].Changes)
	assert.Equal(t, []string{"New: A (Sauce) on Kettle at Mon 1 Mar 06:30."}, p.PeopleLists[1].Changes)
	assert.Equal(t, []string{"The kettle was down."}, p.MachineLists[0].Causes)
	assert.Equal(t, "The floor must act on 2 changes in the frozen part. Work that was not frozen, or is over, has 2 changes.", p.ChangesInBrief())
}

func TestWorkThatLeavesTheFrozenHoursForLongIsPutOff(t *testing.T) {
	for hours, want := range map[int][]string{25: nil, 50: {"Put off: A (Jar) to Wed 3 Mar 08:00."}} {
		plan := kitchen()
		before, after := plan.Tasks[1], plan.Tasks[1]
		before.Status, after.Status, after.Start = planner.Provisional, planner.Provisional, at(60*hours)
		plan.Changes = []planner.Change{{Before: &before, After: &after}}
		assert.Equal(t, want, Describe(plan).MachineLists[1].Changes)
	}
}

func TestThePlantIsClosedWhenAllWithShiftsAreOff(t *testing.T) {
	plan := kitchen()
	assert.Contains(t, Describe(plan).Closed(), planner.Span{From: at(8 * 60), To: at(24 * 60)})
	plan.Plant.Machines[0].Calendar, plan.Plant.Machines[1].Calendar, plan.Plant.Resources = "", "", nil
	assert.Empty(t, Describe(plan).Closed())
}

func TestAJobSaysWhenTheClocksChange(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	require.NoError(t, err)
	change := time.Date(2027, 10, 31, 1, 0, 0, 0, time.UTC).In(berlin)
	for minutes, want := range map[time.Duration]string{-60: "", -10: "the clocks change during it", 10: "starts after the clocks go back", 60: ""} {
		start := change.Add(minutes * time.Minute)
		assert.Equal(t, want, clockChange(start, start.Add(30*time.Minute)))
	}
}

func TestATimeBeyondSixDaysHasItsDate(t *testing.T) {
	p := Describe(kitchen())
	assert.Equal(t, "Sat 06:00", p.when(at(5*24*60)))
	assert.Equal(t, "Mon 15 Mar 06:00", p.when(at(14*24*60)))
}

func TestASetterIsToldWhatComesOffAndWhatGoesOn(t *testing.T) {
	plan := kitchen()
	plan.Plant.Resources = append(plan.Plant.Resources, planner.Resource{Name: "Setter", Calendar: "Day"})
	plan.Plant.Changeovers = []planner.Changeover{{Machines: []string{"Filler"}, By: "Lid", From: "*", To: "*", Minutes: 10}}
	plan.Plant.Products[1].Traits = []planner.Trait{{Column: "Lid", Value: "red"}}
	plan.Plant.Products[2].Traits = []planner.Trait{{Column: "Lid", Value: "blue"}}
	last := &plan.Tasks[2]
	last.Product, last.SetupStart, last.Start, last.End = "Mayo", at(120), at(130), at(140)
	last.Resources = []planner.Assignment{{Resource: "Setter", Count: 1, Setup: true}}
	setup := Describe(plan).PeopleLists[2].Jobs[0]
	assert.Equal(t, planner.Span{From: at(120), To: at(130)}, planner.Span{From: setup.Start, To: setup.End})
	assert.Equal(t, []string{"setup only: Lid red off, blue on"}, setup.Remarks)

	// The first setup of a machine goes by its Set up for, and a tool that no column names is told too.
	plan.Plant.Machines[0].SetUpFor, plan.Plant.Recipes[0].Needs = "Mayo", []string{"2 Paddle"}
	plan.Tasks[0].Resources = nil
	assert.Equal(t, "Lid blue off, none on; Paddle on", Describe(plan).MachineLists[0].Jobs[1].Changeover)
}

func TestThoseWhoTendSeveralMachinesAreCountedInWholePeople(t *testing.T) {
	plan := kitchen()
	plan.Tasks[1].Resources = []planner.Assignment{{Resource: "Cook B", Count: 0.33}}
	p := Describe(plan)
	assert.Equal(t, []string{"Cook B (shared)"}, p.MachineLists[1].Jobs[0].People)
	assert.Equal(t, []PeopleRow{{Staffings: staffingsOf(p.PeopleLists[1].Jobs)}}, p.PeopleLists[1].PeopleRows(p.End))

	half := func(from, to int) *Job { return &Job{Heads: 0.5, Work: []planner.Span{{From: at(from), To: at(to)}}} }
	assert.Equal(t, []Staffing{{planner.Span{From: at(0), To: at(20)}, 1}, {planner.Span{From: at(20), To: at(30)}, 2}},
		staffingsOf([]*Job{half(0, 30), half(10, 30), half(20, 30)}))
}

func TestARunningJobThatEndsMinutesLaterIsNoChangeToActOn(t *testing.T) {
	for minutes, want := range map[int]bool{1: false, -14: false, 15: true} {
		plan := kitchen()
		before, after := plan.Tasks[0], plan.Tasks[0]
		after.Status, after.End = planner.Running, at(90+minutes)
		assert.Equal(t, want, Describe(plan).MustAct(planner.Change{Before: &before, After: &after, Frozen: true}), minutes)
	}
}

func TestASetupThatIsOverIsOnNobodysList(t *testing.T) {
	for start, want := range map[int][]string{-10: nil, 10: {"Cook A (setup)"}} {
		plan := kitchen()
		cook := &plan.Tasks[0]
		cook.Status, cook.Cleaning, cook.SetupStart, cook.Start = planner.Running, false, at(-30), at(start)
		cook.Resources = []planner.Assignment{{Resource: "Cook A", Count: 1, Setup: true}}
		p := Describe(plan)
		assert.Equal(t, want, p.MachineLists[0].Jobs[0].People)
		assert.Len(t, p.PeopleLists[0].Jobs, len(want))
	}
}

func TestOneWhoTendsSeveralMachinesHasTheOrdersOfALotCounted(t *testing.T) {
	plan := kitchen()
	plan.Tasks[0].Resources = []planner.Assignment{{Resource: "Cook B", Count: 0.5}}
	p := Describe(plan)
	assert.True(t, p.MachineLists[0].Jobs[1].Shared())
	assert.False(t, p.PeopleLists[1].Jobs[1].Shared())
}

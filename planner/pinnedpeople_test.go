package planner_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/internal/testplan"
)

func (w works) pin(task, machine string, minute int) {
	w.Pins = append(w.Pins, planner.Pin{Task: task, Machine: machine, Start: testplan.At(minute)})
}

func TestAPinnedTaskGetsWhoeverIsOnShiftThen(t *testing.T) {
	for minute, staff := range map[int][]string{
		100:  {"Operator A"},
		450:  {"Operator A to 480", "Operator B from 480"},
		600:  {"Operator B"},
		1440: {"Operator A"},
	} {
		w := newWorks("X", "Y")
		w.twoShifts()
		w.person('A', "Early", "Turning")
		w.person('B', "Late", "Turning")
		w.batch("P", 60, "X", "Y").Needs = []string{"Turning"}
		w.orders("P", 4)
		w.pin("O2-A1", "Y", minute)
		task := taskOf(t, w.soundly(t, nil, 0), "O2-A1")
		assert.Equal(t, minute, minuteOf(task.Start))
		assert.Equal(t, staff, staffOf(task))
	}
}

func TestPinsAtOneTimeLeaveEachTaskSomeoneWhoCanDoIt(t *testing.T) {
	for _, skills := range [][2][]string{{{"Turning", "Milling"}, {"Turning"}}, {{"Turning"}, {"Turning", "Milling"}}} {
		for _, later := range []int{-20, 0, 20} {
			t.Run(fmt.Sprint(skills, later), func(t *testing.T) {
				w := newWorks("Lathe", "Mill")
				w.person('A', "", skills[0]...)
				w.person('B', "", skills[1]...)
				w.batch("Shaft", 60, "Lathe").Needs = []string{"Turning"}
				w.batch("Gear", 60, "Mill").Needs = []string{"Milling"}
				w.orders("Shaft", 1)
				w.orders("Gear", 1)
				w.pin("O1-A1", "", 100)
				w.pin("O2-A1", "", 100+later)
				plan := w.soundly(t, nil, 0)
				assert.Equal(t, 100, minuteOf(taskOf(t, plan, "O1-A1").Start))
				assert.Equal(t, 100+later, minuteOf(taskOf(t, plan, "O2-A1").Start))
			})
		}
	}
}

func TestOneSetterPreparesPinnedTasksInTurn(t *testing.T) {
	w := newWorks("X", "Y")
	w.person('A', "", "Setting")
	for i, machine := range []string{"X", "Y"} {
		w.Machines[i].SetUpFor = "Other"
		r := w.batch("P"+machine, 60, machine)
		r.Setup, r.SetupNeeds = new(30), []string{"Setting"}
		w.orders("P"+machine, 1)
	}
	w.pin("O1-A1", "", 130)
	w.pin("O2-A1", "", 100)
	plan := w.soundly(t, nil, 0)
	for id, begin := range map[string]int{"O1-A1": 100, "O2-A1": 70} {
		assert.Equal(t, begin, minuteOf(taskOf(t, plan, id).SetupStart))
		assert.Equal(t, []string{"Operator A"}, staffOf(taskOf(t, plan, id)))
	}
	w.Pins[0].Start = testplan.At(110)
	assert.Contains(t, w.refusal(t), "cannot be kept")
}

func TestAPinThatNobodyCanStaffIsNamed(t *testing.T) {
	for name, spoil := range map[string]func(w works){
		"at night":         func(w works) { w.pin("O1-A1", "", 1000) },
		"in an absence":    func(w works) { w.pin("O1-A1", "", 100); w.stop("Operator A", 90, 200) },
		"at another's pin": func(w works) { w.pin("O1-A1", "X", 100); w.pin("O2-A1", "Y", 130) },
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorks("X", "Y")
			w.twoShifts()
			w.person('A', "Early", "Turning")
			w.person('B', "Late", "Turning")
			w.batch("P", 60, "X", "Y").Needs = []string{"Turning"}
			w.orders("P", 2)
			spoil(w)
			assert.Regexp(t, `The pin on task O\d-A1 \(P\) cannot be kept`, w.refusal(t))
		})
	}
}

func TestAPinHoldsWhenItsOperatorFallsIll(t *testing.T) {
	for _, frozen := range []float64{0, 8} {
		w := newWorks("X", "Y")
		w.Settings.FrozenHours = &frozen
		w.person('A', "", "Turning")
		w.person('B', "", "Turning")
		w.batch("P", 60, "X", "Y").Needs = []string{"Turning"}
		w.orders("P", 3)
		w.pin("O1-A1", "X", 200)
		first := w.soundly(t, nil, 0)
		ill := taskOf(t, first, "O1-A1").Resources[0].Resource
		w = w.tomorrow()
		w.stop(ill, 150, 400)
		task := taskOf(t, w.soundly(t, first, 10), "O1-A1")
		assert.Equal(t, 200, minuteOf(task.Start))
		assert.NotContains(t, staffOf(task), ill)
	}
}

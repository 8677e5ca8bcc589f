package randomplant

import (
	"fmt"
	"slices"
	"time"

	"github.com/rollplan/rollplan/internal/model"
)

// needShifts adds two calendars that follow each other.
func (g *generator) needShifts() {
	if !slices.ContainsFunc(g.Shifts, func(s model.Shift) bool { return s.Calendar == "Early" }) {
		change := pick(g.Dice, 14*60, 8*60)
		g.Shifts = append(g.Shifts, daily("Early", 6*60, change), daily("Late", change+pick(g.Dice, 0, 0, 30), 22*60))
	}
}

// need adds an item to the Needs, or now and then to the Setup needs, of some rows.
func (g *generator) need(items ...string) {
	for _, r := range g.someRecipes() {
		list := pick(g.Dice, &r.Needs, &r.Needs, &r.SetupNeeds)
		*list = append(slices.Clone(*list), pick(g.Dice, items...))
	}
}

func (g *generator) crews() {
	g.Resources = append(g.Resources, model.Resource{Name: "Fitter", Count: new(g.between(2, 4))})
	g.need("2 Fitter", "0.5 Fitter", "Fitter", "0.25 Fitter")
}

func (g *generator) skills() {
	g.needShifts()
	for i, skills := range [][]string{{"Turning"}, {"Turning", "Sawing"}, {"Sawing"}} {
		g.Resources = append(g.Resources,
			model.Resource{Name: fmt.Sprintf("Operator %c", 'A'+i), Skills: skills, Calendar: pick(g.Dice, "", "Early", "Late")})
	}
	g.need("Turning", "Sawing", "Operator A or Operator C", "0.5 Turning", "Operator B")
	if g.oneIn(2) {
		from := 30 * g.between(-1, 8)
		g.Downtime = append(g.Downtime, model.Downtime{Machines: []string{"Operator B"}, From: g.at(from), To: g.at(from + 120), Pause: g.oneIn(2)})
	}
}

func (g *generator) poolByShift() {
	g.needShifts()
	g.Resources = append(g.Resources,
		model.Resource{Name: "Hand", Count: new(2), Calendar: "Early"}, model.Resource{Name: "Hand", Count: new(g.between(1, 2)), Calendar: "Late"})
	g.need("Hand", "Hand", "2 Hand")
}

func (g *generator) ownSpeeds() {
	g.Resources = append(g.Resources, model.Resource{Name: "Quick"}, model.Resource{Name: "Slow"})
	r := g.anyRecipe()
	slow := *r
	r.Needs, slow.Needs, slow.Fixed = []string{"Quick"}, []string{"Slow"}, new(110.0)
	g.Recipes = append(g.Recipes, slow)
}

func (g *generator) mountedTool() {
	g.Resources = append(g.Resources, model.Resource{Name: "Mould", Mounted: true, Count: new(pick(g.Dice, 1, 1, 2))})
	for _, r := range g.someRecipes() {
		r.Needs, r.Setup = append(slices.Clone(r.Needs), "Mould"), new(15)
	}
}

func (g *generator) heldFixture() {
	g.Resources = append(g.Resources, model.Resource{Name: "Pallet", Count: new(g.between(1, 2))})
	for _, r := range g.someRecipes() {
		if last := g.lastStep(r.Product); r.Step == 10 && last > r.Step {
			r.Needs, r.HoldUntil = []string{"Pallet"}, &last
		}
	}
}

func (g *generator) cleaning() {
	for range g.between(1, 2) {
		m := g.anyMachine()
		m.Cleaning = pick(g.Dice, 30, 10)
		if g.oneIn(2) {
			m.CleanAfter = pick(g.Dice, 240, 110)
		} else {
			m.CleanAfterLots = g.between(1, 3)
		}
	}
}

func (g *generator) never() {
	families := append([]string{"F1", "F2"}, g.made...)
	for range g.between(1, 2) {
		g.Changeovers = append(g.Changeovers,
			model.Changeover{Machines: g.where(3), From: pick(g.Dice, families...), To: pick(g.Dice, families...), Never: true})
	}
}

func (g *generator) overtime() {
	g.needShifts()
	g.anyMachine().Calendar = "Early"
	day := g.at(24 * 60 * g.Dice(2))
	date := time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, day.Location())
	g.Shifts = append(g.Shifts, model.Shift{Calendar: "Early", Date: date, From: 14 * 60, To: pick(g.Dice, 16*60, 60)})
}

func (g *generator) orderAfterOrder() {
	for i := 1; i < len(g.Orders); i++ {
		if first := g.Orders[g.Dice(i)].Name; first != g.Orders[i].Name && !g.oneIn(3) {
			g.Orders[i].After = []string{first}
		}
	}
}

func (g *generator) maxEarly() {
	*pick(g.Dice, &g.Settings.MaxEarly, &g.madeProduct().MaxEarly) = new(pick(g.Dice, 120, 30, 0))
}

func (g *generator) newObjectives() {
	g.Settings.SafetyMargin = new(pick(g.Dice, 30, 0, 200))
	g.Settings.Objectives = slices.Insert(g.Settings.Objectives, g.Dice(len(g.Settings.Objectives)+1),
		pick[model.Objective](g.Dice, "earliness", "margin", "surplus"))
}

package board

import (
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/cmd/rollplan/internal/browsertest"
	"github.com/rollplan/rollplan/cmd/rollplan/internal/page"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/templates"
)

func planned(t testing.TB, plant *planner.Plant, options planner.Options) *Board {
	b := New(t.Context(), func() (*Input, error) { return &Input{Plant: plant, Options: options}, nil })
	b.Reload()
	b.workers.Wait()
	require.NotNil(t, b.current(), "%v %v", b.message, b.problems)
	return b
}

func example(t testing.TB, name string) *planner.Plant {
	start := time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC)
	plant, err := templates.Example(name, start)
	require.NoError(t, err)
	plant.Settings.PlanStart = start
	return plant
}

// randomDrop drags a bar to the start of another near it, on its machine or on another that runs its step.
func randomDrop(b *Board, random *rand.Rand) request {
	rows := b.shown.Chart.Rows
	for {
		from, to := rows[random.IntN(len(rows))], rows[random.IntN(len(rows))]
		if !from.Machine || from.Group != to.Group || len(from.Bars) == 0 || len(to.Bars) == 0 {
			continue
		}
		bar := from.Bars[random.IntN(len(from.Bars))]
		near, _ := slices.BinarySearchFunc(to.Bars, bar.Start, func(b page.Bar, start int) int { return b.Start - start })
		other := to.Bars[max(0, min(len(to.Bars)-1, near-3+random.IntN(7)))]
		if len(bar.Tasks) > 0 && !slices.Equal(bar.Tasks, other.Tasks) && runsThere(b.current().plan, bar.Tasks[0], to.Name) {
			return request{Revision: b.revision, Tasks: bar.Tasks, Machine: to.Name, Minute: other.Start}
		}
	}
}

// runsThere leaves out the drops that are refused at a glance.
func runsThere(plan *planner.Plan, id, machine string) bool {
	task := plan.Tasks[slices.IndexFunc(plan.Tasks, func(t planner.Task) bool { return t.ID == id })]
	return slices.ContainsFunc(plan.Tasks, func(t planner.Task) bool {
		return t.Product == task.Product && t.Step == task.Step && t.Machine == machine
	})
}

// BenchmarkDrop measures the whole answer to a drop, kept or refused, up to its JSON.
func BenchmarkDrop(b *testing.B) {
	for _, name := range []string{"flour-mill", "radiators"} {
		b.Run(name, func(b *testing.B) {
			board := planned(b, example(b, name), planner.Options{Method: "edd", Threads: 1})
			random, kept, worst := rand.New(rand.NewPCG(1, 1)), 0, time.Duration(0)
			for b.Loop() {
				began := time.Now()
				status, answer := board.perform(board.drop, randomDrop(board, random))
				require.NoError(b, json.NewEncoder(io.Discard).Encode(answer))
				worst = max(worst, time.Since(began))
				if status == http.StatusOK {
					kept++
				}
			}
			b.ReportMetric(float64(kept)/float64(b.N), "kept/op")
			b.ReportMetric(float64(worst.Milliseconds()), "worst-ms")
		})
	}
}

// BenchmarkScroll scrolls a chart of 10,000 tasks frame by frame, with all of its time in view and
// with one day of it. A smooth scroll has 16.7 ms a frame. Headless Chromium paints without a GPU.
func BenchmarkScroll(b *testing.B) {
	const machines, tasks = 50, 10000
	plant := &planner.Plant{Settings: planner.Settings{PlanStart: time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC)}}
	for m := range machines {
		name := fmt.Sprint("M", m)
		plant.Machines = append(plant.Machines, planner.Machine{Name: name, Rate: 1})
		plant.Recipes = append(plant.Recipes, planner.Recipe{Product: "P" + name, Step: 1, Machines: []string{name}})
	}
	for i := range tasks {
		plant.Orders = append(plant.Orders, planner.Order{Name: fmt.Sprint("O", i), Product: fmt.Sprint("PM", i%machines), Quantity: 1})
	}
	tab := browsertest.Start(b, 1920, 1080)
	showInBrowser(b, tab, planned(b, plant, planner.Options{Method: "edd", Threads: 1}))
	for _, view := range []struct{ name, minutes string }{{"all", "Infinity"}, {"day", "1440"}} {
		b.Run(view.name, func(b *testing.B) {
			before := tab.ProcessorTime()
			browsertest.Eval[bool](tab, fmt.Sprintf(`(async n => {
				gantt.fit(%s);
				for (let i = 1; i <= n; i++) { gantt.frame.scrollTo(i * 37 %% 5000, i * 11 %% 900); await new Promise(requestAnimationFrame); }
				return true;
			})(%d)`, view.minutes, b.N))
			b.ReportMetric(float64((tab.ProcessorTime()-before).Milliseconds())/float64(b.N), "cpu-ms/frame")
		})
	}
}

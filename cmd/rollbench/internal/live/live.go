// Package live plays a plant's floor day by day. Each morning it reports, plans and issues through workbooks.
package live

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

// Month says what is played.
type Month struct {
	Days int
	// Seed decides what happens on the floor, and seeds the search.
	Seed uint64
	// Variation is how far each run and setup strays, and the most by which a machine is always off its recipes.
	Variation float64
	// Sales is the most by which a day's sales lie either side of the forecast.
	Sales                       float64
	Scrap, Stops, Rush, Changes bool
	// Equipment adds the [Upsets].
	Equipment bool
	Search    planner.Options
	// Folder gets each day's input and plan. If they are Bare, they have only what is read back.
	Folder string
	Bare   bool
}

// Play plays a plant, whose order book and forecast are repeated for as long as it takes. The plant needs a Plan start.
func (m Month) Play(ctx context.Context, plant *planner.Plant) (Result, error) {
	f, score := newFloor(m, plant), newScorer()
	var issued *planner.Plan
	for day := 0; day <= m.Days; day++ {
		if day > 0 {
			f.morning(day, issued, score.last)
		}
		plan, report, err := m.issue(ctx, day, f.plant, issued)
		if err == nil {
			err = f.store.follow(plan, report)
		}
		if err != nil {
			return Result{}, fmt.Errorf("day %d: %w", day, err)
		}
		score.morning(plan, report, f)
		f.remove(score.ship(report))
		issued = plan
	}
	result := score.close()
	result.Sales, result.Upsets = f.store.Sales, f.equipment.happened
	return result, nil
}

// issue makes a morning's plan from a workbook, and returns it as it is read back from its own.
func (m Month) issue(ctx context.Context, day int, typed *planner.Plant, previous *planner.Plan) (*planner.Plan, *planner.Report, error) {
	input := filepath.Join(m.Folder, fmt.Sprintf("day %02d.xlsx", day))
	if err := os.MkdirAll(m.Folder, 0o750); err != nil {
		return nil, nil, err
	}
	write := xlsxio.WritePlant
	if m.Bare {
		write = xlsxio.WriteBarePlant
	}
	if err := write(input, typed); err != nil {
		return nil, nil, err
	}
	plant, err := xlsxio.ReadPlant(input)
	if err != nil {
		return nil, nil, err
	}
	o := m.Search
	o.Seed, o.Previous = m.Seed, previous
	plan, err := planner.Make(ctx, plant, o)
	if err != nil {
		return nil, nil, err
	}
	report := planner.Analyse(plan)
	path, err := xlsxio.WritePlan(filepath.Join(m.Folder, fmt.Sprintf("day %02d plan.xlsx", day)), plan, xlsxio.WriteOptions{Report: report, Bare: m.Bare})
	if err != nil {
		return nil, nil, err
	}
	if plan, err = xlsxio.ReadPlan(path); err != nil {
		return nil, nil, err
	}
	return plan, report, ctx.Err()
}

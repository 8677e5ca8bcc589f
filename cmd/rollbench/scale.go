package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

func declareScale(flags *pflag.FlagSet) action {
	const mostCopies = 1000
	quantities := flags.Int("quantities", 1, "multiply each order's quantity")
	copies := flags.Int("orders", 1, "repeat the order book so many times, each copy due after the one before")
	return func(_ context.Context, args []string, out io.Writer) error {
		if *quantities < 1 || *copies < 1 || *copies > mostCopies || *quantities == 1 && *copies == 1 {
			return fmt.Errorf("give --quantities a factor above 1, or --orders one from 2 to %d", mostCopies)
		}
		plant, err := xlsxio.ReadPlant(args[0])
		if err != nil {
			return err
		}
		if plant.Settings.PlanStart.IsZero() {
			return errors.New("the workbook needs a Plan start, from which its due dates are spread")
		}
		multiplyQuantities(plant, *quantities)
		repeatOrders(plant, *copies)
		if err := xlsxio.WritePlant(args[1], plant); err != nil {
			return err
		}
		fmt.Fprintf(out, "Wrote %s with %d order lines.\n", args[1], len(plant.Orders))
		return nil
	}
}

// multiplyQuantities stretches the time to each due date and release by as much as the work.
func multiplyQuantities(plant *planner.Plant, factor int) {
	start := plant.Settings.PlanStart
	stretch := func(t time.Time) time.Time {
		if !t.After(start) {
			return t
		}
		return start.Add(time.Duration(factor) * t.Sub(start))
	}
	for i := range plant.Orders {
		o := &plant.Orders[i]
		o.Quantity, o.Due, o.Release = o.Quantity*float64(factor), stretch(o.Due), stretch(o.Release)
	}
}

// repeatOrders moves each copy on by the whole days up to the last due date, so that the plant
// is as busy as before for longer.
func repeatOrders(plant *planner.Plant, copies int) {
	const day = 24 * time.Hour
	days := 0
	for _, o := range plant.Orders {
		if o.Due.After(plant.Settings.PlanStart) {
			days = max(days, int((o.Due.Sub(plant.Settings.PlanStart)+day-1)/day))
		}
	}
	book := plant.Orders
	for n := 1; n < copies; n++ {
		for _, o := range book {
			o.Name = fmt.Sprintf("%s (%d)", o.Name, n+1)
			for _, t := range []*time.Time{&o.Due, &o.Release} {
				if !t.IsZero() {
					*t = t.AddDate(0, 0, n*days)
				}
			}
			plant.Orders = append(plant.Orders, o)
		}
	}
}

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/spf13/pflag"

	"github.com/rollplan/rollplan/cmd/rollbench/internal/live"
	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/templates"
	"github.com/rollplan/rollplan/xlsxio"
)

func declareLive(flags *pflag.FlagSet) action {
	var m live.Month
	flags.IntVar(&m.Days, "days", 30, "how many days to play")
	seeds := flags.UintSlice("seed", []uint{1}, "the seeds of the floor and the search; each plays all the days")
	flags.Float64Var(&m.Variation, "variation", 0.1, "how far run and setup times stray; 0 for not at all")
	flags.Float64Var(&m.Sales, "sales", 0.2, "how far each day's sales lie either side of the forecast")
	flags.BoolVar(&m.Scrap, "scrap", true, "some runs lose output; --scrap=false for none")
	flags.BoolVar(&m.Stops, "stops", true, "machines break down")
	flags.BoolVar(&m.Rush, "rush", true, "rush orders come in")
	flags.BoolVar(&m.Changes, "changes", true, "orders change their quantity")
	flags.BoolVar(&m.Equipment, "equipment", false, "add longer runs in vessels, dumped batches, other machines, blocked cavities and tools in repair")
	flags.StringVar(&m.Search.Method, "method", "", "the method (default: the workbook's)")
	steady := flags.Float64("steady", 0, "the setting Steady, in hours (default: the workbook's)")
	flags.DurationVar(&m.Search.TimeLimit, "time-limit", 0, "each morning's search (default: the workbook's)")
	flags.IntVar(&m.Search.Iterations, "iterations", 0, "bound each search by iterations, so that the figures repeat")
	flags.IntVar(&m.Search.Threads, "threads", 0, "threads of the search (default: all cores); seeds share the cores that are left")
	kept := flags.StringP("output", "o", "", "a new folder in which to keep each day's input and plan")
	return func(ctx context.Context, args []string, out io.Writer) (err error) {
		plant, err := livePlant(args[0])
		switch {
		case err != nil:
			return err
		case len(plant.Orders)+len(plant.Forecasts) == 0 || len(plant.Machines) == 0:
			return errors.New("the workbook needs machines, and orders or a forecast")
		case m.Days < 1 || !(m.Variation >= 0 && m.Variation <= 1) || !(m.Sales >= 0 && m.Sales <= 1):
			return errors.New("give --days 1 or more, and --variation and --sales from 0 to 1")
		case flags.Changed("steady"):
			plant.Settings.SteadyHours = steady
		}
		if m.Folder, m.Bare = *kept, *kept == ""; m.Bare {
			if m.Folder, err = os.MkdirTemp("", "rollbench"); err != nil {
				return err
			}
			defer func() { err = errors.Join(err, os.RemoveAll(m.Folder)) }()
		}
		all, err := playSeeds(ctx, m, plant, *seeds)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "Simulated: %s, %s.\n", words.Count(m.Days, "day"), words.Count(len(*seeds), "seed"))
		printLive(out, m, all)
		return nil
	}
}

// livePlant reads a workbook, which starts now if it has no Plan start. An example starts on a fixed Monday, so that its figures repeat.
func livePlant(name string) (plant *planner.Plant, err error) {
	monday := time.Date(2027, time.January, 4, 6, 0, 0, 0, time.UTC)
	switch {
	case name == "bottling":
		return live.Bottling(monday), nil
	case slices.Contains(templates.Names(), name):
		if plant, err = templates.Example(name, monday); err == nil {
			plant.Settings.PlanStart, plant.Settings.TimeZone = monday, time.UTC
		}
	default:
		if plant, err = xlsxio.ReadPlant(name); err == nil && plant.Settings.PlanStart.IsZero() {
			plant.Settings.PlanStart = time.Now().In(cmp.Or(plant.Settings.TimeZone, time.UTC)).Truncate(time.Hour)
		}
	}
	return plant, err
}

// playSeeds plays as many side by side as there are cores for.
func playSeeds(ctx context.Context, m live.Month, plant *planner.Plant, seeds []uint) (all live.Result, err error) {
	// Each morning leaves little but garbage, which the usual setting would collect all the time.
	defer debug.SetGCPercent(debug.SetGCPercent(400))
	cores := runtime.GOMAXPROCS(0)
	places := make(chan struct{}, max(1, cores/cmp.Or(m.Search.Threads, cores)))
	results, errs := make([]live.Result, len(seeds)), make([]error, len(seeds))
	var playing sync.WaitGroup
	for i, seed := range seeds {
		month := m
		month.Seed, month.Folder = uint64(seed), filepath.Join(m.Folder, fmt.Sprint("seed ", seed))
		places <- struct{}{}
		playing.Go(func() {
			if results[i], errs[i] = month.Play(ctx, plant); errs[i] != nil {
				errs[i] = fmt.Errorf("seed %d: %w", seed, errs[i])
			}
			<-places
		})
	}
	playing.Wait()
	for _, result := range results {
		all.Add(result)
	}
	return all, errors.Join(errs...)
}

func printLive(out io.Writer, m live.Month, r live.Result) {
	share := func(part, of int) string {
		if of == 0 {
			return "none"
		}
		return fmt.Sprintf("%d of %d (%.1f%%)", part, of, 100*float64(part)/float64(of))
	}
	fmt.Fprintf(out, "Orders on time: %s, and %d late\n", share(r.Late.Of-r.Late.Part, r.Late.Of), r.Late.Part)
	fmt.Fprintf(out, "Setup hours: %.1f\nChanges told to the floor: %d\n", r.SetupHours, r.Told)
	fmt.Fprintf(out, "Next day's changeovers that stayed: %s\n", share(r.Stayed.Part, r.Stayed.Of))
	fmt.Fprintln(out, "On time, by the chance given a day ahead:")
	for i, band := range r.OnTime {
		fmt.Fprintf(out, "  from %s: %s\n", words.Percent(live.Bands[i]), share(band.Part, band.Of))
	}
	if s := r.Sales; s.Asked > 0 {
		fmt.Fprintf(out, "Sales shipped from stock on their day: %.0f of %.0f (%.1f%%)\n", s.Shipped, s.Asked, 100*s.Shipped/s.Asked)
		fmt.Fprintf(out, "Days of sales in stock: %.1f\nExpired in stock: %.0f\n", s.Held/s.Asked, s.Expired)
	}
	fmt.Fprintf(out, "Written off by the plans: %.0f\n", r.WrittenOff)
	for i := 0; m.Equipment && i < len(live.Upsets); i++ {
		fmt.Fprintf(out, "%s: %d\n", live.Upsets[i].Name, r.Upsets[i])
	}
	for _, fault := range r.Refused {
		fmt.Fprintln(out, "The verifier refused a plan:", fault)
	}
}

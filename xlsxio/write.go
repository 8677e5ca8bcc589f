package xlsxio

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/internal/disk"
	"github.com/rollplan/rollplan/internal/together"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/shopfloor"
	"github.com/rollplan/rollplan/xlsxio/internal/save"
	"github.com/rollplan/rollplan/xlsxio/internal/sheets"
	"github.com/rollplan/rollplan/xlsxio/internal/style"
	"github.com/rollplan/rollplan/xlsxio/internal/tables"
	"github.com/rollplan/rollplan/xlsxio/internal/writeback"
)

// WriteOptions are the choices in writing a plan.
type WriteOptions struct {
	// Version is that of the program, for the Notes sheet.
	Version string
	// WriteBack is the path of the planner's own workbook. If it is set, the result sheets go into
	// a copy of that workbook, where they replace those of an earlier plan and no others.
	WriteBack string
	// Report is what [planner.Analyse] returned for the plan, if the caller has that already.
	Report *planner.Report
	// Owner, if set, keeps the file from being replaced by a write with any other Owner.
	Owner string
	// Bare leaves out the sheets for people, for a plan that only a program will read. It is not used with WriteBack.
	Bare bool
}

// largePlan is the number of tasks from which the time to compress a plan matters more than its size.
const largePlan = 20_000

// WritePlan verifies a plan and saves it as a workbook: the sheets for people, Schedule and Flows,
// then the input. An earlier result at path stays whole until the new one is complete. A file that
// is open, or that somebody has saved, is never replaced: the plan gets a numbered name beside it.
// WritePlan returns the path written.
func WritePlan(path string, plan *planner.Plan, options WriteOptions) (written string, err error) {
	if options.Bare && options.WriteBack == "" {
		return writeBare(path, options.Owner, plan)
	}
	results, err := resultSheets(plan, options)
	if err != nil {
		return "", err
	}
	if options.WriteBack != "" {
		return writeBack(path, options, plan, results)
	}
	title := strings.TrimSpace(plan.Plant.Settings.Plant + " production plan")
	return writeBook(path, options.Owner, title, sheets.Summary, func(f *excelize.File) error {
		if len(plan.Tasks) >= largePlan {
			save.Hurry(f)
		}
		if err := results(style.NewBook(f)); err != nil {
			return err
		}
		return cmp.Or(tables.WritePlan(f, plan), tables.WriteInput(f, plan.Plant))
	})
}

func writeBare(path, owner string, plan *planner.Plan) (string, error) {
	if err := sound(plan); err != nil {
		return "", err
	}
	return writeBook(path, owner, plan.Plant.Settings.Plant, tables.PlanSheets[0], func(f *excelize.File) error {
		save.Hurry(f)
		return cmp.Or(tables.WritePlan(f, plan), tables.WriteInput(f, plan.Plant))
	})
}

// WriteFloorCopy verifies a plan and saves the sheets that the floor needs: Changes, the charts and
// the work lists. The copy has no input, customer or address, and cannot be read back as a plan.
// If only names machines, stages or people, it has their work alone. It saves as [WritePlan] does.
func WriteFloorCopy(path string, plan *planner.Plan, only ...string) (written string, err error) {
	if err := sound(plan); err != nil {
		return "", err
	}
	floor, first := shopfloor.Describe(plan), sheets.Gantt
	if floor.Follows() {
		first = sheets.Changes
	}
	return writeBook(path, "", strings.TrimSpace(plan.Plant.Settings.Plant+" work lists"), first, func(f *excelize.File) error {
		return sheets.WritePlan(style.NewBook(f), floor, sheets.Options{Floor: true, Only: only})
	})
}

func sound(plan *planner.Plan) error {
	if plan == nil || plan.Plant == nil {
		return errors.New("the plan has no plant")
	}
	if faults := planner.Verify(plan); len(faults) > 0 {
		return fmt.Errorf("the plan is not written, because it breaks a rule (1 of %d): %s", len(faults), faults[0].Message)
	}
	return nil
}

// resultSheets returns what draws the sheets for people, and fails if the plan breaks a rule.
// A plan that has been analysed already is verified while it is drawn, and any other at once.
func resultSheets(plan *planner.Plan, options WriteOptions) (func(*style.Book) error, error) {
	drawing := sheets.Options{Version: options.Version}
	if options.Report == nil || plan == nil || plan.Plant == nil {
		return func(b *style.Book) error { return sheets.WritePlan(b, shopfloor.Describe(plan), drawing) }, sound(plan)
	}
	return func(b *style.Book) error {
		var unsound, undrawn error
		together.Run(
			func() { unsound = sound(plan) },
			func() { undrawn = sheets.WritePlan(b, shopfloor.FromReport(plan, options.Report), drawing) })
		return cmp.Or(unsound, undrawn)
	}, nil
}

func writeBack(path string, options WriteOptions, plan *planner.Plan, results func(*style.Book) error) (string, error) {
	c, err := writeback.Open(options.WriteBack, path, append(sheets.PlanNames(), tables.PlanSheets...))
	if err != nil {
		return "", err
	}
	defer c.File.Close() //nolint:errcheck // It only removes temporary files.
	b := style.NewBook(c.File)
	b.Rename = c.Name
	if err := cmp.Or(results(b), tables.WritePlan(c.File, plan), c.Finish()); err != nil {
		return "", fmt.Errorf("cannot write %s: %w", path, err)
	}
	return save.Result(c.File, path, options.Owner)
}

// WriteProblems saves the problems of the workbook at input as a small workbook of their own, the
// gravest first. It saves as [WritePlan] does, and returns the path written.
func WriteProblems(path, input string, problems []planner.Problem) (written string, err error) {
	if disk.Same(path, input) {
		return "", fmt.Errorf("cannot write %s: it is the input", path)
	}
	return writeBook(path, "", "Problems", sheets.Problems, func(f *excelize.File) error {
		return sheets.WriteProblems(style.NewBook(f), filepath.Base(input), problems)
	})
}

// Compared is a plan in a comparison.
type Compared struct {
	// Name is that of its method or its file.
	Name string
	KPIs planner.KPIs
}

// WriteComparison saves plans side by side on every KPI, with charts. It saves as [WritePlan] does,
// and returns the path written.
func WriteComparison(path string, plans []Compared) (written string, err error) {
	if len(plans) == 0 {
		return "", errors.New("there are no plans to compare")
	}
	names, kpis := make([]string, len(plans)), make([]planner.KPIs, len(plans))
	for i, p := range plans {
		names[i], kpis[i] = p.Name, p.KPIs
	}
	return writeBook(path, "", "Plans side by side", sheets.Comparison, func(f *excelize.File) error {
		return sheets.WriteComparison(style.NewBook(f), names, kpis)
	})
}

// writeBook saves a new workbook that opens on the sheet called first.
func writeBook(path, owner, title, first string, fill func(*excelize.File) error) (string, error) {
	if !strings.EqualFold(filepath.Ext(path), ".xlsx") {
		return "", fmt.Errorf("cannot write %s: the name must end in .xlsx", path)
	}
	f := excelize.NewFile()
	defer f.Close() //nolint:errcheck // It only removes temporary files.
	now := time.Now().UTC().Format(time.RFC3339)
	err := cmp.Or(
		f.SetDocProps(&excelize.DocProperties{Title: title, Creator: "rollplan", Created: now, Modified: now}),
		f.SetSheetName(f.GetSheetName(0), first),
		style.SetDefaultFont(f),
		fill(f))
	if err != nil {
		return "", fmt.Errorf("cannot write %s: %w", path, err)
	}
	return save.Result(f, path, owner)
}

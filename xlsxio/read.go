package xlsxio

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/read"
)

// ErrNotPlan is in the error of [ReadPlan] for a workbook that holds no plan, such as an input.
var ErrNotPlan = read.ErrNotPlan

// ReadPlant reads the input sheets of a workbook, and the exports that its Settings name. The
// plant's Remarks say what was assumed or left out.
//
// If the input cannot be planned, the error is a [*planner.InputError] with every problem of reading
// and of [planner.Validate]. Any other error is for a file that cannot be read at all.
func ReadPlant(path string) (*planner.Plant, error) { return ReadPlantWithOrders(path, "") }

// ReadPlantWithOrders is [ReadPlant] with an export of orders, or of operations, in place of the
// Orders sheet. It is a workbook, or a CSV file with any usual separator.
func ReadPlantWithOrders(path, csvPath string) (*planner.Plant, error) {
	plant, _, err := ReadWorkbook(path, csvPath)
	return plant, err
}

// ReadWorkbook is [ReadPlantWithOrders], or with no csvPath [ReadPlant], and returns the workbook's layout too.
func ReadWorkbook(path, csvPath string) (plant *planner.Plant, layout Layout, err error) {
	var orders *read.File
	if csvPath != "" {
		if orders, err = loadExport(csvPath); err != nil {
			return nil, layout, err
		}
	}
	b, err := openBook(path)
	if err != nil {
		return nil, layout, err
	}
	folder := &exportFolder{path: filepath.Dir(path), oldest: orders}
	plant, found, log, err := read.Plant(b, read.Exports{Orders: orders, Open: folder.open})
	if errors.As(err, new(*read.FileError)) {
		path = orders.Name
	}
	if err != nil {
		return nil, layout, unreadable(path, err)
	}
	if plant.Settings.Plant == "" {
		plant.Settings.Plant = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	if err := inputError(log, planner.Validate(plant)); err != nil {
		return nil, layout, err
	}
	read.ListOmitted(plant)
	plant.Remarks = log.Remarks()
	if folder.oldest != nil {
		plant.OldestExport, plant.ExportSaved = folder.oldest.Name, folder.oldest.Saved
	}
	return plant, Layout{found}, nil
}

// ReadPlan reads a plan back, with any edits to its Schedule, its Flows and its copy of the input.
// It does not verify the plan. Cells that cannot be read give a [*planner.InputError].
func ReadPlan(path string) (*planner.Plan, error) {
	b, err := openBook(path)
	if err != nil {
		return nil, err
	}
	plan, log, err := read.Plan(b)
	if err != nil {
		return nil, unreadable(path, err)
	}
	// What an earlier release only warned of, in making the plan, does not keep it from being read.
	problems := slices.DeleteFunc(planner.Validate(plan.Plant), func(p planner.Problem) bool {
		return p.Severity == planner.Error && slices.ContainsFunc(plan.Notes, func(note planner.Problem) bool { return note.Message == p.Message })
	})
	if err := inputError(log, problems); err != nil {
		return nil, err
	}
	return plan, nil
}

func openBook(path string) (*book.Book, error) {
	data, err := book.Load(path, book.MaxFile)
	if err != nil {
		return nil, err
	}
	b, err := book.Open(data)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return b, nil
}

func unreadable(path string, err error) error { return fmt.Errorf("cannot read %s: %w", path, err) }

// inputError returns all problems of reading and of validation if any is an error.
func inputError(log *read.Log, later []planner.Problem) error {
	problems := log.With(later)
	if len(problems) > 0 && problems[0].Severity == planner.Error {
		return &planner.InputError{Problems: problems}
	}
	return nil
}

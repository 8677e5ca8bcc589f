package xlsxio

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/save"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
	"github.com/rollplan/rollplan/xlsxio/internal/tables"
)

// WritePlant writes a plant as an input workbook that explains itself: a guide, every sheet and
// column, help and drop-downs. It never overwrites: if path is taken, the error is [io/fs.ErrExist].
func WritePlant(path string, plant *planner.Plant) error {
	f, err := tables.Template(plant)
	return saveInput(path, f, err)
}

// WriteBarePlant is [WritePlant] for a workbook that only a program will read: it has the sheets and columns that are used, and no help.
func WriteBarePlant(path string, plant *planner.Plant) error {
	f := excelize.NewFile()
	save.Hurry(f)
	return saveInput(path, f, cmp.Or(f.SetSheetName(f.GetSheetName(0), schema.OrdersSheet), tables.WriteInput(f, plant)))
}

// saveInput saves a workbook unless filling it has failed, and closes it.
func saveInput(path string, f *excelize.File, err error) error {
	if err != nil {
		return errors.Join(fmt.Errorf("cannot write %s: %w", path, err), f.Close())
	}
	return errors.Join(save.Input(f, path), f.Close())
}

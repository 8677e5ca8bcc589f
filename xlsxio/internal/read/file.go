package read

import (
	"errors"
	"fmt"
	"time"

	"github.com/rollplan/rollplan/internal/words"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// File is an export.
type File struct {
	// Name stands for the sheet in messages.
	Name string
	Data []byte
	// Saved is when it was last written, if that is known.
	Saved time.Time
	// setting is the cell that names it, if one does.
	setting *planner.Problem
}

// Exports are the files that may take the place of sheets.
type Exports struct {
	// Orders beats the file that Settings names.
	Orders *File
	// Open loads a file that Settings names. If it is nil, none is read.
	Open func(name string) (*File, error)
}

// FileError says why the export that is given as Orders cannot be read at all.
type FileError struct{ error }

// fileSettings has the setting that names an export, for each table.
var fileSettings = []struct{ table, setting string }{
	{schema.OrdersSheet, "Orders file"}, {schema.DeliveriesSheet, "Deliveries file"},
	{schema.StockSheet, "Stock file"}, {schema.ProgressSheet, "Progress file"}, {schema.ForecastSheet, "Forecast file"},
}

// staleAfter is the age at which an export is probably not this morning's.
const staleAfter = 24 * time.Hour

// openExports loads the exports, by the names of their tables.
func (r *reader) openExports(in *input, exports Exports) map[string]*File {
	files := map[string]*File{schema.OrdersSheet: exports.Orders}
	settings := in.records(schema.SettingsSheet)
	if len(settings) == 0 || exports.Open == nil {
		return files
	}
	for _, s := range fileSettings {
		name := settings[0].cell(s.setting).String()
		if name == "" || files[s.table] != nil {
			continue
		}
		at := settings[0].source().Problem(planner.Error, s.setting, "")
		f, err := exports.Open(name)
		if err != nil {
			at.Message = fmt.Sprintf("%s %s cannot be read: %v.", s.setting, quote(name), err)
			r.add(at)
			r.nameless, files[s.table] = true, &File{}
			continue
		}
		f.setting, files[s.table] = &at, f
		if saved := words.Time(f.Saved); time.Since(f.Saved) > staleAfter {
			r.say(planner.Warning, at.Sheet, at.Cell, "%s was last saved on %s, over a day ago. Export it again if it is out of date.", f.Name, saved)
		} else {
			r.say(planner.Note, at.Sheet, at.Cell, "%s are read from %s, saved on %s.", s.table, f.Name, saved)
		}
	}
	return files
}

// replacement returns the export that takes the place of a table's sheet, or nil.
func (in *input) replacement(s *schema.Table) *File {
	switch s.Name {
	case schema.ProgressSheet:
		return nil
	case schema.OperationsSheet:
		return in.files[schema.OrdersSheet]
	}
	return in.files[s.Name]
}

// checkReplaced warns of rows that are typed on a sheet whose place a setting has given to an export.
func (r *reader) checkReplaced(in *input, tab book.Tab, f *File) {
	if head, err := in.book.Head(tab, 2); err == nil && len(head.Rows) > 1 && f.setting != nil {
		r.say(planner.Warning, tab.Name, "", "The rows of this sheet are not read, as Settings names the export %s in its place. Delete them, or clear that setting.", f.Name)
	}
}

// locateFile finds a table in an export. One of orders may be a list of operations.
func (r *reader) locateFile(in *input, s *schema.Table, f *File) error {
	t := &table{Table: s, exported: true}
	candidates := []*schema.Table{s}
	if s.Name == schema.OrdersSheet {
		candidates = append(candidates, in.schema(schema.OperationsSheet))
	}
	var err error
	switch {
	case f.Name == "": // it could not be opened, which has been said
		t.Table = candidates[len(candidates)-1]
	case book.IsWorkbook(f.Data):
		err = r.locateWorkbook(in, t, f, candidates)
	default:
		err = r.locateCSV(in, t, f, candidates)
	}
	r.keep(in, t)
	switch {
	case err == nil:
	case f.setting == nil:
		return &FileError{err}
	default:
		r.say(planner.Error, f.setting.Sheet, f.setting.Cell, "%s cannot be read: %v.", f.Name, err)
		r.nameless = true
	}
	return nil
}

// locateWorkbook finds the table in an export that is a workbook: on its sheet, or on the only one.
func (r *reader) locateWorkbook(in *input, t *table, f *File, candidates []*schema.Table) error {
	b, err := book.Open(f.Data)
	if err != nil {
		return err
	}
	tab, found := b.Tabs[0], len(b.Tabs) == 1
	for _, s := range candidates {
		if named, ok := r.chooseTab(b.Tabs, s); ok {
			tab, found = named, true
			break
		}
	}
	if !found {
		return fmt.Errorf("it has several sheets and none is named %s. Rename the one to read", t.Name)
	}
	sheet, err := b.Sheet(tab, MaxRows)
	if err != nil {
		return err
	}
	sheet.Name = f.Name
	return r.locateExport(in, t, sheet)
}

func (r *reader) locateExport(in *input, t *table, sheet *book.Sheet) error {
	if len(sheet.Rows) == 0 {
		return errors.New("it is empty. Export it again, with its header")
	}
	if t.Name == schema.OrdersSheet && in.listsOperations(sheet) {
		t.Table = in.schema(schema.OperationsSheet)
	}
	r.locate(t, sheet)
	return nil
}

package read

import (
	"cmp"
	"slices"
	"time"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// Plant reads the input sheets of a workbook and its exports, as far as it can, and returns all
// that is to be said about them. The error is for a file that cannot be read at all.
func Plant(b *book.Book, exports Exports) (*planner.Plant, Layout, *Log, error) {
	r, plant := new(reader), new(planner.Plant)
	err := r.readPlant(b, exports, plant)
	return plant, r.found, &r.Log, err
}

// input is a workbook and its exports while their tables are found.
type input struct {
	book *book.Book
	// tabs are the sheets that may be input, and taken those that have been found to be.
	tabs  []book.Tab
	taken map[string]bool
	// schemas are in the order in which their tables are found.
	schemas []*schema.Table
	tables  []*table
	files   map[string]*File

	operations []schema.Operation
	holidays   []planner.Downtime
	counts     []schema.Count
}

func (in *input) schema(name string) *schema.Table {
	return in.schemas[slices.IndexFunc(in.schemas, func(s *schema.Table) bool { return s.Name == name })]
}

// records returns the rows of all tables of a name, in the order in which they are decoded.
func (in *input) records(name string) []record {
	var records []record
	for _, t := range in.tables {
		if t.Name == name {
			records = append(records, t.records...)
		}
	}
	return records
}

func newInput(b *book.Book, plant *planner.Plant) *input {
	in := &input{book: b, tabs: inputTabs(b), taken: map[string]bool{}}
	in.schemas = append(schema.Input(plant), schema.Operations(&in.operations), schema.StockCounts(&in.counts), schema.Holidays(&in.holidays))
	// Orders come after Products, whose names tell an order that lacks its number from a total.
	// Changeovers come last, as a grid is known by its families and machines.
	late := []string{schema.ForecastSheet, schema.OrdersSheet, schema.OperationsSheet, schema.ChangeoversSheet}
	slices.SortStableFunc(in.schemas, func(a, b *schema.Table) int { return slices.Index(late, a.Name) - slices.Index(late, b.Name) })
	return in
}

func (r *reader) readPlant(b *book.Book, exports Exports, plant *planner.Plant) error {
	in := newInput(b, plant)
	in.schema(schema.ProductsSheet).WithOwn(traitColumns(b))
	if err := r.findTables(in, exports); err != nil {
		return err
	}
	r.checkOtherSheets(in)
	r.checkConditions()
	r.findCounted(in)
	typed := slices.DeleteFunc(slices.Clone(in.tables), func(t *table) bool { return t.exported })
	exported := slices.DeleteFunc(in.tables, func(t *table) bool { return !t.exported })
	in.tables = slices.Concat(typed, exported)
	r.decodeTables(typed)
	for _, t := range exported {
		// An export's conventions are its own, unless Settings gives them.
		r.inferConventions([]*table{t})
		r.used.mark = cmp.Or(r.used.mark, t.mark)
		r.decode(t)
	}
	for i, rec := range in.records(schema.ProgressSheet) {
		plant.Progress[i].Current = in.files[schema.ProgressSheet] != nil && rec.sheet == in.files[schema.ProgressSheet].Name
	}
	for i, rec := range in.records(schema.RecipesSheet) {
		r.addWorkingDays(plant, rec, &plant.Recipes[i])
	}
	r.addOperations(plant, in.records(schema.OperationsSheet), in.operations)
	r.addCounts(plant, in.counts)
	r.noteClosed(plant.Closed)
	plant.Downtime, plant.Settings.TimeZone = append(plant.Downtime, in.holidays...), r.zone
	in.nameExports(plant)
	r.found = r.layOut(in)
	return nil
}

// findTables finds the sheet or file, the header and the rows of each table.
func (r *reader) findTables(in *input, exports Exports) error {
	if err := r.readColumns(in); err != nil {
		return err
	}
	for _, s := range in.schemas {
		if s.Name == schema.ChangeoversSheet {
			r.expandRanges(in)
		}
		if err := r.findSheet(in, s); err != nil {
			return err
		}
		if s.Name == schema.SettingsSheet {
			r.settleZone()
			in.files = r.openExports(in, exports)
		}
		if f := in.files[s.Name]; f != nil {
			if err := r.locateFile(in, s, f); err != nil {
				return err
			}
		}
	}
	return nil
}

// nameExports tells the plant which of its rows an ERP has listed.
func (in *input) nameExports(plant *planner.Plant) {
	// An empty sheet of operations beside typed orders is no export.
	listed := slices.ContainsFunc(in.tables, func(t *table) bool { return t.Name == schema.OperationsSheet })
	if listed && (len(in.operations) > 0 || len(plant.Orders) == 0) {
		plant.Exported.Orders = schema.OperationsSheet
	}
	if f := in.files[schema.OrdersSheet]; f != nil {
		plant.Exported.Orders = f.Name
	}
	if f := in.files[schema.DeliveriesSheet]; f != nil {
		plant.Exported.Deliveries = f.Name
	}
	if f := in.files[schema.StockSheet]; f != nil {
		plant.Exported.Stock, plant.Counted = f.Name, f.Saved.In(cmp.Or(plant.Settings.TimeZone, time.UTC))
	}
}

// keep adds a table whose rows have been found.
func (r *reader) keep(in *input, t *table) {
	r.names.collect(t)
	r.units.collect(t)
	in.tables = append(in.tables, t)
}

package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/suggest"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

const (
	// glanceRows is how much of a sheet with an unknown name is read, to see what it is.
	glanceRows = 20
	// mostGlances bounds the work on a workbook with very many sheets.
	mostGlances = 100
)

// inputTabs returns the sheets that are not the results of a plan. Those stand before its hidden sheet.
func inputTabs(b *book.Book) []book.Tab {
	index := func(name string) int {
		return slices.IndexFunc(b.Tabs, func(t book.Tab) bool { return t.Name == name })
	}
	return slices.DeleteFunc(slices.Clone(b.Tabs), func(tab book.Tab) bool {
		if schema.MayBeResult(tab.Name) {
			return index(tab.Name) < index(schema.DataSheet) && index(tab.Name+schema.Renamed) < 0
		}
		return schema.IsResult(tab.Name)
	})
}

// findSheet finds a table in the workbook. A list of operations may stand in for Recipes or Orders.
func (r *reader) findSheet(in *input, s *schema.Table) error {
	operations := in.schema(schema.OperationsSheet)
	var tabs []book.Tab
	for _, tab := range in.tabs {
		// A sheet called Operations is Recipes, unless it is a list of operations.
		if in.taken[tab.Name] || r.rankOf(tab, s) == unnamed {
			continue
		}
		if s.Name == schema.RecipesSheet || s.Name == schema.OrdersSheet {
			if head, err := in.book.Head(tab, glanceRows); err == nil && in.listsOperations(head) {
				operations.OwnSheets[planner.Key(tab.Name)] = true
				continue
			}
		}
		tabs = append(tabs, tab)
	}
	for _, tab := range tabs {
		in.taken[tab.Name] = true
	}
	tab, ok := r.chooseTab(tabs, s)
	if !ok {
		return nil
	}
	if f := in.replacement(s); f != nil {
		r.checkReplaced(in, tab, f)
		return nil
	}
	sheet, err := in.book.Sheet(tab, MaxRows)
	if err != nil {
		return err
	}
	t := &table{Table: s}
	r.locate(t, sheet)
	if tab.Hidden && len(t.records) > 0 {
		r.say(planner.Note, tab.Name, "", "This sheet is hidden. It is read like any other.")
	}
	r.keep(in, t)
	return nil
}

// unnamed is the rank of a sheet that has no name of a table.
const unnamed = byStandIn + 1

// rankOf says how well a sheet's name names a table: as Columns gives it or exactly, loosely, or by an alias.
func (r *reader) rankOf(tab book.Tab, s *schema.Table) rank {
	switch name := schema.FoldSheet(tab.Name); {
	case s.OwnSheets[planner.Key(tab.Name)]:
		return byOwnName
	case r.ignoredSheets[planner.Key(tab.Name)], strings.HasPrefix(tab.Name, "#"):
	case tab.Name == s.Name:
		return byName
	case name == schema.Fold(s.Name):
		return byAlias
	case schema.HasFolded(s.Aliases, name):
		return byStandIn
	}
	return unnamed
}

// chooseTab returns the sheet that names a table best, and says that the others are not read.
func (r *reader) chooseTab(tabs []book.Tab, s *schema.Table) (book.Tab, bool) {
	tabs = slices.DeleteFunc(slices.Clone(tabs), func(tab book.Tab) bool { return r.rankOf(tab, s) == unnamed })
	if len(tabs) == 0 {
		return book.Tab{}, false
	}
	slices.SortStableFunc(tabs, func(a, b book.Tab) int { return cmp.Compare(r.rankOf(a, s), r.rankOf(b, s)) })
	for _, other := range tabs[1:] {
		if r.rankOf(tabs[0], s) < r.rankOf(tabs[1], s) {
			r.say(planner.Warning, other.Name, "", "This sheet is not read: %s are taken from the sheet %q alone. Move its rows there if they count.", s.Name, tabs[0].Name)
		} else {
			r.say(planner.Error, other.Name, "", "This sheet and %q could both be %s. Name the one to use %s.", tabs[0].Name, s.Name, s.Name)
		}
	}
	return tabs[0], true
}

// absent returns the tables that neither a sheet nor a file gives. A list of operations gives three, and a forecast needs no orders.
func (in *input) absent() []*schema.Table {
	found := map[string]bool{}
	for _, t := range in.tables {
		found[t.Name] = true
	}
	found[schema.OrdersSheet] = found[schema.OrdersSheet] || len(in.records(schema.ForecastSheet)) > 0
	if found[schema.OperationsSheet] {
		found[schema.RecipesSheet], found[schema.OrdersSheet] = true, true
	}
	return slices.DeleteFunc(slices.Clone(in.schemas), func(s *schema.Table) bool { return found[s.Name] })
}

// checkOtherSheets points out the sheets that seem meant as input and are not read, and the
// required ones that are missing. It names no other sheet, as the remarks go out with the plan.
func (r *reader) checkOtherSheets(in *input) {
	suspected, absent := map[string]bool{}, in.absent()
	for _, tab := range in.tabs[:min(len(in.tabs), mostGlances)] {
		if in.taken[tab.Name] || r.ignoredSheets[planner.Key(tab.Name)] || strings.HasPrefix(tab.Name, "#") {
			continue
		}
		head, err := in.book.Head(tab, glanceRows)
		if err != nil || len(head.Rows) == 0 {
			continue // a sheet that is not input may be in any state
		}
		operations := in.schema(schema.OperationsSheet)
		if in.listsOperations(head) && slices.Contains(absent, in.schema(schema.RecipesSheet)) {
			r.say(planner.Error, head.Name, "", "This sheet looks like a list of operations, and is not read. Rename it %s if it is the one.", operations.Name)
			suspected[schema.RecipesSheet], suspected[schema.OrdersSheet] = true, true
		} else if s := r.checkOtherSheet(head, in.schemas, absent); s != nil {
			suspected[s.Name] = true
		}
	}
	for _, s := range absent {
		if !s.Required {
			continue
		}
		if r.nameless = r.nameless || s.Name != schema.OrdersSheet; !suspected[s.Name] {
			r.say(planner.Error, s.Name, "", "The workbook has no sheet %s. Add one with the %s.", s.Name, requiredColumns(s))
		}
	}
}

// checkOtherSheet returns the absent table that a sheet is reported to be, if any.
func (r *reader) checkOtherSheet(head *book.Sheet, all, absent []*schema.Table) *schema.Table {
	for _, s := range absent {
		if _, near := suggest.Closest(head.Name, []string{s.Name}); near && (s.Required || resembles(head, s, 1)) {
			r.say(planner.Error, head.Name, "", "There is no sheet %s, and this one is not read. Did you mean %q? Rename it.", s.Name, s.Name)
			r.nameless = true
			return s
		}
	}
	for _, s := range absent {
		if s.Required && resembles(head, s, 2) && !resemblesOther(head, s, all) {
			r.say(planner.Error, head.Name, "", "There is no sheet %s, but this one has its columns. Rename it %s if it is the one.", s.Name, s.Name)
			return s
		}
	}
	for _, s := range all {
		isAbsent := slices.Contains(absent, s)
		named := strings.Contains(schema.FoldSheet(head.Name), schema.Fold(s.Name))
		if named && (resembles(head, s, 1) || s.Name == schema.ChangeoversSheet) || isAbsent && resembles(head, s, 3) && !resemblesOther(head, s, all) {
			r.say(planner.Warning, head.Name, "", "This sheet looks like %s and is not read. If its rows count, put them on a sheet named %s.", s.Name, s.Name)
			return nil
		}
	}
	r.checkUnreadSheet(head)
	return nil
}

// resembles reports whether a sheet has a header with all required columns of a table, and at
// least that many of its columns.
func resembles(sheet *book.Sheet, s *schema.Table, columns int) bool {
	if s.Name == schema.SettingsSheet {
		m, found := newMatcher(s), 0
		for _, row := range sheet.Rows {
			found += min(1, len(m.header(row).places))
		}
		return found >= columns && (columns == 1 || 2*found > len(sheet.Rows))
	}
	return likeness(sheet, s) >= columns
}

func resemblesOther(sheet *book.Sheet, s *schema.Table, all []*schema.Table) bool {
	own := likeness(sheet, s)
	return s.Name != schema.SettingsSheet && slices.ContainsFunc(all, func(other *schema.Table) bool { return likeness(sheet, other) > own })
}

func likeness(sheet *book.Sheet, s *schema.Table) int {
	m, most := newMatcher(s), 0
	for _, row := range sheet.Rows {
		if h := m.header(row); len(h.missing()) == 0 {
			most = max(most, len(h.places))
		}
	}
	return most
}

func requiredColumns(s *schema.Table) string {
	var names []string
	for _, c := range s.Columns {
		if c.Use == schema.Required {
			names = append(names, c.Name)
		}
	}
	switch len(names) {
	case 0:
		return "columns " + s.Columns[0].Name + " or " + s.Columns[1].Name
	case 1:
		return "column " + names[0]
	}
	return "columns " + enumerate(names, "and")
}

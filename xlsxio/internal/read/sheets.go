package read

import (
	"slices"
	"strings"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/planner/suggest"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

const (
	// glanceRows is how much of a sheet with an unknown name is read, to see what it is.
	glanceRows = 20
	// mostGlances bounds the work on a workbook with very many sheets.
	mostGlances = 100
)

// findTables finds the sheet, the header and the rows of each table, and reads Settings' conventions.
func (r *reader) findTables(b *book.Book, schemas []*schema.Table) ([]*table, error) {
	var tables []*table
	var absent []*schema.Table
	// Orders come after Products, whose names tell an order that lacks its number from a total.
	if i := slices.IndexFunc(schemas, func(s *schema.Table) bool { return s.Name == schema.OrdersSheet }); i >= 0 {
		schemas = slices.Concat(schemas[:i], schemas[i+1:], schemas[i:i+1])
	}
	for _, s := range schemas {
		tab, ok := r.findTab(b.Tabs, s)
		if !ok {
			absent = append(absent, s)
			continue
		}
		sheet, err := b.Sheet(tab, MaxRows)
		if err != nil {
			return nil, err
		}
		t := &table{Table: s}
		r.locate(t, sheet)
		if tab.Hidden && len(t.records) > 0 {
			r.say(planner.Note, tab.Name, "", "This sheet is hidden. It is read like any other.")
		}
		r.names.collect(t)
		r.units.collect(t)
		tables = append(tables, t)
	}
	r.checkOtherSheets(b, schemas, absent)
	return tables, nil
}

// findTab returns the sheet that has the table's name, or else the only one that has an alias.
func (r *reader) findTab(tabs []book.Tab, s *schema.Table) (book.Tab, bool) {
	var exact, named, aliased []book.Tab
	for _, tab := range tabs {
		switch name := schema.FoldSheet(tab.Name); {
		case schema.IsResult(tab.Name):
		case tab.Name == s.Name:
			exact = append(exact, tab)
		case name == schema.Fold(s.Name):
			named = append(named, tab)
		case schema.HasFolded(s.Aliases, name):
			aliased = append(aliased, tab)
		}
	}
	all := slices.Concat(exact, named, aliased)
	if len(all) == 0 {
		return book.Tab{}, false
	}
	for _, other := range all[1:] {
		if len(exact) == 1 || len(named) == 1 {
			r.say(planner.Warning, other.Name, "", "This sheet is not read: %s are taken from the sheet %q alone. Move its rows there if they count.", s.Name, all[0].Name)
		} else {
			r.say(planner.Error, other.Name, "", "This sheet and %q could both be %s. Name the one to use %s.", all[0].Name, s.Name, s.Name)
		}
	}
	return all[0], true
}

// checkOtherSheets points out the sheets that seem meant as input and are not read, and the
// required ones that are missing. It names no other sheet, as the remarks go out with the plan.
func (r *reader) checkOtherSheets(b *book.Book, all, absent []*schema.Table) {
	suspected := map[string]bool{}
	for _, tab := range b.Tabs[:min(len(b.Tabs), mostGlances)] {
		if schema.IsResult(tab.Name) || schema.IsInput(tab.Name) {
			continue
		}
		head, err := b.Head(tab, glanceRows)
		if err != nil || len(head.Rows) == 0 {
			continue // a sheet that is not input may be in any state
		}
		if s := r.checkOtherSheet(head, all, absent); s != nil {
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
	words := schema.Words(head.Name)
	for _, s := range all {
		isAbsent := slices.Contains(absent, s)
		named := strings.Contains(schema.FoldSheet(head.Name), schema.Fold(s.Name))
		if named && (resembles(head, s, 1) || s.Name == schema.ChangeoversSheet) || isAbsent && resembles(head, s, 3) && !resemblesOther(head, s, all) {
			r.say(planner.Warning, head.Name, "", "This sheet looks like %s and is not read. If its rows count, put them on a sheet named %s.", s.Name, s.Name)
			return nil
		}
	}
	if slices.Contains(words, "holiday") {
		r.say(planner.Warning, head.Name, "", "This sheet is not read. Put holidays on Downtime, with Machines All and Pause yes.")
	}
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

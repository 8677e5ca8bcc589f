package schema_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

func TestNoNameMeansTwoThings(t *testing.T) {
	sheets := map[string]string{}
	claim := func(owners map[string]string, owner string, names []string) {
		for _, name := range names {
			name, _, _ = strings.Cut(name, "(")
			key := schema.Fold(name)
			assert.Equal(t, owner, cmp.Or(owners[key], owner), "%q", name)
			owners[key] = owner
		}
	}
	for _, table := range allTables() {
		names := append([]string{table.Name}, table.Aliases...)
		if table.Name != schema.OperationsSheet { // its columns tell it from Recipes
			claim(sheets, table.Name, names)
		}
		assert.False(t, slices.ContainsFunc(names, schema.IsResult), table.Name)
		columns := map[string]string{}
		for _, c := range table.Columns {
			claim(columns, c.Name, append([]string{c.Name}, c.Aliases...))
			if c.Use != schema.Required { // a required column may borrow another's header
				claim(columns, c.Name, c.StandIns)
			}
			assert.NotEmpty(t, c.Help, c.Name)
			assert.True(t, c.Of == "" || table.Column(c.Of) != nil, c.Name)
		}
	}
}

func allTables() []*schema.Table {
	return append(schema.Input(new(planner.Plant)), schema.Derived()...)
}

package xlsxio_test

import (
	"archive/zip"
	"encoding/xml"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

// bakeryTime is so many minutes after Monday 1 March 2027, 06:00.
func bakeryTime(minutes int) time.Time {
	return time.Date(2027, 3, 1, 6, minutes, 0, 0, time.UTC)
}

// bakeryPlan is worked out by hand. A is on time, B is an hour late and C cannot be made.
//
//	       06:00  06:30      08:30      10:30  11:30
//	Mixer  setup  A          B
//	Silo 1        A ...............|
//	Silo 2                   B ................|
//	Oven                     A     |    B      |  down from 12:00 to 14:00
func bakeryPlan() *planner.Plan {
	at := bakeryTime
	task := func(order string, step float64, machine string, start, end int) planner.Task {
		return planner.Task{
			ID: order + "-" + machine, Order: order, Product: "Bread", Step: step, Machine: machine,
			Quantity: 20, Start: at(start), End: at(end), Status: planner.Frozen,
		}
	}
	silo := func(name string) planner.Bin {
		return planner.Bin{Name: name, Capacity: new(25.0), FilledBy: []string{"Mixer"}, Feeds: []string{"Oven"}}
	}
	plan := &planner.Plan{
		Plant: &planner.Plant{
			Settings: planner.Settings{
				Plant: "Bread & Co", PlanStart: at(0), HorizonDays: 3, FrozenHours: new(5.0), Method: "auto",
				Objectives: []planner.Objective{"makespan", "setup time"},
			},
			Machines: []planner.Machine{{Name: "Mixer", Stage: "Mixing", Rate: 10, Setup: 30}, {Name: "Oven", Stage: "Baking", Rate: 20}},
			Products: []planner.Product{{Name: "Bread", Unit: "kg", MadeFrom: "Flour"}, {Name: "Flour", Unit: "kg"}, {Name: "Salt", Stock: new(0.0)}},
			Recipes:  []planner.Recipe{{Product: "Bread", Step: 1, Machines: []string{"Mixer"}}, {Product: "Bread", Step: 2, Machines: []string{"Oven"}}},
			Bins:     []planner.Bin{silo("Silo 1"), silo("Silo 2")},
			Downtime: []planner.Downtime{{Machines: []string{"Oven"}, From: at(360), To: at(480), Reason: "repair"}},
			Orders: []planner.Order{
				{Name: "A", Product: "Bread", Quantity: 20, Due: at(300), Customer: "=1+1"},
				{Name: "B", Product: "Bread", Quantity: 20, Due: at(270)},
				{Name: "C", Product: "Salt", Quantity: 5, Due: at(600)},
			},
		},
		Tasks: []planner.Task{
			task("A", 1, "Mixer", 30, 150), task("A", 2, "Oven", 150, 210), task("B", 1, "Mixer", 150, 270), task("B", 2, "Oven", 270, 330),
		},
		Flows: []planner.Flow{
			{From: "A-Mixer", To: "A-Oven", Order: "A", Product: "Bread", Quantity: 20, Bin: "Silo 1"},
			{From: "A-Oven", Order: "A", Product: "Bread", Quantity: 20},
			{From: "B-Mixer", To: "B-Oven", Order: "B", Product: "Bread", Quantity: 20, Bin: "Silo 2"},
			{From: "B-Oven", Order: "B", Product: "Bread", Quantity: 20},
		},
		Unplanned: []planner.Unplanned{{Order: "C", Line: 1, Product: "Salt", Quantity: 5, Reason: "There is no salt."}},
		Notes:     []planner.Problem{{Severity: planner.Warning, Sheet: "Orders", Cell: "C4", Message: "5 is an odd quantity."}},
		Seed:      7, Bound: new(300.0),
		Baseline: &planner.KPIs{Orders: 3, LateOrders: 2, UnplannedOrders: 1, Makespan: 420, Setup: 60},
		Advice:   []planner.Remedy{{Action: "Work Saturday.", Effect: "B is on time."}},
	}
	plan.Tasks[0].SetupStart = at(0)
	return plan
}

func writeAndOpen(t *testing.T, plan *planner.Plan, options xlsxio.WriteOptions) *excelize.File {
	t.Helper()
	written, err := xlsxio.WritePlan(filepath.Join(t.TempDir(), "plan.xlsx"), plan, options)
	require.NoError(t, err)
	return openWritten(t, written)
}

func openWritten(t *testing.T, path string) *excelize.File {
	t.Helper()
	assertWellMade(t, path)
	f, err := excelize.OpenFile(path)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, f.Close()) })
	return f
}

// shownText is a sheet as it reads: a line for each row, with its filled cells between bars.
func shownText(t *testing.T, f *excelize.File, sheet string) string {
	t.Helper()
	rows, err := f.GetRows(sheet)
	require.NoError(t, err)
	var text strings.Builder
	for _, row := range rows {
		for _, cell := range row {
			if cell != "" {
				text.WriteString("|" + strings.ReplaceAll(cell, "\n", "/"))
			}
		}
		text.WriteString("|\n")
	}
	return text.String()
}

func assertShows(t *testing.T, f *excelize.File, sheet string, parts ...string) {
	t.Helper()
	text := shownText(t, f, sheet)
	for _, part := range parts {
		assert.Contains(t, text, part, sheet)
	}
}

func zipParts(t *testing.T, path string) map[string]string {
	t.Helper()
	archive, err := zip.OpenReader(path)
	require.NoError(t, err)
	parts := map[string]string{}
	for _, file := range archive.File {
		r, err := file.Open()
		require.NoError(t, err)
		content, err := io.ReadAll(r)
		require.NoError(t, err)
		require.NotContains(t, parts, file.Name, "a part is stored twice")
		parts[file.Name] = string(content)
	}
	require.NoError(t, archive.Close())
	return parts
}

// assertWellMade checks what Excel is known to demand and other programs let pass.
func assertWellMade(t *testing.T, path string) {
	t.Helper()
	parts := zipParts(t, path)
	var types struct {
		Override []struct {
			PartName string `xml:",attr"`
		}
	}
	require.NoError(t, xml.Unmarshal([]byte(parts["[Content_Types].xml"]), &types))
	declared, selected := map[string]bool{}, 0
	for _, o := range types.Override {
		name := strings.TrimPrefix(o.PartName, "/")
		assert.False(t, declared[name], "%s is declared twice", name)
		assert.NotEmpty(t, parts[name], "%s is declared but absent", name)
		declared[name] = true
	}
	for name, content := range parts {
		if strings.HasPrefix(name, "xl/worksheets/sheet") {
			selected += strings.Count(content, `tabSelected="`)
			assertWellMadeSheet(t, name, content)
		} else {
			assert.NoError(t, xml.Unmarshal([]byte(content), new(struct{})), name)
		}
	}
	assert.LessOrEqual(t, selected, 1, "several selected tabs are edited as a group")
}

func assertWellMadeSheet(t *testing.T, name, content string) {
	t.Helper()
	var sheet struct {
		Columns []struct {
			Min int `xml:"min,attr"`
			Max int `xml:"max,attr"`
		} `xml:"cols>col"`
		Merges []struct {
			Ref string `xml:"ref,attr"`
		} `xml:"mergeCells>mergeCell"`
	}
	before, rest, _ := strings.Cut(content, "<sheetData>")
	_, after, _ := strings.Cut(rest, "</sheetData>")
	require.NoError(t, xml.Unmarshal([]byte(before+after), &sheet), name)
	for i := 1; i < len(sheet.Columns); i++ {
		require.Greater(t, sheet.Columns[i].Min, sheet.Columns[i-1].Max, "the columns of %s are out of order", name)
	}
	merged := map[[2]int]bool{}
	for _, m := range sheet.Merges {
		from, to, _ := strings.Cut(m.Ref, ":")
		left, top, err := excelize.CellNameToCoordinates(from)
		require.NoError(t, err)
		right, bottom, err := excelize.CellNameToCoordinates(to)
		require.NoError(t, err)
		for row := top; row <= bottom; row++ {
			for column := left; column <= right; column++ {
				require.False(t, merged[[2]int{row, column}], "%s overlaps another merge in %s", m.Ref, name)
				merged[[2]int{row, column}] = true
			}
		}
	}
}

package xlsxio_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/internal/pastetest"
	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
)

// millersWorkbook has a planner's own sheet names, columns and units, a title, a total, and a rule that leaves rows out.
func millersWorkbook(t *testing.T, orders [][]string) string {
	f, path := excelize.NewFile(), filepath.Join(t.TempDir(), "own.xlsx")
	for name, rows := range map[string][][]string{
		"Work centres": {{"Machine", "Setup (h)", "Rate (per min)"}, {"Mill 1", "0.5", "2"}, {"P1-P2", "", "1"}},
		"Products":     {{"Product", "Unit"}, {"Flour", "t"}},
		"Routing":      {{"Item", "Machines"}, {"Flour", "Mill 1, P1, P2"}},
		"Columns":      {{"Your name", "Read as"}, {"Site <> North", "leave out"}},
		"Open orders":  orders,
	} {
		_, err := f.NewSheet(name)
		require.NoError(t, err)
		for i, row := range rows {
			at, _ := excelize.CoordinatesToCellName(1, i+1)
			require.NoError(t, f.SetSheetRow(name, at, &row))
		}
	}
	require.NoError(t, f.SaveAs(path))
	return path
}

var millersOrders = [][]string{
	{"Order book, week 9"},
	{"Due date", "Customer", "Site", "Qty (kg)", "Item", "Order no", "# Notes"},
	{"2027-03-02", "Bakery", "North", "5000", "Flour", "A-1", "ring first"},
	{"Total", "", "North", "5000"},
}

func TestEntriesFitThePlannersOwnColumns(t *testing.T) {
	path := millersWorkbook(t, millersOrders)
	was, layout, err := xlsxio.ReadWorkbook(path, "")
	require.NoError(t, err)
	is, noon := planner.Apply(was), time.Date(2027, 3, 4, 12, 0, 0, 0, time.UTC)
	is.Orders[0].Due = noon.Add(12 * time.Hour)
	is.Orders = append(is.Orders, planner.Order{Name: "=B", Product: "Flour", Quantity: 1.5, Due: noon, Deadline: true})
	is.Machines[1].Calendar, is.Machines[2].Calendar = "Days", "Days"
	is.Machines = append(is.Machines, planner.Machine{Name: "Mill 2", Setup: 20, Rate: 90, CleanAfter: 600, Cleaning: 30})
	is.Shifts = []planner.Shift{{Calendar: "Days", Days: []time.Weekday{1, 2}, From: 360, To: 840}, {Calendar: "Days", Date: noon.Add(-12 * time.Hour), From: 1320, To: 120}}
	require.Equal(t, []string{"Machines", "Orders", "Shifts"}, xlsxio.Differences(was, is))

	entries := layout.Entries(was, is)
	var steps []string
	for _, e := range entries {
		steps = append(steps, e.Step+e.Text())
	}
	assert.Subset(t, steps, []string{
		"On Open orders, add this header at H2:Deadline",
		"On Open orders, paste over Due at A3:2027-03-04",
		"On Open orders, paste at A5:2027-03-04 12:00\t\tNorth\t1500\tFlour\t =B\t\tyes",
		"On Work centres, paste over Calendar at D3:Days",
	})
	pastetest.Paste(t, path, entries...)
	got, err := xlsxio.ReadPlant(path)
	require.NoError(t, err)
	assert.Empty(t, xlsxio.Differences(got, is))
	assert.Equal(t, "Bakery", got.Orders[0].Customer)
}

func TestEntriesGiveNoCellInAGridOrAnExport(t *testing.T) {
	export := filepath.Join(t.TempDir(), "orders.csv")
	require.NoError(t, os.WriteFile(export, []byte("Order,Product,Quantity,Due,Site\nA,Flour,5,2027-03-02,North\n"), 0o644))
	grid := [][]string{{"Product", "Site", "2027-03-02", "2027-03-03"}, {"Flour", "North", "5", "6"}}
	for sheet, orders := range map[string]string{"Open orders": "", "orders.csv": export} {
		was, layout, err := xlsxio.ReadWorkbook(millersWorkbook(t, grid), orders)
		require.NoError(t, err)
		is := planner.Apply(was)
		is.Orders[0].Due = is.Orders[0].Due.AddDate(0, 0, 7)
		is.Orders = append(is.Orders, planner.Order{Name: "B", Product: "Flour", Quantity: 2})
		entries := layout.Entries(was, is)
		require.Len(t, entries, 2)
		for _, e := range entries {
			assert.Empty(t, e.Cell)
			assert.Contains(t, e.Step, sheet)
		}
		assert.Equal(t, "Order\tProduct\tQuantity\nB\tFlour\t2", entries[1].Text())
	}
}

func TestPastedNamesStayText(t *testing.T) {
	assert.Equal(t, " =1+1\ta b\t \"c", xlsxio.Entry{Rows: [][]string{{"=1+1", "a\t\nb", `"c`}}}.Text())
}

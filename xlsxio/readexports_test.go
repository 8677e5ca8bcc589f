package xlsxio_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
	"github.com/rollplan/rollplan/xlsxio/internal/booktest"
)

const (
	shop           = "[Machines]\nMachine|Stage\nS1|SAW\nT1|TURN\n"
	operationsHead = "Work order|Part|Qty|Op no|Work centre|Setup h|Total run h|Qty done|Due\n"
	operationsRows = "W1|Shaft|20|10|SAW|0.25|0.5|20|2027-01-07 14:00\nW1|Shaft|20|20|TURN|0.5|1.5|5|2027-01-07 14:00\nW2|Shaft|8|10|SAW|0.25|1|0|2027-01-08 14:00\n"
)

func shopFile(t *testing.T, sheets string) string {
	return tempFile(t, "shop.xlsx", booktest.Build(shop+sheets).Zip())
}

func assertShop(t *testing.T, plant *planner.Plant) {
	t.Helper()
	due := func(day int) time.Time { return time.Date(2027, 1, day, 14, 0, 0, 0, time.UTC) }
	row := func(order string, step float64, machine string, setup int, run float64) planner.Recipe {
		return planner.Recipe{Product: "Shaft", Order: order, Step: step, Machines: []string{machine}, Setup: &setup, TotalRun: &run, Exported: true}
	}
	forgetSources(plant)
	assert.Equal(t, []planner.Recipe{row("W1", 10, "SAW", 15, 30), row("W1", 20, "TURN", 30, 90), row("W2", 10, "SAW", 15, 60)}, plant.Recipes)
	assert.Equal(t, []planner.Order{{Name: "W1", Product: "Shaft", Quantity: 20, Due: due(7)}, {Name: "W2", Product: "Shaft", Quantity: 8, Due: due(8)}}, plant.Orders)
	assert.Equal(t, []string{"W1 10  20", "W1 20  5", "W2 10 not started -"}, reports(plant))
}

func reports(plant *planner.Plant) (all []string) {
	for _, p := range plant.Progress {
		made := "-"
		if p.Made != nil {
			made = fmt.Sprint(*p.Made)
		}
		all = append(all, fmt.Sprintf("%s %v %s %s", p.Order, *p.Step, p.Status, made))
	}
	return all
}

func TestAListOfOperationsIsAWholeInput(t *testing.T) {
	const emptyOrders, emptyRecipes = "[Orders]\nOrder|Product|Quantity\n", "[Recipes]\nProduct|Step|Machines\n"
	for _, before := range says("[Operations]\n", "[Orders]\n", emptyOrders+"[Recipes]\n", emptyRecipes+"[Work orders]\n", emptyOrders+emptyRecipes+"[Operations]\n") {
		plant := mustRead(t, shopFile(t, before+operationsHead+operationsRows))
		assert.Empty(t, plant.Remarks, before)
		assertShop(t, plant)
	}
	_, err := xlsxio.ReadPlant(shopFile(t, "[Sheet2]\n"+operationsHead+operationsRows))
	assertProblems(t, errorsOf(t, err), "Sheet2: This sheet looks like a list of operations")
}

func TestAListOfOperationsInAnyLocale(t *testing.T) {
	export := operationsHead + operationsRows
	in := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(export) }
	for name, c := range map[string]struct{ sheets, export string }{
		"plain":       {"", in("|", ",")},
		"units again": {"", in("|", ",", "Due\n", "Due\n,,,,,h,(h),,\n")},
		"German":      {"", in("|", ";", ".", ",", "2027-01-07", "07.01.2027", "2027-01-08", "08.01.2027")},
		"American":    {"[Settings]\nDate order|mdy", in("|", ",", "2027-01-07 14:00", "1/7/2027 2:00 PM", "2027-01-08 14:00", "1/8/2027 2:00 PM")},
		"Korean":      {"", in("|", "\t", "2027-01-07 14:00", "2027. 1. 7. 오후 2:00:00", "2027-01-08 14:00", "2027年1月8日 下午2:00")},
		"Russian": {
			"[Settings]\nEncoding|Windows-1251\n[Columns]\nYour name|Read as\nЗаказ|Order\nНаладка|Setup (h)\nКол-во|Quantity",
			encoded(t, charmap.Windows1251, in("|", ";", "Work order", "Заказ", "Setup h", "Наладка", "Qty|", "КОЛ-ВО;")),
		},
		"a workbook": {"[Operations]\n" + operationsHead + "Old|Gone|1|1|SAW|1|1", string(booktest.Build("[Sheet1]\n" + export).Zip())},
	} {
		t.Run(name, func(t *testing.T) {
			plant, err := xlsxio.ReadPlantWithOrders(shopFile(t, c.sheets), tempFile(t, "erp.csv", []byte(c.export)))
			require.NoError(t, err)
			assertShop(t, plant)
		})
	}
}

func TestABareRunTimeIsAskedAbout(t *testing.T) {
	sheet := func(header string) string {
		return "[Operations]\n" + strings.Replace(operationsHead, "Total run h", header, 1) + operationsRows
	}
	_, err := xlsxio.ReadPlant(shopFile(t, sheet("Run h")))
	assertProblems(t, errorsOf(t, err), `Operations G1: Is "Run h" the time for one piece, or for the whole order? Add the setting "Run time is for"`)
	assertShop(t, mustRead(t, shopFile(t, sheet("Run time (h)")+"[Settings]\nRun time is for|the order")))
	assertShop(t, mustRead(t, shopFile(t, sheet("Run (h/order)"))))
	for _, sheets := range says(sheet("Run h")+"[Settings]\nRun time is for|piece", sheet("Run (h/pc)")) {
		assert.Equal(t, new(30.0), mustRead(t, shopFile(t, sheets)).Recipes[0].PerUnit)
	}
}

func TestWhatAListOfOperationsReports(t *testing.T) {
	const head = "[Operations]\nJob|Item|Qty|Op|Machine|Total run (h)|Status|Qty complete\n"
	for rows, want := range map[string][]string{
		"A|P|5|1|S1|1|released\nA|P|5|2|T1|1|released":                    nil,
		"A|P|5|1|S1|1|closed\nA|P|5|2|T1|1|cancelled":                     nil,
		"A|P|5|1|S1|1|done\nA|P|5|2|T1|1|started\nA|P|5|3|S1|1|open":      {"A 1 done -", "A 2 running -", "A 3 not started -"},
		"A|P|5|3|S1|1\nA|P|5|1|S1|1||0\nA|P|5|2|T1|1||2\nA|P|5|2|S1|1||0": {"A 2  2", "A 3 not started -"},
		"A|P|5|1|S1|1||0\n[Progress]\nOrder|Step|Actual status\nA|1|done": {"A 1 done -"},
	} {
		assert.Equal(t, want, reports(mustRead(t, shopFile(t, head+rows))), rows)
	}
	plant := mustRead(t, shopFile(t, head+"A|P|6|1|S1|1\nA|P|5|2|T1|1\nB|P|1|1|S1|1\n[Orders]\nOrder|Product|Quantity|Weight\nB|P|1|9"))
	assertProblems(t, plant.Remarks, `Operations C2: Quantity "6" differs from the 5 of the last step`, "Order B is on Orders too")
	assert.Len(t, plant.Orders, 2)
	assertProblems(t, mustRead(t, shopFile(t, head+"A|Pin|5|1|S1|1\nA|Pim|5|2|T1|1\nB|Pin|1|1|S1|1\nB|Bar|1|1|S1|1")).Remarks, "Operations B3: Order A has steps for both")
	_, err := xlsxio.ReadPlant(shopFile(t, head+"A|P|5||S1|1\nA|P|5||T1|1"))
	assertProblems(t, errorsOf(t, err), "Operations D2: Step is missing")
	_, err = xlsxio.ReadPlant(shopFile(t, head+"A|Shaft|5|1|S1|1\nA|Shfat|5|2|T1|1"))
	assertProblems(t, errorsOf(t, err), "Operations B3: Order A has steps for both")
}

func TestColumnsTranslates(t *testing.T) {
	const columns = "[Columns]\nYour name|Read as|Sheet\nAufträge|Orders\nAuftrag|Order\nArtikel|Product\nMenge|Quantity\nTermin|Due\nZustand|Status\n" +
		"storniert|cancelled\nfirm|done|Aufträge\nBeginn|Plan start\nAngelegt|ignore\nLager alt|ignore\nStock|ignore\n"
	plant := mustRead(t, workbookFile(t, "Orders Settings", columns+"[Settings]\nBeginn|2027-03-01 06:00\n[Stock]\nx\n[Aufträge]\nAuftrag|Artikel|Menge (kg)|Termin|Zustand|Angelegt\n"+
		firstOrder+"||2027-01-01\n"+lastOrder+"\nA-3|007|1||Storniert\nA-4|007|1||firm"))
	assertClean(t, plant, "cancelled are not planned: A-3", "done are not planned: A-4")

	plant = mustRead(t, workbookFile(t, "", "[Columns]\nYours|Ours\nDi|Tue\nDo|Thu\n[Shifts]\nCalendar|Days|From|To\nTag|Di-Do|6:00|14:00"))
	assert.Equal(t, []time.Weekday{time.Tuesday, time.Wednesday, time.Thursday}, plant.Shifts[0].Days)

	_, err := xlsxio.ReadPlant(workbookFile(t, "", "[Columns]\nYour name|Read as|Sheet\nMenge|Quantiy\nA|Due\nA|Release\nB|Due|Nowhere"))
	assertProblems(t, errorsOf(t, err), `B2: Read as "Quantiy" is no sheet, column, setting or word that is read. Did you mean "Quantity"?`, `B4: "A" is also read as "Due", in B3`, "C5: Sheet")
}

func TestExportsThatSettingsName(t *testing.T) {
	path := workbookFile(t, "Settings", "[Settings]\nOrders file|in\\orders*.CSV\nDeliveries file|\"d.csv\"\nStock file|s.csv\nProgress file|p.csv\n"+
		"[Bins]\nBin|Filled by|Holds|Quantity\nT1|M1|Crème|9\n[Progress]\nTask|Made\nT-1|1")
	folder := filepath.Dir(path)
	require.NoError(t, os.Mkdir(filepath.Join(folder, "in"), 0o750))
	for name, text := range map[string]string{
		"in/orders 1.csv": cleanCSV, "in/orders 2.csv": "Order,Product,Quantity\nOld,007,1", "d.csv": "Item;Qty;ETA\n007;2,5;04.03.2027",
		"s.csv": "Item,On hand,Location\n007,4,A\n007,3,B\nCrème,2,T1\nGloves,9,A", "p.csv": "Order,Qty done\nA-1,5",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	old := time.Now().AddDate(0, 0, -2)
	for _, name := range says("in/orders 2.csv", "p.csv") {
		require.NoError(t, os.Chtimes(filepath.Join(folder, name), old, old))
	}
	plant := forgetSources(mustRead(t, path))
	assertProblems(t, plant.Remarks, "Orders are read from orders 1.csv", "Deliveries are read", "Stock counts are read", "warning Settings B4: p.csv was last saved",
		"warning Orders: The rows of this sheet are not read", `"Gloves" is on no other sheet`)
	assert.Len(t, plant.Orders, 2)
	assert.Equal(t, []planner.Delivery{{Product: "007", Quantity: 2.5, Date: time.Date(2027, 3, 4, 0, 0, 0, 0, time.UTC), Open: true}}, plant.Deliveries)
	assert.Equal(t, []float64{0, 7, 2}, []float64{*plant.Products[0].Stock, *plant.Products[1].Stock, plant.Bins[0].Quantity})
	assert.Equal(t, []planner.Progress{{Task: "T-1", Made: new(1.0)}, {Order: "A-1", Made: new(5.0), Current: true}}, plant.Progress)
	assert.Len(t, xlsxio.Exports(path), 4)

	require.NoError(t, os.RemoveAll(filepath.Join(folder, "in")))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "d.csv"), nil, 0o600))
	_, err := xlsxio.ReadPlant(path)
	assertProblems(t, errorsOf(t, err), "Settings B1: Orders file", "Settings B2: d.csv cannot be read: it is empty")
}

func TestUnreadRulesAreWarnedOf(t *testing.T) {
	for sheets, want := range map[string]string{
		"[Resources]\nResource|Minimum rest\nA|5":            `warning Resources B1: The column "Minimum rest" looks like a rule`,
		"[Resources]\nResource|Gültig bis\nA|04.01.2027":     `warning Resources B1: The column "Gültig bis" looks like a rule`,
		"[Resources]\nResource|Created|Cost\nA|2027-01-01|3": "note Resources: These columns are not read",
		"[Purchase orders]\nItem|Qty\nJar|5":                 "warning Purchase orders: This sheet",
		"[Skill matrix]\nWho|SAW\nA|x":                       "People and tools go on Resources",
		"[Kettle data]\nUnit|Capacity\nM1|900":               "warning Kettle data: This sheet looks like a rule",
	} {
		assertProblems(t, mustRead(t, workbookFile(t, "", sheets+"\n[# Capacity]\nM1|3")).Remarks, want)
	}
}

func TestADateWithDotsIsDayFirst(t *testing.T) {
	const orders = ordersHead + "A|007|1|04.01.2027 08:00\nB|007|1|01/13/2027\n"
	assert.Equal(t, time.January, mustRead(t, workbookFile(t, "Orders", orders)).Orders[0].Due.Month())
	assert.Equal(t, time.April, mustRead(t, workbookFile(t, "Orders Settings", orders+"[Settings]\nDate order|month-day")).Orders[0].Due.Month())
	_, err := xlsxio.ReadPlant(workbookFile(t, "Orders", ordersHead+"A|007|1|01.13.2027"))
	assertProblems(t, errorsOf(t, err), "a date with dots is day first")
}

func TestADataRowIsNeverTakenForTheHeader(t *testing.T) {
	for replaces, sheets := range map[string]string{
		"Orders":   "[Orders]\nAuftrag|Artikel|Menge\nA-1|007|5\nA-2|Material|7\nA-3|007|1",
		"Machines": "[Machines]\nAnlage|Bereich\nM1|Mixing\nLine|Group\nM2|Mixing",
		"Products": "[Products]\nCrème\n007\nPart\nBolt",
		"":         "[Resources]\nTool|2\nJig|1",
	} {
		_, err := xlsxio.ReadPlant(workbookFile(t, replaces, sheets))
		assertProblems(t, errorsOf(t, err), "A1: No header is found")
	}
}

func TestCellsAsOtherProgramsStoreThem(t *testing.T) {
	for _, quantity := range says(`<t="inlineStr"><v>1500</v><is><t>1500</t></is>`, `<><is><t>1,500.00</t></is><v>1500</v>`, `<r="c2"><v>1500</v>`) {
		assertClean(t, mustRead(t, workbookFile(t, "Orders", ordersHead+"A-1|Crème|"+quantity+"|2027-03-04 08:00\n"+lastOrder)))
	}
}

func TestMaterialsIsAResultOnlyInAPlan(t *testing.T) {
	const materials = "[Materials]\nProduct|Unit\nCrème|kg\n007|kg\n"
	assertClean(t, mustRead(t, workbookFile(t, "Products", materials)))
	assertClean(t, mustRead(t, workbookFile(t, "Products", "[Plan data]\n"+materials)))
	assertClean(t, mustRead(t, workbookFile(t, "", "[Materials]\nProduct|Short\nJar|5\n[People]\nx\n[Plan data]\n")))
}

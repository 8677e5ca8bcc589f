package xlsxio_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
	"github.com/rollplan/rollplan/xlsxio/internal/booktest"
)

func TestReadCleanWorkbook(t *testing.T) {
	plant := mustRead(t, workbookFile(t, "", ""))
	assert.Equal(t, "D3", plant.Orders[1].Source.Cell("Due"))
	assert.Equal(t, "B2", plant.Settings.Source.Cell("Plan start"))
	assert.Equal(t, &planner.Plant{
		Settings: planner.Settings{Plant: "plant", PlanStart: time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC), TimeZone: time.UTC},
		Machines: []planner.Machine{
			{Name: "M1", Stage: "Mixing", Rate: 1200, Setup: 90}, {Name: "M2", Stage: "Mixing", Rate: 600}, {Name: "Packer", Rate: 2.5, Setup: 15},
		},
		Products: []planner.Product{{Name: "Crème", Unit: "kg"}, {Name: "007", Unit: "kg"}},
		Recipes: []planner.Recipe{
			{Product: "Crème", Step: 1, Machines: []string{"M1", "M2"}, Fixed: new(45.0), Yield: 0.95},
			{Product: "Crème", Step: 2, Machines: []string{"Packer"}, Fixed: new(60.0)},
			{Product: "007", Step: 1, Machines: []string{"Mixing"}, Fixed: new(30.0)},
		},
		Orders: []planner.Order{
			{Name: "A-1", Product: "Crème", Quantity: 1500, Due: time.Date(2027, 3, 4, 8, 0, 0, 0, time.UTC)},
			{Name: "A-2", Product: "007", Quantity: 12.5, Due: time.Date(2027, 3, 16, 0, 0, 0, 0, time.UTC)}, // the end of the 15th
		},
		Changeovers: []planner.Changeover{
			{Machines: []string{"M1"}, From: "Crème", To: "007", Minutes: 30}, {Machines: []string{"M1"}, From: "007", To: "Crème", Minutes: 60},
		},
	}, forgetSources(plant))
}

const (
	ordersHead = "[Orders]\nOrder|Product|Quantity|Due\n"
	firstOrder = "A-1|Crème|1500|2027-03-04 08:00"
	lastOrder  = "A-2|007|12.5|2027-03-15"
	bothOrders = firstOrder + "\n" + lastOrder
)

// untidy are other ways to keep the clean plant.
var untidy = []struct {
	name, replaces, sheets string
	remarks                []string
}{
	{"title, offset and gaps", "Orders", "[Orders]\nOrders\nCustomer:|all\n\n|Due||Quantity|Product|Order\n\n|2027-03-04 08:00||1500|Crème|A-1\n\n|2027-03-15||12.5|007|A-2", nil},
	{"aliases", "Orders", "[ open ORDERS]\nOrder No.|SKU|QTY *|due_date\n" + bothOrders, nil},
	{"numbered, singular sheet", "Orders", "[3. Order]\nOrder|Item|Quantities|Due\n" + bothOrders, nil},
	{"code beside name", "Orders", "[Orders]\nOrder|Product code|Qty|Due|Product name\n" + firstOrder + "|Cream\n" + lastOrder, says(`not read: "Product name"`)},
	{"own columns", "Orders", "[Orders]\nOrder|Product|Quantity|Due|Weight (kg)|#Relase\n" + firstOrder + "|80|x\n" + lastOrder, says(`not read: "Weight (kg)"`)},
	{"own columns that are near a name", "Products Orders", "[Products]\nProduct|Unit|Mix lot size\nCrème|kg|5\n007|kg\n[Orders]\nOrder|Product|Quantity|Due|Customs|Height\n" + firstOrder + "|x|2\n" + lastOrder,
		says(`Did you mean "Min lot"?`, `Did you mean "Customer"?`, `Did you mean "Weight"?`)},
	{"header with a column's name in it", "Orders", "[Orders]\nOrder|Product|Quantity|Due|Material release\n" + firstOrder + "|2027-03-02\n" + lastOrder, says("If it is Release")},
	{"line numbers", "Orders", "[Orders]\nOrder|Product|Quantity|Due|Line|Seq\n" + firstOrder + "|1|1\n" + lastOrder, says(`not read: "Line" and "Seq"`)},
	{"repeated header", "Orders", ordersHead + firstOrder + "\nOrder|Product|Quantity|Due\n" + lastOrder, nil},
	{"second block in another order", "Orders", ordersHead + firstOrder + "\n\nDue|Qty|Order|Product\n2027-03-15|12.5|A-2|007", nil},
	{"two header rows", "Orders", "[Orders]\nOrder|Product|Quantity|Dates\n||(kg)|Due\n" + bothOrders, nil},
	{"merged header rows", "Orders", "[Orders]\nOrder|Product|Quantity|Dates\n|||Due\n" + bothOrders + "\nmerge A1:A2\nmerge B1:B2\nmerge C1:C2", nil},
	{"totals", "Orders", ordersHead + firstOrder + "\n|Crème Total|1500\n" + lastOrder + "\nGrand total||1512.5\n||<><f>SUM(C2:C4)</f>\n||1512.5", says("Orders B3: This row is a total, and is not read. The same goes for 3 more")},
	{"titles and notes among rows", "Orders", ordersHead + "Week 9\n" + firstOrder + "\nA1 line\n" + lastOrder + "\n\n* ask sales first\nmerge A4:D4", says("A2", "A4", "A7")},
	{"rows prepared ahead", "Orders", "[Orders]\nOrder|Product|Quantity|Due|Deadline\n" + bothOrders + "\n" + `<t="str"><f>X</f><v></v>||0||<t="b"><v>0</v>`, nil},
	{"a tall merged row", "Orders", ordersHead + firstOrder + "\n||||rush\n" + lastOrder + "\nmerge A2:A3\nmerge B2:B3\nmerge C2:C3", nil},
	{"hidden rows and sheet", "Orders", "[Orders hidden]\nOrder|Product|Quantity|Due\n~" + bothOrders, says("Hidden or filtered rows are read like any other: 2", "This sheet is hidden")},
	{"formulas", "Orders", ordersHead + `<t="str"><f>X</f><v>A-1</v>|Crème|<><f>SUM(1,1499)</f><v>1500</v>|2027-03-04 08:00` + "\n" + lastOrder, nil},
	{"rich text and odd spaces", "Orders", ordersHead + "\u00a0A-1\u200b|" + `<t="inlineStr"><is><r><t>Cr_x00E8_</t></r><r><t>me</t></r><rPh><t>x</t></rPh></is>` + "|1\u202f500|2027-03-04\u00a008:00\n" + lastOrder, nil},
	{"zeros from the format", "Orders", ordersHead + firstOrder + "\nA-2|7{000}|12.5|2027-03-15", nil},
	{"zeros lost", "Orders", ordersHead + firstOrder + "\nA-2|7|12.5|2027-03-15", says(`"7" is taken for "007"`)},
	{"decimal comma", "Orders", ordersHead + "A-1|Crème|'1.500|2027-03-04 08:00\nA-2|007|12,5|2027-03-15", says("is read as 1500 and not as 1.5")},
	{"decimal mark set", "Orders Settings", ordersHead + "A-1|Crème|1,500|2027-03-04 08:00\n" + lastOrder + "\n[Settings]\nPlan start|1 Mar 2027 6am\nDecimal mark|.", nil},
	{"thousands by the column", "Machines", "[Machines]\nMachine|Stage|Rate|Setup\nM1|Mixing|1,200|90\nM2|Mixing|600\n\nMachine|Setup|Rate\nPacker|15|'2.5", says("is read as 1200")},
	{"other units", "Orders", "[Orders]\nOrder|Product|Qty (t)|Due\nA-1|Crème|1.5|2027-03-04 08:00\nA-2|007|12500 g|2027-03-15", says("is in t, and is converted to kg. The same goes for 1 more")},
	{"a unit for each row", "Orders", "[Orders]\nOrder|Product|Qty|Due|UoM\nA-1|Crème|1.5|2027-03-04 08:00|TO\n" + lastOrder + "|KG", says("converted to kg")},
	{"day first, by another date", "Orders", ordersHead + "A-1|Crème|1500|04/03/2027 8:00\nA-2|007|12.5|15.03.27", says("is read as 4 March 2027")},
	{"month first, by the header", "Orders", "[Orders]\nOrder|Product|Qty|Due (mm/dd/yyyy)\nA-1|Crème|1500|3/4/2027 8:00 AM\nA-2|007|12.5|March 15, 2027", nil},
	{"strict date cells", "Orders", ordersHead + `A-1|Crème|1500|<t="d"><v>2027-03-04T07:59:59.99999997Z</v>` + "\n" + `A-2|007|12.5|<t="d"><v>2027-03-15</v>`, nil},
	{"bare serials", "Orders", ordersHead + "A-1|Crème|1500|46450.3333333333\nA-2|007|12.5|20270315", nil},
	{"a time that the format hides", "Orders", ordersHead + "A-1|Crème|1500|46450.3333333333{d/m/yy}\n" + lastOrder, nil},
	{"units of time", "Machines", "[Work centres]\nMachine|Work centre|Rate/min|Setup hours\nM1|Mixing|20|1.5\nM2|Mixing|600 kg/h|-\nPacker|-|2.5 per h|15 min\nTotal||", says("is a total")},
	{"durations", "Recipes", "[Routing]\nPart|Op no|Work centre|Fixed (s)|Yield %\nCrème|1|M1;M2|2700|95\nCrème|2|Packer|0.0416666666666667{h:mm}|n/a\n007|1|Mixing|0.5{0.0\" h\"}|", nil},
	{"merged down, and a range", "Recipes", "[Recipes]\nProduct|Step|Machines|Fixed|Yield\nCrème|1|M1-M2|0:45|0.95{0%}\nstale|2|Packer|1 h\n007|1|Mixing|30\nmerge A2:A3", nil},
	{"yield as 95", "Recipes", "[Recipes]\nProduct|Step|Machines|Fixed|Yield\nCrème|1|M1\\nM2|45|95\nCrème|2|Packer|60\n007||Mixing|30", says("is read as 95%")},
	{"seconds round up", "Machines", "[Machines]\nMachine|Stage|Rate|Setup [s]\nM1|Mixing|1200|5400\nM2|Mixing|600\nPacker||2.5|850", says("is rounded to 15 min")},
	{"settings across", "Settings", "[Settings]\nPlan start|Method\n2027-03-01T06:00|", nil},
	{"settings right of their values", "Settings", "[Settings]\nValue|Setting\n2027-03-01T06:00|Plan start\n|Method", nil},
	{"settings after a remark and their values", "Settings", "[Settings]\nRemark|Value|Setting\nMondays|2027-03-01T06:00|Plan start", nil},
	{"settings in one cell", "Settings", "[Settings]\nOur settings\nPlan start: 2027-03-01 06:00\nPlanner|Production office", says(`"Planner" is not a setting`)},
	{"grid under a title", "Changeovers", "[Changeover matrix]\nChangeovers for M1 (h)\nFrom \\ To|Crème|007\nCrème|-|0.5\n007|1|x", nil},
	{"grid with machines", "Changeovers", "[Changeovers]\nMachine|From|Crème|007\nM1|Crème||30\n|007|60\nmerge A2:A3", nil},
	{"grid with the machine in its corner", "Changeovers", "[Changeovers]\nM1|Crème|007\nCrème||30\n007|1:00|", nil},
	{"grid with To down the side", "Changeovers", "[Changeovers]\nMachine: M1\nTo \\ From|Crème|007\n007|30|\nCrème||60", nil},
	{"result and private sheets", "", "[Order status]\nOrder|Product|Quantity\nZ|Z|1\n[Bin plan]\nBin\n1\n[Orders (plan)]\nOrder|Product|Quantity\n[Wages]\nName|Rate\nx|<t=\"e\"><v>#N/A</v>", nil},
	{"sheets that seem meant", "", "[Orders March]\nOrder|Product|Quantity\n[Holidays 2027]\n2027-12-25\n[Maintenance]\nJob|Cost",
		says("Orders March: This sheet looks like Orders", "Put holidays on one sheet", "If it is meant as Downtime")},
}

func TestUntidyWorkbooksReadAsTheCleanOne(t *testing.T) {
	for _, c := range untidy {
		t.Run(c.name, func(t *testing.T) { assertClean(t, mustRead(t, workbookFile(t, c.replaces, c.sheets)), c.remarks...) })
	}
}

func TestReadDatesFrom1904(t *testing.T) {
	parts := booktest.Build(strings.NewReplacer("46447", "44985", "46450", "44988", "46461", "44999", "|90", "|0.0625{[h]:mm}").Replace(workbookText("", "")))
	parts["xl/workbook.xml"] = strings.Replace(parts["xl/workbook.xml"], "<workbookPr/>", `<workbookPr date1904="1"/>`, 1)
	assertClean(t, mustRead(t, tempFile(t, "plant.xlsx", parts.Zip())))
}

func TestReadStrictWorkbookWithPrefixes(t *testing.T) {
	parts := booktest.Build(workbookText("", ""))
	for name, text := range parts {
		text = strings.ReplaceAll(text, "http://schemas.openxmlformats.org/officeDocument/2006", "http://purl.oclc.org/ooxml/officeDocument")
		parts[name] = "\ufeff" + strings.NewReplacer("</", "</x:", "<", "<x:").Replace(text)
	}
	assertClean(t, mustRead(t, tempFile(t, "plant.xlsm", parts.Zip())))
}

func TestNamesThatLookLikeSomethingElseAreKept(t *testing.T) {
	plant := mustRead(t, workbookFile(t, "Machines Recipes Orders Products Changeovers", `[Machines]
Machines

Machine
M
Saw, big
1-2
7
007
[Recipes]
Product|Machines|Fixed
Total 5W30|Saw, big, 1-2|1
Order|M, 7, 007|1
[Orders]
Order|Product|Quantity|Customer
Total|Total 5W30|1|Total
Sum 41|Order|1
[Bins]
Bin|Capacity|Filled by
26-28|5|M
S08-S10, 40|6|M
Bay 1-2|7|M`))
	var machines, bins []string
	for _, m := range plant.Machines {
		machines = append(machines, m.Name)
	}
	for _, b := range plant.Bins {
		bins = append(bins, b.Name)
	}
	assert.Equal(t, []string{"M", "Saw, big", "1-2", "7", "007"}, machines)
	assert.Equal(t, []string{"26", "27", "28", "S08", "S09", "S10", "40", "Bay 1-2"}, bins)
	assert.Equal(t, []string{"Saw, big", "1-2"}, plant.Recipes[0].Machines)
	assert.Equal(t, []string{"M", "7", "007"}, plant.Recipes[1].Machines)
	assert.Equal(t, 5.0, *plant.Bins[2].Capacity)
	assert.Len(t, plant.Orders, 2)
}

func TestAMachineWithALineBreakInItsNameStaysWhole(t *testing.T) {
	plant := mustRead(t, workbookFile(t, "Machines Recipes Changeovers", `[Machines]
Machine
Big\nsaw
Drill
[Recipes]
Product|Machines|Fixed
Crème|Big\nsaw|1
007|Drill\nBig\nsaw|1`))
	assert.Equal(t, says("Big saw"), plant.Recipes[0].Machines)
	assert.Equal(t, says("Drill", "Big saw"), plant.Recipes[1].Machines)
}

func TestARangeOnMachinesIsSeveral(t *testing.T) {
	plant := mustRead(t, workbookFile(t, "Machines Recipes Changeovers", "[Machines]\nMachine|Stage\nBench1-Bench3|Bench\n7-8|Press\n100-200|Mill\n"+
		"[Recipes]\nProduct|Machines|Fixed\nCrème|Bench1-Bench3|1\n007|Press, 100-200|1"))
	var names []string
	for _, m := range plant.Machines {
		names = append(names, m.Name)
	}
	assert.Equal(t, says("Bench1", "Bench2", "Bench3", "7", "8", "100-200"), names)
	assert.Equal(t, names[:3], plant.Recipes[0].Machines)
}

func TestTimesAroundClockChanges(t *testing.T) {
	plant := mustRead(t, workbookFile(t, "Settings Orders", "[Settings]\nPlan start|2027-03-01\nTime zone|europe/london\n"+ordersHead+`A|007|1|2027-03-28 01:30
B|007|1|2027-10-31 01:30
C|007|1|2027-10-31 01:30 (2nd)
D|007|1|2027-07-01T12:00:00+02:00
E|007|1|2027-10-31`))
	var dues []string
	for _, o := range plant.Orders {
		dues = append(dues, o.Due.Format("01-02 15:04 MST"))
	}
	assert.Equal(t, []string{"03-28 02:30 BST", "10-31 01:30 BST", "10-31 01:30 GMT", "07-01 11:00 BST", "11-01 00:00 GMT"}, dues)
	assertProblems(t, plant.Remarks, "D2: Due \"2027-03-28 01:30\" is in the hour that is skipped", "D3: Due \"2027-10-31 01:30\" comes twice")
}

func TestSuspectReadingsAreWarnedOf(t *testing.T) {
	for _, c := range []struct{ replaces, sheets, want string }{
		{"Orders", ordersHead + "A|007|1|03/14/2027\nB|007|1|15/03/2027", "is in month-day order. But Orders D3"},
		{"Orders", ordersHead + "A|007|1|46450{d/m/yy h:mm}\nB|007|1|2027-03-04 08:00", "is the midnight that starts 4 March"},
		{"Orders Products", ordersHead + "A|007|1,200\n[Products]\nProduct|Unit\n007|pcs", "is read as 1200 and not as 1.2"},
		{"Recipes", "[Recipes]\nProduct|Machines|Fixed\nCrème|M1|1\nCrème|Packer|1\n007|M1|1", "they are alternatives and only one of them runs"},
		{"Changeovers", "[Changeovers]\n|Crème|007\nCrème||30", "This grid names no machine"},
	} {
		assertProblems(t, mustRead(t, workbookFile(t, c.replaces, c.sheets)).Remarks, c.want)
	}
}

func TestProgressPastedFromWorkLists(t *testing.T) {
	const head = "Machine|Start|End|Order|Product|Step|Quantity|Status|Task|Done?|Made|Actual start|Actual end\n"
	const planned = "M1|2027-03-01 06:00|2027-03-01 07:00|A-1|Crème|1|1500|"
	plant := mustRead(t, workbookFile(t, "", "[Progress]\nTask|Order|Actual status|Made\n|A-2||4\n\nWork lists\n"+head+"M1 (Mixing)\n"+
		planned+"FROZEN|T1|x\n"+planned+"RUNNING|T2\n"+head+planned+"FROZEN|T3|no|14\n"+planned+"later|T4|no"))
	require.Len(t, plant.Progress, 4)
	assert.Equal(t, []planner.Progress{
		{Order: "A-2", Made: new(4.0)},
		{Task: "T1", Order: "A-1", Product: "Crème", Step: new(1.0), Status: planner.ReportedDone},
		{Task: "T3", Order: "A-1", Product: "Crème", Step: new(1.0), Status: planner.ReportedRunning, Made: new(14.0)},
		{Task: "T4", Order: "A-1", Product: "Crème", Step: new(1.0), Status: planner.ReportedNotStarted},
	}, forgetSources(plant).Progress)
}

func TestATimeAloneOnAPastedWorkListIsNearThePlannedOne(t *testing.T) {
	const head = "[Progress]\nMachine|Start|End|Task|Done?|Made|Actual start|Actual end\n"
	for typed, want := range map[string][2]string{
		"22:10|23:55":            {"1 22:10", "1 23:55"},
		"9:45 pm|0040":           {"1 21:45", "2 00:40"},
		"00:15|14:00":            {"2 00:15", "2 14:00"},
		"16:00|2027-03-05 08:00": {"1 16:00", "5 08:00"},
	} {
		got := mustRead(t, workbookFile(t, "", head+"M1|2027-03-01 22:00|2027-03-01 23:30|T1|x||"+typed)).Progress[0]
		assert.Equal(t, want, [2]string{got.Start.Format("2 15:04"), got.End.Format("2 15:04")}, typed)
	}
	_, err := xlsxio.ReadPlant(workbookFile(t, "", "[Progress]\nTask|Actual start\nT1|22:10"))
	assert.ErrorContains(t, err, "Actual start")
}

func TestAHeaderStandsInOnlyWhereThereIsNoBetter(t *testing.T) {
	plant := mustRead(t, workbookFile(t, "Machines Recipes", "[Machines]\nWork centre|Rate\nM1|1\n[Tools]\nTool\nJig\n"+
		"[Recipes]\nProduct|Resource\nCrème|M1\n\nProduct|Machine|Resource\n007|M1|Jig"))
	assert.Equal(t, []planner.Machine{{Name: "M1", Rate: 1}}, forgetSources(plant).Machines)
	assert.Equal(t, []planner.Recipe{
		{Product: "Crème", Step: 1, Machines: []string{"M1"}},
		{Product: "007", Step: 1, Machines: []string{"M1"}, Needs: []string{"Jig"}},
	}, plant.Recipes)
}

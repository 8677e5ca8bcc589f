package xlsxio_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/booktest"
	"github.com/rollplan/rollplan/xlsxio/internal/read"
)

// checkReader reads any bytes as a plant and as a plan: there is no panic, and every problem has words.
func checkReader(t *testing.T, workbook []byte, orders *read.File) {
	b, err := book.Open(workbook)
	if err != nil {
		return
	}
	if plant, _, log, err := read.Plant(b, read.Exports{Orders: orders}); err == nil {
		for _, p := range log.With(planner.Validate(plant)) {
			require.NotEmpty(t, p.Message)
		}
	}
	if plan, _, err := read.Plan(b); err == nil {
		require.NotNil(t, plan.Plant)
	}
}

func readerSeeds() []string {
	var seeds []string
	for _, c := range untidy {
		seeds = append(seeds, workbookText(c.replaces, c.sheets))
	}
	for _, c := range refused {
		seeds = append(seeds, workbookText(c.replaces, c.sheets))
	}
	return seeds
}

// FuzzSheets varies the cells, FuzzSheetXML the XML of a sheet, and FuzzOrdersFile an export.
func FuzzSheets(f *testing.F) {
	f.Add(strings.Join(readerSeeds()[30:45], "\n"))
	f.Add(workbookText("Changeovers", "[Changeovers]\nM1|Crème|007\nCrème||30\n[Bins]\nBin\n1-3\n[Progress]\nTask|Done?\nT|no"))
	f.Add(workbookText("Orders", "[Operations]\nJob|Item|Op|Machine|Fixed (h)|Open qty|Status|Priority|Hold\nA|P|1|M1|1|5|open|1|x\nA|P|2|M2|1|0|void|low"+
		columnsHead+"Hold = x|leave out\n[Holidays]\nDate\n46450\n[Stock]\nItem|Qty|Status\n007|3-|QC\n[Deliveries]\nItem|Qty|Status\n007|1|received"))
	f.Fuzz(func(t *testing.T, text string) { checkReader(t, booktest.Build(text).Zip(), nil) })
}

func FuzzSheetXML(f *testing.F) {
	const part = "xl/worksheets/sheet1.xml"
	text := workbookText("Orders", ordersHead+bothOrders+"\nmerge A2:A3")
	f.Add(booktest.Build(text)[part])
	f.Fuzz(func(t *testing.T, xml string) {
		parts := booktest.Build(text)
		parts[part] = xml
		checkReader(t, parts.Zip(), nil)
	})
}

func FuzzOrdersFile(f *testing.F) {
	workbook := booktest.Build(workbookText("", "")).Zip()
	f.Add([]byte(cleanCSV))
	f.Add([]byte("sep=;\nOrdr;Item;Qty\n\"1\";\xe8;1,5"))
	f.Fuzz(func(t *testing.T, data []byte) { checkReader(t, workbook, &read.File{Name: "erp.csv", Data: data}) })
}

// mutate swaps, drops and repeats the cells and rows of a text.
func mutate(random *rand.Rand, text, separator string) string {
	for _, by := range []string{separator, "\n"} {
		items := strings.Split(text, by)
		for range random.IntN(4) {
			i, j := random.IntN(len(items)), random.IntN(len(items))
			items[i], items[j] = []string{items[j], "", items[i] + by + items[j]}[random.IntN(3)], items[i]
		}
		text = strings.Join(items, by)
	}
	return text
}

func TestReaderOnMutatedInput(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, seed := range readerSeeds() {
		parts := booktest.Build(mutate(random, seed, "|"))
		checkReader(t, parts.Zip(), nil)
		parts["xl/worksheets/sheet1.xml"] = mutate(random, parts["xl/worksheets/sheet1.xml"], "><")
		checkReader(t, parts.Zip(), &read.File{Name: "erp.csv", Data: []byte(mutate(random, cleanCSV, ","))})
	}
}

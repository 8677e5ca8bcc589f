package xlsxio_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio"
	"github.com/rollplan/rollplan/xlsxio/internal/booktest"
)

const cleanCSV = "Order,Product,Quantity,Due\nA-1,Crème,1500,2027-03-04 08:00\nA-2,007,12.5,2027-03-15\n"

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	data, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return data
}

// readExport reads orders beside a workbook whose own Orders sheet must not be looked at.
func readExport(t *testing.T, export string) (*planner.Plant, error) {
	t.Helper()
	return xlsxio.ReadPlantWithOrders(workbookFile(t, "Orders", ordersHead+"Old|Gone|x"), tempFile(t, "erp.csv", []byte(export)))
}

func TestExportsReadAsTheCleanOrders(t *testing.T) {
	tabs := strings.ReplaceAll(cleanCSV, ",", "\t")
	for name, c := range map[string]struct {
		export  string
		remarks []string
	}{
		"plain":           {cleanCSV, nil},
		"BOM and CRLF":    {"\ufeff" + strings.ReplaceAll(cleanCSV, "\n", "\r\n"), nil},
		"CR, bars":        {strings.NewReplacer("\n", "\r", ",", " | ").Replace(cleanCSV), nil},
		"UTF-16":          {encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), tabs), nil},
		"UTF-16, no mark": {encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), tabs), nil},
		"Windows":         {encoded(t, charmap.Windows1252, cleanCSV), says("read as Windows 1252")},
		"DOS":             {encoded(t, charmap.CodePage850, cleanCSV) + "\x1a", says("Code Page 850")},
		"a stray byte":    {cleanCSV + "# geprüft grün \xc3 schön\n", says("damaged letters", "is alone")},
		"separator line":  {"sep=;\r\n" + strings.ReplaceAll(cleanCSV, ",", ";"), nil},
		"German": {"Export, 1 March, all plants\n\nOrder no;Material;Qty;Due date;\nA-1;Crème;1.500,00;04.03.2027 08:00:00;\nA-2;=\"007\";12,5;15.03.2027;\nSumme;;1.512,50;;\n",
			says("erp.csv A6: This row is a total")},
		"quoted thousands": {strings.Replace(cleanCSV, "1500", `"1,500"`, 1), says("is read as 1500")},
		"a workbook":       {string(booktest.Build("[Sheet1]\n" + cleanSheets["Orders"]).Zip()), nil},
	} {
		t.Run(name, func(t *testing.T) {
			plant, err := readExport(t, c.export)
			require.NoError(t, err)
			assertClean(t, plant, c.remarks...)
		})
	}
}

func TestExportsWhoseValuesHaveSlippedAreRefused(t *testing.T) {
	_, err := readExport(t, "Order,Product,Quantity,Customer\nA-1,Crème,1,500,\nA-2,007,12,\n")
	assertProblems(t, errorsOf(t, err), "erp.csv A2: This line has 5 values and the header has 4")
	_, err = readExport(t, "Order,Product,Quantity\nA-1,Crème,12,5\n")
	assertProblems(t, errorsOf(t, err), "erp.csv A2: This line has 4 values")
	_, err = readExport(t, "Order,Product,Quantity,Customer\nA-1,Crème,1,\"Acme\nA-2,007,12,Bakery\n")
	assert.ErrorContains(t, err, "line 2 opens a quote")
}

func TestAnExportThatIsCutShortIsWarnedOf(t *testing.T) {
	plant, err := readExport(t, strings.TrimSuffix(cleanCSV, "2.5,2027-03-15\n"))
	require.NoError(t, err)
	assertProblems(t, plant.Remarks, "Check that the file is not cut short")
}

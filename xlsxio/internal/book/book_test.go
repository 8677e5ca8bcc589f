package book_test

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/booktest"
)

const sheetPart = "xl/worksheets/sheet1.xml"

func withRows(rows string) booktest.Parts {
	parts := booktest.Build("[Sheet]")
	parts[sheetPart] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
	return parts
}

func firstSheet(data []byte) (*book.Sheet, error) {
	b, err := book.Open(data)
	if err != nil {
		return nil, err
	}
	return b.Sheet(b.Tabs[0], 100)
}

func TestOtherFilesAreNamedForWhatTheyAre(t *testing.T) {
	const compound = "\xd0\xcf\x11\xe0"
	whole := withRows("").Zip()
	for want, data := range map[string]string{
		"empty":         "",
		"(.xls)":        compound + "Workbook",
		"password":      compound + strings.Join(strings.Split("EncryptedPackage", ""), "\x00"),
		"(.xlsb)":       string(booktest.Parts{"xl/workbook.bin": ""}.Zip()),
		"(.ods)":        string(booktest.Parts{"content.xml": ""}.Zip()),
		"a zip archive": string(booktest.Parts{"plant.xlsx": ""}.Zip()),
		"web page":      "\n<html><table>",
		"CSV":           "a;b\n1;2",
		"PDF":           "%PDF-1.7",
		"damaged":       string(whole[:len(whole)/2]),
	} {
		_, err := book.Open([]byte(data))
		assert.ErrorContains(t, err, want)
	}
}

func TestDamageIsNeverAShorterSheet(t *testing.T) {
	const row = `<row><c><v>1</v></c></row>`
	cut := withRows("")
	cut[sheetPart] = "<worksheet><sheetData>" + row
	missing := withRows("")
	delete(missing, sheetPart)
	for name, data := range map[string][]byte{
		"cut off":        cut.Zip(),
		"missing":        missing.Zip(),
		"bad tag":        withRows(row + "<row><c></row>" + row).Zip(),
		"bad reference":  withRows(`<row><c r="1A"><v>1</v></c></row>`).Zip(),
		"bad row":        withRows(`<row r="1048577"/>`).Zip(),
		"unknown string": withRows(`<row><c t="s"><v>3</v></c></row>`).Zip(),
		"nested":         withRows(strings.Repeat("<a>", 100) + strings.Repeat("</a>", 100)).Zip(),
		"flipped digit":  bytes.Replace(withRows(row).Zip(), []byte("<v>1"), []byte("<v>7"), 1),
	} {
		_, err := firstSheet(data)
		assert.ErrorContains(t, err, "damaged", name)
	}
}

func TestLimits(t *testing.T) {
	var bomb bytes.Buffer
	z := zip.NewWriter(&bomb)
	_, err := z.CreateRaw(&zip.FileHeader{Name: sheetPart, Method: zip.Deflate, UncompressedSize64: 5 << 30})
	require.NoError(t, err)
	require.NoError(t, z.Close())

	repeated := withRows("<row>" + strings.Repeat(`<c t="s"><v>0</v></c>`, 80) + "</row>")
	repeated["xl/sharedStrings.xml"] = "<sst><si><t>" + strings.Repeat("x", 900_000) + "</t></si></sst>"
	for want, data := range map[string][]byte{
		"400 MB when unzipped":     bomb.Bytes(),
		"1 MB for one cell":        withRows(strings.Repeat(" ", 2<<20)).Zip(),
		"100 filled rows in Sheet": withRows(strings.Repeat(`<row><c><v>1</v></c></row>`, 101)).Zip(),
		"64 MB of text":            repeated.Zip(),
	} {
		_, err := firstSheet(data)
		assert.ErrorContains(t, err, "past the limit of "+want)
	}
}

func TestFormattedBlanksAreNotKeptAndHideNothing(t *testing.T) {
	sheet, err := firstSheet(withRows(strings.Repeat(`<row><c s="1"/><c r="XFD1" s="1"/></row>`, 5000) + `<row r="1048576"><c r="XFD1048576"><v>4</v></c></row>`).Zip())
	require.NoError(t, err)
	require.Len(t, sheet.Rows, 1)
	assert.Equal(t, "XFD1048576", book.Ref(sheet.Rows[0].Cells[0].Column, sheet.Rows[0].Number))
}

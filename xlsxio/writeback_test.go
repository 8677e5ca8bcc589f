package xlsxio_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/xlsxio"
)

// ownWorkbook has sheets named as results are, a chart, a formula and a print area. edit, if given,
// replaces text in the names and contents of its parts.
func ownWorkbook(t *testing.T, edit ...string) string {
	t.Helper()
	f, dir := excelize.NewFile(), t.TempDir()
	require.NoError(t, f.SetSheetName("Sheet1", "Orders"))
	for _, name := range []string{"Orders", "summary", "Notes", "SCHEDULE"} {
		_, err := f.NewSheet(name)
		require.NoError(t, errors.Join(err, f.SetCellStr(name, "A1", "my "+name)))
	}
	require.NoError(t, errors.Join(
		f.SetCellFormula("Orders", "B1", "Notes!A1"),
		f.AddChart("Orders", "D2", &excelize.Chart{Type: excelize.Line, Series: []excelize.ChartSeries{{Values: "Orders!$C$1:$C$2"}}}),
		f.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Area", RefersTo: "Notes!$A$1:$B$2", Scope: "Notes"}),
		f.SaveAs(filepath.Join(dir, "plain.xlsx"))))
	var file bytes.Buffer
	archive, replacer := zip.NewWriter(&file), strings.NewReplacer(edit...)
	for name, content := range zipParts(t, filepath.Join(dir, "plain.xlsx")) {
		w, err := archive.Create(replacer.Replace(name))
		require.NoError(t, err)
		_, err = io.WriteString(w, replacer.Replace(content))
		require.NoError(t, err)
	}
	path := filepath.Join(dir, "own.xlsx")
	require.NoError(t, errors.Join(archive.Close(), os.WriteFile(path, file.Bytes(), 0o600)))
	return path
}

func TestWriteBackKeepsThePlannersSheets(t *testing.T) {
	// The gaps in the numbering are where a new sheet, chart and drawing would be stored.
	own := ownWorkbook(t, "sheet3.xml", "sheet6.xml", "chart1.xml", "chart3.xml", "drawing1.xml", "drawing2.xml")
	before := zipParts(t, own)
	f := writeAndOpen(t, bakeryPlan(), xlsxio.WriteOptions{WriteBack: own})
	assert.Equal(t, before, zipParts(t, own))

	sheets := f.GetSheetList()
	assert.Equal(t, []string{"Summary (plan)", "Gantt"}, sheets[:2])
	assert.Equal(t, []string{"Orders", "summary", "Notes", "SCHEDULE"}, sheets[len(sheets)-4:])
	assert.Zero(t, f.GetActiveSheetIndex())
	assertShows(t, f, "Notes", "|my Notes|")
	assertShows(t, f, "Notes (plan)", "|Seed|7|")
	assert.Contains(t, f.GetDefinedName(), excelize.DefinedName{Name: "_xlnm.Print_Area", RefersTo: "Notes!$A$1:$B$2", Scope: "Notes"})
	for _, name := range f.GetDefinedName() {
		if strings.HasPrefix(name.Name, "_xlnm") && name.Scope != "Notes" {
			assert.Contains(t, name.RefersTo, strings.TrimSuffix(name.Scope, " (plan)"))
			assert.Equal(t, strings.HasSuffix(name.Scope, "(plan)"), strings.Contains(name.RefersTo, " (plan)'!"), name)
		}
	}
	after := zipParts(t, f.Path)
	for name, content := range before {
		if strings.Count(name, "/") > 1 && !strings.HasPrefix(name, "xl/_rels") && !strings.HasPrefix(name, "xl/theme") {
			assert.Equal(t, strings.Replace(content, ` tabSelected="true"`, "", 1), after[name], name)
		}
	}

	plan, err := xlsxio.ReadPlan(f.Path)
	require.NoError(t, err)
	assert.Len(t, plan.Tasks, 4)
	assert.Len(t, plan.Plant.Orders, 3)
}

func TestWriteBackReplacesOnlyEarlierResults(t *testing.T) {
	first := writeAndOpen(t, bakeryPlan(), xlsxio.WriteOptions{WriteBack: ownWorkbook(t)})
	parts := len(zipParts(t, first.Path))
	require.NoError(t, errors.Join(first.SetSheetName("Order status", "Kept"), first.Save()))
	plan := bakeryPlan()
	plan.Seed = 8
	written, err := xlsxio.WritePlan(first.Path, plan, xlsxio.WriteOptions{WriteBack: first.Path})
	require.NoError(t, err)

	second := openWritten(t, written)
	assert.ElementsMatch(t, append(first.GetSheetList(), "Order status"), second.GetSheetList())
	assertShows(t, second, "Notes (plan)", "|Seed|8|")
	assertShows(t, second, "Notes", "|my Notes|")
	assertShows(t, second, "Kept", "|LATE|")
	assert.Len(t, slices.Sorted(maps.Keys(zipParts(t, written))), parts+1, "earlier charts do not pile up")
}

func TestWriteBackRefusesWhatIsUnsafe(t *testing.T) {
	for want, edit := range map[string][]string{
		"Strict":             {"<workbook ", `<workbook conformance="strict" `},
		"protected":          {"<bookViews>", `<workbookProtection lockStructure="1"/><bookViews>`},
		"password to modify": {"<workbookPr", `<fileSharing readOnlyRecommended="1"/><workbookPr`},
		"end in .xlsm":       {"docProps/app.xml", "xl/vbaProject.bin"},
		"signed":             {"docProps/app.xml", "_xmlsignatures/sig1.xml"},
		"Rename that sheet":  {`name="Orders"`, `name="Notes (plan)"`},
	} {
		path := filepath.Join(t.TempDir(), "plan.xlsx")
		_, err := xlsxio.WritePlan(path, bakeryPlan(), xlsxio.WriteOptions{WriteBack: ownWorkbook(t, edit...)})
		require.ErrorContains(t, err, want)
		assert.NoFileExists(t, path)
	}
	own := ownWorkbook(t)
	before := zipParts(t, own)
	_, err := xlsxio.WritePlan(own, bakeryPlan(), xlsxio.WriteOptions{WriteBack: own})
	require.ErrorContains(t, err, "never changed")
	assert.Equal(t, before, zipParts(t, own))
}

func TestWriteBackKeepsThePlannersStyles(t *testing.T) {
	const box = `<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"><extLst><ext uri="{C7286773}"><b:xfComplement xmlns:b="urn:bag" i="0"/></ext></extLst></xf>`
	own := ownWorkbook(t, "</cellXfs>", box+"</cellXfs>", ` defaultPivotStyle="PivotStyleLight16"`, "", ` defaultTableStyle="TableStyleMedium2"`, "")
	after := zipParts(t, writeAndOpen(t, bakeryPlan(), xlsxio.WriteOptions{WriteBack: own}).Path)
	assert.Contains(t, after["xl/styles.xml"], box)
	assert.NotContains(t, after["xl/styles.xml"], `Style=""`)
	assert.Equal(t, zipParts(t, own)["xl/theme/theme1.xml"], after["xl/theme/theme1.xml"])
}

func TestWriteBackToAWorkbookWithFewStylesOrNone(t *testing.T) {
	for name, edit := range map[string][]string{
		"none":      {"styles.xml", "other.xml", "relationships/styles", "relationships/other"},
		"no fonts":  {"<fonts", "<other", "</fonts>", "</other>", "<cellXfs", "<other", "</cellXfs>", "</other>"},
		"no border": {"<borders", "<other", "</borders>", "</other>"},
	} {
		f := writeAndOpen(t, bakeryPlan(), xlsxio.WriteOptions{WriteBack: ownWorkbook(t, edit...)})
		parts := zipParts(t, f.Path)
		assert.Contains(t, parts["xl/_rels/workbook.xml.rels"], "styles.xml", name)
		assert.Contains(t, parts["[Content_Types].xml"], "/xl/styles.xml", name)
		assert.Len(t, mustReadPlan(t, f.Path).Tasks, 4, name)
	}
}

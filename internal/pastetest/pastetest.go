// Package pastetest pastes into a workbook as a planner would, for tests.
package pastetest

import (
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/rollplan/rollplan/xlsxio"
)

// Paste puts the clipboard text of each entry at its cell, and saves the workbook once.
func Paste(t testing.TB, path string, entries ...xlsxio.Entry) {
	t.Helper()
	f, err := excelize.OpenFile(path)
	require.NoError(t, err)
	for _, e := range entries {
		_, err := f.NewSheet(e.Sheet)
		require.NoError(t, err)
		left, top, err := excelize.CellNameToCoordinates(e.Cell)
		require.NoError(t, err, e.Step)
		for down, line := range strings.Split(e.Text(), "\n") {
			for across, text := range strings.Split(line, "\t") {
				at, err := excelize.CoordinatesToCellName(left+across, top+down)
				require.NoError(t, err)
				require.NoError(t, put(f, e.Sheet, at, text))
			}
		}
	}
	require.NoError(t, f.Save())
	require.NoError(t, f.Close())
}

// put takes numbers and times for what they look like, as a spreadsheet does.
func put(f *excelize.File, sheet, at, text string) error {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return f.SetCellValue(sheet, at, number)
	}
	if moment, err := time.Parse("2006-01-02 15:04", text); err == nil {
		return f.SetCellValue(sheet, at, moment)
	}
	return f.SetCellValue(sheet, at, text)
}

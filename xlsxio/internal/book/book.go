// Package book reads the cells of a workbook or a CSV file, within fixed limits.
//
// It makes its own pass over the XML, because excelize gives a cell's type and format only after
// padding the whole sheet out in memory (gigabytes, for a sheet that is formatted to its last row),
// and its row iterator stops without an error where a sheet is damaged.
package book

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/internal/disk"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
)

// The limits of a file. They keep a refusal quick and under 500 MB of memory.
const (
	MaxUnzipped = 400 << 20
	MaxText     = 64 << 20
	MaxCells    = 5_000_000
	MaxCSV      = 32 << 20
)

// Book is an open workbook. Only the sheets that are asked for are read.
type Book struct {
	Tabs []Tab

	parts   map[string]*zip.File
	strings []string
	formats []*cell.Format
	// cells and text count against MaxCells and MaxText.
	cells, text int
}

// Tab is a worksheet that has not been read.
type Tab struct {
	Name   string
	Hidden bool
	part   string
}

// Sheet holds the rows of a sheet that are not blank, in order.
type Sheet struct {
	Name string
	Rows []Row
}

// Row holds the cells of a row that are not blank, in order. A merged cell is in the first column
// of each row that it covers.
type Row struct {
	Cells  []cell.Cell
	Number int
	Hidden bool
	// Spans has the merged cells that cover several columns.
	Spans []Span
}

// Span is a run of columns.
type Span struct{ First, Last int32 }

// At returns the cell in a column, counted from 1.
func (r Row) At(column int32) cell.Cell {
	if i, found := r.find(column); found {
		return r.Cells[i]
	}
	return cell.Cell{Column: column}
}

func (r Row) find(column int32) (int, bool) {
	return slices.BinarySearchFunc(r.Cells, column, func(c cell.Cell, column int32) int { return int(c.Column - column) })
}

// Load reads a file whole, so that a program that saves it meanwhile cannot change it midway.
func Load(name string, limit int64) ([]byte, error) {
	f, err := disk.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return nil, fmt.Errorf("%s is a folder. Name a file in it", name)
	}
	var data bytes.Buffer
	if info.Size() <= limit {
		data.Grow(int(info.Size()) + bytes.MinRead)
		_, err = data.ReadFrom(io.LimitReader(f, limit+1))
	}
	if max(info.Size(), int64(data.Len())) > limit {
		return nil, fmt.Errorf("%s is larger than the limit of %d MB. Save a copy with only the data for the plan", name, limit>>20)
	}
	return data.Bytes(), disk.Failure("read", name, err)
}

// MaxFile is the largest workbook on disk.
const MaxFile = 100 << 20

// Open opens a workbook. Its errors say what the file is, and what to do about it.
func Open(data []byte) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if archive == nil || err != nil && archive.File == nil {
		return nil, identify(data)
	}
	b := &Book{parts: map[string]*zip.File{}}
	var size uint64
	for _, f := range archive.File {
		// The zip reader fails on a part that is longer than it claims, so the claim is a bound.
		if size += min(f.UncompressedSize64, MaxUnzipped+1); size > MaxUnzipped {
			return nil, tooLarge(fmt.Sprintf("%d MB when unzipped", MaxUnzipped>>20))
		}
		b.parts[partName("", f.Name)] = f
	}
	if err := b.identifyZip(); err != nil {
		return nil, err
	}
	if err := b.readIndex(); err != nil {
		return nil, err
	}
	return b, nil
}

// partName resolves a target from a folder. Names of parts ignore case.
func partName(folder, target string) string {
	target = strings.ReplaceAll(target, `\`, "/")
	if strings.HasPrefix(target, "/") {
		folder = ""
	}
	return strings.ToLower(path.Join("/", folder, target))
}

// spend counts what is kept in memory against the limits.
func (b *Book) spend(cells, text int) error {
	b.cells += cells
	b.text += text
	switch {
	case b.cells > MaxCells:
		return tooLarge(fmt.Sprintf("%d million filled cells", MaxCells/1_000_000))
	case b.text > MaxText:
		return tooLarge(fmt.Sprintf("%d MB of text", MaxText>>20))
	}
	return nil
}

// ColumnName returns the letters of a column, counted from 1.
func ColumnName(column int32) string {
	name := ""
	for ; column > 0; column = (column - 1) / 26 {
		name = string('A'+(column-1)%26) + name
	}
	return name
}

// Ref returns a reference such as C7.
func Ref(column int32, row int) string { return fmt.Sprint(ColumnName(column), row) }

package book

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rollplan/rollplan/xlsxio/internal/cell"
)

// area is a range of merged cells.
type area struct {
	Span
	top, bottom int
}

func parseArea(ref string) (area, bool) {
	from, to, _ := strings.Cut(ref, ":")
	first, top, fromOK := parseRef(from)
	last, bottom, toOK := parseRef(to)
	return area{Span{first, last}, top, bottom}, fromOK && toOK && first <= last && top <= bottom
}

// merge makes the rows hold what merged cells show: values that are hidden under a merge go, and
// the one that is seen is repeated in each row that has anything else in it.
func (b *Book) merge(s *Sheet, merges []area) error {
	type fill struct {
		area
		rows  []Row
		shown cell.Cell
	}
	find := func(number int) int {
		i, _ := slices.BinarySearchFunc(s.Rows, number, func(r Row, number int) int { return cmp.Compare(r.Number, number) })
		return i
	}
	fills := make([]fill, len(merges))
	for i, m := range merges {
		f := fill{area: m, rows: s.Rows[find(m.top):find(m.bottom+1)]}
		if err := b.spend(2*len(f.rows)+2, 0); err != nil {
			return err
		}
		for j := range f.rows {
			row, first := &f.rows[j], m.First
			if row.Number == m.top {
				f.shown, first = row.At(first), first+1
			}
			from, _ := row.find(first)
			to, _ := row.find(m.Last + 1)
			row.Cells = slices.Delete(row.Cells, from, to)
		}
		fills[i] = f
	}
	for _, f := range fills {
		for j := range f.rows {
			row := &f.rows[j]
			if f.shown.Kind == cell.Blank || len(row.Cells) == 0 {
				continue
			}
			if at, found := row.find(f.First); !found {
				f.shown.Merged = true
				row.Cells = slices.Insert(row.Cells, at, f.shown)
			}
			if f.Last > f.First {
				row.Spans = append(row.Spans, f.Span)
			}
		}
	}
	s.Rows = slices.DeleteFunc(s.Rows, func(r Row) bool { return len(r.Cells) == 0 })
	return nil
}

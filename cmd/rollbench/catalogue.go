package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rollplan/rollplan/cmd/rollbench/internal/instance"
)

// entry is a row of best.csv or, with the peer's value, of cpsat-10s.csv.
type entry struct {
	folder, set, file, variant string
	best                       float64
	// kpi is what best measures if the file is a workbook, and else blank.
	kpi string
	// peer is 0 outside the panel.
	peer float64
}

// name is the file's name without its folder and ending.
func (e entry) name() string { return strings.TrimSuffix(path.Base(e.file), path.Ext(e.file)) }

func (e entry) path() string { return filepath.Join(e.folder, filepath.FromSlash(e.file)) }

func (e entry) read() (*instance.Instance, error) { return instance.Read(e.path(), e.variant) }

// gap is how many per cent a value lies above the best known.
func (e entry) gap(value float64) float64 { return 100 * (value - e.best) / max(1, e.best) }

// choose returns the entries that the names ask for, in their order; all of them if there are no names.
// A name is a set, set/instance, an instance in its plain variant, panel or panel/set.
// An instance may be a pattern such as ta0*.
func choose(folder string, names []string) ([]entry, error) {
	all, err := readCatalogue(folder, "best.csv")
	if err != nil || len(names) == 0 {
		return all, err
	}
	var chosen []entry
	for _, name := range names {
		from, pattern := all, name
		if first, rest, _ := strings.Cut(name, "/"); first == "panel" {
			if from, err = readCatalogue(folder, "cpsat-10s.csv"); err != nil {
				return nil, err
			}
			pattern = rest
		}
		found := slices.DeleteFunc(slices.Clone(from), func(e entry) bool { return !e.matches(pattern) })
		if len(found) == 0 {
			return nil, fmt.Errorf("%s has no set or instance %q", folder, name)
		}
		chosen = append(chosen, found...)
	}
	return chosen, nil
}

func (e entry) matches(pattern string) bool {
	full, _ := path.Match(pattern, e.set+"/"+e.name())
	short, _ := path.Match(pattern, e.name())
	return pattern == "" || pattern == e.set || full || short && e.variant == "plain"
}

func readCatalogue(folder, name string) ([]entry, error) {
	text, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(rows) < 2 {
		return nil, fmt.Errorf("%s lists no instance", name)
	}
	var entries []entry
	for i, row := range rows[1:] {
		cell := func(column string) string {
			if at := slices.Index(rows[0], column); at >= 0 {
				return row[at]
			}
			return ""
		}
		e := entry{folder: folder, set: cell("set"), file: cell("file"), variant: cmp.Or(cell("variant"), "plain"), kpi: cell("kpi")}
		if e.best, err = strconv.ParseFloat(cell("best"), 64); err == nil && cell("cpsat") != "" {
			e.peer, err = strconv.ParseFloat(cell("cpsat"), 64)
		}
		if err != nil || e.set == "" || e.file == "" {
			return nil, fmt.Errorf("%s, line %d: a row needs a set, a file and a number for best", name, i+2)
		}
		entries = append(entries, e)
	}
	return entries, nil
}

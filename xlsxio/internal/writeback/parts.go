package writeback

import (
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	sheetPart = regexp.MustCompile(`(?i)^xl/(work|chart)sheets/[^/]+\.xml$`)
	// selected finds a selected tab. With two of them, what is typed on one sheet lands on both.
	selected = regexp.MustCompile(`(<(?:\w+:)?sheetView\b[^>]*?)\s+tabSelected=["'](?:1|true)["']`)
	numbered = regexp.MustCompile(`(?i)^xl/(worksheets/sheet|charts/chart|drawings/drawing)(\d{1,6})\.xml$`)
)

const emptySheet = `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>`

// parts has the files inside the workbook, by name.
func (c *Copy) parts() map[string][]byte {
	parts := map[string][]byte{}
	for key, value := range c.File.Pkg.Range {
		name, _ := key.(string)
		parts[name], _ = value.([]byte)
	}
	return parts
}

func (c *Copy) hasPart(prefixes ...string) bool {
	for name := range c.parts() {
		if slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(strings.ToLower(name), p) }) {
			return true
		}
	}
	return false
}

// shelveSheets swaps each sheet for an empty one until Finish, so that excelize never loads it.
func (c *Copy) shelveSheets() {
	f := c.File
	c.shelf = map[string][]byte{}
	for name, content := range c.parts() {
		if sheetPart.MatchString(name) {
			c.shelf[name] = content
			f.Pkg.Store(name, []byte(emptySheet))
		}
	}
	c.undo = append(c.undo, func() error {
		for name, content := range c.shelf {
			if at := selected.FindSubmatchIndex(content); at != nil {
				content = slices.Concat(content[:at[3]], content[at[1]:])
			}
			f.Sheet.Delete(name)
			f.Pkg.Store(name, content)
		}
		return nil
	})
}

// drop deletes sheets together with the drawings and charts that only they use.
func (c *Copy) drop(sheets []string) error {
	if len(sheets) == 0 {
		return nil
	}
	f, before := c.File, c.parts()
	if len(sheets) >= len(f.GetSheetList()) {
		return errors.New("it has nothing but results")
	}
	c.dropCalculations(sheets)
	for _, sheet := range sheets {
		if err := f.DeleteSheet(sheet); err != nil {
			return err
		}
	}
	after := c.parts()
	used, wasUsed := reachable(after), reachable(before)
	for name := range wasUsed {
		if used[name] {
			continue
		}
		delete(c.shelf, name)
		f.Pkg.Delete(name)
		f.Pkg.Delete(relationsOf(name))
		types := f.ContentTypes
		for i := len(types.Overrides) - 1; i >= 0; i-- {
			if types.Overrides[i].PartName == "/"+name {
				types.Overrides = slices.Delete(types.Overrides, i, i+1)
			}
		}
	}
	return nil
}

// dropCalculations forgets formulas that were typed into the sheets. Excel would take them for damage.
func (c *Copy) dropCalculations(sheets []string) {
	chain, names := c.File.CalcChain, c.File.GetSheetMap()
	if chain == nil {
		return
	}
	kept, id := chain.C[:0], 0
	for _, cell := range chain.C {
		if cell.I != 0 { // Otherwise it is on the same sheet as the cell before.
			id = cell.I
		}
		if cell.I = id; !slices.Contains(sheets, names[id]) {
			kept = append(kept, cell)
		}
	}
	chain.C = kept
}

// reachable finds the parts that relationships lead to from the root of the file.
func reachable(parts map[string][]byte) map[string]bool {
	found := map[string]bool{}
	for queue := []string{""}; len(queue) > 0; queue = queue[1:] {
		var relations struct {
			Relationship []struct {
				Target string `xml:",attr"`
			}
		}
		_ = xml.Unmarshal(parts[relationsOf(queue[0])], &relations) // Most parts have none.
		for _, r := range relations.Relationship {
			name, absolute := strings.CutPrefix(r.Target, "/")
			if !absolute {
				name = path.Join(path.Dir(queue[0]), name)
			}
			if _, ok := parts[name]; ok && !found[name] {
				found[name], queue = true, append(queue, name)
			}
		}
	}
	return found
}

func relationsOf(part string) string {
	dir, name := path.Split(part)
	return dir + "_rels/" + name + ".rels"
}

// reserveNumbers keeps new parts off the planner's where their numbering has gaps. excelize numbers
// a sheet after the highest id, and a chart or a drawing by counting the others.
func (c *Copy) reserveNumbers() {
	f, highest, count := c.File, map[string]int{}, map[string]int{}
	for name := range c.parts() {
		if match := numbered.FindStringSubmatch(name); match != nil {
			n, _ := strconv.Atoi(match[2])
			highest[strings.ToLower(match[1])] = max(highest[strings.ToLower(match[1])], n)
			count[match[1]]++
		}
	}
	var fillers []string
	for _, kind := range []string{"charts/chart", "drawings/drawing"} {
		for n := count[kind]; n < highest[kind]; n++ {
			fillers = append(fillers, fmt.Sprintf("xl/%s-reserved-%d", kind, n))
			f.Pkg.Store(fillers[len(fillers)-1], []byte{})
		}
	}
	id := f.WorkBook.Sheets.Sheet[0].SheetID
	f.WorkBook.Sheets.Sheet[0].SheetID = max(id, highest["worksheets/sheet"])
	c.undo = append(c.undo, func() error {
		f.WorkBook.Sheets.Sheet[0].SheetID = id
		for _, name := range fillers {
			f.Pkg.Delete(name)
		}
		return nil
	})
}

package read

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/rollplan/rollplan/planner"
	"github.com/rollplan/rollplan/xlsxio/internal/cell"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

// rank is how well a header names a column. A better one wins the column.
type rank uint8

const (
	byOwnName rank = iota
	byName
	byAlias
	byStandIn
)

// match is the column that a header names.
type match struct {
	column *schema.Column
	rank   rank
	unit   string
}

// matcher knows the headers of a table.
type matcher struct {
	table *schema.Table
	known map[string]match
}

func newMatcher(t *schema.Table) *matcher {
	m := &matcher{table: t, known: map[string]match{}}
	for _, r := range [...]rank{byStandIn, byAlias, byName} {
		for i := range t.Columns {
			c := &t.Columns[i]
			for _, header := range [...][]string{byName: {c.Name}, byAlias: c.Aliases, byStandIn: c.StandIns}[r] {
				name, unit := splitBrackets(header)
				if first, taken := m.known[schema.Fold(name)]; !taken || first.rank != byName {
					m.known[schema.Fold(name)] = match{c, r, unit}
				}
			}
		}
	}
	return m
}

// longestHeader bounds the work on a cell that holds prose.
const longestHeader = 80

var (
	bracketed = regexp.MustCompile(`[(\[（]([^)\]）]*)[)\]）]|%`)
	wordBreak = regexp.MustCompile(`[ _,/]+|\pL\p{Lu}\p{Ll}`)
)

// splitBrackets parts a header into its name and what it says in brackets.
func splitBrackets(header string) (name, unit string) {
	if !strings.ContainsAny(header, "([（%") {
		return header, ""
	}
	var units []string
	for _, m := range bracketed.FindAllStringSubmatch(header, -1) {
		switch said := strings.ToLower(strings.TrimSpace(cmp.Or(m[1], strings.Trim(m[0], "()[]（）")))); said {
		case "", "optional", "required", "*":
		default:
			units = append(units, strings.TrimPrefix(said, "in "))
		}
	}
	return bracketed.ReplaceAllString(header, " "), strings.Join(units, " ")
}

// ignored reports a header that the planner has marked as their own.
func ignored(c cell.Cell) bool { return strings.HasPrefix(c.Text, "#") }

// match returns the column that a cell names, with its unit: "Setup (h)", "Setup hours", "Rate/min".
// A name from the sheet Columns beats all others.
func (m *matcher) match(c cell.Cell) (match, bool) {
	ours, unit := m.ownHeader(c)
	if ours == schema.Ignore {
		return match{}, false
	}
	if found, ok := m.matchName(cell.OfText(ours)); ok {
		found.rank, found.unit = byOwnName, cmp.Or(found.unit, unit)
		return found, true
	}
	return m.matchName(c)
}

// ownHeader returns what Columns says that a header means, and any unit that the header adds.
func (m *matcher) ownHeader(c cell.Cell) (ours, unit string) {
	if len(m.table.OwnHeaders) == 0 || c.Kind != cell.Text {
		return "", ""
	}
	name, unit := splitBrackets(c.String())
	return cmp.Or(m.table.OwnHeaders[planner.Key(c.Text)], m.table.OwnHeaders[planner.Key(name)]), unit
}

// passedOver reports a header that the planner has said is not to be read.
func (m *matcher) passedOver(c cell.Cell) bool {
	ours, _ := m.ownHeader(c)
	return ignored(c) || ours == schema.Ignore
}

func (m *matcher) matchName(c cell.Cell) (match, bool) {
	if c.Kind != cell.Text || len(c.Text) > longestHeader || c.Text[0] >= '0' && c.Text[0] <= '9' || ignored(c) {
		return match{}, false
	}
	if own := m.table.Column(c.Text); own != nil { // Schedule has both Order and Orders
		return match{column: own, rank: byName}, true
	}
	name, unit := splitBrackets(c.String())
	if found, ok := m.known[schema.Fold(name)]; ok {
		if found.unit != "" && found.column.Kind == schema.Rate && !strings.Contains(unit, "/") {
			unit = strings.TrimSpace(unit + " " + found.unit)
		}
		found.unit = cmp.Or(unit, found.unit)
		return found, true
	}
	for _, at := range wordBreak.FindAllStringIndex(name, -1) {
		cut := at[0]
		if !strings.ContainsAny(name[cut:cut+1], " _,/") {
			cut++ // SetupHours
		}
		found, ok := m.known[schema.Fold(name[:cut])]
		suffix := strings.ToLower(strings.Trim(strings.ReplaceAll(name[cut:], "_", " "), " ,*:"))
		suffix = strings.TrimPrefix(suffix, "in ")
		if ok && isUnitOf(found.column, suffix) {
			found.unit = strings.TrimSpace(unit + " " + suffix)
			return found, true
		}
	}
	return match{}, false
}

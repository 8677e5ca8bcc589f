package schema_test

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rollplan/rollplan/xlsxio/internal/book"
	"github.com/rollplan/rollplan/xlsxio/internal/read"
	"github.com/rollplan/rollplan/xlsxio/internal/schema"
)

var update = flag.Bool("update", false, "rewrite the generated parts of docs/workbook.md")

func TestTheReferenceIsCurrent(t *testing.T) {
	const path = "../../../docs/workbook.md"
	file, err := os.ReadFile(path)
	require.NoError(t, err)
	got := strings.ReplaceAll(string(file), "\r\n", "\n")
	want := got
	for name, text := range map[string]string{"sheets": sheetsReference(), "aliases": aliasesReference(), "limits": limitsReference()} {
		start := "<!-- generated: " + name + " -->\n"
		part := regexp.MustCompile(`(?s)` + start + `.*?<!-- end -->`)
		require.Regexp(t, part, want)
		want = part.ReplaceAllLiteralString(want, start+text+"<!-- end -->")
	}
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(want), 0o600))
		return
	}
	assert.Equal(t, want, got, "run: go test ./xlsxio/internal/schema -update")
}

func TestShortenedNamesStandForJustThoseNames(t *testing.T) {
	assert.Equal(t, []string{"Max/Maximum lot/batch", "Cap", "Limit", "Top batch"},
		shorten([]string{"Max lot", "Max batch", "Cap", "Limit", "Maximum lot", "Maximum batch", "Top batch"}))
}

// kindNames leaves out names and text, and the kinds whose header has a unit.
var kindNames = map[schema.Kind]string{
	schema.List: "list", schema.Number: "number", schema.Quantity: "quantity", schema.Share: "share", schema.YesNo: "yes/no",
	schema.Sequence: "yes or a number", schema.Date: "date", schema.Clock: "time of day", schema.Days: "days",
	schema.Steps: "list of steps", schema.Outputs: "name, or list with shares",
}

// columnsOf leaves out the rare columns of Operations, which its help names.
func columnsOf(table *schema.Table) []schema.Column {
	return slices.DeleteFunc(slices.Clone(table.Columns), func(c schema.Column) bool {
		return table.Name == schema.OperationsSheet && c.Use == schema.Rare && c.Name != "Total run"
	})
}

// repeats collects the columns of a sheet that are as on an earlier one.
type repeats struct {
	sheets  []string
	columns map[string][]string
}

func (r *repeats) add(sheet, column string) {
	if r.columns == nil {
		r.columns = map[string][]string{}
	}
	if r.columns[sheet] == nil {
		r.sheets = append(r.sheets, sheet)
	}
	r.columns[sheet] = append(r.columns[sheet], column)
}

func (r *repeats) sentences() (all []string) {
	for _, sheet := range r.sheets {
		all = append(all, fmt.Sprintf("As on %s: %s.", sheet, strings.Join(r.columns[sheet], ", ")))
	}
	return all
}

func sheetsReference() string {
	var b strings.Builder
	firstOn := map[string]string{}
	for _, table := range allTables() {
		first := "Column"
		if table.Name == schema.SettingsSheet {
			first = "Setting"
		}
		fmt.Fprintf(&b, "\n### %s\n\n%s\n\n| %s | Meaning | If blank |\n|---|---|---|\n", table.Name, table.Help, first)
		var same repeats
		for _, c := range columnsOf(table) {
			row := columnRow(c)
			if sheet, ok := firstOn[row]; ok && c.Use != schema.Required {
				same.add(sheet, c.Name)
				continue
			}
			firstOn[row] = table.Name
			b.WriteString(row)
		}
		if same.sheets != nil {
			fmt.Fprintf(&b, "\n%s\n", strings.Join(same.sentences(), " "))
		}
	}
	return b.String() + "\n"
}

func columnRow(c schema.Column) string {
	header, blank := c.Header(), c.Default
	if c.Use == schema.Required {
		blank = "**required**"
	}
	if kind, ok := kindNames[c.Kind]; ok && !strings.EqualFold(kind, header) {
		header += " *" + kind + "*"
	} else if c.Kind == schema.Choice || c.Kind == schema.Choices {
		header += ": `" + strings.Join(c.Words(), "`, `") + "`"
	}
	return fmt.Sprintf("| %s | %s | %s |\n", header, strings.ReplaceAll(c.Help, "*", "`*`"), blank)
}

// aliasesReference has a row for each sheet. A column that has all the names of its like on an earlier sheet refers to that.
func aliasesReference() string {
	var b strings.Builder
	b.WriteString("\n| Sheet | Columns |\n|---|---|\n")
	tables := allTables()
	for i, table := range tables {
		var (
			own  []string
			same repeats
		)
		for _, c := range columnsOf(table) {
			switch sheet, rest := fewestFurtherNames(c, tables[:i]); {
			case sheet == "" && namesOf(rest) == "":
			case sheet == "":
				own = append(own, fmt.Sprintf("**%s:** %s.", c.Name, namesOf(rest)))
			case namesOf(rest) == "":
				same.add(sheet, c.Name)
			default:
				own = append(own, fmt.Sprintf("**%s:** as on %s, and %s.", c.Name, sheet, namesOf(rest)))
			}
		}
		fmt.Fprintf(&b, "| **%s:** %s | %s |\n", table.Name, strings.Join(shorten(table.Aliases), ", "), strings.Join(append(own, same.sentences()...), " "))
	}
	return b.String() + "\n"
}

// fewestFurtherNames returns the sheet whose column of that name saves most of c's names, if any does, and c without those.
func fewestFurtherNames(c schema.Column, earlier []*schema.Table) (sheet string, rest schema.Column) {
	const leastSaved = 3 // fewer are as quickly listed as referred to
	rest, most := c, leastSaved-1
	for _, table := range earlier {
		like := table.Column(c.Name)
		if like == nil || len(without(like.Aliases, c.Aliases))+len(without(like.StandIns, c.StandIns)) > 0 {
			continue
		}
		if saved := len(like.Aliases) + len(like.StandIns); saved > most {
			sheet, most = table.Name, saved
			rest.Aliases, rest.StandIns = without(c.Aliases, like.Aliases), without(c.StandIns, like.StandIns)
		}
	}
	return sheet, rest
}

func without(names, others []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(others, name) })
}

func namesOf(c schema.Column) string {
	names := shorten(c.Aliases)
	if len(c.StandIns) > 0 {
		names = append(names, "*"+strings.Join(shorten(c.StandIns), ", ")+"*")
	}
	return strings.Join(names, ", ")
}

// shorten joins names that differ in one word: "Part no" and "Part number" become "Part no/number".
func shorten(names []string) []string {
	var short []string
	for _, name := range names {
		if i := slices.IndexFunc(short, func(s string) bool { return joined(s, name) != "" }); i >= 0 {
			short[i] = joined(short[i], name)
		} else {
			short = append(short, name)
		}
	}
	if len(short) < len(names) {
		return shorten(short)
	}
	return short
}

// joined returns one name for two of several words that differ in just one, and otherwise nothing.
func joined(a, b string) string {
	x, y := strings.Fields(a), strings.Fields(b)
	if len(x) != len(y) || len(x) < 2 {
		return ""
	}
	differences := 0
	for i := range x {
		if x[i] != y[i] {
			x[i] += "/" + y[i]
			differences++
		}
	}
	if differences != 1 {
		return ""
	}
	return strings.Join(x, " ")
}

func limitsReference() string {
	return fmt.Sprintf(`
| In reading | Limit |
|---|---|
| A workbook | %d MB on disk, %d MB unzipped |
| A CSV file | %d MB |
| The sheets that are read | %d million filled cells and %d MB of text in all |
| A sheet of the input | %d filled rows, with the header among the first %d |
| Problems listed | %d errors and as many remarks; the rest are counted |

`, book.MaxFile>>20, book.MaxUnzipped>>20, book.MaxCSV>>20, book.MaxCells/1_000_000, book.MaxText>>20, read.MaxRows, read.HeaderRows, read.MaxProblems)
}

package style

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/xuri/excelize/v2"
)

func TestLinesWrapAtWords(t *testing.T) {
	word := Look{}.Width("flour")
	assert.Equal(t, 1, Look{}.Lines("flour", word+Padding+1))
	assert.Equal(t, 3, Look{}.Lines("flour flour\nflour", word+Padding+1))
	assert.Equal(t, 3, Look{}.Lines("flourflourflour", word+Padding+1))
	assert.Greater(t, Look{}.Width("製粉"), 1.5*Look{}.Width("ab"))
}

func TestShortenKeepsTheEnd(t *testing.T) {
	for _, name := range []string{"Kundenauftrag-2027-1037", "注文番号注文番号-1037", strings.Repeat("x", 30000) + "1037"} {
		short := Look{}.Shorten(name, 80)
		assert.LessOrEqual(t, Look{}.Width(short), 80.0)
		assert.Regexp(t, "….*1037$", short)
	}
	assert.Empty(t, Look{}.Shorten("1037", 5))
}

func TestTableFitsItsContents(t *testing.T) {
	table := Table{Columns: []Column{{Title: "Order"}, {Title: "Bin", Optional: true}, {Title: "Why", Most: 100}}}
	table.Add(Text("A rather long name"), Number(math.NaN()), Text(strings.Repeat("a few words ", 5)))
	s := NewBook(excelize.NewFile()).Sheet("Orders")
	assert.Equal(t, 2, s.Fit(table), "an optional column with no values is left out")
	assert.Equal(t, Area{1, 1, 2, 2}, s.Table(table))
	assert.Greater(t, s.Width(1, 1), Look{}.Width("A rather long name"))
	assert.InDelta(t, 100, s.Width(2, 2), 0)
	assert.Greater(t, s.Height(2, 2), 3*Look{}.LineHeight())
}

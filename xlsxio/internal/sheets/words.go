package sheets

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/rollplan/rollplan/xlsxio/internal/style"
)

// The looks of table columns.
var (
	timeLook    = style.Look{Format: style.DateTime, Align: style.Left}
	hoursLook   = style.Look{Format: style.Tenths, Align: style.Right}
	useLook     = style.Look{Format: style.Tenths + `;-#,##0.0;"–"`, Align: style.Right}
	countLook   = style.Look{Format: style.Whole, Align: style.Right}
	percentLook = style.Look{Format: style.Percent, Align: style.Right}
	amountLook  = style.Look{Align: style.Right}
	centreLook  = style.Look{Align: style.Centre}
	nameLook    = style.Look{Bold: true}
)

func hours(minutes int) style.Value { return style.Number(float64(minutes) / 60) }

// duration is a length of time in words, such as "2 h 5 min".
func duration(minutes int) string {
	switch {
	case minutes < 60:
		return fmt.Sprint(minutes, " min")
	case minutes%60 == 0:
		return fmt.Sprint(minutes/60, " h")
	}
	return fmt.Sprintf("%d h %d min", minutes/60, minutes%60)
}

// rounded keeps two decimals, or three digits of a quantity below 1.
func rounded(quantity float64) float64 {
	if math.Abs(quantity) >= 1 {
		return math.Round(quantity*100) / 100
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(quantity, 'g', 3, 64), 64)
	return short
}

func quantity(q float64) style.Value { return style.Number(rounded(q)) }

// amount is a quantity in words, such as "12.5 t".
func amount(q float64, unit string) string {
	return strings.TrimSpace(strconv.FormatFloat(rounded(q), 'f', -1, 64) + " " + unit)
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

// count is a number with its noun, such as "1 order" or "3 orders".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// some lists the first few names, and counts the rest.
func some(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

func names(list []string) style.Value { return style.Text(strings.Join(list, ", ")) }

// sentenceEnd passes over most full stops inside names, such as "Mill no. 2".
var sentenceEnd = regexp.MustCompile(`\. \p{Lu}\p{Ll}* \p{Ll}`)

func firstSentence(text string) string {
	if at := sentenceEnd.FindStringIndex(text); at != nil {
		return text[:at[0]+1]
	}
	return text
}

func orderName(order string) string { return cmp.Or(order, "Stock") }

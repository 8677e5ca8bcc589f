package sheets

import (
	"regexp"
	"strings"

	"github.com/rollplan/rollplan/internal/words"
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

func quantity(q float64) style.Value { return style.Number(words.Rounded(q)) }

func names(list []string) style.Value { return style.Text(strings.Join(list, ", ")) }

// sentenceEnd passes over most full stops inside names, such as "Mill no. 2".
var sentenceEnd = regexp.MustCompile(`\. \p{Lu}\p{Ll}* \p{Ll}`)

func firstSentence(text string) string {
	if at := sentenceEnd.FindStringIndex(text); at != nil {
		return text[:at[0]+1]
	}
	return text
}

func lines(list []string) style.Value { return style.Text(strings.Join(list, "\n")) }

package words

import (
	"fmt"
	"regexp"
)

// particulars are the parts in which sentences of one kind differ: names in quotes, and words with a digit.
var particulars = regexp.MustCompile(`"[^"]*"|\S*\d\S*|\b(Mon|Tue|Wed|Thu|Fri|Sat|Sun)\b`)

// Alike keeps the first sentence of each kind, and counts the rest.
func Alike(sentences []string) []string {
	var kinds []string
	others, seen := map[string]int{}, map[string]bool{}
	first := map[string]string{}
	for _, s := range sentences {
		kind := particulars.ReplaceAllString(s, "")
		switch {
		case seen[s]:
		case first[kind] == "":
			kinds, first[kind] = append(kinds, kind), s
		default:
			others[kind]++
		}
		seen[s] = true
	}
	for i, kind := range kinds {
		kinds[i] = first[kind]
		if others[kind] > 0 {
			kinds[i] += fmt.Sprintf(" (And %d more like it.)", others[kind])
		}
	}
	return kinds
}

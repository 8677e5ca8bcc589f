package say

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLists(t *testing.T) {
	for _, c := range []struct{ names, all, oneOf string }{
		{"", "", ""},
		{"A", "A", "A"},
		{"A B", "A and B", "A or B"},
		{"A A B", "A, A and B", "A or B"},
		{"A B C D E", "A, B, C, D and E", "A, B, C, D or E"},
		{"A B C D E F", "A, B, C, D, E and F", "A, B, C, D or 2 more"},
	} {
		assert.Equal(t, c.all, All(strings.Fields(c.names)))
		assert.Equal(t, c.oneOf, OneOf(strings.Fields(c.names)))
	}
}

package board

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPastedNamesStayText(t *testing.T) {
	assert.Equal(t, " =1+1\ta b\t \"c", rows([]string{"=1+1", "a\t\nb", `"c`}))
}

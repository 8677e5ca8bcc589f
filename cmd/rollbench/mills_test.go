package main

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMillsVerdictsFollowTheValues(t *testing.T) {
	var out strings.Builder
	printFactor(&out, millsFactor{ranking: [][2]string{{"a", "b"}, {"b", "a"}, {"a", "c"}}}, map[string]millsLevel{
		"a": {overall: []float64{1, 11, 21}}, "b": {overall: []float64{4, 15, 26}}, "c": {overall: []float64{0, 20, 13}},
	})
	assert.Contains(t, out.String(), `"a beats b" holds: by 4.0 ± 1.2`)
	assert.Contains(t, out.String(), `"b beats a" is reversed`)
	assert.Contains(t, out.String(), `"a beats c" is not settled`)
}

func TestFiveShopsGetEveryVariant(t *testing.T) {
	r, table, seen := rand.New(rand.NewPCG(1, 0)), millsTable{{}, {}, {}, {}}, map[millsVariant]bool{}
	for shop := range 5 {
		require.NoError(t, table.addShop(t.Context(), millsClasses([]int{10}, []int{3})[shop].Generate(r), shop))
		for _, v := range millsFraction(shop) {
			seen[v] = true
		}
	}
	assert.Len(t, seen, 150)
	assert.Len(t, table[0]["execution-set"].advised, 5)
	assert.Equal(t, table[0]["execution-set"].advised, table[2]["edd"].advised)
}

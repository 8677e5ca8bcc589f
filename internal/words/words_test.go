package words

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestMinutes(t *testing.T) {
	for minutes, want := range map[int]string{
		0: "0 min", 59: "59 min", 120: "2 h", 1565: "26 h 5 min", -90: "-1 h 30 min", 3*1440 + 20: "3 days", 4*1440 + 150: "4 days 2 h",
	} {
		assert.Equal(t, want, Minutes(minutes))
	}
}

func TestAmount(t *testing.T) {
	assert.Equal(t, []string{"12.33 t", "0.00123", "1000000 pcs"}, []string{Amount(37.0/3, "t"), Amount(0.0012345, ""), Amount(1e6, "pcs")})
}

func TestListsCountWhatTheyLeaveOut(t *testing.T) {
	names := []string{"a", "b", "c", "d"}
	assert.Equal(t, "a, b and 2 more", Some(names, 2))
	assert.Equal(t, []string{"a", "b", "and 2 more"}, AtMost(2, names))
	assert.Equal(t, names, AtMost(3, names), "one more line is no longer than its count")
}

func TestLineHasNoCodes(t *testing.T) {
	assert.Equal(t, "Crème a [2J b", Line(" Crème\r\na\x1b[2J\u2028b\x00"))
}

func TestDueAtMidnightIsTheDayBefore(t *testing.T) {
	assert.Equal(t, "end of Mon 1 Mar", Due(time.Date(2027, 3, 2, 0, 0, 0, 0, time.UTC)))
}

func TestAlikeCountsSentencesThatDifferOnlyInTheirParticulars(t *testing.T) {
	assert.Equal(t, []string{`Task A1 ("x") stops on Mon 4 Jan. (And 1 more like it.)`, "It is late."},
		Alike([]string{`Task A1 ("x") stops on Mon 4 Jan.`, "It is late.", `Task B2 ("y") stops on Tue 5 Jan.`, "It is late."}))
}
